//! `--nocapture` shows the figures, and `MISSES=1` each inexact report too.

#![allow(dead_code, reason = "most fields here are only read by serde")]

mod composed;
mod others;
mod sweep;

/// Fails on any wrong report, or if a figure is worse than its `goal`, which is what the manual gives.
#[track_caller]
fn reaches(name: &str, score: &real_type_tests::Score, goal: [f64; 5]) {
    let misses = score.misses.iter().filter(|_| std::env::var_os("MISSES").is_some());
    misses.for_each(|case| println!("miss {case}\n"));
    println!("{name}: {score}");
    assert!(score.wrongs.is_empty(), "{}", score.wrongs.join("\n\n"));
    let figures = score.percentages().map(|figure| (figure * 10.0).round() / 10.0);
    // The first two are the exact shares, where more is better.
    let is_reached =
        |at: usize| if at < 2 { figures[at] >= goal[at] } else { figures[at] <= goal[at] };
    assert!((0..5).all(is_reached), "{score}");
}
