//! Reads JSON, and reports every fault at once. Needs the `json` feature.

// Only serde_json gives a value, behind the checks in `guard`. If the type refuses the document,
// `tree` parses it again so that the search can locate the faults.

mod errors;
mod guard;
mod private_maps;
mod tokens;
pub(crate) mod tree;
mod value;

use serde::de::DeserializeOwned;

use super::encoding;
use super::explain::explain_or_point_at;
use crate::document::Limits;
use crate::report::Report;
use guard::Settings;
pub use value::{from_value, from_value_with};

/// Reads a `T` from JSON in UTF-8, or in UTF-16 with a byte-order mark.
///
/// # Errors
///
/// A [`Report`] of every fault found, within the default [`Limits`].
///
/// ```
/// use input_validation::{Identifier, Port, json};
///
/// #[derive(Debug, serde::Deserialize)]
/// struct Node { id: Identifier, port: Port }
///
/// let report = json::from_slice::<Node>(br#"{"id": "a b", "port": 0}"#).unwrap_err();
/// let pointers: Vec<&str> = report.violations().iter().map(|v| v.pointer()).collect();
/// assert_eq!(pointers, ["/id", "/port"]);
/// ```
pub fn from_slice<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, Report> {
    from_slice_with(bytes, Limits::new())
}

/// [`from_slice`] for text.
///
/// # Errors
///
/// A [`Report`] of every fault found, within the default [`Limits`].
///
/// ```
/// # use input_validation::{Port, json};
/// assert!(json::from_str::<Port>("443").is_ok());
/// assert!(json::from_str::<Port>("0").is_err());
/// ```
pub fn from_str<T: DeserializeOwned>(text: &str) -> Result<T, Report> {
    from_str_with(text, Limits::new())
}

/// [`from_slice`] with limits of your own.
///
/// # Errors
///
/// A [`Report`] of every fault found, within `limits`.
///
/// ```
/// # use input_validation::{Limits, json};
/// let report = json::from_slice_with::<u32>(b"12345", Limits::new().max_bytes(4)).unwrap_err();
/// assert_eq!(report.violations()[0].code(), "too_large");
/// ```
pub fn from_slice_with<T: DeserializeOwned>(bytes: &[u8], limits: Limits) -> Result<T, Report> {
    limits.check_size(bytes.len())?;
    read(&encoding::decode(bytes)?, &limits)
}

/// [`from_str`] with limits of your own.
///
/// # Errors
///
/// A [`Report`] of every fault found, within `limits`.
///
/// ```
/// # use input_validation::{Limits, json};
/// let report = json::from_str_with::<[[u8; 0]; 1]>("[[]]", Limits::new().max_depth(1)).unwrap_err();
/// assert_eq!(report.violations()[0].code(), "too_deep");
/// ```
pub fn from_str_with<T: DeserializeOwned>(text: &str, limits: Limits) -> Result<T, Report> {
    limits.check_size(text.len())?;
    read(encoding::without_mark(text), &limits)
}

/// Reads `text`, which is within the size limit and has no byte-order mark.
#[inline]
pub(crate) fn read<T: DeserializeOwned>(text: &str, limits: &Limits) -> Result<T, Report> {
    read_with_serde_json(text, Settings::new(limits))
        .or_else(|error| retry_or_explain(text, error, limits))
}

#[inline]
fn read_with_serde_json<T: DeserializeOwned>(
    text: &str,
    settings: Settings,
) -> serde_json::Result<T> {
    let mut parser = serde_json::Deserializer::from_str(text);
    parser.disable_recursion_limit();
    let value = T::deserialize(settings.guard(&mut parser))?;
    parser.end().map(|()| value)
}

/// Reads again with other settings if the text has an obstacle, which may have failed a valid
/// document. If that fails too, reports the faults.
#[cold]
fn retry_or_explain<T: DeserializeOwned>(
    text: &str,
    mut error: serde_json::Error,
    limits: &Limits,
) -> Result<T, Report> {
    let (tree, obstacles) = tree::parse_with_obstacles(text, limits)?;
    let settings = Settings { depth_is_checked: true, ..Settings::new(limits) };
    let retries = [
        obstacles.undecodable.then_some(settings),
        obstacles.respellable.then_some(Settings { may_respell: true, ..settings }),
    ];
    for settings in retries.into_iter().flatten() {
        match read_with_serde_json(text, settings) {
            Ok(value) => return Ok(value),
            Err(later) => error = later,
        }
    }
    let failed_at = || Some(errors::offset_of(&error, text));
    Err(explain_or_point_at::<T>(&tree, Some(text), limits, failed_at))
}
