use std::collections::HashMap;

use input_validation::*;
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::Value;

use crate::{check, refuse, summary};

fn nested(depth: usize) -> String {
    "[".repeat(depth) + &"]".repeat(depth)
}

fn list(items: impl Iterator<Item = &'static str>) -> String {
    format!("[{}]", items.collect::<Vec<_>>().join(","))
}

#[test]
fn a_document_may_be_16_mib() {
    let mut text = "1".to_owned() + &" ".repeat((16 << 20) - 1);
    assert_eq!(json::from_slice::<u8>(text.as_bytes()), Ok(1));
    text.push(' ');
    check::<u8>(&text, &[" too_large", "…"]);
    assert_eq!(
        json::from_slice::<u8>(text.as_bytes()).unwrap_err().to_string(),
        "is too large: the most is 16777216 bytes"
    );
    assert_eq!(
        summary(&input_validation::toml::from_str::<u8>(&text).unwrap_err()),
        [" too_large", "…"]
    );
}

#[test]
fn nesting_may_be_128_levels_read_or_ignored() {
    #[derive(Deserialize)]
    struct Ignores {}
    assert!(json::from_str::<Value>(&nested(128)).is_ok());
    assert!(json::from_str::<Ignores>(&format!(r#"{{"x": {}}}"#, nested(127))).is_ok());
    for depth in [129, 12_800] {
        check::<Value>(&nested(depth), &[" too_deep", "…"]);
        check::<IgnoredAny>(&"[".repeat(depth), &[" too_deep", "…"]);
        check::<Ignores>(&format!(r#"{{"x": {}}}"#, nested(depth - 1)), &[" too_deep", "…"]);
    }
    assert_eq!(
        refuse::<Value>(&nested(129)).to_string(),
        "1:129: is nested too deeply: the most is 128 levels"
    );
}

#[test]
fn every_kind_of_nesting_counts() {
    #[derive(Deserialize)]
    struct Newtype(Option<Box<Nest>>);
    #[derive(Deserialize)]
    enum Nest {
        End,
        New(Newtype),
        Tuple(Box<Nest>, u8),
        Struct { next: Box<Nest> },
    }
    let text = r#"{"New": {"Tuple": [{"Struct": {"next": {"New": "End"}}}, 1]}}"#;
    let read = |depth| json::from_str_with::<Nest>(text, Limits::new().max_depth(depth));
    assert!(read(6).is_ok());
    for depth in 0..6 {
        assert_eq!(summary(&read(depth).err().unwrap()), [" too_deep", "…"]);
    }
}

#[test]
fn the_deepest_setting_fits_a_threads_stack() {
    #[derive(Deserialize)]
    struct Nest {
        next: Option<Box<Nest>>,
    }
    let limits = Limits::new().max_depth(usize::MAX);
    let text = |depth| r#"{"next":"#.repeat(depth) + "1" + &"}".repeat(depth);
    let code = |depth| {
        json::from_str_with::<Nest>(&text(depth), limits).err().unwrap().violations()[0].code()
    };
    assert_eq!([code(256), code(257)], ["wrong_type", "too_deep"]);
}

#[test]
fn settings_are_clamped() {
    assert_eq!(
        Limits::default(),
        Limits::new().max_bytes(16 << 20).max_depth(128).max_violations(100)
    );
    assert_eq!(Limits::new().max_bytes(usize::MAX), Limits::new().max_bytes(1 << 30));
    assert_ne!(Limits::new().max_bytes((1 << 30) - 1), Limits::new().max_bytes(1 << 30));
    assert_eq!(Limits::new().max_violations(0), Limits::new().max_violations(1));
}

#[test]
fn a_report_holds_100_violations() {
    for (bad, truncated) in [(100, false), (101, true), (10_000, true)] {
        let report = refuse::<Vec<Port>>(&list(std::iter::repeat_n("0", bad)));
        assert_eq!((report.violations().len(), report.is_truncated()), (100, truncated));
        assert_eq!(report.to_string().ends_with(" (there may be more faults)"), truncated);
    }
    let report =
        json::from_str_with::<Vec<Port>>("[0, 0, 0]", Limits::new().max_violations(2)).unwrap_err();
    assert_eq!(summary(&report), ["/0 out_of_bounds", "/1 out_of_bounds", "…"]);
}

#[test]
fn a_huge_key_is_not_copied_into_every_pointer() {
    let text = format!(r#"{{"{}": {}}}"#, "k".repeat(600_000), list(std::iter::repeat_n("0", 50)));
    let report = refuse::<HashMap<String, Vec<Port>>>(&text);
    assert_eq!((report.violations().len(), report.is_truncated()), (2, true));
}

thread_local!(static READS: std::cell::Cell<usize> = const { std::cell::Cell::new(0) });

/// Counts how often it is read, which measures the search's work without a clock.
#[derive(Deserialize)]
#[serde(from = "Port")]
struct Counted;

impl From<Port> for Counted {
    fn from(_: Port) -> Self {
        READS.set(READS.get() + 1);
        Self
    }
}

#[test]
fn what_has_passed_is_not_read_again_for_each_fault() {
    #[derive(Deserialize)]
    #[serde(deny_unknown_fields)]
    struct Body {
        items: Vec<Counted>,
        a: (u8, u8),
        b: Port,
        c: Port,
        d: Port,
        e: Port,
    }
    let items = list((0..20_000).map(|n| if n < 19_950 { "1" } else { "0" }));
    let report = refuse::<Body>(&format!(r#"{{"items": {items}, "x": 1, "y": 1}}"#));
    assert_eq!((report.violations().len(), report.is_truncated()), (57, false));
    assert!(READS.get() < 5 * 20_000, "{}", READS.get());
}

#[test]
fn faults_anywhere_in_a_very_long_list_are_all_found() {
    let bad = [3, 40, 70_000, 199_999];
    let text = list((0..200_000).map(|n| if bad.contains(&n) { "0" } else { "1" }));
    let faults = bad.map(|n| format!("/{n} out_of_bounds"));
    check::<Vec<Port>>(&text, &faults.each_ref().map(String::as_str));
}

#[derive(Deserialize)]
#[serde(tag = "op")]
enum Filter {
    Not { of: Box<Filter> },
    All { of: Vec<Filter> },
    Is { value: u8 },
}

#[test]
fn a_fault_deep_in_a_recursive_enum_is_found_within_the_work_limit() {
    let nest = |depth, leaf: &str| r#"{"op":"Not","of":"#.repeat(depth) + leaf + &"}".repeat(depth);
    let many = list(std::iter::repeat_n(r#"{"op":"Is","value":1}"#, 20_000).chain(["5"]));
    for (depth, leaf, fault) in [
        (80, r#"{"op":"Is"}"#, "/value missing_field"),
        (20, &format!(r#"{{"op":"All","of":{many}}}"#), "/of/20000 wrong_type"),
    ] {
        check::<Filter>(&nest(depth, leaf), &[&("/of".repeat(depth) + fault)]);
    }
}

#[test]
fn the_work_limit_ends_a_search_with_what_it_has() {
    let text = format!(r#"{{"op":"All","of":{}}}"#, list(std::iter::repeat_n("{}", 3000)));
    let report =
        json::from_str_with::<Filter>(&text, Limits::new().max_violations(9000)).err().unwrap();
    let found = report.violations().len();
    assert!(report.is_truncated() && (50..3000).contains(&found), "{found}");
}

#[test]
fn a_flattened_map_is_read_a_few_times_and_not_once_for_each_fault() {
    #[derive(Deserialize)]
    struct Flat {
        #[serde(flatten)]
        entries: HashMap<String, Counted>,
    }
    let entries: Vec<String> = (0..20_000)
        .map(|n| format!(r#""{n}": {}"#, if n < 19_000 { "1" } else { r#""x""# }))
        .collect();
    let report = refuse::<Flat>(&format!("{{{}}}", entries.join(",")));
    assert!(report.is_truncated());
    assert!(READS.get() < 12 * 20_000, "{}", READS.get());
}
