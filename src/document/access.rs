//! Hands a container's parts to a visitor, and notes on an error which one was being read.
//!
//! A seed can be used once. But `next_element`, `next_key` and `next_value` name a type, which
//! can be read any number of times, on any value. The error carries that type out as a probe.

use std::iter::Enumerate;

use serde::de::{
    Deserialize, DeserializeSeed, Deserializer, EnumAccess, Error as _, MapAccess, SeqAccess,
    Unexpected, VariantAccess, Visitor,
};

use super::fault::{Cause, Exit, Fault, Names, Role, clear_log};
use super::reader::{Reader, View};
use super::retype::Form;
use super::session::Parts;
use super::tree::{Children, Dialect, Kind};

/// With some of its features, serde_json's `Value` obeys keys that start so.
pub(crate) const RESERVED_KEY: &str = "$serde_json::private::";

/// One key or value of a container.
#[derive(Clone, Copy)]
struct Child<'de, 'a> {
    reader: Reader<'de, 'a>,
    position: usize,
    role: Role,
}

impl<'de, 'a> Child<'de, 'a> {
    #[inline]
    fn new(container: Reader<'de, 'a>, view: View<'a>, position: usize, role: Role) -> Self {
        Self { reader: Reader::new(container.session, view, container.dialect), position, role }
    }

    #[inline]
    fn read_as<T: Deserialize<'de>>(self) -> Result<T, Fault> {
        let mut result = self.reader.read_as();
        match &mut result {
            Ok(_) => clear_log(),
            Err(fault) => self.leave(fault, Some(self.reader.session.probe::<T>())),
        }
        result
    }

    #[inline]
    fn read_with<T>(
        self,
        read: impl FnOnce(Reader<'de, 'a>) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let mut result = read(self.reader);
        match &mut result {
            Ok(_) => clear_log(),
            Err(fault) => self.leave(fault, None),
        }
        result
    }

    #[cold]
    fn leave(self, fault: &mut Fault, probe: Option<usize>) {
        // A tag cannot be looked at apart from its neighbours.
        let is_tag = std::mem::take(&mut fault.0.is_tag) && self.role != Role::Key;
        let probe = probe.filter(|_| !is_tag);
        fault.0.trail.push(Exit { position: self.position, role: self.role, probe });
    }
}

struct Access<'de, 'a> {
    container: Reader<'de, 'a>,
    parts: Enumerate<Parts<'a>>,
    /// The entry whose key was read, and whose value is next.
    pending: Option<Child<'de, 'a>>,
    /// A parameter that is shown once for each of its values: its key, and those that are left.
    spread: Option<(Child<'de, 'a>, Children<'de>)>,
}

pub(super) fn visit_items<'de, V: Visitor<'de>>(
    list: Reader<'de, '_>,
    visitor: V,
) -> Result<V::Value, Fault> {
    let mut items = Access::new(list);
    let mut result = visitor.visit_seq(&mut items);
    if result.is_ok() && items.parts.next().is_some() {
        result = Err(too_long(list, items.parts.count()));
    }
    result
}

/// The type left one item and `more` unread.
#[cold]
fn too_long(list: Reader<'_, '_>, more: usize) -> Fault {
    let length = list.parts().count();
    let read = length.saturating_sub(more).saturating_sub(1);
    Fault::invalid_length(length, &format!("{read} elements in sequence").as_str())
}

pub(super) fn visit_entries<'de, V: Visitor<'de>>(
    map: Reader<'de, '_>,
    visitor: V,
) -> Result<V::Value, Fault> {
    let mut entries = Access::new(map);
    let mut result = visitor.visit_map(&mut entries);
    // The visitor took the key, and then objected to it.
    if let (Err(fault), Some(value)) = (&mut result, entries.pending)
        && matches!(fault.cause(), Cause::Duplicate(_) | Cause::UnknownField(_))
        && fault.0.trail.is_empty()
    {
        Child { role: Role::Key, ..value }.leave(fault, None);
    }
    result
}

impl<'de, 'a> Access<'de, 'a> {
    #[inline]
    fn new(container: Reader<'de, 'a>) -> Self {
        Self { container, parts: container.parts().enumerate(), pending: None, spread: None }
    }

    #[inline]
    fn item(&mut self) -> Option<Child<'de, 'a>> {
        let (position, (_, item)) = self.parts.next()?;
        Some(Child::new(self.container, item, position, Role::Value))
    }

    /// It always moves on, since some visitors swallow a key's error and ask again.
    #[inline]
    fn key(&mut self) -> Option<Child<'de, 'a>> {
        let (map, session) = (self.container, self.container.session);
        self.pending = None;
        loop {
            if let Some((key, values)) = &mut self.spread
                && let Some((_, value)) = values.next()
            {
                self.pending = Some(Child::new(map, View::Given(value), key.position, Role::Value));
                return Some(*key);
            }
            let (position, (key, value)) = self.parts.next()?;
            let key = Child::new(map, key?, position, Role::Key);
            if let View::Given(id) = value {
                match session.guesses.borrow().form(id) {
                    Form::Absent => continue,
                    Form::Spread => {
                        self.spread = Some((key, session.tree.children(id)));
                        continue;
                    }
                    _ => {}
                }
            }
            self.pending = Some(Child::new(map, value, position, Role::Value));
            return Some(key);
        }
    }

    #[inline]
    fn value(&mut self) -> Result<Child<'de, 'a>, Fault> {
        self.pending.take().ok_or_else(|| Fault::new(Cause::Opaque))
    }
}

impl<'de> SeqAccess<'de> for Access<'de, '_> {
    type Error = Fault;

    #[inline]
    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Fault> {
        let Some(item) = self.item() else { return Ok(None) };
        item.read_with(|reader| seed.deserialize(reader)).map(Some)
    }

    #[inline]
    fn next_element<T: Deserialize<'de>>(&mut self) -> Result<Option<T>, Fault> {
        let Some(item) = self.item() else { return Ok(None) };
        item.read_as().map(Some)
    }
}

impl<'de> MapAccess<'de> for Access<'de, '_> {
    type Error = Fault;

    #[inline]
    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Fault> {
        let Some(key) = self.key() else { return Ok(None) };
        key.read_with(|reader| seed.deserialize(reader)).map(Some)
    }

    #[inline]
    fn next_key<K: Deserialize<'de>>(&mut self) -> Result<Option<K>, Fault> {
        let Some(key) = self.key() else { return Ok(None) };
        key.read_as().map(Some)
    }

    #[inline]
    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Fault> {
        self.value()?.read_with(|reader| seed.deserialize(reader))
    }

    #[inline]
    fn next_value<V: Deserialize<'de>>(&mut self) -> Result<V, Fault> {
        self.value()?.read_as()
    }

    #[inline]
    fn next_entry<K: Deserialize<'de>, V: Deserialize<'de>>(
        &mut self,
    ) -> Result<Option<(K, V)>, Fault> {
        let Some(key) = self.next_key()? else { return Ok(None) };
        self.next_value().map(|value| Some((key, value)))
    }
}

/// Reads the value of a map's only entry.
pub(super) fn payload<'de, 'a, T>(
    map: Reader<'de, 'a>,
    read: impl FnOnce(Reader<'de, 'a>) -> Result<T, Fault>,
) -> Result<T, Fault> {
    let (_, value) = map.parts().next().ok_or_else(|| Fault::new(Cause::Opaque))?;
    Child::new(map, value, 0, Role::Payload).read_with(read)
}

/// An enum's value: `"variant"` or `{"variant": payload}`.
pub(super) struct Choice<'de, 'a> {
    name: Reader<'de, 'a>,
    payload: Option<Child<'de, 'a>>,
}

impl<'de, 'a> Choice<'de, 'a> {
    pub(super) fn of(value: Reader<'de, 'a>) -> Option<Self> {
        if matches!(value.kind(), Kind::Text | Kind::Loose | Kind::Broken) {
            return Some(Self { name: value, payload: None });
        }
        let mut parts = value.parts();
        let (Some((Some(key), payload)), None) = (parts.next(), parts.next()) else { return None };
        let name = Reader::new(value.session, key, value.dialect);
        Some(Self { name, payload: Some(Child::new(value, payload, 0, Role::Payload)) })
    }

    fn payload(self) -> Result<Child<'de, 'a>, Fault> {
        let expected = &"an object that gives this choice its value";
        self.payload.ok_or_else(|| Fault::invalid_type(Unexpected::UnitVariant, expected))
    }
}

impl<'de> EnumAccess<'de> for Choice<'de, '_> {
    type Error = Fault;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self), Fault> {
        match seed.deserialize(self.name) {
            Ok(variant) => Ok((variant, self)),
            Err(mut fault) => {
                fault.0.is_tag = false;
                Err(fault)
            }
        }
    }
}

impl<'de> VariantAccess<'de> for Choice<'de, '_> {
    type Error = Fault;

    fn unit_variant(self) -> Result<(), Fault> {
        let Some(payload) = self.payload else { return Ok(()) };
        let (value, kind) = (payload.reader, payload.reader.kind());
        // TOML has no null, and takes an empty table or list for it.
        let is_empty = (kind.is_map() || kind.is_list()) && value.parts().next().is_none();
        if value.dialect == Dialect::Toml && is_empty {
            Ok(())
        } else {
            payload.read_with(<()>::deserialize)
        }
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, Fault> {
        self.payload()?.read_with(|reader| seed.deserialize(reader))
    }

    fn newtype_variant<T: Deserialize<'de>>(self) -> Result<T, Fault> {
        self.payload()?.read_as()
    }

    fn tuple_variant<V: Visitor<'de>>(self, len: usize, visitor: V) -> Result<V::Value, Fault> {
        self.payload()?.read_with(|reader| match reader.dialect {
            // The toml crate also takes a table whose keys are the positions.
            Dialect::Toml if reader.kind().is_map() && is_numbered(reader) => {
                visit_items(reader, visitor)
            }
            _ => reader.deserialize_tuple(len, visitor),
        })
    }

    fn struct_variant<V: Visitor<'de>>(self, fields: Names, visitor: V) -> Result<V::Value, Fault> {
        self.payload()?.read_with(|reader| match unknown_to_toml(reader, fields) {
            Some(fault) => Err(fault),
            None => reader.deserialize_struct("", fields, visitor),
        })
    }
}

fn is_numbered(map: Reader<'_, '_>) -> bool {
    let number = |key| Reader::new(map.session, key, map.dialect).text().parse().ok();
    map.parts().enumerate().all(|(position, (key, _))| key.and_then(number) == Some(position))
}

pub(super) fn reserved_key(map: Reader<'_, '_>) -> Option<Fault> {
    let is_reserved = |key| matches!(key, Some(View::Given(id)) if map.session.tree.text(id).starts_with(RESERVED_KEY));
    let position = map.parts().position(|(key, _)| is_reserved(key))?;
    let mut fault = Fault::new(Cause::Unreadable("invalid", "is a reserved name; rename it"));
    fault.0.trail.push(Exit { position, role: Role::Key, probe: None });
    Some(fault)
}

/// The toml crate refuses a struct variant's unknown keys, with or without `deny_unknown_fields`.
fn unknown_to_toml(map: Reader<'_, '_>, fields: Names) -> Option<Fault> {
    let mut entries = Access::new(map);
    let mut keys = std::iter::from_fn(|| entries.key());
    let key = keys.find(|key| {
        key.reader.dialect == Dialect::Toml && !fields.contains(&&*key.reader.text())
    })?;
    let mut fault = Fault::unknown_field(&key.reader.text(), fields);
    key.leave(&mut fault, None);
    Some(fault)
}
