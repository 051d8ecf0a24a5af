//! Decides whether a located fault is the document's own, records it, and gets it out of
//! the way. A fault that a patch may have caused is never recorded.

use std::collections::HashSet;

use super::fault::{Cause, Fault};
use super::settle::{Subject, is_shortage};
use super::tree::{Id, Kind, Mark};
use super::{Mode, Search, wording};
use crate::error::Claim;
use crate::error::ValidationError;
use crate::report::Step;

impl Search {
    /// A refused key takes its value with it, and any faults deeper in that.
    pub(super) fn note_unread_value(&self, key: Id) {
        if self.tree.node(key).is(Mark::Lost)
            && self.tree.node(self.tree.value_of(key)).is_container()
        {
            self.truncated.set(true);
        }
    }
}

impl Subject<'_, '_> {
    pub(super) fn mend(&mut self, id: Id, fault: &Fault) {
        let (search, node) = (self.search, self.search.tree.node(id));
        if node.is(Mark::StandIn) {
            return self.improve(id, fault);
        }
        if let Some(map) = self.misled_by_guess(id, fault) {
            return self.give_up(map, fault);
        }
        match fault.cause() {
            Cause::Missing(name) if node.kind == Kind::Map => self.missing(id, name, fault),
            Cause::UnknownField(_) if node.is(Mark::Key) => self.unknown(id, fault.cause()),
            // serde words this one itself when a struct has both `flatten` and `deny_unknown_fields`.
            Cause::Foreign(text)
                if let Some(name) = text
                    .strip_prefix("unknown field `")
                    .and_then(|rest| rest.strip_suffix('`'))
                    && let Some(key) = self
                        .keys(id, name)
                        .find(|&key| !search.tree.node(key).is(Mark::Dropped)) =>
            {
                self.unknown(key, &Cause::UnknownField(&[]));
            }
            Cause::Duplicate(name) if self.duplicate_field(id, name, fault) => {}
            Cause::Refused(ValidationError::DuplicateField { index }, _)
                if self.duplicate_key(id, *index) => {}
            Cause::Rule(error) => {
                error.claims.iter().for_each(|claim| self.claim(id, claim));
                self.stand_in(id, fault);
            }
            Cause::Opaque | Cause::Interrupt => self.give_up(id, fault),
            cause if self.may_come_from_patch(id, cause) => self.give_up(id, fault),
            _ => self.refused(id, fault),
        }
    }

    /// The keys of `map` that spell `name`, dropped ones included.
    fn keys<'a>(&'a self, map: Id, name: &'a str) -> impl Iterator<Item = Id> + 'a {
        let tree = &self.search.tree;
        let keys = tree.children(map).take_while(|_| self.search.spend(1).is_ok());
        keys.filter(move |&key| tree.node(key).is(Mark::Key) && tree.text(key) == name)
    }

    pub(super) fn key(&self, map: Id, name: &str) -> Option<Id> {
        self.keys(map, name).next()
    }

    fn note(&self, id: Id, cause: &Cause) {
        let (code, message) = wording::describe(cause, wording::found(&self.search.tree, id));
        self.search.record(id, Vec::new(), code, message);
    }

    /// Goes on without looking further into `id`.
    fn give_up(&self, id: Id, fault: &Fault) {
        self.search.truncated.set(true);
        self.stand_in(id, fault);
    }

    fn refused(&mut self, id: Id, fault: &Fault) {
        let tree = &self.search.tree;
        let cause = self.explained(id, fault.cause());
        self.note(id, &cause);
        let unread = |link: Id| !tree.node(tree.value_of(link)).is(Mark::Passed);
        let stopped_early = match fault.cause() {
            // The value is refused whole, so nothing in it could have been right.
            Cause::WrongType { .. } | Cause::UnknownVariant(_) => false,
            Cause::Refused(ValidationError::TooManyItems { .. }, _) => tree.node(id).is_container(),
            _ => tree.children(id).any(|link| !tree.node(link).is(Mark::Dropped) && unread(link)),
        };
        if stopped_early {
            self.search.truncated.set(true);
        }
        self.stand_in(id, fault);
    }

    /// Another crate's message cannot be shown, but what its type expects can. A decoy
    /// draws that out.
    fn explained(&mut self, id: Id, cause: &Cause) -> Cause {
        if matches!(cause, Cause::Foreign(_))
            && !self.search.tree.node(id).is_container()
            && let Some(refusal) = self.pass(Mode::DecoyAt(id))
            && let Cause::WrongType { expected, decoy: true } = refusal.0.cause
            && expected != "a string"
            && self.search.tree.node(id).kind != Kind::Number
        {
            return Cause::WrongValue { expected };
        }
        cause.clone()
    }

    fn unknown(&self, key: Id, cause: &Cause) {
        self.note(key, cause);
        self.search.tree.mark(key, Mark::Dropped);
    }

    fn missing(&self, map: Id, name: &'static str, fault: &Fault) {
        if self.key(map, name).is_none() {
            let value = self.add_field(map, name);
            return self.note(value, fault.cause());
        }
        // The field was lost. serde names one missing field at a time, so it hides any after it.
        // It also keeps serde from reading what it has buffered.
        let (tree, fields) = (&self.search.tree, fault.0.fields);
        let is_buffered = |key: Id| tree.node(tree.value_of(key)).is(Mark::Unhinted);
        if fields.is_empty()
            || tree.children(map).any(is_buffered)
            || fields.iter().any(|field| self.key(map, field).is_none())
        {
            self.search.truncated.set(true);
        }
        self.stand_in(map, fault);
    }

    /// Whether a repeat of the struct field `name` was found in or under `id`.
    fn duplicate_field(&self, id: Id, name: &str, fault: &Fault) -> bool {
        let tree = &self.search.tree;
        if let Some(key) = fault.0.key {
            // It may be an alias. Later keys of the same spelling are repeats too.
            let spelling = tree.text(key);
            let repeats: Vec<Id> = self.keys(id, &spelling).filter(|&other| other >= key).collect();
            return self.record_repeats(repeats);
        }
        let mut pending = vec![id];
        while let Some(map) = pending.pop() {
            if self.record_repeats(self.keys(map, name).skip(1).collect()) {
                return true;
            }
            let values = tree.children(map).map(|link| tree.value_of(link));
            pending.extend(values.filter(|&value| tree.node(value).is(Mark::Unhinted)));
        }
        false
    }

    /// Whether the repeated keys of a `UniqueMap` were found. `index` names the first.
    fn duplicate_key(&self, map: Id, index: usize) -> bool {
        let tree = &self.search.tree;
        let is_shown =
            |&key: &Id| tree.node(key).is(Mark::Key) && !tree.node(key).is(Mark::Dropped);
        let mut seen = HashSet::new();
        let respelled =
            tree.children(map).filter(is_shown).filter(|&key| !seen.insert(tree.text(key)));
        // Keys can be equal and spelled differently. In a buffered map, the index may count
        // only the entries that `flatten` left over.
        let by_index = || {
            tree.children(map)
                .filter(is_shown)
                .nth(index)
                .filter(|&key| !tree.node(tree.value_of(key)).is(Mark::Unhinted))
        };
        self.record_repeats(respelled.collect())
            || self.record_repeats(by_index().into_iter().collect())
    }

    fn record_repeats(&self, mut keys: Vec<Id>) -> bool {
        keys.retain(|&key| !self.search.tree.node(key).is(Mark::Dropped));
        keys.iter().for_each(|&key| self.search.repeated(key));
        !keys.is_empty()
    }

    /// Records what a cross-field rule says of `map`, unless it may have read a stand-in.
    fn claim(&self, map: Id, claim: &Claim) {
        let (search, tree) = (self.search, &self.search.tree);
        let is_patched = |id: Id| {
            let node = tree.node(id);
            tree.node(tree.link_of(id)).is(Mark::Lost)
                || node.is(Mark::StandIn)
                || node.is(Mark::Patched)
        };
        let field_is_patched =
            |name: &&str| self.keys(map, name).any(|key| is_patched(tree.value_of(key)));
        let value = self.key(map, claim.field).map(|key| tree.value_of(key));
        // In a list that lost an item, the rule counted without it.
        let list =
            value.filter(|&id| tree.node(id).kind == Kind::List && !tree.node(id).is(Mark::Lossy));
        let item = list.zip(claim.item).and_then(|(list, index)| {
            tree.children(list).take_while(|_| search.spend(1).is_ok()).nth(index)
        });
        let read_a_patch = tree.node(map).is(Mark::Patched)
            && claim.reads.is_none_or(|reads| {
                reads.iter().any(field_is_patched)
                    || item.map_or_else(|| field_is_patched(&claim.field), is_patched)
            });
        // Once the budget is spent, the look-ups above see nothing.
        if read_a_patch || search.stopped.get() {
            return search.truncated.set(true);
        }
        let (id, below) = match item.or(value) {
            Some(id) => (id, Vec::new()),
            None => (map, vec![Step::Key(claim.field.into())]),
        };
        search.record(id, below, claim.code, claim.message.clone());
    }

    /// The map around `id` whose guessed variant is the reason for `fault`, if there is one.
    fn misled_by_guess(&mut self, id: Id, fault: &Fault) -> Option<Id> {
        let tree = &self.search.tree;
        let guesses = self.search.guesses.borrow().clone();
        let around = |&key: &Id| tree.ancestry(id).any(|map| map == tree.node(key).parent);
        let mut guesses = guesses.into_iter().filter(around);
        let key = guesses.find(|&key| self.changes(Mode::Without(key), fault))?;
        Some(tree.node(key).parent)
    }

    fn may_come_from_patch(&self, id: Id, cause: &Cause) -> bool {
        use ValidationError::{DuplicateField, TooManyItems};

        let (tree, node) = (&self.search.tree, self.search.tree.node(id));
        node.is(Mark::Patched)
            && match cause {
                Cause::Refused(TooManyItems { .. } | DuplicateField { .. }, _)
                | Cause::Duplicate(_) => false,
                Cause::WrongType { .. } => tree.children(id).any(|link| {
                    tree.node(link).is(Mark::Passed) || tree.node(link).is(Mark::StandIn)
                }),
                cause => !is_shortage(cause) || node.is(Mark::Lossy),
            }
    }
}
