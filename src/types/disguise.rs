//! Tells a real map from a scalar that a format gives to `visit_map`.
//!
//! TOML does that with a date. serde_json does it with a float under `arbitrary_precision`, which
//! any crate in a build can turn on. `deserialize_any`, and so serde's buffers, then get a map of
//! one entry. Its key is private and borrowed, and its value is an owned copy of the scalar's text.
//!
//! A document can spell the same key, but then the key and the value are both borrowed or both
//! owned. An escape in the value makes only that one owned. Such a map is read as the scalar that
//! it spells, which its writer could have given anyway.

use std::cell::Cell;
use std::fmt;

use serde::de::value::{BorrowedStrDeserializer, MapAccessDeserializer};
use serde::de::{
    DeserializeSeed, Deserializer, EnumAccess, Error, IgnoredAny, MapAccess, SeqAccess, Unexpected,
    Visitor,
};

pub(crate) const NUMBER_KEY: &str = "$serde_json::private::Number";
pub(crate) const DATE_KEY: &str = "$__toml_private_datetime";
/// The struct that TOML's own date type asks for.
pub(crate) const DATE_NAME: &str = "$__toml_private_Datetime";
/// The newtype struct that a `Timeout` asks our own readers for. They answer as to
/// `deserialize_any`, except that a key which spells a number is given as that number.
pub(crate) const NUMBER_OR_TEXT: &str = "$input_validation::private::NumberOrText";

/// The kind of scalar that the key just read is reserved for, if any.
type Reserved = Cell<Option<&'static str>>;

/// Calls `visit_f64` if `map` is one of serde_json's numbers, and refuses any other map.
pub(crate) fn visit_number<'de, A: MapAccess<'de>, V: Visitor<'de>>(
    mut map: A,
    visitor: V,
) -> Result<V::Value, A::Error> {
    if let Ok(Some(NUMBER_KEY)) = map.next_key::<&str>()
        && let Ok(PrivateValue::Number(float)) = map.next_value_seed(PrivateValueSeed)
        && let Ok(None) = map.next_key::<IgnoredAny>()
    {
        return visitor.visit_f64(float);
    }
    Err(Error::invalid_type(Unexpected::Map, &visitor))
}

/// The value of a reserved key.
enum PrivateValue<'de> {
    Number(f64),
    Borrowed(&'de str),
}

struct PrivateValueSeed;

impl<'de> DeserializeSeed<'de> for PrivateValueSeed {
    type Value = PrivateValue<'de>;

    fn deserialize<D: Deserializer<'de>>(self, value: D) -> Result<PrivateValue<'de>, D::Error> {
        value.deserialize_str(self)
    }
}

impl<'de> Visitor<'de> for PrivateValueSeed {
    type Value = PrivateValue<'de>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a finite number")
    }

    fn visit_borrowed_str<E: Error>(self, text: &'de str) -> Result<PrivateValue<'de>, E> {
        Ok(PrivateValue::Borrowed(text))
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<PrivateValue<'de>, E> {
        let float = text.parse().ok().filter(|float: &f64| float.is_finite());
        float
            .map(PrivateValue::Number)
            .ok_or_else(|| E::invalid_value(Unexpected::Other("text"), &self))
    }
}

/// Wraps a map, and fails at its first value if it turns out to be a date or a number.
pub(crate) struct RealMap<A> {
    map: A,
    reserved: Reserved,
}

impl<A> RealMap<A> {
    pub(crate) fn new(map: A) -> Self {
        Self { map, reserved: Cell::new(None) }
    }
}

impl<'de, A: MapAccess<'de>> MapAccess<'de> for RealMap<A> {
    type Error = A::Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, A::Error> {
        self.map.next_key_seed(WatchKey(seed, &self.reserved))
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, A::Error> {
        let Some(scalar) = self.reserved.take() else { return self.map.next_value_seed(seed) };
        match self.map.next_value_seed(PrivateValueSeed) {
            Ok(PrivateValue::Borrowed(text)) => {
                seed.deserialize(BorrowedStrDeserializer::new(text))
            }
            _ => Err(Error::invalid_type(Unexpected::Other(scalar), &"a map")),
        }
    }

    fn size_hint(&self) -> Option<usize> {
        self.map.size_hint()
    }
}

/// A deserializer over a map that may be a scalar. A type that asks for a number gets only a
/// number, one that asks for a map only a real map, and one that takes anything the map as it is.
pub(crate) struct MapOrScalar<A>(pub(crate) A);

macro_rules! requests {
    ($($method:ident($($argument:ident: $type:ty),*))+ => |$this:ident, $visitor:ident| $body:expr) => {$(
        fn $method<V: Visitor<'de>>($this, $($argument: $type,)* $visitor: V) -> Result<V::Value, Self::Error> {
            $body
        }
    )+};
}

impl<'de, A: MapAccess<'de>> Deserializer<'de> for MapOrScalar<A> {
    type Error = A::Error;

    requests!(deserialize_any() => |self, visitor| visitor.visit_map(self.0));
    requests!(deserialize_option() => |self, visitor| visitor.visit_some(self));
    requests! {
        deserialize_newtype_struct(_name: &'static str)
        => |self, visitor| visitor.visit_newtype_struct(self)
    }
    requests! {
        deserialize_enum(name: &'static str, variants: &'static [&'static str])
        => |self, visitor| MapAccessDeserializer::new(self.0).deserialize_enum(name, variants, visitor)
    }
    requests!(deserialize_map() => |self, visitor| visitor.visit_map(RealMap::new(self.0)));
    requests! {
        deserialize_struct(name: &'static str, _fields: &'static [&'static str])
        => |self, visitor| match name {
            DATE_NAME => self.deserialize_any(visitor),
            _ => self.deserialize_map(visitor),
        }
    }
    requests! {
        deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64() deserialize_i128()
        deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64() deserialize_u128()
        deserialize_f32() deserialize_f64()
        => |self, visitor| visit_number(self.0, visitor)
    }

    serde::forward_to_deserialize_any! {
        bool char str string bytes byte_buf unit unit_struct seq tuple tuple_struct identifier
        ignored_any
    }
}

/// Forwards every call while a key is read, and notes whether the key is borrowed and private.
/// We cannot read the key as text first, since only the format can make a `u16` of the key `"80"`.
struct WatchKey<'a, T>(T, &'a Reserved);

impl<'de, S: DeserializeSeed<'de>> DeserializeSeed<'de> for WatchKey<'_, S> {
    type Value = S::Value;

    fn deserialize<D: Deserializer<'de>>(self, key: D) -> Result<S::Value, D::Error> {
        self.0.deserialize(WatchKey(key, self.1))
    }
}

macro_rules! watched {
    ($($method:ident($($argument:ident: $type:ty),*))+) => {$(
        requests! {
            $method($($argument: $type),*)
            => |self, visitor| self.0.$method($($argument,)* WatchKey(visitor, self.1))
        }
    )+};
}

impl<'de, D: Deserializer<'de>> Deserializer<'de> for WatchKey<'_, D> {
    type Error = D::Error;

    watched! {
        deserialize_any() deserialize_ignored_any() deserialize_identifier() deserialize_option()
        deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64() deserialize_i128()
        deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64() deserialize_u128()
        deserialize_f32() deserialize_f64() deserialize_bool() deserialize_char() deserialize_unit()
        deserialize_str() deserialize_string() deserialize_bytes() deserialize_byte_buf()
        deserialize_seq() deserialize_map() deserialize_tuple(len: usize)
        deserialize_unit_struct(name: &'static str) deserialize_newtype_struct(name: &'static str)
        deserialize_tuple_struct(name: &'static str, len: usize)
        deserialize_struct(name: &'static str, fields: &'static [&'static str])
        deserialize_enum(name: &'static str, variants: &'static [&'static str])
    }

    fn is_human_readable(&self) -> bool {
        self.0.is_human_readable()
    }
}

macro_rules! visits {
    ($($method:ident($($value:ident: $type:ty)?))+; $($nested:ident($access:ident))+) => {
        $(fn $method<E: Error>(self $(, $value: $type)?) -> Result<V::Value, E> {
            self.0.$method($($value)?)
        })+
        $(fn $nested<A: $access<'de>>(self, access: A) -> Result<V::Value, A::Error> {
            self.0.$nested(access)
        })+
    };
}

impl<'de, V: Visitor<'de>> Visitor<'de> for WatchKey<'_, V> {
    type Value = V::Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.expecting(f)
    }

    fn visit_borrowed_str<E: Error>(self, key: &'de str) -> Result<V::Value, E> {
        self.1.set(match key {
            NUMBER_KEY => Some("a number"),
            DATE_KEY => Some("a date"),
            _ => None,
        });
        self.0.visit_borrowed_str(key)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<V::Value, D::Error> {
        self.0.visit_newtype_struct(WatchKey(inner, self.1))
    }

    visits! {
        visit_unit() visit_none() visit_bool(v: bool) visit_char(v: char)
        visit_i8(v: i8) visit_i16(v: i16) visit_i32(v: i32) visit_i64(v: i64) visit_i128(v: i128)
        visit_u8(v: u8) visit_u16(v: u16) visit_u32(v: u32) visit_u64(v: u64) visit_u128(v: u128)
        visit_f32(v: f32) visit_f64(v: f64) visit_str(v: &str) visit_string(v: String)
        visit_bytes(v: &[u8]) visit_borrowed_bytes(v: &'de [u8]) visit_byte_buf(v: Vec<u8>);
        visit_some(Deserializer) visit_seq(SeqAccess) visit_map(MapAccess) visit_enum(EnumAccess)
    }
}
