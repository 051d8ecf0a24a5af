//! These hold whichever features other crates turn on in serde_json.

use std::collections::HashMap;

use input_validation::{Limits, Port, Report, json};
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::Value;
use serde_json::value::RawValue;

use crate::{check, summary};

#[derive(Deserialize)]
struct Listen {
    port: Port,
}

#[track_caller]
fn first<T>(read: Result<T, Report>) -> String {
    summary(&read.err().expect("the document is refused")).remove(0)
}

const UNDECODABLE: [&str; 6] = [
    r#""\ud83d""#,
    r#""\ude00 \ud83d\n""#,
    r#""\ud83d\ud83d\ude00""#,
    "1e999",
    "-1E+999",
    r#"{"\ud83d": 1}"#,
];

#[test]
fn an_ignored_field_need_not_be_decodable() {
    for odd in UNDECODABLE.into_iter().chain(["9".repeat(400).as_str()]) {
        let text = |port| format!(r#"{{"x": [{odd}], "port": {port}}}"#);
        assert!(json::from_str::<Listen>(&text(80)).is_ok(), "{odd}");
        check::<Listen>(&text(0), &["/port out_of_bounds"]);
        check::<Listen>(&(text(80) + "]"), &[" syntax", "…"]);
        let shallow = json::from_str_with::<Listen>(&text(80), Limits::new().max_depth(1));
        assert_eq!(summary(&shallow.err().unwrap()), [" too_deep", "…"]);
    }
}

#[test]
fn a_raw_value_counts_toward_the_depth() {
    for (raw, levels) in [("1", 0), (r#""[\"[\\""#, 0), ("[[], {}]", 2), (r#"{"]": [[1]]}"#, 3)] {
        let text = format!("[{raw}]");
        let read =
            |most| json::from_str_with::<[Box<RawValue>; 1]>(&text, Limits::new().max_depth(most));
        assert_eq!(read(levels + 1).unwrap()[0].get(), raw);
        assert_eq!(summary(&read(levels).unwrap_err()), [" too_deep", "…"]);
    }
}

#[test]
fn a_number_is_no_level() {
    let flat = Limits::new().max_depth(1);
    for text in ["[0.5]", "[0.50]", "[1e2]", "[123456789012345678901234567890]"] {
        assert_eq!(json::from_str_with::<Value>(text, flat).ok(), serde_json::from_str(text).ok());
        assert!(json::from_str_with::<IgnoredAny>(text, flat).is_ok());
    }
}

#[test]
fn a_float_is_one_under_a_tag_or_flatten() {
    #[derive(Deserialize)]
    #[serde(tag = "type")]
    enum Tagged {
        Sample { top_p: f64 },
    }
    #[derive(Deserialize)]
    struct Flat {
        #[serde(flatten)]
        rest: HashMap<String, f64>,
    }
    for number in ["0.5", "-0.0", "0.50", "5E-1", "1e2", "100000000000000000000"] {
        let expected: f64 = number.parse().unwrap();
        let Tagged::Sample { top_p } =
            json::from_str(&format!(r#"{{"type": "Sample", "top_p": {number}}}"#)).unwrap();
        let Flat { rest } = json::from_str(&format!(r#"{{"top_p": {number}}}"#)).unwrap();
        assert_eq!([top_p, rest["top_p"]], [expected; 2]);
    }
}

#[test]
fn a_value_keeps_what_serde_json_keeps_of_a_number() {
    #[derive(Deserialize)]
    struct Flat {
        #[serde(flatten)]
        rest: Value,
    }
    let text = r#"{"a": [0.1, 1.10, 1E2, 0.1000000000000000000001, 18446744073709551617]}"#;
    let expected = serde_json::from_str::<Value>(text).unwrap().to_string();
    assert_eq!(json::from_str::<Value>(text).unwrap().to_string(), expected);
    assert_eq!(json::from_str::<Flat>(text).unwrap().rest.to_string(), expected);
}

#[test]
fn what_cannot_be_decoded_is_blamed_where_it_is_read() {
    #[derive(Deserialize)]
    struct Note {
        text: String,
        size: f64,
    }
    for odd in &UNDECODABLE[..3] {
        let text = format!(r#"{{"x": {odd}, "text": {odd}, "y": 1e999, "size": 1e999}}"#);
        check::<Note>(&text, &["/text encoding", "/size invalid"]);
    }
    assert_eq!(first(json::from_str::<Value>(r#"{"a\ud83d": 1}"#)), "/a\u{fffd} encoding");
}

#[test]
fn a_value_never_sees_a_key_that_serde_json_would_obey() {
    #[derive(Deserialize)]
    struct Flat {
        #[serde(flatten)]
        rest: Value,
    }
    for (key, value) in [("RawValue", "[[[1]]]"), ("Number", "1.5")] {
        let key = format!("$serde_json::private::{key}");
        let blamed = format!("/a/{key} invalid");
        for spelling in [key.clone(), key.replace('$', r"\u0024")] {
            let text = format!(r#"{{"port": 80, "a": {{"{spelling}": "{value}"}}}}"#);
            assert_eq!(first(json::from_str::<Value>(&text)), blamed);
            assert_eq!(first(json::from_str::<Flat>(&text)), blamed);
            assert!(json::from_str::<Listen>(&text).is_ok());

            let text = format!(r#"a."{spelling}" = "{value}""#);
            assert_eq!(first(input_validation::toml::from_str::<Value>(&text)), blamed);
        }
        let value = serde_json::json!({"a": {key.as_str(): value}});
        assert_eq!(first(json::from_value::<Value>(value)), blamed);
    }
}

#[test]
fn the_syntax_is_judged_as_serde_json_judges_it() {
    const PARTS: [&str; 22] = [
        "[",
        "]",
        "{",
        "}",
        ",",
        ":",
        " \t\r\n",
        "\u{c}",
        r#""k":"#,
        r#""more than a word""#,
        "\"",
        "\\",
        "u00e9",
        "\u{1f}",
        "é",
        "null",
        "0",
        "12",
        "-",
        ".",
        "e+",
        "E",
    ];
    let longer = |texts: &[String]| -> Vec<String> {
        texts.iter().flat_map(|text| PARTS.map(|part| text.clone() + part)).collect()
    };
    let mut middles = vec![String::new()];
    for _ in 0..3 {
        middles = longer(&middles);
        for (before, after) in [("", ""), ("[1", "]"), (r#"{"k":0"#, "}"), ("\"1234567", "\"")] {
            for text in middles.iter().map(|middle| format!("{before}{middle}{after}")) {
                // No document is one of these, so the tree is built for each.
                let report = json::from_str::<std::net::IpAddr>(&text).unwrap_err();
                let is_json = serde_json::from_str::<IgnoredAny>(&text).is_ok();
                assert_eq!(report.violations()[0].code() != "syntax", is_json, "{text:?}");
            }
        }
    }
}

#[test]
fn a_pointer_has_a_keys_escapes_decoded() {
    let text = r#"{"\"\\\/\b\f\n\r\t \u00E9\ud83d\ude00 and so on": 0}"#;
    let pointer = "/\"\\~1\u{8}\u{c}\n\r\t é😀 and so on out_of_bounds";
    check::<HashMap<String, Port>>(text, &[pointer]);
}
