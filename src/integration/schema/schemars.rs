//! schemars' `JsonSchema`.

use std::borrow::Cow;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};

use super::{Describe, LOOSE_KEYS, checked_description};
use crate::types::checked::CheckedType;
use crate::types::collection::{BoundedVec, OneOrMany, TextOr, UniqueMap};
use crate::types::secret::Secret;

#[doc(hidden)]
#[macro_export]
macro_rules! __schemars {
    (checked $name:ident, $inner:ty) => {
        impl $crate::__private::schemars::JsonSchema for $name
        where
            for<'__a> $inner: $crate::__private::schemars::JsonSchema,
        {
            fn schema_name() -> ::std::borrow::Cow<'static, ::core::primitive::str> {
                ::std::borrow::Cow::Borrowed(::core::stringify!($name))
            }

            fn schema_id() -> ::std::borrow::Cow<'static, ::core::primitive::str> {
                ::std::borrow::Cow::Borrowed(::core::any::type_name::<Self>())
            }

            fn json_schema(
                generator: &mut $crate::__private::schemars::SchemaGenerator,
            ) -> $crate::__private::schemars::Schema {
                $crate::__private::checked_json_schema::<Self>(generator)
            }
        }
    };
    ([$($generics:tt)*] $type:ty) => {
        impl<$($generics)*> $crate::__private::schemars::JsonSchema for $type {
            fn schema_name() -> ::std::borrow::Cow<'static, ::core::primitive::str> {
                ::std::borrow::Cow::Owned(<Self as $crate::__private::Describe>::schema_name())
            }

            // Two modules may each have a type of one name.
            fn schema_id() -> ::std::borrow::Cow<'static, ::core::primitive::str> {
                ::std::borrow::Cow::Borrowed(::core::any::type_name::<Self>())
            }

            fn json_schema(
                _: &mut $crate::__private::schemars::SchemaGenerator,
            ) -> $crate::__private::schemars::Schema {
                $crate::__private::json_schema::<Self>()
            }
        }
    };
}

/// The schema of `T`.
pub fn json_schema<T: Describe>() -> Schema {
    super::schema::<T>().into()
}

/// The schema of a `checked_type!`: that of its inner type, with its own description.
pub fn checked_json_schema<T>(generator: &mut SchemaGenerator) -> Schema
where
    T: CheckedType<Inner: JsonSchema>,
{
    let mut schema = T::Inner::json_schema(generator);
    schema.insert("description".to_owned(), checked_description::<T>().into());
    schema
}

/// Like `Vec`, a collection is written in place, and its items by reference.
macro_rules! inline {
    ($name:literal, $($part:ident)+) => {
        fn inline_schema() -> bool {
            true
        }

        fn schema_name() -> Cow<'static, str> {
            [format!($name).into(), $($part::schema_name()),+].join("_").into()
        }

        fn schema_id() -> Cow<'static, str> {
            std::any::type_name::<Self>().into()
        }
    };
}

impl<T: JsonSchema, const MIN: usize, const MAX: usize> JsonSchema for BoundedVec<T, MIN, MAX> {
    inline!("BoundedVec_{MIN}_{MAX}", T);

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        let item = generator.subschema_for::<T>();
        json_schema!({ "type": "array", "items": item, "minItems": MIN, "maxItems": MAX })
    }
}

impl<T: JsonSchema, const MAX: usize> JsonSchema for OneOrMany<T, MAX> {
    inline!("OneOrMany_{MAX}", T);

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        let many = BoundedVec::<T, 0, MAX>::json_schema(generator);
        json_schema!({ "anyOf": [generator.subschema_for::<T>(), many] })
    }
}

impl<S: JsonSchema, T: JsonSchema> JsonSchema for TextOr<S, T> {
    inline!("TextOr", S T);

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        json_schema!({ "anyOf": [generator.subschema_for::<S>(), generator.subschema_for::<T>()] })
    }
}

impl<K: JsonSchema, V: JsonSchema, const MAX: usize> JsonSchema for UniqueMap<K, V, MAX> {
    inline!("UniqueMap_{MAX}", K V);

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        let mut schema = json_schema!({
            "type": "object",
            "description": LOOSE_KEYS,
            "additionalProperties": generator.subschema_for::<V>(),
            "maxProperties": MAX,
        });
        // A number's schema would refuse every key, since keys are strings.
        if K::json_schema(generator).get("type").is_some_and(|kind| kind == "string") {
            schema.insert("propertyNames".to_owned(), generator.subschema_for::<K>().into());
        }
        schema
    }
}

impl<T: JsonSchema> JsonSchema for Secret<T> {
    inline!("Secret", T);

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        let mut schema = T::json_schema(generator);
        schema.insert("writeOnly".to_owned(), true.into());
        schema
    }
}
