//! What the search shows to a type, and what a report shows of a secret.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;

use input_validation::config::Loader;
use input_validation::{BoundedVec, HexDigest, Identifier, Limits, Line, Port, Secret, json};
use serde::de::{DeserializeOwned, Error as _};
use serde::{Deserialize, Deserializer};
use serde_json::{Value, json};

use crate::{check, refuse, summary};

#[derive(Deserialize)]
#[serde(tag = "type")]
enum Tagged<T> {
    Tag { value: T },
}

fn under_a_tag(value: &str) -> String {
    format!(r#"{{"type": "Tag", "value": {value}}}"#)
}

thread_local! {
    static PANICS: Cell<usize> = const { Cell::new(0) };
    static SHOWN: RefCell<Vec<Value>> = const { RefCell::new(Vec::new()) };
}

fn count_and_assert(holds: bool) {
    PANICS.set(PANICS.get() + usize::from(!holds));
    assert!(holds);
}

#[derive(Deserialize)]
struct RawLogin {
    password: String,
    hosts: Vec<String>,
}

#[test]
fn a_list_with_a_bad_item_is_never_emptied() {
    #[derive(Deserialize)]
    #[serde(from = "RawLogin")]
    struct Login;

    impl From<RawLogin> for Login {
        fn from(raw: RawLogin) -> Self {
            count_and_assert(!raw.hosts.is_empty());
            Self
        }
    }
    for (text, fault) in [
        (r#"{"password": "hunter2", "hosts": [1]}"#, "/hosts/0 wrong_type"),
        (r#"{"password": "hunter2", "hosts": 1}"#, "/hosts wrong_type"),
        (r#"{"password": "hunter2"}"#, "/hosts missing_field"),
    ] {
        check::<Login>(text, &[fault]);
        check::<Tagged<Login>>(&under_a_tag(text), &[&format!("/value{fault}")]);
        assert_eq!(PANICS.get(), 0, "{text}");
    }
}

#[test]
fn the_first_panic_ends_the_search() {
    #[derive(Deserialize)]
    #[serde(from = "RawLogin")]
    struct Login;

    impl From<RawLogin> for Login {
        fn from(raw: RawLogin) -> Self {
            count_and_assert(raw.hosts == ["the only host"]);
            Self
        }
    }
    let login = r#"{"password": "hunter2", "hosts": [1]}"#;
    let text = format!("[{login}, {login}, {login}]");
    for refuse in [
        |text: &str| refuse::<Vec<Login>>(text),
        |text: &str| refuse::<Tagged<Vec<Login>>>(&under_a_tag(text)),
    ] {
        PANICS.set(0);
        let report = refuse(&text);
        assert_eq!((PANICS.get(), report.violations().len(), report.is_truncated()), (1, 1, true));
    }
}

/// Notes each value that it is shown, and then reads a `T` from it.
struct Watched<T>(T);

impl<'de, T: DeserializeOwned> Deserialize<'de> for Watched<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let value = Value::deserialize(deserializer)?;
        SHOWN.with_borrow_mut(|shown| shown.push(value.clone()));
        T::deserialize(value).map(Self).map_err(D::Error::custom)
    }
}

const NO_SEARCH: Limits = Limits::new().without_search();

#[test]
fn without_a_search_a_type_sees_only_the_whole_document() {
    type Ports = Watched<BTreeMap<String, Port>>;
    let document = json!({"a": 0, "b": 0});
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("ports.toml");
    std::fs::write(&path, "a = 0\nb = 0").unwrap();
    let readers: [&dyn Fn(Limits) -> _; 4] = [
        &|limits| json::from_str_with::<Ports>(&document.to_string(), limits),
        &|limits| json::from_value_with(document.clone(), limits),
        &|limits| input_validation::toml::from_str_with("a = 0\nb = 0", limits),
        &|limits| Loader::new().file(&path).limits(limits).load(),
    ];
    for read in readers {
        for (limits, sees_more) in [(NO_SEARCH, false), (Limits::new(), true)] {
            assert_eq!(read(limits).err().unwrap().violations().len(), 1 + usize::from(sees_more));
            assert_eq!(SHOWN.take().iter().any(|shown| *shown != document), sees_more);
        }
    }
}

#[test]
fn without_a_search_the_first_fault_is_placed_as_far_as_serde_tells() {
    #[derive(Deserialize)]
    #[serde(deny_unknown_fields)]
    struct Node {
        id: Identifier,
        ports: Option<BTreeMap<Identifier, Vec<Port>>>,
        tagged: Option<Tagged<(Identifier, Port)>>,
        either: Option<Either>,
    }
    #[derive(Deserialize)]
    #[serde(untagged)]
    enum Either {
        Ports(Vec<Port>),
        Name(Identifier),
    }
    for (text, expected) in [
        (r#"{"id": "", "ports": 1}"#, "id: is empty"),
        ("{}", "id: is missing; add it"),
        (r#"{"port": 1}"#, "port: is not a known field; did you mean `ports`?"),
        (r#"{"id": "a", "id": "a"}"#, "id: is given more than once"),
        (r#"{"ports": {"a": [1], "b": [1, 0]}}"#, "ports.b[1]: is out of bounds"),
        (r#"{"ports": {"a": [1], "": [0]}}"#, r#"ports[""]: is empty"#),
        (r#"{"ports": {"a": {}}}"#, "ports.a: expected a list, found an object"),
        (r#"{"tagged": {"type": "Tag", "value": ["", 1]}}"#, "tagged.value[0]: is empty"),
        (
            r#"{"tagged": {"type": "Tag", "value": ["a", 0]}}"#,
            "tagged: holds a value that is not valid",
        ),
        (r#"{"tagged": {"type": "Tag", "value": {}}}"#, "tagged: holds a value that is not valid"),
        (r#"{"tagged": {"type": "Tag"}}"#, "tagged: holds a value that is not valid"),
        (r#"{"either": [0]}"#, "either: fits none of its variants"),
    ] {
        let report = json::from_str_with::<Node>(text, NO_SEARCH).err().unwrap();
        let printed = report.to_string();
        assert!(printed.split_once(' ').unwrap().1.starts_with(expected), "{text}: {printed}");
        assert_eq!(summary(&report).len(), 2, "{text}: one fault, and truncated");
    }
}

#[test]
fn a_report_gives_neither_a_character_nor_the_length_of_a_secret() {
    #[derive(Deserialize)]
    #[serde(untagged)]
    enum OrFlag<T> {
        Flag(bool),
        Other(T),
    }

    #[track_caller]
    fn hides<T: DeserializeOwned>(text: &str, code: &str) {
        let first_fault = json::from_str_with::<Secret<T>>(text, NO_SEARCH).err().unwrap();
        assert_eq!(refuse::<Secret<T>>(text).violations()[0].code(), code);
        for report in [
            refuse::<Secret<T>>(text),
            refuse::<Tagged<Secret<T>>>(&under_a_tag(text)),
            refuse::<OrFlag<Secret<T>>>(text),
            first_fault,
        ] {
            let violation = &report.violations()[0];
            let shown = format!("{} {}", violation.message(), json!(violation.params()));
            assert!(!shown.contains(['7', '§']), "{shown}");
        }
    }
    let (text, list) = (r#""abc§def""#, "[1, 1, 1, 1, 1, 1, 1]");
    hides::<Line<12, 128>>(text, "too_short");
    hides::<Line<1, 4>>(text, "too_long");
    hides::<Identifier>(text, "invalid_characters");
    hides::<HexDigest<8>>(r#""abcdeff""#, "wrong_length");
    hides::<crate::Email>(text, "invalid");
    hides::<u8>("777", "invalid");
    hides::<BoundedVec<u8, 8, 9>>(list, "too_few_items");
    hides::<[u8; 8]>(list, "invalid");
    hides::<[u8; 4]>(list, "invalid");
}
