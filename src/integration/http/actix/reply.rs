//! Our errors as actix-web's responses.

use std::fmt;

use actix_web::http::StatusCode;
use actix_web::{HttpResponse, ResponseError};

use crate::error::{FieldError, ValidationError};
use crate::integration::http::{self, rejection::PROBLEM_JSON};
#[cfg(feature = "utoipa")]
use crate::integration::schema::utoipa::OpenApiSchema;
use crate::report::Report;

/// A refused request: a status and a [`Report`].
///
/// As a response it is RFC 9457 `application/problem+json`, with the report's `violations`
/// and `truncated` beside `type`, `title`, `status` and `detail`. For a reply of your own,
/// take `Result<Json<T>, Rejection>` in the handler.
// A type of its own, since actix-web's `StatusCode` is not axum's.
#[derive(Clone)]
pub struct Rejection(pub(super) http::Rejection);

impl Rejection {
    /// The status of the reply.
    #[must_use]
    pub fn status(&self) -> StatusCode {
        StatusCode::from_u16(self.0.status).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR)
    }

    /// Every fault that was found.
    #[must_use]
    pub fn report(&self) -> &Report {
        self.0.report()
    }

    /// The same refusal with another status, such as 403 or 409.
    ///
    /// ```
    /// # use input_validation::{FieldError, actix::Rejection};
    /// let taken = Rejection::from(FieldError::new("name", "taken", "is in use"));
    /// assert_eq!(taken.with_status(actix_web::http::StatusCode::CONFLICT).status(), 409);
    /// ```
    #[must_use]
    pub fn with_status(mut self, status: StatusCode) -> Self {
        self.0.status = status.as_u16();
        self
    }
}

impl ResponseError for Rejection {
    fn status_code(&self) -> StatusCode {
        self.status()
    }

    fn error_response(&self) -> HttpResponse {
        let problem = self.0.problem(self.status().canonical_reason());
        HttpResponse::build(self.status()).content_type(PROBLEM_JSON).body(problem)
    }
}

macro_rules! replies {
    ($($error:ty)+) => {$(
        impl From<$error> for Rejection {
            fn from(error: $error) -> Self {
                Self(error.into())
            }
        }

        /// The reply of a [`Rejection`] made from it.
        impl ResponseError for $error {
            fn status_code(&self) -> StatusCode {
                Rejection::from(self.clone()).status()
            }

            fn error_response(&self) -> HttpResponse {
                Rejection::from(self.clone()).error_response()
            }
        }
    )+};
}
replies!(Report ValidationError FieldError);

impl fmt::Debug for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.0, f)
    }
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, f)
    }
}

impl std::error::Error for Rejection {}

#[cfg(feature = "schemars")]
impl schemars::JsonSchema for Rejection {
    fn schema_name() -> std::borrow::Cow<'static, str> {
        http::Rejection::schema_name()
    }

    fn schema_id() -> std::borrow::Cow<'static, str> {
        http::Rejection::schema_id()
    }

    fn json_schema(generator: &mut schemars::SchemaGenerator) -> schemars::Schema {
        http::Rejection::json_schema(generator)
    }
}

#[cfg(feature = "utoipa")]
impl utoipa::PartialSchema for Rejection {
    fn schema() -> OpenApiSchema {
        http::Rejection::schema()
    }
}

#[cfg(feature = "utoipa")]
impl utoipa::ToSchema for Rejection {
    fn schemas(schemas: &mut Vec<(String, OpenApiSchema)>) {
        http::Rejection::schemas(schemas);
    }
}
