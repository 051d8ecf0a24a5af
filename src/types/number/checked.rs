//! The one place where a number is checked.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

use super::primitive::Number;
use crate::error::ValidationError;
use crate::rule::number::{NumberRule, Scalar};

/// Ties a type to its rule. `Bounded` and [`number_type!`](crate::number_type) implement it.
pub trait NumberType {
    /// What the type holds.
    type Primitive: Number;
    /// The type's rule.
    const RULE: &'static NumberRule;
}

/// Whether `number` passes the rule of `T`.
#[inline(always)]
pub(super) fn passes<T: NumberType>(number: Scalar) -> bool {
    const { T::RULE.span() }.holds(number)
}

#[inline]
pub(super) fn check<T: NumberType>(value: T::Primitive) -> Result<T::Primitive, ValidationError> {
    if passes::<T>(value.widen()) { Ok(value) } else { Err(T::RULE.refusal()) }
}

/// A `P` that passed the rule of `T`: the only field of what `number_type!` defines.
///
/// The module that defines a type can reach that field, but the only way to get one of these
/// to put there is `check`, and none can be changed.
#[derive(Clone, Copy, PartialEq)]
pub struct CheckedNumber<P, T>(P, PhantomData<fn() -> T>);

impl<P: Number, T: NumberType<Primitive = P>> CheckedNumber<P, T> {
    /// The body of the type's `TryFrom`.
    ///
    /// # Errors
    ///
    /// `OutOfBounds` for an integer, and `OutOfInterval` for a float.
    #[inline]
    pub fn check(value: P) -> Result<Self, ValidationError> {
        check::<T>(value).map(|value| Self(value, PhantomData))
    }

    /// The number.
    #[inline]
    pub const fn get(self) -> P {
        self.0
    }
}

// No NaN passes, so floats too are equal to themselves, and in a total order.
impl<P: Number, T: Eq> Eq for CheckedNumber<P, T> {}

impl<P: Number, T: Eq> Ord for CheckedNumber<P, T> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.partial_cmp(&other.0).unwrap_or(Ordering::Equal)
    }
}

impl<P: Number, T: Eq> PartialOrd for CheckedNumber<P, T> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<P: Number, T> Hash for CheckedNumber<P, T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self.0.widen() {
            Scalar::Whole(whole) => whole.hash(state),
            // The sum makes 0.0 of -0.0, which equals it.
            Scalar::Float(float) => (float + 0.0).to_bits().hash(state),
        }
    }
}

impl<P: Number, T> fmt::Debug for CheckedNumber<P, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.0, f)
    }
}
