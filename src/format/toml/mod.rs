//! Reads TOML, and reports every fault at once. Needs the `toml` feature.

mod document;
mod parse;
mod reader;
pub(crate) mod tree;

use serde::de::DeserializeOwned;

use super::encoding;
use crate::document::Limits;
use crate::report::Report;

/// Reads a `T` from TOML.
///
/// # Errors
///
/// A [`Report`] of every fault found, within the default [`Limits`].
///
/// ```
/// use input_validation::{Identifier, Port, toml};
///
/// #[derive(Debug, serde::Deserialize)]
/// struct Node { id: Identifier, port: Port }
///
/// let report = toml::from_str::<Node>("id = 'a b'\nport = 0").unwrap_err();
/// assert_eq!(report.violations().len(), 2);
/// ```
pub fn from_str<T: DeserializeOwned>(text: &str) -> Result<T, Report> {
    from_str_with(text, Limits::new())
}

/// [`from_str`] with limits of your own.
///
/// # Errors
///
/// A [`Report`] of every fault found, within `limits`.
///
/// ```
/// # use input_validation::{Limits, toml};
/// # use serde::de::IgnoredAny;
/// let report = toml::from_str_with::<IgnoredAny>("a.b.c = 1", Limits::new().max_depth(2));
/// assert_eq!(report.unwrap_err().violations()[0].code(), "too_deep");
/// ```
pub fn from_str_with<T: DeserializeOwned>(text: &str, limits: Limits) -> Result<T, Report> {
    limits.check_size(text.len())?;
    read(encoding::without_mark(text), &limits)
}

/// Only this first pass ever gives a value. The search only explains a failure.
pub(crate) fn read<T: DeserializeOwned>(text: &str, limits: &Limits) -> Result<T, Report> {
    let document = parse::parse(text, limits)?;
    reader::read(&document)
        .ok_or_else(|| super::explain::<T>(&tree::build(&document), Some(text), limits))
}
