//! Lists, maps, scope sets and values of two forms.

use input_validation::ValidationError::*;
use input_validation::*;
use naive_model::agree;
use serde::Deserialize;
use type_tests::{for_all, text};

use crate::refused;

#[test]
fn collections_agree_with_the_model() {
    let items = proptest::collection::vec(text(&["a", "b", "cd"], 5), 0..7);
    for_all(1000, items, |items| agree::collections(&items));
}

#[test]
fn a_list_built_in_code_is_checked_too() {
    let entries = vec![("a", 1), ("b", 2), ("a", 3)];
    for (error, expected) in [
        (BoundedVec::<u8, 2, 3>::try_from(vec![1]).err(), TooFewItems { actual: 1, min: 2 }),
        (BoundedVec::<u8, 2, 3>::try_from(vec![1; 4]).err(), TooManyItems { max: 3 }),
        (OneOrMany::<u8, 1>::try_from(vec![1; 2]).err(), TooManyItems { max: 1 }),
        (UniqueMap::<_, _, 2>::try_from(entries.clone()).err(), TooManyItems { max: 2 }),
        (UniqueMap::<_, _, 3>::try_from(entries).err(), DuplicateField { index: 2 }),
    ] {
        assert_eq!(error, Some(expected));
    }
}

#[test]
fn reading_stops_at_the_first_item_too_many() {
    // What follows the limit is not even JSON.
    refused::<BoundedVec<u8, 0, 2>>("[1, 2, ?", "too many items: the most is 2");
    refused::<OneOrMany<u8, 2>>("[1, 2, ?", "too many items: the most is 2");
    refused::<UniqueMap<String, u8, 1>>(r#"{"a": 1, "b"?"#, "too many items: the most is 1");
}

#[test]
fn keys_repeat_when_their_values_are_equal() {
    refused::<UniqueMap<HexDigest<2>, u8, 4>>(r#"{"ab": 1, "AB": 2}"#, "repeats a key");
    refused::<UniqueMap<Identifier, u8, 4>>(r#"{"a": 1, "\u0061": 2}"#, "repeats a key");
}

#[test]
fn an_item_of_either_form_keeps_its_own_error() {
    for input in [r#""a b""#, r#"["a", "a b"]"#] {
        refused::<OneOrMany<Identifier, 4>>(input, "invalid Identifier: holds ' '");
        refused::<TextOr<Identifier, Vec<Identifier>>>(input, "invalid Identifier: holds ' '");
    }
    refused::<TextOr<Identifier, Port>>("0", "out of bounds");
    refused::<ScopeSet>(r#"["a b"]"#, "invalid Scope: holds ' '");
}

#[test]
fn the_other_form_reads_all_that_it_would_read_alone() {
    #[derive(Debug, PartialEq, Deserialize)]
    enum Restart {
        After(u8),
    }
    #[derive(Debug, PartialEq, Deserialize)]
    struct Wrapped(Option<u8>);
    type Either<T> = TextOr<Identifier, T>;

    let after = Either::Other(Restart::After(3));
    assert_eq!(serde_json::from_str::<Either<Restart>>(r#"{"After": 3}"#).unwrap(), after);
    assert_eq!(serde_norway::from_str::<Either<Restart>>("!After 3").unwrap(), after);
    for (json, inner) in [("3", Some(3)), ("null", None)] {
        let read: Either<Wrapped> = serde_json::from_str(json).unwrap();
        assert_eq!(read, Either::Other(Wrapped(inner)));
    }
    let cbor_null: Either<Option<u8>> = ciborium::from_reader(&[0xf6][..]).unwrap();
    assert_eq!(cbor_null, Either::Other(None));
}

#[test]
fn a_scope_set_ignores_form_order_and_repeats_but_not_case() {
    let set = |text: &str| ScopeSet::try_from(text).unwrap();
    assert_eq!(serde_json::from_str::<ScopeSet>(r#"["b", "a", "b"]"#).unwrap(), set("a b"));
    assert!(set("b a b").len() == 2 && set("b a").contains("a") && set("").is_empty());
    for (asked, within) in [("", true), ("b a", true), ("a c", false), ("A", false), ("ab", false)]
    {
        assert_eq!(set(asked).is_subset(&set("a b")), within, "{asked}");
    }
    for text in [" a", "a ", "a  b", " "] {
        assert_eq!(
            text.parse::<ScopeSet>(),
            Err(Malformed { expected: "one space between scopes" })
        );
    }
}
