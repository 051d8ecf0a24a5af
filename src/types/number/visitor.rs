//! The serde visitor that the number types share.

use std::any::type_name;
use std::fmt;
use std::marker::PhantomData;

use serde::de::{self, Deserializer, MapAccess, Unexpected, Visitor};

use super::convert::{EXACT_IN_F32, EXACT_IN_F64, FromNumber, from_float, from_scalar};
use super::primitive::Number;
use crate::rule::number::Scalar;
use crate::types::disguise;
use crate::types::visitor::{expecting, refuse};
use crate::types::wrong_kind::{refuse_unseen, unquoted};

/// Reads a number and builds a `T` from it through `TryFrom`.
///
/// # Errors
///
/// The format's error, when the input is no number or `T` refuses it.
#[inline]
pub fn deserialize<'de, T: FromNumber, D: Deserializer<'de>>(from: D) -> Result<T, D::Error> {
    let visitor = || NumberVisitor::<T>(PhantomData);
    // Under `flatten` or a tag, the deserializer is serde's own buffer. Its `deserialize_u32`
    // refuses `256.0` without calling the visitor, so we ask it for anything. A real format must
    // be asked for the primitive, or it may give text or fail. Only the start of the type's name
    // tells the buffer from a format, so no generic argument has a say.
    if type_name::<D>().starts_with("serde::") {
        from.deserialize_any(visitor())
    } else {
        T::Primitive::request(from, visitor()).map_err(|error| unquoted(error, &visitor()))
    }
}

struct NumberVisitor<T>(PhantomData<T>);

impl<T: FromNumber> NumberVisitor<T> {
    #[inline]
    fn float<E: de::Error>(self, float: f64, exact: f64) -> Result<T, E> {
        match from_float(float, exact) {
            Some(result) => result.map_err(|error| refuse::<T, E>(&error, None)),
            None => Err(E::invalid_type(Unexpected::Other("a decimal number"), &self)),
        }
    }
}

impl<'de, T: FromNumber> Visitor<'de> for NumberVisitor<T> {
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
        from_scalar(Scalar::Whole(whole)).map_err(|error| refuse::<T, E>(&error, None))
    }

    fn visit_u128<E: de::Error>(self, whole: u128) -> Result<T, E> {
        match whole.try_into() {
            Ok(whole) => self.visit_i128(whole),
            Err(_) => self.visit_f64(whole as f64),
        }
    }

    fn visit_f32<E: de::Error>(self, float: f32) -> Result<T, E> {
        self.float(float.into(), EXACT_IN_F32)
    }

    #[inline]
    fn visit_f64<E: de::Error>(self, float: f64) -> Result<T, E> {
        self.float(float, EXACT_IN_F64)
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<T, A::Error> {
        disguise::visit_number(map, self)
    }

    refuse_unseen!(text, booleans);
}
