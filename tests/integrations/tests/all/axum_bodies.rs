//! What only axum has. The cases for both frameworks are in `tests/web`.

use axum::handler::Handler;
use axum::{Router, routing};
use input_validation::axum::Json;
use input_validation::{Identifier, Port};
use serde::{Deserialize, Serialize};
use serde_json::json;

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
fn a_refusal_is_an_rfc_9457_problem() {
    let reply = post(&mirror(), r#"{"port": 0}"#);
    reply.refuses(422, &["/id missing_field", "/port out_of_bounds"]);
    let expected = json!({
        "type": "about:blank",
        "title": "Unprocessable Entity",
        "status": 422,
        "detail": "The request was refused. See `violations` for each reason.",
        "violations": [
            { "pointer": "/id", "code": "missing_field", "message": "is missing; add it", "params": {}, "line": 1, "column": 1 },
            { "pointer": "/port", "code": "out_of_bounds", "message": "is out of bounds; expected 1 to 65535", "params": { "min": 1, "max": 65535 }, "line": 1, "column": 10 },
        ],
        "truncated": false,
    });
    assert_eq!(reply.json(), expected);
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
