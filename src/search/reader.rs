//! The `Deserializer` for one node. It gives a type what the real format gave it.

use std::borrow::Cow;

use serde::de::value::MapDeserializer;
use serde::de::{Deserializer, Error as _, IntoDeserializer, Unexpected, Visitor};

use super::access::{Entries, Items, Variant};
use super::cursor::Cursor;
use super::fault::{Cause, DECOY, Fault, Names};
use super::tree::{Id, Kind, Mark};
use super::{BYTES_PER_NODE, Mode, Search};

/// The key under which the toml crate hands over a date.
const TOML_DATE: &str = "$__toml_private_datetime";
const TOML_SPANNED: &str = "$__serde_spanned_private_Spanned";
const JSON_RAW_VALUE: &str = "$serde_json::private::RawValue";

#[derive(Clone, Copy)]
pub(super) struct Reader<'de> {
    search: &'de Search,
    id: Id,
    decoy: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Hint {
    Any,
    Unit,
    Bool,
    Integer,
    WideInteger,
    Float,
    Text,
    Bytes,
    List,
    Tuple,
    Map,
    Struct(Names),
}

/// What to tell the visitor. Deciding it is not generic, which keeps users' builds small.
enum Shown<'de> {
    Unit,
    Bool(bool),
    Unsigned(u64),
    Signed(i64),
    WideUnsigned(u128),
    WideSigned(i128),
    Float(f64),
    /// A number that the format cannot hold.
    Overflow(f64),
    Text(Cow<'de, str>),
    Bytes(Cow<'de, str>),
    Date(Cow<'de, str>),
    List,
    Map,
    Decoy,
    Mismatch,
}

impl<'de> Reader<'de> {
    pub(super) fn new(search: &'de Search, id: Id, decoy: bool) -> Self {
        Self { search, id, decoy: decoy || search.mode.get() == Mode::DecoyAt(id) }
    }

    fn show(self, hint: Hint) -> Result<Shown<'de>, Fault> {
        let (search, tree) = (self.search, &self.search.tree);
        let node = tree.node(self.id);
        let text = if node.is_container() { Cow::default() } else { tree.text(self.id) };
        search.spend((text.len() / BYTES_PER_NODE).saturating_add(1))?;
        match hint {
            Hint::Any => search.learn(self.id, Mark::Unhinted),
            Hint::List => search.learn(self.id, Mark::Uniform),
            _ => {}
        }
        let numeric = matches!(hint, Hint::Integer | Hint::WideInteger | Hint::Float);
        let fits = |hinted: bool| hinted || hint == Hint::Any || !tree.obeys_hints;
        Ok(match node.kind {
            _ if self.decoy => Shown::Decoy,
            Kind::Null if fits(hint == Hint::Unit) => Shown::Unit,
            Kind::Bool if fits(hint == Hint::Bool) => Shown::Bool(text == "true"),
            Kind::Number if fits(numeric) => self.number(&text, hint),
            Kind::Loose if numeric => self.number(&text, hint),
            Kind::Loose if hint == Hint::Bool => text.parse().map_or(Shown::Mismatch, Shown::Bool),
            Kind::Text | Kind::Loose if hint == Hint::Bytes && tree.obeys_hints => {
                Shown::Bytes(text)
            }
            Kind::Text | Kind::Loose if fits(hint == Hint::Text) => Shown::Text(text),
            Kind::Date => Shown::Date(text),
            Kind::List if matches!(hint, Hint::Struct(_)) => Shown::Mismatch,
            Kind::List if fits(matches!(hint, Hint::List | Hint::Tuple | Hint::Bytes)) => {
                Shown::List
            }
            Kind::Map if fits(matches!(hint, Hint::Map | Hint::Struct(_))) => Shown::Map,
            _ => Shown::Mismatch,
        })
    }

    fn number(self, text: &str, hint: Hint) -> Shown<'de> {
        // serde_json reads `-0`, and integers past 64 bits unless asked for more, as floats.
        let like_json = self.search.tree.obeys_hints && hint != Hint::WideInteger;
        match (text.parse::<i128>(), text.parse::<u128>()) {
            (Ok(0), Err(_)) if like_json => Shown::Float(-0.0),
            (Ok(whole), _) if let Ok(unsigned) = whole.try_into() => Shown::Unsigned(unsigned),
            (Ok(whole), _) if let Ok(signed) = whole.try_into() => Shown::Signed(signed),
            (Ok(whole), _) if !like_json => Shown::WideSigned(whole),
            (_, Ok(whole)) if !like_json => Shown::WideUnsigned(whole),
            _ => match text.parse::<f64>() {
                Ok(float) if float.is_infinite() && !text.contains("inf") => Shown::Overflow(float),
                Ok(float) => Shown::Float(float),
                Err(_) => Shown::Mismatch,
            },
        }
    }

    fn read<V: Visitor<'de>>(self, hint: Hint, visitor: V) -> Result<V::Value, Fault> {
        let cursor = || Cursor::new(self.search, self.id);
        let result = match self.show(hint)? {
            Shown::Unit => visitor.visit_unit(),
            Shown::Bool(value) => visitor.visit_bool(value),
            Shown::Unsigned(value) => visitor.visit_u64(value),
            Shown::Signed(value) => visitor.visit_i64(value),
            Shown::WideUnsigned(value) => visitor.visit_u128(value),
            Shown::WideSigned(value) => visitor.visit_i128(value),
            Shown::Float(value) => visitor.visit_f64(value),
            Shown::Overflow(value) => (visitor.visit_f64(value)).and_then(|_| {
                Err(Fault::invalid_value(Unexpected::Float(value), &"a smaller number"))
            }),
            // serde keeps a borrowed string's address while it buffers, and that finds the node.
            Shown::Text(Cow::Borrowed(text)) => visitor.visit_borrowed_str(text),
            Shown::Text(Cow::Owned(text)) => visitor.visit_string(text),
            Shown::Bytes(text) => visitor.visit_bytes(text.as_bytes()),
            Shown::Date(text) => visitor.visit_map(private_entry(TOML_DATE, &text)),
            Shown::List => Items::visit(cursor(), visitor),
            Shown::Map => {
                let fields = if let Hint::Struct(fields) = hint { fields } else { &[] };
                Entries::visit(cursor(), fields, visitor)
            }
            Shown::Decoy if hint == Hint::Any => visitor.visit_char(DECOY),
            Shown::Decoy | Shown::Mismatch => Err(self.mismatch(&visitor)),
        };
        result.map_err(|fault| fault.at(self.id))
    }

    fn mismatch(self, expected: &dyn serde::de::Expected) -> Fault {
        let found = if self.decoy { Unexpected::Char(DECOY) } else { Unexpected::Other("") };
        Fault::invalid_type(found, expected)
    }
}

fn private_entry<'de, 'a>(
    key: &'a str,
    value: &'a str,
) -> MapDeserializer<'de, std::iter::Once<(&'a str, &'a str)>, Fault> {
    MapDeserializer::new(std::iter::once((key, value)))
}

macro_rules! hints {
    ($($hint:ident: $($method:ident($($type:ty),*))+;)+) => {$($(
        fn $method<V: Visitor<'de>>(self, $(_: $type,)* visitor: V) -> Result<V::Value, Fault> {
            self.read(Hint::$hint, visitor)
        }
    )+)+};
}

impl<'de> Deserializer<'de> for Reader<'de> {
    type Error = Fault;

    hints! {
        Any: deserialize_any();
        Unit: deserialize_unit() deserialize_unit_struct(&'static str);
        Bool: deserialize_bool();
        Integer: deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64()
            deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64();
        WideInteger: deserialize_i128() deserialize_u128();
        Float: deserialize_f32() deserialize_f64();
        Text: deserialize_char() deserialize_str() deserialize_string() deserialize_identifier();
        Bytes: deserialize_bytes() deserialize_byte_buf();
        List: deserialize_seq();
        Tuple: deserialize_tuple(usize) deserialize_tuple_struct(&'static str, usize);
        Map: deserialize_map();
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        fields: Names,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        if name == TOML_SPANNED {
            return Err(Fault::new(Cause::Opaque).at(self.id));
        }
        self.read(Hint::Struct(fields), visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        if !self.decoy && self.search.tree.node(self.id).kind == Kind::Null {
            return visitor.visit_none();
        }
        visitor.visit_some(self)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        if name == JSON_RAW_VALUE {
            // It takes any JSON, so any will do.
            return visitor.visit_map(private_entry(name, "null"));
        }
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: Names,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        self.search.spend(1)?;
        let node = self.search.tree.node(self.id);
        let result = match node.kind {
            Kind::Text | Kind::Loose if !self.decoy => {
                visitor.visit_enum(self.search.tree.text(self.id).into_deserializer())
            }
            Kind::Map
                if !self.decoy
                    && node.len == 1
                    && let Some(child) = Cursor::new(self.search, self.id).next() =>
            {
                visitor.visit_enum(Variant { search: self.search, key: child.link })
            }
            _ => Err(self.mismatch(&visitor)),
        };
        result.map_err(|fault| fault.at(self.id))
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_unit()
    }
}
