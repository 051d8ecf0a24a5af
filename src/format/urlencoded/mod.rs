//! Parameters: a query or form in `application/x-www-form-urlencoded`, or those of a route.

mod escapes;
mod parameters;
mod plain;
mod shape;

use serde::de::DeserializeOwned;

use super::encoding;
use crate::document::{Limits, RESERVED_KEY};
use crate::report::Report;
#[cfg(feature = "axum")]
pub(crate) use escapes::not_utf8;
pub(crate) use escapes::unescape_non_ascii;
use parameters::{Clues, read_with_clues};
pub(crate) use parameters::{Parameter, read};
pub(crate) use shape::Shape;

/// Reads a form's body, whose size the caller has checked.
pub(crate) fn from_slice<T: DeserializeOwned>(bytes: &[u8], limits: &Limits) -> Result<T, Report> {
    from_str(&encoding::decode(bytes)?, limits)
}

/// Reads a query. If the type takes it as plain text with no error at all, no tree is built.
pub(crate) fn from_str<T: DeserializeOwned>(text: &str, limits: &Limits) -> Result<T, Report> {
    let text = unescape_non_ascii(text)?;
    let plain = match (!has_reserved_name(&text)).then(|| plain::read(&text)) {
        Some((Some(value), 0)) => return Ok(value),
        // The type dropped an error, so it may have passed over a number, as a flattened `Option` does.
        Some((value, _)) => value,
        None => None,
    };
    let shape = if Shape::of::<T>() == Shape::Pairs { Shape::Pairs } else { Shape::Named };
    let pieces = text.split('&').filter(|piece| !piece.is_empty());
    let has_no_value = pieces.map(|piece| !piece.contains('=')).collect();
    let clues = Clues { has_no_value, last_counts: plain.is_some() };
    let parameters = Vec::from_iter(form_urlencoded::parse(text.as_bytes()));
    read_with_clues(&parameters, &clues, shape, limits).or_else(|report| {
        // The tree is a little stricter: it takes no `inf` for a float, for one.
        let is_too_large = report.violations().iter().any(|fault| fault.code() == "too_large");
        plain.filter(|_| !is_too_large).ok_or(report)
    })
}

/// Under such a name, a `serde_json::Value` would parse the text as JSON. It starts with `$`.
fn has_reserved_name(text: &str) -> bool {
    (text.contains('$') || text.contains("%24"))
        && form_urlencoded::parse(text.as_bytes()).any(|(name, _)| name.starts_with(RESERVED_KEY))
}
