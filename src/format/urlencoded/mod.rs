//! Parameters: a query or form in `application/x-www-form-urlencoded`, or those of a route.

mod parameters;
mod shape;

use std::borrow::Cow;

use serde::de::DeserializeOwned;

use super::encoding;
use crate::document::{Limits, RESERVED_KEY};
use crate::report::Report;
pub(crate) use parameters::{Parameter, read};
pub(crate) use shape::Shape;

/// Reads a form's body, whose size the caller has checked.
pub(crate) fn from_slice<T: DeserializeOwned>(bytes: &[u8], limits: &Limits) -> Result<T, Report> {
    from_str(&encoding::decode(bytes)?, limits)
}

/// Reads a query. What serde_urlencoded accepts means what it does there, and builds no tree.
pub(crate) fn from_str<T: DeserializeOwned>(text: &str, limits: &Limits) -> Result<T, Report> {
    let parameters = form_urlencoded::parse(text.as_bytes());
    // Under such a name, a `serde_json::Value` would parse the text as JSON.
    let has_reserved_name = unescape(text)?.contains(RESERVED_KEY) && { parameters }
        .any(|(name, _)| name.starts_with(RESERVED_KEY));
    if !has_reserved_name && let Ok(value) = serde_urlencoded::from_str(text) {
        return Ok(value);
    }
    let shape = if Shape::of::<T>() == Shape::Pairs { Shape::Pairs } else { Shape::Named };
    read(&Vec::from_iter(parameters), shape, limits)
}

/// Undoes percent-encoding. It refuses what is not UTF-8, where other decoders put U+FFFD.
pub(crate) fn unescape(text: &str) -> Result<Cow<'_, str>, Report> {
    if !text.contains('%') {
        return Ok(text.into());
    }
    percent_encoding::percent_decode_str(text).decode_utf8().map_err(|_| not_utf8())
}

pub(crate) fn not_utf8() -> Report {
    Report::unread("encoding", "the percent-encoding is not UTF-8; encode it as UTF-8", None)
}
