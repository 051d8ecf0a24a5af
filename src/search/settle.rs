//! The loop that reads one value until it passes.

use super::fault::{Cause, Fault};
use super::reader::Reader;
use super::tree::{Id, Mark, ROOT};
use super::{Mode, Search};
use crate::error::ValidationError;

/// How many items of a long list are read again after a fault. While no other fault shows,
/// that grows by the same factor, so the work between two faults is linear in their distance.
const FIRST_WINDOW: usize = 4;

/// A value that can be read any number of times.
pub(super) struct Subject<'a, 'de> {
    pub(super) search: &'de Search,
    pub(super) id: Id,
    read: &'a mut dyn FnMut(Reader<'de>) -> Result<(), Fault>,
}

impl Search {
    /// Reads `id` with `read`, mending faults, until it passes (`true`) or is dropped.
    pub(super) fn settle<'de>(
        &'de self,
        id: Id,
        read: &mut dyn FnMut(Reader<'de>) -> Result<(), Fault>,
    ) -> Result<bool, Fault> {
        let outer = (self.window.replace(usize::MAX), self.cuts.get());
        let kept = Subject { search: self, id, read }.settle();
        self.window.set(outer.0);
        self.cuts.set(outer.1);
        kept
    }

    /// Whether a failure at `id` fails the document. A lenient `Deserialize` around it may
    /// swallow the error, and then it is no fault.
    fn is_fatal(&self, id: Id) -> bool {
        self.remember_way_to(id);
        self.reached.set(false);
        self.mode.set(Mode::Trace(id));
        let outcome = (self.read_root)(Reader::new(self, ROOT, false));
        self.mode.set(Mode::Search);
        // With the error swallowed, the type can still miss what the trace left out.
        let went_on = outcome.err().is_none_or(|fault| is_shortage(fault.cause()));
        !(self.reached.get() && went_on)
    }

    fn remember_way_to(&self, id: Id) {
        let mut resume = self.resume.borrow_mut();
        for id in self.tree.ancestry(id) {
            resume.insert(self.tree.node(id).parent, self.tree.link_of(id));
        }
    }
}

pub(super) fn is_shortage(cause: &Cause) -> bool {
    matches!(
        cause,
        Cause::Missing(_)
            | Cause::WrongLength { .. }
            | Cause::Refused(ValidationError::TooFewItems { .. }, _)
    )
}

impl Subject<'_, '_> {
    /// Reads the value once, shown as `mode` says.
    pub(super) fn pass(&mut self, mode: Mode) -> Option<Fault> {
        self.search.mode.set(mode);
        let result = (self.search.spend(1))
            .and_then(|()| (self.read)(Reader::new(self.search, self.id, false)));
        self.search.mode.set(Mode::Search);
        result.err().map(|fault| fault.at(self.id))
    }

    /// Whether showing the value as `mode` says gives another outcome than `fault`.
    pub(super) fn changes(&mut self, mode: Mode, fault: &Fault) -> bool {
        self.pass(mode).is_none_or(|other| other.cause() != fault.cause())
    }

    fn settle(&mut self) -> Result<bool, Fault> {
        let (search, tree) = (self.search, &self.search.tree);
        let mut known_fatal = self.id == ROOT;
        loop {
            search.cuts.set(0);
            let fault = self.pass(Mode::Search);
            let cut_short = search.cuts.get() > 0;
            let widen = || search.window.update(|window| window.saturating_mul(FIRST_WINDOW));
            search.spend(0)?;
            match fault {
                _ if search.again.take() => {}
                None if cut_short => {
                    widen();
                    continue;
                }
                None => {
                    self.check_lost_items();
                    tree.mark(self.id, Mark::Passed);
                    return Ok(true);
                }
                Some(fault) => {
                    if !known_fatal
                        && !tree.node(self.id).is(Mark::StandIn)
                        && !search.is_fatal(self.id)
                    {
                        return Err(fault);
                    }
                    known_fatal = true;
                    let place = self.locate(&fault);
                    search.spend(0)?;
                    if cut_short
                        && tree.node(place).is_container()
                        && may_count_items(fault.cause())
                    {
                        widen();
                        continue;
                    }
                    search.remember_way_to(place);
                    self.mend(place, &fault);
                }
            }
            if self.is_gone() {
                return Ok(false);
            }
            search.window.set(FIRST_WINDOW);
        }
    }

    fn is_gone(&self) -> bool {
        let node = self.search.tree.node(self.id);
        // Nothing is left to find in a root that is a stand-in.
        node.is(Mark::Dropped) || (self.id == ROOT && node.is(Mark::StandIn))
    }

    /// A collection that lost items may have been over its limit with them.
    fn check_lost_items(&mut self) {
        let node = self.search.tree.node(self.id);
        if node.is(Mark::Lossy)
            && let Some(refusal) = self.pass(Mode::DecoyAt(self.id))
            && refusal.0.most_items.is_some_and(|most| node.len as usize > most)
        {
            self.search.truncated.set(true);
        }
    }
}

/// Whether cutting a list short could be the reason for `cause`.
fn may_count_items(cause: &Cause) -> bool {
    !matches!(cause, Cause::Missing(_) | Cause::Duplicate(_) | Cause::WrongType { .. })
}
