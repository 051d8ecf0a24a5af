//! Random text gets the model's verdict and error by every way in.

use naive_model::agree::{self, Recipe};
use proptest::option;
use proptest::prelude::*;
use type_tests::{for_all, text};

const NAME: &[&str] = &["a", "Z", "0", "_", "-", "task-0123456789-abcdefghijklmnop"];
const PROSE: &[&str] = &["a", " ", "\n", "—", "日本語", "مرحبا", "a line of thirty-one characters"];

#[test]
fn identifiers_agree_with_the_model() {
    for_all(1000, (text(NAME, 30), 0..300usize), |(text, max)| agree::identifier(&text, max));
}

#[test]
fn model_refs_agree_with_the_model() {
    for_all(1000, text(&["a", "7", ".", ".", "/", ":", "@"], 10), |text| agree::model_ref(&text));
}

#[test]
fn digests_agree_with_the_model() {
    let digits = prop::sample::select("0123456789abcdefABCDEF".chars().collect::<Vec<_>>());
    let length = prop::sample::select(&[0, 6, 38, 39, 62, 63, 64]);
    let start = length.prop_flat_map(move |length| prop::collection::vec(digits.clone(), length));
    for_all(500, (start, text(&["0", "F"], 2)), |(start, end)| {
        agree::hex_digest(&(String::from_iter(start) + &end));
    });
}

#[test]
fn prose_agrees_with_the_model() {
    for_all(1000, (text(PROSE, 24), 0..200usize), |(text, max)| {
        agree::prompt(&text, max);
        agree::sanitized_text(&text);
    });
}

#[test]
fn config_and_auth_types_agree_with_the_model() {
    for usual in [NAME, &[" ", "\u{2003}", "a"], &["aa.", "b-_.", "cc"], &["a ", "b:c ", "d"]] {
        for_all(300, text(usual, 5), |text| agree::config_and_auth(&text));
    }
}

#[test]
fn everyday_types_agree_with_the_model() {
    const ADDRESS: &[&str] =
        &["a", "b-c", "@", "a@b", ".d", ".", "-", "+", "thirty-one-characters-in-a-name"];
    const FILE: &[&str] = &["con", "COM", "Lpt", "nul", "in$", "1", "²", ".", " ", ".txt", "語"];
    for (usual, most) in [(PROSE, 24), (&[" ", "\u{3000}", "a"], 3), (ADDRESS, 6), (FILE, 3)] {
        for_all(400, text(usual, most), |text| agree::everyday(&text));
    }
}

#[test]
fn base64_agrees_with_the_model() {
    const DIGITS: &[&str] = &["A", "Q", "g", "8", "QUJD", "+", "/", "-", "_", "=", "=="];
    for_all(4000, text(DIGITS, 6), |text| agree::base64(&text));
}

#[test]
fn rules_made_at_run_time_agree_with_the_model() {
    const SET: &[&str] = &["a-z", "A-Z", "0-9", "-", ".", "/", "\\", " -~", "\x1b", "a", "z"];
    let lengths = option::of((0..6u8, 0..60u8));
    let set = || option::weighted(0.25, text(SET, 2));
    let recipe =
        (any::<u8>(), text(SET, 4), [set(), set(), set()], option::weighted(0.2, 0..60u8), lengths)
            .prop_map(|(base, allow, [forbid, starts_with, ends_with], max_bytes, lengths)| {
                Recipe { base, allow, forbid, starts_with, ends_with, max_bytes, lengths }
            });
    let text =
        text(&["a", "z", "Z", "0", ".", "/", "aa.", "a@a", "é", " ", "aazzaazzaazzaazz"], 10);
    for_all(5000, (recipe, text), |(recipe, text)| agree::rule(&recipe, &text));
}
