//! The short way into a container: its error names the part, so no frame has to be found.
//! That is so in a plain struct, and where one of our own types is refused under a tag.

use std::rc::Rc;

use super::place::{Failure, Frame, Place};
use super::sift::Suspect;
use super::{Search, Site};
use crate::document::fault::{Cause, Role};
use crate::document::tree::Kind;
use crate::document::value::{Edit, Part, Value};

/// A container is read again for each fault, so it must have no more parts than this,
pub(super) const SHORT: usize = 32;
/// and that must take no more work than this.
const CHEAP: usize = 1000;

impl<'de> Search<'de> {
    /// Goes into each part that an error names, and puts a stand-in for it in `parts`.
    /// Gives the failure that is left for a longer way, if there is one.
    pub(super) fn follow_errors(
        &mut self,
        site: &Rc<Site<'de>>,
        kind: Kind,
        parts: &mut Vec<Part>,
        mut failure: Failure,
    ) -> Option<Failure> {
        while let Some(suspect) = site.place.named_part(kind, parts, &failure) {
            let (index, part) = (suspect.index, parts.get(suspect.index)?.clone());
            let is_key = suspect.failure.exit.is_some_and(|exit| exit.role == Role::Key);
            let stand_in = (!is_key).then(|| suspect.place.stand_in(&suspect.failure, &part.value));
            let node = part.value.id()?;
            self.go_into(site, parts, suspect);
            match (stand_in, self.lab.edit_of(node)) {
                (None, Some(Edit::Remove | Edit::Lose)) => drop(parts.remove(index)),
                (None, _) => {}
                // With none, the next round comes back here, once that part is mended or lost.
                (Some(stand_in), _) => parts.get_mut(index)?.value = stand_in?,
            }
            failure = site.place.test(&Value::of(kind, parts.iter().cloned())).err()?;
            let nodes = parts.iter().filter_map(|part| part.value.id());
            if nodes.map(|node| self.tree.weight(node)).sum::<usize>() > CHEAP {
                break;
            }
        }
        Some(failure)
    }
}

impl<'de> Place<'de> {
    fn named_part(&self, kind: Kind, parts: &[Part], failure: &Failure) -> Option<Suspect<'de>> {
        let index = match failure.fault.0.trail.last() {
            _ if parts.len() > SHORT => return None,
            Some(exit) if exit.probe.is_none() && exit.role == Role::Value => return None,
            Some(exit) => exit.position,
            None => self.refused_scalar(kind, parts, failure)?,
        };
        let (part, is_near) = (parts.get(index)?, failure.fault.0.trail.len() == 1);
        let is_item = kind.is_list() && index > 0 && (is_near || self.is_small(&part.value));
        // An item that passes alone only disagrees with the first, which may be the odd one.
        if is_item && self.takes(&Value::list([part.clone()])) && !self.is_tuple() {
            return None;
        }
        let (frame, failure) =
            (Frame::new(parts.get(..index)?.to_vec(), part.key.clone()), failure.inward());
        Some(Suspect {
            index,
            place: self.inside(Frame { kind, ..frame }).narrowed(&failure),
            failure,
        })
    }

    /// Which of the parts one of our types refused out of the reader's sight. Text is known by
    /// its address. A number is the one whose change mends the whole.
    fn refused_scalar(&self, kind: Kind, parts: &[Part], failure: &Failure) -> Option<usize> {
        let (tree, fault) = (self.lab.tree, &failure.fault);
        let example = fault
            .0
            .facts
            .example
            .clone()
            .filter(|_| matches!(fault.cause(), Cause::Refused(..)))?;
        if let Some(node) = fault.node(tree) {
            return parts.iter().position(|part| part.value == Value::Given(node));
        }
        parts.iter().all(|part| self.is_small(&part.value)).then_some(())?;
        parts.iter().position(|number| {
            let swap = |part: &Part| {
                if part == number { part.with(example.clone()) } else { part.clone() }
            };
            number.value.id().is_some_and(|id| tree.kind(id) == Kind::Number)
                && self.trial(&Value::of(kind, parts.iter().map(swap))).is_ok()
        })
    }
}
