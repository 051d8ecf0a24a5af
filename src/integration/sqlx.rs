//! sqlx's `Type`, `Encode` and `Decode`, for any database. Decoding goes through `TryFrom`,
//! so a bad stored value is an error.

use sqlx::error::BoxDynError;

use crate::types::collection::ScopeSet;
use crate::types::number::{Bounded, FromNumber, Number, Timeout};

/// Stores `$type` in a column of `$column`, which also reads columns of each `$other`.
#[doc(hidden)]
#[macro_export]
macro_rules! __sqlx {
    ($generics:tt $type:ty) => {
        $crate::__sqlx!(
            $generics $type, ::std::string::String, [],
            |value: &Self| ::core::result::Result::<_, $crate::ValidationError>::Ok(
                ::core::convert::Into::<::std::string::String>::into(::core::clone::Clone::clone(value))
            ),
            <Self as ::core::convert::TryFrom<::std::string::String>>::try_from
        );
    };
    ([$($generics:tt)*] $type:ty, $column:ty, [$($other:ty),*], $encode:expr, $decode:expr) => {
        const _: () = {
            use $crate::__private::sqlx as __sqlx;

            impl<__DB: __sqlx::Database, $($generics)*> __sqlx::Type<__DB> for $type
            where
                $column: __sqlx::Type<__DB>,
                $($other: __sqlx::Type<__DB>,)*
            {
                fn type_info() -> __DB::TypeInfo {
                    <$column as __sqlx::Type<__DB>>::type_info()
                }

                fn compatible(found: &__DB::TypeInfo) -> ::core::primitive::bool {
                    <$column as __sqlx::Type<__DB>>::compatible(found)
                        $(|| <$other as __sqlx::Type<__DB>>::compatible(found))*
                }
            }

            impl<$($generics)*> __sqlx::postgres::PgHasArrayType for $type {
                fn array_type_info() -> __sqlx::postgres::PgTypeInfo {
                    <$column as __sqlx::postgres::PgHasArrayType>::array_type_info()
                }

                fn array_compatible(found: &__sqlx::postgres::PgTypeInfo) -> ::core::primitive::bool {
                    <$column as __sqlx::postgres::PgHasArrayType>::array_compatible(found)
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
                $column: __sqlx::Decode<'r, __DB>,
            {
                fn decode(
                    value: __DB::ValueRef<'r>,
                ) -> ::core::result::Result<Self, __sqlx::error::BoxDynError> {
                    // sqlx's SQLite driver would read NULL as 0 or as empty text.
                    if __sqlx::ValueRef::is_null(&value) {
                        return ::core::result::Result::Err(::std::boxed::Box::new(
                            __sqlx::error::UnexpectedNullError,
                        ));
                    }
                    let stored = <$column as __sqlx::Decode<'r, __DB>>::decode(value)?;
                    ::core::result::Result::Ok(($decode)(stored)?)
                }
            }
        };
    };
}

__sqlx!([] ScopeSet);
__sqlx!([] Timeout, f64, [], |timeout: &Self| stored(timeout.seconds()), Self::try_from);
__sqlx!([const MIN: i128, const MAX: i128] Bounded<f32, MIN, MAX>, f32, [], |n: &Self| stored(n.get()), Self::try_from);
__sqlx!([const MIN: i128, const MAX: i128] Bounded<f64, MIN, MAX>, f64, [], |n: &Self| stored(n.get()), Self::try_from);

fn stored<T>(value: T) -> Result<T, BoxDynError> {
    Ok(value)
}

// PostgreSQL has no unsigned integers, so all travel as `i64`, in a column of any width.
macro_rules! integers {
    ($($type:ty)+) => {$(
        __sqlx!(
            [const MIN: i128, const MAX: i128] Bounded<$type, MIN, MAX>, i64, [i32, i16],
            |number: &Self| i64::try_from(Number::to_whole(number.get())),
            |stored: i64| Self::from_whole(stored.into())
        );
    )+};
}
integers!(u8 u16 u32 u64 usize i8 i16 i32 i64 isize);
