//! Our errors as a gRPC `Status`.

use std::fmt::Write as _;

use tonic::{Code, Status};
use tonic_types::{ErrorDetails, FieldViolation, StatusExt as _};

use crate::error::{FieldError, ValidationError};
use crate::report::{Report, Violation};

/// A status travels in HTTP/2 trailers, and many clients drop a reply whose trailers pass 8 KiB.
/// The details go there in base64, and the message goes twice.
const DETAILS_ROOM: usize = 4600;
const LONGEST_MESSAGE: usize = 200;
/// What protobuf adds to the three strings of a field violation, at most.
const FRAMING: usize = 12;
/// The most characters of a key that are sent.
const LONGEST_KEY: usize = 64;

/// `INVALID_ARGUMENT`, with a field violation in `google.rpc.BadRequest` for each fault. Needs the
/// `tonic` feature.
///
/// A field is named as in `items[1].sku`, and its `reason` is the fault's code in capitals. A
/// fault of the server's own, such as a root that is not set, gives `INTERNAL`.
///
/// The status is kept under 8 KiB, which is all that many clients accept. Where the faults need
/// more, the last ones lose their descriptions, and then are left out. The message then says so.
impl From<Report> for Status {
    fn from(report: Report) -> Self {
        let code = if report.blames_the_server() { Code::Internal } else { Code::InvalidArgument };
        let fields = field_violations(report.violations());
        let message = message(&report, fields.len());
        Self::with_error_details(code, message, ErrorDetails::with_bad_request(fields))
    }
}

/// The status of a [`Report`] made from it.
///
/// ```
/// use input_validation::FieldError;
///
/// let status = tonic::Status::from(FieldError::new("name", "taken", "is in use"));
/// assert_eq!(status.code(), tonic::Code::InvalidArgument);
/// assert_eq!(status.message(), "name: is in use");
/// ```
impl From<FieldError> for Status {
    fn from(error: FieldError) -> Self {
        Report::from(error).into()
    }
}

/// The status of a [`Report`] made from it. Its one violation names no field.
impl From<ValidationError> for Status {
    fn from(error: ValidationError) -> Self {
        Report::from(error).into()
    }
}

/// Names as many fields as there is room for, and then describes as many.
fn field_violations(violations: &[Violation]) -> Vec<FieldViolation> {
    let mut room = DETAILS_ROOM;
    let mut take = |bytes: usize| room.checked_sub(bytes).map(|left| room = left);
    let named = violations.iter().map_while(|violation| {
        let (field, reason) = (path(violation.pointer()), violation.code().to_ascii_uppercase());
        take(field.len().saturating_add(reason.len()).saturating_add(FRAMING))?;
        Some(FieldViolation { field, reason, ..FieldViolation::default() })
    });
    let mut fields = Vec::from_iter(named);
    for (field, violation) in fields.iter_mut().zip(violations) {
        if take(violation.message().len()).is_none() {
            break;
        }
        violation.message().clone_into(&mut field.description);
    }
    fields
}

/// A JSON Pointer as a field path. A key that is no field's name is input, so it is escaped.
fn path(pointer: &str) -> String {
    let mut path = String::new();
    for step in pointer.split('/').skip(1) {
        let key = step.replace("~1", "/").replace("~0", "~");
        let is_all =
            |is: fn(u8) -> bool| (1..=LONGEST_KEY).contains(&key.len()) && key.bytes().all(is);
        // Writing to a `String` cannot fail.
        let _ = if is_all(|byte| byte.is_ascii_digit()) {
            write!(path, "[{key}]")
        } else if is_all(|byte| byte.is_ascii_alphanumeric() || byte == b'_') {
            write!(path, "{}{key}", if path.is_empty() { "" } else { "." })
        } else {
            let start = String::from_iter(key.chars().take(LONGEST_KEY));
            write!(path, "[{start:?}{}]", if start.len() < key.len() { "…" } else { "" })
        };
    }
    path
}

/// The first fault, for a client that shows no details, and how many more there are.
fn message(report: &Report, listed: usize) -> String {
    let first = report.violations().first().map(Violation::to_string).unwrap_or_default();
    let start = (0..=LONGEST_MESSAGE).rev().find_map(|end| first.get(..end)).unwrap_or_default();
    let mut message = format!("{start}{}", if start.len() < first.len() { "…" } else { "" });
    let count = report.violations().len();
    if count > 1 {
        message += &format!(" (and {} more)", count.saturating_sub(1));
    }
    if listed < count {
        message += &format!(" (the details have room for the first {listed})");
    }
    if report.is_truncated() {
        message += " (there may be more faults)";
    }
    message
}
