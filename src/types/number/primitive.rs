//! What `Bounded` needs to know of each primitive number.

use std::fmt::{Debug, Display};

use serde::Serialize;
use serde::de::{Deserializer, Visitor};

/// A primitive that [`Bounded`](crate::Bounded) can hold. It cannot be named outside this
/// crate, which seals it.
#[diagnostic::on_unimplemented(
    message = "`Bounded` holds integers of up to 64 bits, `f32` and `f64`, but not `{Self}`"
)]
pub trait Number: Copy + PartialOrd + Debug + Display + Serialize + Send + Sync + 'static {
    /// The primitive's name.
    const NAME: &'static str;
    /// The least and greatest bound that fits.
    const RANGE: (i128, i128);
    /// The bits of a float's significand; `None` for an integer.
    const PRECISION: Option<u32>;

    /// As `as` does it. Callers keep to values that fit.
    fn from_whole(whole: i128) -> Self;
    /// As `as` does it. Callers keep to values that fit.
    fn from_float(float: f64) -> Self;
    /// Exact for an integer.
    fn to_whole(self) -> i128;

    /// Asks for this primitive, which formats that do not describe themselves need.
    ///
    /// # Errors
    ///
    /// The format's or the visitor's.
    fn request<'de, D: Deserializer<'de>, V: Visitor<'de>>(
        deserializer: D,
        visitor: V,
    ) -> Result<V::Value, D::Error>;
}

/// Whether `T` can hold `bound` exactly.
pub(super) const fn fits<T: Number>(bound: i128) -> bool {
    let magnitude = bound.unsigned_abs();
    let zeros = magnitude.leading_zeros().saturating_add(magnitude.trailing_zeros());
    match T::PRECISION {
        Some(bits) => u128::BITS.saturating_sub(zeros) <= bits,
        None => T::RANGE.0 <= bound && bound <= T::RANGE.1,
    }
}

macro_rules! numbers {
    ($($type:ident $request:ident $precision:expr;)+) => {$(
        impl Number for $type {
            const NAME: &'static str = stringify!($type);
            const RANGE: (i128, i128) = ($type::MIN as i128, $type::MAX as i128);
            const PRECISION: Option<u32> = $precision;

            #[inline]
            fn from_whole(whole: i128) -> Self {
                whole as Self
            }

            #[inline]
            fn from_float(float: f64) -> Self {
                float as Self
            }

            #[inline]
            fn to_whole(self) -> i128 {
                self as i128
            }

            #[inline]
            fn request<'de, D: Deserializer<'de>, V: Visitor<'de>>(
                deserializer: D,
                visitor: V,
            ) -> Result<V::Value, D::Error> {
                deserializer.$request(visitor)
            }
        }
    )+};
}

numbers! {
    u8 deserialize_u8 None;
    u16 deserialize_u16 None;
    u32 deserialize_u32 None;
    u64 deserialize_u64 None;
    usize deserialize_u64 None;
    i8 deserialize_i8 None;
    i16 deserialize_i16 None;
    i32 deserialize_i32 None;
    i64 deserialize_i64 None;
    isize deserialize_i64 None;
    f32 deserialize_f32 Some(f32::MANTISSA_DIGITS);
    f64 deserialize_f64 Some(f64::MANTISSA_DIGITS);
}
