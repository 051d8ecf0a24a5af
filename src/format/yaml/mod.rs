//! Reads YAML 1.2, and reports every fault at once. Needs the `yaml` feature.
//!
//! A plain scalar stays as typed until the type asks for a number or a boolean, so `no` is
//! text for a `String` and false for a `bool`. A type that takes anything, such as
//! `serde_json::Value`, gets the core schema. Aliases, merge keys and `!Variant` tags work.

// granit-parser's events go from `tree` to `builder`, which has `tags` judge each tag. `expand`
// then writes out aliases and merge keys. `errors` words what any of them refuses.

mod builder;
mod errors;
mod expand;
mod tags;
pub(crate) mod tree;

use serde::de::DeserializeOwned;

use super::{encoding, read_tree};
use crate::document::Limits;
use crate::report::Report;

/// Reads a `T` from one YAML document.
///
/// # Errors
///
/// A [`Report`] of every fault found, within the default [`Limits`].
///
/// ```
/// use input_validation::{Identifier, Port, yaml};
///
/// #[derive(Debug, serde::Deserialize)]
/// struct Node { id: Identifier, port: Port }
///
/// assert_eq!(yaml::from_str::<Node>("id: 007\nport: 80")?.id, "007");
/// let report = yaml::from_str::<Node>("id: a b\nport: 0").unwrap_err();
/// assert_eq!(report.violations().len(), 2);
/// # Ok::<(), input_validation::Report>(())
/// ```
pub fn from_str<T: DeserializeOwned>(text: &str) -> Result<T, Report> {
    from_str_with(text, Limits::new())
}

/// [`from_str`] with limits of your own.
///
/// # Errors
///
/// A [`Report`] of every fault found, within `limits`. What aliases stand for counts toward
/// the size and the depth.
///
/// ```
/// # use input_validation::{Limits, yaml};
/// let text = "[&a [one, two], *a, *a, *a]";
/// let report = yaml::from_str_with::<Vec<Vec<String>>>(text, Limits::new().max_bytes(40));
/// assert_eq!(report.unwrap_err().violations()[0].code(), "too_large");
/// ```
pub fn from_str_with<T: DeserializeOwned>(text: &str, limits: Limits) -> Result<T, Report> {
    limits.check_size(text.len())?;
    read(encoding::without_mark(text), &limits)
}

/// Reads `text`, which is within the size limit and has no byte-order mark.
pub(crate) fn read<T: DeserializeOwned>(text: &str, limits: &Limits) -> Result<T, Report> {
    read_tree(&tree::parse(text, limits)?, Some(text), limits)
}
