//! Why a type refuses a value that has no part that fails alone.
//!
//! Most errors of such a trial are not the reason. Some come from other variants, and some from
//! parts that were accepted in the end. This picks out the ones that are about the value itself.

use super::error_origin::{of_this_variant, own_errors, variants_missing};
use super::place::{Failure, Place, junk_list};
use super::questions;
use super::reason::Subject;
use super::skeleton::MOST_ENTRIES;
use crate::document::complaint::Seen;
use crate::document::fault::{Cause, Facts};
use crate::document::log::Log;
use crate::document::tree::{Id, Kind};
use crate::document::value::{Part, Value};
use crate::error::ValidationError::TooManyItems;
use crate::report::Reason;

/// A value of the document that the type has refused.
pub(super) struct WholeValue<'a, 'de> {
    pub(super) place: &'a Place<'de>,
    pub(super) node: Id,
    pub(super) failure: &'a Failure,
}

impl<'de> WholeValue<'_, 'de> {
    fn subject(&self) -> Subject<'_, 'de> {
        Subject { tree: self.place.lab.tree, node: self.node, place: Some(self.place) }
    }

    /// The errors that depend on the value, or if none does, the one that ended the reading.
    pub(super) fn errors(&self) -> Log {
        let own = own_errors(self.place, &self.failure.log);
        if own.is_empty() { Log::of(&self.failure.fault.0.facts) } else { own }
    }

    pub(super) fn reason_for_scalar(&self) -> Reason {
        let errors = self.errors();
        // toml hands a date over as a map with a private key, which is not its writer's concern.
        let is_about_that_map =
            |cause: &Cause| !matches!(cause, Cause::WrongType(..) | Cause::Foreign(_));
        if self.place.lab.tree.kind(self.node) == Kind::Date
            && errors.causes().any(is_about_that_map)
        {
            return self.subject().wrong_kind();
        }
        self.subject().reason(&of_this_variant(self.place, &Value::Given(self.node), errors))
    }

    /// The reason, if no variant takes this kind of container at all.
    pub(super) fn wrong_kind(&self) -> Option<Reason> {
        // An enum takes an object only with one entry, which our reader calls a matter of kind.
        let is_no_enum = matches!(self.failure.fault.cause(), Cause::WrongType(Seen::Other, _));
        if is_no_enum && self.place.lab.has_lost_parts(self.node) {
            return None;
        }
        let (found, is_taken) = match self.place.lab.tree.kind(self.node).is_list() {
            true => (Seen::List, questions::takes_lists(self.place)),
            false => (Seen::Map, questions::takes_objects(self.place)),
        };
        let errors = self.errors();
        if is_taken
            && !(is_no_enum
                && self.failure.fault.0.trail.is_empty()
                && self.place.named_type().is_some())
        {
            return None;
        }
        if errors.iter().all(|error| error.is_about_the_kind(found)) {
            let errors = of_this_variant(self.place, &Value::Given(self.node), errors);
            return Some(self.subject().reason(&errors));
        }
        // The other errors come from a struct that serde tried to fill from this list.
        (found == Seen::List).then(|| self.subject().wrong_kind())
    }

    /// The reason, if a rule of the container's own, such as its length, has refused it.
    pub(super) fn broken_rule(&self) -> Option<Reason> {
        let errors = self.errors().only(|error| self.is_about_the_whole(error));
        (!errors.is_empty()).then(|| self.subject().reason(&errors))
    }

    /// The field that ended the reading, if this very object misses it. No skeleton has such a
    /// field if only another field calls for it.
    pub(super) fn field_called_for(&self) -> Option<&'static str> {
        let &Cause::Missing(name) = self.failure.fault.cause() else { return None };
        self.misses(name).then_some(name)
    }

    /// Admits that the reason is not known.
    pub(super) fn unknown_reason(&self) -> Reason {
        if self.failure.log.len() == 1 && !self.failure.fault.cause().is_untagged() {
            return Reason::unplaced();
        }
        let errors = self.errors();
        Reason::no_variant(errors.missing().into_iter().filter(|name| self.misses(name)))
    }

    fn misses(&self, name: &str) -> bool {
        let (lab, log) = (&self.place.lab, &self.failure.log);
        lab.tree.kind(self.node).is_map()
            && lab.tree.values_of(self.node, name).next().is_none()
            && variants_missing(self.place, &lab.parts_of(self.node), log, name) > 0
    }

    fn is_about_the_whole(&self, error: &Facts) -> bool {
        let (lab, is_only_error) = (&self.place.lab, self.failure.log.len() == 1);
        let is_own_key = |node| lab.tree.entries(self.node).any(|(key, _)| key == node);
        match &error.cause {
            Cause::Unreadable(..) | Cause::Refused(TooManyItems { .. }, _) => true,
            Cause::Duplicate(_) => is_only_error,
            // If another variant takes objects, the key need not have been meant as a choice.
            Cause::UnknownVariant(_) => {
                error.node(lab.tree).map_or(is_only_error, is_own_key)
                    && self.errors().only(|other| !other.is_wrong_type()).len() == 1
            }
            Cause::Refused(..) if error.example.is_some() => {
                is_only_error && lab.tree.kind(self.node).is_list()
            }
            _ if !error.may_be_rule() || error.cause == Cause::Opaque => false,
            // A type that reads from a `Value` passes on serde's errors, maybe from deep inside.
            cause if cause.is_relayed_refusal() => false,
            _ if is_only_error => true,
            _ => !lab.is_harmless(error) && self.needs_every_part(error),
        }
    }

    /// Whether `error` is made only after every part has been read, as a rule's error is.
    ///
    /// Junk at the end stops the type just before its rules. An error that is about one entry goes
    /// away only if it is that entry that is turned to junk, and a rule's does for any entry.
    fn needs_every_part(&self, error: &Facts) -> bool {
        let (lab, kind) = (&self.place.lab, self.place.lab.tree.kind(self.node));
        let parts = lab.parts_of(self.node);
        let goes_away = |spoilt: Option<&Part>| {
            let others = parts.iter().filter(|part| Some(*part) != spoilt).cloned();
            let junk = spoilt.map_or(Part::item(junk_list()), |entry| entry.with(junk_list()));
            let log = self.place.log(&Value::of(kind, others.chain([junk])));
            log.count(&error.cause) < self.failure.log.count(&error.cause)
        };
        if kind.is_list() {
            return goes_away(None);
        }
        let spoilers = parts.iter().take(MOST_ENTRIES).filter(|entry| goes_away(Some(entry)));
        error.cause.lacks_a_variant() || spoilers.take(2).count() == parts.len().min(2)
    }
}
