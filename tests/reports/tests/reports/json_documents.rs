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

#[test]
fn utf8_is_judged_as_the_standard_library_judges_it() {
    let sequences: [&[u8]; 10] = [
        "é語😀".as_bytes(),
        "\u{7ff}\u{800}\u{d7ff}\u{e000}\u{10ffff}".as_bytes(),
        b"\x80",
        b"\xc3",
        b"\xc0\xaf",
        b"\xe0\x9f\xbf",
        b"\xe8\xaa",
        b"\xed\xa0\x80",
        b"\xf4\x90\x80\x80",
        b"\xff",
    ];
    // Long text is checked in blocks of 64 bytes, so each sequence crosses their edges.
    for (sequence, before) in sequences.iter().flat_map(|it| (0..140).map(move |n| (it, n))) {
        let content = [b"a".repeat(before).as_slice(), sequence].concat();
        let read = json::from_slice::<String>(&[b"\"", content.as_slice(), b"\""].concat());
        let read = read.map_err(|report| {
            let fault = &report.violations()[0];
            (fault.code(), fault.location().unwrap().column())
        });
        assert_eq!(read, String::from_utf8(content).map_err(|_| ("encoding", before + 2)));
    }
}

#[test]
fn the_loader_reads_the_values_that_serde_json_reads() {
    let pieces = [
        r#"\""#,
        r"\\",
        r"\/\b\f\n\r\t",
        r"\u0000\u00e9\uFFFF",
        r"\ud800\udc00\uDBFF\uDFFF",
        " !#[]\u{7f}é😀",
    ];
    // Plain text is scanned eight bytes at a time, so each piece comes at every offset.
    let strings = pieces.iter().flat_map(|piece| {
        (0..17).map(move |n| format!(r#""{0}{piece}{0}{piece}""#, "a".repeat(n)))
    });
    let strings = Vec::from_iter(strings).join(",");
    let rest = "0, -1, 10, 0.5, -2.25, 18446744073709551615, true, false, null, [], {}, [[1], {}]";
    let text = format!("{{ \"strings\" :\t[{strings}],\r\n\"rest\": [ {rest} ] }} ");
    let file = tempfile::Builder::new().suffix(".json").tempfile().unwrap();
    std::fs::write(&file, &text).unwrap();
    let loaded = input_validation::config::Loader::new().file(file.path()).load::<Value>();
    assert_eq!(loaded.unwrap(), serde_json::from_str::<Value>(&text).unwrap());
}

#[test]
fn an_ignored_number_may_overflow_by_its_digits_or_by_its_exponent() {
    for number in ["1e309", "2E308", &format!("{}e99", "9".repeat(210)), &"9".repeat(309)] {
        let text = format!(r#"{{"x": {number}, "y": 1, "z": "a", "port": 80}}"#);
        assert!(json::from_str::<Listen>(&text).is_ok(), "{number}");
    }
}

#[test]
fn each_way_into_a_value_counts_its_levels_and_refuses_a_list_for_a_struct() {
    #[derive(Deserialize)]
    struct Wrapper(Option<Vec<u8>>);
    #[derive(Deserialize)]
    enum Shape {
        Newtype(Wrapper),
        Tuple(Vec<u8>, u8),
        Struct { listen: Listen },
        Map(HashMap<String, (u8,)>),
    }
    for (text, levels) in [
        (r#"{"Newtype": null}"#, 1),
        (r#"{"Newtype": [1]}"#, 2),
        (r#"{"Tuple": [[], 1]}"#, 3),
        (r#"{"Struct": {"listen": {"port": 1}}}"#, 3),
        (r#"{"Struct": {"listen": {"port": 1, "ignored": [{}]}}}"#, 5),
        (r#"{"Map": {"a": [1]}}"#, 3),
    ] {
        let read = |most| json::from_str_with::<Shape>(text, Limits::new().max_depth(most));
        assert!(read(levels).is_ok(), "{text}");
        assert_eq!(first(read(levels - 1)), " too_deep", "{text}");
    }
    check::<Shape>(r#"{"Struct": [{"port": 1}]}"#, &["/Struct wrong_type"]);
    check::<Shape>(r#"{"Struct": {"listen": [1]}}"#, &["/Struct/listen wrong_type"]);
}
