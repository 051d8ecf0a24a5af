use axum::extract::DefaultBodyLimit;
use axum::handler::Handler;
use axum::http::StatusCode;
use axum::{Extension, Router, routing};
use input_validation::axum::{Json, Rejection};
use input_validation::{
    ContainedPath, FieldError, Identifier, Limits, Port, ValidationError, json, named_root,
    validate_range,
};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::http::{post, post_as};

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct Node {
    id: Identifier,
    port: Port,
}

const GOOD: &str = r#"{"id":"a","port":1}"#;

fn serve<T: 'static>(handler: impl Handler<T, ()>) -> Router {
    Router::new().route("/", routing::post(handler))
}

fn mirror() -> Router {
    serve(async |node: Json<Node>| node)
}

#[test]
fn json_is_an_extractor_and_a_response() {
    let reply = post(&mirror(), GOOD);
    assert_eq!((reply.status, &*reply.content_type, &*reply.body), (200, "application/json", GOOD));
}

#[test]
fn a_refusal_is_an_rfc_9457_problem() {
    let reply = post(&mirror(), r#"{"port": 0}"#);
    reply.refuses(422, &["/id missing_field", "/port out_of_bounds"]);
    let expected = json!({
        "type": "about:blank",
        "title": "Unprocessable Entity",
        "status": 422,
        "detail": "The request was refused. See `violations` for each reason.",
        "violations": [
            { "pointer": "/id", "code": "missing_field", "message": "is missing; add it", "line": 1, "column": 1 },
            { "pointer": "/port", "code": "out_of_bounds", "message": "is out of bounds; expected 1 to 65535", "line": 1, "column": 10 },
        ],
        "truncated": false,
    });
    assert_eq!(reply.json(), expected);
}

#[test]
fn a_body_that_cannot_be_read_is_400() {
    let deep = format!(r#"{{"id": {}"#, "[".repeat(12_800));
    for (body, fault) in [
        (&b""[..], " syntax"),
        (br#"{"id": "a b", "#, " syntax"),
        (br#"{"id":"a","port":1} x"#, " syntax"),
        (b"{\"id\": \"caf\xe9\"}", " encoding"),
        (deep.as_bytes(), " too_deep"),
    ] {
        let reply = post(&mirror(), body.to_vec());
        reply.refuses(400, &[fault]);
        assert_eq!(reply.json()["truncated"], true);
    }
}

#[test]
fn the_body_limit_is_axums() {
    let padded = |size: usize| GOOD.to_owned() + &" ".repeat(size - GOOD.len());
    let limited = |limit| mirror().layer(DefaultBodyLimit::max(limit));
    // The last is above the readers' own default.
    for (app, limit) in [(mirror(), 2 << 20), (limited(64), 64), (limited(17 << 20), 17 << 20)] {
        assert_eq!(post(&app, padded(limit)).status, 200);
        post(&app, padded(limit + 1)).refuses(413, &[" too_large"]);
    }
    post(&limited(64), padded(6400)).refuses(413, &[" too_large"]);
}

#[test]
fn limits_can_be_set_by_an_extension() {
    let app = |limits: Limits| mirror().layer(Extension(limits));
    post(&app(Limits::new().max_bytes(5)), GOOD).refuses(413, &[" too_large"]);
    post(&app(Limits::new().max_depth(0)), GOOD).refuses(400, &[" too_deep"]);
    post(&app(Limits::new().max_violations(1)), "{}").refuses(422, &["/id missing_field"]);
}

#[test]
fn an_extension_leaves_the_body_limit_alone_unless_it_sets_one() {
    let body = GOOD.to_owned() + &" ".repeat(16 << 20);
    let app = |limits| mirror().layer(DefaultBodyLimit::max(17 << 20)).layer(Extension(limits));
    assert_eq!(post(&app(Limits::new().max_depth(16)), body.clone()).status, 200);
    post(&app(Limits::new().max_bytes(16 << 20)), body).refuses(413, &[" too_large"]);
}

#[test]
fn a_status_with_no_phrase_still_has_a_title() {
    for (status, title) in [(409, "Conflict"), (499, "Client Error"), (599, "Server Error")] {
        let taken = Rejection::from(FieldError::new("a", "taken", "is in use"));
        let app = serve(async move || taken.with_status(StatusCode::from_u16(status).unwrap()));
        assert_eq!(post(&app, "").json()["title"], title);
    }
}

#[test]
fn the_content_types_are_those_of_axums_own_extractor() {
    let theirs = serve(async |node: axum::Json<Node>| node);
    for (content_type, status) in [
        (Some("application/json"), 200),
        (Some("application/json; charset=utf-8"), 200),
        (Some("application/json;charset=utf-8"), 200),
        (Some("APPLICATION/JSON"), 200),
        (Some("application/cloudevents+json"), 200),
        (Some("application/json+xml"), 200),
        (Some("application/json-seq"), 415),
        (Some("application/x-www-form-urlencoded"), 415),
        (Some("text/json"), 415),
        (Some("text/plain+json"), 415),
        (Some("json"), 415),
        (Some(""), 415),
        (None, 415),
    ] {
        let statuses = [&mirror(), &theirs].map(|app| post_as(app, content_type, GOOD).status);
        assert_eq!(statuses, [status; 2], "{content_type:?}");
    }
    post_as(&mirror(), None, GOOD).refuses(415, &[" invalid"]);
}

#[test]
fn an_optional_body_is_none_with_no_content_type_or_no_bytes() {
    let app = serve(async |node: Option<Json<Node>>| Json(node.map(|node| node.port)));
    assert_eq!(post_as(&app, None, "").body, "null");
    assert_eq!(post(&app, "").body, "null");
    assert_eq!(post(&app, GOOD).body, "1");
    post(&app, " ").refuses(400, &[" syntax"]);
    post(&app, "[]").refuses(422, &[" wrong_type"]);
    post_as(&app, Some("text/plain"), GOOD).refuses(415, &[" invalid"]);
}

#[test]
fn a_handler_can_shape_its_own_reply_from_the_report() {
    let app = serve(async |node: Result<Json<Node>, Rejection>| {
        let rejection = node.err().unwrap();
        assert_eq!(rejection.to_string(), rejection.report().to_string());
        (rejection.status(), rejection.report().violations().len().to_string())
    });
    let reply = post(&app, "{}");
    assert_eq!((reply.status, &*reply.body), (422, "2"));
}

#[test]
fn a_handler_can_return_our_errors() {
    let plain = serve(async || -> Result<(), ValidationError> { validate_range(8, 0, 8) });
    post(&plain, "").refuses(422, &[" out_of_range"]);

    let placed = serve(async || validate_range(8, 0, 8).map_err(|error| error.at("gpus").item(1)));
    post(&placed, "").refuses(422, &["/gpus/1 out_of_range"]);

    let mixed = serve(async |body: String| -> Result<(), Rejection> {
        let port: Port = json::from_str(&body)?;
        validate_range(port.get(), 1024, 49152)?;
        let taken = Rejection::from(FieldError::new("port", "taken", "is in use"));
        Err(taken.with_status(StatusCode::CONFLICT))
    });
    post(&mixed, "{").refuses(400, &[" syntax"]);
    post(&mixed, "80").refuses(422, &[" out_of_range"]);
    post(&mixed, "8080").refuses(409, &["/port taken"]);
}

#[test]
fn a_rules_own_code_does_not_change_the_status() {
    for code in ["syntax", "too_large"] {
        let app = serve(async move || FieldError::new("a", code, "is not welcome"));
        post(&app, "").refuses(422, &[&format!("/a {code}")]);
    }
}

#[test]
fn a_root_that_was_never_set_is_the_servers_fault() {
    named_root! { struct Unset; }
    let app = serve(async |_: Json<(ContainedPath<Unset>, Value)>| ());
    post(&app, r#"["a", 1]"#).refuses(500, &["/0 root_not_set"]);
}
