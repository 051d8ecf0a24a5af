//! Reads TOML, and reports every fault at once. Needs the `toml` feature.

// `parse` gathers toml_parser's events into `tables`, with each value checked by `scalar`. `tree`
// writes those out as the tree that the type is read from.

mod parse;
mod scalar;
mod tables;
pub(crate) mod tree;

use serde::de::DeserializeOwned;

use super::{encoding, read_tree};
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
    read(text, &limits)
}

/// Reads `text`, which is within the size limit.
pub(crate) fn read<T: DeserializeOwned>(text: &str, limits: &Limits) -> Result<T, Report> {
    let body = encoding::without_mark(text);
    let tree = tree::parse_after(text.len().saturating_sub(body.len()), body, limits)?;
    read_tree(&tree, Some(body), limits)
}
