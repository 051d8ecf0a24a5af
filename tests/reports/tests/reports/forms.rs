//! Untagged enums, and rules that serde's buffer hides among the errors of fields.

use std::collections::{BTreeMap, HashMap};
use std::net::IpAddr;

use input_validation::*;
use serde::{Deserialize, Deserializer};

use crate::{check, message};

#[derive(Deserialize)]
#[serde(tag = "role", rename_all = "lowercase")]
enum Message {
    User { content: Content, name: Option<Identifier> },
    Tool { id: Identifier, content: Content },
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Content {
    Text(Prompt),
    Parts(Vec<Part>),
}

#[derive(Deserialize)]
#[serde(tag = "type", rename_all = "lowercase")]
enum Part {
    Text { text: Prompt },
    Image { url: NonBlank },
}

/// Reads a `T` through serde's buffer.
#[derive(Deserialize)]
#[serde(tag = "type")]
enum Under<T> {
    Tag { value: T },
}

#[track_caller]
fn check_both<T: serde::de::DeserializeOwned>(value: &str, expected: &[&str]) {
    check::<T>(value, expected);
    let below =
        |line: &&str| if *line == "…" { (*line).to_owned() } else { format!("/value{line}") };
    let expected: Vec<String> = expected.iter().map(below).collect();
    let expected: Vec<&str> = expected.iter().map(String::as_str).collect();
    check::<Under<T>>(&format!(r#"{{"type": "Tag", "value": {value}}}"#), &expected);
}

#[test]
fn faults_in_a_message_are_at_their_places() {
    let parts = r#"[{"type": "text", "text": "hi"}, {"type": "text", "text": "\u0000"}, {"type": "image"}]"#;
    let cases: [(&str, &[&str]); 5] = [
        (r#"{"role":"tool","id":"ok","content":5}"#, &["/content wrong_type"]),
        (r#"{"role":"user","content":5,"name":7}"#, &["/content wrong_type", "/name wrong_type"]),
        (
            &format!(r#"{{"role": "user", "content": {parts}}}"#),
            &["/content/1/text null_byte", "/content/2/url missing_field"],
        ),
        ("{}", &["/role missing_field", "…"]),
        (
            r#"{"role": "usr", "content": 5, "id": ""}"#,
            &["/role unknown_variant", "/content wrong_type", "…"],
        ),
    ];
    for (text, expected) in cases {
        check_both::<Message>(text, expected);
    }
    assert_eq!(message::<Message>("{}"), "is missing; expected one of `user`, `tool`");
    assert!(message::<Content>("5").ends_with(") or a list, found a number"));
}

#[test]
fn a_rules_refusal_beats_a_wrong_type() {
    #[derive(Deserialize)]
    #[serde(untagged)]
    enum Service {
        Name(Identifier),
        Number(Port),
    }
    check_both::<Vec<Service>>(
        r#"[0, "", true]"#,
        &["/0 out_of_bounds", "/1 empty", "/2 wrong_type"],
    );
}

#[test]
fn an_object_is_held_to_the_form_that_reads_most_of_it() {
    #[derive(Deserialize)]
    #[serde(untagged)]
    enum Upstream {
        Link { link: Identifier },
        Socket { address: Port, host: IpAddr, tries: Option<u8> },
        Named { address: Identifier, zone: Identifier },
    }
    let cases: [(&str, &[&str]); 6] = [
        (r#"{"address": 0, "host": "::1"}"#, &["/address out_of_bounds"]),
        (r#"{"address": "a", "host": "::1"}"#, &["/address wrong_type"]),
        (r#"{"address": true, "zone": "a"}"#, &["/address wrong_type"]),
        (r#"{"address": 1, "tries": 1}"#, &["/host missing_field"]),
        (r#"{"one": 1, "other": 2}"#, &[" invalid", "…"]),
        ("{}", &[" invalid", "…"]),
    ];
    for (text, expected) in cases {
        check_both::<Upstream>(text, expected);
    }
}

#[test]
fn a_form_that_ignores_most_of_an_object_proves_nothing() {
    #[derive(Deserialize)]
    #[serde(untagged)]
    enum Either {
        Link { link: Identifier, label: Option<Identifier> },
        Other { other: Identifier },
    }
    check_both::<Either>(r#"{"label": "a", "x": 1, "y": 1}"#, &[" invalid", "…"]);
    check_both::<Either>(r#"{"label": "a", "x": 1}"#, &["/link missing_field"]);
    // The label's error is not about the object.
    check_both::<Either>(r#"{"label": 5, "x": 1, "y": 1}"#, &[" invalid", "…"]);
}

#[test]
fn a_flattened_enum_is_found_by_its_key() {
    #[derive(Deserialize)]
    #[serde(rename_all = "lowercase")]
    enum Source {
        File(Identifier),
        Socket { port: Port, host: IpAddr },
    }
    #[derive(Deserialize)]
    struct Input {
        name: String,
        size: Option<u8>,
        #[serde(flatten)]
        source: Source,
    }
    let cases: [(&str, &[&str]); 3] = [
        (r#"{"size": 1, "file": 5}"#, &["/name missing_field", "/file wrong_type"]),
        (
            r#"{"name": "a", "size": 1, "socket": {"port": true}}"#,
            &["/socket/host missing_field", "/socket/port wrong_type"],
        ),
        (r#"{"name": "a", "size": 1}"#, &[" invalid"]),
    ];
    for (text, expected) in cases {
        let found = crate::summary(&crate::refuse::<Under<Input>>(&format!(
            r#"{{"type": "Tag", "value": {text}}}"#
        )));
        let faults: Vec<&str> =
            found.iter().filter_map(|line| line.strip_prefix("/value")).collect();
        assert_eq!(faults, expected, "{text}");
    }
}

#[test]
fn a_bad_choice_among_many_hides_its_neighbours_only_if_it_is_a_tag() {
    #[derive(Deserialize)]
    enum Letter {
        A,
        B,
        C,
        D,
        E,
        F,
        G,
        H,
        I,
        J,
    }
    #[derive(Deserialize)]
    struct Plain {
        letter: Letter,
        size: u8,
    }
    check_both::<Plain>(
        r#"{"letter": "x", "size": true}"#,
        &["/letter unknown_variant", "/size wrong_type"],
    );

    #[derive(Deserialize)]
    #[serde(tag = "t", content = "c")]
    enum Call {
        A(u8),
        B(u8),
        C(u8),
        D(u8),
        E(u8),
        F(u8),
        G(u8),
        H(u8),
        I(u8),
        J(bool),
    }
    check_both::<Call>(r#"{"t": "x", "c": true}"#, &["/t unknown_variant", "…"]);
}

#[test]
fn the_odd_item_of_a_list_is_the_one_that_most_disagree_with() {
    #[derive(Deserialize)]
    #[serde(untagged)]
    enum Input {
        Words(Vec<String>),
        Tokens(Vec<u32>),
    }
    check_both::<Input>(r#"["a", 1, 2, true]"#, &["/0 wrong_type", "/3 wrong_type"]);
    check_both::<Input>(r#"["a", 1]"#, &[" invalid"]);
    check_both::<Input>(&format!(r#"[{}"a"]"#, "1,".repeat(500)), &["/500 wrong_type"]);
}

#[test]
fn a_first_item_that_sets_the_type_of_the_rest_may_be_the_odd_one() {
    struct Even;
    impl<'de> serde::de::Visitor<'de> for Even {
        type Value = Self;

        fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            f.write_str("a list")
        }

        fn visit_seq<A: serde::de::SeqAccess<'de>>(self, mut list: A) -> Result<Self, A::Error> {
            match list.next_element::<TextOr<String, u8>>()? {
                Some(TextOr::Text(_)) => while list.next_element::<String>()?.is_some() {},
                _ => while list.next_element::<u8>()?.is_some() {},
            }
            Ok(Self)
        }
    }
    impl<'de> Deserialize<'de> for Even {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            deserializer.deserialize_seq(Self)
        }
    }
    check::<Even>(r#"[1, "a", "b"]"#, &["/0 wrong_type"]);
    check::<Even>(r#"[null, "a", "b"]"#, &["/0 wrong_type"]);
    check::<Even>(r#"[null, 1, 2]"#, &["/0 wrong_type"]);
}

#[test]
fn a_bad_key_of_a_flattened_map_is_blamed() {
    #[derive(Deserialize)]
    struct Open<K: Ord> {
        id: Identifier,
        #[serde(flatten)]
        rest: BTreeMap<K, Port>,
    }
    let text = r#"{"a b": 0, "id": "a", "c": 1}"#;
    check_both::<Open<Identifier>>(text, &["/a b invalid_characters", "/a b out_of_bounds"]);
    check_both::<Open<IpAddr>>(r#"{"id": "a", "::1": 1, "x": 1}"#, &["/x invalid", "…"]);
}

macro_rules! rule {
    ($name:ident, $raw:ty, $holds:expr) => {
        #[derive(Deserialize)]
        #[serde(try_from = "Raw")]
        struct $name;
        type Raw = $raw;

        impl TryFrom<Raw> for $name {
            type Error = &'static str;

            fn try_from(raw: Raw) -> Result<Self, &'static str> {
                let holds: fn(Raw) -> bool = $holds;
                holds(raw).then_some(Self).ok_or("breaks the rule")
            }
        }
    };
}

#[test]
fn a_rule_that_a_trial_breaks_is_no_fault_of_a_field() {
    #[derive(Deserialize)]
    struct Ends {
        min: Option<u8>,
        max: Option<u8>,
        name: Option<Identifier>,
    }
    rule!(Range, Ends, |ends| ends.min.unwrap_or(5) <= ends.max.unwrap_or(5));
    check_both::<Range>(r#"{"min": 1, "max": 4, "name": ""}"#, &["/name empty"]);
    check_both::<Range>(r#"{"min": 8, "max": 9, "name": 7}"#, &["/name wrong_type"]);
    check_both::<Range>(r#"{"min": 9, "max": 8}"#, &[" invalid"]);
    let report =
        crate::refuse::<Under<Range>>(r#"{"type": "Tag", "value": {"min": "x", "max": 4}}"#);
    assert_eq!(crate::summary(&report)[0], "/value/min wrong_type");
    assert_eq!(report.violations().len(), 1);
}

#[test]
fn a_rule_that_a_shorter_list_breaks_is_no_fault() {
    rule!(Shares, Vec<Bounded<u8, 1, 9>>, |shares| shares
        .iter()
        .map(|share| share.get())
        .sum::<u8>()
        == 10);
    check_both::<Shares>("[4, 0, 5]", &["/1 out_of_bounds"]);
    check::<Shares>("[4, 5]", &[" invalid"]);
}

#[test]
fn a_rule_that_an_emptied_field_breaks_is_no_fault() {
    #[derive(Deserialize)]
    struct Pool {
        leader: Identifier,
        members: HashMap<Identifier, Vec<Port>>,
    }
    rule!(Led, Pool, |pool| pool.members.contains_key(&pool.leader));
    check_both::<Led>(
        r#"{"leader": "b", "members": {"a": [0], "b": [1]}}"#,
        &["/members/a/0 out_of_bounds"],
    );
    check_both::<Led>(
        r#"{"leader": "c", "members": {"a": [0]}}"#,
        &["/members/a/0 out_of_bounds", "…"],
    );
}

#[test]
fn a_field_that_another_calls_for_is_missing_only_then() {
    struct Tls;
    impl<'de> Deserialize<'de> for Tls {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            #[derive(Deserialize)]
            struct Raw {
                tls: Option<bool>,
                cert: Option<NonBlank>,
                port: Option<Port>,
            }
            match Raw::deserialize(deserializer)? {
                Raw { tls: Some(true), cert: None, .. } => {
                    Err(serde::de::Error::missing_field("cert"))
                }
                _ => Ok(Self),
            }
        }
    }
    check_both::<Tls>(r#"{"tls": true, "cert": "c", "port": 0}"#, &["/port out_of_bounds"]);
    check_both::<Tls>(r#"{"tls": true}"#, &["/cert missing_field", "…"]);
}

#[test]
fn a_type_that_reads_from_a_value_is_searched_too() {
    #[derive(Deserialize)]
    struct Inner {
        name: String,
        size: u8,
        kind: std::net::Ipv4Addr,
    }
    struct Relay;
    impl<'de> Deserialize<'de> for Relay {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            let value = serde_json::Value::deserialize(deserializer)?;
            Inner::deserialize(value).map(|_| Self).map_err(serde::de::Error::custom)
        }
    }
    check_both::<Relay>(
        r#"{"name": 5, "size": "x"}"#,
        &["/kind missing_field", "/name wrong_type", "/size wrong_type"],
    );
}

#[test]
fn an_alias_stands_for_its_field() {
    #[derive(Deserialize)]
    struct Named {
        #[serde(alias = "title")]
        name: Identifier,
        port: Port,
    }
    check_both::<Named>(r#"{"title": "a"}"#, &["/port missing_field"]);
    check_both::<Named>(
        r#"{"title": 5, "port": true}"#,
        &["/title wrong_type", "/port wrong_type"],
    );
}

#[test]
fn a_type_that_panics_on_a_made_up_value_gets_a_report() {
    rule!(First, Vec<Port>, |ports| ports[0].get() > 0);
    check::<Under<First>>(r#"{"type": "Tag", "value": [1, true]}"#, &["/value/1 wrong_type"]);
}
