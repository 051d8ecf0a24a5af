//! A marker secret goes through every type and reader in every way that fails.

use std::any::type_name;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{Debug, Display};
use std::str::FromStr;

use ::axum::{Router, routing};
use input_validation::axum::{Form, Json, Query, Rejection};
use input_validation::*;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::axum_urls::{path, query};
use crate::http::{post, post_as};
use crate::{Package, each, each_collection_type, each_number_type, each_text_type};

/// Digits, so that it can be a number as well as text of nearly any alphabet.
const MARKER: &str = "7315298";

#[track_caller]
fn hidden(output: &str) {
    assert!(!output.contains(MARKER), "{output:.400}");
}

#[track_caller]
fn silent(error: &(impl Display + Debug)) {
    hidden(&format!("{error} {error:#} {error:?} {error:#?}"));
}

/// The marker, spoiled in each way that some rule refuses.
fn texts() -> Vec<String> {
    let spoilers = ["", "\0", "\x1b", "\x07", "\u{202e}", ";", "/../..", " ", "\\", "\"", "é", "x"];
    let mut texts: Vec<String> =
        spoilers.iter().map(|bad| format!("{MARKER}{bad}{MARKER}")).collect();
    texts.extend([MARKER.to_owned(), format!("/{MARKER}"), format!("http://{MARKER}:{MARKER}/")]);
    texts.extend([format!("{MARKER:x<64}"), MARKER.repeat(15_000)]);
    texts
}

fn values() -> Vec<Value> {
    let whole: i64 = MARKER.parse().unwrap();
    let mut values: Vec<Value> = texts().into_iter().map(Value::from).collect();
    values.extend([json!(whole), json!(-whole), json!(whole as f64 + 0.5), json!([MARKER])]);
    values.extend([json!(vec![MARKER; 5]), json!([whole]), json!({ "key": MARKER })]);
    values
}

#[derive(Deserialize, Serialize)]
struct Field<T> {
    field: T,
}

#[derive(Deserialize)]
struct Flattened<T> {
    #[serde(flatten)]
    inner: Field<T>,
}

#[derive(Deserialize)]
#[serde(tag = "type")]
enum Tagged<T> {
    Only { field: T },
}

/// Another crate's type, which quotes its input.
#[derive(Deserialize, Serialize)]
#[serde(try_from = "Value")]
struct Chatty;

impl TryFrom<Value> for Chatty {
    type Error = String;

    fn try_from(value: Value) -> Result<Self, String> {
        Err(format!("{value} is not welcome"))
    }
}

#[derive(Deserialize, Serialize)]
enum Choice {
    Yes,
    Maybe(bool),
}

/// Checks each form of a report, and says whether there was one.
#[track_caller]
fn report<T>(outcome: Result<T, Report>) -> bool {
    let Err(report) = outcome else { return false };
    silent(&report);
    hidden(&json!(report).to_string());
    for violation in report.violations() {
        silent(violation);
        hidden(&format!("{} {}", violation.pointer(), violation.message()));
    }
    silent(&Rejection::from(report));
    true
}

fn through_readers<T: DeserializeOwned + Serialize + Send + 'static>() {
    let app = Router::new().route("/", routing::post(async |_: Json<Field<T>>| ()));
    let form = Router::new().route("/", routing::post(async |_: Form<Flattened<T>>| ()));
    let mut refusals = 0;
    for value in values() {
        let document = json!({ "type": "Only", "field": value }).to_string();
        if !report(json::from_str::<Field<T>>(&document)) {
            continue;
        }
        refusals += 1;
        report(json::from_str::<Flattened<T>>(&document));
        report(json::from_str::<Tagged<T>>(&document));
        let toml = format!("field = {}", value.to_string().replace("\":", "\" ="));
        assert!(report(input_validation::toml::from_str::<Field<T>>(&toml)));
        hidden(&post(&app, document).body);
    }
    assert!(refusals > 0, "{}", type_name::<T>());
    for text in texts().iter().filter(|text| text.len() < 1000) {
        let encoded: String = text.bytes().map(|byte| format!("%{byte:02X}")).collect();
        let replies = [
            query::<Field<T>>(&format!("field={encoded}")),
            query::<Field<T>>(&format!("field={encoded}&field={encoded}")),
            post_as(&form, Some("application/x-www-form-urlencoded"), format!("field={encoded}")),
            path::<T>("/{a}", &format!("/{encoded}")),
        ];
        replies.iter().filter(|reply| reply.status != 200).for_each(|reply| hidden(&reply.body));
    }
}

#[test]
fn no_reader_or_reply_holds_a_refused_value() {
    each_text_type!(through_readers);
    each_number_type!(through_readers);
    each_collection_type!(through_readers);
    each!(through_readers: Root, ContainedPath<Package>, u8, bool, char, f32, String, (u8, u8),
        std::net::IpAddr, uuid::Uuid, Choice, Chatty, BTreeMap<String, bool>);
}

#[test]
fn no_reader_or_reply_holds_a_refused_secret() {
    /// Lets a handler of the shared test return it.
    #[derive(Deserialize, Serialize)]
    #[serde(transparent, bound(serialize = ""))]
    struct Unsent<T>(#[serde(serialize_with = "nothing")] Secret<T>);

    fn nothing<T, S: serde::Serializer>(_: &T, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_unit()
    }
    each!(through_readers: Unsent<Line<12, 14>>, Unsent<u8>, Unsent<Chatty>);
}

#[test]
fn no_error_of_a_type_holds_its_input() {
    fn test<T: FromStr<Err = ValidationError> + DeserializeOwned>() {
        let errors: Vec<_> = texts().iter().filter_map(|text| text.parse::<T>().err()).collect();
        assert!(!errors.is_empty(), "{}", type_name::<T>());
        errors.iter().for_each(silent);
        // Given a string, our visitors word the whole message, whatever the format.
        let strings = texts().into_iter().map(serde::de::value::StringDeserializer::new);
        strings
            .filter_map(|text| T::deserialize(text).err())
            .for_each(|e: serde_json::Error| silent(&e));
    }
    each_text_type!(test);
    each_number_type!(test);
    each!(test: Root, ContainedPath<Package>);
}

#[test]
fn no_error_of_a_function_holds_its_input() {
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut codes = BTreeSet::new();
    for text in texts() {
        let verdicts = [
            validate_identifier(&text, 64),
            validate_model_ref(&text),
            validate_hex_string(&text, 64),
            validate_prompt(&text, 64),
            validate_range(text.as_str(), "a", "b"),
            validate_path(&text, root).map(drop),
            validate_path("a", &root.join(&text)).map(drop),
            sanitize_string(&text).map(drop),
        ];
        for error in verdicts.into_iter().filter_map(Result::err) {
            silent(&error);
            silent(&error.clone().at("field"));
            report::<()>(Err(error.clone().into()));
            codes.insert(error.code());
        }
    }
    let expected = "ansi_escape control_character invalid_characters invalid_hex io null_byte \
        out_of_range path_outside_root path_traversal shell_metacharacter too_long wrong_length";
    assert_eq!(Vec::from_iter(codes).join(" "), expected);
}

#[test]
fn no_unreadable_document_is_quoted() {
    let folder = tempfile::tempdir().unwrap();
    let app = Router::new().route("/", routing::post(async |_: Json<Value>| ()));
    let deep = "[".repeat(200);
    #[rustfmt::skip]
    let shapes = [
        "?", "?x", "x?", "\"?", "[?,]", "{\"a\": ?x}", "{\"a\": \"?\\q\"}", "{\"a\": \"?\n\"}", "{\"a\": 1} ?",
        "{\"a\": ?e999}", "// ?\n{}", "a = x?", "a = ?x", "a = \"?", "a = '?'\na = '?'", "a = ?-01-01",
        "a = ???", "a = 0x?g", "a = \"\\U?\"", "a = [?", "a = ? ?", "[?", "a = ?\n[a.b]", &format!("a = {deep}?"),
    ];
    let texts = shapes.map(|shape| shape.replace('?', MARKER).into_bytes());
    let latin_1 = [MARKER.as_bytes(), b"\xe9", MARKER.as_bytes()].concat();
    for bytes in texts.into_iter().chain([latin_1]) {
        for name in ["a.json", "a.toml", "a.ini"] {
            let file = folder.path().join(name);
            std::fs::write(&file, &bytes).unwrap();
            assert!(report(config::from_path::<Field<bool>>(&file)));
            assert!(report(config::from_path_with::<Value>(&file, Limits::new().max_bytes(1))));
        }
        hidden(&post(&app, bytes).body);
    }
    hidden(&post_as(&app, Some(&format!("text/{MARKER}")), "1").body);
    let uri = format!("/?field={MARKER}%FF").parse().unwrap();
    silent(&Query::<Field<String>>::try_from_uri(&uri).err().unwrap());
}

#[test]
fn debug_hides_a_valid_secret() {
    text_type! { struct Key = TextRule::IDENTIFIER.secret(); }
    fn test<T: FromStr<Err: Debug> + Debug>(shape: &str) {
        let value: T = shape.replace('?', MARKER).parse().unwrap();
        hidden(&format!("{value:?} {value:#?}"));
    }
    test::<Key>("?");
    test::<Secret<String>>("?");
    test::<Base64<9>>("?A");
    test::<Prompt>("?");
    test::<Jwt>("?.?.?");
    test::<HttpUrl>("https://?:?@example.com/??=?#?");
}
