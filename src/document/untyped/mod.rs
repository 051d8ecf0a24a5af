//! Decides what untyped text is, where serde asks for a value before it knows the type.
//!
//! A variable, a query parameter and a plain YAML scalar are **untyped**: `8443` may be a number or
//! text. A field of a plain struct says which it wants. Under `flatten`, a tag or an untagged enum,
//! serde calls `deserialize_any`, buffers the answer, and only then shows it to the field. So we
//! guess, watch which errors the type makes, and read again. The rule is:
//!
//! 1. A node is shown in its first [form](form).
//! 2. It takes another only if the type refused that, and the reading then failed or ignored it.
//! 3. A reading is returned only when no node is both refused and ignored, or when no other form
//!    would mend that.
//!
//! Take `host=a&tls_port=8443` for the untagged variants `Tls { host, tls_port: u16 }` and
//! `Plain { host }`. The first reading passes, as `Plain`, but one error has the address of the
//! text `8443`. With junk in its place the reading passes with as many errors, so that text was
//! ignored. As a number it is not refused, and the next reading gives `Tls`.
//!
//! Only the nearest value whose type serde named is read again, and all such work counts against
//! one budget. The value that the caller gets always comes from a reading of the real document.
//!
//! | File | Job |
//! | --- | --- |
//! | `form` | a node's forms, in order |
//! | `guesses` | the forms chosen so far, and the budget |
//! | `attempt` | one reading, and which nodes its errors may be about |
//! | `choose` | rules 2 and 3 |
//! | `pieces` | the same for a large value, a piece at a time, so that the work stays linear |

mod attempt;
mod choose;
pub(super) mod form;
mod guesses;
mod pieces;

use super::complaint;
use super::reader::{Reader, View};
use super::session::Probe;
use attempt::{Attempt, Trials};
pub(super) use guesses::{Guesses, Mode};

/// How much had been recorded when the reading of a value began.
#[derive(Clone, Copy)]
pub(super) struct Start {
    complaints: u32,
    shown: u32,
    is_second_reading: bool,
}

pub(super) enum Verdict {
    Keep,
    ReadAgain,
    TooCostly,
}

impl Start {
    /// There is none where nothing is untyped, or where a trial decides for itself.
    #[inline]
    pub(super) fn of(reader: &Reader<'_, '_>) -> Option<Self> {
        if !reader.session.tree.has_untyped_text() || reader.is_on_trial {
            return None;
        }
        let narrow = |count: usize| u32::try_from(count).unwrap_or(u32::MAX);
        Some(Self {
            complaints: narrow(complaint::count()),
            shown: narrow(reader.session.guesses.borrow().shown.len()),
            is_second_reading: false,
        })
    }

    /// Says whether the reading that began here stands. If not, it has chosen better forms.
    #[inline]
    pub(super) fn review<'de>(
        &mut self,
        reader: &Reader<'de, '_>,
        probe: Probe<'de>,
        passed: bool,
    ) -> Verdict {
        let is_quiet = complaint::count() == self.complaints as usize;
        if is_quiet && !reader.session.guesses.borrow().needs_review(self.shown as usize) {
            return Verdict::Keep;
        }
        self.review_errors(reader, probe, passed)
    }

    #[cold]
    #[inline(never)]
    fn review_errors<'de>(
        &mut self,
        reader: &Reader<'de, '_>,
        probe: Probe<'de>,
        passed: bool,
    ) -> Verdict {
        let (session, tree) = (reader.session, reader.session.tree);
        let node = if let View::Given(id) = reader.view { Some(id) } else { None };
        let mode = session.guesses.borrow().mode;
        let is_up_to_its_map =
            !reader.is_root() && node.is_some_and(|id| form::needs_its_map(tree, id));
        if mode == Mode::Recording || is_up_to_its_map {
            return Verdict::Keep;
        }
        let trials = Trials { reader: *reader, probe };
        let decision = node.map(|id| (id, session.number(probe)));
        let was_decided = self.is_second_reading
            || decision.is_some_and(|value| session.guesses.borrow().decided.contains(&value));
        let has_untyped = session.guesses.borrow().shown.len() > self.shown as usize;
        let has_lost_errors = complaint::is_full();
        let complaints = complaint::take_after(self.complaints as usize);
        if was_decided || mode == Mode::Frozen || !has_untyped {
            if was_decided {
                // The values around this one must leave its nodes alone.
                session.guesses.borrow_mut().shown.truncate(self.shown as usize);
            }
            self.pass_on(reader, passed, complaints);
            return Verdict::Keep;
        }
        let is_stale = session.guesses.borrow_mut().follow_list_hints(tree);
        let shown = session.guesses.borrow().shown_after(self.shown as usize);
        let first = Attempt::new(session, passed, complaints, shown);
        if first.suspects.is_empty() && !is_stale && !has_lost_errors {
            self.pass_on(reader, passed, first.complaints);
            return Verdict::Keep;
        }
        session.guesses.borrow_mut().is_spent |= has_lost_errors;
        let first = if is_stale { trials.attempt(reader.view) } else { first };
        pieces::settle(&trials, first);

        let mut guesses = session.guesses.borrow_mut();
        guesses.shown.truncate(self.shown as usize);
        guesses.decided.extend(decision);
        self.is_second_reading = true;
        if guesses.is_spent { Verdict::TooCostly } else { Verdict::ReadAgain }
    }

    /// The errors of a value are its own affair. But if an item of a parameter is refused, the map
    /// around it may yet show that parameter another way.
    fn pass_on(self, reader: &Reader<'_, '_>, passed: bool, complaints: Vec<complaint::Complaint>) {
        if !passed && reader.dialect == super::tree::Dialect::Parameter {
            complaint::put_back(complaints);
        }
    }
}
