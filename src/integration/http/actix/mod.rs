//! Extractors for actix-web. Needs the `actix-web` feature.
//!
//! [`Json`], [`Query`], [`Path`] and [`Form`] replace actix-web's by a change of import.
//! [`Headers`] reads headers into a struct, and `Multipart` (feature `multipart`) reads a form
//! with files.
//!
//! A refusal is a [`Rejection`]: RFC 9457 `application/problem+json` that lists every
//! violation and echoes no value. A handler can also return a
//! [`ValidationError`](crate::ValidationError), a [`FieldError`](crate::FieldError) or a
//! [`Report`](crate::Report) with `?`. To set other [`Limits`], pass them to `app_data`.
//!
//! ```
//! use actix_web::{App, web};
//! use input_validation::actix::{Json, Path};
//! use input_validation::{Identifier, Prompt};
//!
//! #[derive(serde::Deserialize)]
//! struct Task { prompt: Prompt }
//!
//! async fn create(Path(pool): Path<Identifier>, Json(task): Json<Task>) -> Json<Identifier> {
//!     Json(pool)
//! }
//! let app = App::new().route("/{pool}", web::post().to(create));
//! ```
//!
//! actix-web turns every refusal of an `Option<Json<T>>` into `None`. To see the faults, take
//! `Result<Json<T>, Rejection>`.

mod body;
mod headers;
#[cfg(feature = "multipart")]
mod multipart;
mod payload;
mod reply;
mod url;

use std::fmt;

use actix_web::HttpRequest;
use actix_web::web::Data;

pub use super::bearer::Bearer;
#[cfg(feature = "multipart")]
pub use super::multipart::Upload;
use crate::document::Limits;
pub use body::{Form, Json};
pub use headers::Headers;
#[cfg(feature = "multipart")]
pub use multipart::Multipart;
pub use reply::Rejection;
pub use url::{Path, Query};

/// What the app set, with or without `Data`, as actix-web finds its own settings.
fn setting<T: 'static>(request: &HttpRequest) -> Option<&T> {
    request.app_data().or_else(|| request.app_data::<Data<T>>().map(Data::get_ref))
}

fn limits(request: &HttpRequest) -> Limits {
    setting(request).copied().unwrap_or_default()
}

wrappers!(Form Headers Json Path Query);
#[cfg(feature = "multipart")]
wrappers!(Multipart);

macro_rules! like_actix {
    ($($name:ident)+) => {$(
        impl<T> $name<T> {
            /// The value.
            pub fn into_inner(self) -> T {
                self.0
            }
        }

        impl<T> From<T> for $name<T> {
            fn from(value: T) -> Self {
                Self(value)
            }
        }

        impl<T: fmt::Display> fmt::Display for $name<T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.0.fmt(f)
            }
        }
    )+};
}
like_actix!(Form Headers Json Path Query);
#[cfg(feature = "multipart")]
like_actix!(Multipart);
