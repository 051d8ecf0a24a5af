use std::collections::BTreeMap;

use input_validation::config::Loader;
use input_validation::{OneOrMany, Port, Timeout};
use serde::Deserialize;

use crate::{BASE, Config, Files, faults, places};

fn vars(pairs: &[(&str, &str)]) -> Loader {
    Loader::new().vars("APP", pairs.iter().copied())
}

fn over_base(pairs: &[(&str, &str)]) -> Result<Config, input_validation::Report> {
    Files::new(&[BASE]).loader().vars("APP", pairs.iter().copied()).load()
}

#[derive(Debug, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Pool {
    max_size: u8,
    pass_word: String,
    #[serde(default)]
    is_lazy: bool,
}

#[test]
fn text_stays_as_typed_until_a_number_or_boolean_is_asked_for() {
    for text in ["007", "1e3", "true", "null", "a, b", " x ", "[1]", "'q'", ""] {
        let pairs = [("APP_DB__PASSWORD", text), ("APP_DB__PORT", "007"), ("APP_DEBUG", "On")];
        let Config { db, debug, .. } = over_base(&pairs).unwrap();
        assert_eq!((db.password.as_deref(), db.port.get(), debug), (Some(text), 7, true));
    }
}

#[test]
fn an_empty_variable_is_a_value() {
    assert_eq!(
        faults(over_base(&[("APP_NAME", ""), ("APP_DB__PORT", "")])),
        ["APP_DB__PORT /db/port wrong_type", "APP_NAME /name empty"]
    );
}

#[test]
fn commas_separate_a_lists_items() {
    for (text, hosts) in [("a, b,007", &["a", "b", "007"][..]), ("a", &["a"]), ("", &[])] {
        assert_eq!(over_base(&[("APP_HOSTS", text)]).unwrap().hosts, hosts);
    }
    assert_eq!(faults(over_base(&[("APP_HOSTS", "a,,b")])), ["APP_HOSTS /hosts/1 empty"]);
}

#[test]
fn our_types_that_take_several_forms_read_a_variable() {
    #[derive(Deserialize)]
    struct Settings {
        wait: Timeout,
        ports: OneOrMany<Port, 4>,
    }
    for (text, ports) in [("80", &[80][..]), ("80,443", &[80, 443])] {
        let settings: Settings = vars(&[("APP_WAIT", "30"), ("APP_PORTS", text)]).load().unwrap();
        assert_eq!(std::time::Duration::from(settings.wait).as_secs(), 30);
        assert_eq!(Vec::from_iter(settings.ports.iter().map(|port| port.get())), ports);
    }
}

#[test]
fn a_name_matches_whatever_its_case_and_separators() {
    let expected = Pool { max_size: 3, pass_word: "007".into(), is_lazy: false };
    for prefix in ["APP", "APP_", "app"] {
        for name in ["APP_MAX_SIZE", "APP_MAXSIZE", "app_max-size", "APP_maxSize", "APP__MAX_SIZE"]
        {
            let pairs = [(name, "3"), ("APP_PASS_WORD", "007"), ("APPLE", "x"), ("MAX_SIZE", "x")];
            let (pool, warnings) = Loader::new().vars(prefix, pairs).load_with_warnings().unwrap();
            assert_eq!((&pool, warnings), (&expected, vec![]), "{prefix} {name}");
        }
    }
    let loader = vars(&[("APP_MAX_SIZE", "1"), ("APP_PASS_WORD", "007")]).set("max-size", "3");
    assert_eq!(loader.load(), Ok(expected));
}

#[test]
fn names_match_under_flatten_tags_and_variants() {
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(rename_all = "kebab-case")]
    struct Settings {
        #[serde(flatten)]
        flat: Pool,
        inner_tag: Inner,
        outer_tag: Outer,
    }
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(tag = "storeKind")]
    enum Inner {
        Off,
        Pooled(Pool),
    }
    #[derive(Debug, PartialEq, Deserialize)]
    enum Outer {
        SharedPool(Pool),
    }
    let mut pairs = vec![("APP_INNER_TAG__STORE_KIND".to_owned(), "Pooled")];
    for start in ["APP_", "APP_INNER_TAG__", "APP_OUTER_TAG__SHARED_POOL__"] {
        let fields = [("MAX_SIZE", "03"), ("PASS_WORD", "1e3"), ("IS_LAZY", "yes")];
        pairs.extend(fields.map(|(name, value)| (format!("{start}{name}"), value)));
    }
    let pool = || Pool { max_size: 3, pass_word: "1e3".into(), is_lazy: true };
    let (inner_tag, outer_tag) = (Inner::Pooled(pool()), Outer::SharedPool(pool()));
    let loader = Loader::new().vars("APP", pairs);
    assert_eq!(
        loader.load_with_warnings(),
        Ok((Settings { flat: pool(), inner_tag, outer_tag }, vec![]))
    );
    let bad = [("APP_IS_LAZY", "maybe"), ("APP_INNER_TAG__MAX_SIZE", "x")];
    assert_eq!(
        faults(loader.vars("APP", bad).load::<Settings>()),
        ["APP_INNER_TAG__MAX_SIZE /inner-tag/maxSize wrong_type", "APP_IS_LAZY /isLazy wrong_type"]
    );
}

#[test]
fn an_optional_field_is_found_where_serde_lists_no_names() {
    #[derive(Deserialize)]
    struct Flat {
        #[serde(flatten)]
        pool: Pool,
    }
    #[derive(Deserialize)]
    enum Tagged {
        Pool(Pool),
    }
    let given = vars(&[("APP_MAX_SIZE", "1"), ("APP_PASS_WORD", "")]);
    for name in ["IS_LAZY", "ISLAZY", "is-lazy", "_IS_LAZY", "isLazy", "IsLazy"] {
        let variable = given.clone().vars("APP", [(format!("APP_{name}"), "1")]);
        for loader in [variable, given.clone().set(name, "1")] {
            assert!(loader.load::<Flat>().unwrap().pool.is_lazy, "{name}");
        }
    }
    let files = Files::new(&[("a.yaml", "!Pool {maxSize: 1, passWord: x, stray: 1}")]);
    let loader = files.loader().vars("APP", [("APP_POOL__IS_LAZY", "1")]);
    let (Tagged::Pool(pool), warnings) = loader.load_with_warnings().unwrap();
    assert!(pool.is_lazy);
    assert_eq!(places(&warnings), ["a.yaml:1:33 /Pool/stray unknown_field"]);
    let (_, warnings) = files.loader().load_with_warnings::<Pool>().unwrap();
    assert_eq!(places(&warnings), ["a.yaml:1:1 ignored", "a.yaml:1:33 /Pool/stray unknown_field"]);
}

#[test]
fn names_match_inside_every_kind_of_holder() {
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(deny_unknown_fields)]
    struct Holders {
        by_name: BTreeMap<input_validation::Identifier, Pool>,
        by_choice: BTreeMap<Choice, Option<Box<Pool>>>,
        adjacent: Adjacent,
        untagged: Untagged,
        text_or: input_validation::TextOr<String, Pool>,
    }
    #[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
    enum Choice {
        ReadOnly,
    }
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(tag = "Kind", content = "withPool")]
    enum Adjacent {
        Off,
        On(Pool),
    }
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(untagged)]
    enum Untagged {
        Url { url: String },
        Pool(Pool),
    }
    let mut pairs = vec![("APP_ADJACENT__KIND".to_owned(), "On")];
    for start in
        ["BY_NAME__A", "BY_CHOICE__READ_ONLY", "ADJACENT__WITH_POOL", "UNTAGGED", "TEXT_OR"]
    {
        let fields = [("MAX_SIZE", "3"), ("PASS_WORD", "007"), ("IS_LAZY", "on"), ("ZZ", "")];
        pairs.extend(fields.map(|(name, value)| (format!("APP_{start}__{name}"), value)));
    }
    let (holders, warnings) =
        Loader::new().vars("APP", pairs).load_with_warnings::<Holders>().unwrap();
    let pool = format!("{:?}", Pool { max_size: 3, pass_word: "007".into(), is_lazy: true });
    assert_eq!(format!("{holders:?}").matches(&pool).count(), 5, "{holders:?}");
    assert_eq!(warnings.len(), 5, "{warnings:?}");
    assert!(warnings.iter().all(|warning| warning.pointer().ends_with("/zz")), "{warnings:?}");
}

#[test]
fn a_maps_key_is_spelled_as_a_file_has_it() {
    let files = Files::new(&[("a.toml", "Eu-West = 1")]);
    let loader = files.loader().vars("APP", [("APP_EU_WEST", "2"), ("APP_US_EAST", "3")]);
    let map: BTreeMap<String, u8> = loader.set("Asia", "4").load().unwrap();
    assert_eq!(format!("{map:?}"), r#"{"Asia": 4, "Eu-West": 2, "us_east": 3}"#);
}

#[test]
fn a_files_misspelt_key_does_not_swallow_the_variable() {
    let files = Files::new(&[("a.toml", "maxSize = 1\npassWord = ''\nis_lazy = false")]);
    let loader = files.loader().vars("APP", [("APP_IS_LAZY", "true")]);
    let (pool, warnings) = loader.load_with_warnings::<Pool>().unwrap();
    assert!(pool.is_lazy);
    assert_eq!(places(&warnings), ["a.toml:3:1 /is_lazy unknown_field"]);
}

#[test]
fn a_missing_setting_names_the_variable_that_would_set_it() {
    let printed = |loader: Loader| loader.load::<Config>().unwrap_err().to_string();
    assert_eq!(
        printed(vars(&[("APP_NAME", "a"), ("APP_DB__HOST", "h")])),
        "db.port: is missing; add it, or set APP_DB__PORT"
    );
    assert_eq!(
        printed(vars(&[])),
        "name: is missing; add it, or set APP_NAME\n\
         db: is missing; add it, or set variables that start with APP_DB__"
    );
    let report = vars(&[("APP_PASS_WORD", "")]).load::<Pool>().unwrap_err();
    assert_eq!(report.to_string(), "maxSize: is missing; add it, or set APP_MAX_SIZE");

    // No variable reaches into a list.
    let files = Files::new(&[("a.yaml", "pools: [{passWord: x}]")]);
    let loader = files.loader().vars("APP", [("OTHER", "")]);
    let report = loader.load::<BTreeMap<String, Vec<Pool>>>().unwrap_err();
    assert_eq!(report.violations()[0].message(), "is missing; add it");
}

#[test]
fn variables_that_contradict_each_other_are_named() {
    for (first, second, pointer) in [
        ("APP_NAME", "APP_name", "/name"),
        ("APP_NAME", "APP_NAME", "/name"),
        ("APP_DB__PASSWORD", "APP_DB__PASS_WORD", "/db/password"),
        ("APP_DB", "APP_DB__PORT", "/db"),
    ] {
        let report = over_base(&[(second, "1"), (first, "1"), ("APP_hosts", ",")]).unwrap_err();
        let found = places(report.violations());
        assert_eq!(found.len(), 3, "{report}");
        let clash = report.violations().iter().find(|v| v.code() == "duplicate_field").unwrap();
        assert_eq!((clash.source(), clash.pointer()), (Some(first), pointer));
        assert!(first == second || clash.message().contains(second), "{report}");
    }
}

#[cfg(unix)]
#[test]
fn a_variable_that_is_not_utf8_is_a_fault_if_it_has_the_prefix() {
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;

    let pairs: [(&[u8], &[u8]); 4] =
        [(b"APP_NAME", b"\xff"), (b"APP_\xff", b"a"), (b"\xff", b"\xff"), (b"APP_DEBUG", b"2")];
    let pairs = pairs.map(|(name, value)| (OsStr::from_bytes(name), OsStr::from_bytes(value)));
    assert_eq!(
        faults(Files::new(&[BASE]).loader().vars("APP", pairs).load::<Config>()),
        ["APP_DEBUG /debug wrong_type", "APP_NAME /name encoding", "APP_\u{fffd} encoding"]
    );
}

#[test]
fn env_reads_the_processs_own_variables() {
    #[derive(Deserialize)]
    struct Package {
        name: String,
    }
    let package: Package = Loader::new().env("CARGO_PKG").load().unwrap();
    assert_eq!(package.name, env!("CARGO_PKG_NAME"));
}

#[test]
fn more_variables_than_can_be_matched_are_refused_and_not_ignored() {
    #[derive(Deserialize)]
    struct Flat {
        #[serde(flatten)]
        _rest: BTreeMap<String, String>,
    }
    let pairs = |count| (0..count).map(|n| (format!("APP_{n}{}", "X".repeat(58)), "x"));
    let load = |count| Loader::new().vars("APP", pairs(count)).load::<Flat>();
    assert!(load(10).is_ok());
    assert_eq!(faults(load(3000)), ["too_large"]);
}
