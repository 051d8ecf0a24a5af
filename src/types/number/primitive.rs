//! What the number types need to know of each primitive.

use std::fmt::{Debug, Display};

use serde::Serialize;
use serde::de::{Deserializer, Visitor};

use crate::rule::number::{NumberRule, Scalar, Width};
use crate::types::literal::Constant;

/// A primitive that a number type can hold. The bound on `Sealed` keeps others out.
#[diagnostic::on_unimplemented(
    message = "a number type holds an integer of up to 64 bits, `f32` or `f64`, but not `{Self}`"
)]
pub trait Number:
    Sealed + Copy + PartialOrd + Debug + Display + Serialize + Send + Sync + 'static
{
    /// The primitive's name.
    const NAME: &'static str;
    /// The rule that every finite value passes.
    const ANY: NumberRule;

    /// As `as` does it. Callers keep to values that fit.
    fn narrow(number: Scalar) -> Self;
    /// Exact.
    fn widen(self) -> Scalar;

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

pub trait Sealed {}

/// Whether `T` can hold `bound` exactly.
pub(super) const fn fits<T: Number>(bound: i128) -> bool {
    let magnitude = bound.unsigned_abs();
    let zeros = magnitude.leading_zeros().saturating_add(magnitude.trailing_zeros());
    let bits = u128::BITS.saturating_sub(zeros);
    match T::ANY.width {
        Width::Integer(min, max) => min <= bound && bound <= max,
        Width::Single => bits <= f32::MANTISSA_DIGITS,
        Width::Double => bits <= f64::MANTISSA_DIGITS,
    }
}

macro_rules! integers {
    ($($type:ident $request:ident)+) => {$(
        number!($type, $request, Whole, Width::Integer($type::MIN as i128, $type::MAX as i128));
    )+};
}

macro_rules! number {
    ($type:ident, $request:ident, $kind:ident, $width:expr) => {
        impl Sealed for $type {}

        impl Number for $type {
            const NAME: &'static str = stringify!($type);
            const ANY: NumberRule = NumberRule::any($width);

            #[inline]
            fn narrow(number: Scalar) -> Self {
                match number {
                    Scalar::Whole(whole) => whole as Self,
                    Scalar::Float(float) => float as Self,
                }
            }

            #[inline]
            fn widen(self) -> Scalar {
                Constant(self).scalar()
            }

            #[inline]
            fn request<'de, D: Deserializer<'de>, V: Visitor<'de>>(
                deserializer: D,
                visitor: V,
            ) -> Result<V::Value, D::Error> {
                deserializer.$request(visitor)
            }
        }

        impl Constant<$type> {
            /// The number, with nothing lost.
            #[inline]
            pub const fn scalar(self) -> Scalar {
                Scalar::$kind(self.0 as _)
            }

            /// Why this cannot be a literal of `rule`, if it cannot.
            pub const fn mistake(self, rule: &NumberRule) -> Option<&'static str> {
                match rule.span().holds(self.scalar()) {
                    true => None,
                    false => Some("the literal is outside the type's bounds"),
                }
            }
        }
    };
}

integers! {
    u8 deserialize_u8 u16 deserialize_u16 u32 deserialize_u32 u64 deserialize_u64
    i8 deserialize_i8 i16 deserialize_i16 i32 deserialize_i32 i64 deserialize_i64
    usize deserialize_u64 isize deserialize_i64
}
number!(f32, deserialize_f32, Float, Width::Single);
number!(f64, deserialize_f64, Float, Width::Double);
