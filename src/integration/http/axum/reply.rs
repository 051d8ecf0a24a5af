//! Our errors as axum's responses.

use axum::http::StatusCode;
use axum::http::header::CONTENT_TYPE;
use axum::response::{IntoResponse, Response};

use crate::error::{FieldError, ValidationError};
use crate::integration::http::rejection::{PROBLEM_JSON, Rejection};
use crate::report::Report;

impl Rejection {
    /// The status of the reply.
    #[must_use]
    pub fn status(&self) -> StatusCode {
        StatusCode::from_u16(self.status).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR)
    }

    /// The same refusal with another status, such as 403 or 409.
    ///
    /// ```
    /// # use input_validation::{FieldError, axum::Rejection};
    /// let taken = Rejection::from(FieldError::new("name", "taken", "is in use"));
    /// assert_eq!(taken.with_status(axum::http::StatusCode::CONFLICT).status(), 409);
    /// ```
    #[must_use]
    pub fn with_status(mut self, status: StatusCode) -> Self {
        self.status = status.as_u16();
        self
    }
}

impl IntoResponse for Rejection {
    fn into_response(self) -> Response {
        let status = self.status();
        (status, [(CONTENT_TYPE, PROBLEM_JSON)], self.problem(status.canonical_reason()))
            .into_response()
    }
}

macro_rules! replies {
    ($($error:ty)+) => {$(
        /// The reply of a [`Rejection`] made from it.
        impl IntoResponse for $error {
            fn into_response(self) -> Response {
                Rejection::from(self).into_response()
            }
        }
    )+};
}
replies!(Report ValidationError FieldError);
