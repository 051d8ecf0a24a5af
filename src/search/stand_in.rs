//! Finds a value that a type will take, so that it reads on.
//!
//! Our types offer an example. For others, plain values are tried in turn. An object or a
//! list starts empty, and gains a stand-in for each field or item that the type misses.

use std::borrow::Cow;

use super::cursor::LONGEST_TUPLE;
use super::fault::{Cause, Fault};
use super::settle::{Subject, is_shortage};
use super::tree::{Id, Kind, Mark, ROOT};
use crate::types::visitor::Example;

/// Last to first. The strings suit common types: numbers, addresses, UUIDs, times and URLs.
const CANDIDATES: [(Kind, &str); 17] = [
    (Kind::List, ""),
    (Kind::Map, ""),
    (Kind::Bool, "false"),
    (Kind::Number, "0"),
    (Kind::Number, "1"),
    (Kind::Text, "[::]:1"),
    (Kind::Text, "::"),
    (Kind::Text, "http://example.com"),
    (Kind::Text, "1970-01-01"),
    (Kind::Text, "1970-01-01T00:00:00Z"),
    (Kind::Text, "0.0.0.0:1"),
    (Kind::Text, "1"),
    (Kind::Text, "a"),
    (Kind::Text, "00000000-0000-0000-0000-000000000000"),
    (Kind::Text, "0.0.0.0"),
    (Kind::Text, ""),
    (Kind::Null, ""),
];

/// A recursive type could ask for stand-ins inside stand-ins for ever.
const DEEPEST: usize = 8;

/// What is left to try at one node, last to first.
pub(super) struct Trial {
    left: Vec<(Kind, Cow<'static, str>)>,
    /// The type has told what it takes, and that has been tried.
    advised: bool,
}

impl Subject<'_, '_> {
    /// Mends a stand-in that the type refused.
    pub(super) fn improve(&self, id: Id, fault: &Fault) {
        let tree = &self.search.tree;
        let node = tree.node(id);
        let nesting = tree.ancestry(id).take_while(|&id| tree.node(id).is(Mark::StandIn)).count();
        match (node.kind, fault.cause()) {
            _ if nesting > DEEPEST => self.lose(id),
            (Kind::Map, Cause::Missing(name)) if self.key(id, name).is_none() => {
                self.add_field(id, name);
            }
            (Kind::List, cause)
                if is_shortage(cause) && node.len < LONGEST_TUPLE && !node.is(Mark::Lossy) =>
            {
                self.search.recent.set(tree.append(id));
            }
            _ => self.stand_in(id, fault),
        }
    }

    /// Gives `map` the field `name`, and returns its stand-in value.
    pub(super) fn add_field(&self, map: Id, name: &'static str) -> Id {
        let value = self.search.tree.prepend(map, Some(name.into()));
        self.search.recent.set(value);
        value
    }

    /// Puts the next thing to try in place of `id`, which the type refused with `fault`.
    pub(super) fn stand_in(&self, id: Id, fault: &Fault) {
        let tree = &self.search.tree;
        let Some((kind, text)) = self.next_candidate(id, fault) else { return self.lose(id) };
        tree.replace(id, kind, text.clone());
        self.search.recent.set(id);
        // An object with a name is an enum's variant.
        if kind == Kind::Map && !text.is_empty() {
            self.search.recent.set(tree.prepend(id, Some(text)));
        }
    }

    fn next_candidate(&self, id: Id, fault: &Fault) -> Option<(Kind, Cow<'static, str>)> {
        let tree = &self.search.tree;
        let (node, parent) = (tree.node(id), tree.node(tree.node(id).parent));
        if node.is(Mark::Key) {
            return None;
        }
        let mut trials = self.search.trials.borrow_mut();
        let trial = trials.entry(id).or_insert_with(|| Trial {
            left: CANDIDATES.iter().map(|&(kind, text)| (kind, text.into())).collect(),
            advised: false,
        });
        // A wrong tag would make the real fields beside it look wrong.
        let among_real = !parent.is(Mark::StandIn);
        match (fault.cause(), &fault.0.example) {
            (_, Some(example)) if !std::mem::replace(&mut trial.advised, true) => {
                trial.left = vec![match example {
                    Example::Text(text) => (Kind::Text, text.clone().into()),
                    Example::Number(number) => (Kind::Number, number.to_string().into()),
                    Example::Float(number) => (Kind::Number, format!("{number:?}").into()),
                }];
            }
            (Cause::UnknownVariant([variant, ..]), _)
                if !std::mem::replace(&mut trial.advised, true) =>
            {
                // A plain enum takes `{"variant": payload}`, which an internal tag refuses.
                trial.left = vec![(Kind::Map, Cow::Borrowed(*variant))];
                if !among_real {
                    trial.left.push((Kind::Text, Cow::Borrowed(*variant)));
                } else if id != self.id && parent.kind == Kind::Map {
                    // An adjacent tag takes it too. That one is read with a seed, but once it
                    // is buffered, only a probe can tell.
                    node.is(Mark::Unhinted).then_some(())?;
                    self.search.guesses.borrow_mut().push(tree.link_of(id));
                }
            }
            (Cause::WrongType { expected, .. }, _)
                if among_real && expected == "variant identifier" =>
            {
                return None;
            }
            (Cause::WrongType { .. }, _) if node.is(Mark::StandIn) => {
                trial.left.retain(|(kind, _)| *kind != node.kind);
            }
            // The type takes an object, so a list would only repeat the same tries.
            _ if node.is(Mark::StandIn) && node.kind == Kind::Map => return None,
            _ => {}
        }
        trial.left.pop()
    }

    /// Leaves out `id`, for which no stand-in will do.
    fn lose(&self, id: Id) {
        let (search, tree) = (self.search, &self.search.tree);
        let (link, parent_id) = (tree.link_of(id), tree.node(id).parent);
        let parent = tree.node(parent_id);
        tree.mark(id, Mark::Dropped);
        if parent.kind == Kind::List && !parent.is(Mark::Uniform) && parent.len <= LONGEST_TUPLE {
            // The items after it would be read as the wrong types, so the list goes whole.
            if !parent.is(Mark::StandIn) && tree.node(id).next != super::tree::NONE {
                search.truncated.set(true);
            }

            return self.stand_in(parent_id, &Fault::new(Cause::Interrupt));
        }
        if id == ROOT {
            return;
        }
        if link != id && tree.node(link).is(Mark::StandIn) && parent.is(Mark::Lossy) {
            // The field that seemed to be missing may be a lost one, given under an alias.
            search.findings.borrow_mut().retain(|finding| finding.node != id);
            search.truncated.set(search.truncated.get() || !parent.is(Mark::StandIn));
        }
        search.drop_as_lost(link);
        if id != self.id && tree.node(id).is(Mark::Key) {
            search.note_unread_value(id);
        }
    }
}
