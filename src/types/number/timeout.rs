//! `Timeout`.

use std::fmt;
use std::marker::PhantomData;
use std::str::FromStr;
use std::time::Duration;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::visitor::{FromNumber, NumberVisitor};
use crate::error::ValidationError;
use crate::types::visitor::{Example, Expectation};

/// A positive number of seconds, from a nanosecond to 1,000,000,000 (about 31 years).
///
/// The upper limit keeps `Instant::now() + timeout` from overflowing. It reads and
/// serializes as a number of seconds, and is rounded to the nanosecond.
///
/// ```
/// use input_validation::Timeout;
/// use std::time::Duration;
///
/// assert_eq!(Timeout::try_from(1.5)?.get(), Duration::from_millis(1500));
/// assert!(Timeout::try_from(0.0).is_err());
/// assert!(Timeout::try_from(1e300).is_err());
/// # Ok::<(), input_validation::ValidationError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Timeout(Duration);

impl TryFrom<f64> for Timeout {
    type Error = ValidationError;

    fn try_from(seconds: f64) -> Result<Self, ValidationError> {
        match Duration::try_from_secs_f64(seconds) {
            Ok(duration) if (Self::MIN..=Self::MAX).contains(&seconds) => Ok(Self(duration)),
            _ => Err(ValidationError::InvalidTimeout),
        }
    }
}

impl Timeout {
    pub(crate) const MIN: f64 = 1e-9;
    pub(crate) const MAX: f64 = 1e9;

    /// The duration.
    #[must_use]
    pub const fn get(self) -> Duration {
        self.0
    }

    pub(crate) fn seconds(self) -> f64 {
        // `as_secs_f64` rounds twice, and makes 1.1400000000000001 of 1.14. One division
        // rounds once, while a float can hold the nanoseconds exactly.
        match self.0.as_nanos() {
            nanos if nanos >> f64::MANTISSA_DIGITS == 0 => nanos as f64 / 1e9,
            _ => self.0.as_secs_f64(),
        }
    }
}

impl From<Timeout> for Duration {
    fn from(timeout: Timeout) -> Self {
        timeout.0
    }
}

impl FromNumber for Timeout {
    fn from_whole(whole: i128) -> Result<Self, ValidationError> {
        Self::try_from(whole as f64)
    }

    fn from_float(float: f64) -> Option<Result<Self, ValidationError>> {
        Some(Self::try_from(float))
    }
}

impl FromStr for Timeout {
    type Err = ValidationError;

    fn from_str(text: &str) -> Result<Self, ValidationError> {
        match text.parse::<f64>() {
            Ok(seconds) => Self::try_from(seconds),
            Err(_) if text.is_empty() => Err(ValidationError::Empty),
            Err(_) => Err(ValidationError::Malformed { expected: "a number of seconds" }),
        }
    }
}

/// The number of seconds, as `FromStr` reads it.
impl fmt::Display for Timeout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.seconds().fmt(f)
    }
}

impl Expectation for Timeout {
    const NAME: &'static str = "Timeout";

    fn expected(f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a number of seconds from {} to {}", Self::MIN, Self::MAX)
    }

    fn example() -> Example {
        Example::Number(1)
    }
}

impl Serialize for Timeout {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_f64(self.seconds())
    }
}

impl<'de> Deserialize<'de> for Timeout {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_f64(NumberVisitor(PhantomData))
    }
}
