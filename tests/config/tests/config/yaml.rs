use std::collections::BTreeMap;

use config_tests::{pieces, survives};
use input_validation::{Limits, Port, config, yaml};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::{Value, json};

use crate::{Config, Files, faults};

#[test]
fn a_plain_scalar_is_what_the_type_asks_for() {
    #[derive(Debug, PartialEq, Deserialize)]
    struct Fields {
        text: String,
        port: Port,
        on: bool,
    }
    #[derive(Deserialize)]
    struct Flat {
        #[serde(flatten)]
        fields: Fields,
    }
    for text in ["007", "01e3", "1.10", "no", "true", "0x10", "12:30", "2001-12-14"] {
        let document = format!("text: {text}\nport: 007\non: No");
        let expected = Fields { text: text.into(), port: Port::try_from(7).unwrap(), on: false };
        assert_eq!(yaml::from_str::<Flat>(&document).unwrap().fields, expected);
        assert_eq!(yaml::from_str(&document), Ok(expected));
    }
    assert_eq!(
        faults(yaml::from_str::<Fields>("text: a\nport: '80'\non: \"no\"")),
        ["2:7 /port wrong_type", "3:5 /on wrong_type"]
    );
}

#[test]
fn a_type_that_takes_anything_gets_the_core_schema() {
    for (text, expected) in [
        ("[1, -2, 0x1F, 0o17, 1.5, 1e3]", json!([1, -2, 31, 15, 1.5, 1000.0])),
        ("[true, FALSE, yes, off, 1_000]", json!([true, false, "yes", "off", "1_000"])),
        ("[~, null, NULL, 'null', nil]", json!([null, null, null, "null", "nil"])),
        ("[!!str 1, !!int '1', ! 1, !!null '', !!str ]", json!(["1", 1, "1", null, ""])),
        ("on:\n1: a\n~: b", json!({"on": null, "1": "a", "~": "b"})),
        ("a: |\n  1\nb: >-\n  x\n  y", json!({"a": "1\n", "b": "x y"})),
        ("# nothing", json!(null)),
        ("%YAML 1.2\n---\na\n...\n", json!("a")),
        // Against the specification, and common.
        ("a: [\n  1,\n]\nb: \"x\ny\"", json!({"a": [1], "b": "x y"})),
    ] {
        assert_eq!(yaml::from_str::<Value>(text), Ok(expected), "{text}");
    }
}

#[test]
fn aliases_and_merge_keys_are_written_out() {
    let anchors = "a: &a {x: 1, y: 1}\nb: &b {<<: *a, y: 2, z: 2}\nl: &l [*a]\ne: &e\n&k 7: &s k\n";
    for (text, expected) in [
        ("*a", json!({"x": 1, "y": 1})),
        ("[*k, *s]", json!([7, "k"])),
        ("{*s : 1}", json!({"k": 1})),
        ("{<<: *b}", json!({"x": 1, "y": 2, "z": 2})),
        ("{x: 3, <<: *a}", json!({"x": 3, "y": 1})),
        ("{<<: [*a, *b]}", json!({"x": 1, "y": 1, "z": 2})),
        ("{<<: [*b, *a], z: ~}", json!({"x": 1, "y": 2, "z": null})),
        ("{<<: *l}", json!({"x": 1, "y": 1})),
        ("{<<: *e}", json!({})),
        ("{!!merge <<: *a}", json!({"x": 1, "y": 1})),
        ("[{<<: &c {x: 4}}, *c]", json!([{"x": 4}, {"x": 4}])),
        ("[*a, &a 5, *a]", json!([{"x": 1, "y": 1}, 5, 5])),
        ("{'<<': 1, x: <<}", json!({"<<": 1, "x": "<<"})),
    ] {
        let document: Value = yaml::from_str(&format!("{anchors}it: {text}")).unwrap();
        assert_eq!(document["it"], expected, "{text}");
    }
}

#[test]
fn a_tag_names_a_variant() {
    #[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
    enum Shape {
        Unit,
        New(u8),
        Pair(u8, String),
        Named { x: u8 },
    }
    use Shape::*;
    let text = "- Unit\n- !Unit\n- &n !New 1\n- *n\n- !Pair [1, 2]\n- !Named\n  x: 1\n- New: 2";
    let expected = [Unit, Unit, New(1), New(1), Pair(1, "2".into()), Named { x: 1 }, New(2)];
    assert_eq!(yaml::from_str::<Vec<Shape>>(text).unwrap(), expected);
    assert_eq!(yaml::from_str("!New 1: 2"), Ok(BTreeMap::from([(New(1), 2)])));
    assert_eq!(yaml::from_str("!override [1]"), Ok([1]));
    assert_eq!(
        faults(yaml::from_str::<Vec<Shape>>("- !Neu 1\n- !Named {x: a}")),
        ["1:3 /0 unknown_variant", "2:14 /1/Named/x wrong_type"]
    );
}

#[test]
fn every_fault_is_listed_where_it_was_written() {
    let text = "x: &x {port: 0}\nbad: &bad é\nname: *bad\ndb:\n  <<: *x\nhosts: [a, b c]\n";
    assert_eq!(
        faults(yaml::from_str::<Config>(text)),
        [
            "1:14 /db/port out_of_bounds",
            "3:7 /name invalid_characters",
            "5:3 /db/host missing_field",
            "6:12 /hosts/1 invalid_characters",
        ]
    );
}

#[test]
fn a_repeated_key_is_a_fault_even_where_it_is_ignored() {
    for (text, expected) in [
        ("a: 1\nb: 2\n'a': 3\na: 4", &["3:1 /a duplicate_field", "4:1 /a duplicate_field"][..]),
        ("- {a: {b: 1, b: 1}}", &["1:14 /0/a/b duplicate_field"]),
        ("&k a: 1\n*k : 2", &["2:1 /a duplicate_field"]),
        ("<<: {a: 1, a: 2}", &["1:12 /a duplicate_field"]),
        ("<<: {a: 1}\n<<: {b: 2}", &["2:1 /<< duplicate_field"]),
        ("[1, 2]: a\n[1, 3]: b\n[1, 2]: c", &["3:1 / duplicate_field"]),
    ] {
        assert_eq!(faults(yaml::from_str::<IgnoredAny>(text)), expected, "{text}");
    }
    for text in ["[[a], b]: 1\n[[a, b]]: 2", "[a, b]: 1\n{a: b}: 2", "a: {b: 1}\nb: {a: 1}"] {
        assert!(yaml::from_str::<IgnoredAny>(text).is_ok(), "{text}");
    }
    assert_eq!(
        faults(yaml::from_str::<BTreeMap<String, Port>>("a: 1\na: 2\nb: 0")),
        ["2:1 /a duplicate_field", "3:4 /b out_of_bounds"]
    );
}

#[test]
fn a_syntax_error_names_its_cause() {
    for (text, at, cause) in [
        ("a:\n\tb: 1", "2:2", "a tab cannot indent"),
        ("a:\n    b: 1\n  c: 2", "3:3", "check the indentation"),
        ("a: 1\n  b: 2", "2:4", "check the indentation"),
        ("a: b: c", "1:5", "quote text that holds it"),
        ("a: 1\nb\nc: 2", "2:1", "put `:` and a space"),
        ("a: [1, 2", "1:4", "a `[` is not closed"),
        ("a: {b: 1", "1:4", "a `{` is not closed"),
        ("a: 'x", "1:4", "a quote is not closed"),
        ("a: 'it's'", "1:8", "more follows a closing quote"),
        ("a: \"C:\\dir\"", "1:4", "use single quotes"),
        ("a: *.txt", "1:4", "names no anchor"),
        ("a: @b", "1:4", "quote the value"),
        ("a: >= 1", "1:4", "after `|` or `>`"),
        ("a: - 1", "1:4", "start the list on its own line"),
        ("a: \u{1b}", "1:4", "a control character"),
        ("a:\u{a0}1\nb: 2", "1:3", "a non-breaking or wide space"),
        ("a: 1\nb:\u{a0}2\nc: 3", "2:3", "a non-breaking or wide space"),
        ("<<: 1", "1:5", "`<<` merges a map"),
        ("a: 1\n---\nb: 2", "2:1", "a second document"),
        ("```yaml\na: 1\n```", "1:1", "a Markdown code fence"),
    ] {
        let report = yaml::from_str::<IgnoredAny>(text).unwrap_err();
        assert!(report.to_string().contains(cause), "{text:?}: {report}");
        assert_eq!(faults::<()>(Err(report)), [format!("{at} syntax")], "{text:?}");
    }
}

#[test]
fn a_standard_tag_takes_what_fits_it() {
    for (text, expected) in [
        ("[!!int -12, !!int +7, !!int 0x1F, !!int 0o17]", json!([-12, 7, 31, 15])),
        ("[!!float 1.5, !!float '1e3', !!float .5]", json!([1.5, 1000.0, 0.5])),
        ("[!!bool TRUE, !!bool false, !!bool yes, !!bool Off]", json!([true, false, true, false])),
        ("[!!null , !!null ~, !!str ~, !!str null]", json!([null, null, "~", "null"])),
        ("!!binary |\n  aGk+\n  /w==", json!("aGk+\n/w==\n")),
        ("[!!timestamp 2001-12-14, !!value =]", json!(["2001-12-14", "="])),
        ("!!timestamp 2001-12-14t21:59:43-05:00", json!("2001-12-14t21:59:43-05:00")),
        ("[!!map {a: 1}, !!set {a}]", json!([{"a": 1}, {"a": null}])),
        ("[!!seq [1], !!omap [a: 1], !!pairs []]", json!([[1], [{"a": 1}], []])),
        ("[!<tag:yaml.org,2002:str> 1, !<tag:a.example,2026:x> 1]", json!(["1", 1])),
        ("[!<x> '', !<x> '1', !<x> [1], !x ]", json!(["", "1", [1], null])),
    ] {
        assert_eq!(yaml::from_str::<Value>(text), Ok(expected), "{text}");
    }
    let [up, down, none] = yaml::from_str("[!!float .inf, !!float -.INF, !!float .NaN]").unwrap();
    assert!([up, down] == [f64::INFINITY, f64::NEG_INFINITY] && f64::is_nan(none));
}

#[test]
fn a_tag_that_would_lose_its_text_is_refused_even_where_it_is_ignored() {
    let unknown = [
        "!!hunter2",
        "!!hunter2 x",
        "!!hunter2 'x'",
        "!!hunter2 [1]",
        "!!hunter2 {a: 1}",
        "!!Str hunter2",
        "!!python/name:hunter2",
        "!<hunter2>",
        "!<tag:yaml.org,2002:hunter2> x",
    ];
    let misfits = [
        "!!int",
        "!!int hunter2",
        "!!int 1.5",
        "!!int 1_000",
        "!!int 0x",
        "!!int 0xg",
        "!!int 0o8",
        "!!int -0x1",
        "!!int +",
        "!!float hunter2",
        "!!float inf",
        "!!float -.nan",
        "!!float 1e999",
        "!!bool hunter2",
        "!!bool 1",
        "!!null hunter2",
        "!!binary hunter2!",
        "!!timestamp hunter2",
        "!!timestamp 2001-12",
        "!!merge hunter2",
        "!!value hunter2",
        "!!map hunter2",
        "!!seq",
        "!!map [1]",
        "!!seq {a: 1}",
        "!!str [1]",
        "!!null {}",
    ];
    for (values, cause) in [(&unknown[..], "no such tag"), (&misfits, "does not fit")] {
        for value in values {
            let report = yaml::from_str::<IgnoredAny>(&format!("password: {value}")).unwrap_err();
            let message = report.to_string();
            assert!(message.contains(cause) && message.contains("quote"), "{value}: {message}");
            assert!(!message.contains("hunter2"), "{message}");
            assert_eq!(faults::<()>(Err(report)), ["1:11 syntax"], "{value}");
        }
    }
    assert_eq!(faults(yaml::from_str::<IgnoredAny>("!!int a: 1")), ["1:1 syntax"]);
    assert_eq!(yaml::from_str::<Value>("a: '!!hunter2'"), Ok(json!({"a": "!!hunter2"})));
}

#[test]
fn an_unquoted_template_is_told_to_get_quotes() {
    for (text, at) in [
        ("id: {{ name }}", "1:5"),
        ("a: 1\r\nid: {{name}}\r\nb: 2", "2:5"),
        ("id: {{ .Values.name | default \"x\" }}", "1:5"),
        ("id: {{ host }}:{{ port }}", "1:5"),
        ("a: 1\nid: {{ name }}-blue", "2:5"),
        ("id: {{ names[0] }}", "1:5"),
        ("- {{ name }}/bin", "1:3"),
        ("ids: [a, {{ name }}]", "1:10"),
        ("{{ name }}: 1", "1:1"),
    ] {
        let report = yaml::from_str::<Value>(text).unwrap_err();
        assert!(report.to_string().contains("quote the value"), "{text:?}: {report}");
        assert_eq!(faults::<()>(Err(report)), [format!("{at} syntax")], "{text:?}");
    }
    for text in ["a: '{{ b }}'", "a: ${{ b }}", "a: x {{ b }}", "{{a: 1}: 2}", "a: {b, c: {d}}"] {
        assert!(yaml::from_str::<IgnoredAny>(text).is_ok(), "{text}");
    }
    for text in ["a: 'b: {{' c", "a: b{{: c: d", "a: @b # c: {{", "a: x {{ b }}: c"] {
        let report = yaml::from_str::<IgnoredAny>(text).unwrap_err();
        assert!(!report.to_string().contains("{{"), "{text:?}: {report}");
    }
}

#[test]
fn a_list_is_located_at_its_first_dash() {
    for (text, at) in [("a:\n- 1", "2:1"), ("a:\n  - 1", "2:3"), ("a:\r-   1", "2:1")] {
        let read = yaml::from_str::<BTreeMap<String, Port>>(text);
        assert_eq!(faults(read), [format!("{at} /a wrong_type")], "{text:?}");
    }
    assert_eq!(faults(yaml::from_str::<Vec<Port>>("- - 1")), ["1:3 /0 wrong_type"]);
}

#[test]
fn what_an_alias_stands_for_counts_exactly_toward_the_limits() {
    let code = |text, limits| {
        yaml::from_str_with::<IgnoredAny>(text, limits).err().map(|it| it.violations()[0].code())
    };
    // A node counts as its text, or one byte if it has none, and one byte more.
    for (text, copied) in [("[&a abc, *a]", 4), ("[&a [b, ''], *a]", 6), ("[&a !Tag b, *a]", 8)] {
        let most = text.len() + copied;
        assert_eq!(code(text, Limits::new().max_bytes(most)), None, "{text}");
        assert_eq!(code(text, Limits::new().max_bytes(most - 1)), Some("too_large"), "{text}");
    }
    for (text, levels) in [("[&a [1], [*a]]", 3), ("[[1]]", 2), ("[!Tag 1]", 2)] {
        assert_eq!(code(text, Limits::new().max_depth(levels)), None, "{text}");
        assert_eq!(code(text, Limits::new().max_depth(levels - 1)), Some("too_deep"), "{text}");
    }
}

#[test]
fn each_way_of_saving_reads_like_the_clean_file() {
    for (text, is_valid) in [("a: é😀\nb: |\n  x\n  y\n", true), ("é: [1]\nb: {}\n", false)] {
        let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        let utf16 = |unit: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(unit).collect();
        let files = Files::new(&[
            ("clean.yaml", Vec::from(text)),
            ("marked.yml", marked.clone().into()),
            ("unended.YAML", text.trim_end().into()),
            ("mac.yaml", text.replace('\n', "\r").into()),
            ("little.yaml", utf16(u16::to_le_bytes)),
            ("big.yaml", utf16(u16::to_be_bytes)),
        ]);
        let places = |report: input_validation::Report| {
            Vec::from_iter(report.violations().iter().map(|v| (v.location(), v.code())))
        };
        let clean = yaml::from_str::<BTreeMap<String, String>>(text).map_err(places);
        assert_eq!(clean.is_ok(), is_valid);
        assert_eq!(yaml::from_str(&marked).map_err(places), clean);
        for path in &files.paths {
            assert_eq!(config::from_path(path).map_err(places), clean, "{path:?}");
        }
    }
}

#[test]
fn an_empty_file_suits_a_type_that_needs_nothing() {
    let files = Files::new(&[("empty.yaml", "")]);
    assert_eq!(config::from_path(files.path("empty.yaml")), Ok(BTreeMap::<String, u8>::new()));
    let report = config::from_path::<Config>(files.path("empty.yaml")).unwrap_err();
    assert!(report.to_string().ends_with("the file is empty; fill it in"), "{report}");
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 4000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_text_gives_a_value_or_a_sound_report(dice in prop::collection::vec(any::<u8>(), 0..12)) {
        survives(&pieces(&dice));
    }
}

#[test]
fn equal_numbers_under_flatten_are_told_apart() {
    #[derive(Deserialize)]
    struct Login {
        password: String,
    }
    #[derive(Deserialize)]
    struct Open {
        #[serde(flatten)]
        login: Login,
        #[serde(flatten)]
        rest: BTreeMap<String, Value>,
    }
    let read = |count| {
        let others = String::from_iter((0..count).map(|n| format!("k{n}: 7\n")));
        yaml::from_str::<Open>(&format!("password: 7\n{others}"))
    };
    for count in [50, 5000] {
        let Open { login, rest } = read(count).unwrap();
        assert!(login.password == "7" && rest.values().all(|value| *value == 7));
    }
}
