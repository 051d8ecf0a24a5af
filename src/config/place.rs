//! Asks a type what it takes at one place in a config: which keys, and whether it reads a tag.
//!
//! serde has no way to ask, so the type is shown junk there and its errors are read. The answers
//! decide where a variable goes. No value that is built from junk leaves this file.

use std::cell::Cell;
use std::collections::HashSet;
use std::rc::Rc;

use serde::de::DeserializeOwned;

use crate::document::complaint::{Complaint, Seen};
use crate::document::fault::{Names, Role, errors_made};
use crate::document::junk::{Junk, NO_FIELD};
use crate::document::tree::{Dialect, Id, Kind, Tree};
use crate::document::value::{Part, Value};
use crate::document::{Session, Trial};

/// The work that is left for questions. When none is left, no answer may be used.
pub(super) struct Budget(Cell<usize>);

impl Budget {
    /// Enough to read a document of this `weight` 200 times, or 10 million values.
    pub(super) fn new(weight: usize) -> Self {
        Self(weight.saturating_mul(200).max(10_000_000).into())
    }

    pub(super) fn spend(&self, work: usize) {
        self.0.set(self.0.get().saturating_sub(work));
    }

    /// Runs `job`, and counts what the types in it were shown and the errors that they made.
    pub(super) fn charge<R>(&self, session: &Session<'_>, job: impl FnOnce() -> R) -> R {
        let done = || session.work.get().saturating_add(errors_made());
        let (before, result) = (done(), job());
        self.spend(done().saturating_sub(before));
        result
    }

    pub(super) fn is_spent(&self) -> bool {
        self.0.get() == 0
    }
}

/// What a type tells of its keys without being shown the rest of its map.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Keys {
    /// A plain struct.
    Fields(Names),
    /// An enum, or a map whose keys are one.
    Variants(Names),
    /// A plain map, or a type that takes anything.
    Any,
    NotAMap,
    /// serde buffers the map, under `flatten`, a tag or an untagged enum.
    Hidden,
}

#[derive(Clone)]
pub(super) struct Place<'s, 'de> {
    pub(super) session: &'s Session<'de>,
    pub(super) budget: &'s Budget,
    /// The type of the outermost frame, or with no frame that of the value itself.
    probe: usize,
    /// Where serde does not name the value's type, the containers around it, outermost first.
    frames: Vec<Rc<Frame>>,
}

enum Frame {
    Entry { key: String, others: Rc<[Part]> },
    Item { index: usize, items: Rc<[Part]> },
}

impl<'s, 'de> Place<'s, 'de> {
    pub(super) fn root<T: DeserializeOwned>(session: &'s Session<'de>, budget: &'s Budget) -> Self {
        Self { session, budget, probe: session.probe::<T>(), frames: Vec::new() }
    }

    pub(super) fn tree(&self) -> &'de Tree {
        self.session.tree
    }

    /// The value's type, if serde names it.
    pub(super) fn probe(&self) -> Option<usize> {
        self.frames.is_empty().then_some(self.probe)
    }

    /// The entries or items of `node`.
    pub(super) fn parts(&self, node: Option<Id>) -> Rc<[Part]> {
        node.into_iter().flat_map(|node| self.session.parts_of(node)).collect()
    }

    /// Shows the type `value` at this place.
    pub(super) fn ask(&self, value: Value) -> Trial {
        self.budget.charge(self.session, || self.session.ask(self.probe, &self.framed(value)))
    }

    /// The same, but untyped text keeps the forms that the last `ask` chose. That is far cheaper.
    pub(super) fn ask_again(&self, value: Value) -> Trial {
        let record = || self.session.record(self.probe, &self.framed(value), Dialect::Variable);
        self.budget.charge(self.session, record)
    }

    fn framed(&self, value: Value) -> Value {
        self.frames.iter().rev().fold(value, |value, frame| match &**frame {
            Frame::Entry { key, others } => self.map(vec![Part::field(key.clone(), value)], others),
            Frame::Item { index, items } => {
                let mut items = items.to_vec();
                items.get_mut(*index).into_iter().for_each(|item| item.value = value.clone());
                Value::list(items)
            }
        })
    }

    /// A map of `first`, and then of those `others` that have other keys. A type reads entries in
    /// order, so it meets the first ones whatever is wrong with the rest.
    pub(super) fn map(&self, mut first: Vec<Part>, others: &[Part]) -> Value {
        let tree = self.tree();
        let taken = HashSet::<&str>::from_iter(first.iter().map(|part| part.name(tree)));
        let rest = Vec::from_iter(others.iter().filter(|part| !taken.contains(part.name(tree))));
        self.budget.spend(first.len().saturating_add(others.len()));
        first.extend(rest.into_iter().cloned());
        Value::map(first)
    }

    /// The place of the value under `key`, if serde names its type.
    pub(super) fn typed_entry(&self, key: &str) -> Option<Self> {
        self.typed(Value::map([Part::field(key.to_owned(), Junk::Bytes.value())]))
    }

    /// The place of every item, if serde names their type and the list is no tuple.
    pub(super) fn typed_item(&self) -> Option<Self> {
        let item = self.typed(Value::list([Part::item(Junk::Bytes.value())]))?;
        // A tuple misses its items before it looks at them.
        let empty = self.ask(Value::list([]));
        (!empty.complaints.contains(&Complaint::WrongLength)).then_some(item)
    }

    fn typed(&self, container: Value) -> Option<Self> {
        self.probe()?;
        let fault = self.ask(container).fault?;
        let exit = fault.0.trail.last().filter(|exit| exit.role != Role::Key)?;
        Some(Self { probe: exit.probe?, ..self.clone() })
    }

    /// The place of the value under `key`, in a map that also has `others`.
    pub(super) fn entry(&self, key: &str, others: impl FnOnce() -> Rc<[Part]>) -> Self {
        let framed = || self.inside(Frame::Entry { key: key.to_owned(), others: others() });
        self.typed_entry(key).unwrap_or_else(framed)
    }

    /// The place of an item of `list`.
    pub(super) fn item(&self, index: usize, list: Id) -> Self {
        let framed = || self.inside(Frame::Item { index, items: self.parts(Some(list)) });
        self.typed_item().unwrap_or_else(framed)
    }

    fn inside(&self, frame: Frame) -> Self {
        let mut inner = self.clone();
        inner.frames.push(frame.into());
        inner
    }

    pub(super) fn keys(&self) -> Keys {
        let (is_typed, junk) = (self.probe().is_some(), self.ask(Junk::Bytes.value()));
        match &junk.fault {
            None if is_typed && junk.complaints.is_empty() => return Keys::Any,
            Some(fault) if is_typed && fault.0.trail.is_empty() && !fault.0.fields.is_empty() => {
                return Keys::Fields(fault.0.fields);
            }
            _ => {}
        }
        let Trial { fault: Some(fault), complaints, .. } = self.ask_for_no_field() else {
            return Keys::Hidden;
        };
        let refusals_of_maps = |complaints: &[Complaint]| {
            complaints.iter().filter(|c| matches!(c, Complaint::WrongKind(Seen::Map, _))).count()
        };
        // Another variant may have taken the map, and found fault with its entries.
        let is_taken = complaints.iter().any(|complaint| {
            complaint.missing().is_some() || complaint.address() == Some(NO_FIELD.as_ptr().addr())
        });
        let is_looked_into = is_taken || complaints.contains(&Complaint::Junk(Junk::Bytes));
        match complaints.as_slice() {
            [Complaint::UnknownField(names, Some(_))] if is_typed && !fault.0.trail.is_empty() => {
                Keys::Fields(names)
            }
            [Complaint::UnknownVariant(names, _)] if is_typed && is_taken => Keys::Variants(names),
            _ if is_typed && fault.0.trail.last().is_some_and(|exit| exit.probe.is_some()) => {
                Keys::Any
            }
            _ if !is_looked_into
                && refusals_of_maps(&complaints) > refusals_of_maps(&junk.complaints) =>
            {
                Keys::NotAMap
            }
            _ => Keys::Hidden,
        }
    }

    /// Shows the type a map whose only key it cannot know.
    pub(super) fn ask_for_no_field(&self) -> Trial {
        self.ask(Value::map([Part::field(NO_FIELD, Junk::Bytes.value())]))
    }

    /// Whether the type reads `!tag value` as it reads the value alone.
    pub(super) fn passes_over_tags(&self) -> bool {
        let tagged = Value::of(Kind::Tagged, [Part::field(NO_FIELD, Junk::Bytes.value())]);
        let plain = self.ask(Junk::Bytes.value());
        !plain.complaints.is_empty() && self.ask(tagged).complaints == plain.complaints
    }
}
