//! Lists, maps, enums and other crates' types, read directly.

use std::collections::{BTreeMap, HashMap};
use std::net::{IpAddr, Ipv6Addr, SocketAddr};
use std::num::NonZeroU8;

use input_validation::*;
use serde::{Deserialize, Deserializer};

use crate::{Email, check, message};

#[test]
fn lists_and_tuples_are_read_to_their_ends() {
    check::<Vec<Vec<Port>>>(
        "[[1, 0], 5, [70000]]",
        &["/0/1 out_of_bounds", "/1 wrong_type", "/2/0 out_of_bounds"],
    );
    check::<(Port, Identifier, bool)>(
        r#"[0, "", 1]"#,
        &["/0 out_of_bounds", "/1 empty", "/2 wrong_type"],
    );
    check::<(Port, Port)>("[0]", &[" invalid", "/0 out_of_bounds"]);
    check::<Vec<(u8, u8)>>("[[1], [1, 2], null]", &["/0 invalid", "/2 wrong_type"]);
    check::<(u8,)>("[1, 2]", &[" invalid"]);
    check::<[(u8, u8); 2]>("[[1, 2], [1, 2], [1, 2]]", &[" invalid"]);
    check::<Vec<Option<Port>>>("[null, 0, 1]", &["/1 out_of_bounds"]);
}

#[test]
fn a_lost_tuple_item_does_not_shift_the_rest() {
    check::<Vec<(Email, Port)>>(
        r#"[["x", 1], ["@", 0]]"#,
        &["/0/0 invalid", "/1/1 out_of_bounds", "…"],
    );
    check::<TextOr<Email, (Email, Port)>>(r#"["x", 1]"#, &["/0 invalid", "…"]);
    check::<OneOrMany<Email, 4>>(r#"["x", "@", "y"]"#, &["/0 invalid", "/2 invalid"]);
    check::<Vec<(Port, Email)>>(
        r#"[[0, "x"], [0, "@"]]"#,
        &["/0/0 out_of_bounds", "/0/1 invalid", "/1/0 out_of_bounds", "…"],
    );
}

#[test]
fn counts_are_of_the_real_items() {
    type Two<T> = BoundedVec<T, 2, 2>;
    check::<Two<Port>>("[0]", &[" too_few_items", "/0 out_of_bounds"]);
    check::<Two<Port>>("[0, 1, 0]", &[" too_many_items", "/0 out_of_bounds", "…"]);
    check::<Two<Email>>(r#"["x", "@"]"#, &["/0 invalid", "…"]);
    check::<BoundedVec<Email, 0, 2>>(r#"["x", "@"]"#, &["/0 invalid"]);
    check::<BoundedVec<Email, 0, 2>>(r#"["x", "@", "@"]"#, &["/0 invalid", "…"]);
    check::<UniqueMap<String, u8, 1>>(r#"{"a": 1, "b": 2}"#, &[" too_many_items", "…"]);
    check::<(ScopeSet, u8)>(&format!(r#"["{}a", 1]"#, "a ".repeat(1024)), &["/0 too_many_items"]);
}

#[test]
fn keys_and_their_values_are_both_checked() {
    check::<HashMap<Identifier, Vec<Port>>>(
        r#"{"a b": [0], "c": [0]}"#,
        &["/a b invalid_characters", "/a b/0 out_of_bounds", "/c/0 out_of_bounds"],
    );
    check::<BTreeMap<Port, u8>>(
        r#"{"80": 1, "0": 1, "x": 1}"#,
        &["/0 out_of_bounds", "/x wrong_type"],
    );
    check::<BTreeMap<bool, u8>>(r#"{"true": 1, "x": 1}"#, &["/x wrong_type"]);
    check::<HashMap<String, Email>>(
        r#"{"a": "x", "b": "@", "c": "y"}"#,
        &["/a invalid", "/c invalid"],
    );
}

#[test]
fn repeats_are_reported_where_the_type_refuses_them() {
    #[derive(Deserialize)]
    struct Named {
        #[serde(alias = "title")]
        name: Identifier,
        port: Port,
    }
    check::<Named>(
        r#"{"name": "", "name": "b", "port": 0, "name": "c"}"#,
        &["/name empty", "/name duplicate_field", "/port out_of_bounds", "/name duplicate_field"],
    );
    check::<Named>(r#"{"name": "a", "title": "b", "port": 1}"#, &["/title duplicate_field"]);
    check::<UniqueMap<EnvName, u8, 8>>(
        r#"{"A": 1, "1": 1, "A": 2, "B": -1, "B": 2}"#,
        &["/1 invalid_characters", "/A duplicate_field", "/B invalid", "/B duplicate_field"],
    );
    check::<UniqueMap<HexDigest<2>, u8, 8>>(
        r#"{"x": 1, "ab": 1, "AB": 2, "cd": 1}"#,
        &["/x wrong_length", "/AB duplicate_field"],
    );
    check::<HashMap<String, u8>>(r#"{"a": 1, "a": -1}"#, &["/a invalid"]);
    check::<UniqueMap<String, Port, 8>>(
        r#"{"a": 0, "a": 1}"#,
        &["/a out_of_bounds", "/a duplicate_field"],
    );
}

#[test]
fn every_missing_field_is_named_whatever_its_type() {
    #[derive(Deserialize)]
    enum Choice {
        First(Port),
    }
    #[derive(Deserialize)]
    #[serde(tag = "type")]
    enum Tagged {
        Only { port: Port },
    }
    #[derive(Deserialize)]
    struct All {
        a: (IpAddr, Ipv6Addr, SocketAddr, uuid::Uuid, char),
        b: (NonZeroU8, f32, bool, (), [u8; 3]),
        c: BoundedVec<Jwt, 2, 3>,
        d: (Choice, Tagged, std::time::Duration),
        e: (HexDigest<64>, Bounded<i8, -9, -5>, RelativePath, Root, OneOrMany<u8, 1>),
        f: Box<serde_json::value::RawValue>,
        g: Port,
    }
    let missing =
        ["a", "b", "c", "d", "e", "f", "g"].map(|field| format!("/{field} missing_field"));
    check::<All>("{}", &missing.each_ref().map(String::as_str));
}

#[test]
fn a_type_that_takes_no_stand_in_hides_no_value() {
    #[derive(Deserialize)]
    struct User {
        port: Port,
        #[serde(alias = "mail")]
        email: Email,
        id: Identifier,
    }
    #[derive(Deserialize)]
    struct Plain {
        email: Email,
        id: Identifier,
    }
    check::<Vec<Plain>>(
        r#"[{"email": "x", "id": ""}, {"email": "y", "id": "a"}]"#,
        &["/0/email invalid", "/0/id empty", "/1/email invalid"],
    );
    check::<std::collections::LinkedList<Email>>(r#"["x", "y"]"#, &["/0 invalid", "/1 invalid"]);
    // It does hide a missing field that is declared after it.
    check::<Plain>(r#"{"email": "x"}"#, &["/email invalid", "…"]);
    check::<Plain>("{}", &["/email missing_field", "…"]);
    check::<User>(
        r#"{"mail": "x", "id": ""}"#,
        &["/port missing_field", "/mail invalid", "/id empty"],
    );
}

#[test]
fn a_stand_in_that_cannot_pass_is_given_up() {
    text_type! { struct Never = TextRule::IDENTIFIER.satisfies(|_| false, "no").example("a"); }
    check::<Vec<Never>>(r#"["a", "b"]"#, &["/0 malformed", "/1 malformed"]);

    #[derive(Deserialize)]
    struct Mail {
        to: BoundedVec<Email, 1, 2>,
    }
    check::<Vec<Mail>>("[{}, {}]", &["/0/to missing_field", "/1/to missing_field"]);
}

#[test]
fn an_unknown_field_is_found_when_the_type_names_a_copy() {
    struct Picky;
    impl<'de> Deserialize<'de> for Picky {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            match BTreeMap::<String, u8>::deserialize(deserializer)?.keys().next() {
                Some(copy) => Err(serde::de::Error::unknown_field(copy, &[])),
                None => Ok(Self),
            }
        }
    }
    check::<(Picky, Port)>(r#"[{"a": 1}, 0]"#, &["/0/a unknown_field", "/1 out_of_bounds"]);
    assert_eq!(message::<Picky>(r#"{"a": 1}"#), "is not a known field");
}

#[test]
fn a_type_with_no_finite_value_ends_the_search() {
    #[derive(Deserialize)]
    struct Endless {
        next: Box<Endless>,
        port: Port,
    }
    check::<Endless>(r#"{"port": 0}"#, &["/next missing_field", "/port out_of_bounds"]);
}

#[test]
fn enums_report_their_choice_and_their_payload() {
    #[derive(Deserialize)]
    enum Shape {
        Dot,
        Circle(Port),
        Line(Port, Port),
        Rect { w: Port, h: Port },
    }
    let shapes = r#"["Dots", {"Circle": 0}, {"Line": [0, 0]}, {"Rect": {"w": 0}}, {"Blob": 1}, 5, {"Dot": 1}, {"Dot": null}, {"Dot": null, "Circle": 1}, {"Dot": {}}]"#;
    check::<Vec<Shape>>(
        shapes,
        &[
            "/0 unknown_variant",
            "/1/Circle out_of_bounds",
            "/2/Line/0 out_of_bounds",
            "/2/Line/1 out_of_bounds",
            "/3/Rect/h missing_field",
            "/3/Rect/w out_of_bounds",
            "/4 unknown_variant",
            "/5 wrong_type",
            "/6/Dot wrong_type",
            "/8 wrong_type",
            "/9/Dot wrong_type",
        ],
    );
    assert!(matches!(json::from_str(r#"{"Dot": null}"#), Ok(Shape::Dot)));
    assert_eq!(
        message::<Shape>(r#""x""#),
        "is not a known choice; expected one of `Dot`, `Circle`, `Line`, `Rect`"
    );
    check::<Vec<Result<Email, Port>>>(
        r#"[{"Ok": "x"}, {"Err": 0}]"#,
        &["/0/Ok invalid", "/1/Err out_of_bounds", "…"],
    );
}

#[test]
fn numbers_are_read_as_serde_json_reads_them() {
    let huge = "340282366920938463463374607431768211455";
    check::<(u8, u8, f64, Port, Port, u8)>(
        "[-0, 1.0, 1e999, 1e999, -1, 0]",
        &["/0 wrong_type", "/1 wrong_type", "/2 invalid", "/3 out_of_bounds", "/4 out_of_bounds"],
    );
    check::<(u128, i128, u64, i64, Port)>(
        &format!("[{huge}, -99999999999999999999, {huge}, -99999999999999999999, {huge}]"),
        &["/2 wrong_type", "/3 wrong_type", "/4 out_of_bounds"],
    );
    check::<(i128, f64, f64, Port)>(
        &format!("[-0, {huge}, -99999999999999999999, 0]"),
        &["/3 out_of_bounds"],
    );
}

#[test]
fn the_search_shows_a_type_the_documents_own_values() {
    #[derive(Deserialize)]
    #[serde(try_from = "(bool, f64)")]
    struct TrueAndNegative;
    impl TryFrom<(bool, f64)> for TrueAndNegative {
        type Error = &'static str;
        fn try_from((flag, number): (bool, f64)) -> Result<Self, &'static str> {
            (flag && number.is_sign_negative()).then_some(Self).ok_or("no")
        }
    }
    check::<Vec<TrueAndNegative>>("[[true, -0], [false, -0]]", &["/1 invalid"]);
}

#[test]
fn type_hints_are_obeyed_as_serde_json_obeys_them() {
    #[derive(Deserialize)]
    struct Pair {
        a: u8,
        b: Port,
    }
    type Bytes = std::ffi::CString;
    check::<(Bytes, Bytes, Bytes, Pair, ())>(
        r#"["ab", [1], 5, [1, 0], 0]"#,
        &["/2 wrong_type", "/3 wrong_type", "/4 wrong_type"],
    );

    /// Asks for a list or else a map, and would take anything.
    struct Strict<const LIST: bool>;
    impl<'de, const LIST: bool> Deserialize<'de> for Strict<LIST> {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            match LIST {
                true => deserializer.deserialize_seq(serde::de::IgnoredAny).map(|_| Self),
                false => deserializer.deserialize_map(serde::de::IgnoredAny).map(|_| Self),
            }
        }
    }
    check::<Vec<Strict<false>>>("[{}, []]", &["/1 wrong_type"]);
    check::<Vec<Strict<true>>>(
        r#"[[], null, true, 1, "a", {}]"#,
        &["/1 wrong_type", "/2 wrong_type", "/3 wrong_type", "/4 wrong_type", "/5 wrong_type"],
    );
}

#[test]
fn an_error_that_the_type_swallows_is_no_fault() {
    fn lenient<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<Port>, D::Error> {
        Ok(Vec::deserialize(deserializer).unwrap_or_default())
    }
    #[derive(Deserialize)]
    struct Lenient {
        #[serde(deserialize_with = "lenient")]
        ports: Vec<Port>,
        id: Identifier,
    }
    let report =
        input_validation::toml::from_str::<Lenient>("ports = [1, 0]\nid = ''").err().unwrap();
    assert_eq!(crate::summary(&report), ["/id empty"]);
}

#[test]
fn a_failure_that_the_search_cannot_repeat_is_still_reported() {
    /// serde_json cannot lend a string that has an escape.
    struct Borrows;
    impl<'de> Deserialize<'de> for Borrows {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            <&str>::deserialize(deserializer).map(|_| Self)
        }
    }
    check::<Vec<Borrows>>("[\n\"a\\n\"]", &[" invalid", "…"]);
    assert_eq!(
        crate::refuse::<Vec<Borrows>>("[\n\"a\\n\"]").violations()[0].location().unwrap().line(),
        2
    );
}

#[test]
fn an_error_that_is_passed_on_keeps_its_place() {
    struct Wraps;
    impl<'de> Deserialize<'de> for Wraps {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            Port::deserialize(deserializer).map(|_| Self).map_err(serde::de::Error::custom)
        }
    }
    check::<Vec<Wraps>>(r#"[0, "x"]"#, &["/0 out_of_bounds", "/1 wrong_type"]);
}

#[test]
fn a_list_does_not_pass_for_a_struct() {
    #[derive(Deserialize)]
    struct One {
        port: Port,
    }
    #[derive(Deserialize)]
    enum Choice {
        One { port: Port },
    }
    check::<One>("[1]", &[" wrong_type"]);
    check::<Vec<TextOr<Port, One>>>("[[1]]", &["/0 wrong_type"]);
    check::<Choice>(r#"{"One": [1]}"#, &["/One wrong_type"]);
    let report =
        input_validation::toml::from_str::<HashMap<String, One>>("a = [1]\nb = 1979-05-27")
            .err()
            .unwrap();
    assert_eq!(
        report.to_string(),
        "1:5: a: expected an object, found a list\n2:5: b: expected an object, found a date or time"
    );
}
