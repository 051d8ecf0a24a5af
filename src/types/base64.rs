//! `Base64`.

use std::fmt;
use std::ops::Deref;
use std::str::FromStr;

use base64::Engine as _;
use base64::display::Base64Display;
use base64::engine::general_purpose::{STANDARD, STANDARD_NO_PAD, URL_SAFE, URL_SAFE_NO_PAD};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::error::ValidationError;
use crate::types::visitor::{self, Example, Expectation, FromText};

/// Up to `MAX` bytes, which travel as base64 text. Needs the `base64` feature.
///
/// It reads the standard or the URL-safe alphabet, padded or not, and checks the size before it
/// decodes. It refuses white space, a mix of the two alphabets, and a last digit with spare bits
/// set, which is how most cut-off text ends.
///
/// It derefs to the decoded bytes. `Display` and `Serialize` write the standard padded form, and
/// `Debug` shows the size alone. `TryFrom` of text decodes it, and `TryFrom` of bytes takes them
/// as they are.
///
/// ```
/// use input_validation::Base64;
///
/// let data = Base64::<4>::try_from("-_8")?;
/// assert_eq!(*data, [0xfb, 0xff]);
/// assert_eq!(data.to_string(), "+/8=");
/// assert_eq!(format!("{data:?}"), "Base64(<2 bytes>)");
/// assert!(Base64::<4>::try_from("aGVsbG8=").is_err());
/// # Ok::<(), input_validation::ValidationError>(())
/// ```
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Base64<const MAX: usize>(Vec<u8>);

impl<const MAX: usize> TryFrom<Vec<u8>> for Base64<MAX> {
    type Error = ValidationError;

    fn try_from(bytes: Vec<u8>) -> Result<Self, ValidationError> {
        check_size(bytes.len(), MAX).map(|()| Self(bytes))
    }
}

impl<const MAX: usize> TryFrom<&[u8]> for Base64<MAX> {
    type Error = ValidationError;

    fn try_from(bytes: &[u8]) -> Result<Self, ValidationError> {
        check_size(bytes.len(), MAX).map(|()| Self(bytes.to_vec()))
    }
}

impl<const MAX: usize> TryFrom<&str> for Base64<MAX> {
    type Error = ValidationError;

    fn try_from(text: &str) -> Result<Self, ValidationError> {
        decode(text, MAX).map(Self)
    }
}

impl<const MAX: usize> TryFrom<String> for Base64<MAX> {
    type Error = ValidationError;

    fn try_from(text: String) -> Result<Self, ValidationError> {
        Self::try_from(text.as_str())
    }
}

impl<const MAX: usize> TryFrom<&String> for Base64<MAX> {
    type Error = ValidationError;

    fn try_from(text: &String) -> Result<Self, ValidationError> {
        Self::try_from(text.as_str())
    }
}

impl<const MAX: usize> FromStr for Base64<MAX> {
    type Err = ValidationError;

    fn from_str(text: &str) -> Result<Self, ValidationError> {
        Self::try_from(text)
    }
}

fn check_size(actual: usize, max: usize) -> Result<(), ValidationError> {
    if actual > max { Err(ValidationError::TooLong { actual, max }) } else { Ok(()) }
}

fn decode(text: &str, max: usize) -> Result<Vec<u8>, ValidationError> {
    let digits = text.strip_suffix("==").or(text.strip_suffix('=')).unwrap_or(text);
    // Four digits hold three bytes, and a last group of two or three holds one or two.
    check_size(digits.len().saturating_sub(digits.len().div_ceil(4)), max)?;
    let is_url_safe = memchr::memchr2(b'-', b'_', digits.as_bytes()).is_some();
    let is_padded = digits.len() < text.len();
    let engine = match (is_url_safe, is_padded) {
        (false, true) => &STANDARD,
        (false, false) => &STANDARD_NO_PAD,
        (true, true) => &URL_SAFE,
        (true, false) => &URL_SAFE_NO_PAD,
    };
    engine.decode(text).map_err(|_| diagnose(text))
}

#[cold]
fn diagnose(text: &str) -> ValidationError {
    match text.chars().find(|&c| !c.is_ascii_alphanumeric() && !"+/-_=".contains(c)) {
        _ if text.contains('\0') => ValidationError::NullByte,
        Some(char) => ValidationError::InvalidCharacters { found: char.into() },
        None => ValidationError::Malformed {
            expected: "whole base64 in one alphabet, with all of its padding or none",
        },
    }
}

impl<const MAX: usize> Base64<MAX> {
    /// The decoded bytes.
    #[must_use]
    pub fn as_bytes(&self) -> &[u8] {
        &self.0
    }
}

impl<const MAX: usize> Deref for Base64<MAX> {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.0
    }
}

impl<const MAX: usize> AsRef<[u8]> for Base64<MAX> {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

impl<const MAX: usize> From<Base64<MAX>> for Vec<u8> {
    fn from(data: Base64<MAX>) -> Self {
        data.0
    }
}

impl<const MAX: usize> fmt::Display for Base64<MAX> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Base64Display::new(&self.0, &STANDARD).fmt(f)
    }
}

impl<const MAX: usize> fmt::Debug for Base64<MAX> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Base64(<{} bytes>)", self.0.len())
    }
}

impl<const MAX: usize> Serialize for Base64<MAX> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&STANDARD.encode(&self.0))
    }
}

impl<'de, const MAX: usize> Deserialize<'de> for Base64<MAX> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        visitor::text(deserializer)
    }
}

impl<const MAX: usize> FromText for Base64<MAX> {}

impl<const MAX: usize> Expectation for Base64<MAX> {
    const NAME: &'static str = "Base64";
    const KEEPS_STRING: bool = false;

    fn expected(f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "base64 of up to {MAX} bytes")
    }

    fn example() -> Example {
        Example::Text(String::new())
    }

    fn advice(text: &str) -> Option<&'static str> {
        text.starts_with("data:").then_some("remove the data: prefix, up to its comma")
    }
}
