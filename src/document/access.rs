//! Hands a container's parts to a visitor.
//!
//! A seed can be used once. But `next_element`, `next_key` and `next_value` name a type, which
//! can be read any number of times, on any value. An error carries that type out as a probe.

use std::iter::Enumerate;

use serde::de::{
    Deserialize, DeserializeSeed, Deserializer, EnumAccess, Error as _, MapAccess, SeqAccess,
    Unexpected, VariantAccess, Visitor,
};

use super::fault::{Cause, Fault, Names, Role};
use super::reader::{Reader, View};
use super::session::Parts;
use super::tree::{Children, Dialect, Kind};
use super::untyped::form::Form;

/// With some of its features, serde_json's `Value` obeys keys that start so.
pub(crate) const RESERVED_KEY: &str = "$serde_json::private::";

/// It lives in a box, to keep each level's frames smaller than the format's own.
pub(super) struct Access<'de, 'a> {
    container: Reader<'de, 'a>,
    /// Those of the struct that is being read, if it is one.
    fields: Names,
    parts: Enumerate<Parts<'a>>,
    /// The item or key that is being read.
    current: Reader<'de, 'a>,
    /// The value of that key, until it is read.
    pending: Option<Reader<'de, 'a>>,
    /// The values that are left of a parameter that is shown once for each.
    repeated: Option<Children<'de>>,
}

impl<'de, 'a> Access<'de, 'a> {
    pub(super) fn new(container: &Reader<'de, 'a>, fields: Names) -> Box<Self> {
        let (container, parts) = (*container, container.parts().enumerate());
        Box::new(Self {
            container,
            fields,
            parts,
            current: container,
            pending: None,
            repeated: None,
        })
    }

    #[inline]
    pub(super) fn visit_items<V: Visitor<'de>>(&mut self, visitor: V) -> Result<V::Value, Fault> {
        let result = visitor.visit_seq(&mut *self);
        if result.is_ok()
            && let Some(fault) = self.items_left()
        {
            return Err(fault);
        }
        result
    }

    #[inline]
    pub(super) fn visit_entries<V: Visitor<'de>>(&mut self, visitor: V) -> Result<V::Value, Fault> {
        let mut result = visitor.visit_map(&mut *self);
        if let Err(fault) = &mut result {
            self.own(fault);
        }
        result
    }

    fn items_left(&mut self) -> Option<Fault> {
        let (read, _) = self.parts.next()?;
        let expected = format!("{read} elements in sequence");
        Some(Fault::invalid_length(self.container.parts().count(), &expected.as_str()))
    }

    /// Notes where an error was made that came out of no part.
    #[cold]
    fn own(&self, fault: &mut Fault) {
        if fault.0.trail.is_empty() {
            fault.0.fields = self.fields;
            // The visitor took the key, and then objected to it.
            if self.pending.is_some()
                && matches!(fault.cause(), Cause::Duplicate(_) | Cause::UnknownField(_))
            {
                self.current.leave(fault, None);
            }
        }
    }

    #[inline]
    fn has_item(&mut self) -> bool {
        let Some((position, (_, item))) = self.parts.next() else { return false };
        self.current = self.container.part(item, position, Role::Value);
        true
    }

    /// It always moves on, since some visitors swallow a key's error and ask again.
    fn has_key(&mut self) -> bool {
        let (map, session) = (self.container, self.container.session);
        self.pending = None;
        loop {
            if let Some((_, value)) = self.repeated.as_mut().and_then(Iterator::next) {
                self.pending =
                    Some(map.part(View::Given(value), self.current.position, Role::Value));
                return true;
            }
            let Some((position, (Some(key), value))) = self.parts.next() else { return false };
            self.current = map.part(key, position, Role::Key);
            let value = map.part(value, position, Role::Value);
            match value.form_in_its_map() {
                Some((_, Form::Absent)) => {}
                Some((id, Form::Repeated)) => self.repeated = Some(session.tree.children(id)),
                _ => {
                    self.pending = Some(value);
                    return true;
                }
            }
        }
    }
}

fn out_of_turn<T>() -> Result<T, Fault> {
    Err(Fault::new(Cause::Opaque))
}

impl<'de> SeqAccess<'de> for Access<'de, '_> {
    type Error = Fault;

    #[inline]
    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Fault> {
        if self.has_item() { self.current.read_with(seed).map(Some) } else { Ok(None) }
    }

    #[inline]
    fn next_element<T: Deserialize<'de>>(&mut self) -> Result<Option<T>, Fault> {
        if self.has_item() { self.current.read_as().map(Some) } else { Ok(None) }
    }
}

impl<'de> MapAccess<'de> for Access<'de, '_> {
    type Error = Fault;

    #[inline]
    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Fault> {
        if self.has_key() { self.current.read_with(seed).map(Some) } else { Ok(None) }
    }

    #[inline]
    fn next_key<K: Deserialize<'de>>(&mut self) -> Result<Option<K>, Fault> {
        if self.has_key() { self.current.read_as().map(Some) } else { Ok(None) }
    }

    #[inline]
    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Fault> {
        let Some(value) = &self.pending else { return out_of_turn() };
        let result = value.read_with(seed);
        self.pending = None;
        result
    }

    #[inline]
    fn next_value<V: Deserialize<'de>>(&mut self) -> Result<V, Fault> {
        let Some(value) = &self.pending else { return out_of_turn() };
        let result = value.read_as();
        self.pending = None;
        result
    }

    #[inline]
    fn next_entry<K: Deserialize<'de>, V: Deserialize<'de>>(
        &mut self,
    ) -> Result<Option<(K, V)>, Fault> {
        let Some(key) = self.next_key()? else { return Ok(None) };
        self.next_value().map(|value| Some((key, value)))
    }
}

/// An enum's value: `"variant"` or `{"variant": payload}`.
pub(super) struct Variant<'de, 'a> {
    name: Reader<'de, 'a>,
    pub(super) payload: Option<Reader<'de, 'a>>,
}

impl<'de, 'a> Variant<'de, 'a> {
    pub(super) fn of(value: &Reader<'de, 'a>) -> Option<Box<Self>> {
        if matches!(value.kind(), Kind::Text | Kind::Untyped | Kind::Broken) {
            return Some(Box::new(Self { name: *value, payload: None }));
        }
        let mut parts = value.parts();
        let (Some((Some(key), payload)), None) = (parts.next(), parts.next()) else { return None };
        let (name, payload) =
            (value.part(key, 0, Role::Key), value.part(payload, 0, Role::Payload));
        Some(Box::new(Self { name, payload: Some(payload) }))
    }
}

fn no_payload<T>() -> Result<T, Fault> {
    Err(Fault::invalid_type(Unexpected::UnitVariant, &"an object that gives this choice its value"))
}

impl<'de> EnumAccess<'de> for &Variant<'de, '_> {
    type Error = Fault;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self), Fault> {
        seed.deserialize(&self.name).map(|variant| (variant, self)).map_err(|mut fault| {
            fault.0.is_tag = false;
            fault
        })
    }
}

impl<'de> VariantAccess<'de> for &Variant<'de, '_> {
    type Error = Fault;

    fn unit_variant(self) -> Result<(), Fault> {
        let Some(payload) = &self.payload else { return Ok(()) };
        // TOML has no null, and takes an empty table or list for it.
        if payload.dialect == Dialect::Toml
            && payload.kind().is_container()
            && payload.parts().next().is_none()
        {
            return Ok(());
        }
        payload.finish(<()>::deserialize(payload))
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, Fault> {
        let Some(payload) = &self.payload else { return no_payload() };
        payload.read_with(seed)
    }

    fn newtype_variant<T: Deserialize<'de>>(self) -> Result<T, Fault> {
        let Some(payload) = &self.payload else { return no_payload() };
        payload.read_as()
    }

    fn tuple_variant<V: Visitor<'de>>(self, len: usize, visitor: V) -> Result<V::Value, Fault> {
        let Some(payload) = &self.payload else { return no_payload() };
        payload.finish(match is_numbered_table(payload) {
            true => Access::new(payload, &[]).visit_items(visitor),
            false => payload.deserialize_tuple(len, visitor),
        })
    }

    fn struct_variant<V: Visitor<'de>>(self, fields: Names, visitor: V) -> Result<V::Value, Fault> {
        let Some(payload) = &self.payload else { return no_payload() };
        payload.finish(match unknown_to_toml(payload, fields) {
            Some(fault) => Err(fault),
            None => payload.deserialize_struct("", fields, visitor),
        })
    }
}

fn keys<'de, 'a>(map: &Reader<'de, 'a>) -> impl Iterator<Item = Reader<'de, 'a>> {
    let keys = map.parts().map_while(|(key, _)| key).enumerate();
    keys.map(|(position, key)| map.part(key, position, Role::Key))
}

/// The toml crate takes a table whose keys are the positions for a tuple variant.
fn is_numbered_table(map: &Reader<'_, '_>) -> bool {
    (map.dialect, map.kind()) == (Dialect::Toml, Kind::Map)
        && keys(map).all(|key| key.text().parse() == Ok(key.position))
}

/// The toml crate refuses a struct variant's unknown keys, with or without `deny_unknown_fields`.
fn unknown_to_toml(map: &Reader<'_, '_>, fields: Names) -> Option<Fault> {
    let key =
        keys(map).find(|key| key.dialect == Dialect::Toml && !fields.contains(&&*key.text()))?;
    key.finish::<()>(Err(Fault::unknown_field(&key.text(), fields))).err()
}

pub(super) fn reserved_key(map: &Reader<'_, '_>) -> Option<Fault> {
    let key = keys(map).find(|key| key.text().starts_with(RESERVED_KEY))?;
    let fault = Fault::new(Cause::Unreadable("invalid", "is a reserved name; rename it"));
    key.finish::<()>(Err(fault)).err()
}
