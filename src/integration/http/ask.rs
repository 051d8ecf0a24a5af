//! Asks a type how it reads names, before there is a document to show it.
//!
//! The type is given no value. Each question ends in an error on purpose, and the error carries
//! the answer.

use std::fmt;

use serde::de::value::StrDeserializer;
use serde::de::{self, DeserializeOwned, DeserializeSeed, Deserializer, MapAccess, Visitor};

#[derive(Clone, Copy, Debug)]
pub(super) enum Answer {
    /// It is a struct with these fields and aliases.
    Fields(&'static [&'static str]),
    /// It is a map, which takes any name.
    AnyName,
    /// serde buffers its entries, as for `flatten` or a tag, and does not tell their names.
    Buffered,
    /// It does not read the value of this name.
    #[cfg(feature = "multipart")]
    Unread,
    /// It takes files of at most this many bytes under this name.
    #[cfg(feature = "multipart")]
    Files(usize),
    /// None of these, or it did not say.
    Other,
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("no value was given")
    }
}

impl std::error::Error for Answer {}

impl de::Error for Answer {
    fn custom<T: fmt::Display>(_: T) -> Self {
        Self::Other
    }
}

/// Which names a `T` reads.
pub(super) fn names<T: DeserializeOwned>() -> Answer {
    // Only a map that skips its bad entries gets past the error.
    T::deserialize(Document::new(None)).err().unwrap_or(Answer::AnyName)
}

/// What a `T` does with the value of `name`.
#[cfg(feature = "multipart")]
pub(super) fn value_of<T: DeserializeOwned>(name: &str) -> Answer {
    T::deserialize(Document::new(Some(name))).err().unwrap_or(Answer::Other)
}

/// Deserializer methods that go on to what an `Option` or a newtype struct holds.
macro_rules! see_through_wrappers {
    () => {
        fn deserialize_option<V: serde::de::Visitor<'de>>(
            self,
            visitor: V,
        ) -> Result<V::Value, Self::Error> {
            visitor.visit_some(self)
        }

        fn deserialize_newtype_struct<V: serde::de::Visitor<'de>>(
            self,
            _: &'static str,
            visitor: V,
        ) -> Result<V::Value, Self::Error> {
            visitor.visit_newtype_struct(self)
        }
    };
}
pub(super) use see_through_wrappers;

/// A map with one entry. With no `name`, the question is about the key.
struct Document<'a> {
    name: Option<&'a str>,
    keys_asked: u8,
}

impl<'a> Document<'a> {
    fn new(name: Option<&'a str>) -> Self {
        Self { name, keys_asked: 0 }
    }
}

impl<'de> Deserializer<'de> for Document<'_> {
    type Error = Answer;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Answer> {
        visitor.visit_map(self)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Answer> {
        match self.name {
            None => Err(Answer::Fields(fields)),
            #[cfg(feature = "multipart")]
            Some(name) if !fields.contains(&name) => Err(Answer::Unread),
            Some(_) => visitor.visit_map(self),
        }
    }

    see_through_wrappers!();

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf unit
        unit_struct seq tuple tuple_struct map enum identifier ignored_any
    }
}

impl<'de> MapAccess<'de> for Document<'_> {
    type Error = Answer;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Answer> {
        self.keys_asked = self.keys_asked.saturating_add(1);
        match (self.keys_asked, self.name) {
            (1, Some(name)) => seed.deserialize(StrDeserializer::new(name)).map(Some),
            (1, None) => seed.deserialize(Key).map(Some),
            // The type dropped our error. A struct must not go on to build itself,
            (2, _) => Err(Answer::Other),
            // and a map that drops every error must come to an end.
            _ => Ok(None),
        }
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Answer> {
        seed.deserialize(Value { is_item: false })
    }
}

/// A map asks for its key as text. serde's buffers ask for an identifier, or for anything.
struct Key;

impl<'de> Deserializer<'de> for Key {
    type Error = Answer;

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Answer> {
        Err(Answer::Buffered)
    }

    fn deserialize_str<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Answer> {
        Err(Answer::AnyName)
    }

    fn deserialize_string<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Answer> {
        Err(Answer::AnyName)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        variants: &'static [&'static str],
        _: V,
    ) -> Result<V::Value, Answer> {
        Err(Answer::Fields(variants))
    }

    see_through_wrappers!();

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char bytes byte_buf unit unit_struct
        seq tuple tuple_struct map struct identifier ignored_any
    }
}

/// The value of the entry, or an item of it.
#[derive(Clone, Copy)]
struct Value {
    /// A list in a list is not asked, since a recursive type would have no end.
    is_item: bool,
}

impl<'de> Deserializer<'de> for Value {
    type Error = Answer;

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Answer> {
        Err(Answer::Other)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Answer> {
        if self.is_item { Err(Answer::Other) } else { visitor.visit_seq(self) }
    }

    fn deserialize_bytes<V: Visitor<'de>>(self, _visitor: V) -> Result<V::Value, Answer> {
        #[cfg(feature = "multipart")]
        if let Some(most) = super::multipart::most_bytes(&_visitor) {
            return Err(Answer::Files(most));
        }
        Err(Answer::Other)
    }

    see_through_wrappers!();

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string byte_buf unit
        unit_struct tuple tuple_struct map struct enum identifier ignored_any
    }
}

impl<'de> de::SeqAccess<'de> for Value {
    type Error = Answer;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Answer> {
        // A list that skips its bad items asks again.
        if std::mem::replace(&mut self.is_item, true) {
            return Ok(None);
        }
        seed.deserialize(*self).map(Some)
    }
}
