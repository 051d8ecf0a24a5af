//! `params`, and did-you-mean.

use input_validation::*;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::{message, refuse};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Sampling {
    max_tokens: Option<u8>,
    temperature: Option<f32>,
    n: Option<u8>,
}

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Restart {
    Never,
    OnFailure,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Either {
    One(String),
    Many(Vec<String>),
}

fn params<T: DeserializeOwned>(text: &str) -> Value {
    let report = refuse::<T>(text);
    assert_eq!(json!(report)["violations"][0]["params"], json!(report.violations()[0].params()));
    json!(report.violations()[0].params())
}

#[test]
fn params_hold_bounds_kinds_and_choices() {
    number_type! { struct Share(f64) { above: 0.0, at_most: 0.5 } }
    let restarts = json!(["never", "on-failure"]);
    for (found, expected) in [
        (params::<Bounded<i8, -3, 4>>("9"), json!({"min": -3, "max": 4})),
        (params::<Share>("0"), json!({"min": 0, "max": 0.5})),
        (params::<Timeout>("0"), json!({"min": 1e-9, "max": 1_000_000_000})),
        (params::<u64>("-1"), json!({"min": 0, "max": u64::MAX})),
        (
            params::<Identifier>(&format!("\"{}\"", "a".repeat(300))),
            json!({"max": 256, "actual": 300}),
        ),
        (params::<HexDigest<4>>("\"ab\""), json!({"min": 4, "max": 4, "actual": 2})),
        (params::<BoundedVec<u8, 2, 3>>("[1]"), json!({"min": 2, "actual": 1})),
        (params::<BoundedVec<u8, 0, 1>>("[1, 2]"), json!({"max": 1})),
        (params::<Identifier>("\"\""), json!({})),
        (params::<Identifier>("1"), json!({"expected": "string", "found": "integer"})),
        (params::<Port>("1.5"), json!({"expected": "integer", "found": "number"})),
        (params::<Sampling>("[]"), json!({"expected": "object", "found": "array"})),
        (params::<Either>("null"), json!({"expected": "string or array", "found": "null"})),
        (params::<std::net::IpAddr>("true"), json!({"expected": "string", "found": "boolean"})),
        (params::<Restart>("\"x\""), json!({"choices": restarts})),
        (params::<Restart>("\"nevr\""), json!({"choices": restarts, "suggestion": "never"})),
    ] {
        assert_eq!(found, expected);
    }
}

#[test]
fn params_have_accessors_and_survive_a_field_error() {
    let report = refuse::<Restart>("\"nevr\"");
    let params = report.violations()[0].params();
    assert_eq!((params.choices().len(), params.suggestion()), (2, Some("never")));
    let report = refuse::<BoundedVec<u8, 2, 3>>("[1]");
    let params = report.violations()[0].params();
    assert_eq!((params.min(), params.max(), params.actual()), (Some(2.0), None, Some(1)));
    let report = refuse::<bool>("{}");
    let params = report.violations()[0].params();
    assert_eq!((params.expected(), params.found()), (Some("boolean"), Some("object")));
    let report = Report::from(validate_range(9, 0, 8).unwrap_err().at("gpu"));
    assert_eq!(json!(report.violations()[0].params()), json!({"min": 0, "max": 8}));
}

#[test]
fn a_near_name_is_suggested_and_a_far_one_is_not() {
    for (key, meant) in [
        ("maxTokens", Some("max_tokens")),
        ("MAX-TOKENS", Some("max_tokens")),
        ("max_token", Some("max_tokens")),
        ("temprature", Some("temperature")),
        ("tempertaure", Some("temperature")),
        ("N", Some("n")),
        ("m", None),
        ("tokens", None),
        ("", None),
    ] {
        let params = params::<Sampling>(&format!(r#"{{"{key}": 1}}"#));
        assert_eq!(params["suggestion"].as_str(), meant, "{key}");
    }
    assert_eq!(
        message::<Restart>("\"OnFailure\""),
        "is not a known choice; did you mean `on-failure`?"
    );
    assert_eq!(message::<Sampling>(r#"{"N": 1}"#), "is not a known field; did you mean `n`?");
}

#[test]
fn messages_hold_no_word_of_rust() {
    #[derive(Deserialize)]
    struct Pair(u8, u8);
    #[derive(Deserialize)]
    struct Unit;
    #[derive(Deserialize)]
    #[serde(untagged)]
    enum Maybe {
        None,
        Some { a: u8 },
    }
    #[derive(Deserialize)]
    enum Shape {
        Line(u8, u8),
    }
    for (found, expected) in [
        (
            message::<u128>("true"),
            "expected a whole number of up to 128 bits, not negative, found a boolean",
        ),
        (
            message::<std::num::NonZeroU8>("0"),
            "is not valid; expected a whole number from 0 to 255, but not 0",
        ),
        (message::<Pair>("1"), "expected a list, found a number"),
        (message::<Pair>("[1]"), "has the wrong length; expected a list of 2 items"),
        (message::<(u8,)>("[1, 2]"), "has the wrong length; expected a list of 1 item"),
        (message::<Unit>("1"), "expected null, found a number"),
        (message::<Maybe>("1"), "expected null or an object, found a number"),
        (message::<Maybe>("[1, 2]"), "expected null or an object, found a list"),
        (
            message::<Shape>("\"Line\""),
            "expected an object that gives this choice its value, found text",
        ),
        (message::<std::time::Duration>("1"), "expected an object, found a number"),
        (message::<std::path::PathBuf>("1"), "expected text, found a number"),
    ] {
        assert_eq!(found, expected);
    }
}
