//! The first pass: reads a type from a [`Document`], in the forms that the toml crate reads.
//!
//! Its errors are never shown, since the search words what is wrong.

use serde::de::value::{BorrowedStrDeserializer, MapDeserializer, SeqDeserializer};
use serde::de::{
    DeserializeOwned, DeserializeSeed, Deserializer, EnumAccess, Error as _, IntoDeserializer,
    VariantAccess, Visitor,
};
use serde::forward_to_deserialize_any;
use serde_spanned::de::{SpannedDeserializer, is_spanned};
use toml_datetime::de::{DatetimeDeserializer, is_datetime};

use super::document::{Document, Entry, Id, Key, ROOT, Value};
use crate::document::RESERVED_KEY;

pub(super) fn read<T: DeserializeOwned>(document: &Document<'_>) -> Option<T> {
    if document.has_repeats { None } else { T::deserialize(Reader { document, id: ROOT }).ok() }
}

/// A type of our own, since its name tells a `Timeout` that this format has numbers.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub(super) struct Error(Box<str>);

impl serde::de::Error for Error {
    fn custom<T: std::fmt::Display>(message: T) -> Self {
        Self(message.to_string().into())
    }
}

#[cold]
fn refuse<T>(reason: &str) -> Result<T, Error> {
    Err(Error::custom(reason))
}

#[derive(Clone, Copy)]
struct Reader<'de> {
    document: &'de Document<'de>,
    id: Id,
}

impl<'de> Reader<'de> {
    fn value(self) -> &'de Value<'de> {
        &self.document.node(self.id).value
    }

    /// Fails if `visitor` leaves any of `items` over.
    fn visit_list<V: Visitor<'de>>(
        self,
        items: impl Iterator<Item = Id>,
        visitor: V,
    ) -> Result<V::Value, Error> {
        SeqDeserializer::new(items.map(|id| Self { id, ..self })).deserialize_any(visitor)
    }

    fn visit_table<V: Visitor<'de>>(
        self,
        entries: &'de [Entry<'de>],
        visitor: V,
    ) -> Result<V::Value, Error> {
        let entry = |entry: &'de Entry<'de>| (&entry.key, Self { id: entry.value, ..self });
        visitor.visit_map(MapDeserializer::new(entries.iter().map(entry)))
    }
}

fn visit_whole<'de, V: Visitor<'de>>(
    digits: &str,
    radix: u32,
    visitor: V,
) -> Result<V::Value, Error> {
    if let Ok(whole) = i64::from_str_radix(digits, radix) {
        visitor.visit_i64(whole)
    } else if let Ok(whole) = u64::from_str_radix(digits, radix) {
        visitor.visit_u64(whole)
    } else if let Ok(whole) = i128::from_str_radix(digits, radix) {
        visitor.visit_i128(whole)
    } else {
        visitor.visit_u128(u128::from_str_radix(digits, radix).map_err(Error::custom)?)
    }
}

impl<'de> Deserializer<'de> for Reader<'de> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.value() {
            Value::Text(text) => visitor.visit_borrowed_str(text),
            Value::Whole(digits, radix) => visit_whole(digits, *radix, visitor),
            Value::Float(text) => match text.parse::<f64>() {
                Ok(float) if !float.is_infinite() || text.ends_with("inf") => {
                    visitor.visit_f64(float)
                }
                _ => refuse("number too large"),
            },
            Value::Bool(value) => visitor.visit_bool(*value),
            Value::Date(date) => visitor.visit_map(DatetimeDeserializer::new(*date)),
            Value::List(items, _) => self.visit_list(items.iter().copied(), visitor),
            Value::Table(entries, _) => {
                if entries.iter().any(|entry| entry.key.name.starts_with(RESERVED_KEY)) {
                    return refuse("reserved key");
                }
                self.visit_table(entries, visitor)
            }
        }
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.value() {
            Value::Date(_) => refuse("expected a table"),
            _ => self.deserialize_any(visitor),
        }
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        match self.value() {
            _ if is_spanned(name) => {
                let span = self.document.node(self.id).span.range();
                visitor.visit_map(SpannedDeserializer::new(self, span))
            }
            Value::Date(date) if is_datetime(name) => {
                visitor.visit_map(DatetimeDeserializer::new(*date))
            }
            Value::Table(entries, _) => self.visit_table(entries, visitor),
            _ => refuse("expected a table"),
        }
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        match self.value() {
            Value::Text(text) => visitor.visit_enum(BorrowedStrDeserializer::new(text)),
            Value::Table(entries, _) if let [entry] = entries.as_slice() => {
                visitor.visit_enum(Variant(&entry.key, Self { id: entry.value, ..self }))
            }
            _ => refuse("expected text, or a table of one entry"),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_some(self)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, Error> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_unit()
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf unit
        unit_struct seq tuple tuple_struct identifier
    }
}

impl<'de> IntoDeserializer<'de, Error> for Reader<'de> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

/// A variant's name, and its payload.
struct Variant<'de>(&'de Key<'de>, Reader<'de>);

impl<'de> EnumAccess<'de> for Variant<'de> {
    type Error = Error;
    type Variant = Reader<'de>;

    fn variant_seed<S: DeserializeSeed<'de>>(
        self,
        seed: S,
    ) -> Result<(S::Value, Reader<'de>), Error> {
        Ok((seed.deserialize(self.0)?, self.1))
    }
}

impl<'de> VariantAccess<'de> for Reader<'de> {
    type Error = Error;

    fn unit_variant(self) -> Result<(), Error> {
        match self.value() {
            Value::List(items, _) if items.is_empty() => Ok(()),
            Value::Table(entries, _) if entries.is_empty() => Ok(()),
            _ => refuse("expected an empty table"),
        }
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, Error> {
        seed.deserialize(self)
    }

    fn tuple_variant<V: Visitor<'de>>(self, len: usize, visitor: V) -> Result<V::Value, Error> {
        let is_numbered = |(at, entry): (usize, &Entry<'_>)| entry.key.name.parse() == Ok(at);
        match self.value() {
            Value::List(items, _) if items.len() == len => {
                self.visit_list(items.iter().copied(), visitor)
            }
            Value::Table(entries, _)
                if entries.len() == len && entries.iter().enumerate().all(is_numbered) =>
            {
                self.visit_list(entries.iter().map(|entry| entry.value), visitor)
            }
            _ => refuse("expected an item for each field"),
        }
    }

    fn struct_variant<V: Visitor<'de>>(
        self,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        let is_known = |entry: &Entry<'_>| fields.contains(&&*entry.key.name);
        match self.value() {
            Value::Table(entries, _) if entries.iter().all(is_known) => {
                self.visit_table(entries, visitor)
            }
            _ => refuse("expected a table of the variant's fields"),
        }
    }
}

macro_rules! parsed {
    ($($request:ident $visit:ident)+) => {$(
        fn $request<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
            visitor.$visit(self.name.parse().map_err(Error::custom)?)
        }
    )+};
}

impl<'de> Deserializer<'de> for &'de Key<'de> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_borrowed_str(&self.name)
    }

    parsed! {
        deserialize_bool visit_bool deserialize_char visit_char
        deserialize_i8 visit_i8 deserialize_i16 visit_i16 deserialize_i32 visit_i32
        deserialize_i64 visit_i64 deserialize_i128 visit_i128
        deserialize_u8 visit_u8 deserialize_u16 visit_u16 deserialize_u32 visit_u32
        deserialize_u64 visit_u64 deserialize_u128 visit_u128
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        if is_spanned(name) {
            return visitor.visit_map(SpannedDeserializer::new(self, self.span.range()));
        }
        self.deserialize_any(visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        visitor.visit_enum(BorrowedStrDeserializer::new(&self.name))
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, Error> {
        visitor.visit_newtype_struct(self)
    }

    forward_to_deserialize_any! {
        f32 f64 str string bytes byte_buf option unit unit_struct seq tuple tuple_struct map
        identifier ignored_any
    }
}

impl<'de> IntoDeserializer<'de, Error> for &'de Key<'de> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}
