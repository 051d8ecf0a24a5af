//! A node of a GPU pool, which accepts tasks and seals model shards.

mod audit;
mod auth;
mod config;
mod models;
mod shards;
mod tasks;

use std::io::Write;
use std::sync::Arc;

use axum::Router;
use axum::middleware::from_fn_with_state;
use axum::routing::{get, post};
use input_validation::axum::Json;
use utoipa::OpenApi;

use auth::Bearer;
pub use config::{Config, Settings};

#[derive(OpenApi)]
#[openapi(
    info(description = "Accepts tasks and seals model shards."),
    paths(tasks::create, shards::seal),
    modifiers(&Bearer),
    security(("api_key" = [])),
)]
struct Api;

/// The service, which writes its audit log to `log`.
pub fn app(config: Config, log: impl Write + Send + 'static) -> Router {
    let log = Arc::new(audit::Log::new(&config.settings, log));
    let config = Arc::new(config);
    Router::new()
        .route("/tasks", post(tasks::create))
        .route("/shards/seal", post(shards::seal))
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
