//! `Bounded` and `Port`.

use std::fmt;

use super::checked::{NumberType, check};
use super::primitive::{Number, fits};
use crate::error::ValidationError;
use crate::rule::number::{NumberRule, Scalar};

/// A number from `MIN` to `MAX`, both included.
///
/// `T` is an integer of up to 64 bits, `f32` or `f64`. The bounds are whole numbers. NaN
/// is refused, and a number too big for `T` is out of bounds like any other. Text such as
/// JSON `"5"` is not a number. `5.0` and `1e3` are integers, and `1.5` is not.
///
/// For an open bound, a fraction or a default, use [`number_type!`](crate::number_type).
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
                check::<Self>(value).map(Self)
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
    /// The number.
    #[must_use]
    pub const fn get(self) -> T {
        self.0
    }
}

impl<T: Number, const MIN: i128, const MAX: i128> NumberType for Bounded<T, MIN, MAX> {
    type Primitive = T;
    const RULE: &'static NumberRule = &{
        assert!(MIN <= MAX, "Bounded's MIN is above its MAX");
        assert!(fits::<T>(MIN) && fits::<T>(MAX), "Bounded's bounds do not fit its type");
        T::ANY.at_least(Scalar::Whole(MIN)).at_most(Scalar::Whole(MAX))
    };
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

crate::__travels_as_number!([T: Number, const MIN: i128, const MAX: i128] Bounded<T, MIN, MAX>, T, "Bounded");
