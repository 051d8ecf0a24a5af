//! Finds every fault of a document that a type has already refused, in any format.
//!
//! The type is deserialized again from a [`Tree`]. Where a value fails, its fault is
//! recorded, the node is patched with a stand-in, and that value alone is read again, so
//! one pass usually finds everything. Whatever is built on the way is thrown away.
//!
//! | File | Job |
//! | --- | --- |
//! | `tree` | the document, and patches to it |
//! | `fault`, `wording` | the error type, and its codes and messages |
//! | `reader`, `access`, `cursor` | the `Deserializer` over the tree |
//! | `settle` | the loop: read, locate, mend, read again |
//! | `locate` | finds a fault's node when serde has buffered it |
//! | `mend` | decides whether a fault is the document's own, and records it |
//! | `stand_in` | finds a value that the type will take |

mod access;
mod cursor;
mod fault;
mod locate;
mod mend;
mod reader;
mod settle;
mod stand_in;
mod tree;
mod wording;

use std::cell::{Cell, RefCell};
use std::collections::HashMap;

use serde::de::DeserializeOwned;

use crate::report::{Locator, Report, Step, Violation};
use fault::{Cause, Fault};
use reader::Reader;
pub(crate) use tree::{Id, Kind, Tree};
use tree::{Mark, ROOT};
pub(crate) use wording::DUPLICATE;

/// The search may do the work of this many passes over the document,
const PASSES: usize = 8;
/// or of reading this many nodes, if that is more.
const LEAST_BUDGET: usize = 100_000;
/// Reading this many bytes of text counts as reading one node.
const BYTES_PER_NODE: usize = 64;

/// How the tree is shown to the type in one pass.
#[derive(Clone, Copy, PartialEq)]
enum Mode {
    /// As it is. Only this mode records and patches.
    Search,
    /// With a decoy, which nearly every type refuses, in place of this value.
    DecoyAt(Id),
    /// With a decoy after the item or entry `link`. Their container starts at `from`.
    DecoyAfter { from: Id, link: Id },
    /// Without this entry.
    Without(Id),
    /// Only the way to this node, which fails.
    Trace(Id),
}

struct Finding {
    node: Id,
    offset: u32,
    violation: Violation,
}

pub(crate) struct Search {
    tree: Tree,
    read_root: fn(Reader<'_>) -> Result<(), Fault>,
    mode: Cell<Mode>,
    findings: RefCell<Vec<Finding>>,
    most_findings: usize,
    /// The bytes that pointers may still take. Each repeats its keys, which may be huge.
    pointer_room: Cell<usize>,
    budget: Cell<usize>,
    stopped: Cell<bool>,
    truncated: Cell<bool>,
    /// A child was dropped while its container was being read, which must start over.
    again: Cell<bool>,
    /// A trace got as far as its node.
    reached: Cell<bool>,
    /// How many items of a long list this pass shows, and how many lists were cut short.
    window: Cell<usize>,
    cuts: Cell<usize>,
    /// For each container, its item or key on the way to the latest fault.
    resume: RefCell<HashMap<Id, Id>>,
    trials: RefCell<HashMap<Id, stand_in::Trial>>,
    /// The latest stand-in.
    recent: Cell<Id>,
    /// The keys of guessed variants that may be an enum's tag.
    guesses: RefCell<Vec<Id>>,
}

impl Search {
    pub(crate) fn new<T: DeserializeOwned>(tree: Tree, most_findings: usize) -> Self {
        let (nodes, bytes) = tree.size();
        let pass = nodes.saturating_add(bytes / BYTES_PER_NODE);
        Self {
            tree,
            read_root: |reader| T::deserialize(reader).map(drop),
            mode: Cell::new(Mode::Search),
            findings: RefCell::default(),
            most_findings,
            pointer_room: Cell::new(bytes.max(1 << 20)),
            budget: Cell::new(pass.saturating_mul(PASSES).max(LEAST_BUDGET)),
            stopped: Cell::new(false),
            truncated: Cell::new(false),
            again: Cell::new(false),
            reached: Cell::new(false),
            window: Cell::new(usize::MAX),
            cuts: Cell::new(0),
            resume: RefCell::default(),
            trials: RefCell::default(),
            recent: Cell::new(tree::NONE),
            guesses: RefCell::default(),
        }
    }

    /// Runs the search. `source` is the text that the tree's offsets are in, if there is one.
    /// `failed_at` is where the real format gave up, to blame if the search finds nothing.
    pub(crate) fn run(self, source: Option<&str>, failed_at: usize) -> Report {
        // Its outcome is in the findings.
        let _ = self.settle(ROOT, &mut |reader| (self.read_root)(reader));
        let mut findings = self.findings.take();
        let truncated = self.truncated.get() || self.stopped.get() || findings.is_empty();
        if findings.is_empty() {
            let violation =
                Violation::new(&[], "invalid", "holds a value that is not valid".to_owned());
            let offset = u32::try_from(failed_at).unwrap_or_default();
            findings.push(Finding { node: ROOT, offset, violation });
        }
        findings.sort_by_key(|finding| finding.offset);
        let mut locator = source.map(Locator::new);
        let violations = findings.into_iter().map(|Finding { offset, mut violation, .. }| {
            violation.location = locator.as_mut().map(|locator| locator.advance(offset as usize));
            violation
        });
        Report::new(violations.collect(), truncated)
    }

    /// Records a fault at `id`, or at the path `below` it.
    fn record(&self, id: Id, below: Vec<Step<'_>>, code: &'static str, message: String) {
        let mut findings = self.findings.borrow_mut();
        if findings.len() >= self.most_findings || self.pointer_room.get() == 0 {
            return self.stopped.set(true);
        }
        let path: Vec<Step<'_>> = self.tree.path(id).into_iter().chain(below).collect();
        let violation = Violation::new(&path, code, message);
        self.pointer_room.update(|room| room.saturating_sub(violation.pointer().len()));
        findings.push(Finding { node: id, offset: self.tree.node(id).offset, violation });
    }

    /// Records that `key` repeats an earlier one, and leaves its entry out.
    pub(crate) fn repeated(&self, key: Id) {
        let (code, message) = DUPLICATE;
        self.record(key, Vec::new(), code, message.to_owned());
        self.drop_as_lost(key);
    }

    fn drop_as_lost(&self, link: Id) {
        self.tree.mark(link, Mark::Dropped);
        self.tree.mark(link, Mark::Lost);
        self.tree.mark(self.tree.node(link).parent, Mark::Lossy);
        self.tree.taint(link);
    }

    /// Takes `work` from the budget, and fails once the search has to stop.
    fn spend(&self, work: usize) -> Result<(), Fault> {
        match self.budget.get().checked_sub(work) {
            Some(left) => self.budget.set(left),
            None => self.stopped.set(true),
        }
        if self.stopped.get() { Err(Fault::new(Cause::Interrupt)) } else { Ok(()) }
    }

    /// Notes what a real pass has shown. A probe proves nothing.
    fn learn(&self, id: Id, mark: Mark) {
        if self.mode.get() == Mode::Search {
            self.tree.mark(id, mark);
        }
    }
}
