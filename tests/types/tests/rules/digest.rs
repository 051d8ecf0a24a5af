//! What `HexDigest` has beyond its rule.

use std::collections::HashSet;

use input_validation::{HexDigest, ValidationError, json};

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

#[test]
fn a_report_says_to_remove_a_prefix_and_keeps_the_code() {
    for (text, code, has_prefix) in [
        ("sha256:c0fe", "wrong_length", true),
        ("SHA-512:c0fe", "wrong_length", true),
        ("0xc0fe", "wrong_length", true),
        ("0Xc0", "invalid_hex", true),
        ("c0fe0", "wrong_length", false),
        ("c0:fe", "wrong_length", false),
        ("c0fx", "invalid_hex", false),
    ] {
        let report = json::from_str::<HexDigest<4>>(&format!("{text:?}")).unwrap_err();
        let violation = &report.violations()[0];
        assert_eq!(violation.code(), code, "{text}");
        let owned = serde_json::from_value::<HexDigest<4>>(text.into()).unwrap_err().to_string();
        for message in [violation.message(), &owned] {
            assert_eq!(message.contains("remove the prefix"), has_prefix, "{message}");
        }
    }
}
