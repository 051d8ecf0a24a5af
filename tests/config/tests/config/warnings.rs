use std::collections::BTreeMap;

use input_validation::Port;
use input_validation::config::Loader;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::{BASE, Config, Files, faults, places};

#[derive(Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
struct Strict {
    port: Port,
    tls: Option<Tls>,
}

#[derive(Debug, PartialEq, Deserialize)]
struct Tls {
    certificate: String,
}

#[test]
fn what_matches_nothing_is_a_warning_with_a_suggestion() {
    let files = Files::new(&[BASE, ("b.yaml", "debgu: on\ndb: {pasword: x}")]);
    let pairs = [("APP_DB__PROT", "2"), ("APP_DB_HOST", "x"), ("APP_ZZZ__Y", "x"), ("APP_", "x")];
    let loader = files.loader().vars("APP", pairs);
    let (config, warnings) = loader.load_with_warnings::<Config>().unwrap();
    assert_eq!(Files::new(&[BASE]).loader().load(), Ok(config));
    assert_eq!(
        places(&warnings),
        [
            "b.yaml:1:1 /debgu unknown_field",
            "b.yaml:2:6 /db/pasword unknown_field",
            "APP_ / unknown_field",
            "APP_DB_HOST /db_host unknown_field",
            "APP_DB__PROT /db/prot unknown_field",
            "APP_ZZZ__Y /zzz unknown_field",
        ]
    );
    let meant = ["`debug`", "`password`", "", "APP_DB__HOST", "APP_DB__PORT", ""];
    for (warning, meant) in warnings.iter().zip(meant) {
        let suggestion = warning.message().split_once("did you mean ").map_or("", |(_, rest)| rest);
        assert!(
            suggestion.contains(meant) && suggestion.is_empty() == meant.is_empty(),
            "{warning}"
        );
    }
    let params = json!({"suggestion": "port", "choices": ["host", "port", "password"]});
    assert_eq!(json!(warnings[4].params()), params);
    assert_eq!(loader.deny_warnings().load::<Config>().unwrap_err().violations(), warnings);
}

#[test]
fn a_stray_variable_passes_a_strict_type_and_a_files_key_does_not() {
    let pairs = [("APP_PORT", "1"), ("APP_SERVICE_HOST", "10.0.0.1"), ("APP_PORT_80_TCP", "x")];
    let (_, warnings) = Loader::new().vars("APP", pairs).load_with_warnings::<Strict>().unwrap();
    assert_eq!(
        places(&warnings),
        [
            "APP_PORT_80_TCP /port_80_tcp unknown_field",
            "APP_SERVICE_HOST /service_host unknown_field"
        ]
    );
    let files = Files::new(&[("a.toml", "service_host = 'x'")]);
    let outcome = files.loader().vars("APP", pairs).load::<Strict>();
    assert_eq!(faults(outcome), ["a.toml:1:1 /service_host unknown_field"]);
}

#[test]
fn a_stray_variable_brings_no_section_into_being() {
    let pairs = [("APP_PORT", "1"), ("APP_TLS__OTHER", "x"), ("APP_X", "1"), ("APP_X__Y", "1")];
    let (strict, warnings) =
        Loader::new().vars("APP", pairs).load_with_warnings::<Strict>().unwrap();
    assert_eq!((strict.tls, warnings.len()), (None, 3));
}

#[test]
fn an_override_that_matches_nothing_is_a_fault() {
    let files = Files::new(&[BASE]);
    let outcome = files.loader().set("db.prot", "2").set("name", "").load::<Config>();
    assert!(outcome.as_ref().unwrap_err().to_string().contains("did you mean `port`"));
    assert_eq!(faults(outcome), ["override /db/prot unknown_field", "override /name empty"]);
    let outcome = Loader::new().set("port", "1").set("prot", "1").load::<Strict>();
    assert_eq!(faults(outcome), ["override /prot unknown_field"]);
}

#[test]
fn ignored_keys_are_found_under_flatten_and_in_lists() {
    #[derive(Deserialize)]
    #[expect(dead_code)]
    struct Flat {
        #[serde(flatten)]
        tls: Tls,
        more: Vec<Tls>,
    }
    let text = "certificate: a\nstray: 1\nmore:\n- certificate: b\n  key: c";
    let files = Files::new(&[("a.yaml", text)]);
    let (_, warnings) = files.loader().load_with_warnings::<Flat>().unwrap();
    assert_eq!(
        places(&warnings),
        ["a.yaml:2:1 /stray unknown_field", "a.yaml:5:3 /more/0/key unknown_field"]
    );
}

#[test]
fn what_a_catch_all_takes_is_no_warning() {
    #[derive(Deserialize)]
    struct Open {
        #[serde(flatten)]
        rest: BTreeMap<String, Value>,
    }
    let files = Files::new(&[("a.yaml", "a: {b: 1}")]);
    let loader = files.loader().vars("APP", [("APP_C__D", "x")]).set("e", "y");
    let (open, warnings) = loader.load_with_warnings::<Open>().unwrap();
    assert_eq!(json!(open.rest), json!({"a": {"b": 1}, "c": {"d": "x"}, "e": "y"}));
    assert_eq!(warnings, []);
}
