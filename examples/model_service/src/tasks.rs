//! `POST /tasks`.

use std::sync::Arc;

use axum::extract::State;
use axum::http::StatusCode;
use axum::{Extension, response::IntoResponse};
use input_validation::axum::Json;
use input_validation::{FieldError, Identifier, ModelRef, Prompt, SanitizedText, number_type};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::audit::Event;
use crate::{Config, Refusal, blocking, models};

number_type! {
    struct MaxTokens(u32) { at_least: 1, at_most: 4096, default: 256 }
    /// The share of probability to sample from.
    struct TopP(f64) { above: 0.0, at_most: 1.0, default: 1.0 }
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[expect(dead_code, reason = "no model runs here, so nothing reads the prompt")]
pub struct Task {
    task_id: Identifier,
    /// `file:NAME` is a file inside the models root. Anything else is only a name.
    model: ModelRef,
    prompt: Prompt,
    #[serde(default)]
    max_tokens: MaxTokens,
    #[serde(default)]
    top_p: TopP,
    /// Written to the audit log.
    note: Option<SanitizedText>,
}

/// The task's settings, with the defaults filled in.
#[derive(Serialize, ToSchema)]
struct Accepted {
    task_id: Identifier,
    max_tokens: MaxTokens,
    top_p: TopP,
}

/// Accepts a task.
#[utoipa::path(post, path = "/tasks", request_body = Task, responses(
    (status = 202, description = "The task is valid", body = Accepted),
    Refusal,
))]
pub async fn create(
    State(config): State<Arc<Config>>,
    Json(Task { task_id, model, max_tokens, top_p, note, .. }): Json<Task>,
) -> Result<impl IntoResponse, FieldError> {
    // A `ModelRef` may be absolute or name a link, so it is no safe path by itself.
    if let Some((scheme, name)) = model.split_once(':')
        && scheme.eq_ignore_ascii_case("file")
    {
        let name = name.to_owned();
        blocking(move || models::open(&config.settings.models_root, &name, "model")).await?;
    }
    let event = Event::Task { id: task_id.clone(), model, note };
    Ok((StatusCode::ACCEPTED, Extension(event), Json(Accepted { task_id, max_tokens, top_p })))
}
