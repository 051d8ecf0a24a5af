use std::collections::HashMap;
use std::net::IpAddr;

use input_validation::*;
use serde::Deserialize;
use serde_json::json;

use crate::{Email, message, refuse};

type Ports = HashMap<String, Port>;
const BOUNDS: &str = "is out of bounds; expected 1 to 65535";

#[test]
fn a_report_prints_and_serializes_each_place() {
    let report = refuse::<HashMap<String, Vec<Ports>>>(
        "{\"é\": [],\r\n \"a\": [{}, {\"語\": 0,\r\"b\": 0}]}",
    );
    let printed = format!("2:18: a[1][\"語\"]: {BOUNDS}\n3:6: a[1].b: {BOUNDS}");
    assert_eq!((report.to_string(), format!("{report:?}")), (printed.clone(), printed));
    let violation = |pointer, line, column| json!({"pointer": pointer, "code": "out_of_bounds", "message": BOUNDS, "line": line, "column": column, "params": {"min": 1, "max": 65535}});
    assert_eq!(
        json!(report),
        json!({"violations": [violation("/a/1/語", 2, 18), violation("/a/1/b", 3, 6)], "truncated": false})
    );
    assert_eq!(
        format!("{:?}", report.violations()[1]),
        format!("Violation(out_of_bounds: 3:6: a[1].b: {BOUNDS})")
    );

    fn is_shareable<T: std::error::Error + Send + Sync + 'static>(_: T) {}
    is_shareable(report);
}

#[test]
fn a_key_can_neither_forge_nor_flood_a_log() {
    let (long, cut) = ("k".repeat(100_000), "k".repeat(40));
    for (key, printed) in [
        ("a\nb\u{1b}[2J\u{202e}\u{2028}\"", r#"["a\nb\u{1b}[2J\u{202e}\u{2028}\""]"#.to_owned()),
        ("", r#"[""]"#.to_owned()),
        (&cut, cut.clone()),
        (&long, format!("[\"{cut}\"…]")),
    ] {
        let report = refuse::<Ports>(&json!({ key: 0 }).to_string());
        assert_eq!(report.to_string().split_once(": ").unwrap().1, format!("{printed}: {BOUNDS}"));
        assert_eq!(report.violations()[0].pointer(), format!("/{key}"));
    }
    let report = refuse::<Ports>(&json!({ format!("k{}", "/".repeat(1000)): 0 }).to_string());
    assert_eq!(json!(report)["violations"][0]["pointer"], format!("/k{}…", "~1".repeat(127)));
}

#[test]
fn a_deep_path_prints_its_innermost_steps() {
    #[derive(Deserialize)]
    struct Nest(Vec<Nest>);
    for (depth, mark) in [(12, ""), (13, "…")] {
        let report = refuse::<Nest>(&format!("{}1{}", "[".repeat(depth), "]".repeat(depth)));
        let expected =
            format!("1:{}: {mark}{}: expected a list, found a number", depth + 1, "[0]".repeat(12));
        assert_eq!(report.to_string(), expected);
    }
}

#[test]
fn messages_say_what_would_be_right_in_the_documents_terms() {
    #[derive(Deserialize)]
    #[serde(deny_unknown_fields)]
    struct One {
        a: u8,
    }
    #[derive(Deserialize)]
    enum Choice {
        A,
    }
    #[derive(Deserialize)]
    #[serde(tag = "t")]
    enum Tagged {
        A,
    }
    for (found, expected) in [
        (message::<u8>("256"), "is not valid; expected a whole number from 0 to 255"),
        (message::<u16>("[]"), "expected a whole number from 0 to 65535, found a list"),
        (message::<u32>("{}"), "expected a whole number from 0 to 4294967295, found an object"),
        (message::<i8>("null"), "expected a whole number from -128 to 127, found null"),
        (message::<i16>("true"), "expected a whole number from -32768 to 32767, found a boolean"),
        (
            message::<i32>("\"1\""),
            "expected a whole number from -2147483648 to 2147483647, found text",
        ),
        (
            message::<u64>("-1"),
            "is not valid; expected a whole number of up to 64 bits, not negative",
        ),
        (message::<i64>("1.5"), "expected a whole number of up to 64 bits, found a decimal number"),
        (message::<f64>("[]"), "expected a number, found a list"),
        (message::<bool>("1"), "expected true or false, found a number"),
        (message::<String>("1"), "expected text, found a number"),
        (message::<One>("1"), "expected an object, found a number"),
        (message::<Ports>("1"), "expected an object, found a number"),
        (message::<(u8, u8)>("[]"), "has the wrong length; expected a list of 2 items"),
        (message::<Port>("1.5"), "expected a whole number from 1 to 65535, found a decimal number"),
        (message::<One>("{}"), "is missing; add it"),
        (message::<One>(r#"{"a": 1, "b": 1}"#), "is not a known field; expected `a`"),
        (message::<One>(r#"{"a": 1, "a": 1}"#), "is given more than once; keep one"),
        (message::<Choice>("1"), "expected the name of a choice, found a number"),
        (message::<Tagged>(r#"{"t": []}"#), "expected the name of a choice, found a list"),
        (message::<IpAddr>("\"x\""), "invalid IP address syntax"),
        (message::<Email>("\"x\""), "is no address"),
        (message::<Identifier>("1"), "expected text (1 to 256 of 0-9 A-Z a-z - _), found a number"),
        (message::<Identifier>("\"\""), "is empty; expected 1 to 256 of 0-9 A-Z a-z - _"),
    ] {
        assert_eq!(found, expected);
    }
}

#[test]
fn syntax_errors_name_their_cause_and_place() {
    for (text, expected) in [
        (" \n", "1:1: is empty; expected JSON"),
        ("{\n  // note\n}", "2:3: syntax error: JSON has no comments; remove this one"),
        ("[1 /* note */]", "1:4: syntax error: JSON has no comments; remove this one"),
        ("# note\n{}", "1:1: syntax error: JSON has no comments; remove this one"),
        ("{\"é\": 1,\n}", "1:8: syntax error: JSON allows no trailing comma; remove this one"),
        ("[1, ]", "1:3: syntax error: JSON allows no trailing comma; remove this one"),
        ("{\"a\": ]", "1:7: syntax error: expected value"),
        ("{'a': 1}", "1:2: syntax error: JSON has no single quotes; use double ones"),
        ("{“a”: 1}", "1:2: syntax error: found a curly quote; use a straight one"),
        (
            "{\"a\":\u{a0}1}",
            "1:6: syntax error: found a non-breaking or wide space; use a plain one",
        ),
        ("[\u{200b}]", "1:2: syntax error: found an invisible character; remove it"),
        (r#"["C:\Users"]"#, r"1:6: syntax error: invalid escape; write a backslash as \\"),
        (r#"["it\'s"]"#, r"1:6: syntax error: invalid escape; write a backslash as \\"),
        (
            "{\"a\": [1",
            "1:9: syntax error: the document ends too early; is a bracket or quote left open?",
        ),
        ("[NaN]", "1:2: syntax error: JSON has no NaN or Infinity; give a finite number"),
        ("```json\n{}", "1:1: syntax error: found a Markdown code fence; remove it"),
        ("{} {}", "1:4: syntax error: more follows the end of the document; give one JSON value"),
    ] {
        let report = refuse::<serde_json::Value>(text);
        assert_eq!(report.to_string(), expected);
        assert_eq!(crate::summary(&report), [" syntax", "…"]);
    }
}

#[test]
fn escapes_in_the_source_do_not_move_later_places() {
    let report =
        refuse::<(String, String, Identifier, f64, Port)>(r#"["\"]\\", "", "\u0020", -1e+2,0]"#);
    assert_eq!(
        report.violations().iter().map(|v| v.location().unwrap().column()).collect::<Vec<_>>(),
        [15, 31]
    );
}
