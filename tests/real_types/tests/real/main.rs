//! `--nocapture` shows the figures, and `MISSES=1` each inexact report too.

#![allow(dead_code, reason = "most fields here are only read by serde")]

mod composed;
mod others;
mod sweep;

/// Fails on any wrong report, or if too few faults are placed, alone or in threes.
#[track_caller]
fn reaches(name: &str, score: &real_type_tests::Score, [alone, in_threes]: [f64; 2]) {
    let misses = score.misses.iter().filter(|_| std::env::var_os("MISSES").is_some());
    misses.for_each(|case| println!("miss {case}\n"));
    println!("{name}: {score}");
    assert!(score.wrongs.is_empty(), "{}", score.wrongs.join("\n\n"));
    let [exact_alone, exact_in_threes, bare, ..] = score.percentages();
    assert!(exact_alone >= alone && exact_in_threes >= in_threes && bare < 1.0, "{score}");
}
