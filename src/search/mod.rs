//! Says why a type refused a document. It may show the type made-up values, so it gives none.
//!
//! The type is a black box. A **trial** reads one value at its **place**: inside **frames**, which
//! are the least that its ancestors need. For a value that fails, the search finds the parts that
//! fail alone, and goes into them. A value with no such part is a fault. It is recorded, and gets
//! a **stand-in**. Then the whole document is read with the stand-ins. Only when that passes is
//! the report known to be whole. Otherwise another round starts from the new error.
//!
//! | File | Job |
//! | --- | --- |
//! | `place`, `later` | trials, and whether an error is the value's or its frame's |
//! | `direct` | the short way, where the error itself names the part |
//! | `list`, `object`, `sift` | the parts that fail alone |
//! | `grow`, `invent` | the smallest objects that pass, and made-up values |
//! | `blame` | records a fault, and gets it out of the way |
//! | `reason`, `words` | its code and message |

mod blame;
mod direct;
pub(crate) mod grow;
pub(crate) mod invent;
mod later;
mod list;
mod object;
pub(crate) mod place;
mod reason;
mod sift;
mod words;

use std::rc::Rc;

use serde::de::DeserializeOwned;

use crate::document::fault::{Cause, Role};
use crate::document::log::Log;
use crate::document::tree::{Id, Kind, ROOT, Tree};
use crate::document::value::{Edit, Value};
use crate::document::{Finding, Findings, Limits};
use crate::report::Reason;
use place::{Failure, Lab, Place};

/// Finds every fault of a document that `T` has refused.
pub(crate) fn explain<T: DeserializeOwned>(tree: &Tree, limits: &Limits) -> Findings {
    if !limits.may_search {
        return first_fault::<T>(tree);
    }
    let (lab, most) = (Rc::new(Lab::new(tree)), limits.violations);
    let root = Rc::new(Site { node: ROOT, place: Place::root::<T>(&lab), parent: None });
    let mut search = Search { tree, lab, jobs: vec![], found: Findings::default(), most, edits: 0 };
    tree.repeats().iter().for_each(|&key| search.repeated(key));
    while search.round(&root) {}
    search.found.truncated |= search.found.list.len() > most;
    search.found.list.sort_by_key(|finding| finding.node);
    search.found.list.truncate(most);
    search.found
}

/// Reads the whole document once, and reports the error that ended the reading.
fn first_fault<T: DeserializeOwned>(tree: &Tree) -> Findings {
    let mut found = Findings { truncated: true, ..Findings::default() };
    if let Some(&node) = tree.repeats().first() {
        found.list.push(Finding { node, below: None, reason: Reason::duplicate() });
        return found;
    }
    let lab = Rc::new(Lab::new(tree));
    let Err(Failure { fault, .. }) = Place::root::<T>(&lab).trial(&Value::Given(ROOT)) else {
        return found;
    };
    let reached = fault.0.trail.iter().rev().fold(ROOT, |node, exit| {
        match (tree.children(node).nth(exit.position), exit.role) {
            (Some((Some(key), _)), Role::Key) => key,
            (Some((_, value)), _) => value,
            (None, _) => node,
        }
    });
    let node = fault.node(tree).unwrap_or(reached);
    let (below, reason) = match *fault.cause() {
        Cause::Missing(name) if !fault.0.fields.is_empty() => {
            (Some(name.to_owned()), Reason::missing(Vec::new()))
        }
        Cause::UnknownField(fields) => (None, Reason::unknown_field(tree.text(node), fields)),
        _ => (None, reason::reason(tree, None, node, &Log::of(&fault.0.facts))),
    };
    found.list.push(Finding { node, below, reason });
    found
}

struct Search<'de> {
    tree: &'de Tree,
    lab: Rc<Lab<'de>>,
    /// The values still to go into, last first. A list, so that depth takes no stack.
    jobs: Vec<(Rc<Site<'de>>, Failure)>,
    found: Findings,
    most: usize,
    /// How many were made. A round that makes none would repeat itself.
    edits: usize,
}

/// A node of the document, and how to try values in its stead.
struct Site<'de> {
    node: Id,
    place: Place<'de>,
    parent: Option<Rc<Site<'de>>>,
}

impl<'de> Search<'de> {
    /// Tells whether another round is needed.
    fn round(&mut self, root: &Rc<Site<'de>>) -> bool {
        let Err(failure) = root.place.trial(&Value::Given(ROOT)) else { return false };
        let before = self.edits;
        self.jobs.push((Rc::clone(root), failure));
        while let Some((site, failure)) = self.jobs.pop() {
            self.examine(&site, &failure);
            if self.lab.is_spent() || self.room() == 0 {
                self.last_resort(site.node, &failure);
                self.found.truncated = true;
                return false;
            }
        }
        self.found.truncated |= self.edits == before;
        self.edits > before && !matches!(self.lab.edit_of(ROOT), Some(Edit::Lose))
    }

    /// How many more faults are worth finding. One past the limit shows that there are more.
    fn room(&self) -> usize {
        self.most.saturating_add(1).saturating_sub(self.found.list.len())
    }

    /// Goes into a value that failed its trial, or blames it.
    fn examine(&mut self, site: &Rc<Site<'de>>, failure: &Failure) {
        if let Some(Edit::StandIn(_)) = self.lab.edit_of(site.node) {
            return self.lose(site);
        }
        if self.tree.kind(site.node) == Kind::Many && site.place.takes_no_list() {
            self.record(site.node, None, Reason::duplicate());
            return self.replace(site, failure);
        }
        let (jobs, edits, mut is_sure) = (self.jobs.len(), self.edits, true);
        if let Some(kind) = self.container_kind(site, failure) {
            let (mut parts, mut failure) = (Vec::new(), failure.clone());
            // Of a long list, those around the item that failed. Later rounds see to the rest.
            let (skip, take) = match failure.fault.0.trail.last_mut().filter(|_| kind.is_list()) {
                Some(exit) => {
                    let skip = exit.position.saturating_sub(direct::SHORT);
                    exit.position = exit.position.min(direct::SHORT);
                    (skip, 1 << 16)
                }
                None => (0, usize::MAX),
            };
            parts.extend(self.lab.session.borrow().parts_of(site.node).skip(skip).take(take));
            match self.follow_errors(site, kind, &mut parts, failure) {
                Some(left) if kind.is_map() => is_sure = self.search_object(site, &parts, &left),
                Some(left) => self.search_list(site, &parts, &left),
                None => {}
            }
        }
        if (jobs, edits) == (self.jobs.len(), self.edits) {
            self.blame_value(site, failure, is_sure);
        }
        self.jobs.get_mut(jobs..).unwrap_or_default().reverse(); // Into document order.
    }

    /// What kind of container the type took this value for, if any.
    fn container_kind(&self, site: &Site<'de>, failure: &Failure) -> Option<Kind> {
        let (tree, fault) = (self.tree, &failure.fault);
        let fails_as_list = || {
            let other = site.place.trial(&Value::list(self.lab.parts_of(site.node))).err();
            other.is_some_and(|Failure { fault: other, .. }| {
                (other.cause(), other.node(tree)) == (fault.cause(), fault.node(tree))
            })
        };
        match (tree.kind(site.node), fault.cause()) {
            (_, Cause::Unreadable("too_large", _)) if fault.0.trail.is_empty() => None,
            (kind, _) if kind.is_container() => Some(kind),
            // In YAML, a value that is left out passes for `{}`.
            (Kind::Null, Cause::Missing(_)) if !fault.0.fields.is_empty() => Some(Kind::Map),
            _ => (tree.may_be_list(site.node) && fails_as_list()).then_some(Kind::List),
        }
    }
}
