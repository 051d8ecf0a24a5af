//! Says why a type refused a document. It may show the type made-up values, so it gives none.
//!
//! The type is a black box. A **trial** reads one value inside the least that its ancestors need,
//! which is its **place**. For a value that fails, the search finds the parts that fail alone and
//! goes into them. A value with no such part is a fault. It is recorded, and gets a **stand-in**.
//! Then the whole document is read again with the stand-ins. Only when that passes is the
//! report known to be whole; otherwise another round starts from the new error.
//!
//! | File | Job |
//! | --- | --- |
//! | `place`, `log` | trials, and what their errors show |
//! | `direct` | the short way, where the error itself names the part |
//! | `list`, `object`, `sift` | the parts that fail alone |
//! | `grow`, `invent` | the smallest objects that pass, and made-up values |
//! | `blame` | records a fault and gets it out of the way |
//! | `reason`, `words` | its code and message |
//! | `survey` | which field each key of a config means, by the same trials |
//! | `findings` | the result, and the report that it makes |

mod blame;
mod direct;
mod findings;
mod grow;
mod invent;
mod list;
mod log;
mod object;
mod place;
mod reason;
mod sift;
mod survey;
mod words;

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use serde::de::DeserializeOwned;

use crate::document::fault::Cause;
use crate::document::tree::{Id, Kind, ROOT, Tree};
use crate::document::value::{Edit, Value};
use crate::document::{Limits, Session};
pub(crate) use findings::{Finding, Findings, Source};
use place::{Failure, Place};
pub(crate) use reason::Reason;
pub(crate) use survey::survey;

/// The search may do the work of this many passes over the document,
const PASSES: usize = 10;
/// or of reading this many values, if that is more.
const LEAST_BUDGET: usize = 500_000;

/// Finds every fault of a document that `T` has refused.
pub(crate) fn explain<T: DeserializeOwned>(tree: &Tree, limits: &Limits) -> Findings {
    let search = Search::new(tree, limits.violations);
    let root = Place::root(search.session.probe::<T>(), tree.origin(ROOT).dialect);
    search.run_rounds(root)
}

struct Search<'de> {
    session: Session<'de>,
    budget: usize,
    /// For each type that serde has named, a value that it takes.
    stand_ins: RefCell<HashMap<usize, Option<Value>>>,
    /// The values still to go into, last first. A list, so that depth takes no stack.
    jobs: Vec<(Rc<Site>, Failure)>,
    found: Findings,
    most_findings: usize,
    /// How many edits were made. A round that makes none would repeat itself.
    progress: usize,
    /// Whether a variable's name still has to be matched to its field.
    is_survey: bool,
}

/// A node of the document, and how to try values in its stead.
struct Site {
    node: Id,
    place: Place,
    parent: Option<Rc<Site>>,
}

impl<'de> Search<'de> {
    fn new(tree: &'de Tree, most_findings: usize) -> Self {
        Self {
            session: Session::new(tree),
            budget: tree.weight(ROOT).saturating_mul(PASSES).max(LEAST_BUDGET),
            stand_ins: RefCell::default(),
            jobs: Vec::new(),
            found: Findings::default(),
            most_findings,
            progress: 0,
            is_survey: false,
        }
    }

    fn run_rounds(mut self, place: Place) -> Findings {
        self.session.tree.repeats().iter().for_each(|&key| self.repeated(key));
        let root = Rc::new(Site { node: ROOT, place, parent: None });
        while !matches!(self.session.edits.get(&ROOT), Some(Edit::Lose)) {
            let Err(failure) = self.trial(&root.place, &Value::Given(ROOT)) else { break };
            let before = self.progress;
            self.jobs.push((Rc::clone(&root), failure));
            while let Some((site, failure)) = self.jobs.pop() {
                self.examine(&site, &failure);
                if self.is_over() {
                    self.last_resort(site.node, &failure);
                    self.jobs.clear();
                }
            }
            if self.is_over() || self.progress == before {
                self.found.truncated = true;
                break;
            }
        }
        self.found.truncated |= self.found.list.len() > self.most_findings;
        self.found.list.truncate(self.most_findings);
        self.found
    }

    /// Once this is true, every trial fails at once and nothing more is recorded.
    fn is_over(&self) -> bool {
        self.session.work.get() > self.budget || self.found.list.len() > self.most_findings
    }

    /// How many more failing values are worth finding before those that wait are looked at.
    fn room(&self) -> usize {
        self.most_findings.saturating_sub(self.found.list.len()).saturating_add(1)
    }

    /// Goes into a value that failed its trial, or blames it.
    fn examine(&mut self, site: &Rc<Site>, failure: &Failure) {
        if let Some(Edit::StandIn(_)) = self.session.edits.get(&site.node) {
            return self.lose(site);
        }
        if self.is_one_too_many(site) {
            self.record(site.node, None, reason::Reason::duplicate());
            return self.replace(site, failure);
        }
        let before = (self.jobs.len(), self.progress);
        let mut is_seen_through = true;
        if let Some(kind) = self.container_kind(site, failure) {
            let mut parts = self.session.parts_of(site.node);
            match self.follow_errors(site, kind, &mut parts, failure) {
                Some(failure) if kind.is_map() => {
                    is_seen_through = self.search_object(site, &parts, &failure)
                }
                Some(failure) => self.search_list(site, &parts, &failure),
                None => {}
            }
        }
        if before == (self.jobs.len(), self.progress) {
            self.blame_value(site, failure, is_seen_through);
        }
        // So that faults are found in document order, and a full report has the first ones.
        self.jobs.get_mut(before.0..).unwrap_or_default().reverse();
    }

    /// Whether this is a parameter with several values, where the type takes no list.
    fn is_one_too_many(&self, site: &Site) -> bool {
        let refuses_lists = || {
            let failure = self.test(&site.place, &Value::of(Kind::List, Vec::new())).err();
            failure.is_some_and(|failure| matches!(failure.fault.cause(), Cause::WrongType(..)))
        };
        self.session.tree.kind(site.node) == Kind::Many && refuses_lists()
    }

    /// What kind of container the type took this value for, if any.
    fn container_kind(&self, site: &Site, failure: &Failure) -> Option<Kind> {
        let tree = self.session.tree;
        let fails_as_list = || {
            let items = Value::of(Kind::List, self.session.parts_of(site.node));
            self.trial(&site.place, &items).is_err_and(|other| {
                let (one, other) = (&failure.fault, &other.fault);
                one.cause() == other.cause() && one.node(tree) == other.node(tree)
            })
        };
        match (tree.kind(site.node), failure.fault.cause()) {
            (_, Cause::Unreadable("too_large", _)) if failure.fault.0.trail.is_empty() => None,
            (kind, _) if kind.is_list() || kind.is_map() => Some(kind),
            (Kind::Null, Cause::Missing(_)) if !failure.fault.0.fields.is_empty() => {
                Some(Kind::Map)
            }
            (Kind::Loose, _) if tree.may_be_list(site.node) && fails_as_list() => Some(Kind::List),
            _ => None,
        }
    }
}
