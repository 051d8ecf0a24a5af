//! Ways through the search that common types do not take.

use std::collections::BTreeMap;

use input_validation::{FieldError, Port, json};
use serde::de::{DeserializeOwned, Error as _};
use serde::{Deserialize, Deserializer};

use crate::true_words::OrExpr;
use crate::{check, message, refuse, summary};

/// `T`, read through serde's buffer.
#[derive(Deserialize)]
struct Flat<T> {
    #[serde(flatten)]
    inner: T,
}

#[track_caller]
fn check_both<T: DeserializeOwned>(text: &str, expected: &[&str]) {
    check::<T>(text, expected);
    check::<Flat<T>>(text, expected);
}

/// `T`, read from a `serde_json::Value`, so that only the words of its errors are passed on.
struct Relayed<T>(T);

impl<'de, T: DeserializeOwned> Deserialize<'de> for Relayed<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let value = serde_json::Value::deserialize(deserializer)?;
        T::deserialize(value).map(Self).map_err(D::Error::custom)
    }
}

#[derive(Deserialize)]
struct One<T> {
    value: T,
}

#[derive(Deserialize)]
enum Colour {
    Red,
    Green,
}

#[test]
fn serdes_own_errors_are_worded_plainly_when_only_their_words_are_passed_on() {
    for (shown, expected) in [
        (message::<Relayed<String>>("null"), "expected text, found null"),
        (message::<Relayed<String>>("true"), "expected text, found a boolean"),
        (message::<Relayed<One<u8>>>("[]"), "expected an object, found a list"),
        (message::<Relayed<char>>(r#""ab""#), "is not valid; expected text of one character"),
        (message::<Relayed<(u8, u8)>>("[1]"), "is not valid; expected a list of 2 items"),
        (message::<Relayed<Colour>>(r#""Gren""#), "is not a known choice; did you mean `Green`?"),
        (message::<OrExpr<One<u8>>>("[]"), "expected text or an object, found a list"),
    ] {
        assert_eq!(shown, expected);
    }
}

#[test]
fn an_untagged_enum_whose_errors_we_never_see_gets_a_vague_report() {
    for text in ["true", "[true]", r#"{"a": true}"#] {
        assert_eq!(
            refuse::<Relayed<OrExpr<Vec<u8>>>>(text).to_string(),
            "1:1: fits none of its variants (there may be more faults)"
        );
    }
}

#[test]
fn a_tie_between_variants_is_admitted_and_no_dropped_error_is_blamed() {
    #[derive(Deserialize)]
    #[serde(untagged)]
    enum Job {
        Steps { host: OrExpr<String>, steps: Vec<String> },
        Call { host: OrExpr<String>, uses: String },
    }
    assert_eq!(
        refuse::<Job>(r#"{"host": "linux"}"#).to_string(),
        "1:1: fits none of its variants; it may need `steps` or `uses` (there may be more faults)"
    );
}

#[test]
fn a_variant_may_need_no_field_that_an_inner_object_misses() {
    #[derive(Deserialize)]
    struct Inner {
        note: String,
    }
    #[derive(Deserialize)]
    #[serde(untagged)]
    enum Outer {
        Left { inner: Inner, left: u8 },
        Right { inner: Inner, right: u8 },
    }
    assert!(
        !refuse::<Outer>(r#"{"inner": {}, "x": 1, "y": 1}"#).to_string().contains("need `note`")
    );
}

#[test]
fn a_bad_tag_truncates_the_report_even_if_the_variants_look_alike() {
    #[derive(Deserialize)]
    #[serde(tag = "type")]
    enum Alike {
        A { port: Port },
        B { port: Port },
    }
    let expected = ["/type wrong_type", "/port out_of_bounds", "…"];
    check_both::<Alike>(r#"{"type": 1.5, "port": 0}"#, &expected);
}

#[test]
fn an_optional_field_is_not_given_twice_under_any_of_its_names() {
    #[derive(Deserialize)]
    struct Listen {
        #[serde(alias = "p")]
        port: Option<Port>,
        tries: Option<u8>,
    }
    check_both::<Listen>(r#"{"port": 1, "x": 1, "x": 1, "port": 2}"#, &["/port duplicate_field"]);
    check_both::<Listen>(r#"{"port": 1, "tries": 1, "p": 2}"#, &["/p duplicate_field"]);
}

#[test]
fn a_tuple_of_the_wrong_length_tells_its_length() {
    for (text, length) in [("[1]", 1), ("[1, 2, 3]", 3)] {
        assert_eq!(refuse::<(u8, u8)>(text).violations()[0].params().actual(), Some(length));
    }
}

#[test]
fn a_missing_field_that_is_hard_to_make_up_hides_no_other() {
    #[derive(Deserialize)]
    struct Pair<T> {
        first: T,
        last: Port,
    }
    #[derive(Deserialize)]
    #[serde(try_from = "Vec<u8>")]
    struct Several;

    impl TryFrom<Vec<u8>> for Several {
        type Error = &'static str;

        fn try_from(items: Vec<u8>) -> Result<Self, &'static str> {
            if items.len() < 2 { Err("needs two") } else { Ok(Self) }
        }
    }
    let both = ["/first missing_field", "/last missing_field"];
    check_both::<Pair<Several>>("{}", &both);
    check_both::<Pair<One<One<One<One<Port>>>>>>("{}", &both);
    let report = input_validation::toml::from_str::<Pair<toml::value::Datetime>>("").err().unwrap();
    assert_eq!(summary(&report), both);
}

#[test]
fn a_rule_is_held_back_only_if_it_read_a_field_that_is_missing() {
    #[derive(Deserialize)]
    struct Raw {
        low: Port,
        high: Port,
        name: String,
    }
    #[derive(Deserialize)]
    #[serde(try_from = "Raw")]
    struct Never;

    impl TryFrom<Raw> for Never {
        type Error = FieldError;

        fn try_from(_: Raw) -> Result<Self, FieldError> {
            Err(FieldError::new("high", "rule", "breaks the rule").reading(&["low"]))
        }
    }
    check::<Never>(r#"{"low": 1, "high": 1}"#, &["/name missing_field", "/high rule"]);
    check::<Never>(r#"{"high": 1, "name": ""}"#, &["/low missing_field", "…"]);
}

#[test]
fn a_search_that_is_cut_short_names_the_deepest_value_that_is_known_to_fail() {
    #[derive(Deserialize)]
    #[serde(from = "BTreeMap<String, Port>")]
    struct Touchy;

    impl From<BTreeMap<String, Port>> for Touchy {
        fn from(_: BTreeMap<String, Port>) -> Self {
            panic!("it takes no value at all")
        }
    }
    #[derive(Deserialize)]
    struct Optional<T> {
        value: Option<T>,
    }
    let report = |text| json::from_str::<Flat<Optional<Touchy>>>(text).err().unwrap().to_string();
    let rest = "(there may be more faults)";
    assert_eq!(
        report(r#"{"value": {"a": 0}}"#),
        format!("1:11: value: holds a value that is not valid {rest}")
    );
    // Refused text has an exact place, which is better.
    assert!(
        report(r#"{"value": {"a": "x"}}"#).starts_with("1:17: value.a: expected a whole number")
    );
}
