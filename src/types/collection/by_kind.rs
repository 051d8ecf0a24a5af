//! Chooses between two forms by the kind of the input.
//!
//! An untagged enum buffers the input, tries each form, and drops every error. This looks
//! once, buffers nothing, and lets the chosen form's own error through.

use std::fmt;
use std::marker::PhantomData;

use serde::de::value::{BorrowedStrDeserializer, EnumAccessDeserializer};
use serde::de::{self, Deserializer, EnumAccess, IntoDeserializer, MapAccess, SeqAccess, Visitor};

use crate::types::disguise::MapOrScalar;

pub(super) trait ByKind<'de>: Sized {
    fn expecting(f: &mut fmt::Formatter<'_>) -> fmt::Result;

    fn from_list<A: SeqAccess<'de>>(list: A) -> Result<Self, A::Error>;

    fn from_other<D: Deserializer<'de>>(other: D) -> Result<Self, D::Error>;

    fn from_text<D: Deserializer<'de>>(text: D) -> Result<Self, D::Error> {
        Self::from_other(text)
    }

    /// Is shown text that the format has lent, before it is read.
    fn notice(_text: &str) {}
}

pub(super) struct KindVisitor<T>(pub(super) PhantomData<T>);

macro_rules! forward {
    ($($method:ident($type:ty) => $form:ident,)+) => {$(
        fn $method<E: de::Error>(self, value: $type) -> Result<T, E> {
            T::$form(Seen(value.into_deserializer()))
        }
    )+};
}

impl<'de, T: ByKind<'de>> Visitor<'de> for KindVisitor<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        T::expecting(f)
    }

    forward! {
        visit_bool(bool) => from_other,
        visit_i64(i64) => from_other,
        visit_i128(i128) => from_other,
        visit_u64(u64) => from_other,
        visit_u128(u128) => from_other,
        visit_f64(f64) => from_other,
        visit_bytes(&[u8]) => from_other,
        visit_str(&str) => from_text,
        visit_string(String) => from_text,
    }

    fn visit_borrowed_str<E: de::Error>(self, text: &'de str) -> Result<T, E> {
        T::notice(text);
        T::from_text(Seen(BorrowedStrDeserializer::new(text)))
    }

    fn visit_unit<E: de::Error>(self) -> Result<T, E> {
        T::from_other(Null(PhantomData))
    }

    // CBOR gives its null this way.
    fn visit_none<E: de::Error>(self) -> Result<T, E> {
        self.visit_unit()
    }

    fn visit_some<D: Deserializer<'de>>(self, inner: D) -> Result<T, D::Error> {
        inner.deserialize_any(self)
    }

    // YAML gives a `!Variant` this way.
    fn visit_enum<A: EnumAccess<'de>>(self, variant: A) -> Result<T, A::Error> {
        T::from_other(Seen(EnumAccessDeserializer::new(variant)))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<T, A::Error> {
        T::from_list(list)
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<T, A::Error> {
        T::from_other(MapOrScalar(map))
    }
}

/// One of serde's value deserializers, taught to read options and newtype structs as real
/// formats do.
pub(super) struct Seen<D>(pub(super) D);

impl<'de, D: Deserializer<'de>> Deserializer<'de> for Seen<D> {
    type Error = D::Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        self.0.deserialize_any(visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        visitor.visit_some(self)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, D::Error> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, D::Error> {
        self.0.deserialize_any(crate::types::visitor::ByName(visitor))
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, D::Error> {
        self.0.deserialize_enum(name, variants, visitor)
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf unit
        unit_struct seq tuple tuple_struct map identifier ignored_any
    }
}

/// A null. As a [`Seen`] it would pass for an option's `Some`.
struct Null<E>(PhantomData<E>);

impl<'de, E: de::Error> Deserializer<'de> for Null<E> {
    type Error = E;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, E> {
        visitor.visit_unit()
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, E> {
        visitor.visit_none()
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, E> {
        visitor.visit_newtype_struct(self)
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf unit
        unit_struct seq tuple tuple_struct map struct enum identifier ignored_any
    }
}
