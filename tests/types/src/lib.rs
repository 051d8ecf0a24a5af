//! What the test binaries share.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

/// Runs `property` on the same `cases` values every time, and shrinks one that panics.
pub fn for_all<S: Strategy>(cases: u32, values: S, property: impl Fn(S::Value)) {
    let config = Config { cases, failure_persistence: None, ..Config::default() };
    let seeded = TestRng::deterministic_rng(RngAlgorithm::XorShift);
    let outcome = TestRunner::new_with_rng(config, seeded).run(&values, |value| {
        property(value);
        Ok(())
    });
    outcome.unwrap();
}

/// Pieces that some rule treats specially, and their nearest harmless neighbours.
#[rustfmt::skip]
const AWKWARD: &[&str] = &[
    "\0", ".", "..", "./", ".\\", "../", "..\\", "/", "\\", ":", "@", "-", "_", " ", "\"", "`",
    ";", "|", "&", "$", "\t", "\n", "\r", "\x1b", "\x1f", "\x7f", "\u{80}", "\u{85}", "\u{9f}",
    "\u{a0}", "é", "日", "😀", "\u{200d}", "\u{2028}", "\u{2029}", "\u{202a}", "\u{202e}",
    "\u{202f}", "\u{2065}", "\u{2066}", "\u{2069}", "\u{206a}", "\u{3000}", "g", "G", "7", "C:",
];

/// Up to `most` pieces, mostly from `usual`, so that both verdicts are common.
pub fn text(usual: &'static [&'static str], most: usize) -> impl Strategy<Value = String> {
    let piece = prop_oneof![
        20 => prop::sample::select(usual).prop_map(String::from),
        4 => prop::sample::select(AWKWARD).prop_map(String::from),
        1 => any::<char>().prop_map(String::from),
    ];
    prop::collection::vec(piece, 0..=most).prop_map(|pieces| pieces.concat())
}
