mod checking;
mod config;
mod issuing;
mod logging;

use std::sync::mpsc::{self, Receiver};

use axum::Router;
use axum::body::{Body, to_bytes};
use axum::http::{HeaderMap, Request};
use serde_json::{Value, json};
use token_service::config::Config;
use tower::ServiceExt;

const CONFIG: &str = include_str!("../../sample/config.toml");

fn config() -> Config {
    input_validation::toml::from_str(CONFIG).unwrap()
}

/// `base`, with the fields of `changes` in place of its own.
fn changed(mut base: Value, changes: &Value) -> Value {
    base.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    base
}

struct Service {
    app: Router,
    log: Receiver<String>,
}

#[derive(Debug, PartialEq)]
struct Reply {
    status: u16,
    headers: HeaderMap,
    body: Value,
}

impl Service {
    async fn start(config: &Config) -> Self {
        let (sender, log) = mpsc::channel();
        let app = token_service::app(config, move |line| sender.send(line).unwrap()).await.unwrap();
        Self { app, log }
    }

    async fn post(&self, path: &str, user_ids: &[&str], body: String) -> Reply {
        let request = Request::post(path).header("content-type", "application/json");
        let request =
            user_ids.iter().fold(request, |request, id| request.header("x-user-id", id.as_bytes()));
        let reply = self.app.clone().oneshot(request.body(Body::from(body)).unwrap()).await;
        let (parts, body) = reply.unwrap().into_parts();
        let body = serde_json::from_slice(&to_bytes(body, usize::MAX).await.unwrap()).unwrap();
        Reply { status: parts.status.as_u16(), headers: parts.headers, body }
    }

    /// Sends the good sample with `changes`.
    async fn issue(&self, changes: &Value, user_ids: &[&str]) -> Reply {
        let good = serde_json::from_str(include_str!("../../sample/good.json")).unwrap();
        self.post("/tokens", user_ids, changed(good, changes).to_string()).await
    }

    async fn check(&self, token: &Value) -> Reply {
        self.post("/tokens/check", &[], json!({ "token": token }).to_string()).await
    }
}

impl Reply {
    /// The status, then the pointer and code of each violation.
    fn summary(&self) -> String {
        let violations = self.body["violations"].as_array().into_iter().flatten();
        violations.fold(self.status.to_string(), |summary, v| {
            format!("{summary} {}={}", v["pointer"].as_str().unwrap(), v["code"].as_str().unwrap())
        })
    }
}
