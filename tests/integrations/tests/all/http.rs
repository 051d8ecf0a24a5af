//! Sends a request to a router, with no socket.

use axum::Router;
use axum::body::{Body, to_bytes};
use axum::http::{Request, header::CONTENT_TYPE};
use serde_json::Value;
use tower::ServiceExt as _;

#[derive(Debug, PartialEq)]
pub struct Reply {
    pub status: u16,
    pub content_type: String,
    pub body: String,
}

impl Reply {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.body).unwrap_or_else(|_| panic!("{self:?}"))
    }

    /// Asserts that this is a problem with `status`, and `pointer code` for each violation.
    #[track_caller]
    pub fn refuses(&self, status: u16, expected: &[&str]) {
        let problem = self.json();
        let text = |violation: &Value, key| violation[key].as_str().unwrap().to_owned();
        let violations = problem["violations"].as_array().unwrap_or_else(|| panic!("{self:?}"));
        let found: Vec<_> =
            violations.iter().map(|v| text(v, "pointer") + " " + &text(v, "code")).collect();
        assert_eq!(found, expected, "{self:?}");
        assert_eq!((self.status, &problem["status"]), (status, &status.into()));
        assert_eq!(self.content_type, "application/problem+json");
    }
}

pub fn send(app: &Router, request: Request<Body>) -> Reply {
    let runtime = tokio::runtime::Builder::new_current_thread().build().unwrap();
    let (head, body) = runtime.block_on(app.clone().oneshot(request)).unwrap().into_parts();
    let body = runtime.block_on(to_bytes(body, usize::MAX)).unwrap();
    let content_type = head.headers.get(CONTENT_TYPE).map_or("", |kind| kind.to_str().unwrap());
    Reply {
        status: head.status.as_u16(),
        content_type: content_type.to_owned(),
        body: String::from_utf8(body.into()).unwrap(),
    }
}

pub fn get(app: &Router, uri: &str) -> Reply {
    send(app, Request::get(uri).body(Body::empty()).unwrap())
}

pub fn post_as(app: &Router, content_type: Option<&str>, body: impl Into<Body>) -> Reply {
    let mut request = Request::post("/");
    if let Some(content_type) = content_type {
        request = request.header(CONTENT_TYPE, content_type);
    }
    send(app, request.body(body.into()).unwrap())
}

pub fn post(app: &Router, body: impl Into<Body>) -> Reply {
    post_as(app, Some("application/json"), body)
}
