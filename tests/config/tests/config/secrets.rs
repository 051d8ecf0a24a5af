use std::collections::BTreeMap;
use std::net::IpAddr;

use config_tests::SECRET;
use input_validation::config::Loader;
use input_validation::{HexDigest, Port, Report, yaml};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::json;

use crate::Files;

#[derive(Deserialize)]
enum Choice {
    One,
}

#[derive(Deserialize)]
#[expect(dead_code)]
struct Flat<T> {
    #[serde(flatten)]
    entries: BTreeMap<String, T>,
}

#[track_caller]
fn hides<T>(outcome: Result<T, Report>) {
    let report = outcome.err().expect("it was accepted");
    let shown = format!("{report} {report:?} {:?} {}", report.violations(), json!(report));
    assert!(!shown.to_lowercase().contains("hunter2"), "{shown}");
}

fn no_source_shows_it<T: DeserializeOwned>() {
    let texts =
        [format!("a: {SECRET}"), format!("b: &b '{SECRET}'\na: *b"), format!("a: [{SECRET}]")];
    let files = Files::new(&[
        ("a.yaml", texts[0].clone()),
        ("a.toml", format!("a = '{SECRET}'")),
        ("a.json", json!({"a": SECRET}).to_string()),
    ]);
    let loaders = files.paths.iter().map(|path| Loader::new().file(path)).chain([
        Loader::new().vars("APP", [("APP_A", SECRET)]),
        Loader::new().vars("APP", [("APP_A", SECRET), ("APP_a", SECRET)]),
        Loader::new().set("a", format!("{SECRET},{SECRET}")),
    ]);
    for loader in loaders {
        assert!(!format!("{loader:?}").contains(SECRET));
        hides(loader.load::<BTreeMap<String, T>>());
        hides(loader.load::<Flat<T>>());
    }
    for text in texts {
        hides(yaml::from_str::<BTreeMap<String, T>>(&text));
        hides(yaml::from_str::<Flat<T>>(&text));
    }
}

#[test]
fn no_source_shows_a_refused_value() {
    no_source_shows_it::<Port>();
    no_source_shows_it::<bool>();
    no_source_shows_it::<f64>();
    no_source_shows_it::<Choice>();
    no_source_shows_it::<IpAddr>();
    no_source_shows_it::<HexDigest<32>>();
    no_source_shows_it::<Vec<Port>>();
}

#[test]
fn no_syntax_error_quotes_its_line() {
    for line in [
        "*S",
        "'S",
        "\"\\S\\q\"",
        "S: S",
        "[S",
        "@S",
        "|S",
        "!S!S x",
        "'S'S",
        "%S",
        "{<<: S}",
        "&S [*S]",
        "S\n---\nS",
    ] {
        hides(yaml::from_str::<serde_json::Value>(&format!("a: {}", line.replace('S', SECRET))));
    }
}

#[test]
fn a_secret_that_yaml_takes_for_a_tag_is_not_shown() {
    hides(yaml::from_str::<BTreeMap<String, HexDigest<32>>>(&format!("a: !{SECRET}")));
}

#[test]
fn no_warning_shows_a_value() {
    #[derive(Deserialize)]
    struct Nothing {}
    let files = Files::new(&[("a.yaml", format!("a: {SECRET}"))]);
    let loader = files.loader().vars("APP", [("APP_B", SECRET)]);
    let (Nothing {}, warnings) = loader.load_with_warnings().unwrap();
    assert_eq!(warnings.len(), 2);
    assert!(!format!("{warnings:?} {}", json!(warnings)).contains(SECRET));
}

#[test]
fn a_variables_name_can_neither_forge_nor_flood_a_log() {
    let long = format!("APP_{}", "X".repeat(100_000));
    let pairs = [("APP_A\nforged", "x"), ("APP_A\nFORGED", "x"), (&long, "x"), (&long, "x")];
    let report = Loader::new().vars("APP", pairs).load::<BTreeMap<String, u8>>().unwrap_err();
    assert_eq!(report.to_string().lines().count(), report.violations().len());
    assert!(report.to_string().len() < 2000);
}
