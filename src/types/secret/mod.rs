//! `Secret`.

mod deserializer;
mod error;

use std::any::Any;
use std::fmt;
use std::ops::Deref;
use std::str::FromStr;

use serde::{Deserialize, Deserializer};
use subtle::ConstantTimeEq as _;

use crate::error::{ValidationError, downcast};
use deserializer::Concealing;

/// A password, key or token: a `T` that cannot be printed or serialized by accident.
///
/// It accepts what `T` does, and [`expose`](Self::expose) is the only way to the value. It has no
/// `Display`, `Serialize` or `Deref`, and `Debug` shows nothing of it. Its errors keep `T`'s codes,
/// but give neither a character nor the length of the input, and never another crate's words.
///
/// `==` is there for text and bytes. It compares byte for byte, in a time that depends on the
/// lengths alone. The memory is not wiped on drop.
///
/// ```
/// use input_validation::{Line, Secret};
///
/// type Password = Secret<Line<12, 128>>;
///
/// let password: Password = serde_json::from_str(r#""correct horse battery""#).unwrap();
/// assert_eq!(format!("{password:?}"), "Secret(…)");
/// assert!(password == "correct horse battery");
/// assert!(password.expose().starts_with("correct"));
///
/// let error = Password::try_from("hunter2").unwrap_err();
/// assert_eq!(error.to_string(), "is too short: the least is 12");
/// ```
#[derive(Clone)]
pub struct Secret<T>(T);

impl<T> Secret<T> {
    /// Hides a value that you already hold.
    pub const fn new(value: T) -> Self {
        Self(value)
    }

    /// The value. Search for this name to find every place that uses a secret.
    pub const fn expose(&self) -> &T {
        &self.0
    }
}

/// Our own error with the input taken out. Another crate's may quote it, so it is dropped.
#[cold]
pub(crate) fn conceal(error: impl Any) -> ValidationError {
    let foreign = ValidationError::Malformed { expected: "a value of the secret's type" };
    downcast(Box::new(error)).map_or(foreign, ValidationError::concealed)
}

impl<'a, T: TryFrom<&'a str, Error: 'static>> TryFrom<&'a str> for Secret<T> {
    type Error = ValidationError;

    fn try_from(text: &'a str) -> Result<Self, ValidationError> {
        T::try_from(text).map(Self).map_err(conceal)
    }
}

impl<'a, T: TryFrom<&'a str, Error: 'static>> TryFrom<&'a String> for Secret<T> {
    type Error = ValidationError;

    fn try_from(text: &'a String) -> Result<Self, ValidationError> {
        Self::try_from(text.as_str())
    }
}

impl<T: TryFrom<String, Error: 'static>> TryFrom<String> for Secret<T> {
    type Error = ValidationError;

    fn try_from(text: String) -> Result<Self, ValidationError> {
        T::try_from(text).map(Self).map_err(conceal)
    }
}

impl<T: FromStr<Err: 'static>> FromStr for Secret<T> {
    type Err = ValidationError;

    fn from_str(text: &str) -> Result<Self, ValidationError> {
        text.parse().map(Self).map_err(conceal)
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Secret<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        T::deserialize(Concealing(deserializer)).map(Self).map_err(|error| error.0)
    }
}

impl<T> fmt::Debug for Secret<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Secret(…)")
    }
}

impl<T: Deref<Target: AsRef<[u8]>>> Secret<T> {
    fn has_bytes(&self, other: &[u8]) -> bool {
        (*self.0).as_ref().ct_eq(other).into()
    }
}

impl<T: Deref<Target: AsRef<[u8]>>> PartialEq for Secret<T> {
    fn eq(&self, other: &Self) -> bool {
        self.has_bytes((*other.0).as_ref())
    }
}

impl<T: Deref<Target: AsRef<[u8]>>> Eq for Secret<T> {}

macro_rules! equals_text {
    ($($text:ty),+) => {$(
        impl<T: Deref<Target = str>> PartialEq<$text> for Secret<T> {
            fn eq(&self, text: &$text) -> bool {
                self.has_bytes(text.as_bytes())
            }
        }
    )+};
}
equals_text!(str, &str, String);
