//! The formats: bytes in, and a value or a `Report` out.

pub(crate) mod deserializer;
pub(crate) mod encoding;
mod explain;
#[cfg(feature = "json")]
pub mod json;
pub(crate) mod repeats;
mod syntax;
mod tally;
#[cfg(feature = "toml")]
pub mod toml;
#[cfg(feature = "_http")]
pub(crate) mod urlencoded;
#[cfg(feature = "yaml")]
pub mod yaml;

use serde::de::DeserializeOwned;

use crate::document::tree::Tree;
use crate::document::{self, Limits};
use crate::report::Report;
pub(crate) use explain::explain;

/// Reads a `T` from the tree of one source, whose offsets are in `text` if there is one.
pub(crate) fn read_tree<T: DeserializeOwned>(
    tree: &Tree,
    text: Option<&str>,
    limits: &Limits,
) -> Result<T, Report> {
    document::read(tree, limits).ok_or_else(|| explain::<T>(tree, text, limits))
}
