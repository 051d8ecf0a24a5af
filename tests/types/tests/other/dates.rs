//! TOML passes a date off as a map. Our collections see through that.

use std::collections::BTreeMap;

use input_validation::{Identifier, OneOrMany, TextOr, UniqueMap};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use toml::value::Datetime;

#[derive(Deserialize)]
struct Options {
    #[expect(dead_code, reason = "only serde reads it")]
    retries: Option<u8>,
}

/// Our reader and the toml crate both take `value` for a `T`, or both refuse it.
#[track_caller]
fn takes<T: DeserializeOwned>(value: &str) -> bool {
    let input = format!("a = {value}");
    let ours = input_validation::toml::from_str::<BTreeMap<String, T>>(&input);
    assert_eq!(toml::from_str::<BTreeMap<String, T>>(&input).is_ok(), ours.is_ok());
    if let Err(report) = &ours {
        let found = Vec::from_iter(report.violations().iter().map(|v| (v.pointer(), v.code())));
        assert_eq!(found, [("/a", "wrong_type")]);
    }
    ours.is_ok()
}

#[test]
fn a_date_is_no_table() {
    for (value, is_table) in [("2026-01-02", false), ("{}", true)] {
        assert_eq!(takes::<OneOrMany<Options, 2>>(value), is_table);
        assert_eq!(takes::<TextOr<Identifier, Options>>(value), is_table);
        assert_eq!(takes::<TextOr<Identifier, BTreeMap<String, String>>>(value), is_table);
        assert_eq!(takes::<UniqueMap<String, String, 2>>(value), is_table);
    }
}

#[test]
fn a_date_is_still_a_date() {
    assert!(takes::<OneOrMany<Datetime, 2>>("2026-01-02"));
    assert!(takes::<TextOr<Identifier, Option<Datetime>>>("03:04:05"));
    assert!(takes::<TextOr<Identifier, toml::Value>>("2026-01-02"));
}
