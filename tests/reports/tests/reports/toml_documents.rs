use std::collections::{BTreeMap, HashMap};
use std::fmt::Debug;

use input_validation::toml::{from_str, from_str_with};
use input_validation::{EnvName, Identifier, Limits, Port, UniqueMap};
use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};
use toml::Spanned;
use toml::value::{Date, Datetime, Time};

use crate::summary;

#[track_caller]
fn places<T: DeserializeOwned>(text: &str) -> Vec<String> {
    let report = from_str::<T>(text).err().expect("the document is refused");
    let place = |index: usize| {
        report.violations().get(index).map(|v| format!("{} ", v.location().unwrap()))
    };
    summary(&report)
        .iter()
        .enumerate()
        .map(|(index, line)| place(index).unwrap_or_default() + line)
        .collect()
}

#[derive(Deserialize)]
struct Server {
    id: Identifier,
    port: Port,
}

#[test]
fn faults_come_in_document_order() {
    let text =
        "[[z]]\nport = 0x10000\nid = 'a'\n[[a]]\nid = 1979-05-27\n[[z]]\nport = 1_0.5\nid = true";
    assert_eq!(
        places::<HashMap<String, Vec<Server>>>(text),
        [
            "2:8 /z/0/port out_of_bounds",
            "4:1 /a/0/port missing_field",
            "5:6 /a/0/id wrong_type",
            "7:8 /z/1/port wrong_type",
            "8:6 /z/1/id wrong_type"
        ]
    );
}

#[test]
fn a_repeated_key_hides_nothing() {
    let text =
        "[a]\nid = 'x'\n\"id\" = 'y'\nport = 0\n[a]\n[b]\nid = {k = 1, k = 2}\nport = 1\nport = 2";
    assert_eq!(
        places::<HashMap<String, Server>>(text),
        [
            "3:1 /a/id duplicate_field",
            "4:8 /a/port out_of_bounds",
            "5:2 /a duplicate_field",
            "7:6 /b/id wrong_type",
            "7:14 /b/id/k duplicate_field",
            "9:1 /b/port duplicate_field"
        ]
    );
    assert_eq!(places::<IgnoredAny>("a = 1\na = 2\nb = 01"), ["3:5  syntax", "…"]);
}

#[test]
fn every_way_to_define_a_key_twice_is_a_repeat() {
    let many: String = (0..20).map(|n| format!("k{n} = 1\n")).collect();
    for (text, expected) in [
        ("a = 1\n[a]", "2:2 /a"),
        ("[a]\n[[a]]", "2:3 /a"),
        ("[[a]]\n[a]", "2:2 /a"),
        ("a = []\n[[a]]", "2:3 /a"),
        ("a.b = 1\n[a]", "2:2 /a"),
        ("[a.b]\n[a]\n[a]", "3:2 /a"),
        ("[a.b]\n[a]\nb.c = 1", "3:1 /a/b"),
        ("[a.b.c]\n[a]\nb.d = 1\n[a.b]", "4:4 /a/b"),
        ("[[a.b]]\n[a]\nb.c = 1", "3:3 /a/b/0/c"),
        ("a = {b = {}, b.c = 1}", "1:14 /a/b"),
        ("a = {b.c = 1, b = 1}", "1:15 /a/b"),
        (&format!("{many}k0 = 2"), "21:1 /k0"),
        (&format!("{many}k8 = 2"), "21:1 /k8"),
        (&format!(r#"{many}"k\u00319" = 2"#), "21:1 /k19"),
        (&format!("a = 1\na = 2\n#{}", " ".repeat(2 << 20)), "2:1 /a"),
    ] {
        assert_eq!(
            places::<IgnoredAny>(text),
            [format!("{expected} duplicate_field")],
            "{text:.99}"
        );
    }
}

#[test]
fn tables_are_put_together_as_the_toml_crate_does_it() {
    let lines: Vec<String> = ["a", "a.a", "a.b", "a.a.a", "a.a.b"]
        .iter()
        .flat_map(|key| {
            ["[K]", "[[K]]", "K = 1", "K = {}", "K = [{}]"].map(|l| l.replace('K', key))
        })
        .collect();
    let pairs = lines.iter().flat_map(|one| lines.iter().map(move |two| (one, two)));
    for (one, two) in pairs {
        let documents = lines.iter().map(|three| format!("{one}\n{two}\n{three}"));
        for text in documents.chain([format!("t = {{{one}, {two}}}")]) {
            let theirs = toml::from_str::<toml::Table>(&text).ok();
            assert_eq!(from_str::<toml::Table>(&text).ok(), theirs, "{text}");
        }
    }
}

#[test]
fn only_an_open_table_can_be_added_to() {
    for (value, kind) in [
        ("{}", "inline table"),
        ("[{}]", "array"),
        ("''", "string"),
        ("1", "integer"),
        ("1.0", "float"),
        ("true", "boolean"),
        ("07:32:00", "datetime"),
    ] {
        for addition in [" a.b = 1", "[a.b]"] {
            let report = from_str::<IgnoredAny>(&format!("a = {value}\n{addition}")).unwrap_err();
            let reason = format!("cannot extend value of type {kind} with a dotted key");
            assert_eq!(report.to_string(), format!("2:2: syntax error: {reason}"));
        }
    }
}

#[test]
fn a_map_keeps_the_files_order() {
    for (text, expected) in [
        ("\u{feff}Z = 1\nA = 2", "ZA"),
        ("Z.x = 1\nA = 2\nZ.y = 3", "ZA"),
        ("[[Z]]\n[A]\n[[Z]]\n[M.x]", "ZAM"),
        ("[A.x]\n[Z]\n[A]", "ZA"),
    ] {
        let map: UniqueMap<EnvName, IgnoredAny, 4> = from_str(text).unwrap();
        assert_eq!(map.iter().map(|(key, _)| key.as_str()).collect::<String>(), expected);
    }
}

#[test]
fn tables_may_be_defined_after_their_subtables_at_any_count() {
    let names = || (0..30_000).map(|n| format!("k{n}"));
    let implied = names().map(|name| format!("[{name}.x]\n"));
    let text: String = implied.chain(names().rev().map(|name| format!("[{name}]\n"))).collect();
    let map: UniqueMap<String, IgnoredAny, 30_000> = from_str(&text).unwrap();
    assert!(map.iter().map(|(key, _)| key.clone()).eq(names().rev()));
}

#[test]
fn values_and_spans_are_those_of_the_toml_crate() {
    #[derive(Debug, Deserialize, PartialEq, Eq, PartialOrd, Ord)]
    enum Mode {
        Off,
        One(u8),
        Two(u8, u8),
        On { port: u16 },
    }
    #[derive(Debug, Deserialize, PartialEq, Eq, PartialOrd, Ord)]
    struct Name(String);
    type Spans<T> = BTreeMap<Spanned<String>, Spanned<T>>;

    #[track_caller]
    fn same<T: DeserializeOwned + Debug>(text: &str) {
        let theirs: BTreeMap<String, T> = toml::from_str(text).unwrap();
        let ours: BTreeMap<String, T> = from_str(text).unwrap();
        assert_eq!(format!("{ours:?}"), format!("{theirs:?}"));
    }
    same::<Vec<Mode>>("a = ['Off', {Off = {}}, {Off = []}, {One = 1}, {On = {port = 1}}]");
    same::<Vec<Mode>>("a = [{Two = [1, 2]}, {Two = {0 = 1, 1 = 2}}]");
    same::<(u64, i128, u128)>(&format!("a = [{}, {}, {}]", u64::MAX, i128::MIN, u128::MAX));
    same::<Vec<f64>>("a = [0xff, 0o7, 0b1, +1_000, -0.0, 1e308, +inf, -inf, nan]");
    same::<(Datetime, Option<Date>, Time)>("a = [1979-05-27 07:32:00Z, 1979-05-27, 07:32]");
    same::<toml::Value>("a = {b.c = \"\\e\\u00e9\", d = [1979-05-27, '''\nx''', {},],\n}");
    same::<BTreeMap<i8, BTreeMap<bool, BTreeMap<char, u8>>>>("a.-1.true.x = 1");
    same::<BTreeMap<Mode, BTreeMap<Name, u8>>>("a.Off.x = 1");
    same::<Spans<toml::Value>>(
        "[a]\nb = [ 1 ]\n'c' = { }\nd.e = 1\n[a.f.g]\n[ a.f ]\n[[a.h]]\n[[a.h]]",
    );
    same::<Spanned<Vec<Spanned<Spans<Datetime>>>>>("[[a]]\nb = 1979-05-27\n[[a]]");
}

#[test]
fn the_toml_crates_own_forms_are_no_faults() {
    #[derive(Deserialize)]
    enum Mode {
        Off,
        On { port: Port },
    }
    #[derive(Deserialize)]
    struct Forms {
        when: toml::value::Datetime,
        pair: (f64, i128),
        modes: Vec<Mode>,
        port: Port,
    }
    let text = "when = 1979-05-27\npair = [-inf, 99999999999999999999]\nmodes = [{Off = {}}, {Off = [1]}, {On = {port = 1, x = 1}}]\nport = 0";
    assert_eq!(
        places::<Forms>(text),
        [
            "3:29 /modes/1/Off wrong_type",
            "3:52 /modes/2/On/x unknown_field",
            "4:8 /port out_of_bounds"
        ]
    );

    #[derive(Deserialize)]
    struct Spans {
        id: toml::Spanned<String>,
        port: Port,
    }
    assert_eq!(places::<Spans>("id = 'a'\nport = 0"), ["2:8 /port out_of_bounds"]);
    assert_eq!(
        places::<Spans>("id = 1\nport = 0"),
        ["1:6 /id wrong_type", "2:8 /port out_of_bounds"]
    );
    assert_eq!(
        places::<HashMap<String, f64>>(&format!("a = {}", "9".repeat(50))),
        ["1:5 /a invalid"]
    );
}

#[test]
fn a_value_passes_only_for_its_own_kind() {
    #[derive(Default, Deserialize)]
    #[serde(default)]
    struct Kinds {
        pair: (u8, u8),
        array: [u8; 2],
        map: HashMap<String, String>,
        nested: Option<Box<Kinds>>,
        wide: u128,
        float: f64,
        bad: bool,
    }
    let widest = format!("wide = {}", u128::MAX);
    for (line, fault) in [
        ("pair = [1, 2]", None),
        ("pair = [1, 2, 3]", Some("1:8 /pair")),
        ("array = [1, 2, 3]", Some("1:9 /array")),
        ("map = 1979-05-27", Some("1:7 /map")),
        ("nested = 07:32:00", Some("1:10 /nested")),
        ("nested = [[1, 2]]", Some("1:10 /nested")),
        (&widest, None),
        ("wide = 0xffff_ffff_ffff_ffff_ffff_ffff_ffff_ffff", None),
        (&format!("{widest}0"), Some("1:8 /wide")),
        (&format!("float = {}", "9".repeat(39)), Some("1:9 /float")),
        ("float = 1e999", Some("1:9 /float")),
        ("ignored = 1e999", None),
    ] {
        assert_eq!(from_str::<Kinds>(line).is_ok(), fault.is_none(), "{line}");
        let places = places::<Kinds>(&format!("{line}\nbad = 0"));
        let places: Vec<_> = places.iter().map(|line| line.rsplit_once(' ').unwrap().0).collect();
        assert_eq!(places, [fault.as_slice(), &["2:7 /bad"]].concat(), "{line}");
    }
}

#[test]
fn the_first_syntax_error_is_given_and_quotes_no_line() {
    for (text, expected) in [
        (
            "a = 1\ntoken = hunter2",
            "2:9: syntax error: string values must be quoted, expected literal string",
        ),
        ("a = 'hunter\n2'\n[b", "1:12: syntax error: invalid literal string, expected `'`"),
        ("a = [\n1,\n2", "3:2: syntax error: unclosed array, expected `]`"),
        ("a = 01", "1:5: syntax error: unexpected leading zero"),
        ("a = “x”", "1:5: syntax error: found a curly quote; use a straight one"),
    ] {
        assert_eq!(from_str::<IgnoredAny>(text).unwrap_err().to_string(), expected);
    }
}

#[test]
fn a_malformed_scalar_is_a_syntax_error_even_where_it_is_ignored() {
    for value in [
        "0x",
        "0o",
        "0b",
        "1_0junk",
        "+1_0junk",
        "-1_a",
        "1_0_f",
        "1_0-1",
        "1_0:30",
        "1_0é",
        "0x_",
        "1_",
        "1e",
        "1.",
        "1_0.5x",
        "2026-02-30",
        "24:00:00",
        "truely",
        "infinity",
    ] {
        for text in
            [format!("a = {value}"), format!("a = [{value}]"), format!("a = {{b = {value}}}")]
        {
            let report = from_str::<IgnoredAny>(&text).unwrap_err();
            assert_eq!(summary(&report), [" syntax", "…"], "{text}");
            assert!(!report.to_string().contains("junk"), "{report}");
        }
    }
    assert_eq!(
        from_str::<IgnoredAny>("a = 1_0junk").unwrap_err().to_string(),
        "1:5: syntax error: invalid integer number; quote the value if it is text"
    );
}

#[test]
fn every_short_scalar_is_read_as_the_toml_crate_reads_it() {
    const PARTS: [&str; 14] =
        ["0", "1", "9", "_", "+", "-", ".", "e", "f", "0x", "0o", "0b", "inf", "07:32"];
    let mut values = vec![String::new()];
    for _ in 0..4 {
        values = values.iter().flat_map(|value| PARTS.map(|part| value.clone() + part)).collect();
        for text in values.iter().map(|value| format!("a = {value}")) {
            // The toml crate checks an integer only as it converts it, so it must be asked for one.
            let theirs = toml::from_str::<toml::Table>(&text).ok();
            let ignored = from_str::<IgnoredAny>(&text);
            assert_eq!(ignored.is_ok(), theirs.is_some(), "{text}");
            if theirs.is_some() {
                assert_eq!(from_str::<toml::Table>(&text).ok(), theirs, "{text}");
            }
        }
    }
}

#[test]
fn an_integer_goes_to_the_visitor_method_that_the_toml_crate_calls() {
    struct Method(&'static str);
    struct Which;
    impl serde::de::Visitor<'_> for Which {
        type Value = Method;

        fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            f.write_str("an integer")
        }

        fn visit_i64<E>(self, _: i64) -> Result<Method, E> {
            Ok(Method("i64"))
        }

        fn visit_u64<E>(self, _: u64) -> Result<Method, E> {
            Ok(Method("u64"))
        }
    }
    impl<'de> Deserialize<'de> for Method {
        fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
            from.deserialize_any(Which)
        }
    }
    let text = format!("a = [0, -0, +1, -1, 0xff, {}, {}]", i64::MAX, 1u64 << 63);
    for read in [from_str(&text).ok(), toml::from_str(&text).ok()] {
        let read: HashMap<String, [Method; 7]> = read.unwrap();
        let methods = read["a"].each_ref().map(|method| method.0);
        assert_eq!(methods, ["i64", "i64", "i64", "i64", "i64", "i64", "u64"]);
    }
}

#[test]
fn a_multi_line_string_is_the_same_with_either_line_break() {
    for (value, expected) in [
        ("'''\nx\n\ny\\r\n'''", "x\n\ny\\r\n"),
        ("\"\"\"\nx\ny \\\n  z\"\"\"", "x\ny z"),
        ("\"\"\"x\\r\ny\\r\\n\"\"\"", "x\r\ny\r\n"),
    ] {
        for value in [value.to_owned(), value.replace('\n', "\r\n")] {
            let read: HashMap<String, String> = from_str(&format!("a = {value}")).unwrap();
            assert_eq!(read["a"], expected, "{value:?}");
        }
    }
    let lone = from_str::<IgnoredAny>("a = \"\"\"x\r\r\n\"\"\"").unwrap_err();
    assert_eq!(summary(&lone), [" syntax", "…"]);
}

#[test]
fn a_span_indexes_the_text_that_was_given() {
    for text in ["'é' = [1, 2] # x", "\u{feff}'é' = [1, 2]"] {
        let map: BTreeMap<Spanned<String>, Spanned<Vec<u8>>> = from_str(text).unwrap();
        let (key, value) = map.first_key_value().unwrap();
        assert_eq!([&text[key.span()], &text[value.span()]], ["'é'", "[1, 2]"]);
    }
    assert_eq!(places::<HashMap<String, Port>>("\u{feff}a = 0"), ["1:5 /a out_of_bounds"]);
}

#[test]
fn the_loader_gives_a_span_in_the_file_that_set_the_value() {
    let folder = tempfile::tempdir().unwrap();
    let [base, local] = ["base.toml", "local.toml"].map(|name| folder.path().join(name));
    std::fs::write(&base, "a = 1\nb = 2\nc = 3").unwrap();
    std::fs::write(&local, "b =  22").unwrap();
    let loader = input_validation::config::Loader::new().file(base).file(local).set("c", "4");
    let read: BTreeMap<String, Spanned<u8>> = loader.load().unwrap();
    let read = Vec::from_iter(read.values().map(|value| (*value.get_ref(), value.span())));
    assert_eq!(read, [(1, 4..5), (22, 5..7), (4, 0..0)]);
}

#[test]
fn a_markdown_fence_is_named() {
    for text in ["```toml\na = 1\n```", "```\r\na = 1", "a = 1\n```\n"] {
        let report = from_str::<IgnoredAny>(text).unwrap_err();
        assert!(report.to_string().ends_with("Markdown code fence; remove it"), "{report}");
    }
}

#[test]
fn depth_is_limited_however_it_is_written() {
    fn key(parts: usize) -> String {
        vec!["k"; parts].join(".")
    }
    // Each gives a document of this many levels.
    let shapes: [fn(usize) -> String; 6] = [
        |levels| format!("{} = 1", key(levels)),
        |levels| format!("[{}]", key(levels - 1)),
        |levels| format!("[[{}]]", key(levels - 2)),
        |levels| format!("a = {}{}", "[".repeat(levels - 1), "]".repeat(levels - 1)),
        |levels| format!("a = {}1{}", "{k = ".repeat(levels - 1), "}".repeat(levels - 1)),
        |levels| format!("[[k]]\n[{}]\n{} = [{{{} = 1}}]", key(40), key(40), key(levels - 82)),
    ];
    for (shape, most) in shapes.iter().flat_map(|shape| [(shape, 128), (shape, 256)]) {
        let code = |levels| {
            let read = from_str_with::<toml::Table>(&shape(levels), Limits::new().max_depth(most));
            read.err().map(|report| report.violations()[0].code())
        };
        let expected = [None, Some("too_deep"), Some("too_deep")];
        assert_eq!([code(most), code(most + 1), code(most * 100)], expected, "{}", shape(most));
    }
    for (text, most, place) in [("a = [[1]]", 2, "1:6"), ("a = [[[", 2, "1:6"), ("", 0, "1:1")] {
        let report = from_str_with::<IgnoredAny>(text, Limits::new().max_depth(most)).unwrap_err();
        let expected = format!("{place}: is nested too deeply: the most is {most} levels");
        assert_eq!(report.to_string(), expected);
    }
}
