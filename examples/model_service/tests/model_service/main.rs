//! Runs the service on temporary folders.

mod api_key;
mod audit;
mod config;
mod routes;
mod uploads;

use std::fs::{self, File};
use std::path::PathBuf;

use axum::Router;
use axum::body::{Body, to_bytes};
use axum::http::Request;
use serde_json::{Value, json};
use tempfile::TempDir;
use tower::ServiceExt;

const KEY: &str = "first-key-0123456789";
const TASK: &str = include_str!("../../samples/task.json");
const SEAL: &str = include_str!("../../samples/seal.json");

/// A models root, a secrets root, and a file outside both.
struct Disk(TempDir);

impl Disk {
    fn new() -> Self {
        let disk = Self(tempfile::tempdir().unwrap());
        disk.write("models/tiny.gguf", "weights");
        disk.write("models/shards/tiny-0.bin", "sample shard");
        disk.write("secrets/api-key", &format!("{KEY}\n"));
        disk.write("outside", "sample shard");
        disk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    /// Makes or replaces a link in one step.
    #[cfg(unix)]
    fn link(&self, name: &str, target: &str) {
        std::os::unix::fs::symlink(target, self.path("new-link")).unwrap();
        fs::rename(self.path("new-link"), self.path(name)).unwrap();
    }

    fn config(&self) -> String {
        let roots = format!("{}/", self.0.path().display()).replace('\\', "/");
        include_str!("../../samples/config.toml").replace("examples/model_service/samples/", &roots)
    }

    fn serve(&self) -> Service {
        self.serve_logging_to(File::create(self.path("audit.log")).unwrap())
    }

    fn serve_logging_to(&self, log: File) -> Service {
        Service(model_service::app(input_validation::toml::from_str(&self.config()).unwrap(), log))
    }
}

struct Service(Router);

impl Service {
    async fn send(&self, request: Request<Body>) -> (u16, Value) {
        let response = self.0.clone().oneshot(request).await.unwrap();
        let status = response.status().as_u16();
        let body = to_bytes(response.into_body(), usize::MAX).await.unwrap();
        (status, if body.is_empty() { Value::Null } else { serde_json::from_slice(&body).unwrap() })
    }

    async fn post_as(&self, authorization: Option<&str>, route: &str, body: &str) -> (u16, Value) {
        let mut request = Request::post(route).header("content-type", "application/json");
        if let Some(authorization) = authorization {
            request = request.header("authorization", authorization);
        }
        self.send(request.body(body.to_owned().into()).unwrap()).await
    }

    async fn post(&self, route: &str, body: &str) -> String {
        summary(self.post_as(Some(&format!("Bearer {KEY}")), route, body).await)
    }
}

/// The status, then the pointer and code of each violation.
fn summary((status, reply): (u16, Value)) -> String {
    let violations = reply["violations"].as_array().into_iter().flatten();
    let words = violations.flat_map(|v| [&v["pointer"], &v["code"]]).filter_map(Value::as_str);
    words.fold(status.to_string(), |all, word| format!("{all} {word}"))
}

/// `sample` with one field set.
fn with(sample: &str, field: &str, value: impl serde::Serialize) -> String {
    let mut body: Value = serde_json::from_str(sample).unwrap();
    body[field] = json!(value);
    body.to_string()
}
