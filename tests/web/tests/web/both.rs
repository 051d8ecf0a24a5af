//! One app on both frameworks, and requests to it that need no socket.

use std::fmt::Debug;
use std::io;
use std::sync::Arc;

use actix_web::dev::Payload;
use actix_web::test::{self, TestRequest};
use actix_web::web::{Bytes, ServiceConfig};
use axum::body::{Body, to_bytes};
use axum::{Extension, Router};
use futures_util::{Stream, TryStreamExt as _, stream};
use input_validation::Limits;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use tower::ServiceExt as _;

pub const JSON: &str = "application/json";
pub const FORM: &str = "application/x-www-form-urlencoded";

#[derive(Debug, PartialEq)]
pub struct Reply {
    pub status: u16,
    pub content_type: String,
    pub body: String,
}

impl Reply {
    fn new(status: u16, content_type: Option<&[u8]>, body: &[u8]) -> Self {
        let text = |bytes| str::from_utf8(bytes).unwrap().to_owned();
        Self { status, content_type: text(content_type.unwrap_or_default()), body: text(body) }
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.body).unwrap_or_else(|_| panic!("{self:?}"))
    }

    /// Asserts that this is a problem with `status`, and `pointer code` for each violation.
    #[track_caller]
    pub fn refuses(&self, status: u16, expected: &[&str]) {
        let problem = self.json();
        let text = |violation: &Value, key| violation[key].as_str().unwrap().to_owned();
        let violations = problem["violations"].as_array().unwrap_or_else(|| panic!("{self:?}"));
        let found = violations.iter().map(|v| text(v, "pointer") + " " + &text(v, "code"));
        assert_eq!(Vec::from_iter(found), expected, "{self:?}");
        assert_eq!((self.status, &problem["status"]), (status, &status.into()));
        assert_eq!(self.content_type, "application/problem+json");
    }
}

#[derive(Clone)]
pub struct Request {
    method: &'static str,
    uri: String,
    headers: Vec<(String, Vec<u8>)>,
    chunks: Vec<Bytes>,
}

pub fn get(uri: &str) -> Request {
    Request { method: "GET", uri: uri.to_owned(), headers: Vec::new(), chunks: Vec::new() }
}

pub fn post(content_type: &str, body: impl AsRef<[u8]>) -> Request {
    let body = Bytes::copy_from_slice(body.as_ref());
    let length = body.len().to_string();
    post_chunks(content_type, [body]).header("content-length", length)
}

/// A body that does not tell its length.
pub fn post_chunks(content_type: &str, chunks: impl IntoIterator<Item = Bytes>) -> Request {
    let request = Request { chunks: Vec::from_iter(chunks), ..get("/").method("POST") };
    request.header("content-type", content_type)
}

impl Request {
    pub fn method(self, method: &'static str) -> Self {
        Self { method, ..self }
    }

    pub fn uri(self, uri: &str) -> Self {
        Self { uri: uri.to_owned(), ..self }
    }

    pub fn header(mut self, name: &str, value: impl AsRef<[u8]>) -> Self {
        self.headers.push((name.to_owned(), value.as_ref().to_vec()));
        self
    }

    fn body(&self) -> impl Stream<Item = io::Result<Bytes>> + use<> {
        stream::iter(self.chunks.clone().into_iter().map(Ok))
    }
}

#[derive(Clone)]
pub struct App {
    pub axum: Router,
    pub actix: Arc<dyn Fn(&mut ServiceConfig) + Send + Sync>,
}

/// An [`App`] with this handler at this route. In it, `ours` is each framework's module in turn.
macro_rules! app {
    ($route:expr, $ours:ident => $handler:expr) => {{
        let route: &'static str = $route;
        let axum = {
            #[allow(unused_imports, reason = "not every handler names it")]
            use input_validation::axum as $ours;
            axum::Router::new().route(route, axum::routing::any($handler))
        };
        let actix = move |config: &mut actix_web::web::ServiceConfig| {
            #[allow(unused_imports, reason = "not every handler names it")]
            use input_validation::actix as $ours;
            config.route(route, actix_web::web::to($handler));
        };
        $crate::both::App { axum, actix: std::sync::Arc::new(actix) }
    }};
}
pub(crate) use app;

pub trait Mirrored: DeserializeOwned + Serialize + Send + 'static {}
impl<T: DeserializeOwned + Serialize + Send + 'static> Mirrored for T {}

// Each of these apps replies with what it read, as JSON.

pub fn json<T: Mirrored>() -> App {
    app!("/", ours => async |json: ours::Json<T>| json)
}

pub fn form<T: Mirrored>() -> App {
    app!("/", ours => async |ours::Form(value): ours::Form<T>| ours::Json(value))
}

pub fn query<T: Mirrored>() -> App {
    app!("/", ours => async |ours::Query(value): ours::Query<T>| ours::Json(value))
}

pub fn headers<T: Mirrored>() -> App {
    app!("/", ours => async |ours::Headers(value): ours::Headers<T>| ours::Json(value))
}

/// It replies with what it read as `Debug` shows it, since an upload cannot be serialized.
pub fn multipart<T: DeserializeOwned + Debug + Send + 'static>() -> App {
    app!("/", ours => async |ours::Multipart(value): ours::Multipart<T>| format!("{value:?}"))
}

pub fn path<T: Mirrored>(route: &'static str) -> App {
    app!(route, ours => async |ours::Path(value): ours::Path<T>| ours::Json(value))
}

impl App {
    /// Adds to the `app_data` of actix-web's side.
    pub fn data<T: 'static>(self, data: impl Fn() -> T + Send + Sync + 'static) -> Self {
        let actix = Arc::new(move |config: &mut ServiceConfig| {
            (self.actix)(config.app_data(data()));
        });
        Self { axum: self.axum, actix }
    }

    pub fn limits(self, limits: Limits) -> Self {
        Self { axum: self.axum.layer(Extension(limits)), ..self }.data(move || limits)
    }

    #[track_caller]
    pub fn send(&self, request: Request) -> Reply {
        let reply = self.send_to_axum(&request);
        assert_eq!(self.send_to_actix(&request), reply, "{:.200}", request.uri);
        reply
    }

    pub fn send_to_axum(&self, request: &Request) -> Reply {
        let mut head = axum::http::Request::builder().method(request.method).uri(&request.uri);
        for (name, value) in &request.headers {
            head = head.header(name, &value[..]);
        }
        let request = head.body(Body::from_stream(request.body())).unwrap();
        tokio::runtime::Builder::new_current_thread().build().unwrap().block_on(async {
            let (head, body) = self.axum.clone().oneshot(request).await.unwrap().into_parts();
            let content_type = head.headers.get("content-type").map(|kind| kind.as_bytes());
            Reply::new(head.status.into(), content_type, &to_bytes(body, usize::MAX).await.unwrap())
        })
    }

    pub fn send_to_actix(&self, request: &Request) -> Reply {
        let mut head = TestRequest::with_uri(&request.uri).method(request.method.parse().unwrap());
        for header in &request.headers {
            head = head.append_header(header.clone());
        }
        let payload: Payload = Payload::Stream { payload: Box::pin(request.body().err_into()) };
        actix_web::rt::System::new().block_on(async {
            let app = test::init_service(actix_web::App::new().configure(&*self.actix)).await;
            let reply =
                test::call_service(&app, head.to_request().replace_payload(payload).0).await;
            let (status, kind) = (reply.status(), reply.headers().get("content-type").cloned());
            let content_type = kind.as_ref().map(|kind| kind.as_bytes());
            Reply::new(status.into(), content_type, &test::read_body(reply).await)
        })
    }
}
