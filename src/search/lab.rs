//! What all the trials on one document share: the edits, the work budget, and what is remembered.

use std::cell::{Cell, RefCell};
use std::collections::{HashMap, HashSet};

use serde::de::DeserializeOwned;

use crate::document::fault::{Cause, Facts, Fault, errors_made};
use crate::document::log::Log;
use crate::document::tree::{Dialect, Id, ROOT, Tree};
use crate::document::value::{Edit, Part, Value};
use crate::document::{Limits, Session};

// Work is counted and never timed, so a document always gets the same report. The unit is one
// value shown to a type.

/// The work of one error. Errors are all that we see of the work inside serde's buffers.
const ERROR_WORK: usize = 6;
/// The unit of work allows for this many copies of a value in serde's buffers.
const FREE_COPIES: usize = 10;
/// Comparing this many keys is one unit of work.
const KEYS_PER_UNIT: usize = 16;
/// The work of setting up one trial.
const TRIAL_WORK: usize = 8;
/// The search may do the work of this many passes over the document,
const PASSES: usize = 10;
/// and of this many more over its text, which is quicker to read,
const TEXT_PASSES: usize = 40;
/// and this many times whatever the first reading took beyond one pass, that reading included.
const FIRST_READINGS: usize = 4;
/// However small the document, it may do this much,
const LEAST_BUDGET: usize = 260_000;
/// and this much more for each value, up to so many values. In a tiny document, most of the work
/// is errors and copies, which take longer than we count them for.
const HEAD_START: (usize, usize) = (50, 2_800);

/// A value up to this weight is cheap enough to show in every trial.
const SMALL: usize = 24;

pub(super) struct Lab<'de> {
    pub(super) tree: &'de Tree,
    /// How deep the document nests.
    depth: usize,
    session: RefCell<Session<'de>>,
    /// Set by the first reading, which is of the document as it was written.
    budget: Cell<Option<usize>>,
    /// The messages that types made, and dropped, in readings that passed.
    harmless: RefCell<HashSet<String>>,
    /// A stand-in for each type that serde has named, by its probe, or that there is none.
    pub(super) stand_ins: RefCell<HashMap<usize, Option<Value>>>,
    /// The latest value that was made up for a field of this name. It often fits the next one.
    pub(super) field_values: RefCell<HashMap<String, Value>>,
}

impl<'de> Lab<'de> {
    pub(super) fn new(tree: &'de Tree, limits: &Limits) -> Self {
        Self {
            tree,
            depth: depth(tree),
            session: RefCell::new(Session::within(tree, limits)),
            budget: Cell::new(None),
            harmless: RefCell::default(),
            stand_ins: RefCell::default(),
            field_values: RefCell::default(),
        }
    }

    /// The number by which [`Self::run`] reads a `T`.
    pub(super) fn probe<T: DeserializeOwned>(&self) -> usize {
        self.session.borrow().probe::<T>()
    }

    /// Shows `value` to a type. Gives the error that it returned, and all that it made.
    pub(super) fn run(&self, probe: usize, value: &Value, like: Dialect) -> (Option<Fault>, Log) {
        if self.is_over() {
            return (Some(Fault::new(Cause::Opaque)), Log::default());
        }
        let (work_before, errors_before) = (self.work(), errors_made());
        let (fault, log) = self.session.borrow().run(probe, value, like);
        let shown = self.work().saturating_sub(work_before);
        self.spend(self.unseen_work(shown, errors_made().saturating_sub(errors_before)));
        if self.budget.get().is_none() {
            self.budget.set(Some(budget(self.tree, self.work())));
        }
        if fault.is_none() {
            self.note_as_harmless(&log);
        }
        (fault, log)
    }

    /// Estimates the work inside serde's buffers, for a trial that has shown so many `values`.
    ///
    /// An untagged enum copies its whole value, and as a rule makes an error before a variant fits. So
    /// nested ones copy a value once for each level, on average half of them, and make as many errors.
    fn unseen_work(&self, values: usize, errors: usize) -> usize {
        let copies = values.saturating_mul(errors.min(self.depth).saturating_sub(FREE_COPIES)) / 2;
        errors.saturating_mul(ERROR_WORK).saturating_add(copies).saturating_add(TRIAL_WORK)
    }

    /// Counts the work of looking for a name among `entries`.
    pub(super) fn spend_on_lookup(&self, entries: &[Part]) {
        self.spend(entries.len() / KEYS_PER_UNIT);
    }

    fn spend(&self, work: usize) {
        self.session.borrow().work.update(|done| done.saturating_add(work));
    }

    /// Whether the budget is spent, or a type has panicked. From then on every trial fails without
    /// running, so whatever is concluded from one must not be recorded.
    pub(super) fn is_over(&self) -> bool {
        let is_spent = self.budget.get().is_some_and(|budget| self.work() > budget);
        is_spent || self.session.borrow().has_panicked.get()
    }

    fn work(&self) -> usize {
        self.session.borrow().work.get()
    }

    fn note_as_harmless(&self, log: &Log) {
        let mut harmless = self.harmless.borrow_mut();
        for words in log.iter().filter(|facts| facts.may_be_rule()).map(|f| f.cause.words()) {
            if !harmless.contains(words) {
                harmless.insert(words.to_owned());
            }
        }
    }

    /// Whether the type has also made this error on its way to accepting a value.
    pub(super) fn is_harmless(&self, error: &Facts) -> bool {
        let words = error.cause.words();
        !words.is_empty() && self.harmless.borrow().contains(words)
    }

    pub(super) fn is_small(&self, value: &Value) -> bool {
        value.id().is_none_or(|id| self.tree.weight(id) <= SMALL)
    }

    /// A container's parts, as edited.
    pub(super) fn parts_of(&self, container: Id) -> Vec<Part> {
        self.some_parts_of(container, 0, usize::MAX)
    }

    pub(super) fn some_parts_of(&self, container: Id, skip: usize, take: usize) -> Vec<Part> {
        self.session.borrow().parts_of(container).skip(skip).take(take).collect()
    }

    pub(super) fn edit_of(&self, node: Id) -> Option<Edit> {
        self.session.borrow().edits.get(&node).cloned()
    }

    /// Sets or removes a node's edit, and gives the one that it had.
    pub(super) fn set_edit(&self, node: Id, edit: Option<Edit>) -> Option<Edit> {
        let edits = &mut self.session.borrow_mut().edits;
        match edit {
            Some(edit) => edits.insert(node, edit),
            None => edits.remove(&node),
        }
    }

    /// Whether the type sees something else in `node` than its writer will leave there.
    pub(super) fn is_edited(&self, node: Id) -> bool {
        self.session.borrow().is_edited(node)
    }

    /// Whether a part of `container` was left out for want of a stand-in.
    pub(super) fn has_lost_parts(&self, container: Id) -> bool {
        self.session.borrow().has_lost_parts(container)
    }
}

/// All the work that may be done on a document whose first reading took `first_reading`.
///
/// A reading takes more than one pass where untagged variants read a value in turn, and where
/// untyped text is tried in several forms. Every later reading of that value takes as much.
fn budget(tree: &Tree, first_reading: usize) -> usize {
    let values = tree.weight(ROOT).saturating_mul(PASSES);
    let text = (tree.bytes() / 64).saturating_mul(TEXT_PASSES);
    let rereading = first_reading.saturating_sub(tree.weight(ROOT)).saturating_mul(FIRST_READINGS);
    let (for_each, most) = HEAD_START;
    let least = tree.weight(ROOT).min(most).saturating_mul(for_each).saturating_add(LEAST_BUDGET);
    values.saturating_add(text).saturating_add(rereading).max(least)
}

fn depth(tree: &Tree) -> usize {
    // Where each container ends that holds the current node.
    let (mut ends, mut deepest) = (Vec::new(), 0);
    for node in tree.span(ROOT).filter(|&node| tree.kind(node).is_container()) {
        while ends.pop_if(|end| *end <= node).is_some() {}
        ends.push(tree.span(node).end);
        deepest = deepest.max(ends.len());
    }
    deepest
}
