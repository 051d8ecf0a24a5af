//! `Text`, `Line`, `Email`, `Hostname`, `FileName` and `Base64`.

use input_validation::*;
use serde::Deserialize;
use serde_json::json;

use crate::faults;

#[track_caller]
fn verdicts<T: for<'a> TryFrom<&'a String, Error = ValidationError>>(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        let verdict = T::try_from(&text.to_string()).map_or_else(|error| error.code(), |_| "ok");
        assert_eq!(verdict, *expected, "{text:?}");
    }
}

#[test]
fn text_and_line_differ_in_tabs_and_line_breaks() {
    for text in ["a\tb", "a\nb", "a\rb", "a\u{2028}b", "a\u{2029}b"] {
        verdicts::<Text<1, 9>>(&[(text, "ok")]);
        verdicts::<Line<1, 9>>(&[(text, "control_character")]);
    }
    let shared = [
        ("語😀", "ok"),
        ("", "empty"),
        ("a", "too_short"),
        ("abcd", "too_long"),
        (" \u{3000}", "blank"),
        ("a\u{202e}", "control_character"),
        ("\x1b[m", "ansi_escape"),
    ];
    verdicts::<Text<2, 3>>(&shared);
    verdicts::<Line<2, 3>>(&shared);
    verdicts::<Line<0, 3>>(&[("", "ok"), (" ", "ok")]);
}

#[test]
fn a_line_break_is_found_at_every_position() {
    for (filler, bad) in
        [("a", "\n"), ("a", "\t"), ("a", "\u{2028}"), ("…", "\u{2029}"), ("é", "\r")]
    {
        for (before, after) in (0..200).flat_map(|before| [(before, 0), (before, 1), (before, 70)])
        {
            let text = filler.repeat(before) + bad + &filler.repeat(after);
            verdicts::<Line<0, 999>>(&[(&text, "control_character")]);
        }
    }
}

#[test]
#[rustfmt::skip]
fn addresses_and_file_names_get_a_code_that_names_the_cause() {
    verdicts::<Email>(&[
        ("Zoe.O'Neill+a@example.com", "ok"), ("root@localhost", "ok"), ("zoe", "malformed"),
        ("a@b@c", "malformed"), ("a@b.", "malformed"), (" a@b", "invalid_characters"),
        ("\"a\r\nBcc: b\"@c", "invalid_characters"), ("zoë@example.com", "invalid_characters"),
    ]);
    let label = "a".repeat(63);
    let longest = [&label, &label, &label, &label[2..]].join(".");
    verdicts::<Hostname>(&[
        ("3com.Example", "ok"), ("10.0.0.1", "ok"), (&longest, "ok"), (&format!("{longest}a"), "too_long"),
        (&format!("{label}a"), "malformed"), ("-a", "malformed"), ("a-.b", "malformed"), ("a.", "malformed"),
        ("a_b", "invalid_characters"), ("a:80", "invalid_characters"),
    ]);
    verdicts::<FileName>(&[
        (".gitignore", "ok"), ("報告 (2).tar.gz", "ok"), ("console.txt", "ok"), ("a..b", "ok"),
        (&"語".repeat(85), "ok"), (&"語".repeat(86), "too_long"), (".", "path_traversal"),
        ("..", "path_traversal"), ("..\\a", "path_traversal"), ("a/b", "invalid_characters"),
        ("a:b", "invalid_characters"), ("a.", "malformed"), ("a ", "malformed"), ("NUL", "malformed"),
        ("com².tar.gz", "malformed"), ("a\u{202e}fdp.exe", "control_character"),
    ]);
    verdicts::<Base64<3>>(&[
        ("", "ok"), ("QUJD", "ok"), ("QUJDRA", "too_long"), ("!!!!!!", "too_long"), ("QQ=", "malformed"),
        ("QR", "malformed"), ("+_8", "malformed"), ("QQ\n", "invalid_characters"),
    ]);
}

#[test]
fn every_file_name_that_passes_can_be_created_and_keeps_its_name() {
    let pieces = &["a", ".", " ", "-", "語", "con", "a-name-of-thirty-one-characters"];
    type_tests::for_all(300, type_tests::text(pieces, 12), |text| {
        let Ok(name) = FileName::try_from(text) else { return };
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join(&name), "").unwrap();
        let listed = folder.path().read_dir().unwrap().map(|entry| entry.unwrap().file_name());
        assert_eq!(listed.collect::<Vec<_>>(), [name.as_str()]);
    });
}

#[test]
fn one_report_has_each_fault_with_its_params() {
    text_type! {
        struct Handle = TextRule::ascii("a-z-").starts_with("a-m").ends_with("n-z").expected("a handle");
        struct Relay = Hostname::RULE.min_chars(200);
        struct Reply = Email::RULE.min_chars(9);
    }
    #[derive(Debug, Deserialize)]
    struct Form {
        email: Email,
        name: Line<2, 100>,
        about: Text<0, 3>,
        host: Hostname,
        file: FileName,
        avatar: Base64<99>,
        handle: Handle,
        relay: Relay,
        reply: Reply,
        age: u8,
    }
    // Under `flatten`, a later fault shows only if each type's example is valid.
    #[derive(Debug, Deserialize)]
    struct Flat {
        #[serde(flatten)]
        form: Form,
    }
    let body = json!({
        "about": "four", "avatar": "data:image/png;base64,QQ==", "email": "zoe", "file": "語".repeat(99),
        "handle": "a-", "host": "a b", "name": "Z", "relay": "a", "reply": "a@b",
    });
    let body = body.to_string();
    for report in
        [json::from_str::<Form>(&body).unwrap_err(), json::from_str::<Flat>(&body).unwrap_err()]
    {
        let mut found = faults(&report);
        found.sort();
        let expected = "/about too_long, /age missing_field, /avatar invalid_characters, /email malformed, \
            /file too_long, /handle invalid_characters, /host invalid_characters, /name too_short, \
            /relay too_short, /reply too_short";
        assert_eq!((found.join(", ").as_str(), report.is_truncated()), (expected, false));
        let at =
            |pointer| report.violations().iter().find(|fault| fault.pointer() == pointer).unwrap();
        assert_eq!(json!(at("/name").params()), json!({"min": 2, "actual": 1}));
        assert_eq!(json!(at("/file").params()), json!({"max": 255, "actual": 297}));
        assert!(at("/file").message().ends_with("this limit counts bytes of UTF-8"));
        assert!(at("/avatar").message().ends_with("remove the data: prefix, up to its comma"));
        assert_eq!(at("/handle").message(), "holds '-' where it is not allowed; expected a handle");
    }
}

/// It would stop compiling if these types took a second kind of reference, such as `&String`.
#[test]
fn as_ref_still_infers_str_for_the_types_that_take_no_other_reference() {
    text_type! { struct Own = TextRule::IDENTIFIER; }
    let name = String::from("a");
    assert!(Identifier::try_from(name.as_ref()).is_ok() && Own::try_from(name.as_ref()).is_ok());
}
