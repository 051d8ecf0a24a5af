//! A node of a GPU pool, which accepts tasks, seals model shards and stores uploads.

mod audit;
mod auth;
mod config;
mod models;
mod shards;
mod tasks;
mod uploads;

use std::io::Write;
use std::sync::Arc;

use axum::Router;
use axum::extract::DefaultBodyLimit;
use axum::middleware::from_fn_with_state;
use axum::routing::{get, post};
use input_validation::axum::{Json, Rejection};
use utoipa::{IntoResponses, OpenApi};

use auth::KeyScheme;
pub use config::{Config, Settings};

#[derive(OpenApi)]
#[openapi(
    info(description = "Accepts tasks, seals model shards and stores uploads."),
    paths(tasks::create, shards::seal, uploads::store),
    components(schemas(Rejection)),
    modifiers(&KeyScheme),
    security(("api_key" = [])),
)]
struct Api;

/// How a route that needs the key can refuse.
#[derive(IntoResponses)]
#[expect(dead_code, reason = "it only describes replies")]
enum Refusal {
    /// The body is malformed
    #[response(status = 400, content_type = "application/problem+json")]
    Unreadable(Rejection),
    /// The API key is missing or wrong
    #[response(status = 401)]
    Unauthorized,
    /// The body is too large
    #[response(status = 413, content_type = "application/problem+json")]
    TooLarge(Rejection),
    /// The content type is not the one that this route takes
    #[response(status = 415, content_type = "application/problem+json")]
    WrongContentType(Rejection),
    /// The body has faults
    #[response(status = 422, content_type = "application/problem+json")]
    Invalid(Rejection),
    /// The node cannot read its key file
    #[response(status = 503)]
    NoKeyFile,
}

/// The service, which writes its audit log to `log`.
pub fn app(config: Config, log: impl Write + Send + 'static) -> Router {
    let log = Arc::new(audit::Log::new(&config.settings, log));
    let config = Arc::new(config);
    Router::new()
        .route("/tasks", post(tasks::create))
        .route("/shards/seal", post(shards::seal))
        .route("/uploads", post(uploads::store).layer(DefaultBodyLimit::max(uploads::LARGEST_BODY)))
        .route_layer(from_fn_with_state(config.clone(), auth::require_key))
        .route_layer(from_fn_with_state(log, audit::record))
        .route("/openapi.json", get(async || Json(Api::openapi())))
        .with_state(config)
}

/// Runs disk work off the async threads.
async fn blocking<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> T {
    let outcome = tokio::task::spawn_blocking(work).await;
    outcome.unwrap_or_else(|error| std::panic::resume_unwind(error.into_panic()))
}
