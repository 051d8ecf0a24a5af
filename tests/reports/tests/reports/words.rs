//! Other types' own messages, which may quote the input in any form.

use input_validation::json;
use serde::Deserialize;

use crate::{message, refuse};

const SECRET: &str = "Hunter2-Secret";

macro_rules! refusing {
    ($raw:ty, $refusal:expr) => {{
        #[derive(Deserialize)]
        #[serde(try_from = "Raw")]
        struct Refusing;
        type Raw = $raw;

        impl TryFrom<Raw> for Refusing {
            type Error = String;

            fn try_from(raw: Raw) -> Result<Self, String> {
                let refusal: fn(Raw) -> Option<String> = $refusal;
                refusal(raw).map_or(Ok(Self), Err)
            }
        }

        #[derive(Deserialize)]
        #[serde(untagged)]
        enum Hidden {
            Flag(bool),
            Other(Refusing),
        }
        |text: &str| {
            let message = message::<Refusing>(text);
            let hidden =
                refuse::<std::collections::HashMap<u8, Hidden>>(&format!(r#"{{"1": {text}}}"#));
            let is_hidden = matches!(&*message, "is not valid" | "fits none of its variants");
            let words = if is_hidden { "it fails another variant's check" } else { &message };
            let either = format!("fits none of its variants: expected true or false; or: {words}");
            let is_scalar = !text.starts_with('[');
            assert_eq!(
                hidden.violations()[0].message(),
                if is_scalar { &either } else { &message }
            );
            message
        }
    }};
}

#[test]
fn a_message_is_shown_without_the_value() {
    let secret = &format!("\"{SECRET}\"");
    let long = format!("\"{}\"", "k".repeat(300));
    for (shown, expected) in [
        (refusing!(u32, |n| (n % 2 == 1).then(|| "must be even".into()))("4243"), "must be even"),
        (refusing!(u32, |n| (n > 99).then(|| format!("{n} is over 99")))("4243"), "is over 99"),
        (
            refusing!(String, |s| (!s.contains('@')).then(|| format!("{s} needs an @")))(secret),
            "needs an @",
        ),
        (
            refusing!(String, |s| Some(format!("no key {s:?} here")))(r#""a\"b""#),
            "no key \"…\" here",
        ),
        (
            refusing!(String, |s| (s.len() > 99).then(|| "is over 99 bytes".into()))(&long),
            "is over 99 bytes",
        ),
        (refusing!(String, |_| Some("one\nline\u{1b}".into()))(secret), r"one\nline\u{1b}"),
        (
            refusing!(String, |_| Some("long ".repeat(99)))(secret),
            &("long ".repeat(40).trim().to_owned() + "…"),
        ),
        (
            refusing!((u8, u8), |(a, b)| (a > b).then(|| "is out of order".into()))("[9, 8]"),
            "is out of order",
        ),
    ] {
        assert_eq!(shown, expected);
    }
}

#[test]
fn a_message_that_cuts_reorders_or_changes_the_value_is_not_shown() {
    let secret = &format!("\"{SECRET}\"");
    let pair = &format!("[{secret}, 1]");
    for shown in [
        refusing!(String, |s| Some(format!(
            "starts with {}",
            s.chars().take(4).collect::<String>()
        )))(secret),
        refusing!(String, |s| Some(format!("bad {}", s.chars().rev().collect::<String>())))(secret),
        refusing!(String, |s| Some(format!("bad {}", s.to_uppercase())))(secret),
        refusing!(String, |s| Some(format!("bad {:?}", s.as_bytes())))(secret),
        refusing!(String, |s| Some(format!("{s} ends in {:?}", s.rsplit('-').next())))(secret),
        refusing!(String, |s| s.contains("Secret").then(|| format!("bad {s}")))(secret),
        refusing!(u32, |n| Some(format!("twice is {}", u64::from(n) * 2)))("4243"),
        refusing!((String, u8), |(s, _)| Some(format!("bad {s}")))(pair),
        // Each item is quoted while the other is on trial, as a constant would be.
        refusing!(Vec<String>, |all| Some(format!("bad {all:?}")))(&format!(
            "[{secret}, {secret}]"
        )),
        refusing!((bool, u8), |(flag, _)| Some(format!("bad {flag}")))("[true, 1]"),
    ] {
        assert_eq!(shown, "is not valid");
    }
}

#[test]
fn a_message_that_quotes_a_key_or_the_end_of_a_long_list_is_not_shown() {
    let long = format!(r#"[{}"{SECRET}"]"#, r#""x","#.repeat(70));
    let map = format!(r#"{{"{SECRET}": 1}}"#);
    type Map = std::collections::BTreeMap<String, u8>;
    for shown in [
        refusing!(Vec<String>, |all| all.get(70).map(|last| format!("ends with {last}")))(&long),
        refusing!((Map,), |(map,)| map.keys().next().map(|key| format!("has {key}")))(&format!(
            "[{map}]"
        )),
    ] {
        assert_eq!(shown, "is not valid");
    }
}

#[test]
fn a_message_that_names_rusts_types_is_not_shown() {
    let shown = refusing!(String, |_| Some("is no alloc::vec::Vec".into()))(r#""x""#);
    assert_eq!(shown, "fits none of its variants");
}

#[test]
fn input_cannot_pose_as_serdes_words() {
    #[derive(Deserialize)]
    #[serde(try_from = "String")]
    struct Echo;

    impl TryFrom<String> for Echo {
        type Error = String;

        fn try_from(text: String) -> Result<Self, String> {
            Err(text)
        }
    }

    #[derive(Deserialize)]
    #[serde(untagged)]
    enum Hidden {
        Flag(bool),
        Other(Echo),
    }

    for text in [
        "missing field `Hunter2`",
        "invalid type: x, expected Hunter2",
        "unknown variant `?`, expected `Hunter2`",
    ] {
        let text = format!("\"{text}\"");
        for report in [refuse::<Echo>(&text), refuse::<Hidden>(&text)] {
            assert!(!serde_json::json!(report).to_string().contains("Hunter2"), "{report}");
        }
    }
}

#[test]
fn a_message_about_one_field_does_not_show_another() {
    struct Login;
    impl<'de> Deserialize<'de> for Login {
        fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            use serde::de::Error as _;

            let login = serde_json::Map::deserialize(deserializer)?;
            let token = login.get("token").ok_or_else(|| D::Error::missing_field("token"))?;
            match login.get("scope") {
                Some(_) => Err(D::Error::custom(format!("that scope is not one for {token}"))),
                None => Ok(Self),
            }
        }
    }
    let report = json::from_str::<Login>(&format!(r#"{{"token": "{SECRET}", "scope": "a"}}"#));
    assert!(!report.err().unwrap().to_string().contains(SECRET));
}
