//! The seven functions, for code that holds plain strings. They share the types' rules.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use crate::error::ValidationError;
use crate::error::escape::OneLine;
use crate::rule::{TextRule, hex};
use crate::types::path;

/// Checks that `s` is 1 to `max_len` of `A-Z a-z 0-9 _ -`.
///
/// # Errors
///
/// `Empty`, `TooLong`, `NullByte`, `PathTraversal` or `InvalidCharacters`.
///
/// ```
/// # use input_validation::validate_identifier;
/// assert!(validate_identifier("pool-1", 64).is_ok());
/// assert!(validate_identifier("pool-1", 4).is_err());
/// ```
#[inline]
pub fn validate_identifier(s: &str, max_len: usize) -> Result<(), ValidationError> {
    const { &TextRule::IDENTIFIER }.validate_within(s, max_len)
}

/// Checks `s` by the rule of [`ModelRef`](crate::ModelRef).
///
/// # Errors
///
/// `Empty`, `TooLong`, `NullByte`, `PathTraversal`, `ShellMetacharacter` or
/// `InvalidCharacters`.
///
/// ```
/// # use input_validation::validate_model_ref;
/// assert!(validate_model_ref("llama3.1:8b").is_ok());
/// assert!(validate_model_ref("file:../secrets").is_err());
/// ```
#[inline]
pub fn validate_model_ref(s: &str) -> Result<(), ValidationError> {
    const { &TextRule::MODEL_REF }.validate(s)
}

/// Checks that `s` is exactly `expected_len` hex digits, in either case.
///
/// # Errors
///
/// `WrongLength`, `NullByte` or `InvalidHex`.
///
/// ```
/// # use input_validation::validate_hex_string;
/// assert!(validate_hex_string("C0ffee", 6).is_ok());
/// assert!(validate_hex_string("coffee", 6).is_err());
/// ```
#[inline]
pub fn validate_hex_string(s: &str, expected_len: usize) -> Result<(), ValidationError> {
    hex::validate(s, expected_len)
}

/// Resolves `path` inside `allowed_root` by the rules of
/// [`ContainedPath`](crate::ContainedPath), and returns its canonical form.
///
/// The answer holds for this moment only. Where others can write below the root, open
/// files through `ContainedPath`.
///
/// # Errors
///
/// `Empty`, `TooLong`, `NullByte`, `PathTraversal`, `PathOutsideRoot` or `Io`.
///
/// ```
/// # use input_validation::validate_path;
/// let root = std::env::current_dir()?;
/// assert!(validate_path("Cargo.toml", &root).is_ok());
/// assert!(validate_path("../Cargo.toml", &root).is_err());
/// # Ok::<(), std::io::Error>(())
/// ```
pub fn validate_path(
    path: impl AsRef<Path>,
    allowed_root: &Path,
) -> Result<PathBuf, ValidationError> {
    path::canonical_inside(allowed_root, path.as_ref())
}

/// Checks that `s` has at most `max_len` characters, and no NUL.
///
/// # Errors
///
/// `TooLong` or `NullByte`.
///
/// ```
/// # use input_validation::validate_prompt;
/// assert!(validate_prompt("日本語", 3).is_ok());
/// assert!(validate_prompt("日本語", 2).is_err());
/// ```
#[inline]
pub fn validate_prompt(s: &str, max_len: usize) -> Result<(), ValidationError> {
    const { &TextRule::PROMPT }.validate_within(s, max_len)
}

/// Checks that `min <= value < max`. The range is **half-open**, as for an index, where
/// that of [`Bounded`](crate::Bounded) is inclusive.
///
/// # Errors
///
/// `OutOfRange`, for NaN too.
///
/// ```
/// # use input_validation::validate_range;
/// assert!(validate_range(7, 0, 8).is_ok());
/// assert!(validate_range(8, 0, 8).is_err());
/// ```
pub fn validate_range<T: PartialOrd + Display>(
    value: T,
    min: T,
    max: T,
) -> Result<(), ValidationError> {
    if min <= value && value < max {
        return Ok(());
    }
    let [value, min, max] = [value, min, max].map(|number| number.to_string());
    Err(ValidationError::OutOfRange { value, min, max })
}

/// Checks `s` by the character rule of [`SanitizedText`](crate::SanitizedText), with no
/// length limit, and returns it as one line.
///
/// # Errors
///
/// `NullByte`, `AnsiEscape` or `ControlCharacter`.
///
/// ```
/// # use input_validation::sanitize_string;
/// assert_eq!(sanitize_string("a\nb").unwrap(), r"a\nb");
/// assert!(sanitize_string("a\x07b").is_err());
/// ```
pub fn sanitize_string(s: &str) -> Result<String, ValidationError> {
    const { &TextRule::SANITIZED_TEXT }.validate_within(s, usize::MAX)?;
    Ok(OneLine(s).to_string())
}
