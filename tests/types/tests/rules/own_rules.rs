//! The builders of `TextRule`, its wording, and the checks that the macros run at compile time.

use input_validation::__private::{has_regex, literal_mistake, rule_mistake};
use input_validation::ValidationError::*;
use input_validation::*;

const DIGITS: TextRule = TextRule::ascii("0-9");
const EVEN: TextRule = DIGITS.satisfies(is_even, "an even number").example("42");

fn is_even(digits: &str) -> bool {
    digits.parse::<u64>().unwrap() % 2 == 0
}

#[test]
fn a_function_sees_only_text_that_passed_the_rest() {
    for (text, expected) in [
        ("10", Ok(())),
        ("11", Err(Malformed { expected: "an even number" })),
        ("x", crate::errors::invalid('x')),
        ("", Err(Empty)),
    ] {
        assert_eq!(EVEN.validate(text), expected);
    }
}

#[test]
fn allowing_more_characters_allows_no_traversal() {
    let (dotted, ranged) = (Identifier::RULE.allow("./\\"), ModelRef::RULE.allow("+-/\\"));
    for (rule, climb) in [(dotted, "./"), (dotted, ".\\"), (ranged, "../"), (ranged, "..\\")] {
        for before in 0..40 {
            assert_eq!(rule.validate(&("a".repeat(before) + climb + "a")), Err(PathTraversal));
        }
    }
}

#[test]
fn the_least_length_counts_characters() {
    let rule = TextRule::PROMPT.min_chars(3);
    assert_eq!(rule.validate("😀😀"), Err(TooShort { actual: 2, min: 3 }));
    assert_eq!(rule.validate("😀😀😀"), Ok(()));
}

#[test]
fn a_rule_says_what_it_expects() {
    for (rule, wording) in [
        (Identifier::RULE, "1 to 256 of 0-9 A-Z a-z - _"),
        (ModelRef::RULE, "1 to 512 of 0-9 A-Z a-z - . / : _ with no '..' part"),
        (Prompt::RULE, "up to 100000 characters with no NUL"),
        (SanitizedText::RULE, "up to 100000 characters with no control characters"),
        (NonBlank::RULE, "1 to 100000 characters with no NUL, not all white space"),
        (EnvName::RULE, "1 to 256 of 0-9 A-Z a-z _, starting with one of A-Z a-z _"),
        (Jwt::RULE, "1 to 4096 bytes in three base64url parts joined by '.'"),
        (TextRule::ascii("ac-e \t'").min_chars(4).max_chars(4), r"4 of a c-e ' space \t"),
        (EVEN, "1 to 256 of 0-9, and an even number"),
        (EVEN.expected("a house\nnumber"), r"a house\nnumber"),
        (TextRule::ascii("!-~"), "1 to 256 of printable ASCII except space"),
        (Scope::RULE, r#"1 to 256 of printable ASCII except space " \"#),
        (TextRule::ascii(" -~\t").max_chars(usize::MAX), r"at least 1 of \t and printable ASCII"),
        (
            DIGITS.forbid("4").ends_with("05").max_bytes(9),
            "1 to 9 of 0-3 5-9, ending with one of 0 5",
        ),
        (Text::<0, 9>::RULE, "up to 9 characters with no control characters"),
        (
            Text::<0, 9>::RULE.forbid("<").allow("<"),
            "up to 9 characters with no control characters",
        ),
        (
            Line::<1, 9>::RULE.max_bytes(12).forbid("<").forbid(">"),
            "1 to 9 characters on one line, with no control characters, not all white space, \
             in at most 12 bytes, with none of < >",
        ),
    ] {
        assert_eq!(rule.to_string(), wording);
    }
    assert!(format!("{DIGITS:?}").contains("[0-9]"));
}

fn assert_reason(found: Option<&str>, expected: Option<&str>) {
    let matches = found.zip(expected).is_some_and(|(found, expected)| found.contains(expected));
    assert!(matches || found == expected, "{found:?} is not {expected:?}");
}

#[test]
fn a_contradictory_rule_is_told_from_a_sound_one() {
    for (rule, reason) in [
        (DIGITS.min_chars(8).max_chars(8), None),
        (DIGITS.starts_with("1-9"), None),
        (EVEN, None),
        (DIGITS.min_chars(9).max_chars(8), Some("above its max_chars")),
        (DIGITS.min_chars(0).max_chars(0), Some("accepts no text")),
        (DIGITS.starts_with("1\x7f"), Some("starts_with names a character")),
        (EnvName::RULE.forbid("_"), None),
        (DIGITS.ends_with("a"), Some("ends_with names a character")),
        (DIGITS.forbid("0-9"), Some("forbid leaves no character")),
        (DIGITS.ends_with("0").forbid("0"), Some("forbid leaves no character")),
        (DIGITS.min_chars(3).max_bytes(2), Some("max_bytes")),
        (DIGITS.forbid("9-0"), Some("runs backwards")),
        (DIGITS.example("x"), Some("refuses its own example")),
        (DIGITS.satisfies(is_even, "even"), Some("needs .example")),
        (EVEN.satisfies(is_even, "even"), Some("takes one function")),
        (TextRule::ascii(""), Some("is empty")),
        (TextRule::ascii("z-a"), Some("runs backwards")),
        (DIGITS.allow("é"), Some("only ASCII")),
        (DIGITS.starts_with("\0"), Some("may not hold NUL")),
    ] {
        assert_reason(rule_mistake(&rule), reason);
    }
}

#[test]
fn a_bad_literal_is_told_from_a_good_one() {
    for (rule, text, reason) in [
        (Prompt::RULE.max_chars(2), "é😀", None),
        (Prompt::RULE.max_chars(2), "é😀a", Some("longer")),
        (Jwt::RULE.max_chars(2), "éa", Some("longer")),
        (DIGITS, "", Some("empty")),
        (DIGITS.min_chars(2), "1", Some("shorter")),
        (DIGITS, "\0", Some("NUL")),
        (DIGITS, "x", Some("does not allow")),
        (ModelRef::RULE, "../a", Some("traversal")),
        (NonBlank::RULE, " a", None),
        (Jwt::RULE, "aa.bb.cc", None),
        (NonBlank::RULE, " ", Some("white space")),
        (Jwt::RULE, "aa.bb", Some("three base64url parts")),
        (Email::RULE, "a@b", None),
        (Email::RULE, "a@", Some("does not have the form")),
        (FileName::RULE, "Nul.txt", Some("does not have the form")),
        (TextRule::LINE.max_bytes(3), "éé", Some("longer")),
        (EVEN, "2", Some("cannot run a rule's function")),
    ] {
        assert_reason(literal_mistake(&rule, text), reason);
    }
}

#[test]
fn a_set_from_a_regular_expression_is_told_from_a_plain_one() {
    for set in [r"a-zA-Z0-9\-_.", r"\d", r"a\s", r"\w-", r"a\.", "^a-z", "[a-z]", "[a-z]+"] {
        let rules =
            [DIGITS.allow(set), DIGITS.forbid(set), DIGITS.starts_with(set), DIGITS.ends_with(set)];
        assert!(rules.iter().all(has_regex), "{set}");
    }
    for set in ["a-z_.-", "^", "a^", "[]", "[](){}", r"\", r"./\", r"\/", "!#-[]-~"] {
        assert!(!has_regex(&TextRule::ascii(set)), "{set}");
    }
}
