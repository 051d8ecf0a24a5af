//! sqlx's `Type`, `Encode` and `Decode`, for any database. Decoding goes through `TryFrom`,
//! so a bad stored value is an error.

use sqlx::error::{BoxDynError, UnexpectedNullError};
use sqlx::{Database, Decode, Type, ValueRef as _};

use crate::error::ValidationError;
use crate::rule::number::Scalar;
use crate::types::collection::ScopeSet;
use crate::types::number::convert::{FromNumber, from_scalar};
use crate::types::number::{Bounded, Number, Timeout};
use crate::types::secret::{Secret, conceal};

/// Binds `$type` as `$column`, and reads it as `$read`, also from a column of each `$other`.
#[doc(hidden)]
#[macro_export]
macro_rules! __sqlx {
    (checked $name:ident, $inner:ty) => {
        const _: () = {
            use $crate::__private::sqlx as __sqlx;

            impl<__DB: __sqlx::Database> __sqlx::Type<__DB> for $name
            where
                $inner: __sqlx::Type<__DB>,
            {
                fn type_info() -> __DB::TypeInfo {
                    <$inner as __sqlx::Type<__DB>>::type_info()
                }

                fn compatible(found: &__DB::TypeInfo) -> ::core::primitive::bool {
                    <$inner as __sqlx::Type<__DB>>::compatible(found)
                }
            }

            impl __sqlx::postgres::PgHasArrayType for $name
            where
                for<'__a> $inner: __sqlx::postgres::PgHasArrayType,
            {
                fn array_type_info() -> __sqlx::postgres::PgTypeInfo {
                    <$inner as __sqlx::postgres::PgHasArrayType>::array_type_info()
                }

                fn array_compatible(found: &__sqlx::postgres::PgTypeInfo) -> ::core::primitive::bool {
                    <$inner as __sqlx::postgres::PgHasArrayType>::array_compatible(found)
                }
            }

            impl<'q, __DB: __sqlx::Database> __sqlx::Encode<'q, __DB> for $name
            where
                $inner: __sqlx::Encode<'q, __DB>,
            {
                fn encode_by_ref(
                    &self,
                    buffer: &mut __DB::ArgumentBuffer,
                ) -> ::core::result::Result<__sqlx::encode::IsNull, __sqlx::error::BoxDynError> {
                    <$inner as __sqlx::Encode<'q, __DB>>::encode_by_ref(self.0.get(), buffer)
                }
            }

            impl<'r, __DB: __sqlx::Database> __sqlx::Decode<'r, __DB> for $name
            where
                $inner: __sqlx::Decode<'r, __DB>,
            {
                fn decode(
                    value: __DB::ValueRef<'r>,
                ) -> ::core::result::Result<Self, __sqlx::error::BoxDynError> {
                    let inner = $crate::__private::decode_present::<$inner, __DB>(value)?;
                    ::core::result::Result::Ok(<Self as ::core::convert::TryFrom<$inner>>::try_from(inner)?)
                }
            }
        };
    };
    (number $generics:tt $type:ty, $primitive:ty) => {
        $crate::__sqlx!(
            $generics $type,
            <$primitive as $crate::__private::Stored>::Bound,
            <$primitive as $crate::__private::Stored>::Read,
            [
                <$primitive as $crate::__private::Stored>::Medium,
                <$primitive as $crate::__private::Stored>::Small
            ],
            |value: &Self| $crate::__private::encode_number(value.get()),
            $crate::__private::decode_number::<Self, _>
        );
    };
    ($generics:tt $type:ty) => {
        $crate::__sqlx!(
            $generics $type, ::std::string::String, ::std::string::String, [],
            |value: &Self| ::core::result::Result::<_, $crate::ValidationError>::Ok(
                ::core::convert::Into::<::std::string::String>::into(::core::clone::Clone::clone(value))
            ),
            <Self as ::core::convert::TryFrom<::std::string::String>>::try_from
        );
    };
    ([$($generics:tt)*] $type:ty, $column:ty, $read:ty, [$($other:ty),*], $encode:expr, $decode:expr) => {
        const _: () = {
            use $crate::__private::sqlx as __sqlx;

            impl<__DB: __sqlx::Database, $($generics)*> __sqlx::Type<__DB> for $type
            where
                $column: __sqlx::Type<__DB>,
                $read: __sqlx::Type<__DB>,
                $($other: __sqlx::Type<__DB>,)*
            {
                fn type_info() -> __DB::TypeInfo {
                    <$column as __sqlx::Type<__DB>>::type_info()
                }

                fn compatible(found: &__DB::TypeInfo) -> ::core::primitive::bool {
                    <$read as __sqlx::Type<__DB>>::compatible(found)
                        $(|| <$other as __sqlx::Type<__DB>>::compatible(found))*
                }
            }

            impl<$($generics)*> __sqlx::postgres::PgHasArrayType for $type {
                fn array_type_info() -> __sqlx::postgres::PgTypeInfo {
                    <$column as __sqlx::postgres::PgHasArrayType>::array_type_info()
                }

                fn array_compatible(found: &__sqlx::postgres::PgTypeInfo) -> ::core::primitive::bool {
                    <$read as __sqlx::postgres::PgHasArrayType>::array_compatible(found)
                        $(|| <$other as __sqlx::postgres::PgHasArrayType>::array_compatible(found))*
                }
            }

            impl<'q, __DB: __sqlx::Database, $($generics)*> __sqlx::Encode<'q, __DB> for $type
            where
                $column: __sqlx::Encode<'q, __DB>,
            {
                fn encode_by_ref(
                    &self,
                    buffer: &mut __DB::ArgumentBuffer,
                ) -> ::core::result::Result<__sqlx::encode::IsNull, __sqlx::error::BoxDynError> {
                    <$column as __sqlx::Encode<'q, __DB>>::encode(($encode)(self)?, buffer)
                }
            }

            impl<'r, __DB: __sqlx::Database, $($generics)*> __sqlx::Decode<'r, __DB> for $type
            where
                $read: __sqlx::Decode<'r, __DB>,
            {
                fn decode(
                    value: __DB::ValueRef<'r>,
                ) -> ::core::result::Result<Self, __sqlx::error::BoxDynError> {
                    let stored = $crate::__private::decode_present::<$read, __DB>(value)?;
                    ::core::result::Result::Ok(($decode)(stored)?)
                }
            }
        };
    };
}

__sqlx!([] ScopeSet);
__sqlx!([] Timeout, f64, f64, [], |timeout: &Self| encode_number(timeout.seconds()), Self::try_from);

#[cfg(feature = "base64")]
__sqlx!(
    [const MAX: usize] crate::types::base64::Base64<MAX>, Vec<u8>, Vec<u8>, [],
    |data: &Self| Ok::<_, ValidationError>(data.to_vec()),
    Self::try_from
);

// There is no `Encode`, as there is no `Serialize`: to store a secret, bind its `expose()`.
impl<DB: Database, T: Type<DB>> Type<DB> for Secret<T> {
    fn type_info() -> DB::TypeInfo {
        T::type_info()
    }

    fn compatible(found: &DB::TypeInfo) -> bool {
        T::compatible(found)
    }
}

impl<'r, DB: Database, T: Decode<'r, DB>> Decode<'r, DB> for Secret<T> {
    fn decode(value: DB::ValueRef<'r>) -> Result<Self, BoxDynError> {
        decode_present(value).map(Self::new).map_err(|error| {
            match error.downcast::<ValidationError>() {
                Ok(ours) => ours.concealed().into(),
                Err(null) if null.is::<UnexpectedNullError>() => null,
                Err(foreign) => conceal(foreign).into(),
            }
        })
    }
}

/// A `T` from a column that is not NULL. sqlx's SQLite driver would read NULL as 0 or as empty text.
///
/// # Errors
///
/// `UnexpectedNullError`, or those of `T`.
pub fn decode_present<'r, T: Decode<'r, DB>, DB: Database>(
    value: DB::ValueRef<'r>,
) -> Result<T, BoxDynError> {
    if value.is_null() { Err(UnexpectedNullError.into()) } else { T::decode(value) }
}

/// The column types of a primitive. PostgreSQL has no unsigned integers.
pub trait Stored: Number {
    /// The narrowest type that holds it.
    type Bound: Number;
    /// What it is read as, so that no stored value wraps.
    type Read: Number;
    /// Another column that it can be read from.
    type Medium;
    /// And another.
    type Small;
}

macro_rules! stored {
    ($($($type:ty)+ => $bound:ty, $read:ty, $medium:ty, $small:ty;)+) => {$($(
        impl Stored for $type {
            type Bound = $bound;
            type Read = $read;
            type Medium = $medium;
            type Small = $small;
        }

        // A `Bounded` is bound at its widest, and that is a stored form: PostgreSQL takes
        // nothing narrower for the `BIGINT` field of a composite column.
        __sqlx!(
            [const MIN: i128, const MAX: i128] Bounded<$type, MIN, MAX>, $read, $read, [$medium, $small],
            |number: &Self| encode_number(number.get()),
            decode_number::<Self, _>
        );
    )+)+};
}

stored! {
    u8 i8 i16 => i16, i64, i32, i16;
    u16 i32 => i32, i64, i32, i16;
    u32 u64 usize i64 isize => i64, i64, i32, i16;
    f32 => f32, f32, f32, f32;
    f64 => f64, f64, f64, f64;
}

/// `number` as a column's type `C`.
///
/// # Errors
///
/// For a `u64` above `i64::MAX`.
pub fn encode_number<C: Number>(number: impl Number) -> Result<C, BoxDynError> {
    if let Scalar::Whole(whole) = number.widen() {
        i64::try_from(whole)?;
    }
    Ok(C::narrow(number.widen()))
}

/// A `T` from a column's value.
///
/// # Errors
///
/// Those of `T`'s `TryFrom`.
pub fn decode_number<T: FromNumber, C: Number>(stored: C) -> Result<T, ValidationError> {
    from_scalar(stored.widen())
}
