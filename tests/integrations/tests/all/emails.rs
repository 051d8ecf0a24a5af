//! `Email` accepts what the expression in the HTML standard matches.

use input_validation::Email;
use regex::Regex;
use type_tests::{for_all, text};

/// The grammar of a "valid email address" in the WHATWG's HTML standard.
fn whatwg() -> Regex {
    let label = "[a-zA-Z0-9](?:[a-zA-Z0-9-]{0,61}[a-zA-Z0-9])?";
    Regex::new(&format!(r"^[a-zA-Z0-9.!#$%&'*+/=?^_`{{|}}~-]+@{label}(?:\.{label})*$")).unwrap()
}

#[track_caller]
fn agrees(whatwg: &Regex, text: &str) {
    let expected = text.len() <= 254 && whatwg.is_match(text);
    assert_eq!(Email::try_from(text).is_ok(), expected, "{text:?}");
}

#[test]
fn every_short_text_of_the_marks_that_matter_gets_the_same_verdict() {
    let (whatwg, mut texts) = (whatwg(), vec![String::new()]);
    for _ in 0..7 {
        let longer =
            texts.iter().flat_map(|text| "a@.-+".chars().map(move |c| format!("{text}{c}")));
        texts = longer.collect();
        texts.iter().for_each(|text| agrees(&whatwg, text));
    }
}

#[test]
fn each_character_gets_the_same_verdict_in_each_part() {
    let whatwg = whatwg();
    for c in ('\0'..='\u{17f}').chain(['\u{212a}', '\u{2028}', '＠', '。']) {
        for shape in ["?@b", "a?a@b", "a?b", "a@?", "a@b?b", "a@b.?", "a@b?"] {
            agrees(&whatwg, &shape.replace('?', &c.to_string()));
        }
    }
}

#[test]
fn lengths_get_the_same_verdict_at_their_limits() {
    let whatwg = whatwg();
    for length in [1, 62, 63, 64, 65, 251, 252, 253] {
        for shape in ["?@b", "a@?", "a@?.b", "a@b.?", "a@?-", "a@?.?.?.?"] {
            agrees(&whatwg, &shape.replace('?', &"x".repeat(length)));
        }
    }
    let pieces = &["a", "b-c", "@", "a@b", ".d", "'", "thirty-one-characters-in-a-name"];
    for_all(3000, text(pieces, 8), |text| agrees(&whatwg, &text));
}
