//! `Rejection`: which status a refusal gets, and the reply that tells of it.

use std::fmt;

use serde_json::json;

use crate::error::{FieldError, ValidationError};
use crate::report::Report;

pub(super) const PROBLEM_JSON: &str = "application/problem+json";

pub(super) const BAD_REQUEST: u16 = 400;
pub(super) const TOO_LARGE: u16 = 413;
pub(super) const UNSUPPORTED_TYPE: u16 = 415;
const UNPROCESSABLE: u16 = 422;
pub(super) const SERVER_ERROR: u16 = 500;

/// A refused request: a status and a [`Report`].
///
/// As a response it is RFC 9457 `application/problem+json`, with the report's `violations`
/// and `truncated` beside `type`, `title`, `status` and `detail`. For a reply of your own,
/// take `Result<Json<T>, Rejection>` in the handler.
#[derive(Clone, Debug)]
pub struct Rejection {
    /// A number, since each framework has a `StatusCode` of its own.
    pub(super) status: u16,
    report: Report,
}

impl Rejection {
    /// Every fault that was found.
    #[must_use]
    pub fn report(&self) -> &Report {
        &self.report
    }

    pub(super) fn unread(status: u16, code: &'static str, message: impl Into<String>) -> Self {
        Self { status, report: Report::unread(code, message, None) }
    }

    /// For a URL or headers, where invalid content is 400.
    pub(super) fn of_head(report: Report) -> Self {
        Self::by_content(report, BAD_REQUEST)
    }

    fn by_content(report: Report, invalid_content: u16) -> Self {
        let special = report.violations().iter().find_map(|violation| match violation.code() {
            "syntax" | "encoding" | "too_deep" if report.is_unread() => Some(BAD_REQUEST),
            "too_large" if report.is_unread() => Some(TOO_LARGE),
            _ => None,
        });
        let special = special.or(report.blames_the_server().then_some(SERVER_ERROR));
        Self { status: special.unwrap_or(invalid_content), report }
    }

    /// The reply's body. `phrase` is the status's own, if it has one.
    pub(super) fn problem(&self, phrase: Option<&str>) -> String {
        let class = match self.status {
            400..500 => "Client Error",
            500..600 => "Server Error",
            _ => "Refused",
        };
        let problem = json!({
            // With this type, RFC 9457 wants the status's own phrase as the title.
            "type": "about:blank",
            "title": phrase.unwrap_or(class),
            "status": self.status,
            "detail": "The request was refused. See `violations` for each reason.",
            "violations": self.report.violations(),
            "truncated": self.report.is_truncated(),
        });
        problem.to_string()
    }
}

impl From<Report> for Rejection {
    fn from(report: Report) -> Self {
        Self::by_content(report, UNPROCESSABLE)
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

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.report.fmt(f)
    }
}

impl std::error::Error for Rejection {}
