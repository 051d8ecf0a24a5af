//! The syntax of a multipart body, and its text parts.

use std::collections::BTreeMap;

use actix_web::web::Bytes;
use input_validation::{Identifier, Port, Upload};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use serde::Deserialize;
use serde_json::json;

use crate::both::{App, FORM, JSON, app, form, multipart, post, post_chunks};
use crate::parameters::Flat;
use crate::parts::{MULTIPART, body, file, raw, send, text};

type Texts = BTreeMap<String, String>;

#[derive(Deserialize, serde::Serialize)]
struct Fields {
    port: Port,
    id: Option<Identifier>,
    note: Option<String>,
    #[serde(default)]
    all: bool,
    #[serde(default)]
    tag: Vec<u8>,
}

#[test]
fn text_parts_read_as_a_form_does() {
    let apps = [
        (form::<Fields>(), app!("/", ours => async |it: ours::Multipart<Fields>| ours::Json(it.0))),
        (
            form::<Flat<Fields>>(),
            app!("/", ours => async |it: ours::Multipart<Flat<Fields>>| ours::Json(it.0)),
        ),
    ];
    for (form, multipart) in apps {
        for query in [
            "port=007&id=007&all=on",
            "port=1&id=&note=",
            "port=1&tag=1",
            "tag=1&port=1&tag=2&other=é",
            "port=1&tag=1,2",
            "port=1&port=2",
            "port=&id=a.b&tag=1&tag=256&all=maybe",
            "id=a",
        ] {
            let pairs = query.split('&').map(|pair| pair.split_once('=').unwrap());
            let parts = Vec::from_iter(pairs.map(|(name, value)| text(name, value)));
            assert_eq!(multipart.send(send(&parts)), form.send(post(FORM, query)), "{query}");
        }
    }
}

#[test]
fn a_text_part_is_utf_8_unless_a_mark_says_otherwise() {
    let with = |header: &str, content: &[u8]| {
        raw(&format!("Content-Disposition: form-data; name=a\r\n{header}"), content)
    };
    let latin = "Content-Type: text/plain; charset=ISO-8859-1";
    for (part, expected) in [
        (text("a", "é\r\n"), Some("é\r\n")),
        (text("a", "\u{feff}é"), Some("é")),
        (text("a", b"\xff\xfe\xe9\0"), Some("é")),
        (with("Content-Type: text/plain; charset=\"UTF-8\"", "é".as_bytes()), Some("é")),
        (with("Content-Transfer-Encoding: 8bit", b"e"), Some("e")),
        (with(latin, b"e"), Some("e")),
        (text("a", b"\xe9"), None),
        (with(latin, b"\xe9"), None),
        (with(latin, "é".as_bytes()), None),
        (with("Content-Transfer-Encoding: base64", b"ZQ=="), None),
    ] {
        let reply = multipart::<Texts>().send(send(&[part]));
        match expected {
            Some(text) => assert_eq!(reply.body, format!("{{\"a\": {text:?}}}")),
            None => reply.refuses(400, &["/a encoding"]),
        }
    }
}

/// It replies with each file's field, name and content.
fn files() -> App {
    app!("/", ours => async |files: ours::Multipart<BTreeMap<String, Upload<1000>>>| {
        let each = files.iter().map(|(name, file)| json!([name, file.file_name(), file.bytes()]));
        ours::Json(Vec::from_iter(each))
    })
}

#[test]
fn names_are_read_as_each_kind_of_client_writes_them() {
    for (parameters, name, file_name) in [
        (r#"name="a"; filename="模型 1.bin""#, "a", Some("模型 1.bin")),
        (r#"FILENAME=b.txt;Name=a;"#, "a", Some("b.txt")),
        (r#"filename="b; name=c"; name="a""#, "a", Some("b; name=c")),
        (r#"name="my filename"; filename="b""#, "my filename", Some("b")),
        (r#"name="a%22%0D%0A%41"; filename="50%25.txt""#, "a\"\r\n%41", Some("50%25.txt")),
        (r#"name="a\"b"; filename="c\"d""#, "a\"b", None),
        (r#"name="a\"; filename="b\""#, "a\\", None),
        (r#"name=a; filename="=?utf-8?B?w6k=?="; filename*=utf-8''%C3%A9+"#, "a", Some("é+")),
        (r#"name=a; filename*=UTF-8'fr'%C3%A9"#, "a", Some("é")),
        (r#"name=a; filename*=iso-8859-1''%E9"#, "a", None),
        (r#"name=a; filename*=utf-8''%E9"#, "a", None),
        (r#"name=a; filename*=utf-8''..%2Fb"#, "a", None),
        (r#"name=a; filename="../b""#, "a", None),
        (r#"name=a; filename="C:\b.txt""#, "a", None),
        (r#"name=a; filename="NUL""#, "a", None),
        (r#"name=a; filename="""#, "a", None),
    ] {
        let part = raw(&format!("content-disposition: Form-Data; {parameters}"), [7]);
        assert_eq!(
            files().send(send(&[part])).json(),
            json!([[name, file_name, [7]]]),
            "{parameters}"
        );
    }
    let latin = b"Content-Disposition: form-data; name=a; filename=\"\xe9\"\r\n\r\n".to_vec();
    assert_eq!(files().send(send(&[latin])).json(), json!([["a", null, []]]));
}

#[test]
fn a_malformed_body_is_refused_with_its_cause() {
    let good = body(&[text("a", "b")]);
    let head = |lines: &str| post(MULTIPART, body(&[raw(lines, "b")]));
    let named = |parameters: &str| head(&format!("Content-Disposition: form-data{parameters}"));
    let unix = String::from_utf8(good.clone()).unwrap().replace('\r', "");
    for (request, cause) in [
        (post("multipart/form-data", &good), "names no usable boundary"),
        (post("multipart/form-data; boundary=", &good), "names no usable boundary"),
        (post(&format!("{MULTIPART}; boundary=a"), &good), "names no usable boundary"),
        (post("multipart/form-data; boundary=other", &good), "the boundary that its Content-Type"),
        (post(MULTIPART, vec![b'a'; 100_000]), "the boundary that its Content-Type"),
        (post(MULTIPART, ""), "send the whole body"),
        (post(MULTIPART, &good[..good.len() - 4]), "is cut off"),
        (post(MULTIPART, unix), "end lines in CRLF"),
        (head("no colon"), "headers cannot be read"),
        (head("Content-Type: text/plain"), "no clear name"),
        (head("Content-Disposition: attachment; name=a"), "no clear name"),
        (named(""), "no clear name"),
        (named("; name=a; name=b"), "no clear name"),
        (named("; name=\"a"), "no clear name"),
        (named("; name=\"a\"b\""), "no clear name"),
    ] {
        let reply = multipart::<Texts>().send(request);
        reply.refuses(400, &[" syntax"]);
        assert!(reply.body.contains(cause), "{cause}: {reply:?}");
    }
}

#[test]
fn no_body_that_is_cut_off_gives_a_value() {
    let whole = body(&[file("a", "a", "one"), file("b", "b", "two")]);
    let app = files();
    for end in 0..whole.len() - "\r\n".len() {
        app.send_to_axum(&post(MULTIPART, &whole[..end])).refuses(400, &[" syntax"]);
    }
}

#[test]
fn the_content_type_is_multipart_with_any_boundary() {
    let app = multipart::<Texts>();
    let framed =
        "before\r\n--=a=\t\r\nContent-Disposition: form-data; name=a\r\n\r\nb\r\n--=a=--after";
    for kind in
        ["Multipart/Form-Data;charset=utf-8; Boundary=\"=a=\"", "multipart/form-data; boundary==a="]
    {
        assert_eq!(app.send(post(kind, framed)).body, r#"{"a": "b"}"#);
    }
    assert_eq!(app.send(send(&[])).body, "{}");
    for request in [
        post(JSON, "{}"),
        post(FORM, "a=b"),
        post("multipart/mixed; boundary=--edge", body(&[])),
        send(&[]).header("content-encoding", "gzip"),
    ] {
        app.send(request).refuses(415, &[" invalid"]);
    }
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    /// The content comes close to a boundary, and the chunks end anywhere.
    #[test]
    fn a_file_arrives_whole_however_the_body_is_divided(
        pieces in prop::collection::vec(
            prop::sample::select(vec!["\r", "\n", "\r\n", "-", "\r\n----edg", "----edge", "\0", "é"]),
            0..30,
        ),
        chunk in 1..40_usize,
    ) {
        let content = pieces.concat();
        prop_assume!(!format!("\r\n{content}").contains("\r\n----edge"));
        let body = body(&[file("a", "a", &content), file("b", "b", &content)]);
        let request = post_chunks(MULTIPART, body.chunks(chunk).map(Bytes::copy_from_slice));
        let content = content.as_bytes();
        prop_assert_eq!(files().send(request).json(), json!([["a", "a", content], ["b", "b", content]]));
    }
}
