//! Brings a number of any width or spelling to a type's `TryFrom`.

use std::num::IntErrorKind;

use super::checked::{NumberType, passes};
use super::primitive::Number;
use crate::error::ValidationError;
use crate::rule::number::{Scalar, Span};
use crate::types::visitor::{Example, Expectation};

/// A number type with its `TryFrom`.
pub trait FromNumber:
    NumberType + Expectation + TryFrom<Self::Primitive, Error = ValidationError>
{
}

impl<T> FromNumber for T where
    T: NumberType + Expectation + TryFrom<T::Primitive, Error = ValidationError>
{
}

/// Up to here, an `f64` that was written as an integer is still that integer. That is short of
/// 2^53, since serde_json rounds twice, and reads `9007199254740991.0` as one less.
pub(crate) const EXACT_IN_F64: f64 = 1e15;
/// The same for an `f32`.
pub(super) const EXACT_IN_F32: f64 = 1e6;

const MAY_BE_ROUNDED: ValidationError = ValidationError::Malformed {
    expected: "digits alone, since a point or an exponent may round a number this large",
};

/// Compares before it narrows, so that no value can wrap or round into the bounds.
///
/// # Errors
///
/// Those of `T`'s `TryFrom`.
#[inline]
pub fn from_scalar<T: FromNumber>(number: Scalar) -> Result<T, ValidationError> {
    if passes::<T>(number) || spells_a_valid_float::<T>(number) {
        T::try_from(Number::narrow(number))
    } else {
        Err(T::RULE.refusal())
    }
}

/// A float is written with fewer digits than it has, and so perhaps as a number just beyond
/// the bounds: the `f32` 2^32 is written `4294967300`, and `0.1` is less than its `f32`.
#[cold]
fn spells_a_valid_float<T: NumberType>(number: Scalar) -> bool {
    let (rule, Span { least, greatest }) = (T::RULE, T::RULE.span());
    let prints_as_number = |edge: Scalar| {
        let printed = T::Primitive::narrow(edge).to_string();
        match number {
            Scalar::Whole(whole) => printed.parse() == Ok(whole),
            Scalar::Float(float) => printed.parse() == Ok(float),
        }
    };
    !rule.is_whole()
        && (Span { least: rule.written(least), greatest: rule.written(greatest) }.holds(number)
            || [least, greatest].into_iter().any(prints_as_number))
}

/// `None` if `T` is an integer and `float` is not. Above `exact`, it may only seem to be one.
#[inline]
pub(super) fn from_float<T: FromNumber>(
    float: f64,
    exact: f64,
) -> Option<Result<T, ValidationError>> {
    if !T::RULE.is_whole() {
        Some(from_scalar(Scalar::Float(float)))
    } else if float.trunc() != float {
        None
    } else if float.abs() <= exact {
        Some(from_scalar(Scalar::Whole(float as i128)))
    } else if passes::<T>(Scalar::Float(float)) && float > i64::MIN as f64 {
        Some(Err(MAY_BE_ROUNDED))
    } else {
        // serde_json gives a float for an integer past 64 bits, and -2^63 for those just below.
        Some(Err(T::RULE.refusal()))
    }
}

/// The body of `FromStr`.
///
/// # Errors
///
/// `Empty`, `Malformed`, or those of `T`'s `TryFrom`.
pub fn parse<T: FromNumber>(text: &str) -> Result<T, ValidationError> {
    let is_whole = T::RULE.is_whole();
    match text.parse::<i128>().as_ref().map_err(|error| error.kind()) {
        Ok(&whole) => return from_scalar(Scalar::Whole(whole)),
        Err(IntErrorKind::Empty) => return Err(ValidationError::Empty),
        Err(IntErrorKind::PosOverflow | IntErrorKind::NegOverflow) if is_whole => {
            return Err(T::RULE.refusal());
        }
        Err(_) => {}
    }
    let float = text.parse().ok().filter(|&float| !is_whole || keeps_every_digit(text, float));
    let expected = if is_whole { "a whole number" } else { "a number" };
    (float.and_then(|float| from_float(float, EXACT_IN_F64)))
        .unwrap_or(Err(ValidationError::Malformed { expected }))
}

/// False for `1.00000000000000001` and `1e-400`, whose floats are whole.
fn keeps_every_digit(text: &str, float: f64) -> bool {
    let digits = text.split(['e', 'E']).next().unwrap_or(text).trim_matches(['+', '-', '0', '.']);
    let most = if float == 0.0 { 0 } else { f64::DIGITS as usize };
    float.is_finite() && digits.bytes().filter(u8::is_ascii_digit).count() <= most
}

/// A valid value of `T`, for a report.
pub fn example<T: NumberType>() -> Example {
    match T::RULE.sample() {
        Scalar::Whole(whole) => Example::Number(whole),
        Scalar::Float(float) => Example::Float(float),
    }
}
