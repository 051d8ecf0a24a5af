//! Records faults, and edits the document so that the type reads past them.

use std::rc::Rc;

use super::lab::Lab;
use super::list::LONGEST_TUPLE;
use super::place::{Failure, JUNK_NUMBER, Place};
use super::{questions, stand_in};
use crate::document::tree::{Id, ROOT};
use crate::document::value::{Edit, Value};
use crate::document::{Finding, Findings};
use crate::report::Reason;

/// A node of the document, and the place where values can be tried instead of it.
pub(super) struct Site<'de> {
    pub(super) node: Id,
    pub(super) place: Place<'de>,
    pub(super) parent: Option<Rc<Site<'de>>>,
}

/// The faults that have been found so far.
pub(super) struct Ledger<'de> {
    pub(super) lab: Rc<Lab<'de>>,
    found: Findings,
    most_faults: usize,
    /// How many edits have been made. A round that makes none would only repeat itself.
    pub(super) edits: usize,
    /// The latest value that is known to fail.
    pub(super) latest_failing: Id,
}

impl<'de> Ledger<'de> {
    pub(super) fn new(lab: &Rc<Lab<'de>>, most_faults: usize) -> Self {
        Self {
            lab: Rc::clone(lab),
            found: Findings::default(),
            most_faults,
            edits: 0,
            latest_failing: ROOT,
        }
    }

    pub(super) fn into_findings(mut self) -> Findings {
        self.found.truncated |= self.room() == 0;
        self.found.list.sort_by_key(|finding| finding.node);
        self.found.list.truncate(self.most_faults);
        self.found
    }

    /// How many more faults are worth finding. One past the limit shows that there are more.
    pub(super) fn room(&self) -> usize {
        self.most_faults.saturating_add(1).saturating_sub(self.found.list.len())
    }

    /// Notes that the document may have faults that are not recorded.
    pub(super) fn admit_doubt(&mut self) {
        self.found.truncated = true;
    }

    pub(super) fn record(&mut self, node: Id, reason: Reason) {
        self.record_finding(Finding { node, below: None, reason });
    }

    /// Records a fault of the field `name`, which `object` does not have.
    pub(super) fn record_absent(&mut self, object: Id, name: &str, reason: Reason) {
        self.record_finding(Finding { node: object, below: Some(name.to_owned()), reason });
    }

    fn record_finding(&mut self, finding: Finding) {
        if !self.lab.is_over() && self.room() > 0 {
            self.found.truncated |= finding.reason.is_vague();
            self.found.list.push(finding);
        }
    }

    /// Ends a search that was cut short. If it has found nothing, this records the `first_fault`
    /// that the type met, as deep as the search has followed it.
    pub(super) fn fall_back_on(&mut self, first_fault: Finding) {
        self.admit_doubt();
        if self.found.list.is_empty() {
            let (node, reason) = (self.latest_failing, Reason::unplaced());
            let is_deeper = first_fault.reason.is_vague() && node > first_fault.node;
            self.found.list.push(if is_deeper {
                Finding { node, below: None, reason }
            } else {
                first_fault
            });
        }
    }

    pub(super) fn edit(&mut self, node: Id, edit: Edit) {
        self.lab.set_edit(node, Some(edit));
        self.edits = self.edits.saturating_add(1);
    }

    /// Edits the value that is under `key`.
    pub(super) fn edit_entry(&mut self, key: Id, edit: Edit) {
        self.edit(self.lab.tree.span(key).end, edit);
    }

    /// Records that `key` repeats an earlier one, and leaves its entry out.
    pub(super) fn record_repeat(&mut self, key: Id) {
        self.record(key, Reason::duplicate());
        self.edit_entry(key, Edit::Lose);
    }

    /// Puts a stand-in in place of a value, or else leaves it out.
    pub(super) fn replace(&mut self, site: &Rc<Site<'de>>, failure: &Failure) {
        let stand_in = match site.parent {
            Some(_) => stand_in::instead_of(&site.place, &Value::Given(site.node), failure),
            None => None,
        };
        match stand_in {
            Some(value) => self.edit(site.node, Edit::StandIn(value)),
            None => self.leave_out(site),
        }
    }

    /// Leaves a value out. A tuple goes whole, since its later items would get the wrong types.
    pub(super) fn leave_out(&mut self, mut site: &Rc<Site<'de>>) {
        let tree = self.lab.tree;
        while let Some(parent) = &site.parent {
            let has_more_than = |most| tree.children(parent.node).nth(most).is_some();
            // With this part, the collection may be over its limit.
            if parent
                .place
                .log(&JUNK_NUMBER)
                .any(|error| error.most_items.is_some_and(has_more_than))
            {
                self.admit_doubt();
            }
            let may_be_tuple = !tree.kind(parent.node).is_map() && !has_more_than(LONGEST_TUPLE);
            if !(may_be_tuple && questions::is_tuple(&parent.place)) {
                break;
            }
            self.admit_doubt();
            site = parent;
        }
        self.edit(site.node, Edit::Lose);
    }
}
