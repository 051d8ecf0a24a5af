use std::collections::BTreeMap;

use input_validation::config::Loader;
use input_validation::{Limits, Port, Report, yaml};
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::Value;

use crate::{Config, Files, faults};

fn code<T>(outcome: Result<T, Report>) -> &'static str {
    outcome.err().map_or("ok", |report| report.violations()[0].code())
}

/// An anchor on each line, which `link` makes from the alias of the one before.
fn chain(links: usize, link: impl Fn(&str) -> String) -> String {
    let line = |n| format!("a{n}: &a{n} {}\n", link(&format!("*a{}", n - 1)));
    "a0: &a0 {x: 1}\n".to_owned() + &String::from_iter((1..=links).map(line))
}

#[test]
fn yaml_may_be_16_mib() {
    let mut text = "1".to_owned() + &" ".repeat((16 << 20) - 1);
    assert_eq!(yaml::from_str::<u8>(&text), Ok(1));
    text.push(' ');
    assert_eq!(faults(yaml::from_str::<u8>(&text)), ["too_large"]);
}

#[test]
fn what_aliases_stand_for_counts_toward_the_size() {
    let text = format!("[&a {}, *a, *a]", "x".repeat(99));
    let read = |bytes| code(yaml::from_str_with::<Value>(&text, Limits::new().max_bytes(bytes)));
    assert_eq!([read(text.len() + 200), read(text.len() + 199)], ["ok", "too_large"]);
}

#[test]
fn an_alias_bomb_is_too_large() {
    for text in [
        chain(9, |alias| format!("[{}]", [alias; 9].join(", "))),
        chain(100, |alias| format!("[{alias}, {alias}]")),
        chain(100, |alias| format!("{{<<: [{alias}, {alias}]}}")),
        chain(100_000, |alias| format!("{{<<: {alias}}}")),
        format!("- &a {}\n{}", "x".repeat(1 << 20), "- *a\n".repeat(1600)),
        format!("- &a [{}]\n{}", "[],".repeat(10_000), "- *a\n".repeat(100_000)),
        "&a [*a]".to_owned(),
        "&a {<<: *a}".to_owned(),
    ] {
        assert_eq!(code(yaml::from_str::<IgnoredAny>(&text)), "too_large");
    }
}

#[test]
fn yaml_may_nest_128_levels_in_any_way() {
    let forms: [fn(usize) -> String; 6] = [
        |depth| "[".repeat(depth) + &"]".repeat(depth),
        |depth| "{a: ".repeat(depth) + &"}".repeat(depth),
        |depth| "- ".repeat(depth),
        |depth| "? ".repeat(depth),
        |depth| "[".repeat(depth - 1) + "!Tag x" + &"]".repeat(depth - 1),
        |depth| chain(depth.min(1000) - 2, |alias| format!("[{alias}]")),
    ];
    for (index, form) in forms.into_iter().enumerate() {
        let codes = [128, 129, 12_800].map(|n| code(yaml::from_str::<IgnoredAny>(&form(n))));
        assert_eq!(codes, ["ok", "too_deep", "too_deep"], "{index}");
    }
    assert_eq!(faults(yaml::from_str::<Value>(&"[".repeat(200))).len(), 1);
}

#[test]
fn a_long_chain_of_merges_is_one_level() {
    let text = chain(1000, |alias| format!("{{<<: {alias}}}"));
    let read: BTreeMap<String, BTreeMap<char, u8>> = yaml::from_str(&text).unwrap();
    assert_eq!(read["a1000"], [('x', 1)].into());
}

#[test]
fn the_deepest_setting_fits_a_threads_stack_valid_or_not() {
    #[derive(Deserialize)]
    #[expect(dead_code)]
    struct Nest {
        n: Option<Box<Nest>>,
        port: Option<Port>,
    }
    let run = || {
        let limits = Limits::new().max_depth(usize::MAX);
        for (depth, port, expected) in
            [(256, 1, "ok"), (256, 0, "out_of_bounds"), (257, 1, "too_deep")]
        {
            let (open, close) = ("{n: ".repeat(depth - 1), "}".repeat(depth - 1));
            let text = format!("{open}{{port: &p {port}}}{close}");
            assert_eq!(code(yaml::from_str_with::<Nest>(&text, limits)), expected);
            let name = format!("APP_{}PORT", "N__".repeat(depth - 1));
            let files = Files::new(&[("a.yaml", &text), ("b.yaml", &text)]);
            for loader in [files.loader(), Loader::new().vars("APP", [(name, port.to_string())])] {
                assert_eq!(code(loader.limits(limits).load_with_warnings::<Nest>()), expected);
            }
        }
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(run).unwrap().join().unwrap();
}

#[test]
fn each_source_has_the_size_and_depth_limits() {
    let limits = Limits::new().max_bytes(12).max_depth(2);
    for (value, key, expected) in [
        ("12345678", "a.b", "ok"),
        (&"1".repeat(1200), "a.b", "too_large"),
        ("1", "a.b.c", "too_deep"),
    ] {
        let yaml =
            key.split('.').rev().fold(value.to_owned(), |inner, key| format!("{{{key}: {inner}}}"));
        let limits = limits.max_bytes(if expected == "too_large" { 12 } else { 20 });
        let files = Files::new(&[("a.yaml", yaml)]);
        let variable = [(format!("A_{}", key.replace('.', "__")), value)];
        for loader in
            [files.loader(), Loader::new().vars("A", variable), Loader::new().set(key, value)]
        {
            assert_eq!(code(loader.limits(limits).load::<Value>()), expected, "{key}");
        }
    }
    assert_eq!(code(Loader::new().set("a.".repeat(12_800), "").load::<Value>()), "too_deep");
}

#[test]
fn a_report_holds_100_violations_from_any_source() {
    for (bad, truncated) in [(100, false), (101, true), (10_000, true)] {
        let pairs = || (0..bad).map(|n| (format!("APP_K{n}"), "0"));
        let repeats = "a: 1\n".repeat(bad + 1);
        let files = Files::new(&[("a.yaml", &repeats)]);
        let absent = (0..bad).fold(Loader::new(), |loader, _| loader.file(files.path("no.yaml")));
        assert_eq!(absent.load::<Value>().unwrap_err().violations().len(), 100);
        for outcome in [
            yaml::from_str::<BTreeMap<String, Port>>(&repeats),
            yaml::from_str(&String::from_iter(pairs().map(|(key, _)| key + ": 0\n"))),
            files.loader().load(),
            Loader::new().vars("APP", pairs()).load(),
            Loader::new().vars("APP", (0..=bad).map(|_| ("APP_A", "1"))).load(),
        ] {
            let report = outcome.unwrap_err();
            assert_eq!((report.violations().len(), report.is_truncated()), (100, truncated));
        }
    }
}

#[test]
fn many_variables_load_and_warnings_stop_at_the_limit() {
    let keys = || (0..20_000).map(|n| format!("Key-{n}"));
    let files =
        Files::new(&[crate::BASE, ("b.yaml", &String::from_iter(keys().map(|key| key + ": 1\n")))]);
    let pairs = || keys().map(|key| (format!("APP_{key}"), "2"));
    let loader = Loader::new().file(files.path("b.yaml")).vars("APP", pairs());
    let map: BTreeMap<String, u8> = loader.load().unwrap();
    assert_eq!((map.len(), map["Key-19999"]), (20_000, 2));
    let (_, warnings) = files.loader().vars("APP", pairs()).load_with_warnings::<Config>().unwrap();
    assert_eq!(warnings.len(), 100);
}
