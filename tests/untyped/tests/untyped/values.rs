//! Which form a text takes.

use std::collections::BTreeMap;
use std::fmt;

use input_validation::{OneOrMany, Port, ScopeSet, yaml};
use serde::Deserialize;
use serde::de::{Deserializer, Visitor};
use serde_json::{Value, json};

use crate::{Flat, Holder, faults, file, query, vars};

#[derive(Debug, PartialEq, Deserialize)]
#[serde(untagged)]
enum Listener {
    Tls { host: String, tls_port: u16 },
    Plain { host: String },
}

#[test]
fn a_number_does_not_make_an_untagged_enum_fall_to_a_smaller_variant() {
    let tls = || Listener::Tls { host: "h".into(), tls_port: 8443 };
    for text in ["host = 'h'", "host = 'h'\ntls_port = 443"] {
        assert_eq!(file("toml", text).vars(&[("TLS_PORT", "8443")]).value::<Listener>(), tls());
    }
    assert_eq!(query("host=h&tls_port=8443"), Ok(tls()));
    assert_eq!(query("host=8443"), Ok(Listener::Plain { host: "8443".into() }));
}

#[test]
fn a_flattened_option_is_there_if_its_numbers_are() {
    #[derive(Debug, PartialEq, Deserialize)]
    struct Page {
        limit: u32,
    }
    let page = |limit| Flat { inner: Some(Page { limit }) };
    assert_eq!(query("limit=20"), Ok(page(20)));
    assert_eq!(vars(&[("LIMIT", "20")]).value::<Flat<_>>(), page(20));
    assert_eq!(query("other=20"), Ok(Flat::<Option<Page>> { inner: None }));
}

#[test]
fn text_that_looks_like_a_number_keeps_its_variant_and_its_digits() {
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(untagged)]
    enum Package {
        Pinned { name: String, version: String },
        Any { name: String },
    }
    let pinned = Package::Pinned { name: "a".into(), version: "1.10".into() };
    assert_eq!(yaml::from_str("name: a\nversion: 1.10"), Ok(pinned));
}

#[derive(Debug, PartialEq, Deserialize)]
#[serde(untagged)]
enum OrText<T> {
    Typed(T),
    Text(String),
}

#[test]
fn a_variable_is_first_of_the_kind_that_it_replaces() {
    let over = |text, variable| file("toml", text).vars(&[("A", variable)]);
    assert_eq!(over("a = true", "false").value::<Holder<OrText<bool>>>().a, OrText::Typed(false));
    assert_eq!(over("a = 1", "2").value::<Holder<OrText<u8>>>().a, OrText::Typed(2));
    assert_eq!(over("a = [1]", "2").value::<Holder<OrText<Vec<u8>>>>().a, OrText::Typed(vec![2]));
    for (text, variable) in [("a = true", "auto"), ("a = 'auto'", "false"), ("", "false")] {
        let read = over(text, variable).value::<Holder<OrText<bool>>>();
        assert_eq!(read.a, OrText::Text(variable.into()));
    }
    let read = file("yaml", "{a: 1, b: true, c: x, d: [1, 2], e: [x]}");
    let read = read.vars(&[("A", "2"), ("B", "off"), ("C", "3"), ("D", "4"), ("E", "5,6")]);
    assert_eq!(
        read.value::<Value>(),
        json!({"a": 2, "b": false, "c": "3", "d": [4], "e": ["5", "6"]})
    );
}

#[test]
fn a_parameter_that_a_variant_takes_as_text_stays_text() {
    assert_eq!(query("a=5"), Ok(Holder { a: OrText::<u8>::Text("5".into()) }));
}

#[test]
fn a_list_in_a_variable_has_the_items_that_were_meant() {
    for (text, items) in [
        (r#"["a","b"]"#, &["a", "b"][..]),
        (r#" [ "a,b" ] "#, &["a,b"]),
        ("[]", &[]),
        ("[ ]", &[]),
        ("a,b,", &["a", "b"]),
        ("a, b, ", &["a", "b"]),
        ("a,,b", &["a", "", "b"]),
        ("[::1]", &["[::1]"]),
        ("[::1]:80,[a-z]+", &["[::1]:80", "[a-z]+"]),
    ] {
        let layers = vars(&[("A", text)]);
        assert_eq!(layers.value::<Holder<Vec<String>>>().a, items);
        assert_eq!(layers.value::<Flat<Holder<Vec<String>>>>().inner.a, items);
        assert_eq!(layers.value::<Flat<Holder<String>>>().inner.a, text);
    }
}

#[test]
fn brackets_that_are_no_json_are_refused_with_the_cause() {
    type List = Holder<Vec<String>>;
    for text in ["[a,b]", "['a','b']", r#"["a","b""#, "[a]"] {
        let layers = vars(&[("A", text)]);
        for report in [
            layers.report::<List>(),
            layers.report::<Flat<List>>(),
            layers.report::<Flat<Option<List>>>(),
            layers.report::<Holder<OneOrMany<String, 4>>>(),
            layers.report::<Flat<Holder<OneOrMany<String, 4>>>>(),
        ] {
            assert_eq!(faults(&report), ["/a malformed"], "{text}");
            assert!(report.to_string().contains("has brackets, but is no JSON list"), "{report}");
        }
    }
}

#[test]
fn our_types_that_take_one_value_or_several_split_a_variable() {
    for (text, count) in [("read,write", 2), ("read write", 2), ("read", 1)] {
        let layers = vars(&[("A", text)]);
        assert_eq!(layers.value::<Holder<ScopeSet>>().a.iter().count(), count, "{text}");
        assert_eq!(layers.value::<Flat<Holder<ScopeSet>>>().inner.a.iter().count(), count);
    }
    type Texts = Holder<OneOrMany<String, 4>>;
    for (text, items) in [("", &[][..]), ("a", &["a"]), ("a,b", &["a", "b"])] {
        assert_eq!(*vars(&[("A", text)]).value::<Texts>().a, *items);
        assert_eq!(*vars(&[("A", text)]).value::<Flat<Texts>>().inner.a, *items);
    }
}

#[test]
fn a_parameter_with_no_equals_sign_is_a_flag_that_is_set() {
    #[derive(Debug, PartialEq, Deserialize)]
    struct Run {
        #[serde(default)]
        dry_run: bool,
    }
    for (text, dry_run) in [("dry_run", true), ("dry_run=", false), ("x=1&dry_run&y", true)] {
        assert_eq!(query(text), Ok(Run { dry_run }), "{text}");
        assert_eq!(query(text), Ok(Flat { inner: Run { dry_run } }), "{text}");
        assert_eq!(query(text), Ok(Flat { inner: Some(Run { dry_run }) }), "{text}");
    }
}

#[test]
fn a_leading_zero_is_refused_where_octal_and_decimal_differ() {
    for text in ["a: 0755", "a: -010", "a: 00755"] {
        for report in [
            yaml::from_str::<Holder<i32>>(text).unwrap_err(),
            yaml::from_str::<Holder<Port>>(text).unwrap_err(),
            yaml::from_str::<Flat<Holder<i32>>>(text).unwrap_err(),
            yaml::from_str::<Flat<Option<Holder<i32>>>>(text).unwrap_err(),
        ] {
            assert_eq!(faults(&report), ["/a malformed"], "{text}");
            let message = report.violations()[0].message();
            assert!(message.contains("0o644") && !message.contains("755"), "{message}");
        }
        assert_eq!(yaml::from_str(text), Ok(json!({"a": text[3..]})));
        assert_eq!(yaml::from_str::<Flat<Holder<String>>>(text).unwrap().inner.a, text[3..]);
    }
    for (text, a) in [("a: 007", 7), ("a: 0o644", 420), ("a: 0", 0), ("a: 089", 89)] {
        assert_eq!(yaml::from_str(text), Ok(Holder { a }));
        assert_eq!(yaml::from_str(text), Ok(Flat { inner: Holder { a } }));
    }
}

#[test]
fn what_a_visitor_says_that_it_expects_decides_nothing() {
    #[derive(Debug, PartialEq)]
    struct Setting<const WORDS: usize>(u64);

    impl<const WORDS: usize> Visitor<'_> for Setting<WORDS> {
        type Value = Self;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str(["a setting from 1 to 9", "a string", "a map or a boolean"][WORDS])
        }

        fn visit_u64<E>(self, number: u64) -> Result<Self, E> {
            Ok(Self(number))
        }
    }

    impl<'de, const WORDS: usize> Deserialize<'de> for Setting<WORDS> {
        fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
            from.deserialize_any(Self(0))
        }
    }
    let layers = vars(&[("A", "3")]);
    assert_eq!(layers.value::<Flat<Holder<Setting<0>>>>().inner.a, Setting(3));
    assert_eq!(layers.value::<Flat<Holder<Setting<1>>>>().inner.a, Setting(3));
    assert_eq!(layers.value::<Flat<Holder<Setting<2>>>>().inner.a, Setting(3));
}

#[test]
fn a_number_is_no_index_of_a_variant_or_a_field() {
    #[derive(Debug, Deserialize)]
    #[serde(tag = "kind")]
    enum Mode {
        Open,
        Closed,
    }
    assert!(query::<Flat<Mode>>("kind=0").is_err());
    assert_eq!(faults(&vars(&[("KIND", "1")]).report::<Flat<Mode>>()), ["/kind unknown_variant"]);
}

#[test]
fn commas_do_not_fill_a_struct() {
    #[derive(Debug, Deserialize)]
    #[expect(dead_code)]
    struct Login {
        user: String,
        password: String,
    }
    let report = vars(&[("A", "x,y")]).report::<Flat<Holder<Login>>>();
    assert_eq!(faults(&report), ["/a wrong_type"]);
}

#[test]
fn a_buffered_maps_keys_are_numbers_if_the_type_asks() {
    let read = yaml::from_str::<Flat<Holder<BTreeMap<u16, String>>>>("a: {1: 1, 80: 2}");
    assert_eq!(read.unwrap().inner.a, BTreeMap::from([(1, "1".into()), (80, "2".into())]));
}

#[test]
fn equal_values_each_get_the_form_that_their_own_field_wants() {
    #[derive(Debug, PartialEq, Deserialize)]
    struct Inner {
        on: bool,
        size: u8,
    }
    #[derive(Debug, PartialEq, Deserialize)]
    struct Outer {
        #[serde(flatten)]
        inner: Inner,
        name: String,
        version: String,
    }
    let inner = Inner { on: true, size: 7 };
    let outer = Outer { inner, name: "true".into(), version: "007".into() };
    let text = "{on: true, size: 7, name: true, version: 007}";
    assert_eq!(yaml::from_str(text), Ok(Flat { inner: Some(outer) }));
}
