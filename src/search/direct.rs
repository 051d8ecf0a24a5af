//! The short way into a container: its error names the part, so no frame has to be found.
//! That is so in a plain struct, and where one of our own types is refused under a tag.

use std::rc::Rc;

use super::invent::example;
use super::place::{Failure, Lack, Place};
use super::sift::Suspect;
use super::{Search, Site};
use crate::document::fault::{Cause, Role};
use crate::document::tree::Kind;
use crate::document::value::{Edit, Part, Value};

/// A container is read again for each fault, so it must have no more parts than this,
pub(super) const SHORT: usize = 32;
/// and that must take no more work than this.
const CHEAP: usize = 1000;

impl Search<'_> {
    /// Goes into each part that an error names, and puts a stand-in for it in `parts`.
    /// Gives the failure that is left for a longer way, if there is one.
    pub(super) fn follow_errors(
        &mut self,
        site: &Rc<Site>,
        kind: Kind,
        parts: &mut Vec<Part>,
        failure: &Failure,
    ) -> Option<Failure> {
        let mut failure = failure.clone();
        while parts.len() <= SHORT
            && let Some(suspect) = self.named_part(&site.place, kind, parts, &failure)
        {
            let (index, part) = (suspect.index, parts.get_mut(suspect.index)?);
            let node = part.value.id()?;
            let is_key = suspect.failure.exit.is_some_and(|exit| exit.role == Role::Key);
            let stand_in =
                (!is_key).then(|| self.stand_in(&suspect.place, &suspect.failure, &part.value));
            self.go_into(site, part, suspect);
            match (stand_in, self.session.edits.get(&node)) {
                (None, Some(Edit::Remove | Edit::Lose)) => drop(parts.remove(index)),
                (None, _) => {}
                (Some(Some(value)), _) => part.value = value,
                // The next round comes back here, once that part is mended or lost.
                (Some(None), _) => return None,
            }
            let before = self.session.work.get();
            failure = self.test(&site.place, &Value::of(kind, parts.iter().cloned())).err()?;
            if self.session.work.get().saturating_sub(before) > CHEAP {
                break;
            }
        }
        Some(failure)
    }

    fn named_part(
        &self,
        place: &Place,
        kind: Kind,
        parts: &[Part],
        failure: &Failure,
    ) -> Option<Suspect> {
        let index = match failure.fault.0.trail.last() {
            Some(exit) if exit.probe.is_none() && exit.role == Role::Value => return None,
            Some(exit) => exit.position,
            None => self.refused_scalar(place, kind, parts, failure)?,
        };
        let failure = failure.inward();
        let place = match failure.exit.and_then(|exit| exit.probe) {
            Some(_) => place.narrowed(&failure),
            None => {
                let (before, key) = (parts.get(..index)?.to_vec(), parts.get(index)?.key.clone());
                place.inside(kind, before, key, Lack::None)
            }
        };
        Some(Suspect { index, place, failure })
    }

    /// Which of the parts one of our types refused out of the reader's sight. Text is known by
    /// its address. A number is the one whose change mends the whole.
    fn refused_scalar(
        &self,
        place: &Place,
        kind: Kind,
        parts: &[Part],
        failure: &Failure,
    ) -> Option<usize> {
        let facts = &failure.fault.0.facts;
        let example = example(facts).filter(|_| matches!(facts.cause, Cause::Refused(..)))?;
        if let Some(node) = failure.fault.node(self.session.tree) {
            return parts.iter().position(|part| part.value == Value::Given(node));
        }
        let mends = |index: usize| {
            let swap = |(at, part): (usize, &Part)| {
                if at == index { part.with(example.clone()) } else { part.clone() }
            };
            self.trial(place, &Value::of(kind, parts.iter().enumerate().map(swap))).is_ok()
        };
        let is_small = parts.iter().all(|part| self.is_small(&part.value));
        let mut numbers = parts.iter().enumerate().filter(|(_, part)| {
            is_small && part.value.id().is_some() && self.session.kind(&part.value) == Kind::Number
        });
        numbers.find(|(index, _)| mends(*index)).map(|(index, _)| index)
    }
}
