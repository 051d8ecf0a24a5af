//! The serde visitor that the number types share.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{self, Unexpected, Visitor};

use crate::error::ValidationError;
use crate::types::visitor::{Expectation, expecting, refuse, refuse_unseen};

/// A type that is built from a number of any width, through its `TryFrom`.
pub trait FromNumber: Expectation + Sized {
    fn from_whole(whole: i128) -> Result<Self, ValidationError>;

    /// `None` if a float is the wrong kind of number for this type.
    fn from_float(float: f64) -> Option<Result<Self, ValidationError>>;
}

pub(super) struct NumberVisitor<T>(pub(super) PhantomData<T>);

impl<T: FromNumber> Visitor<'_> for NumberVisitor<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        expecting::<T>(None, f)
    }

    #[inline]
    fn visit_i64<E: de::Error>(self, whole: i64) -> Result<T, E> {
        self.visit_i128(whole.into())
    }

    #[inline]
    fn visit_u64<E: de::Error>(self, whole: u64) -> Result<T, E> {
        self.visit_i128(whole.into())
    }

    #[inline]
    fn visit_i128<E: de::Error>(self, whole: i128) -> Result<T, E> {
        T::from_whole(whole).map_err(|error| refuse::<T, E>(&error, None))
    }

    fn visit_u128<E: de::Error>(self, whole: u128) -> Result<T, E> {
        self.visit_i128(whole.try_into().unwrap_or(i128::MAX))
    }

    fn visit_f64<E: de::Error>(self, float: f64) -> Result<T, E> {
        match T::from_float(float) {
            Some(result) => result.map_err(|error| refuse::<T, E>(&error, None)),
            None => Err(E::invalid_type(Unexpected::Other("a decimal number"), &self)),
        }
    }

    refuse_unseen!(visit_str(&str) "text", visit_bool(bool) "a boolean");
}
