//! How a text value reads, compares and prints.

use std::collections::{BTreeSet, HashSet};

use input_validation::*;

#[test]
fn a_value_is_its_text_however_it_is_stored() {
    for length in 1..=100 {
        let text = "a".repeat(length);
        let copied = Identifier::try_from(text.as_str()).unwrap();
        let moved = Identifier::try_from(text.clone()).unwrap();
        assert_eq!(copied, moved);
        assert!(copied == *text && text == moved && copied.len() == length);
        assert_eq!(BTreeSet::from([copied.clone(), moved.clone()]).len(), 1);
        assert!(HashSet::from([copied.clone()]).contains(text.as_str()));
        assert_eq!([copied, moved].map(String::from), [text.as_str(); 2]);
    }
}

#[test]
fn values_sort_as_their_text_does() {
    let long = "a".repeat(99);
    let mut names = ["b", &long, "B", "a"].map(|name| Identifier::try_from(name).unwrap());
    names.sort();
    assert_eq!(names, ["B", "a", &long, "b"]);
}

#[test]
fn printing_hides_secrets_and_cannot_forge_a_log_line() {
    let note = SanitizedText::try_from("a\r\nb\u{2028}\u{2029}\t").unwrap();
    for (shown, expected) in [
        (format!("{:?}", literal!(Identifier, "pool")), r#"Identifier("pool")"#),
        (format!("{:>5}", literal!(Identifier, "pool")), " pool"),
        (format!("{:#?}", literal!(Prompt, "日本")), "Prompt(<2 characters>)"),
        (format!("{:?}", literal!(Jwt, "aa.bb.cc")), "Jwt(<8 characters>)"),
        (note.to_string(), "a\\r\\nb\\u{2028}\\u{2029}\t"),
        (note.into(), "a\r\nb\u{2028}\u{2029}\t"),
    ] {
        assert_eq!(shown, expected);
    }
}
