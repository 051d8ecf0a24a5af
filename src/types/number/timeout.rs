//! `Timeout`.

use std::any::type_name;
use std::fmt;
use std::str::FromStr;
use std::time::Duration;

use serde::de::{self, MapAccess, Unexpected, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::units;
use crate::error::ValidationError;
use crate::types::disguise::{self, NUMBER_OR_TEXT};
use crate::types::visitor::{Example, Expectation, expecting, refuse};
use crate::types::wrong_kind::{refuse_unseen, wrong_text};

/// A positive number of seconds, from a nanosecond to 1,000,000,000 (about 31 years).
///
/// The upper limit keeps `Instant::now() + timeout` from overflowing. It reads a number of
/// seconds, or text with units such as `250ms` or `1h30m`, but no months or years. It
/// serializes as a number of seconds, and is rounded to the nanosecond.
///
/// ```
/// use input_validation::Timeout;
/// use std::time::Duration;
///
/// assert_eq!(Timeout::try_from(1.5)?.get(), Duration::from_millis(1500));
/// assert_eq!("1h30m".parse::<Timeout>()?.get(), Duration::from_secs(5400));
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
        seconds(self.0)
    }
}

fn seconds(duration: Duration) -> f64 {
    // `as_secs_f64` rounds twice, and makes 1.1400000000000001 of 1.14. One division
    // rounds once, while a float can hold the nanoseconds exactly.
    match duration.as_nanos() {
        nanos if nanos >> f64::MANTISSA_DIGITS == 0 => nanos as f64 / 1e9,
        _ => duration.as_secs_f64(),
    }
}

impl From<Timeout> for Duration {
    fn from(timeout: Timeout) -> Self {
        timeout.0
    }
}

impl FromStr for Timeout {
    type Err = ValidationError;

    fn from_str(text: &str) -> Result<Self, ValidationError> {
        match text.parse::<f64>() {
            Ok(seconds) => Self::try_from(seconds),
            Err(_) if text.is_empty() => Err(ValidationError::Empty),
            Err(_) => Self::try_from(seconds(units::parse(text)?)),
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
        write!(
            f,
            "a number of seconds from {} to {}, or a duration such as 1h30m",
            Self::MIN,
            Self::MAX
        )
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
        let format = Format::of(type_name::<D>(), type_name::<D::Error>());
        let visitor = TimeoutVisitor(format);
        match format {
            _ if !deserializer.is_human_readable() => deserializer.deserialize_f64(visitor),
            Format::Xml => deserializer.deserialize_f64(visitor),
            Format::Ours => deserializer.deserialize_newtype_struct(NUMBER_OR_TEXT, visitor),
            Format::HasNumbers | Format::Other => deserializer.deserialize_any(visitor),
        }
    }
}

/// What a `Timeout` must know of the format that it is read from.
#[derive(Clone, Copy)]
enum Format {
    /// This crate's readers. If we refuse `"30"` where the input has only text, such as in a
    /// variable, they offer it again as a number.
    Ours,
    /// A value of JSON or TOML, where `30` is a number and `"30"` is a mistake.
    HasNumbers,
    /// Its `deserialize_any` gives an element as a map, so we ask for a number.
    Xml,
    /// Text may be all that it has, as in a query or the key of a JSON object.
    Other,
}

impl Format {
    /// Tells the format from the type names of a deserializer and its error, since serde has no
    /// way to ask. The error's crate is the format's, even behind a wrapper or serde's buffers.
    /// Generic arguments may be the user's own types, so what they are called never counts.
    fn of(deserializer: &str, error: &str) -> Self {
        let format = paths(error).next().map_or("", crate_of);
        if format == "input_validation" {
            Self::Ours
        } else if format == "serde_json" || format.starts_with("toml") {
            // Wrappers come before the format's own type, and its generic arguments after it.
            let own = paths(deserializer).find(|path| crate_of(path) == format);
            if own.is_some_and(|own| own.contains("Key")) { Self::Other } else { Self::HasNumbers }
        } else if [deserializer, error].into_iter().any(is_xml) {
            Self::Xml
        } else {
            Self::Other
        }
    }
}

/// The paths in a type's name, outermost first: `a::B` and `c::D` in `&mut a::B<c::D>`.
fn paths(name: &str) -> impl Iterator<Item = &str> {
    name.split(['&', ' ', '<', '>', ',']).filter(|word| word.contains("::"))
}

fn crate_of(path: &str) -> &str {
    path.split("::").next().unwrap_or(path)
}

/// Whether the type itself comes from a crate such as quick-xml or serde-xml-rs.
fn is_xml(name: &str) -> bool {
    paths(name).next().is_some_and(|path| path.contains("_xml"))
}

struct TimeoutVisitor(Format);

macro_rules! whole_seconds {
    ($($method:ident($type:ty))+) => {$(
        fn $method<E: de::Error>(self, seconds: $type) -> Result<Timeout, E> {
            self.visit_f64(seconds as f64)
        }
    )+};
}

impl<'de> Visitor<'de> for TimeoutVisitor {
    type Value = Timeout;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        expecting::<Timeout>(None, f)
    }

    whole_seconds!(visit_i64(i64) visit_i128(i128) visit_u64(u64) visit_u128(u128));

    fn visit_f64<E: de::Error>(self, seconds: f64) -> Result<Timeout, E> {
        Timeout::try_from(seconds).map_err(|error| refuse::<Timeout, E>(&error, None))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Timeout, E> {
        if matches!(self.0, Format::Ours | Format::HasNumbers) && text.parse::<f64>().is_ok() {
            return Err(wrong_text(text, &self));
        }
        text.parse().map_err(|error| refuse::<Timeout, E>(&error, Some(text.as_ptr())))
    }

    /// How serde's buffers answer the request for [`NUMBER_OR_TEXT`].
    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<Timeout, D::Error> {
        match self.0 {
            Format::Ours => inner.deserialize_any(self),
            _ => Err(de::Error::invalid_type(Unexpected::NewtypeStruct, &self)),
        }
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Timeout, A::Error> {
        disguise::visit_number(map, self)
    }

    refuse_unseen!(booleans);
}
