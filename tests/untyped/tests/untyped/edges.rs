//! Values at the edges of each format's typing.

use std::collections::BTreeMap;
use std::fmt;

use input_validation::{Timeout, from_deserializer, yaml};
use serde::Deserialize;
use serde::de::{DeserializeOwned, Deserializer, IntoDeserializer, MapAccess, Visitor, value};
use serde_json::{Value, json};

use crate::{Flat, Holder, faults, file, query, vars};

/// The field `a`, which must be the same whether it is flattened or not.
#[track_caller]
fn in_yaml<T: DeserializeOwned + fmt::Debug + PartialEq>(text: &str) -> Option<T> {
    let plain = yaml::from_str::<Holder<T>>(text).ok();
    assert_eq!(yaml::from_str::<Flat<Holder<T>>>(text).ok().map(|it| it.inner), plain, "{text}");
    plain.map(|it| it.a)
}

#[test]
fn a_yaml_key_with_no_value_is_empty_where_null_is_refused() {
    type Map = BTreeMap<String, u8>;
    assert_eq!(in_yaml("a:"), Some(Vec::<u8>::new()));
    assert_eq!(in_yaml("a:"), Some(Map::new()));
    assert_eq!(in_yaml("a:"), Some(None::<Vec<u8>>));
    assert_eq!(in_yaml("a:"), Some(Value::Null));
    assert_eq!((in_yaml::<Vec<u8>>("a: null"), in_yaml::<Map>("a: ~")), (None, None));
    assert!(file("json", r#"{"a": null}"#).loader.load::<Holder<Vec<u8>>>().is_err());
    let layers = file("json", r#"{"a": null}"#).file("yaml", "b: 1");
    assert!(layers.loader.load::<Holder<Vec<u8>>>().is_err());
    assert!(layers.loader.load::<Flat<Holder<Vec<u8>>>>().is_err());
}

#[test]
fn a_signed_number_keeps_its_sign_as_text_and_zero_has_none() {
    assert_eq!(in_yaml("a: -5"), Some("-5".to_owned()));
    assert_eq!(in_yaml("a: -0"), Some(0_u8));
    assert_eq!(yaml::from_str::<Value>("-0"), Ok(json!(0)));
    assert_eq!(
        input_validation::toml::from_str::<Value>("a = +5\nb = -0"),
        Ok(json!({"a": 5, "b": 0}))
    );
}

#[test]
fn a_yaml_number_is_no_index_of_a_variant() {
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(tag = "kind")]
    enum Mode {
        Open,
        Closed,
    }
    assert_eq!(in_yaml::<Mode>("a: {kind: 1}"), None);
}

#[test]
fn only_an_untagged_or_merge_tagged_key_merges_and_only_maps() {
    assert_eq!(yaml::from_str::<Value>("!!str <<: {a: 1}"), Ok(json!({"<<": {"a": 1}})));
    assert_eq!(faults(&yaml::from_str::<Value>("<<: null").unwrap_err()), [" syntax"]);
}

#[test]
fn a_typed_formats_text_stays_text() {
    let layers = file("json", r#"{"a": {"yes": 1}}"#).vars(&[("B", "1")]);
    assert!(layers.loader.load::<Holder<BTreeMap<bool, u8>>>().is_err());
    let layers = file("json", r#"{"a": {"1": 1}}"#).vars(&[("B", "1")]);
    assert!(layers.loader.load::<Flat<Holder<BTreeMap<u8, u8>>>>().is_err());
}

#[test]
fn the_item_of_a_list_is_no_list_itself() {
    assert!(vars(&[("A", "1,2")]).loader.load::<Holder<Vec<Vec<u8>>>>().is_err());
    assert!(query::<Holder<Vec<Vec<u8>>>>("a=1").is_err());
    assert!(query::<Vec<(String, Vec<u8>)>>("a=1").is_err());
    assert_eq!(in_yaml::<Vec<u8>>("a: 1"), None);
    assert_eq!(vars(&[("A", "[ ],x")]).value::<Holder<Vec<String>>>().a, ["[ ]", "x"]);
}

#[test]
fn a_variable_may_be_a_toml_date_or_a_duration() {
    let date = vars(&[("A", "2026-12-23")]).value::<Holder<toml::value::Datetime>>();
    assert_eq!(date.a.to_string(), "2026-12-23");
    for text in ["90", "1m30s"] {
        assert_eq!(vars(&[("A", text)]).value::<Holder<Timeout>>().a.get().as_secs(), 90);
        assert_eq!(query::<Holder<Timeout>>(&format!("a={text}")).unwrap().a.get().as_secs(), 90);
    }
}

#[test]
fn a_query_reads_what_the_frameworks_read() {
    #[derive(Debug, PartialEq, Deserialize)]
    struct Name(String);
    assert_eq!(query("a=inf"), Ok(Holder { a: f64::INFINITY }));
    assert_eq!(query("a=007"), Ok(Holder { a: Name("007".into()) }));
}

#[test]
fn a_repeated_parameter_gives_a_flattened_map_its_last_value() {
    let expected = BTreeMap::from([("a".to_owned(), 2_u8)]);
    assert_eq!(query("a=1&a=2&b=").as_ref(), Ok(&expected));
    assert_eq!(query("a=1&a=2"), Ok(Flat { inner: expected }));
}

#[test]
fn toml_takes_a_table_for_a_tuple_only_if_its_keys_are_the_positions() {
    #[derive(Debug, PartialEq, Deserialize)]
    enum Shape {
        Pair(u8, u8),
    }
    let read = |text| input_validation::toml::from_str::<Shape>(text).ok();
    assert_eq!(read("Pair = {0 = 1, 1 = 2}"), Some(Shape::Pair(1, 2)));
    assert_eq!(read("Pair = {1 = 2, 0 = 1}"), None);
    assert!(yaml::from_str::<Shape>("Pair: {0: 1, 1: 2}").is_err());
}

#[test]
fn malformed_files_are_refused_by_the_loader() {
    for (format, text) in
        [("toml", "[a.b]\n[[a]]"), ("json", "{\"a\": [1}}"), ("json", "{\"a\": {]}")]
    {
        assert!(file(format, text).loader.load::<Value>().is_err(), "{text}");
    }
}

/// Asks for its value as `serde_json::value::RawValue` does, which needs a feature of serde_json.
#[derive(Debug)]
struct Raw(String);

impl<'de> Visitor<'de> for Raw {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("JSON text")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self, A::Error> {
        Ok(Self(map.next_entry::<String, String>()?.unwrap().1))
    }
}

impl<'de> Deserialize<'de> for Raw {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        from.deserialize_newtype_struct("$serde_json::private::RawValue", Self(String::new()))
    }
}

#[test]
fn a_raw_value_is_the_json_of_any_format() {
    for (layers, expected) in [
        (
            file("json", r#"{"a": [1.50, null, true, "\"\n"]}"#),
            r#"[1.50,null,true,"\u0022\u000a"]"#,
        ),
        (
            file("yaml", "a: {b: -1, c: 0.5, d: x, e: .inf, f: True}"),
            r#"{"b":-1,"c":0.5,"d":"x","e":".inf","f":true}"#,
        ),
        (file("toml", "a = [1, 1.50, false]"), "[1,1.5,false]"),
        (vars(&[("A", "1")]), r#""1""#),
    ] {
        assert_eq!(layers.loader.load::<Holder<Raw>>().unwrap().a.0, expected);
    }
}

/// Another crate's format, which calls the visitor methods that JSON has no use for.
enum Rare {
    Unit,
    None,
    Some,
    Newtype,
}

impl<'de> Deserializer<'de> for Rare {
    type Error = value::Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Self::Error> {
        match self {
            Self::Unit => visitor.visit_unit(),
            Self::None => visitor.visit_none(),
            Self::Some => visitor.visit_some(1_u8.into_deserializer()),
            Self::Newtype => visitor.visit_newtype_struct(2_u8.into_deserializer()),
        }
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit
        unit_struct newtype_struct seq tuple tuple_struct map struct enum identifier ignored_any
    }
}

impl IntoDeserializer<'_> for Rare {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

#[test]
fn another_formats_options_and_newtypes_keep_their_values() {
    let list = vec![Rare::Unit, Rare::None, Rare::Some, Rare::Newtype].into_deserializer();
    assert_eq!(from_deserializer(list), Ok(vec![None, None, Some(1_u8), Some(2)]));
}

#[test]
fn a_document_cannot_make_up_the_span_of_a_value() {
    let key = "$__serde_spanned_private";
    let text = format!("a: {{{key}_start: 1, {key}_end: 2, {key}_value: 3}}");
    assert!(yaml::from_str::<Holder<toml::Spanned<u8>>>(&text).is_err());
}

#[test]
fn a_struct_passes_over_a_key_that_a_map_refuses() {
    let text = "{'$serde_json::private::RawValue': '1', a: 1}";
    assert_eq!(yaml::from_str(text), Ok(Holder { a: 1_u8 }));
    assert!(yaml::from_str::<Value>(text).is_err());
}

#[test]
fn a_toml_key_is_no_date() {
    type Days = BTreeMap<toml::value::Datetime, u8>;
    assert!(toml::from_str::<Days>("2026-12-23 = 1").is_err());
    assert!(input_validation::toml::from_str::<Days>("2026-12-23 = 1").is_err());
}

#[test]
fn a_timeout_is_bare_seconds_as_a_number_or_a_key_but_not_in_quotes() {
    assert!(file("toml", "a = '30'").loader.load::<Holder<Timeout>>().is_err());
    let keys = file("toml", "30 = 1").value::<BTreeMap<Timeout, u8>>();
    assert_eq!(Vec::from_iter(keys.keys().map(|key| key.get().as_secs())), [30]);
}

#[test]
fn a_toml_integer_is_exact_or_refused() {
    let read = input_validation::toml::from_str::<Holder<u128>>;
    assert_eq!(read(&format!("a = {}", u128::MAX)), Ok(Holder { a: u128::MAX }));
    assert_eq!(read("a = 0x10"), Ok(Holder { a: 16 }));
    for sign in ["", "+", "-"] {
        let text = format!("a = {sign}{}", "1".repeat(40));
        assert!(input_validation::toml::from_str::<Holder<f64>>(&text).is_err(), "{text}");
    }
}

/// Makes an error and drops it, whatever the text.
#[derive(Debug, PartialEq, Deserialize)]
#[serde(untagged)]
enum NeverUnit<T> {
    Unit(()),
    Other(T),
}

#[test]
fn a_dropped_error_does_not_change_what_the_frameworks_read_from_a_query() {
    let read = query::<BTreeMap<String, NeverUnit<Value>>>("a=1&a=2").unwrap();
    assert_eq!(read["a"], NeverUnit::Other(json!("2")));

    #[derive(Debug, PartialEq, Deserialize)]
    struct Search {
        a: f64,
        b: NeverUnit<String>,
    }
    let expected = Search { a: f64::INFINITY, b: NeverUnit::Other("x".into()) };
    assert_eq!(query("a=inf&b=x"), Ok(expected));
}

#[test]
fn a_field_that_reads_a_document_of_its_own_leaves_the_outer_reading_whole() {
    fn embedded<'de, D: Deserializer<'de>>(from: D) -> Result<u8, D::Error> {
        yaml::from_str(&String::deserialize(from)?).map_err(serde::de::Error::custom)
    }
    #[derive(Debug, PartialEq, Deserialize)]
    struct Config {
        #[serde(deserialize_with = "embedded")]
        inner: u8,
        #[serde(flatten)]
        rest: Option<Holder<u8>>,
    }
    let expected = Config { inner: 1, rest: Some(Holder { a: 2 }) };
    assert_eq!(vars(&[("INNER", "1"), ("A", "2")]).value::<Config>(), expected);
}

#[test]
fn a_type_that_makes_too_many_errors_to_keep_is_refused_and_not_misread() {
    fn noisy<'de, D: Deserializer<'de>>(from: D) -> Result<String, D::Error> {
        (0..1_100_000).for_each(|_| drop(<D::Error as serde::de::Error>::missing_field("x")));
        String::deserialize(from)
    }
    #[derive(Debug, Deserialize)]
    #[expect(dead_code, reason = "it is never read whole")]
    struct Config {
        #[serde(deserialize_with = "noisy")]
        first: String,
        #[serde(flatten)]
        rest: Option<Holder<String>>,
    }
    let report = yaml::from_str::<Flat<Config>>("{first: x, a: 2}").unwrap_err();
    assert_eq!(faults(&report), [" too_large"]);
}
