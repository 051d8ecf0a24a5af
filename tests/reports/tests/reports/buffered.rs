//! `flatten` and tagged enums, where serde buffers the input and loses the field.

use std::collections::HashMap;
use std::net::IpAddr;

use input_validation::*;
use serde::Deserialize;

use crate::{Email, check};

#[derive(Deserialize)]
enum Role {
    User,
    Admin(Port),
}

#[derive(Deserialize)]
#[serde(tag = "type")]
enum Internal {
    A { a: Port },
    B { role: Role, b: Port, c: Port },
}

#[derive(Deserialize)]
#[serde(tag = "t", content = "c")]
enum Adjacent {
    A { a: Port },
    B(Identifier),
}

/// `{"value": T}`, read through serde's buffer.
#[derive(Deserialize)]
struct Flat<T> {
    #[serde(flatten)]
    inner: Inner<T>,
}

#[derive(Deserialize)]
struct Inner<T> {
    value: T,
}

#[track_caller]
fn check_flat<T: serde::de::DeserializeOwned>(value: &str, expected: &[&str]) {
    let expected: Vec<String> = expected
        .iter()
        .map(|&line| if line == "…" { line.into() } else { format!("/value{line}") })
        .collect();
    check::<Flat<T>>(
        &format!(r#"{{"value": {value}, "other": 0}}"#),
        &expected.iter().map(String::as_str).collect::<Vec<_>>(),
    );
}

#[test]
fn equal_values_are_told_apart() {
    check_flat::<(String, Identifier, String, Identifier)>(
        r#"["", "", "", ""]"#,
        &["/1 empty", "/3 empty"],
    );
    check_flat::<(u8, Port, u8, Port)>("[0, 0, 0, 0]", &["/1 out_of_bounds", "/3 out_of_bounds"]);
    let longest_array = format!("[{}0{}]", "1,".repeat(20), ",1".repeat(11));
    check_flat::<[Port; 32]>(&longest_array, &["/20 out_of_bounds"]);
    check_flat::<(String, IpAddr, IpAddr)>(r#"["x", "x", "x"]"#, &["/1 invalid", "/2 invalid"]);
    check_flat::<Vec<Inner<u8>>>(
        r#"[{"value": 1}, {}, {"value": 1}, {}]"#,
        &["/1/value missing_field", "/3/value missing_field"],
    );
}

#[test]
fn a_bad_tag_invents_no_fault_beside_it() {
    for (tag, code) in [
        (r#""type": "C","#, "unknown_variant"),
        (r#""type": true,"#, "wrong_type"),
        ("", "missing_field"),
    ] {
        let list = format!(r#"[{{{tag} "b": 1}}, {{"type": "A", "a": 0}}]"#);
        let expected = [&format!("/0/type {code}"), "/1/a out_of_bounds", "…"];
        check::<Vec<Internal>>(&list, &expected);
        check_flat::<Vec<Internal>>(&list, &expected);
    }
    for item in [r#"{"t": "C", "c": "id"}"#, r#"{"c": "id", "t": "C"}"#] {
        let list = format!(r#"[{item}, {{"c": {{}}, "t": "A"}}, {{"t": "B", "c": ""}}]"#);
        let expected = ["/0/t unknown_variant", "/1/c/a missing_field", "/2/c empty", "…"];
        check::<Vec<Adjacent>>(&list, &expected);
        check_flat::<Vec<Adjacent>>(&list, &expected);
    }
}

#[test]
fn a_guessed_tag_casts_no_doubt_on_its_neighbours() {
    check_flat::<Vec<Adjacent>>(
        r#"[{"c": {"a": 1}}, "x"]"#,
        &["/0/t missing_field", "/1 wrong_type", "…"],
    );
}

#[test]
fn a_short_list_with_every_item_at_fault_fits_the_budget() {
    #[derive(Deserialize)]
    struct Mail {
        to: Email,
        port: Port,
    }
    let text = format!(r#"{{"value": [{}]}}"#, [r#"{"port": 1}"#; 40].join(","));
    assert_eq!(crate::refuse::<Flat<Vec<Mail>>>(&text).violations().len(), 40);
}

#[test]
fn a_catch_all_tag_is_not_guessed() {
    #[derive(Deserialize)]
    #[serde(tag = "type")]
    enum Open {
        Known {
            a: Port,
        },
        #[serde(other)]
        Other,
    }
    check::<Open>(r#"{"a": 0}"#, &["/type missing_field", "…"]);
}

#[test]
fn a_bad_plain_enum_hides_no_value() {
    check::<Internal>(
        r#"{"type": "B", "role": "x", "b": 0, "c": 0}"#,
        &["/role unknown_variant", "/b out_of_bounds", "/c out_of_bounds"],
    );
    check::<Internal>(
        r#"{"type": "B", "role": {"Admin": 0}, "b": 0, "c": 1}"#,
        &["/role/Admin out_of_bounds", "/b out_of_bounds"],
    );
    assert_eq!(
        crate::message::<Flat<Role>>(r#"{"value": {}}"#),
        "is not valid; expected the name of a choice"
    );
    check_flat::<Vec<Role>>(
        r#"["x", 5, {"Admin": 0}]"#,
        &["/0 unknown_variant", "/1 wrong_type", "/2/Admin out_of_bounds"],
    );
}

#[test]
fn unknown_and_repeated_fields_are_found() {
    #[derive(Deserialize)]
    #[serde(deny_unknown_fields)]
    struct Strict {
        #[serde(flatten)]
        inner: Inner<Port>,
    }
    check::<Strict>(
        r#"{"x": 1, "value": 0, "y`": 2}"#,
        &["/x unknown_field", "/value out_of_bounds", "/y` unknown_field"],
    );
    check_flat::<Vec<Strict>>(r#"[{"value": 1}, {"value": 1, "x": 1}]"#, &["/1/x unknown_field"]);
    check::<Flat<Port>>(r#"{"value": 1, "value": 2}"#, &["/value duplicate_field"]);
    check_flat::<Vec<Inner<Port>>>(
        r#"[{"value": 1, "value": 2}, {"value": 0}]"#,
        &["/0/value duplicate_field", "/1/value out_of_bounds"],
    );
    let repeat = crate::refuse::<Adjacent>(r#"{"t": "A", "c": {"a": 1}, "c": {"a": 1}}"#);
    assert_eq!(repeat.to_string(), "1:27: c: is given more than once; keep one");
    check_flat::<UniqueMap<String, u8, 4>>(r#"{"a": 1, "a": 2}"#, &["/a duplicate_field"]);
    check_flat::<UniqueMap<HexDigest<1>, u8, 4>>(r#"{"a": 1, "A": 2}"#, &["/A duplicate_field"]);
}

#[test]
fn counts_blame_the_collection() {
    check_flat::<Vec<BoundedVec<Vec<u8>, 1, 2>>>(
        "[[], [[1]], [[1], [2], [3]]]",
        &["/0 too_few_items", "/2 too_many_items", "…"],
    );
    check_flat::<Vec<BoundedVec<u8, 0, 1>>>("[[1], [1, 2]]", &["/1 too_many_items", "…"]);
    check_flat::<UniqueMap<String, Vec<u8>, 1>>(
        r#"{"a": [1], "b": [1]}"#,
        &[" too_many_items", "…"],
    );
    check_flat::<Vec<(u8, u8)>>("[[1], [1, 2, 3], [1, 2]]", &["/0 invalid", "/1 invalid"]);
}

#[test]
fn what_a_lost_value_hides_is_admitted() {
    check_flat::<HashMap<Identifier, Port>>(
        r#"{"a b": 1, "c": 0}"#,
        &["/a b invalid_characters", "/c out_of_bounds"],
    );
    check_flat::<HashMap<Identifier, Vec<Port>>>(
        r#"{"a b": [0]}"#,
        &["/a b invalid_characters", "/a b/0 out_of_bounds"],
    );
    check_flat::<(Email, Port)>(r#"["x", 1]"#, &["/0 invalid", "…"]);
    let long = format!(r#"[{}"x", "@", "y"]"#, r#""@","#.repeat(40));
    check_flat::<Vec<Email>>(&long, &["/40 invalid", "/42 invalid"]);
}

#[test]
fn faults_far_apart_in_a_long_list_are_all_found() {
    let items = (0..5000).map(|n| match n % 125 {
        7 => r#"{"value": ["", 1]}"#,
        70 => r#"{"value": ["a", 0]}"#,
        _ => r#"{"value": ["a", 1]}"#,
    });
    let list = format!("[{}]", items.collect::<Vec<_>>().join(","));
    let faults: Vec<String> = (0..40)
        .flat_map(|n| {
            [
                format!("/{}/value/0 empty", n * 125 + 7),
                format!("/{}/value/1 out_of_bounds", n * 125 + 70),
            ]
        })
        .collect();
    let report =
        crate::refuse::<Flat<Vec<Inner<(Identifier, Port)>>>>(&format!(r#"{{"value": {list}}}"#));
    let found = crate::summary(&report);
    let faults: Vec<String> = faults.iter().map(|fault| format!("/value{fault}")).collect();
    assert_eq!(found, faults);
}

#[test]
fn a_list_cut_short_to_save_work_is_not_blamed_for_it() {
    let list = format!("[0{}]", ",1".repeat(99));
    check_flat::<BoundedVec<Port, 100, 100>>(&list, &["/0 out_of_bounds"]);
}

#[test]
fn serdes_own_traps_are_as_documented() {
    #[derive(Deserialize)]
    struct Optional {
        #[serde(flatten)]
        inner: Option<Inner<Port>>,
    }
    assert!(json::from_str::<Optional>(r#"{"value": 0}"#).unwrap().inner.is_none());

    #[derive(Deserialize)]
    #[serde(untagged)]
    enum Untagged {
        Port(Port),
        Name(Identifier),
    }
    check::<Vec<Untagged>>(r#"["a", 0, 1, "a b"]"#, &["/1 out_of_bounds", "/3 invalid_characters"]);
}
