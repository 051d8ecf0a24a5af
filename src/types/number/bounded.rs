//! `Bounded` and `Port`.

use std::fmt;
use std::marker::PhantomData;
use std::num::IntErrorKind;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::primitive::{Number, fits};
use super::visitor::{FromNumber, NumberVisitor};
use crate::error::ValidationError;
use crate::types::visitor::{Example, Expectation};

/// A number from `MIN` to `MAX`, both included.
///
/// `T` is an integer of up to 64 bits, `f32` or `f64`. The bounds are whole numbers. NaN
/// is refused, and a number too big for `T` is out of bounds like any other. Text such as
/// JSON `"5"` is not a number, and `5.0` is not an integer.
///
/// ```
/// use input_validation::Bounded;
///
/// type MaxTokens = Bounded<u32, 1, 4096>;
/// type Temperature = Bounded<f64, 0, 2>;
///
/// assert_eq!(MaxTokens::try_from(4096)?.get(), 4096);
/// assert!(MaxTokens::try_from(0).is_err());
/// assert!(Temperature::try_from(f64::NAN).is_err());
/// # Ok::<(), input_validation::ValidationError>(())
/// ```
///
/// Bounds that are crossed, or that `T` cannot hold exactly, do not compile:
///
/// ```compile_fail,E0080
/// let _ = input_validation::Bounded::<u8, 0, 256>::try_from(1);
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Bounded<T, const MIN: i128, const MAX: i128>(T);

/// A TCP or UDP port: 1 to 65535.
pub type Port = Bounded<u16, 1, 65535>;

macro_rules! conversions {
    ($($type:ty)+) => {$(
        // One impl for each type, since a generic one would overlap std's blanket impl.
        impl<const MIN: i128, const MAX: i128> TryFrom<$type> for Bounded<$type, MIN, MAX> {
            type Error = ValidationError;

            #[inline]
            fn try_from(value: $type) -> Result<Self, ValidationError> {
                let (min, max) = Self::bounds();
                if min <= value && value <= max { Ok(Self(value)) } else { Err(Self::OUTSIDE) }
            }
        }

        impl<const MIN: i128, const MAX: i128> From<Bounded<$type, MIN, MAX>> for $type {
            fn from(value: Bounded<$type, MIN, MAX>) -> Self {
                value.0
            }
        }
    )+};
}
conversions!(u8 u16 u32 u64 usize i8 i16 i32 i64 isize f32 f64);

impl<T: Number, const MIN: i128, const MAX: i128> Bounded<T, MIN, MAX> {
    const OUTSIDE: ValidationError = ValidationError::OutOfBounds { min: MIN, max: MAX };

    /// The number.
    #[must_use]
    pub const fn get(self) -> T {
        self.0
    }

    #[inline]
    fn bounds() -> (T, T) {
        const {
            assert!(MIN <= MAX, "Bounded's MIN is above its MAX");
            assert!(fits::<T>(MIN) && fits::<T>(MAX), "Bounded's bounds do not fit its type");
        }
        (T::from_whole(MIN), T::from_whole(MAX))
    }

    /// The bound that prints as `number`. A big float prints with fewer digits than it has,
    /// and so perhaps as a number just beyond it: the `f32` 2^32 is written `4294967300`.
    #[cold]
    fn bound_printed_as<N: FromStr + PartialEq>(number: N) -> Result<T, ValidationError> {
        let prints_so = |bound: &T| bound.to_string().parse().is_ok_and(|read: N| read == number);
        let (min, max) = Self::bounds();
        [min, max].into_iter().find(prints_so).ok_or(Self::OUTSIDE)
    }
}

// Each compares before it narrows, so that no value can wrap or round into the bounds.
impl<T: Number, const MIN: i128, const MAX: i128> FromNumber for Bounded<T, MIN, MAX>
where
    Self: TryFrom<T, Error = ValidationError>,
{
    #[inline]
    fn from_whole(whole: i128) -> Result<Self, ValidationError> {
        if !(MIN..=MAX).contains(&whole) {
            return Self::bound_printed_as(whole).and_then(Self::try_from);
        }
        Self::try_from(T::from_whole(whole))
    }

    fn from_float(float: f64) -> Option<Result<Self, ValidationError>> {
        // serde_json gives a float for an integer that needs more than 64 bits.
        let overflowed = float >= u64::MAX as f64 || float <= i64::MIN as f64;
        match T::PRECISION {
            None => overflowed.then_some(Err(Self::OUTSIDE)),
            Some(_) if (MIN as f64..=MAX as f64).contains(&float) => {
                Some(Self::try_from(T::from_float(float)))
            }
            Some(_) => Some(Self::bound_printed_as(float).and_then(Self::try_from)),
        }
    }
}

impl<T: Number, const MIN: i128, const MAX: i128> FromStr for Bounded<T, MIN, MAX>
where
    Self: TryFrom<T, Error = ValidationError>,
{
    type Err = ValidationError;

    fn from_str(text: &str) -> Result<Self, ValidationError> {
        match text.parse::<i128>().map_err(|error| *error.kind()) {
            Ok(whole) => Self::from_whole(whole),
            Err(IntErrorKind::Empty) => Err(ValidationError::Empty),
            Err(_) if T::PRECISION.is_some() => (text.parse().ok().and_then(Self::from_float))
                .unwrap_or(Err(ValidationError::Malformed { expected: "a number" })),
            Err(IntErrorKind::PosOverflow | IntErrorKind::NegOverflow) => Err(Self::OUTSIDE),
            Err(_) => Err(ValidationError::Malformed { expected: "a whole number" }),
        }
    }
}

impl<T: fmt::Display, const MIN: i128, const MAX: i128> fmt::Display for Bounded<T, MIN, MAX> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl<T: fmt::Debug, const MIN: i128, const MAX: i128> fmt::Debug for Bounded<T, MIN, MAX> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl<T: Number, const MIN: i128, const MAX: i128> Expectation for Bounded<T, MIN, MAX> {
    const NAME: &'static str = "Bounded";

    fn expected(f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let whole = if T::PRECISION.is_none() { "whole " } else { "" };
        write!(f, "a {whole}number from {MIN} to {MAX}")
    }

    fn example() -> Example {
        Example::Number(0.max(MIN).min(MAX))
    }
}

impl<T: Number, const MIN: i128, const MAX: i128> Serialize for Bounded<T, MIN, MAX> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(serializer)
    }
}

impl<'de, T: Number, const MIN: i128, const MAX: i128> Deserialize<'de> for Bounded<T, MIN, MAX>
where
    Self: TryFrom<T, Error = ValidationError>,
{
    #[inline]
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        T::request(deserializer, NumberVisitor(PhantomData))
    }
}
