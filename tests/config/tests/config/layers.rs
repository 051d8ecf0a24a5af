use std::collections::BTreeMap;

use input_validation::config::Loader;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::{BASE, Config, Files, faults};

#[test]
fn a_later_layer_wins_whatever_its_kind() {
    let files =
        Files::new(&[BASE, ("a.yaml", "db: {port: 2}"), ("b.json", r#"{"db":{"port":3}}"#)]);
    let layers: [(u16, &dyn Fn(Loader) -> Loader); 4] = [
        (2, &|loader| loader.file(files.path("a.yaml"))),
        (3, &|loader| loader.optional_file(files.path("b.json"))),
        (4, &|loader| loader.vars("APP", [("APP_DB__PORT", "4")])),
        (5, &|loader| loader.set("db.port", "5")),
    ];
    for (_, lower) in layers {
        for (port, upper) in layers {
            let loader = upper(lower(Loader::new().file(files.path(BASE.0))));
            let Config { db, .. } = loader.load().unwrap();
            assert_eq!((db.port.get(), &*db.host), (port, "h"));
        }
    }
}

#[test]
fn maps_merge_all_else_is_replaced_and_null_removes() {
    for (lower, upper, expected) in [
        (json!({"m": {"x": 1, "y": 1}}), json!({"m": {"y": 2}}), json!({"m": {"x": 1, "y": 2}})),
        (json!({"l": [1, {"x": 1}]}), json!({"l": [{"y": null}]}), json!({"l": [{"y": null}]})),
        (json!({"m": {"x": 1}}), json!({"m": 2}), json!({"m": 2})),
        (json!({"m": 2}), json!({"m": {"x": 1, "y": null}}), json!({"m": {"x": 1}})),
        (json!({"m": {"x": 1}, "n": 1}), json!({"m": null, "o": null}), json!({"n": 1})),
        (json!({"m": {"x": 1}}), json!({"m": {}}), json!({"m": {"x": 1}})),
        (json!({"kept": null}), json!({"n": 1}), json!({"kept": null, "n": 1})),
        (json!({"a-b": 1}), json!({"A_B": 2}), json!({"a-b": 1, "A_B": 2})),
        (json!({"n": 1}), json!([2]), json!([2])),
    ] {
        let files = Files::new(&[("a.json", lower.to_string()), ("b.yaml", upper.to_string())]);
        assert_eq!(files.loader().load::<Value>(), Ok(expected), "{lower} {upper}");
    }
}

#[test]
fn a_removed_map_does_not_come_back_with_a_later_key() {
    let files = Files::new(&[BASE, ("b.yaml", "db: null")]);
    let merged: Value = files.loader().set("db.host", "x").load().unwrap();
    assert_eq!(merged, json!({"name": "app", "db": {"host": "x"}}));
}

#[test]
fn a_setting_that_null_removed_is_missing_at_that_null() {
    let files = Files::new(&[BASE, ("b.yaml", "debug: 2\ndb:\n  host: ~")]);
    assert_eq!(
        faults(files.loader().load::<Config>()),
        ["b.yaml:1:8 /debug wrong_type", "b.yaml:3:9 /db/host missing_field"]
    );
}

#[test]
fn a_tag_merges_with_its_own_variant_and_replaces_another() {
    #[derive(Debug, PartialEq, Deserialize)]
    enum Store {
        Memory,
        Disk { path: String, size: u8 },
        Remote { host: String },
    }
    let disk = |size| Store::Disk { path: "p".into(), size };
    for (upper, expected) in [
        ("s: !Disk {size: 2}", disk(2)),
        ("s: {Disk: {size: 2}}", disk(2)),
        ("s: !Remote {host: h}", Store::Remote { host: "h".into() }),
        ("s: !Memory", Store::Memory),
    ] {
        let files = Files::new(&[("a.yaml", "s: !Disk {path: p, size: 1}"), ("b.yaml", upper)]);
        assert_eq!(files.loader().load(), Ok(BTreeMap::from([('s', expected)])), "{upper}");
    }
    let files = Files::new(&[("a.yaml", "s: !Disk {path: p, size: 1}")]);
    let loader = files.loader().vars("APP", [("APP_S__DISK__SIZE", "3")]);
    assert_eq!(loader.load(), Ok(BTreeMap::from([('s', disk(3))])));
}

#[test]
fn each_layer_keeps_its_formats_typing() {
    for (upper, expected) in [
        (("b.toml", "db.port = '2'"), "b.toml:1:11 /db/port wrong_type"),
        (("b.json", r#"{"db": {"host": 7}}"#), "b.json:1:17 /db/host wrong_type"),
        (("b.yaml", "debug: 'on'"), "b.yaml:1:8 /debug wrong_type"),
    ] {
        assert_eq!(faults(Files::new(&[BASE, upper]).loader().load::<Config>()), [expected]);
    }
    let config: Config = Files::new(&[BASE, ("b.yml", "db: {host: 07}")]).loader().load().unwrap();
    assert_eq!(config.db.host, "07");
}

#[test]
fn only_the_result_is_checked() {
    let files = Files::new(&[BASE, ("b.yaml", "name: a b\ndb: {port: 0}")]);
    let loader = files.loader().vars("APP", [("APP_NAME", "ok")]).set("db.port", "2");
    assert_eq!(loader.load::<Config>().unwrap().name, "ok");
}

#[test]
fn faults_come_by_layer_and_then_by_position() {
    let files =
        Files::new(&[("a.toml", "debug = 1\n[db]\n"), ("b.yaml", "hosts: [1, '']\nname: ''")]);
    let variables = [("APP_DB__PORT", "0")];
    let report = files.loader().vars("APP", variables).set("db.password.x", "").load::<Config>();
    let printed = report.as_ref().unwrap_err().to_string();
    assert_eq!(
        faults(report),
        [
            "a.toml:1:9 /debug wrong_type",
            "a.toml:2:1 /db/host missing_field",
            "b.yaml:1:12 /hosts/1 empty",
            "b.yaml:2:7 /name empty",
            "APP_DB__PORT /db/port out_of_bounds",
            "override /db/password wrong_type",
        ]
    );
    assert!(printed.contains(&format!("\n{}:2:7: name: ", files.path("b.yaml").display())));
    assert!(printed.contains("\nAPP_DB__PORT: db.port: is out of bounds"), "{printed}");
}

#[test]
fn a_source_is_serialized_where_there_is_one() {
    let report = Loader::new().vars("APP", [("APP_NAME", "")]).load::<Config>().unwrap_err();
    let sources = json!(report)["violations"].as_array().unwrap().clone();
    let sources = Vec::from_iter(sources.iter().map(|violation| violation.get("source")));
    assert_eq!(sources, [Some(&json!("APP_NAME")), None]);
}

#[test]
fn every_source_that_cannot_be_read_is_reported() {
    let files = Files::new(&[
        ("a.toml", &b"= 1"[..]),
        ("b.yaml", b"a: \xe9"),
        ("c.json", b""),
        ("d.ini", b""),
    ]);
    let loader = files.loader().file(files.path("e.toml")).optional_file(files.folder.path());
    let report = loader.vars("APP", [("APP_NAME", "")]).load::<Config>().unwrap_err();
    assert!(report.is_truncated());
    let codes = Vec::from_iter(report.violations().iter().map(|violation| violation.code()));
    assert_eq!(codes, ["syntax", "encoding", "syntax", "invalid", "io", "io"]);
    assert_eq!(report.violations()[4].source(), files.path("e.toml").to_str());
}

#[test]
fn an_optional_file_may_be_absent_or_empty_but_not_broken() {
    let files = Files::new(&[BASE, ("empty.yaml", "# none\n"), ("broken.yaml", "[")]);
    let base = Loader::new().file(files.path(BASE.0));
    for name in ["absent.yaml", "no/folder.yaml", "empty.yaml"] {
        assert_eq!(base.clone().optional_file(files.path(name)).load::<Config>(), base.load());
    }
    let broken = base.optional_file(files.path("broken.yaml"));
    assert_eq!(faults(broken.load::<Config>()), ["broken.yaml:1:1 syntax"]);
}

#[test]
fn a_repeated_key_is_a_fault_even_under_a_later_layer() {
    for (file, expected) in [
        (("b.toml", "name = 'a'\nname = 'b'"), "b.toml:2:1 /name duplicate_field"),
        (("b.yaml", "name: a\nname: b"), "b.yaml:2:1 /name duplicate_field"),
        (("b.json", r#"{"name": "a", "name": "b"}"#), "b.json:1:15 /name duplicate_field"),
    ] {
        let files = Files::new(&[BASE, file]);
        let outcome = files.loader().set("name", "c").set("db.port", "0").load::<Config>();
        assert_eq!(faults(outcome), [expected, "override /db/port out_of_bounds"]);
    }
}

#[test]
fn no_layers_are_an_empty_map() {
    assert_eq!(Loader::new().load(), Ok(json!({})));
    assert_eq!(
        faults(Loader::new().load::<Config>()),
        ["/name missing_field", "/db missing_field"]
    );
}
