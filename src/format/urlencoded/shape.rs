//! Asks a type in which shape it wants its parameters.

use std::cell::Cell;

use serde::de::value::{Error, SeqDeserializer};
use serde::de::{DeserializeOwned, Deserializer, Error as _, IntoDeserializer, Visitor};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Shape {
    /// The value of the only parameter.
    Single,
    /// A struct or a map.
    Named,
    /// A tuple of this many values.
    Tuple(usize),
    /// A list of the values.
    Values,
    /// A list of names, each with its value.
    Pairs,
}

impl Shape {
    pub(crate) fn of<T: DeserializeOwned>() -> Self {
        let shape = Cell::new(Self::Single);
        // It fails on purpose, once the type has said what it wants.
        drop(T::deserialize(Asker(&shape)));
        shape.get()
    }

    /// Whether it has room for `count` parameters, with none left empty.
    pub(crate) fn holds(self, count: usize) -> bool {
        match self {
            Self::Single => count == 1,
            Self::Tuple(len) => count == len,
            Self::Named | Self::Values | Self::Pairs => true,
        }
    }
}

struct Asker<'a>(&'a Cell<Shape>);

impl Asker<'_> {
    fn note<T>(self, shape: Shape) -> Result<T, Error> {
        self.0.set(shape);
        Err(Error::custom(""))
    }
}

impl<'de> IntoDeserializer<'de> for Asker<'_> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

impl<'de> Deserializer<'de> for Asker<'_> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Error> {
        Err(Error::custom(""))
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, Error> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.0.replace(Shape::Values) == Shape::Values {
            return self.note(Shape::Values);
        }
        visitor.visit_seq(SeqDeserializer::new(std::iter::once(self)))
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, len: usize, _: V) -> Result<V::Value, Error> {
        let in_list = self.0.get() == Shape::Values;
        self.note(if in_list { Shape::Pairs } else { Shape::Tuple(len) })
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        len: usize,
        visitor: V,
    ) -> Result<V::Value, Error> {
        self.deserialize_tuple(len, visitor)
    }

    fn deserialize_map<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Error> {
        self.note(Shape::Named)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        _: V,
    ) -> Result<V::Value, Error> {
        self.note(Shape::Named)
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf
        option unit unit_struct enum identifier ignored_any
    }
}
