//! An error that a type makes on its way to accepting a value is never the reason for a refusal.

use std::collections::BTreeMap;
use std::fmt;

use input_validation::config::Loader;
use input_validation::{Identifier, Port, json};
use serde::de::{Error, Unexpected, Visitor};
use serde::{Deserialize, Deserializer};

use crate::{check, message, refuse};

#[derive(Deserialize)]
#[serde(try_from = "String")]
pub struct Expr;

impl TryFrom<String> for Expr {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, &'static str> {
        if text.starts_with('$') { Ok(Self) } else { Err("an expression starts with $") }
    }
}

#[derive(Deserialize)]
#[serde(untagged)]
pub enum OrExpr<T> {
    Expr(Expr),
    Literal(T),
}

#[test]
fn a_field_that_passes_as_its_second_variant_is_not_the_reason() {
    #[derive(Deserialize)]
    #[serde(untagged)]
    enum Job {
        Steps { host: OrExpr<String>, steps: Vec<String> },
        Call { uses: String },
    }
    let text = r#"{"host":"linux","steps":5}"#;
    check::<Job>(text, &["/steps wrong_type"]);
    assert_eq!(message::<Job>(text), "expected a list, found a number");
}

macro_rules! constant {
    ($name:ident, $text:literal) => {
        #[derive(Deserialize)]
        #[serde(try_from = "String")]
        struct $name;

        impl TryFrom<String> for $name {
            type Error = String;

            fn try_from(text: String) -> Result<Self, String> {
                if text == $text {
                    Ok(Self)
                } else {
                    Err(format!("expected '{}', got '{text}'", $text))
                }
            }
        }
    };
}

constant!(IsText, "text");
constant!(IsImage, "image");

#[derive(Deserialize)]
#[serde(untagged)]
enum Block {
    Text { text: String, r#type: IsText },
    Image { data: String, r#type: IsImage },
}

#[test]
fn variants_that_each_check_a_constant_are_told_apart() {
    check::<Block>(r#"{"type":"text","text":5}"#, &["/text wrong_type"]);
    check::<Block>(r#"{"type":"image"}"#, &["/data missing_field"]);
    let report = refuse::<Block>(r#"{"type":"imgae","data":"A"}"#);
    let [violation] = report.violations() else { panic!("{report}") };
    assert_eq!((violation.pointer(), violation.code()), ("/type", "unknown_variant"));
    assert_eq!(violation.message(), "is not a known choice; did you mean `image`?");
}

#[test]
fn a_list_is_not_taken_for_the_fields_of_a_struct() {
    #[derive(Deserialize)]
    struct Note {
        meta: Option<BTreeMap<String, u8>>,
        text: String,
    }
    #[derive(Deserialize)]
    #[serde(untagged)]
    enum Notes {
        One(Note),
        Many(Vec<Note>),
    }
    check::<Notes>(r#"[{"text":5}]"#, &["/0/text wrong_type"]);
}

#[test]
fn a_key_that_a_flattened_map_refuses_is_blamed_in_its_types_words() {
    #[derive(Deserialize)]
    struct Open<K: Ord> {
        first: u8,
        #[serde(flatten)]
        rest: BTreeMap<K, u8>,
        last: u8,
    }
    let text = r#"{"first":1,"x y":2,"last":3}"#;
    for (report, code, words) in [
        (refuse::<Open<std::net::IpAddr>>(text), "invalid", "invalid IP address syntax"),
        (
            refuse::<Open<Identifier>>(text),
            "invalid_characters",
            &*message::<Identifier>(r#""x y""#),
        ),
    ] {
        let [violation] = report.violations() else { panic!("{report}") };
        assert_eq!(
            (violation.pointer(), violation.code(), violation.message()),
            ("/x y", code, words)
        );
    }
}

#[test]
fn a_scalar_that_no_variant_takes_hears_from_each() {
    assert_eq!(
        message::<OrExpr<bool>>(r#""ture""#),
        "fits none of its variants: expected true or false; or: an expression starts with $"
    );
}

#[test]
fn what_a_type_says_it_expects_is_not_shown_if_it_quotes_the_input() {
    struct Quoting<const HOOK: u8>;

    impl<const HOOK: u8> Visitor<'_> for Quoting<HOOK> {
        type Value = Self;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("a unit")
        }

        fn visit_str<E: Error>(self, text: &str) -> Result<Self, E> {
            let expected = format!("a unit, which {text} is not");
            Err(match HOOK {
                0 => E::invalid_value(Unexpected::Str(text), &expected.as_str()),
                1 => E::invalid_type(Unexpected::Str(text), &expected.as_str()),
                _ => E::invalid_length(text.len(), &expected.as_str()),
            })
        }
    }

    impl<'de, const HOOK: u8> Deserialize<'de> for Quoting<HOOK> {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            deserializer.deserialize_str(Self)
        }
    }

    fn shown<T: serde::de::DeserializeOwned>() -> String {
        let (text, no_search) = (r#""hunter2""#, input_validation::Limits::new().without_search());
        let first_fault = json::from_str_with::<T>(text, no_search).err().unwrap();
        for report in [refuse::<T>(text), refuse::<OrExpr<T>>(text), first_fault] {
            assert!(!serde_json::json!(report).to_string().contains("hunter2"), "{report}");
        }
        message::<T>(text)
    }
    assert_eq!(shown::<Quoting<0>>(), "is not valid; expected a unit, which … is not");
    assert_eq!(shown::<Quoting<1>>(), "expected a unit, which … is not, found text");
    assert_eq!(shown::<Quoting<2>>(), "has the wrong length; expected a unit, which … is not");
}

#[test]
fn an_empty_variable_is_called_empty() {
    #[derive(Debug, Deserialize)]
    struct Config {
        port: Port,
    }
    let report = Loader::new().vars("APP", [("APP_PORT", "")]).load::<Config>().unwrap_err();
    assert_eq!(
        report.violations()[0].message(),
        "is empty; expected a whole number from 1 to 65535"
    );
}
