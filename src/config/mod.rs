//! Reads a config file by its extension. Needs the `json` or `toml` feature.

use std::fs::{self, File};
use std::io::{self, Read as _};
use std::path::Path;

use serde::de::DeserializeOwned;

use crate::document::Limits;
use crate::error::ValidationError;
use crate::format::encoding;
use crate::report::{Location, Report};

/// Reads a `T` from a `.json` or `.toml` file, with the extension in any case.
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
    read(path, &limits).map_err(|report| report.in_file(path))
}

fn read<T: DeserializeOwned>(path: &Path, limits: &Limits) -> Result<T, Report> {
    let size = regular_size(path)?;
    limits.check_size(size)?;
    let parse = match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        #[cfg(feature = "json")]
        Some("json") => crate::format::json::read::<T>,
        #[cfg(feature = "toml")]
        Some("toml") => crate::format::toml::read::<T>,
        other => return Err(unknown_format(other)),
    };
    // The file may have grown since, so the read is limited too.
    let mut bytes = Vec::with_capacity(size);
    let most = (limits.bytes as u64).saturating_add(1);
    File::open(path)
        .and_then(|file| file.take(most).read_to_end(&mut bytes))
        .map_err(unreadable)?;
    limits.check_size(bytes.len())?;
    let text = encoding::decode(&bytes)?;
    // Empty TOML is valid, and suits a type whose fields all have defaults.
    parse(&text, limits).map_err(|report| match text.trim() {
        "" => {
            Report::unread("syntax", "the file is empty; fill it in", Some(Location::of(&text, 0)))
        }
        _ => report,
    })
}

/// Asked before the file is opened, since opening a FIFO would wait for a writer.
fn regular_size(path: &Path) -> Result<usize, Report> {
    match fs::metadata(path).map_err(unreadable)? {
        found if found.is_file() => Ok(usize::try_from(found.len()).unwrap_or(usize::MAX)),
        found if found.is_dir() => Err(Report::unread("io", "is a folder; name a file", None)),
        _ => Err(Report::unread("io", "is not a regular file; name one", None)),
    }
}

fn unreadable(error: io::Error) -> Report {
    let error = ValidationError::io(error.kind());
    Report::unread(error.code(), error.to_string(), None)
}

fn unknown_format(extension: Option<&str>) -> Report {
    let message = match extension {
        Some(format @ ("json" | "toml")) => {
            format!("this program was built without the `{format}` feature of input-validation")
        }
        _ => "has an unknown extension; expected .json or .toml".to_owned(),
    };
    Report::unread("invalid", message, None)
}
