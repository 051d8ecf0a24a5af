//! Hands a container's children to a visitor.
//!
//! A seed can be used once, so a fault under one unwinds further. But `next_element`,
//! `next_key` and `next_value` name a type, which can be read any number of times. Those
//! are the places where the search mends a fault and goes on.

use std::cell::Cell;

use serde::de::{
    Deserialize, DeserializeSeed, Deserializer, EnumAccess, Error as _, IntoDeserializer,
    MapAccess, SeqAccess, VariantAccess, Visitor,
};

use super::cursor::{Child, Cursor};
use super::fault::{Cause, Fault, Names};
use super::reader::Reader;
use super::tree::{Id, Mark};
use super::{Mode, Search};

impl<'de> Search {
    /// Reads the node `id` once.
    fn read_once<S: DeserializeSeed<'de>>(
        &'de self,
        id: Id,
        decoy: bool,
        seed: S,
    ) -> Result<S::Value, Fault> {
        self.enter(id)?;
        let value = seed.deserialize(Reader::new(self, id, decoy)).map_err(|fault| fault.at(id))?;
        self.learn(id, Mark::Passed);
        Ok(value)
    }

    /// Reads the node `id` until it passes. `None` means that it was dropped.
    fn read_settled<T: Deserialize<'de>>(
        &'de self,
        id: Id,
        decoy: bool,
    ) -> Result<Option<T>, Fault> {
        if self.mode.get() != Mode::Search || self.tree.node(id).is(Mark::Passed) {
            return self.read_once(id, decoy, std::marker::PhantomData).map(Some);
        }
        let mut value = None;
        let kept =
            self.settle(id, &mut |reader| T::deserialize(reader).map(|read| value = Some(read)))?;
        Ok(value.filter(|_| kept))
    }

    /// Unwinds to the container, to read it again without a child that was dropped.
    fn start_over(&self) -> Fault {
        self.again.set(true);
        Fault::new(Cause::Interrupt)
    }

    fn enter(&self, id: Id) -> Result<(), Fault> {
        if self.mode.get() == Mode::Trace(id) {
            self.reached.set(true);
            return Err(Fault::new(Cause::Interrupt));
        }
        Ok(())
    }
}

pub(super) struct Items<'de> {
    cursor: Cursor<'de>,
    /// The visitor asked for the length, which a tuple's never does.
    sized: Cell<bool>,
}

impl<'de> Items<'de> {
    pub(super) fn visit<V: Visitor<'de>>(
        cursor: Cursor<'de>,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        let mut items = Self { cursor, sized: Cell::new(false) };
        let value = visitor.visit_seq(&mut items)?;
        // serde_json refuses items left over, where toml ignores them.
        if items.cursor.search.tree.obeys_hints && items.cursor.next().is_some() {
            return Err(Fault::invalid_length(0, &"fewer items"));
        }
        Ok(value)
    }
}

impl<'de> SeqAccess<'de> for Items<'de> {
    type Error = Fault;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Fault> {
        let Some(Child { link, decoy }) = self.cursor.next() else { return Ok(None) };
        self.cursor.search.read_once(link, decoy, seed).map(Some)
    }

    fn next_element<T: Deserialize<'de>>(&mut self) -> Result<Option<T>, Fault> {
        let search = self.cursor.search;
        for Child { link, decoy } in &mut self.cursor {
            if self.sized.take() {
                search.learn(search.tree.node(link).parent, Mark::Uniform);
            }
            match search.read_settled(link, decoy)? {
                None if search.tree.node(link).is(Mark::Lost) => {}
                None => return Err(search.start_over()),
                item => return Ok(item),
            }
        }
        Ok(None)
    }

    fn size_hint(&self) -> Option<usize> {
        self.sized.set(true);
        None
    }
}

pub(super) struct Entries<'de> {
    cursor: Cursor<'de>,
    /// The entry whose key was read, and whose value is next.
    pending: Option<Child>,
}

impl<'de> Entries<'de> {
    pub(super) fn visit<V: Visitor<'de>>(
        cursor: Cursor<'de>,
        fields: Names,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        let mut entries = Self { cursor, pending: None };
        visitor.visit_map(&mut entries).map_err(|mut fault| {
            if fault.0.node.is_none() {
                (fault.0.key, fault.0.fields) = (entries.pending.map(|child| child.link), fields);
            }
            fault
        })
    }

    fn next_child(&mut self) -> Option<Id> {
        self.pending = self.cursor.next();
        self.pending.map(|child| child.link)
    }

    fn pending_value(&mut self) -> Result<(Id, bool), Fault> {
        let child =
            self.pending.take().ok_or_else(|| Fault::custom("a value was read before its key"))?;
        Ok((self.cursor.search.tree.value_of(child.link), child.decoy))
    }
}

impl<'de> MapAccess<'de> for Entries<'de> {
    type Error = Fault;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Fault> {
        let Some(key) = self.next_child() else { return Ok(None) };
        self.cursor.search.read_once(key, false, seed).map(Some)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Fault> {
        let (value, decoy) = self.pending_value()?;
        self.cursor.search.read_once(value, decoy, seed)
    }

    fn next_key<K: Deserialize<'de>>(&mut self) -> Result<Option<K>, Fault> {
        let search = self.cursor.search;
        while let Some(link) = self.next_child() {
            if let Some(key) = search.read_settled(link, false)? {
                return Ok(Some(key));
            }
            search.note_unread_value(link);
        }
        Ok(None)
    }

    fn next_value<V: Deserialize<'de>>(&mut self) -> Result<V, Fault> {
        let (value, decoy) = self.pending_value()?;
        // The visitor has the key already, so it cannot go on without the value.
        self.cursor
            .search
            .read_settled(value, decoy)?
            .ok_or_else(|| self.cursor.search.start_over())
    }

    fn next_entry<K: Deserialize<'de>, V: Deserialize<'de>>(
        &mut self,
    ) -> Result<Option<(K, V)>, Fault> {
        let search = self.cursor.search;
        while let Some(link) = self.next_child() {
            let key = search.read_settled(link, false)?;
            // Read even under a bad key, for the faults that it holds.
            let (value, decoy) = self.pending_value()?;
            let value = search.read_settled(value, decoy)?;
            if let Some(entry) = key.zip(value) {
                return Ok(Some(entry));
            }
        }
        Ok(None)
    }
}

/// An enum in its form `{"variant": payload}`.
pub(super) struct Variant<'de> {
    pub(super) search: &'de Search,
    pub(super) key: Id,
}

impl<'de> Variant<'de> {
    fn payload(&self) -> Id {
        self.search.tree.value_of(self.key)
    }

    fn reader(&self) -> Reader<'de> {
        Reader::new(self.search, self.payload(), false)
    }
}

impl<'de> EnumAccess<'de> for Variant<'de> {
    type Error = Fault;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self), Fault> {
        // A copy has no address in the tree, so an unknown name blames the enum, not its key.
        let name = self.search.tree.text(self.key).into_owned();
        self.search.learn(self.key, Mark::Passed);
        Ok((seed.deserialize(name.into_deserializer())?, self))
    }
}

impl<'de> VariantAccess<'de> for Variant<'de> {
    type Error = Fault;

    fn unit_variant(self) -> Result<(), Fault> {
        let payload = self.search.tree.node(self.payload());
        // TOML has no null, and takes an empty table or list for it.
        if !self.search.tree.obeys_hints && payload.is_container() && payload.len == 0 {
            return Ok(());
        }
        <()>::deserialize(self.reader())
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, Fault> {
        self.search.read_once(self.payload(), false, seed)
    }

    fn tuple_variant<V: Visitor<'de>>(self, len: usize, visitor: V) -> Result<V::Value, Fault> {
        self.reader().deserialize_tuple(len, visitor)
    }

    fn struct_variant<V: Visitor<'de>>(self, fields: Names, visitor: V) -> Result<V::Value, Fault> {
        let tree = &self.search.tree;
        // toml refuses unknown keys here, with or without `deny_unknown_fields`.
        let is_unknown = |&key: &Id| {
            let node = tree.node(key);
            node.is(Mark::Key) && !node.is(Mark::Dropped) && !fields.contains(&&*tree.text(key))
        };
        if !tree.obeys_hints
            && let Some(key) = tree.children(self.payload()).find(is_unknown)
        {
            return Err(Fault::new(Cause::UnknownField(fields)).at(key));
        }
        self.reader().deserialize_struct("", fields, visitor)
    }
}
