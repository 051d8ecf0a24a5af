//! Reads a config from one file, or from layers of files, variables and overrides.
//!
//! Needs the `json`, `toml` or `yaml` feature.

// `loader` gathers each `source`, and `load` has the steps from there:
//
// 1. `names` gives each variable its place. In each `round`, `place` and `hidden` ask the type for
//    its fields, and `choice` picks the one whose `spelling` is closest.
// 2. `merge` makes one tree, and the type reads that.
// 3. `warnings`, `misfit` and `explain` word what went wrong, and `faults` lists it. They cannot
//    change the value.
mod choice;
mod explain;
mod faults;
mod file;
mod hidden;
mod items;
mod load;
mod loader;
mod merge;
mod misfit;
mod names;
mod place;
mod round;
mod source;
mod spelling;
mod warnings;

use std::path::Path;

use serde::de::DeserializeOwned;

use crate::document::Limits;
use crate::report::Report;
use file::Contents;
pub use loader::Loader;

/// Reads a `T` from a `.json`, `.toml`, `.yaml` or `.yml` file, with the extension in any case.
///
/// The file is UTF-8, with or without a byte-order mark, or UTF-16 with one. The report's
/// lines start with `path`, so it is the operator's path, not one to show a client.
///
/// # Errors
///
/// A [`Report`] of every fault found, within the default [`Limits`]. A file that cannot be
/// read is `io`, and one with another extension is `invalid`.
///
/// ```
/// # use input_validation::config;
/// let report = config::from_path::<u8>("absent.ini").unwrap_err();
/// assert!(report.to_string().starts_with("absent.ini: no such file"));
/// ```
pub fn from_path<T: DeserializeOwned>(path: impl AsRef<Path>) -> Result<T, Report> {
    from_path_with(path, Limits::new())
}

/// [`from_path`] with limits of your own.
///
/// # Errors
///
/// A [`Report`] of every fault found, within `limits`.
///
/// ```
/// # use input_validation::{Limits, config};
/// let report = config::from_path_with::<u8>("Cargo.toml", Limits::new().max_bytes(10)).unwrap_err();
/// assert_eq!(report.violations()[0].code(), "too_large");
/// ```
pub fn from_path_with<T: DeserializeOwned>(
    path: impl AsRef<Path>,
    limits: Limits,
) -> Result<T, Report> {
    let path = path.as_ref();
    let read = Contents::of(path, &limits).and_then(|contents| contents.read(&limits));
    read.map_err(|report| report.in_file(path))
}
