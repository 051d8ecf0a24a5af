//! Wrappers around serde_json that add three checks while it reads, with no second sweep.
//!
//! - They count nesting. serde_json's own limit is fixed, and does not cover ignored values.
//! - They refuse a list for a struct, whose fields serde would fill by position.
//! - They keep features of serde_json that another crate turns on from changing what is accepted.

use std::fmt;

use serde::de::{
    DeserializeSeed, Deserializer, EnumAccess, Error, IgnoredAny, MapAccess, SeqAccess,
    VariantAccess, Visitor,
};

use super::private_maps::{self, RawValueVisitor};
use crate::document::JSON_RAW_VALUE;
use crate::document::Limits;
use crate::document::RESERVED_KEY;

/// How to read a value. The flags are off at first, and on only in a retry.
#[derive(Clone, Copy)]
pub(super) struct Settings {
    /// How many more lists and objects may open.
    pub(super) levels: u32,
    /// The whole document is known to be within the depth limit, so serde_json may skip what the
    /// type ignores. Otherwise we decode that too, to count its levels.
    pub(super) depth_is_checked: bool,
    /// See [`private_maps::visit_number`].
    pub(super) may_respell: bool,
}

impl Settings {
    #[inline]
    pub(super) fn new(limits: &Limits) -> Self {
        let levels = limits.depth.try_into().unwrap_or(u32::MAX);
        Self { levels, depth_is_checked: false, may_respell: false }
    }

    #[inline]
    fn deeper<E: Error>(self) -> Result<Self, E> {
        let levels = self.levels.checked_sub(1).ok_or_else(|| E::custom("too deep"))?;
        Ok(Self { levels, ..self })
    }

    #[inline]
    pub(super) fn guard<T>(self, part: T) -> Guard<T, false> {
        Guard(part, self)
    }
}

/// Wraps a deserializer, visitor, seed or access, and wraps each of those that it hands on.
///
/// `KEYS` is true for a map that may be read as a `serde_json::Value`, and for its keys. We refuse
/// a key that starts with [`RESERVED_KEY`] there, since a `Value` would take it for a command.
pub(super) struct Guard<T, const KEYS: bool>(T, Settings);

/// Forwards `deserialize_*` methods. The visitor is wrapped only if it can be given a key (`text`)
/// or more values (`nested`).
macro_rules! requests {
    (
        flat: $($flat:ident)+;
        text: $($text:ident)+;
        nested: $($nested:ident($($argument:ident: $type:ty),*))+
    ) => {
        $(#[inline]
        fn $flat<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
            self.0.$flat(visitor)
        })+
        $(#[inline]
        fn $text<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
            if KEYS { self.0.$text(Guard::<V, KEYS>(visitor, self.1)) } else { self.0.$text(visitor) }
        })+
        $(#[inline]
        fn $nested<V: Visitor<'de>>(self, $($argument: $type,)* visitor: V) -> Result<V::Value, D::Error> {
            self.0.$nested($($argument,)* Guard::<V, KEYS>(visitor, self.1))
        })+
    };
}

impl<'de, D: Deserializer<'de>, const KEYS: bool> Deserializer<'de> for Guard<D, KEYS> {
    type Error = D::Error;

    requests! {
        flat: deserialize_bool deserialize_char deserialize_f32 deserialize_f64 deserialize_unit
            deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_i128
            deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_u128;
        text: deserialize_str deserialize_string deserialize_identifier;
        nested: deserialize_any() deserialize_option() deserialize_seq() deserialize_map()
            deserialize_bytes() deserialize_byte_buf() deserialize_tuple(len: usize)
            deserialize_unit_struct(name: &'static str)
            deserialize_tuple_struct(name: &'static str, len: usize)
            deserialize_enum(name: &'static str, variants: &'static [&'static str])
    }

    #[inline]
    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value, D::Error> {
        if name == JSON_RAW_VALUE {
            let levels = (!self.1.depth_is_checked).then_some(self.1.levels);
            return self.0.deserialize_newtype_struct(name, RawValueVisitor { visitor, levels });
        }
        self.0.deserialize_newtype_struct(name, Guard::<V, KEYS>(visitor, self.1))
    }

    #[inline]
    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, D::Error> {
        self.0.deserialize_struct(name, fields, StructVisitor(visitor, self.1))
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        if KEYS || self.1.depth_is_checked {
            return self.0.deserialize_ignored_any(visitor);
        }
        self.deserialize_any(IgnoredAny)?;
        visitor.visit_unit()
    }
}

/// Passes a map on to a struct's visitor, and refuses anything else.
struct StructVisitor<V>(V, Settings);

impl<'de, V: Visitor<'de>> Visitor<'de> for StructVisitor<V> {
    type Value = V::Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.expecting(f)
    }

    #[inline]
    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<V::Value, A::Error> {
        self.0.visit_map(self.1.deeper()?.guard(map))
    }
}

macro_rules! scalars {
    ($($method:ident($($value:ident: $type:ty)?))+) => {$(
        #[inline]
        fn $method<E: Error>(self $(, $value: $type)?) -> Result<V::Value, E> {
            self.0.$method($($value)?)
        }
    )+};
}

macro_rules! texts {
    ($($method:ident($type:ty))+) => {$(
        #[inline]
        fn $method<E: Error>(self, text: $type) -> Result<V::Value, E> {
            if KEYS && text.starts_with(RESERVED_KEY) {
                return Err(E::custom("reserved key"));
            }
            self.0.$method(text)
        }
    )+};
}

impl<'de, V: Visitor<'de>, const KEYS: bool> Visitor<'de> for Guard<V, KEYS> {
    type Value = V::Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.expecting(f)
    }

    scalars! {
        visit_unit() visit_none() visit_bool(v: bool) visit_f64(v: f64)
        visit_i64(v: i64) visit_i128(v: i128) visit_u64(v: u64) visit_u128(v: u128)
        visit_bytes(v: &[u8]) visit_borrowed_bytes(v: &'de [u8])
    }

    texts! { visit_str(&str) visit_borrowed_str(&'de str) visit_string(String) }

    #[inline]
    fn visit_some<D: Deserializer<'de>>(self, inner: D) -> Result<V::Value, D::Error> {
        self.0.visit_some(Guard::<D, KEYS>(inner, self.1))
    }

    #[inline]
    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<V::Value, D::Error> {
        self.0.visit_newtype_struct(Guard::<D, KEYS>(inner, self.1))
    }

    #[inline]
    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<V::Value, A::Error> {
        self.0.visit_seq(self.1.deeper()?.guard(list))
    }

    #[inline]
    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<V::Value, A::Error> {
        if private_maps::is_number::<A>() {
            return private_maps::visit_number(map, self.0, self.1.may_respell);
        }
        self.0.visit_map(Guard::<A, true>(map, self.1.deeper()?))
    }

    #[inline]
    fn visit_enum<A: EnumAccess<'de>>(self, choice: A) -> Result<V::Value, A::Error> {
        self.0.visit_enum(self.1.guard(choice))
    }
}

impl<'de, S: DeserializeSeed<'de>, const KEYS: bool> DeserializeSeed<'de> for Guard<S, KEYS> {
    type Value = S::Value;

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<S::Value, D::Error> {
        self.0.deserialize(Guard::<D, KEYS>(deserializer, self.1))
    }
}

impl<'de, A: SeqAccess<'de>> SeqAccess<'de> for Guard<A, false> {
    type Error = A::Error;

    #[inline]
    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, A::Error> {
        self.0.next_element_seed(self.1.guard(seed))
    }
}

impl<'de, A: MapAccess<'de>, const KEYS: bool> MapAccess<'de> for Guard<A, KEYS> {
    type Error = A::Error;

    #[inline]
    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, A::Error> {
        if KEYS {
            self.0.next_key_seed(Guard::<S, KEYS>(seed, self.1))
        } else {
            self.0.next_key_seed(seed)
        }
    }

    #[inline]
    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, A::Error> {
        self.0.next_value_seed(self.1.guard(seed))
    }
}

impl<'de, A: EnumAccess<'de>> EnumAccess<'de> for Guard<A, false> {
    type Error = A::Error;
    type Variant = Guard<A::Variant, false>;

    #[inline]
    fn variant_seed<S: DeserializeSeed<'de>>(
        self,
        seed: S,
    ) -> Result<(S::Value, Self::Variant), A::Error> {
        self.0.variant_seed(seed).map(|(name, payload)| (name, self.1.guard(payload)))
    }
}

// A variant's value is one level down, inside the object that names the variant.
impl<'de, A: VariantAccess<'de>> VariantAccess<'de> for Guard<A, false> {
    type Error = A::Error;

    #[inline]
    fn unit_variant(self) -> Result<(), A::Error> {
        self.0.unit_variant()
    }

    #[inline]
    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, A::Error> {
        self.0.newtype_variant_seed(self.1.deeper()?.guard(seed))
    }

    #[inline]
    fn tuple_variant<V: Visitor<'de>>(self, len: usize, visitor: V) -> Result<V::Value, A::Error> {
        self.0.tuple_variant(len, self.1.deeper()?.guard(visitor))
    }

    #[inline]
    fn struct_variant<V: Visitor<'de>>(
        self,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, A::Error> {
        self.0.struct_variant(fields, StructVisitor(visitor, self.1.deeper()?))
    }
}
