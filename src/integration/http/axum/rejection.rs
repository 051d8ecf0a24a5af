//! `Rejection`, and our errors as HTTP replies.

use std::fmt;

use axum::http::StatusCode;
use axum::http::header::CONTENT_TYPE;
use axum::response::{IntoResponse, Response};
use serde_json::json;

use crate::error::FieldError;
use crate::error::ValidationError;
use crate::report::Report;

/// A refused request: a status and a [`Report`].
///
/// As a response it is RFC 9457 `application/problem+json`, with the report's `violations`
/// and `truncated` beside `type`, `title`, `status` and `detail`. For a reply of your own,
/// take `Result<Json<T>, Rejection>` in the handler.
#[derive(Clone, Debug)]
pub struct Rejection {
    status: StatusCode,
    report: Report,
}

impl Rejection {
    /// The status of the reply.
    #[must_use]
    pub fn status(&self) -> StatusCode {
        self.status
    }

    /// Every fault that was found.
    #[must_use]
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// The same refusal with another status, such as 403 or 409.
    ///
    /// ```
    /// # use input_validation::{FieldError, axum::Rejection};
    /// let taken = Rejection::from(FieldError::new("name", "taken", "is in use"));
    /// assert_eq!(taken.with_status(axum::http::StatusCode::CONFLICT).status(), 409);
    /// ```
    #[must_use]
    pub fn with_status(self, status: StatusCode) -> Self {
        Self { status, ..self }
    }

    pub(super) fn unread(status: StatusCode, code: &'static str, message: &'static str) -> Self {
        Self { status, report: Report::unread(code, message, None) }
    }

    /// For a URL's parameters, where invalid content is 400.
    pub(super) fn of_url(report: Report) -> Self {
        Self::by_content(report, StatusCode::BAD_REQUEST)
    }

    fn by_content(report: Report, invalid_content: StatusCode) -> Self {
        let special = report.violations().iter().find_map(|violation| match violation.code() {
            "syntax" | "encoding" | "too_deep" if report.is_unread() => {
                Some(StatusCode::BAD_REQUEST)
            }
            "too_large" if report.is_unread() => Some(StatusCode::PAYLOAD_TOO_LARGE),
            // The server's fault, which no client could mend.
            "root_not_set" | "root_already_set" => Some(StatusCode::INTERNAL_SERVER_ERROR),
            _ => None,
        });
        Self { status: special.unwrap_or(invalid_content), report }
    }
}

impl From<Report> for Rejection {
    fn from(report: Report) -> Self {
        Self::by_content(report, StatusCode::UNPROCESSABLE_ENTITY)
    }
}

impl From<ValidationError> for Rejection {
    fn from(error: ValidationError) -> Self {
        Report::from(error).into()
    }
}

impl From<FieldError> for Rejection {
    fn from(error: FieldError) -> Self {
        Report::from(error).into()
    }
}

impl IntoResponse for Rejection {
    fn into_response(self) -> Response {
        let problem = json!({
            // With this type, RFC 9457 wants the status's own phrase as the title.
            "type": "about:blank",
            "title": self.status.canonical_reason(),
            "status": self.status.as_u16(),
            "detail": "The request was refused. See `violations` for each reason.",
            "violations": self.report.violations(),
            "truncated": self.report.is_truncated(),
        });
        (self.status, [(CONTENT_TYPE, "application/problem+json")], problem.to_string())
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

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.report.fmt(f)
    }
}

impl std::error::Error for Rejection {}
