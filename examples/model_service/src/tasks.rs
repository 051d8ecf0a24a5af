//! `POST /tasks`.

use std::sync::Arc;

use axum::extract::State;
use axum::http::StatusCode;
use axum::{Extension, response::IntoResponse};
use input_validation::axum::Json;
use input_validation::{Bounded, FieldError, Identifier, ModelRef, Prompt, SanitizedText};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::audit::Event;
use crate::{Config, blocking, models};

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[expect(dead_code, reason = "no model runs here, so nothing reads the prompt or its limit")]
pub struct Task {
    task_id: Identifier,
    /// `file:NAME` is a file inside the models root. Anything else is only a name.
    model: ModelRef,
    prompt: Prompt,
    max_tokens: Bounded<u32, 1, 4096>,
    /// Written to the audit log.
    note: Option<SanitizedText>,
}

#[derive(Serialize, ToSchema)]
struct Accepted {
    task_id: Identifier,
}

/// Accepts a task.
#[utoipa::path(post, path = "/tasks", request_body = Task, responses(
    (status = 202, description = "The task is valid", body = Accepted),
    (status = 401, description = "The API key is missing or wrong"),
    (status = 422, description = "The faults", content_type = "application/problem+json"),
))]
pub async fn create(
    State(config): State<Arc<Config>>,
    Json(Task { task_id, model, note, .. }): Json<Task>,
) -> Result<impl IntoResponse, FieldError> {
    // A `ModelRef` may be absolute or name a link, so it is no safe path by itself.
    if let Some((scheme, name)) = model.split_once(':')
        && scheme.eq_ignore_ascii_case("file")
    {
        let name = name.to_owned();
        blocking(move || models::open(&config.settings.models_root, &name, "model")).await?;
    }
    let event = Event::Task { id: task_id.clone(), model, note };
    Ok((StatusCode::ACCEPTED, Extension(event), Json(Accepted { task_id })))
}
