use input_validation::{
    ContainedPath, FieldError, Identifier, Port, ValidationError, named_root, validate_range,
};
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::both::{FORM, JSON, app, form, get, json, post};

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Node {
    id: Identifier,
    port: Port,
}

pub const GOOD: &str = r#"{"id":"a","port":1}"#;

#[test]
fn each_body_is_an_extractor_and_a_response() {
    let form = app!("/", ours => async |node: ours::Form<Node>| node);
    for (app, kind, body) in [(json::<Node>(), JSON, GOOD), (form, FORM, "id=a&port=1")] {
        let reply = app.send(post(kind, body));
        assert_eq!((reply.status, &*reply.content_type, &*reply.body), (200, kind, body));
    }
}

#[test]
fn invalid_content_is_422_with_every_fault() {
    let faults = ["/id missing_field", "/port out_of_bounds", "/x unknown_field"];
    for (reply, line) in [
        (json::<Node>().send(post(JSON, r#"{"port": 0, "x": 1}"#)), json!(1)),
        (form::<Node>().send(post(FORM, "port=0&x=1")), json!(null)),
    ] {
        reply.refuses(422, &faults);
        let problem = reply.json();
        assert_eq!(problem["title"], "Unprocessable Entity");
        assert_eq!(
            (&problem["violations"][1]["line"], &problem["truncated"]),
            (&line, &json!(false))
        );
    }
}

#[test]
fn a_body_that_cannot_be_read_is_400() {
    let deep = format!(r#"{{"id": {}"#, "[".repeat(12_800));
    for (app, kind, body, fault) in [
        (json::<Node>(), JSON, &b""[..], " syntax"),
        (json::<Node>(), JSON, br#"{"id": "a b", "#, " syntax"),
        (json::<Node>(), JSON, br#"{"id":"a","port":1} x"#, " syntax"),
        (json::<Node>(), JSON, b"{\"id\": \"caf\xe9\"}", " encoding"),
        (json::<Node>(), JSON, deep.as_bytes(), " too_deep"),
        (form::<Node>(), FORM, b"id=caf\xe9", " encoding"),
        (form::<Node>(), FORM, b"id=caf%E9", " encoding"),
    ] {
        let reply = app.send(post(kind, body));
        reply.refuses(400, &[fault]);
        assert_eq!(reply.json()["truncated"], true);
    }
}

#[test]
fn a_body_may_have_a_byte_order_mark() {
    for (app, kind, text) in [(json::<Node>(), JSON, GOOD), (form::<Node>(), FORM, "id=a&port=1")] {
        let text = format!("\u{feff}{text}");
        let utf16 = Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes));
        for body in [text.into_bytes(), utf16] {
            assert_eq!(app.send(post(kind, body)).body, GOOD);
        }
    }
}

#[test]
fn another_content_type_is_415() {
    for (kind, is_json, is_form) in [
        ("application/json; charset=utf-8", true, false),
        ("APPLICATION/JSON", true, false),
        ("application/cloudevents+json", true, false),
        (FORM, false, true),
        ("application/x-www-form-urlencoded;charset=UTF-8", false, true),
        ("Application/X-WWW-Form-URLEncoded; charset=ISO-8859-1", false, true),
        ("application/x-www-form-urlencoded-not", false, false),
        ("multipart/form-data; boundary=x", false, false),
        ("text/json", false, false),
        ("text/plain", false, false),
        ("", false, false),
    ] {
        for (reply, fits) in [
            (json::<Node>().send(post(kind, GOOD)), is_json),
            (form::<Node>().send(post(kind, "id=a&port=1")), is_form),
        ] {
            match fits {
                true => assert_eq!(reply.body, GOOD, "{kind}"),
                false => reply.refuses(415, &[" invalid"]),
            }
        }
    }
    for app in [json::<Node>(), form::<Node>()] {
        app.send(get("/").method("POST")).refuses(415, &[" invalid"]);
    }
}

#[test]
fn a_form_is_in_the_query_only_for_get_and_head() {
    let app = form::<Node>();
    assert_eq!(app.send(get("/?id=a&port=1")).body, GOOD);
    app.send(get("/?id=a&port=0")).refuses(400, &["/port out_of_bounds"]);
    let head = get("/?id=a&port=1").method("HEAD");
    assert_eq!([app.send_to_axum(&head).status, app.send_to_actix(&head).status], [200; 2]);
    app.send(post(FORM, "id=a").uri("/?port=1")).refuses(422, &["/port missing_field"]);
}

#[test]
fn a_handler_can_shape_its_own_reply_from_the_report() {
    let app = app!("/", ours => async |node: Result<ours::Json<Node>, ours::Rejection>| {
        let rejection = node.err().unwrap();
        assert_eq!(rejection.to_string(), rejection.report().to_string());
        ours::Json((rejection.status().as_u16(), rejection.report().violations().len()))
    });
    assert_eq!(app.send(post(JSON, "{}")).json(), json!([422, 2]));
}

#[test]
fn a_handler_can_return_our_errors() {
    let plain = app!("/", ours => async || -> Result<String, ValidationError> {
        validate_range(8, 0, 8).map(|()| String::new())
    });
    plain.send(get("/")).refuses(422, &[" out_of_range"]);

    let placed = app!("/", ours => async || {
        validate_range(8, 0, 8).map(|()| "").map_err(|error| error.at("gpus").item(1))
    });
    placed.send(get("/")).refuses(422, &["/gpus/1 out_of_range"]);

    let mixed = app!("/", ours => async |body: String| -> Result<String, ours::Rejection> {
        let status: Port = input_validation::json::from_str(&body)?;
        validate_range(status.get(), 400, 600)?;
        let taken = ours::Rejection::from(FieldError::new("port", "taken", "is in use"));
        Err(taken.with_status(status.get().try_into().unwrap()))
    });
    mixed.send(post(JSON, "{")).refuses(400, &[" syntax"]);
    mixed.send(post(JSON, "80")).refuses(422, &[" out_of_range"]);
    for (status, title) in [(409, "Conflict"), (499, "Client Error"), (599, "Server Error")] {
        let reply = mixed.send(post(JSON, status.to_string()));
        reply.refuses(status, &["/port taken"]);
        assert_eq!(reply.json()["title"], title);
    }
}

#[test]
fn a_rules_own_code_does_not_change_the_status() {
    for code in ["syntax", "too_large"] {
        let app = app!("/", ours => move || async move {
            Err::<String, _>(FieldError::new("a", code, "is not welcome"))
        });
        app.send(get("/")).refuses(422, &[&format!("/a {code}")]);
    }
}

#[test]
fn a_root_that_was_never_set_is_the_servers_fault() {
    named_root! { struct Unset; }
    type Files = std::collections::BTreeMap<String, ContainedPath<Unset>>;
    json::<Files>().send(post(JSON, r#"{"a": "b"}"#)).refuses(500, &["/a root_not_set"]);
    form::<Files>().send(post(FORM, "a=b")).refuses(500, &["/a root_not_set"]);
}
