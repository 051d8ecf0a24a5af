use std::collections::HashMap;

use input_validation::toml::{from_str, from_str_with};
use input_validation::{EnvName, Identifier, Limits, Port, UniqueMap};
use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};

use crate::summary;

#[track_caller]
fn places<T: DeserializeOwned>(text: &str) -> Vec<String> {
    let report = from_str::<T>(text).err().expect("the document is refused");
    let place = |index: usize| {
        report.violations().get(index).map(|v| format!("{} ", v.location().unwrap()))
    };
    summary(&report)
        .iter()
        .enumerate()
        .map(|(index, line)| place(index).unwrap_or_default() + line)
        .collect()
}

#[derive(Deserialize)]
struct Server {
    id: Identifier,
    port: Port,
}

#[test]
fn faults_come_in_document_order() {
    let text =
        "[[z]]\nport = 0x10000\nid = 'a'\n[[a]]\nid = 1979-05-27\n[[z]]\nport = 1_0.5\nid = true";
    assert_eq!(
        places::<HashMap<String, Vec<Server>>>(text),
        [
            "2:8 /z/0/port out_of_bounds",
            "4:1 /a/0/port missing_field",
            "5:6 /a/0/id wrong_type",
            "7:8 /z/1/port wrong_type",
            "8:6 /z/1/id wrong_type"
        ]
    );
}

#[test]
fn a_repeated_key_hides_nothing() {
    let text =
        "[a]\nid = 'x'\n\"id\" = 'y'\nport = 0\n[a]\n[b]\nid = {k = 1, k = 2}\nport = 1\nport = 2";
    assert_eq!(
        places::<HashMap<String, Server>>(text),
        [
            "3:1 /a/id duplicate_field",
            "4:8 /a/port out_of_bounds",
            "5:2 /a duplicate_field",
            "7:6 /b/id wrong_type",
            "7:14 /b/id/k duplicate_field",
            "9:1 /b/port duplicate_field"
        ]
    );
    assert_eq!(places::<IgnoredAny>("a = 1\na = 2\nb = 01"), ["3:5  syntax", "…"]);
}

#[test]
fn past_1_mib_the_first_repeat_is_reported_alone() {
    let text = |bytes: usize| "a = 1\na = 2\na = 3\n#".to_owned() + &" ".repeat(bytes - 19);
    let places = |bytes| places::<IgnoredAny>(&text(bytes));
    assert_eq!(places(1 << 20), ["2:1 /a duplicate_field", "3:1 /a duplicate_field"]);
    assert_eq!(places((1 << 20) + 1), ["2:1  duplicate_field", "…"]);
}

#[test]
fn a_map_keeps_the_files_order() {
    let map: UniqueMap<EnvName, u8, 4> = from_str("\u{feff}Z = 1\nA = 2").unwrap();
    assert_eq!(map.iter().map(|(key, _)| key.as_str()).collect::<Vec<_>>(), ["Z", "A"]);
}

#[test]
fn the_toml_crates_own_forms_are_no_faults() {
    #[derive(Deserialize)]
    enum Mode {
        Off,
        On { port: Port },
    }
    #[derive(Deserialize)]
    struct Forms {
        when: toml::value::Datetime,
        pair: (f64, i128),
        modes: Vec<Mode>,
        port: Port,
    }
    let text = "when = 1979-05-27\npair = [-inf, 99999999999999999999, 3]\nmodes = [{Off = {}}, {Off = [1]}, {On = {port = 1, x = 1}}]\nport = 0";
    assert_eq!(
        places::<Forms>(text),
        [
            "3:29 /modes/1/Off wrong_type",
            "3:52 /modes/2/On/x unknown_field",
            "4:8 /port out_of_bounds"
        ]
    );

    #[derive(Deserialize)]
    struct Spans {
        id: toml::Spanned<String>,
        port: Port,
    }
    assert_eq!(places::<Spans>("id = 'a'\nport = 0"), ["2:8 /port out_of_bounds", "…"]);
    assert_eq!(
        places::<HashMap<String, f64>>(&format!("a = {}", "9".repeat(50))),
        ["1:5 /a invalid"]
    );
}

#[test]
fn a_syntax_error_quotes_no_line() {
    for (text, expected) in [
        (
            "a = 1\ntoken = hunter2",
            "2:9: syntax error: string values must be quoted, expected literal string",
        ),
        ("a = “x”", "1:5: syntax error: found a curly quote; use a straight one"),
    ] {
        assert_eq!(from_str::<IgnoredAny>(text).unwrap_err().to_string(), expected);
    }
}

#[test]
fn a_markdown_fence_is_named() {
    for text in ["```toml\na = 1\n```", "```\r\na = 1", "a = 1\n```\n"] {
        let report = from_str::<IgnoredAny>(text).unwrap_err();
        assert!(report.to_string().ends_with("Markdown code fence; remove it"), "{report}");
    }
}

#[test]
fn depth_is_limited_however_it_is_written() {
    let key = ["k"; 70].join(".");
    let code =
        |text: &str| from_str::<IgnoredAny>(text).err().map(|report| report.violations()[0].code());
    assert_eq!(code(&format!("[{key}]\n{} = 1", ["k"; 58].join("."))), None);
    // The most that the toml crate lets through must not overflow the stack when dropped.
    let longest = ["k"; 80].join(".");
    let deepest =
        format!("[{longest}]\na = {}1{}", format!("{{{longest} = ").repeat(80), "}".repeat(80));
    assert_eq!(code(&format!("{deepest}\nb = 01")), Some("syntax"));
    for text in [
        format!("[{key}]\n{} = 1", ["k"; 59].join(".")),
        format!("a = 1\na = 1\n[{key}]\n{key} = 1"),
        format!("{} = 1", ["k"; 12_800].join(".")),
        format!("a = {}", "[".repeat(12_800)),
        deepest.clone(),
    ] {
        assert_eq!(code(&text), Some("too_deep"), "{text:.200}");
    }
    let report = from_str_with::<IgnoredAny>("a = [[1]]", Limits::new().max_depth(2)).unwrap_err();
    assert_eq!(report.to_string(), "1:6: is nested too deeply: the most is 2 levels");
}
