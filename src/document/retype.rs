//! Loose text where serde asks for a value before it knows the type.
//!
//! Such text is lent as it is, or in YAML as the core schema has it. When the type refuses that,
//! the node gets another form, and the nearest value whose type serde named is read again.
//! An error names refused text by its address. It names a number only by its value, so every
//! node with that value changes, and each is then tried in its first form again.

use std::collections::HashMap;

use super::fault::{Cause, Facts, Fault, Found, swap_log};
use super::reader::Reader;
use super::scalar::Scalar;
use super::session::Session;
use super::tree::{Dialect, Id, Kind, ROOT, Tree};
use crate::report::expected::{self, Sort};

/// Reading again may take the work of this many passes over the document,
const PASSES: usize = 32;
/// or of reading this many values, if that is more.
const LEAST_WORK: usize = 2_000_000;

/// The most items of a tuple that serde reads.
const LONGEST_TUPLE: usize = 16;

pub(super) const TOO_MANY: Cause = Cause::Unreadable(
    "too_large",
    "has too many values whose type shows only when they are refused; give fewer",
);

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    /// As if nothing had been refused.
    First,
    Text,
    Scalar(Scalar),
    List,
    /// An empty parameter that is left out.
    Absent,
    /// A parameter with several values, as an entry for each. A map keeps the last.
    Spread,
}

#[derive(Default)]
pub(super) struct Guesses {
    forms: HashMap<Id, Form>,
    /// The nodes that were shown in a form that may be wrong, in order.
    shown: Vec<Id>,
    wasted: usize,
    pub(super) is_spent: bool,
}

impl Guesses {
    #[inline]
    pub(super) fn form(&self, id: Id) -> Form {
        if self.forms.is_empty() {
            Form::First
        } else {
            *self.forms.get(&id).unwrap_or(&Form::First)
        }
    }

    pub(super) fn note(&mut self, id: Id) {
        self.shown.push(id);
    }
}

/// The readings of one value. There is one on the stack for each level, so it is small.
pub(super) struct Attempts {
    /// Where its nodes start in `Guesses::shown`.
    start: usize,
    work: usize,
    retries: Option<Box<Retries>>,
}

impl Attempts {
    #[inline]
    pub(super) fn new(session: &Session<'_>) -> Self {
        Self {
            start: session.guesses.borrow().shown.len(),
            work: session.work.get(),
            retries: None,
        }
    }

    /// Whether the value must be read again, after a reading that ended with `fault`.
    #[inline]
    pub(super) fn again(&mut self, reader: &Reader<'_, '_>, fault: Option<&mut Fault>) -> bool {
        (fault.is_some() || self.retries.is_some()) && self.retry(reader, fault)
    }

    #[cold]
    fn retry(&mut self, reader: &Reader<'_, '_>, fault: Option<&mut Fault>) -> bool {
        let session = reader.session;
        let new = || Box::new(Retries { start: self.start, doubts: Vec::new(), testing: None });
        if !self.retries.get_or_insert_with(new).change(reader, fault.as_deref()) {
            return false;
        }
        let mut guesses = session.guesses.borrow_mut();
        let before = std::mem::replace(&mut self.work, session.work.get());
        guesses.wasted = guesses.wasted.saturating_add(self.work.saturating_sub(before));
        let most = session.tree.weight(ROOT).saturating_mul(PASSES).max(LEAST_WORK);
        // A reading that passed may rest on wrong guesses. The next one then fails.
        guesses.is_spent = guesses.wasted > most;
        if let Some(fault) = fault.filter(|_| guesses.is_spent) {
            *fault = Fault::new(TOO_MANY);
            return false;
        }
        guesses.shown.truncate(self.start);
        super::fault::clear_log();
        true
    }
}

struct Retries {
    start: usize,
    /// Nodes that changed with others, and may not have needed to.
    doubts: Vec<(Id, Form)>,
    /// The one that is back in its first form for this reading.
    testing: Option<(Id, Form)>,
}

impl Retries {
    /// Gives some node another form, if that may help.
    fn change(&mut self, reader: &Reader<'_, '_>, fault: Option<&Fault>) -> bool {
        let (tree, guesses) = (reader.session.tree, &mut *reader.session.guesses.borrow_mut());
        let Some(fault) = fault else {
            self.doubts.retain(|&(id, form)| guesses.form(id) == form);
            self.testing = self.doubts.pop();
            let Some((id, _)) = self.testing else { return false };
            return guesses.forms.insert(id, Form::First).is_some();
        };
        if let Some((id, needed)) = self.testing.take() {
            return guesses.forms.insert(id, needed).is_some();
        }
        // A parameter that was left out is not among those shown.
        let may_be_absent = reader.dialect == Dialect::Parameter;
        if (guesses.shown.len() <= self.start && !may_be_absent) || *fault.cause() == TOO_MANY {
            return false;
        }
        // A value further in, whose type serde named, has had its own attempts.
        let is_ours = fault.0.trail.iter().all(|exit| exit.probe.is_none());
        let log = swap_log(Vec::new());
        let mut dropped = log.iter().rev().filter(|_| matches!(fault.cause(), Cause::Foreign(_)));
        let changed = is_ours
            && (self.retype(tree, guesses, &fault.0.facts, fault.node(tree))
                || dropped.any(|facts| self.retype(tree, guesses, facts, facts.node(tree))));
        swap_log(log);
        // Only the map around a parameter can show it more or less often.
        changed
            || (reader.kind().is_map()
                && (self.spread(tree, guesses, fault) || self.leave_out(tree, guesses, fault)))
    }

    /// Several values where a list is refused are repeats, unless their field then objects.
    fn spread(&mut self, tree: &Tree, guesses: &mut Guesses, fault: &Fault) -> bool {
        let refused = fault.node(tree);
        let objects = |id: Id| match fault.cause() {
            Cause::Duplicate(name) => tree.text(id.saturating_sub(1)) == *name,
            Cause::WrongType(Found::Text, expected) => {
                expected::sort(expected) == Some(Sort::Array)
                    && refused.is_some_and(|item| tree.span(id).contains(&item))
            }
            _ => false,
        };
        let mut forms = guesses.forms.iter_mut();
        if let Some((_, form)) = forms.find(|(id, form)| **form == Form::Spread && objects(**id)) {
            *form = Form::List;
            return true;
        }
        let is_suspect = |&id: &Id| {
            matches!(fault.cause(), Cause::WrongType(Found::List, _))
                && tree.kind(id) == Kind::Many
                && guesses.form(id) == Form::First
        };
        let suspects: Vec<Id> =
            guesses.shown.iter().skip(self.start).copied().filter(is_suspect).collect();
        self.change_all(guesses, &suspects, Form::Spread)
    }

    fn retype(
        &mut self,
        tree: &Tree,
        guesses: &mut Guesses,
        facts: &Facts,
        at: Option<Id>,
    ) -> bool {
        let Cause::WrongType(found, expected) = &facts.cause else { return false };
        let shown = guesses.shown.get(self.start..).unwrap_or_default();
        if *found == Found::Text {
            let Some(id) = at.filter(|id| shown.contains(id)) else { return false };
            let is_open = matches!(guesses.form(id), Form::First | Form::Text);
            let sort = expected::sort(expected);
            let Some(form) = form_for(tree, id, sort).filter(|_| is_open) else { return false };
            guesses.forms.insert(id, form);
            for item in alike(tree, id, shown) {
                if let Some(form) = form_for(tree, item, sort) {
                    guesses.forms.entry(item).or_insert(form);
                }
            }
            return true;
        }
        let is_suspect = |&id: &Id| {
            tree.origin(id).dialect == Dialect::Yaml
                && tree.kind(id) == Kind::Loose
                && guesses.form(id) == Form::First
                && Scalar::core(tree.text(id)).is_some_and(|scalar| scalar.may_be(*found))
        };
        let suspects: Vec<Id> = shown.iter().copied().filter(is_suspect).collect();
        self.change_all(guesses, &suspects, Form::Text)
    }

    /// An empty parameter that its type refuses is absent, unless its field must be there.
    fn leave_out(&mut self, tree: &Tree, guesses: &mut Guesses, fault: &Fault) -> bool {
        if let Cause::Missing(name) = fault.cause() {
            let is_named = |id: Id| tree.text(id.saturating_sub(1)) == *name;
            let mut forms = guesses.forms.iter_mut();
            let absent = forms.find(|(id, form)| **form == Form::Absent && is_named(**id));
            return absent.map(|(_, form)| *form = Form::Text).is_some();
        }
        let refused = fault.node(tree);
        let is_suspect = |&id: &Id| {
            tree.origin(id).dialect == Dialect::Parameter
                && tree.kind(id) == Kind::Loose
                && tree.text(id).is_empty()
                && tree.is_key(id.saturating_sub(1))
                && matches!(guesses.form(id), Form::First | Form::List)
                && refused.is_none_or(|refused| tree.span(id).contains(&refused))
        };
        let shown = guesses.shown.iter().skip(self.start);
        let suspects: Vec<Id> = shown.copied().filter(is_suspect).collect();
        let changed = self.change_all(guesses, &suspects, Form::Absent);
        // With nothing to name the node, even a lone suspect may be innocent of a later fault.
        if let ([only], None) = (suspects.as_slice(), refused) {
            self.doubts.push((*only, Form::Absent));
        }
        changed
    }

    fn change_all(&mut self, guesses: &mut Guesses, suspects: &[Id], form: Form) -> bool {
        guesses.forms.extend(suspects.iter().map(|&id| (id, form)));
        if suspects.len() > 1 {
            self.doubts.extend(suspects.iter().map(|&id| (id, form)));
        }
        !suspects.is_empty()
    }
}

/// The `shown` items of a loose list that have the type of `item`: all, unless a tuple would fit.
fn alike(tree: &Tree, item: Id, shown: &[Id]) -> Vec<Id> {
    let parent = |id: Id| tree.ancestry(id).nth(1);
    let list = parent(item).filter(|&list| matches!(tree.kind(list), Kind::Many | Kind::Loose));
    let items =
        Vec::from_iter(shown.iter().copied().filter(|&id| list.is_some() && parent(id) == list));
    if items.len() > LONGEST_TUPLE { items } else { Vec::new() }
}

/// The form in which a type that expected another `sort` of value may take the text.
fn form_for(tree: &Tree, id: Id, sort: Option<Sort>) -> Option<Form> {
    let (text, dialect) = (tree.text(id), tree.origin(id).dialect);
    let number = || Scalar::loose_number(text, dialect, false).map(Form::Scalar);
    let boolean = || Scalar::loose_bool(text).map(Form::Scalar);
    let list = || tree.may_be_list(id).then_some(Form::List);
    let several = || list().filter(|_| tree.children(id).nth(1).is_some());
    match sort {
        Some(Sort::Integer | Sort::Number) => number().or_else(several),
        Some(Sort::Boolean) => boolean().or_else(several),
        Some(Sort::Array) => list(),
        Some(_) => None,
        None => number().or_else(boolean).or_else(list),
    }
}
