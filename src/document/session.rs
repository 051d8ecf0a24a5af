//! What the readers of one tree share.

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};

use serde::de::{Deserialize, DeserializeOwned};

use super::complaint::{self, Complaint};
use super::fault::{Cause, Fault, errors_made, swap_log, without_words};
use super::junk::Junk;
use super::limits::Limits;
use super::log::Log;
use super::reader::{Reader, View};
use super::tree::{Children, Dialect, Id, ROOT, Tree};
use super::untyped::{Guesses, Mode};
use super::value::{Edit, Part, Value};
use crate::types::collection::list_hint;

/// Making an error is as much work as showing this many values.
const WORK_OF_AN_ERROR: usize = 4;
/// The work of a trial, beside its values and errors.
const WORK_OF_A_TRIAL: usize = 4;
/// One reading may make this many errors, and this many more for each value of the document.
const ROOM_FOR_COMPLAINTS: (usize, usize) = (1 << 20, 8);

/// Reads one type, and throws the value away.
pub(super) type Probe<'de> = fn(Reader<'de, '_>) -> Result<(), Fault>;

pub(super) fn probe<'de, T: Deserialize<'de>>(reader: Reader<'de, '_>) -> Result<(), Fault> {
    reader.read_as::<T>().map(drop)
}

/// Gives the `T` that the tree holds, from a reading of the whole document and nothing else.
pub(crate) fn read<T: DeserializeOwned>(tree: &Tree, limits: &Limits) -> Option<T> {
    if !tree.repeats().is_empty() {
        return None;
    }
    let session = Session::within(tree, limits);
    let _listeners = tree.has_untyped_text().then(|| session.listen());
    let outer = swap_log(Vec::new());
    let value = Reader::new(&session, View::Given(ROOT), tree.origin(ROOT).dialect).read_as();
    swap_log(outer);
    // A type may have dropped the error that says so.
    value.ok().filter(|_| !session.guesses.borrow().is_spent)
}

/// Gives what `read` does, and how many errors the type made on the way.
#[cfg(feature = "_http")]
pub(crate) fn counting_errors<T>(read: impl FnOnce() -> Result<T, Fault>) -> (Option<T>, usize) {
    let (before, outer) = (errors_made(), swap_log(Vec::new()));
    let value = read().ok();
    swap_log(outer);
    (value, errors_made().saturating_sub(before))
}

/// What a type made of a value.
pub(crate) struct Trial {
    pub(crate) fault: Option<Fault>,
    pub(crate) complaints: Vec<Complaint>,
    pub(super) has_lost_errors: bool,
    pub(super) work: usize,
}

pub(crate) struct Session<'de> {
    pub(crate) tree: &'de Tree,
    pub(crate) edits: BTreeMap<Id, Edit>,
    /// The values shown so far, with one more for each 64 bytes of text.
    pub(crate) work: Cell<usize>,
    /// Whether a type has panicked in [`Self::run`]. It should then be shown nothing more.
    pub(crate) has_panicked: Cell<bool>,
    probes: RefCell<Vec<Probe<'de>>>,
    pub(super) guesses: RefCell<Guesses>,
    may_cut: bool,
    /// The node that junk stands in for, during one trial.
    junk: Cell<Option<(Id, Junk)>>,
    junk_values: OnceCell<[Value; 3]>,
}

impl<'de> Session<'de> {
    pub(crate) fn within(tree: &'de Tree, limits: &Limits) -> Self {
        let (edits, work, has_panicked, probes, guesses, junk, junk_values) = Default::default();
        let may_cut = limits.may_search;
        Self { tree, edits, work, has_panicked, probes, guesses, may_cut, junk, junk_values }
    }

    /// The number by which [`Self::run`] reads a `T`.
    pub(crate) fn probe<T: Deserialize<'de>>(&self) -> usize {
        self.number(probe::<T>)
    }

    pub(super) fn number(&self, probe: Probe<'de>) -> usize {
        let mut probes = self.probes.borrow_mut();
        // Functions at one address do the same, and one function at two only takes two numbers.
        probes.iter().position(|&known| std::ptr::fn_addr_eq(known, probe)).unwrap_or_else(|| {
            probes.push(probe);
            probes.len().saturating_sub(1)
        })
    }

    /// Shows `value` to a type. Gives its error, if any, and all that it made on the way.
    pub(crate) fn run(&self, probe: usize, value: &Value, like: Dialect) -> (Option<Fault>, Log) {
        let probe = self.probes.borrow().get(probe).copied();
        self.guesses.borrow_mut().restart();
        let _listeners = self.tree.has_untyped_text().then(|| self.listen());
        let outer = swap_log(Vec::new());
        let reader = Reader::new(self, value.into(), like);
        // A type may count on more than its format promises, such as a list that is never empty.
        let result = probe.and_then(|probe| catch_unwind(AssertUnwindSafe(|| probe(reader))).ok());
        self.has_panicked.set(self.has_panicked.get() || result.is_none());
        let fault = result.map_or_else(|| Some(Fault::new(Cause::Opaque)), Result::err);
        (fault, swap_log(outer).into_iter().collect())
    }

    /// Shows `value` to a type, with the right forms for its untyped text. Gives every complaint.
    pub(crate) fn ask(&self, probe: usize, value: &Value) -> Trial {
        self.guesses.borrow_mut().restart();
        let first = self.record(probe, value, Dialect::Variable);
        if !self.guesses.borrow().has_shown_any() {
            return first;
        }
        self.run(probe, value, Dialect::Variable);
        self.record(probe, value, Dialect::Variable)
    }

    /// The same, with the forms that were chosen last.
    pub(crate) fn record(&self, probe: usize, value: &Value, like: Dialect) -> Trial {
        let probe = self.probes.borrow().get(probe).copied();
        let _listeners = self.listen();
        self.trial(probe.unwrap_or(|_| Ok(())), value.into(), like, Mode::Recording)
    }

    /// Reads `view` once. The errors stay out of the log that reports are made from.
    pub(super) fn trial(
        &self,
        probe: Probe<'de>,
        view: View<'_>,
        like: Dialect,
        mode: Mode,
    ) -> Trial {
        let (work, errors, complaints) = (self.work.get(), errors_made(), complaint::count());
        let outer_mode = std::mem::replace(&mut self.guesses.borrow_mut().mode, mode);
        let outer_log = swap_log(Vec::new());
        let mut reader = Reader::new(self, view, like);
        reader.is_on_trial = true;
        let result = without_words(|| catch_unwind(AssertUnwindSafe(|| probe(reader))));
        self.has_panicked.set(self.has_panicked.get() || result.is_err());
        let fault = result.map_or_else(|_| Some(Fault::new(Cause::Opaque)), Result::err);
        swap_log(outer_log);
        self.guesses.borrow_mut().mode = outer_mode;
        if mode != Mode::Choosing {
            list_hint::take();
        }
        let errors = errors_made().saturating_sub(errors).saturating_mul(WORK_OF_AN_ERROR);
        let work = self.work.get().saturating_sub(work).saturating_add(errors);
        Trial {
            fault,
            has_lost_errors: complaint::is_full(),
            complaints: complaint::take_after(complaints),
            work: work.saturating_add(WORK_OF_A_TRIAL),
        }
    }

    fn listen(&self) -> (complaint::Listener, list_hint::Listener) {
        let (least, per_value) = ROOM_FOR_COMPLAINTS;
        let room = self.tree.weight(ROOT).saturating_mul(per_value).saturating_add(least);
        (complaint::Listener::new(room, self.tree.addresses()), list_hint::Listener::new())
    }

    /// Runs `trial` with `junk` in place of the node `id`.
    pub(super) fn with_junk<R>(&self, id: Id, junk: Junk, trial: impl FnOnce() -> R) -> R {
        self.junk.set(Some((id, junk)));
        let result = trial();
        self.junk.set(None);
        result
    }

    /// What the type is shown in place of the node `id`, if not that node.
    #[inline]
    pub(super) fn in_place_of(&self, id: Id) -> Option<&Value> {
        if let Some((_, junk)) = self.junk.get().filter(|&(node, _)| node == id) {
            return self.junk_values.get_or_init(|| Junk::ALL.map(Junk::value)).get(junk as usize);
        }
        match self.edits.get(&id) {
            Some(Edit::StandIn(value)) => Some(value),
            _ => None,
        }
    }

    /// Whether a type may be shown a large value with parts left out.
    pub(super) fn may_show_pieces(&self) -> bool {
        self.may_cut && !self.has_panicked.get()
    }

    /// The work of reading `view` once.
    pub(super) fn weight(&self, view: View<'_>) -> usize {
        match view {
            View::Given(id) => self.tree.weight(id),
            View::Made(_) => {
                self.parts(view).map(|(_, value)| self.weight(value)).fold(1, usize::saturating_add)
            }
        }
    }

    #[inline]
    pub(super) fn spend(&self, work: usize) {
        self.work.update(|done| done.saturating_add(work));
    }

    /// Whether the type sees something else in `node` than its writer will leave there.
    pub(crate) fn is_edited(&self, node: Id) -> bool {
        self.edits.range(self.tree.span(node)).any(|(_, edit)| !matches!(edit, Edit::Remove))
    }

    pub(crate) fn has_lost_parts(&self, node: Id) -> bool {
        let is_part = |id| self.tree.parent(id) == Some(node);
        let mut edits = self.edits.range(self.tree.span(node));
        edits.any(|(&id, edit)| matches!(edit, Edit::Lose) && is_part(id))
    }

    /// A container's parts, as edited.
    pub(super) fn parts<'a>(&'a self, container: View<'a>) -> Parts<'a> {
        let (made, given): (&[Part], _) = match container {
            View::Given(id) => match self.edits.get(&id) {
                Some(Edit::Add(parts)) => (parts, Some(self.tree.children(id))),
                _ => (&[], Some(self.tree.children(id))),
            },
            View::Made(Value::Parts(_, parts)) => (parts, None),
            View::Made(_) => (&[], None),
        };
        Parts { made: made.iter(), given, edits: &self.edits }
    }

    /// The same, to build other values from.
    pub(crate) fn parts_of(&self, container: Id) -> impl Iterator<Item = Part> {
        let parts = self.parts(View::Given(container));
        parts.map(|(key, value)| Part { key: key.map(Value::from), value: value.into() })
    }
}

#[derive(Clone)]
pub(super) struct Parts<'a> {
    made: std::slice::Iter<'a, Part>,
    given: Option<Children<'a>>,
    edits: &'a BTreeMap<Id, Edit>,
}

impl<'a> Iterator for Parts<'a> {
    type Item = (Option<View<'a>>, View<'a>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        if let Some(Part { key, value }) = self.made.next() {
            return Some((key.as_ref().map(View::from), value.into()));
        }
        let is_shown = |(_, value): &(_, Id)| {
            !matches!(self.edits.get(value), Some(Edit::Remove | Edit::Lose))
        };
        let (key, value) = self.given.as_mut()?.find(is_shown)?;
        Some((key.map(View::Given), View::Given(value)))
    }
}
