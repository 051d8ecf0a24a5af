//! Finds the node at fault.
//!
//! Under `flatten` and tagged enums, serde reads a whole object into a buffer and fails
//! later, out of the reader's sight. Refused text is then found by its address. Anything
//! else is found by probes: a child is where the type was when it failed if a decoy in its
//! place changes the outcome, and a decoy after it does not.

use super::Mode;
use super::cursor::{Cursor, LONGEST_TUPLE};
use super::fault::{Cause, Fault};
use super::settle::Subject;
use super::tree::{Id, Kind, Mark, NONE};
use crate::error::ValidationError;

impl Subject<'_, '_> {
    pub(super) fn locate(&mut self, fault: &Fault) -> Id {
        let tree = &self.search.tree;
        let reading = fault.0.node.unwrap_or(self.id);
        let is_inside = |id: Id| tree.ancestry(id).any(|around| around == reading);
        if let Some(id) = fault.0.address.and_then(|address| tree.at_address(address))
            && is_inside(id)
        {
            return id;
        }
        match fault.cause() {
            Cause::Missing(name)
                if fault.0.fields.contains(name) && self.key(reading, name).is_none() =>
            {
                return reading;
            }
            // A decoy after a field is a duplicate itself, so probes cannot tell.
            Cause::Duplicate(_) => return reading,
            _ => {}
        }
        // The likeliest place is the stand-in that was just made.
        let recent = (tree.ancestry(self.search.recent.get()))
            .take_while(|&id| id != reading && tree.node(id).is(Mark::StandIn) && is_inside(id))
            .filter(|_| !is_count(fault.cause()))
            .find(|&id| self.failed_in(tree.link_of(id), fault, Enums::Passed));
        let mut place = recent.unwrap_or(reading);
        while let Some(link) = self.failing_child(place, fault) {
            place = tree.value_of(link);
        }
        let overfull = |&id: &Id| match (fault.cause(), tree.node(id)) {
            (Cause::Refused(ValidationError::TooManyItems { max }, _), node) => {
                node.is_container() && node.len as usize > *max
            }
            (cause, node) => !is_count(cause) || node.kind == Kind::List,
        };
        tree.ancestry(place).take_while(|&id| is_inside(id)).find(overfull).unwrap_or(place)
    }

    fn failing_child(&mut self, parent: Id, fault: &Fault) -> Option<Id> {
        let node = self.search.tree.node(parent);
        let links = Cursor::new(self.search, parent).map(|child| child.link);
        let links: Vec<Id> = links.filter(|&link| self.is_buffered(link)).collect();
        if node.kind == Kind::Map {
            let found = links.iter().find(|&&link| self.failed_in(link, fault, Enums::Entered));
            // An adjacently tagged enum reads its content only once it has met the tag, so
            // try each entry in last place too.
            let in_last_place = |&&link: &&Id| {
                let next = self.search.tree.node(link).next;
                next != NONE
                    && !self.got_past(next, link, fault, Enums::Passed)
                    && self.got_into(link, fault)
            };
            return found.or_else(|| links.iter().find(in_last_place)).copied();
        }
        // Items are read in order, so halve the list. Those that passed need no more reading.
        let (mut rest, mut suspect) = (links.as_slice(), None);
        while let (before, [middle, after @ ..]) = rest.split_at_checked(rest.len() / 2)? {
            let from = if node.len > LONGEST_TUPLE { *rest.first()? } else { node.first };
            if self.got_past(from, *middle, fault, Enums::Passed) {
                rest = after;
            } else {
                (rest, suspect) = (before, Some(*middle));
            }
        }
        suspect.filter(|&link| self.got_into(link, fault))
    }

    fn is_buffered(&self, link: Id) -> bool {
        let tree = &self.search.tree;
        tree.node(tree.value_of(link)).is(Mark::Unhinted)
    }

    fn failed_in(&mut self, link: Id, fault: &Fault, enums: Enums) -> bool {
        let parent = self.search.tree.node(self.search.tree.node(link).parent);
        // An entry goes first, or a tag would be blamed for the content that waits for it.
        let first = if parent.kind == Kind::Map { link } else { parent.first };
        self.is_buffered(link)
            && !self.got_past(first, link, fault, enums)
            && self.got_into(link, fault)
    }

    fn got_into(&mut self, link: Id, fault: &Fault) -> bool {
        let mode = Mode::DecoyAt(self.search.tree.value_of(link));
        self.changes(mode, fault)
    }

    fn got_past(&mut self, from: Id, link: Id, fault: &Fault, enums: Enums) -> bool {
        let Some(other) = self.pass(Mode::DecoyAfter { from, link }) else { return true };
        match other.cause() {
            Cause::WrongValue { expected } if expected == "map with a single key" => {
                enums == Enums::Passed && other.cause() != fault.cause()
            }
            _ => other.cause() != fault.cause(),
        }
    }
}

/// An enum's object refuses a second entry before it reads the first, so a decoy after its
/// payload shows nothing. This says what to assume.
#[derive(Clone, Copy, PartialEq)]
enum Enums {
    /// The enum is known to hold the fault.
    Entered,
    Passed,
}

/// A decoy after the last item that fits is one too many, which looks like these.
fn is_count(cause: &Cause) -> bool {
    matches!(
        cause,
        Cause::WrongLength { .. } | Cause::Refused(ValidationError::TooManyItems { .. }, _)
    )
}
