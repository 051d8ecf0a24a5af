//! What the readers of one tree share.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};

use serde::de::{Deserialize, DeserializeOwned};

use super::fault::{Cause, Fault, swap_log};
use super::log::Log;
use super::reader::{Reader, View};
use super::retype::Guesses;
use super::tree::{Children, Dialect, Id, ROOT, Tree};
use super::value::{Edit, Part, Value};

/// Reads one type, and throws the value away.
type Probe<'de> = fn(Reader<'de, '_>) -> Result<(), Fault>;

fn probe<'de, T: Deserialize<'de>>(reader: Reader<'de, '_>) -> Result<(), Fault> {
    reader.read_as::<T>().map(drop)
}

/// Gives the `T` that the tree holds. The type is shown nothing but the document.
pub(crate) fn read<T: DeserializeOwned>(tree: &Tree) -> Option<T> {
    if !tree.repeats().is_empty() {
        return None;
    }
    let session = Session::new(tree);
    let outer = swap_log(Vec::new());
    let value = Reader::new(&session, View::Given(ROOT), tree.origin(ROOT).dialect).read_as();
    swap_log(outer);
    value.ok()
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
}

impl<'de> Session<'de> {
    pub(crate) fn new(tree: &'de Tree) -> Self {
        let (edits, work, has_panicked, probes, guesses) = Default::default();
        Self { tree, edits, work, has_panicked, probes, guesses }
    }

    /// The number by which [`Self::run`] reads a `T`.
    pub(crate) fn probe<T: Deserialize<'de>>(&self) -> usize {
        self.number(probe::<T>)
    }

    fn number(&self, probe: Probe<'de>) -> usize {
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
        self.guesses.take();
        let outer = swap_log(Vec::new());
        let reader = Reader::new(self, value.into(), like);
        // A type may count on more than its format promises, such as a list that is never empty.
        let result = probe.and_then(|probe| catch_unwind(AssertUnwindSafe(|| probe(reader))).ok());
        self.has_panicked.set(self.has_panicked.get() || result.is_none());
        let fault = result.map_or_else(|| Some(Fault::new(Cause::Opaque)), Result::err);
        (fault, swap_log(outer).into_iter().collect())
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
        let is_part = |id| self.tree.ancestry(id).nth(1) == Some(node);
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
        let own = |view: View<'_>| match view {
            View::Given(id) => Value::Given(id),
            View::Made(value) => value.clone(),
        };
        let parts = self.parts(View::Given(container));
        parts.map(move |(key, value)| Part { key: key.map(own), value: own(value) })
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
