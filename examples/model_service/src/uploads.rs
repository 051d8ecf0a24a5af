//! `POST /uploads`.

use std::fs;
use std::io::{self, ErrorKind, Write as _};
use std::sync::Arc;

use axum::Extension;
use axum::extract::State;
use axum::http::StatusCode;
use axum::response::IntoResponse;
use input_validation::axum::{Json, Multipart, Rejection};
use input_validation::{
    ContainedPath, FieldError, RelativePath, Root, TextRule, Upload, text_type,
};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::audit::Event;
use crate::{Config, Refusal, blocking};

/// Room for the file, and for the rest of the form.
pub const LARGEST_BODY: usize = 26_000_000;

text_type! {
    pub struct Folder = TextRule::IDENTIFIER.max_chars(64);
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct NewFile {
    /// The folder below `uploads` that the file goes into.
    folder: Folder,
    /// It is stored under the name that it is sent with.
    file: Upload<25_000_000>,
}

#[derive(Serialize, ToSchema)]
struct Stored {
    /// Where the file is, inside the models root.
    #[schema(value_type = String)]
    path: ContainedPath,
    bytes: usize,
}

/// Stores a file inside the models root.
#[utoipa::path(post, path = "/uploads",
    request_body(content = NewFile, content_type = "multipart/form-data"),
    responses(
        (status = 201, description = "The file is stored", body = Stored),
        (status = 409, description = "The name is taken", body = Rejection,
            content_type = "application/problem+json"),
        Refusal,
    ),
)]
pub async fn store(
    State(config): State<Arc<Config>>,
    Multipart(NewFile { folder, file }): Multipart<NewFile>,
) -> Result<impl IntoResponse, Rejection> {
    let unnamed = FieldError::new("file", "bad_name", "needs a name that is safe for a file");
    let name = format!("uploads/{folder}/{}", file.file_name().ok_or(unnamed)?);
    let name = RelativePath::try_from(name).map_err(|error| error.at("file"))?;
    let bytes = file.bytes().len();
    let written = blocking(move || write(&config.settings.models_root, &name, file.bytes())).await;
    let stored = Stored { path: written.map_err(refusal)?, bytes };
    Ok((StatusCode::CREATED, Extension(Event::Upload { folder, bytes }), Json(stored)))
}

/// `create` never overwrites, and follows no link out of the root.
fn write(root: &Root, name: &RelativePath, content: &[u8]) -> io::Result<ContainedPath> {
    let mut file = root.create(name)?;
    let path = ContainedPath::try_from((root, name.as_str())).map_err(io::Error::other)?;
    if let Err(error) = file.write_all(content) {
        // Half a file must not pass for a model, or keep its name taken.
        fs::remove_file(&path)?;
        return Err(error);
    }
    Ok(path)
}

fn refusal(error: io::Error) -> Rejection {
    if error.kind() == ErrorKind::AlreadyExists {
        let taken = FieldError::new("file", "taken", "has the name of a file in that folder");
        return Rejection::from(taken).with_status(StatusCode::CONFLICT);
    }
    eprintln!("uploads: {}", error.kind());
    let failed = FieldError::new("file", "io", "could not be stored");
    Rejection::from(failed).with_status(StatusCode::INTERNAL_SERVER_ERROR)
}
