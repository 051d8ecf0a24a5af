//! Where a variable goes when the type lists no fields, or has several names for one.

#![allow(dead_code, reason = "some variants are there only to refuse a value")]

use std::collections::BTreeMap;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::{Flat, Holder, faults, file, vars};

/// No plain value is one of these, so a trial cannot make one up.
#[derive(Debug, PartialEq, Deserialize)]
struct Address {
    host: String,
    port: u16,
}

fn address() -> Option<Address> {
    Some(Address { host: "h".into(), port: 1 })
}

#[test]
fn a_variable_adds_to_a_section_that_a_file_gives_by_its_alias() {
    #[derive(Debug, Deserialize)]
    struct Config {
        #[serde(alias = "backEnd", alias = "backend")]
        back_end: Option<Address>,
    }
    for text in ["backEnd = {port = 1}", "backend = {host = 'x', port = 1}"] {
        let layers = file("toml", text).vars(&[("BACK_END__HOST", "h")]);
        assert_eq!(layers.value::<Config>().back_end, address(), "{text}");
    }
    let layers = file("toml", "backEnd = {}").vars(&[("BACK_END__HOST", "h")]);
    assert_eq!(faults(&layers.report::<Config>()), ["/backEnd/port missing_field"]);
}

#[test]
fn of_two_sections_with_the_same_words_a_variable_fills_the_closer() {
    #[derive(Debug, Deserialize)]
    struct Config {
        back_end: Option<Address>,
        #[serde(rename = "backEnd")]
        other: Option<Address>,
    }
    let config = vars(&[("BACK_END__HOST", "h"), ("BACK_END__PORT", "1")]).value::<Config>();
    assert_eq!((config.back_end, config.other), (address(), None));

    // The variable would complete the file's section, which is not the one that it names.
    let layers = file("toml", "backEnd = {port = 1}").vars(&[("BACK_END__HOST", "h")]);
    let mut found = faults(&layers.report::<Config>());
    found.sort();
    assert_eq!(found, ["/backEnd/host missing_field", "/back_end/port missing_field"]);
}

#[derive(Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Required {
    max_idle_time: u8,
}

#[derive(Debug, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct Strict {
    max_idle_time: Option<u8>,
}

#[derive(Debug, PartialEq, Deserialize)]
enum Limit {
    MaxIdleTime(u8),
}

#[test]
fn a_name_that_the_type_misses_or_lists_matches_however_it_is_spelled() {
    let layers = vars(&[("A__MAXIDLETIME", "1")]);
    assert_eq!(layers.value::<Flat<Holder<Required>>>().inner.a.max_idle_time, 1);
    assert_eq!(layers.value::<Flat<Holder<Strict>>>().inner.a.max_idle_time, Some(1));
    assert_eq!(layers.value::<Flat<Holder<Limit>>>().inner.a, Limit::MaxIdleTime(1));
}

#[test]
fn a_name_that_an_inner_value_misses_or_lists_is_no_field_of_the_outer_map() {
    #[derive(Debug, Deserialize)]
    #[serde(untagged)]
    enum OrAny<T> {
        Known(T),
        Any(Value),
    }
    #[derive(Debug, Deserialize)]
    struct Outer<T> {
        a: OrAny<T>,
        #[serde(flatten)]
        rest: BTreeMap<String, Value>,
    }
    fn rest<T: DeserializeOwned>() -> Value {
        let layers = file("toml", "a = {other = 1}").vars(&[("MAX_IDLE_TIME", "x")]);
        json!(layers.loader.load::<Flat<Outer<T>>>().unwrap().inner.rest)
    }
    for rest in [rest::<Required>(), rest::<Strict>(), rest::<Limit>()] {
        assert_eq!(rest, json!({"max_idle_time": "x"}));
    }
}

#[test]
fn a_field_that_takes_even_junk_gets_its_variable() {
    /// Keeps a text, and passes over all else.
    #[derive(Debug, Default)]
    struct Lenient(Option<String>);

    impl<'de> Deserialize<'de> for Lenient {
        fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
            Ok(Self(toml::Value::deserialize(from).ok().and_then(|it| it.try_into().ok())))
        }
    }
    #[derive(Debug, Deserialize)]
    struct Config {
        #[serde(default)]
        a: Lenient,
    }
    let config = vars(&[("A", "x")]).loader.load::<Flat<Config>>().unwrap();
    assert_eq!(config.inner.a.0.as_deref(), Some("x"));
}

#[test]
fn a_variable_fills_the_variant_that_takes_a_map_beside_one_that_refuses_it() {
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(untagged)]
    enum OrNumber<T> {
        Number(u8),
        Other(T),
    }
    let layers = vars(&[("A__MAX_IDLE_TIME", "1")]);
    let read = layers.value::<Holder<OrNumber<Limit>>>().a;
    assert_eq!(read, OrNumber::Other(Limit::MaxIdleTime(1)));
    let read = layers.value::<Holder<OrNumber<Required>>>().a;
    assert!(matches!(read, OrNumber::Other(Required { max_idle_time: 1 })));
    let read = layers.value::<Holder<OrNumber<Strict>>>().a;
    assert!(matches!(read, OrNumber::Other(Strict { max_idle_time: Some(1) })));
    let read = layers.value::<Holder<OrNumber<BTreeMap<String, u8>>>>().a;
    assert_eq!(read, OrNumber::Other([("max_idle_time".to_owned(), 1)].into()));
}

#[test]
fn a_variable_names_a_key_of_a_map_whose_keys_are_an_enum() {
    #[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
    enum Key {
        MaxIdleTime,
    }
    type Limits = Holder<BTreeMap<Key, u8>>;
    let layers = vars(&[("A__MAX_IDLE_TIME", "1")]);
    assert_eq!(layers.value::<Limits>().a, [(Key::MaxIdleTime, 1)].into());
    assert_eq!(layers.value::<Flat<Limits>>().inner.a, [(Key::MaxIdleTime, 1)].into());
}

#[test]
fn a_variable_brings_back_a_removed_key_as_the_file_spelled_it() {
    let layers = file("toml", "a = {MyKey = 1}").file("yaml", "a: {MyKey: null}");
    let read = layers.vars(&[("A__MY_KEY", "2")]).value::<Holder<BTreeMap<String, u8>>>();
    assert_eq!(read.a, [("MyKey".to_owned(), 2)].into());
}

#[test]
fn a_flattened_map_that_takes_even_junk_gets_its_variable() {
    type Names = Flat<BTreeMap<String, serde::de::IgnoredAny>>;
    let names = file("toml", "a = 1").vars(&[("B", "2")]).loader.load::<Names>().unwrap();
    assert_eq!(Vec::from_iter(names.inner.into_keys()), ["a", "b"]);
}
