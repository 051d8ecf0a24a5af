//! Parameters: a query or form in `application/x-www-form-urlencoded`, or those of a route.

mod escapes;
mod parameters;
mod shape;

use serde::de::DeserializeOwned;

use super::encoding;
use crate::document::{Limits, RESERVED_KEY};
use crate::report::Report;
#[cfg(feature = "axum")]
pub(crate) use escapes::not_utf8;
pub(crate) use escapes::unescape_non_ascii;
pub(crate) use parameters::{Parameter, read};
pub(crate) use shape::Shape;

/// Reads a form's body, whose size the caller has checked.
pub(crate) fn from_slice<T: DeserializeOwned>(bytes: &[u8], limits: &Limits) -> Result<T, Report> {
    from_str(&encoding::decode(bytes)?, limits)
}

/// Reads a query. What serde_urlencoded accepts means what it does there, and builds no tree.
pub(crate) fn from_str<T: DeserializeOwned>(text: &str, limits: &Limits) -> Result<T, Report> {
    let text = unescape_non_ascii(text)?;
    if !has_reserved_name(&text)
        && let Ok(value) = serde_urlencoded::from_str(&text)
    {
        return Ok(value);
    }
    let shape = if Shape::of::<T>() == Shape::Pairs { Shape::Pairs } else { Shape::Named };
    read(&Vec::from_iter(form_urlencoded::parse(text.as_bytes())), shape, limits)
}

/// Under such a name, a `serde_json::Value` would parse the text as JSON. It starts with `$`.
fn has_reserved_name(text: &str) -> bool {
    (text.contains('$') || text.contains("%24"))
        && form_urlencoded::parse(text.as_bytes()).any(|(name, _)| name.starts_with(RESERVED_KEY))
}
