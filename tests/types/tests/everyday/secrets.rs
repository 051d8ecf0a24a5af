//! What is said of a refused `Secret` does not depend on the secret.

use std::any::type_name;
use std::collections::BTreeMap;

use input_validation::*;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::faults;

#[derive(Debug, Deserialize)]
struct Field<T> {
    key: T,
}

#[derive(Debug, Deserialize)]
struct Flat<T> {
    #[serde(flatten)]
    inner: Field<T>,
}

#[derive(Debug, Deserialize)]
#[serde(tag = "type")]
enum Tagged<T> {
    Only { key: T },
}

#[derive(Debug, Deserialize)]
#[serde(untagged)]
enum Untagged<T> {
    Key { key: T },
    Count { count: u8 },
}

/// Another crate's type, whose error quotes its input and gives its length.
#[derive(Deserialize)]
#[serde(try_from = "String")]
struct Chatty;

impl TryFrom<String> for Chatty {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        Err(format!("{text} has {} bytes", text.len()))
    }
}

#[derive(Deserialize)]
enum Role {
    Admin,
}

#[derive(Deserialize)]
#[serde(try_from = "Field<String>")]
struct Converted;

impl TryFrom<Field<String>> for Converted {
    type Error = FieldError;

    fn try_from(raw: Field<String>) -> Result<Self, FieldError> {
        convert::field("key", raw.key).map(|_: Line<12, 99>| Self)
    }
}

/// All that each reader says of `value` as the `key` of a `T`, less the lines and columns.
fn said<T: DeserializeOwned>(value: &Value) -> Vec<String> {
    let document = json!({ "type": "Only", "key": value });
    let (text, as_toml) = (document.to_string(), ::toml::to_string(&document).unwrap());
    let mut outcomes = vec![
        json::from_str::<T>(&text),
        json::from_value(document.clone()),
        input_validation::toml::from_str(&as_toml),
        yaml::from_str(&text),
        from_deserializer(&document),
    ];
    if let Some(text) = value.as_str() {
        let loader = config::Loader::new().set("type", "Only");
        outcomes.push(loader.clone().vars("APP", [("APP_KEY", text)]).load());
        outcomes.push(loader.set("key", text).load());
    }
    let reported = outcomes.into_iter().flat_map(|outcome| {
        let report = outcome.err().unwrap_or_else(|| panic!("{} takes {value}", type_name::<T>()));
        let each = report.violations().iter();
        Vec::from_iter(
            each.map(|v| json!([v.pointer(), v.code(), v.message(), v.params()]).to_string()),
        )
    });
    let plain = [
        serde_json::from_str::<T>(&text).err(),
        serde_json::from_value::<T>(document.clone()).err(),
    ];
    let unplaced =
        |error: serde_json::Error| error.to_string().split(" at line ").next().unwrap().to_owned();
    reported.chain(plain.map(|error| unplaced(error.unwrap()))).collect()
}

/// The two values have the same fault, but share no length and no offending character.
#[track_caller]
fn alike<T: DeserializeOwned>(code: &str, one: Value, other: Value) {
    let first = said::<Field<Secret<T>>>(&one);
    assert!(first[0].contains(&format!("\"{code}\"")), "{first:#?}");
    assert_eq!(first, said::<Field<Secret<T>>>(&other));
    assert_eq!(said::<Flat<Secret<T>>>(&one), said::<Flat<Secret<T>>>(&other));
    assert_eq!(said::<Tagged<Secret<T>>>(&one), said::<Tagged<Secret<T>>>(&other));
    assert_eq!(said::<Untagged<Secret<T>>>(&one), said::<Untagged<Secret<T>>>(&other));
    // Without `Secret` they can be told apart, so the comparisons above can fail.
    assert_ne!(said::<Field<T>>(&one), said::<Field<T>>(&other));
}

#[test]
fn our_errors_give_neither_a_character_nor_a_length() {
    alike::<Line<12, 20>>("too_short", json!("hunter2"), json!("swordfish"));
    alike::<Line<12, 20>>("too_long", json!("x".repeat(21)), json!("y".repeat(33)));
    alike::<Line<12, 20>>(
        "control_character",
        json!("hunter2\nhunter2"),
        json!("sword\u{202e}fishes"),
    );
    alike::<ModelRef>("invalid_characters", json!("sk live"), json!("sk-test#1"));
    alike::<ModelRef>("shell_metacharacter", json!("sk;live"), json!("sk-test$1"));
    alike::<HexDigest<4>>("wrong_length", json!("abc"), json!("0xabcde"));
    alike::<HexDigest<4>>("invalid_hex", json!("abcx"), json!("yabc"));
    alike::<Base64<2>>("too_long", json!("QUJD"), json!("QUJDQUJD"));
    alike::<BoundedVec<Line<12, 20>, 3, 9>>("too_short", json!(["a"]), json!(["bb"]));
    alike::<Converted>("too_short", json!({ "key": "a" }), json!({ "key": "bb" }));
}

#[test]
fn other_crates_errors_give_nothing_of_the_input() {
    alike::<Chatty>("invalid", json!("zqxjv"), json!("swordfish"));
    alike::<uuid::Uuid>("invalid", json!("abcde"), json!("swordfish"));
    alike::<Role>("invalid", json!("Admim"), json!("swordfish"));
    alike::<char>("invalid", json!("hunter2"), json!("swordfish"));
    alike::<u32>("wrong_type", json!("hunter2"), json!("sword\", expected fish"));
    alike::<u8>("invalid", json!(7_315_298), json!(999));
    alike::<[bool; 4]>("invalid", json!([true]), json!([true, false]));
    alike::<BTreeMap<String, bool>>("wrong_type", json!({ "a": "hunter2" }), json!({ "a": "x" }));
}

#[test]
fn a_report_keeps_the_code_the_limit_and_the_other_faults() {
    #[derive(Debug, Deserialize)]
    struct Login {
        password: Secret<Line<12, 128>>,
        token: Secret<Identifier>,
        pin: Secret<Line<4, 4>>,
        user: Email,
    }
    let body = r#"{"password": "hunter2", "token": "a b", "pin": 1234, "user": "zoe"}"#;
    let report = json::from_str::<Flat<Login>>(&format!(r#"{{"key": {body}}}"#)).unwrap_err();
    let expected =
        ["password too_short", "token invalid_characters", "pin wrong_type", "user malformed"];
    assert_eq!(faults(&report), expected.map(|fault| format!("/key/{fault}")));
    assert!(!report.is_truncated());
    let [password, token, ..] = report.violations() else { panic!() };
    assert_eq!(password.message(), "is too short: the least is 12");
    assert_eq!(
        token.message(),
        "holds a character where it is not allowed; expected 1 to 256 of 0-9 A-Z a-z - _"
    );
    assert_eq!(json!(password.params()), json!({ "min": 12 }));
}

#[test]
fn it_reads_what_its_inner_type_reads() {
    #[derive(Debug, Deserialize)]
    struct Keys {
        text: Secret<String>,
        pin: Secret<u32>,
        port: Secret<Port>,
    }
    #[derive(Debug, Deserialize)]
    struct Config {
        #[serde(flatten)]
        keys: Keys,
    }
    let variables = [("APP_TEXT", "007"), ("APP_PIN", "1234"), ("APP_PORT", "80")];
    for Config { keys } in [
        config::Loader::new().vars("APP", variables).load().unwrap(),
        yaml::from_str("{text: 007, pin: 1234, port: 80}").unwrap(),
        json::from_str(r#"{"text": "007", "pin": 1234, "port": 80}"#).unwrap(),
    ] {
        assert_eq!(
            (&**keys.text.expose(), *keys.pin.expose(), keys.port.expose().get()),
            ("007", 1234, 80)
        );
        assert_eq!(
            format!("{keys:?}"),
            "Keys { text: Secret(…), pin: Secret(…), port: Secret(…) }"
        );
    }
    let stored = postcard::to_allocvec(&("key", Some(vec![1u8]))).unwrap();
    let read: Secret<(&str, Option<Vec<u8>>)> = postcard::from_bytes(&stored).unwrap();
    assert_eq!(*read.expose(), ("key", Some(vec![1])));
}

#[test]
fn try_from_conceals_as_deserialize_does() {
    type Key = Secret<Line<12, 20>>;
    let error = Key::try_from("hunter2").unwrap_err();
    assert!(matches!(
        error,
        ValidationError::Concealed { code: "too_short", min: Some(12), max: None, .. }
    ));
    let other = String::from("swordfish");
    for same in [Key::try_from(&other), other.parse(), Key::try_from(other.clone())] {
        assert_eq!(same, Err(error.clone()));
    }
    let path = Secret::<RelativePath>::try_from("/hunter2").unwrap_err();
    assert_eq!(path, ValidationError::PathOutsideRoot { path: String::new() });
    assert_eq!(Secret::<Chatty>::try_from(other).unwrap_err().code(), "malformed");
}

#[test]
fn equality_is_that_of_the_bytes() {
    let key = |text: &str| Secret::<String>::try_from(text).unwrap();
    assert!(key("abc") == key("abc") && key("abc") == "abc");
    for other in ["abd", "ab", "abcd", "ABC", ""] {
        assert!(key("abc") != key(other) && key("abc") != other);
    }
    assert_eq!(Secret::<Base64<2>>::try_from("-_8"), Secret::try_from("+/8="));
}
