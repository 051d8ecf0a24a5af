//! `json::from_value` and `from_deserializer`.

use std::collections::BTreeMap;
use std::net::IpAddr;

use ciborium::Value as Cbor;
use input_validation::{
    Identifier, Limits, Port, Report, from_deserializer, from_deserializer_with, json,
};
use serde::de::{DeserializeOwned, IgnoredAny};
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::value::RawValue;
use serde_json::{Value, json};

use crate::summary;

/// ciborium keeps its deserializer private, and lends it only to a type.
struct Lent<T>(Result<T, Report>);

impl<'de, T: DeserializeOwned> Deserialize<'de> for Lent<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Self(from_deserializer_with(deserializer, Limits::new().max_depth(200))))
    }
}

fn from_cbor<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, Report> {
    ciborium::from_reader::<Lent<T>, _>(bytes).unwrap().0
}

fn cbor(value: &impl Serialize) -> Vec<u8> {
    let mut bytes = Vec::new();
    ciborium::into_writer(value, &mut bytes).unwrap();
    bytes
}

fn from_message_pack<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, Report> {
    from_deserializer(&mut rmp_serde::Deserializer::new(bytes))
}

fn from_yaml<T: DeserializeOwned>(text: &str) -> Result<T, Report> {
    from_deserializer(serde_norway::Deserializer::from_str(text))
}

fn from_toml<T: DeserializeOwned>(text: &str) -> Result<T, Report> {
    from_deserializer(toml::Deserializer::parse(text).unwrap())
}

/// Writes `value` in each format, and reads it back.
fn in_each_format<T: DeserializeOwned>(value: &impl Serialize) -> [Result<T, Report>; 6] {
    let text = serde_json::to_string(value).unwrap();
    [
        json::from_value(serde_json::to_value(value).unwrap()),
        from_deserializer(&mut serde_json::Deserializer::from_str(&text)),
        from_cbor(&cbor(value)),
        from_message_pack(&rmp_serde::to_vec_named(value).unwrap()),
        from_yaml(&serde_norway::to_string(value).unwrap()),
        from_toml(&toml::to_string(value).unwrap()),
    ]
}

#[derive(Debug, Deserialize, PartialEq, Serialize)]
enum Mode {
    Off,
    One(Port),
    Two(u8, i8),
    On { port: Port },
}

#[derive(Debug, Deserialize, PartialEq, Serialize)]
#[serde(tag = "type")]
enum Tagged {
    Sample { top_p: f64 },
}

#[test]
fn every_format_gives_back_what_was_written() {
    #[derive(Debug, Deserialize, PartialEq, Serialize)]
    struct Everything {
        id: Identifier,
        text: (String, char, Option<bool>, Option<bool>),
        numbers: (i64, f32, f64),
        // Binary formats have compact forms for these two.
        host: IpAddr,
        uuid: uuid::Uuid,
        modes: Vec<Mode>,
        tagged: Tagged,
        by_number: BTreeMap<u8, BTreeMap<String, u8>>,
        absent: Option<u8>,
    }
    let written = Everything {
        id: "a".try_into().unwrap(),
        text: ("é".repeat(5000), '7', Some(true), Some(false)),
        numbers: (i64::MIN, 0.1, 2.0),
        host: [10, 0, 0, 1].into(),
        uuid: uuid::Uuid::from_u128(u128::MAX / 7),
        modes: vec![
            Mode::Off,
            Mode::One(80.try_into().unwrap()),
            Mode::Two(1, -1),
            Mode::On { port: 443.try_into().unwrap() },
        ],
        tagged: Tagged::Sample { top_p: 0.5 },
        by_number: [(7, BTreeMap::new())].into(),
        absent: None,
    };
    for (format, read) in in_each_format::<Everything>(&written).iter().enumerate() {
        assert_eq!(read.as_ref(), Ok(&written), "format {format}");
    }
}

#[test]
fn every_format_gives_every_fault_and_no_location() {
    #[derive(Debug, Deserialize)]
    struct Node {
        id: Identifier,
        modes: Vec<Mode>,
        name: String,
        port: Port,
    }
    let written =
        json!({"id": "hunter 2", "modes": ["Off", {"On": {"port": 0}}], "port": "hunter"});
    for read in in_each_format::<Node>(&written) {
        let report = read.unwrap_err();
        let mut faults = summary(&report);
        faults.sort();
        let expected = [
            "/id invalid_characters",
            "/modes/1/On/port out_of_bounds",
            "/name missing_field",
            "/port wrong_type",
        ];
        assert_eq!(faults, expected);
        assert!(report.violations().iter().all(|v| v.location().is_none()));
        assert!(!report.to_string().contains("hunter"), "{report}");
    }
}

#[test]
fn a_formats_own_forms_are_read() {
    let dates: BTreeMap<String, toml::value::Datetime> = from_toml("a = 1979-05-27").unwrap();
    assert_eq!(dates["a"].to_string(), "1979-05-27");
    let report = from_toml::<BTreeMap<String, BTreeMap<String, String>>>("a = 1979-05-27");
    assert_eq!(summary(&report.unwrap_err()), ["/a wrong_type"]);

    let described = Cbor::Tag(55799, Box::new("Off".into()));
    assert_eq!(from_cbor(&cbor(&described)), Ok(Mode::Off));
    assert_eq!(from_cbor(&cbor(&(u128::MAX, i128::MIN))), Ok((u128::MAX, i128::MIN)));
    let by_pair = BTreeMap::from([((1u8, 2u8), f64::INFINITY), ((3, 4), -0.5)]);
    assert_eq!(from_cbor(&cbor(&by_pair)), Ok(by_pair));

    let raw: [Box<RawValue>; 1] = json::from_value(json!([{"a": [1.5]}])).unwrap();
    assert_eq!(raw[0].get(), r#"{"a":[1.5]}"#);
    let value = serde_json::from_str(r#"{"type": "Sample", "top_p": 0.50}"#).unwrap();
    assert_eq!(json::from_value(value), Ok(Tagged::Sample { top_p: 0.5 }));
}

#[test]
fn a_formats_own_error_is_not_shown() {
    let from_json =
        |text| from_deserializer::<Value>(&mut serde_json::Deserializer::from_str(text));
    for read in [
        from_yaml::<Value>("a: !!int hunter"),
        from_message_pack(b"\x92\xa6hunter"),
        from_cbor(b"\x82\x66hunter"),
        from_json(r#"{"$serde_json::private::Number": "hunter"}"#),
        from_json(r#"{"$serde_json::private::Number": "1", "hunter": 2}"#),
    ] {
        let report = read.unwrap_err();
        assert_eq!(summary(&report), [" syntax", "…"]);
        assert!(!format!("{report} {}", json!(report)).contains("hunter"));
    }
}

fn codes(value: impl Fn() -> Value, limits: Limits) -> [Option<&'static str>; 2] {
    let kept = std::mem::ManuallyDrop::new(value());
    [json::from_value_with::<IgnoredAny>(value(), limits), from_deserializer_with(&*kept, limits)]
        .map(|read| read.err().map(|report| report.violations()[0].code()))
}

#[test]
fn a_value_of_any_depth_is_refused_without_overflowing_the_stack() {
    let nested = |levels: usize| {
        (0..levels).fold(json!(0.5), |inner, level| match level % 2 {
            0 => Value::Array(vec![inner]),
            _ => Value::Object([("k".to_owned(), inner)].into_iter().collect()),
        })
    };
    for most in [0, 1, 128, 256] {
        let codes = |levels| codes(|| nested(levels), Limits::new().max_depth(most));
        assert_eq!(codes(most), [None; 2]);
        assert_eq!([codes(most + 1), codes(100_000)], [[Some("too_deep"); 2]; 2]);
    }
    assert_eq!(codes(|| nested(100_000), Limits::new().max_bytes(9)), [Some("too_large"); 2]);
    let tags = [[0xc6; 201].as_slice(), &[0]].concat();
    assert_eq!(summary(&from_cbor::<u8>(&tags).unwrap_err()), [" too_deep", "…"]);
}

#[test]
fn a_value_has_a_size() {
    for (value, size) in [(json!(1), 1), (json!("abc"), 3), (json!({"ab": ["", []]}), 10)] {
        let codes = |most| codes(|| value.clone(), Limits::new().max_bytes(most));
        assert_eq!([codes(size), codes(size - 1)], [[None; 2], [Some("too_large"); 2]]);
    }
    let aliases = format!("a: &a {}\nb: [{}]", "x".repeat(1 << 20), "*a, ".repeat(20));
    assert_eq!(summary(&from_yaml::<IgnoredAny>(&aliases).unwrap_err()), [" too_large", "…"]);
}
