//! What one reading has decided about its untyped nodes, and how much work that took.

use std::collections::{HashMap, HashSet};

use super::attempt::Counts;
use super::form::{self, Form};
use crate::document::tree::{Clue, Dialect, Id, ROOT, Tree};
use crate::types::collection::list_hint;

/// Trials may do the work of this many passes over the document,
const PASSES: usize = 128;
/// or of reading this many values, if that is more.
const LEAST_BUDGET: usize = 2_000_000;

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Mode {
    /// Each value whose type serde named chooses the forms of its nodes.
    #[default]
    Choosing,
    /// Forms stay as they are, since there is junk in the document.
    Frozen,
    /// Forms stay as they are, and the complaints of every value are kept.
    Recording,
}

#[derive(Default)]
pub(crate) struct Guesses {
    pub(crate) mode: Mode,
    /// Whether the budget has run out. The document is then refused.
    pub(crate) is_spent: bool,
    work: usize,
    /// The nodes that have left their first form, or have been in another.
    forms: HashMap<Id, Form>,
    /// The variables whose first form is a list, since one of our types asked for that.
    hinted_lists: HashSet<Id>,
    has_shown_a_list_variable: bool,
    /// The nodes that were shown in a form that may be wrong, in order.
    pub(super) shown: Vec<Id>,
    /// The values, each with its type, whose nodes have their final forms.
    pub(super) decided: HashSet<(Id, usize)>,
    /// The nodes that got their forms in a piece of the document, with their refusals there.
    pub(super) known: HashMap<Id, Counts>,
}

impl Guesses {
    /// Starts another reading. What was learnt piece by piece is kept, since it is dear.
    pub(crate) fn restart(&mut self) {
        let Self { mut forms, known, hinted_lists, .. } = std::mem::take(self);
        if known.is_empty() {
            return;
        }
        forms.retain(|id, _| known.contains_key(id));
        *self = Self { forms, known, hinted_lists, ..Self::default() };
    }

    #[inline]
    pub(crate) fn form(&self, tree: &Tree, id: Id) -> Form {
        let chosen = if self.forms.is_empty() { None } else { self.forms.get(&id).copied() };
        chosen.unwrap_or_else(|| self.first_form(tree, id))
    }

    #[inline]
    pub(super) fn first_form(&self, tree: &Tree, id: Id) -> Form {
        if !self.hinted_lists.is_empty() && self.hinted_lists.contains(&id) {
            return if tree.clue(id) == Clue::BadBrackets { Form::Ambiguous } else { Form::List };
        }
        form::first(tree, id)
    }

    pub(super) fn set_form(&mut self, id: Id, form: Form) {
        self.known.remove(&id);
        self.forms.insert(id, form);
    }

    /// Notes that a node is being shown, and gives its form.
    #[inline]
    pub(crate) fn show(&mut self, tree: &Tree, id: Id) -> Form {
        self.shown.push(id);
        self.has_shown_a_list_variable |= would_split(tree, id);
        self.form(tree, id)
    }

    pub(crate) fn has_shown_any(&self) -> bool {
        !self.shown.is_empty()
    }

    /// All but the first `count` nodes that were shown, each once.
    pub(super) fn shown_after(&self, count: usize) -> Vec<Id> {
        let mut shown = self.shown.get(count..).unwrap_or_default().to_vec();
        shown.sort_unstable();
        shown.dedup();
        shown
    }

    /// Whether a reading that made no error may still be wrong, or hides decided nodes.
    #[inline]
    pub(super) fn needs_review(&self, shown_before: usize) -> bool {
        self.shown.len() > shown_before
            && (self.has_shown_a_list_variable || !self.decided.is_empty())
    }

    /// `OneOrMany` and `ScopeSet` take `a,b` as one value with no error, and hint that a list
    /// would do. Tells whether that changes a node's form.
    pub(super) fn follow_list_hints(&mut self, tree: &Tree) -> bool {
        let mut is_changed = false;
        for id in list_hint::take().into_iter().filter_map(|address| tree.at_address(address)) {
            is_changed |= would_split(tree, id) && self.hinted_lists.insert(id);
        }
        is_changed
    }

    pub(super) fn spend(&mut self, tree: &Tree, work: usize) {
        self.work = self.work.saturating_add(work);
        self.is_spent |= self.work > tree.weight(ROOT).saturating_mul(PASSES).max(LEAST_BUDGET);
    }
}

/// Whether `id` is a variable that, as a list, is something other than its own text alone.
#[inline]
fn would_split(tree: &Tree, id: Id) -> bool {
    tree.origin(id).dialect == Dialect::Variable
        && tree.may_be_list(id)
        && (tree.text(id).is_empty()
            || tree.text(id).contains(',')
            || tree.text(id).starts_with('['))
}
