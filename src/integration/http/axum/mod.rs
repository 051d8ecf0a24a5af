//! Extractors for axum. Needs the `axum` feature.
//!
//! [`Json`], [`Query`], [`Path`] and [`Form`] replace axum's by a change of import. [`Headers`]
//! reads headers into a struct, and `Multipart` (feature `multipart`) reads a form with files.
//!
//! A refusal is a [`Rejection`]: RFC 9457 `application/problem+json` that lists every
//! violation and echoes no value. A handler can also return a
//! [`ValidationError`](crate::ValidationError), a [`FieldError`](crate::FieldError) or a
//! [`Report`](crate::Report) with `?`.
//!
//! ```
//! use input_validation::axum::{Json, Path};
//! use input_validation::{Identifier, Prompt};
//!
//! #[derive(serde::Deserialize)]
//! struct Task { prompt: Prompt }
//!
//! async fn create(Path(pool): Path<Identifier>, Json(task): Json<Task>) -> Json<Identifier> {
//!     Json(pool)
//! }
//! let app: axum::Router = axum::Router::new().route("/{pool}", axum::routing::post(create));
//! ```

mod body;
mod headers;
#[cfg(feature = "multipart")]
mod multipart;
mod reply;
mod url;

use axum::http::Extensions;

pub use super::Rejection;
pub use super::bearer::Bearer;
#[cfg(feature = "multipart")]
pub use super::multipart::Upload;
use crate::document::Limits;
pub use body::{Form, Json};
pub use headers::Headers;
#[cfg(feature = "multipart")]
pub use multipart::Multipart;
pub use url::{Path, Query};

fn limits(extensions: &Extensions) -> Limits {
    extensions.get().copied().unwrap_or_default()
}

wrappers!(Form Headers Json Path Query);
#[cfg(feature = "multipart")]
wrappers!(Multipart);
