//! utoipa's `ToSchema`.
//!
//! Its derive builds a generic field's schema through `ComposeSchema`, which also gives
//! `PartialSchema`. That trait is hidden from utoipa's docs, but nothing else will compile.

use std::borrow::Cow;
use std::collections::BTreeMap;

use utoipa::__dev::ComposeSchema;
use utoipa::openapi::RefOr;
use utoipa::openapi::extensions::Extensions;
use utoipa::openapi::schema::{
    AllOfBuilder, AnyOfBuilder, ArrayBuilder, ObjectBuilder, Schema, SchemaType, Type,
};
use utoipa::{PartialSchema, ToSchema};

use super::{Describe, LOOSE_KEYS, checked_description};
use crate::types::checked::CheckedType;
use crate::types::collection::{BoundedVec, OneOrMany, TextOr, UniqueMap};
use crate::types::secret::Secret;

/// A schema, or a reference to one.
pub type OpenApiSchema = RefOr<Schema>;

#[doc(hidden)]
#[macro_export]
macro_rules! __utoipa {
    (checked $name:ident, $inner:ty) => {
        impl $crate::__private::utoipa::__dev::ComposeSchema for $name
        where
            for<'__a> $inner: $crate::__private::utoipa::PartialSchema,
        {
            fn compose(_: ::std::vec::Vec<$crate::__private::OpenApiSchema>) -> $crate::__private::OpenApiSchema {
                $crate::__private::checked_openapi_schema::<Self>()
            }
        }

        impl $crate::__private::utoipa::ToSchema for $name
        where
            for<'__a> $inner: $crate::__private::utoipa::ToSchema,
        {
            fn schemas(schemas: &mut ::std::vec::Vec<(::std::string::String, $crate::__private::OpenApiSchema)>) {
                <$inner as $crate::__private::utoipa::ToSchema>::schemas(schemas);
                $crate::__private::join_namesakes::<Self>(schemas);
            }
        }
    };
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

            fn schemas(schemas: &mut ::std::vec::Vec<(::std::string::String, $crate::__private::OpenApiSchema)>) {
                $crate::__private::join_namesakes::<Self>(schemas);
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

/// The schema of a `checked_type!`: that of its inner type, with its own description.
pub fn checked_openapi_schema<T: CheckedType<Inner: PartialSchema>>() -> OpenApiSchema {
    let description = Some(checked_description::<T>());
    match T::Inner::schema() {
        RefOr::T(Schema::Object(one)) => ObjectBuilder::from(one).description(description).into(),
        RefOr::T(Schema::Array(list)) => ArrayBuilder::from(list).description(description).into(),
        other => {
            Schema::AllOf(AllOfBuilder::new().item(other).description(description).build()).into()
        }
    }
}

const SHARED_NAME: &str = "Several types have this name, so this schema is looser than the check \
    of each. Rename them, or inline them.";

/// Makes one component of all that have the name of `T`. Of several, utoipa would keep the last
/// in silence, and so refuse values that another type accepts. Its derives call this once they
/// have listed `T`.
pub fn join_namesakes<T: ToSchema>(components: &mut Vec<(String, OpenApiSchema)>) {
    // The derives add the name of each type argument.
    let own = T::name();
    let is_ours = |name: &str| {
        name.strip_prefix(&*own).is_some_and(|rest| rest.is_empty() || rest.starts_with('_'))
    };
    let mut forms = BTreeMap::<String, Vec<OpenApiSchema>>::new();
    for (name, schema) in components.extract_if(.., |(name, _)| is_ours(name)) {
        let known = forms.entry(name).or_default();
        let each = match schema {
            RefOr::T(Schema::AnyOf(joined))
                if joined.description.as_deref() == Some(SHARED_NAME) =>
            {
                joined.items
            }
            single => vec![single],
        };
        for form in each {
            if !known.contains(&form) {
                known.push(form);
            }
        }
    }
    components.extend(forms.into_iter().map(|(name, forms)| match <[_; 1]>::try_from(forms) {
        Ok([only]) => (name, only),
        Err(several) => {
            let joined = several.into_iter().fold(AnyOfBuilder::new(), AnyOfBuilder::item);
            (name, Schema::AnyOf(joined.description(Some(SHARED_NAME)).build()).into())
        }
    }));
}

macro_rules! named {
    ($name:literal, [$($generics:tt)*] $type:ty, $($part:ident)+) => {
        impl<$($part: ToSchema,)+ $($generics)*> ToSchema for $type {
            fn name() -> Cow<'static, str> {
                [format!($name).into(), $($part::name()),+].join("_").into()
            }

            fn schemas(schemas: &mut Vec<(String, OpenApiSchema)>) {
                $($part::schemas(schemas);)+
                join_namesakes::<Self>(schemas);
            }
        }
    };
}

named!("BoundedVec_{MIN}_{MAX}", [const MIN: usize, const MAX: usize] BoundedVec<T, MIN, MAX>, T);
named!("OneOrMany_{MAX}", [const MAX: usize] OneOrMany<T, MAX>, T);
named!("Secret", [] Secret<T>, T);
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

impl<T: PartialSchema> ComposeSchema for Secret<T> {
    fn compose(_: Vec<OpenApiSchema>) -> OpenApiSchema {
        match T::schema() {
            RefOr::T(Schema::Object(one)) => ObjectBuilder::from(one).write_only(true).into(),
            // Not every kind of schema has a field for it, but each writes its extensions.
            other => {
                let mut extensions = Extensions::default();
                extensions.insert("writeOnly".to_owned(), true.into());
                Schema::AllOf(AllOfBuilder::new().item(other).extensions(Some(extensions)).build())
                    .into()
            }
        }
    }
}
