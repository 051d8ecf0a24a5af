//! The code and the message of every error.

use std::ops::Bound::{Excluded, Unbounded};

use input_validation::ValidationError::*;

#[test]
#[rustfmt::skip]
fn every_error_has_its_code_and_says_what_would_be_right() {
    let own = String::from;
    for (error, code, message) in [
        (Empty, "empty", "is empty; give a value"),
        (TooLong { actual: 9, max: 8 }, "too_long", "is too long: its length is 9, the most is 8"),
        (TooShort { actual: 1, min: 2 }, "too_short", "is too short: its length is 1, the least is 2"),
        (WrongLength { actual: 3, expected: 4 }, "wrong_length", "has length 3; expected 4 hex digits"),
        (NullByte, "null_byte", "holds a NUL character; remove it"),
        (PathTraversal, "path_traversal", "could climb out of a folder; remove its '.' or '..' part"),
        (ShellMetacharacter { char: '\n' }, "shell_metacharacter", r"holds the shell character '\n'; remove or replace it"),
        (InvalidHex { char: '\x1b' }, "invalid_hex", r"holds '\u{1b}'; expected only hex digits (0-9 a-f A-F)"),
        (AnsiEscape, "ansi_escape", "holds a terminal escape code; strip it"),
        (ControlCharacter { char: '\u{202e}' }, "control_character", r"holds the control character '\u{202e}'; remove it"),
        (InvalidCharacters { found: own("\u{2028}secret") }, "invalid_characters", r"holds '\u{2028}' where it is not allowed; remove or replace it"),
        (OutOfRange { value: own("secret"), min: own("0"), max: own("8\n") }, "out_of_range", r"is out of range; expected at least 0 and below 8\n"),
        (OutOfBounds { min: -1, max: 8 }, "out_of_bounds", "is out of bounds; expected -1 to 8"),
        (OutOfBounds { min: 1, max: u32::MAX.into() }, "out_of_bounds", "is out of bounds; expected at least 1 (and below 2^32)"),
        (OutOfBounds { min: i64::MIN.into(), max: -1 }, "out_of_bounds", "is out of bounds; expected at most -1 (and at least -2^63)"),
        (OutOfInterval { min: Excluded(own("0\n")), max: Unbounded }, "out_of_bounds", r"is out of bounds; expected a finite number that is above 0\n"),
        (PathOutsideRoot { path: own("secret") }, "path_outside_root", "leads outside its root folder; name a file inside it"),
        (Io(own("no such file")), "io", "no such file; check the path"),
        (RootNotSet, "root_not_set", "the root folder is not set; set it at start-up"),
        (RootAlreadySet, "root_already_set", "the root folder is already set; set it once"),
        (Blank, "blank", "is only white space; give it a visible character"),
        (Malformed { expected: "a 'b'\n" }, "malformed", r"has the wrong form; expected a 'b'\n"),
        (InvalidTimeout, "invalid_timeout", "is no usable timeout; expected 0.000000001 to 1000000000 seconds"),
        (TooFewItems { actual: 0, min: 1 }, "too_few_items", "has too few items: it has 0, the least is 1"),
        (TooManyItems { max: 4 }, "too_many_items", "has too many items: the most is 4"),
        (DuplicateField { index: 1 }, "duplicate_field", "repeats a key; give each key once"),
    ] {
        assert_eq!((error.code(), error.to_string().as_str()), (code, message));
        assert_eq!(format!("{error:#?}"), format!("ValidationError({code}: {message})"));
        let boxed: Box<dyn std::error::Error + Send + Sync> = error.into();
        assert!(boxed.source().is_none());
    }
}

#[test]
fn a_number_with_one_bound_expects_that_bound_alone() {
    input_validation::number_type! {
        struct Count(u32) { at_least: 1 }
        struct Debt(i64) { below: 0 }
        struct Few(u32) { at_most: 9 }
    }
    crate::refused::<Count>("true", "expected a whole number that is at least 1 for Count");
    crate::refused::<Debt>("true", "expected a whole number that is at most -1 for Debt");
    crate::refused::<Few>("true", "expected a whole number from 0 to 9 for Few");
}
