//! utoipa's `ToSchema`.
//!
//! Its derive builds a generic field's schema through `ComposeSchema`, which also gives
//! `PartialSchema`. That trait is hidden from utoipa's docs, but nothing else will compile.

use std::borrow::Cow;

use utoipa::__dev::ComposeSchema;
use utoipa::openapi::RefOr;
use utoipa::openapi::extensions::Extensions;
use utoipa::openapi::schema::{
    AnyOfBuilder, ArrayBuilder, ObjectBuilder, Schema, SchemaType, Type,
};
use utoipa::{PartialSchema, ToSchema};

use super::{Describe, LOOSE_KEYS};
use crate::types::collection::{BoundedVec, OneOrMany, TextOr, UniqueMap};

/// A schema, or a reference to one.
pub type OpenApiSchema = RefOr<Schema>;

#[doc(hidden)]
#[macro_export]
macro_rules! __utoipa {
    // The derive asks for a schema of each type argument, so a root's name needs one too.
    (root $name:ident) => {
        impl $crate::__private::utoipa::PartialSchema for $name {
            fn schema() -> $crate::__private::OpenApiSchema {
                ::core::convert::Into::into(
                    $crate::__private::utoipa::openapi::ObjectBuilder::new()
                        .description(::core::option::Option::Some("The name of a root folder.")),
                )
            }
        }

        impl $crate::__private::utoipa::ToSchema for $name {}
    };
    ([$($generics:tt)*] $type:ty) => {
        impl<$($generics)*> $crate::__private::utoipa::__dev::ComposeSchema for $type {
            fn compose(_: ::std::vec::Vec<$crate::__private::OpenApiSchema>) -> $crate::__private::OpenApiSchema {
                $crate::__private::openapi_schema::<Self>()
            }
        }

        impl<$($generics)*> $crate::__private::utoipa::ToSchema for $type {
            fn name() -> ::std::borrow::Cow<'static, ::core::primitive::str> {
                ::std::borrow::Cow::Owned(<Self as $crate::__private::Describe>::schema_name())
            }
        }
    };
}

/// The schema of `T`.
pub fn openapi_schema<T: Describe>() -> OpenApiSchema {
    let mut keywords = super::schema::<T>();
    // utoipa's object has no fields for these, but writes its extensions beside the rest.
    let mut extensions = Extensions::default();
    extensions.extend(
        ["not", "items", "maxItems"].into_iter().filter_map(|key| keywords.remove_entry(key)),
    );
    let object: utoipa::openapi::Object =
        serde_json::from_value(keywords.into()).unwrap_or_default();
    ObjectBuilder::from(object).extensions((!extensions.is_empty()).then_some(extensions)).into()
}

macro_rules! named {
    ($name:literal, [$($generics:tt)*] $type:ty, $($part:ident)+) => {
        impl<$($part: ToSchema,)+ $($generics)*> ToSchema for $type {
            fn name() -> Cow<'static, str> {
                [format!($name).into(), $($part::name()),+].join("_").into()
            }

            fn schemas(schemas: &mut Vec<(String, OpenApiSchema)>) {
                $($part::schemas(schemas);)+
            }
        }
    };
}

named!("BoundedVec_{MIN}_{MAX}", [const MIN: usize, const MAX: usize] BoundedVec<T, MIN, MAX>, T);
named!("OneOrMany_{MAX}", [const MAX: usize] OneOrMany<T, MAX>, T);
named!("TextOr", [] TextOr<S, T>, S T);
named!("UniqueMap_{MAX}", [const MAX: usize] UniqueMap<K, V, MAX>, K V);

impl<T: PartialSchema, const MIN: usize, const MAX: usize> ComposeSchema
    for BoundedVec<T, MIN, MAX>
{
    fn compose(_: Vec<OpenApiSchema>) -> OpenApiSchema {
        ArrayBuilder::new().items(T::schema()).min_items(Some(MIN)).max_items(Some(MAX)).into()
    }
}

fn either(one: OpenApiSchema, other: OpenApiSchema) -> OpenApiSchema {
    Schema::AnyOf(AnyOfBuilder::new().item(one).item(other).build()).into()
}

impl<T: PartialSchema, const MAX: usize> ComposeSchema for OneOrMany<T, MAX> {
    fn compose(_: Vec<OpenApiSchema>) -> OpenApiSchema {
        either(T::schema(), BoundedVec::<T, 0, MAX>::schema())
    }
}

impl<S: PartialSchema, T: PartialSchema> ComposeSchema for TextOr<S, T> {
    fn compose(_: Vec<OpenApiSchema>) -> OpenApiSchema {
        either(S::schema(), T::schema())
    }
}

impl<K: PartialSchema, V: PartialSchema, const MAX: usize> ComposeSchema for UniqueMap<K, V, MAX> {
    fn compose(_: Vec<OpenApiSchema>) -> OpenApiSchema {
        // A number's schema would refuse every key, since keys are strings.
        let keys = match K::schema() {
            RefOr::T(Schema::Object(key)) if key.schema_type == SchemaType::Type(Type::String) => {
                Some(key)
            }
            _ => None,
        };
        let map = ObjectBuilder::new().description(Some(LOOSE_KEYS)).max_properties(Some(MAX));
        map.property_names(keys).additional_properties(Some(V::schema())).into()
    }
}
