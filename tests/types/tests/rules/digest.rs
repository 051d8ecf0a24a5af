//! What `HexDigest` has beyond its rule.

use std::collections::HashSet;

use input_validation::{HexDigest, ValidationError};

fn digest(text: &str) -> HexDigest<4> {
    text.parse().unwrap()
}

#[test]
fn case_is_no_part_of_the_value() {
    let upper = digest("C0FE");
    assert_eq!(upper, digest("c0fe"));
    assert!(upper == "C0fe" && "c0FE" == upper && upper != "c0ff");
    assert!(HashSet::from([upper]).contains("c0fe"));
    assert_eq!(format!("{upper}|{upper:>5}|{upper:?}"), r#"c0fe| c0fe|HexDigest("c0fe")"#);
}

#[test]
fn every_byte_converts_both_ways() {
    for byte in 0..=u8::MAX {
        let digest = digest(&format!("{byte:02X}{:02x}", !byte));
        assert_eq!(digest.to_bytes(), [byte, !byte]);
        assert_eq!(HexDigest::try_from([byte, !byte]), Ok(digest));
    }
}

#[test]
fn raw_bytes_of_another_length_are_refused() {
    for (bytes, actual) in [(&[][..], 0), (&[1], 2), (&[1, 2, 3], 6)] {
        let refusal = ValidationError::WrongLength { actual, expected: 4 };
        assert_eq!(HexDigest::<4>::try_from(bytes), Err(refusal));
    }
}

#[test]
fn the_timing_safe_comparison_sees_every_difference() {
    // The last differs twice in the same bit, which a fold by exclusive or would cancel.
    let cases = [("A0a0", true), ("b0a0", false), ("a0a1", false), ("a1a1", false)];
    for (other, equal) in cases {
        assert_eq!(digest("a0a0").ct_eq(&digest(other)), equal, "{other}");
    }
}

#[test]
fn a_serde_message_says_how_many_digits() {
    let message = serde_json::from_str::<HexDigest<4>>("1234").unwrap_err().to_string();
    assert!(
        ["expected text", "HexDigest", "4 hex digits"].iter().all(|part| message.contains(part)),
        "{message}"
    );
}
