//! Fields that serde does not list, and names that are hard to tell apart.

#![allow(dead_code, reason = "values are compared through `Debug`")]

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::{Value, json};

use crate::{Flat, Holder, faults, file, vars};

#[test]
fn a_required_field_is_found_under_flatten_however_it_is_spelled() {
    #[derive(Debug, Deserialize)]
    struct Odd {
        #[serde(rename = "x.API-keyId")]
        key: u8,
    }
    assert_eq!(vars(&[("X_API_KEY_ID", "1")]).value::<Flat<Odd>>().inner.key, 1);
}

#[test]
fn a_type_that_lists_its_names_in_an_error_is_matched_by_them() {
    #[derive(Debug, Deserialize)]
    #[serde(deny_unknown_fields)]
    struct Strict {
        #[serde(rename = "x.API-keyId")]
        key: Option<u8>,
    }
    #[derive(Debug, Deserialize)]
    enum Choice {
        #[serde(rename = "x.API-keyId")]
        Key(u8),
    }
    let layers = vars(&[("A__X_API_KEY_ID", "1")]);
    assert_eq!(layers.value::<Flat<Holder<Strict>>>().inner.a.key, Some(1));
    assert!(matches!(layers.value::<Flat<Holder<Choice>>>().inner.a, Choice::Key(1)));

    // A stray variable is kept from such a type.
    let stray = layers.vars(&[("A__STRAY", "1")]).warned::<Flat<Holder<Strict>>>();
    assert_eq!(
        (stray.0.inner.a.key, stray.1),
        (Some(1), vec!["/a/stray unknown_field".to_owned()])
    );
}

#[test]
fn two_fields_that_match_equally_are_a_fault_unless_one_is_an_alias() {
    #[derive(Debug, Deserialize)]
    struct Two {
        #[serde(rename = "max-size")]
        one: Option<u8>,
        #[serde(rename = "maxSize")]
        other: Option<u8>,
    }
    #[derive(Debug, Deserialize)]
    struct One {
        #[serde(rename = "max-size", alias = "maxSize", alias = "maxsize")]
        one: Option<u8>,
    }
    for lower in ["", "maxSize = 1", "max-size = 1"] {
        let layers = file("toml", lower).vars(&[("MAX_SIZE", "2")]);
        assert_eq!(faults(&layers.report::<Two>()), ["/max_size invalid"], "{lower}");
        assert_eq!(layers.value::<One>().one, Some(2));
    }
    assert_eq!(file("toml", "maxsize = 1").vars(&[("MAX_SIZE", "2")]).value::<One>().one, Some(2));
}

#[test]
fn words_are_divided_at_capitals_and_in_any_script() {
    for (keys, name, changed) in [
        (&["HTTPServer", "httpserver2", "Httpserver"][..], "HTTP_SERVER", "HTTPServer"),
        (&["useTLS", "use-t-l-s"], "USE_TLS", "useTLS"),
        (&["été-chaud"], "ÉTÉ_CHAUD", "été-chaud"),
        (&["\u{212a}-b"], "K_B", "\u{212a}-b"),
        (&["k-b"], "\u{212a}_B", "k-b"),
        (&["v1"], "V_1", "v1"),
        (&["1x"], "1_X", "1x"),
        (&["-"], ".", "."),
    ] {
        let mut map = BTreeMap::from_iter(keys.iter().map(|&key| (key.to_owned(), 1)));
        let layers = file("json", &json!(map).to_string()).vars(&[(name, "9")]);
        map.insert(changed.to_owned(), 9);
        assert_eq!(layers.value::<BTreeMap<String, u8>>(), map, "{name}");
    }
}

#[test]
fn several_settings_change_several_items_of_one_list() {
    let layers = file("toml", "a = [1, 2, 3]").vars(&[("A__0", "4"), ("A__1", "5"), ("A__2", "6")]);
    assert_eq!(layers.value::<Value>(), json!({"a": [4, 5, 6]}));
    let named = file("toml", "a = [1]").vars(&[("A__X", "4")]);
    assert_eq!(faults(&named.report::<Holder<Vec<u8>>>()), ["/a wrong_type"]);
}

#[test]
fn each_place_of_a_tuple_has_its_own_fields_and_tags() {
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(rename_all = "camelCase")]
    struct Pool {
        max_size: Option<u8>,
        min_size: Option<u8>,
    }
    #[derive(Debug, PartialEq, Deserialize)]
    enum Kind {
        Pool(Pool),
    }
    let lower = file("yaml", "a: [!Pool {minSize: 1}, !x {minSize: 1}]");
    let layers = lower.vars(&[("A__0__POOL__MAX_SIZE", "2"), ("A__1__MAX_SIZE", "2")]);
    let pool = || Pool { max_size: Some(2), min_size: Some(1) };
    assert_eq!(layers.warned::<Holder<(Kind, Pool)>>().0.a, (Kind::Pool(pool()), pool()));
}
