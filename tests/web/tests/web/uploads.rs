//! `Upload`, wherever a type may have one.

#![expect(dead_code, reason = "the replies show the fields through `Debug`")]

use std::ffi::CString;
use std::fmt::Debug;

use input_validation::{BoundedVec, OneOrMany, Port, Upload, checked_type, json};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer};
use serde_json::{Value, json};

use crate::both::{App, FORM, app, multipart, post};
use crate::parameters::Flat;
use crate::parts::{file, raw, send, text};

const PNG: &[u8] = b"\x89PNG\r\n\x1a\n";

#[derive(Debug, Deserialize)]
struct Field<T> {
    a: T,
}

/// Apps for the field `a` as it is, and flattened.
macro_rules! both_ways {
    ($type:ty) => {
        [multipart::<Field<$type>>(), multipart::<Flat<Field<$type>>>()]
    };
}

/// Asserts what `apps` read as `a`, or with `/` in front which one fault they find.
#[track_caller]
fn gives(apps: &[App], parts: &[Vec<u8>], expected: &str) {
    for app in apps {
        let reply = app.send(send(parts));
        if expected.starts_with('/') {
            reply.refuses(422, &[expected]);
        } else {
            assert!(reply.body.contains(&format!("Field {{ a: {expected} }}")), "{reply:?}");
        }
    }
}

fn sized(size: usize) -> Vec<u8> {
    file("a", "a.bin", vec![0xff; size])
}

fn untouched() -> Vec<u8> {
    file("a", "", "")
}

#[test]
fn an_upload_takes_one_file_up_to_its_size() {
    let apps = both_ways!(Upload<3>);
    gives(&apps, &[sized(0)], "Upload(0 bytes)");
    gives(&apps, &[sized(3), file("b", "b", "not read")], "Upload(3 bytes)");
    gives(&apps, &[sized(4)], "/a too_long");
    gives(&apps, &[sized(1), sized(1)], "/a duplicate_field");
    gives(&apps, &[text("a", "abc")], "/a wrong_type");
    gives(&apps, &[untouched()], "/a missing_field");
    gives(&apps, &[], "/a missing_field");
}

#[test]
fn an_optional_upload_is_absent_only_if_none_was_chosen() {
    let apps = both_ways!(Option<Upload<3>>);
    for parts in [&[][..], &[untouched()], &[text("a", "")]] {
        gives(&apps, parts, "None");
    }
    gives(&apps, &[sized(0)], "Some(Upload(0 bytes))");
    gives(&apps, &[sized(4)], "/a too_long");
    gives(&apps, &[text("a", "a.bin")], "/a wrong_type");
}

#[test]
fn a_list_takes_one_file_or_several() {
    for apps in [both_ways!(Vec<Upload<3>>), both_ways!(OneOrMany<Upload<3>, 2>)] {
        gives(&apps, &[sized(1), text("b", ""), sized(2)], "[Upload(1 bytes), Upload(2 bytes)]");
        gives(&apps, &[sized(1), sized(4)], "/a/1 too_long");
        gives(&apps, &[text("a", "a"), sized(1)], "/a/0 wrong_type");
        gives(&apps, &[sized(1)], "[Upload(1 bytes)]");
        gives(&apps, &[untouched(), sized(1)], "[Upload(1 bytes)]");
    }
    gives(&both_ways!(Vec<Upload<3>>), &[sized(4)], "/a/0 too_long");
    let apps = both_ways!(BoundedVec<Upload<3>, 1, 2>);
    gives(&apps, &[sized(1), sized(1), sized(1)], "/a too_many_items");
    let apps = both_ways!((Upload<1>, Upload<3>));
    gives(&apps, &[sized(1), sized(3)], "(Upload(1 bytes), Upload(3 bytes))");
}

#[test]
fn a_file_is_no_value_for_any_other_type() {
    for apps in
        [both_ways!(String), both_ways!(bool), both_ways!(Value), both_ways!(Option<CString>)]
    {
        gives(&apps, &[file("a", "a", "true")], "/a wrong_type");
        let reply = apps[0].send(send(&[file("a", "a", "true")]));
        assert!(reply.body.contains("is a file"), "{reply:?}");
    }
}

/// An `Upload` whose content is copied out, so that the value does not hold the file.
#[derive(Debug, Deserialize)]
#[serde(from = "Upload<3>")]
struct Copied(Vec<u8>);

impl From<Upload<3>> for Copied {
    fn from(file: Upload<3>) -> Self {
        Self(file.bytes().to_vec())
    }
}

/// The type is read several times to learn that `port` is a number, and only one reading counts.
#[test]
fn a_file_goes_to_the_variant_that_is_returned_or_to_none() {
    #[derive(Debug, Deserialize)]
    #[serde(untagged)]
    enum Either<File, Other> {
        WithPort { a: File, port: Port },
        Other(Other),
    }
    #[derive(Debug, Deserialize)]
    struct Nothing {}

    fn reads<T: DeserializeOwned + Debug + Send + 'static>(port: &str, expected: &str) {
        let reply = multipart::<T>().send(send(&[sized(1), text("port", port)]));
        assert!(reply.body.starts_with(expected), "{reply:?}");
    }
    reads::<Either<Upload<3>, Field<CString>>>("80", "WithPort { a: Upload(1 bytes)");
    reads::<Either<Copied, Nothing>>("80", "WithPort { a: Copied([255])");
    reads::<Either<Upload<3>, Field<Copied>>>("0", "Other(Field { a: Copied([255])");
    reads::<Either<Upload<3>, Nothing>>("0", "Other(Nothing");

    // `CString` takes any bytes, but must not get what stands for the file in serde's buffer.
    let app = multipart::<Either<Upload<3>, Field<CString>>>();
    app.send(send(&[sized(1), text("port", "0")])).refuses(422, &["/a wrong_type"]);
    app.send(send(&[sized(1)])).refuses(422, &["/a wrong_type"]);
}

#[test]
fn a_file_that_is_no_field_may_be_denied() {
    #[derive(Debug, Deserialize)]
    #[serde(deny_unknown_fields)]
    struct Strict {}

    gives(&[multipart::<Strict>()], &[sized(1)], "/a unknown_field");
}

#[test]
fn the_limit_of_a_file_is_that_of_the_variant_which_takes_it() {
    #[derive(Debug, Deserialize)]
    #[serde(tag = "kind")]
    enum Tagged {
        Small(Field<Upload<1>>),
        Large(Field<Upload<3>>),
    }
    #[derive(Debug, Deserialize)]
    #[serde(untagged)]
    enum Either {
        Text(String),
        Small(Upload<1>),
        Large(Upload<3>),
    }

    let tagged = [multipart::<Tagged>()];
    for (kind, expected) in [("Small", "/a too_long"), ("Large", "Upload(3 bytes)")] {
        gives(&tagged, &[text("kind", kind), sized(3)], expected);
        gives(&tagged, &[sized(3), text("kind", kind)], expected);
    }
    let either = both_ways!(Either);
    gives(&either, &[text("a", "b")], "Text(\"b\")");
    gives(&either, &[sized(1)], "Small(Upload(1 bytes))");
    gives(&either, &[sized(3)], "Large(Upload(3 bytes))");
    gives(&either, &[sized(4)], "/a too_long");
}

checked_type! {
    struct Png(Upload<16>) {
        check: |file| file.sniffed_type() == Some("image/png"),
        expected: "a PNG image",
    }
}

#[derive(Debug, Deserialize)]
struct Post {
    a: Upload<3>,
    port: Port,
    image: Option<Png>,
    b: Upload<3>,
}

#[test]
fn one_report_has_the_faults_of_text_and_files() {
    for app in [multipart::<Post>(), multipart::<Flat<Post>>()] {
        let reply = app.send(send(&[sized(4), text("port", "0")]));
        reply.refuses(422, &["/b missing_field", "/a too_long", "/port out_of_bounds"]);
        assert_eq!(reply.json()["truncated"], false);
        assert_eq!(reply.json()["violations"][1]["params"], json!({ "max": 3, "actual": 4 }));

        let with_image = |content, port| {
            app.send(send(&[
                file("image", "a.png", content),
                sized(1),
                text("port", port),
                file("b", "b", ""),
            ]))
        };
        assert_eq!(with_image(PNG, "1").status, 200);
        with_image(b"<html>", "0").refuses(422, &["/image malformed", "/port out_of_bounds"]);
    }
}

#[test]
fn a_required_file_of_the_wrong_kind_hides_no_other_fault() {
    #[derive(Debug, Deserialize)]
    struct Avatar {
        image: Png,
        port: Port,
    }

    for app in [multipart::<Avatar>(), multipart::<Flat<Avatar>>()] {
        let reply = app.send(send(&[file("image", "a.png", "<html>"), text("port", "0")]));
        reply.refuses(422, &["/image malformed", "/port out_of_bounds"]);
    }
}

#[test]
fn the_declared_type_is_the_clients_and_the_sniffed_type_is_the_contents() {
    let app = app!("/", ours => async |form: ours::Multipart<Field<Upload<16>>>| {
        ours::Json(json!([form.a.declared_type(), form.a.sniffed_type()]))
    });
    for (header, content, expected) in [
        ("Content-Type: image/png", PNG, json!(["image/png", "image/png"])),
        ("Content-Type: Text/CSV; charset=latin1", PNG, json!(["text/csv", "image/png"])),
        ("Content-Type: image/png", b"<html>", json!(["image/png", "text/html"])),
        ("Content-Type: <script>", b"words", json!([null, null])),
        ("Content-Type: image/", b"", json!([null, null])),
        ("X: a", b"", json!([null, null])),
    ] {
        let head = format!("Content-Disposition: form-data; name=a; filename=a.png\r\n{header}");
        assert_eq!(app.send(send(&[raw(&head, content)])).json(), expected, "{header}");
    }
}

/// An upload read from JSON in a text part, while the request's real files are on hand.
fn in_json<'de, D: Deserializer<'de>>(text: D) -> Result<Upload<3>, D::Error> {
    serde_json::from_str(&String::deserialize(text)?).map_err(serde::de::Error::custom)
}

#[test]
fn nothing_but_a_file_part_makes_an_upload() {
    #[derive(Debug, Deserialize)]
    struct Nested {
        a: Upload<3>,
        #[serde(deserialize_with = "in_json")]
        b: Upload<3>,
    }

    for forged in ["\"\"", "\"0\"", "\"\u{ff}0\"", "[255, 48]", "0", "null", r#"{"content": []}"#] {
        assert!(serde_json::from_str::<Upload<3>>(forged).is_err(), "{forged}");
        assert!(json::from_str::<Flat<Field<Upload<3>>>>(&format!("{{\"a\": {forged}}}")).is_err());
        assert_eq!(multipart::<Nested>().send(send(&[sized(1), text("b", forged)])).status, 422);
    }
    let form = app!("/", ours => async |_: ours::Form<Field<Upload<3>>>| "");

    form.send(post(FORM, "a=")).refuses(422, &["/a wrong_type"]);
}

#[test]
fn an_upload_made_by_hand_has_the_same_rule() {
    assert_eq!(Upload::<3>::try_from(vec![1, 2, 3]).unwrap().bytes(), [1, 2, 3]);
    assert_eq!(Upload::<3>::try_from(vec![0; 4]).unwrap_err().code(), "too_long");
}
