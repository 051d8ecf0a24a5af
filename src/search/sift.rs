//! Finds the parts of a container that fail alone. They are tried in groups that grow while
//! they pass, so a long container takes about one pass.

use super::later::{Lack, MOST_CHANGES};
use super::place::{Failure, Frame, Place};
use crate::document::value::{Part, Value};

/// A group that fails is halved, so its size bounds the work for each fault.
const LARGEST_GROUP: usize = 64;
/// A value up to this weight is worth reading in every trial.
const SMALL: usize = 24;

/// A part that fails alone.
pub(super) struct Suspect<'de> {
    pub(super) index: usize,
    pub(super) place: Place<'de>,
    pub(super) failure: Failure,
}

pub(super) struct Sieve<'a, 'de> {
    pub(super) place: &'a Place<'de>,
    pub(super) parts: &'a [Part],
    /// What each part is tried beside. One that stands for a part gives way to it.
    pub(super) company: Vec<(Option<usize>, Part)>,
    pub(super) lack: Lack,
}

impl<'de> Sieve<'_, 'de> {
    /// Tries the parts at `left`, until `most` fail. `known` is the failure of one of them, which
    /// spares a large part its trial.
    pub(super) fn sift(
        &self,
        mut left: &[usize],
        known: Option<&(usize, Failure)>,
        most: usize,
    ) -> Vec<Suspect<'de>> {
        let is_large =
            |at: usize| self.parts.get(at).is_some_and(|p| !self.place.is_small(&p.value));
        let known = known.filter(|(index, _)| is_large(*index));
        let (mut suspects, mut size) = (Vec::new(), 1);
        while suspects.len() < most && !self.place.lab.is_spent() {
            let stop = left.iter().take(size).position(|at| known.is_some_and(|(i, _)| at == i));
            let (group, rest) =
                left.split_at(stop.map_or(size, |stop| stop.max(1)).min(left.len()));
            let Some((place, index, value)) = self.place_of_last(group) else { break };
            let outcome = match known {
                Some((_, failure)) if stop == Some(0) => Err(failure.clone()),
                _ => place.test(&value),
            };
            match outcome {
                Ok(()) => (left, size) = (rest, group.len().saturating_mul(2).min(LARGEST_GROUP)),
                Err(_) if group.len() > 1 => size = group.len() / 2,
                Err(failure) => {
                    suspects.push(Suspect { index, place, failure });
                    (left, size) = (rest, 1);
                }
            }
        }
        suspects
    }

    fn place_of_last(&self, group: &[usize]) -> Option<(Place<'de>, usize, Value)> {
        let stays =
            |(index, _): &&(Option<usize>, Part)| index.is_none_or(|at| !group.contains(&at));
        let mut before: Vec<Part> =
            self.company.iter().filter(stays).map(|(_, p)| p.clone()).collect();
        let needed = before.len();
        before.extend(group.iter().filter_map(|&at| self.parts.get(at).cloned()));
        let (index, Part { key, value }) = (*group.last()?, before.pop()?);
        let is_shown = |at| group.contains(&at) || self.company.iter().any(|(i, _)| *i == Some(at));
        let spare = self.parts.iter().enumerate().filter(|(at, _)| !is_shown(*at));
        let spare = spare.take(MOST_CHANGES).filter_map(|(_, part)| part.key.clone()).collect();
        let frame = Frame { lack: self.lack.clone(), needed, spare, ..Frame::new(before, key) };
        Some((self.place.inside(frame), index, value))
    }
}

impl Place<'_> {
    /// Which of `parts` the container's own error came from, if it tells, and that part's failure.
    pub(super) fn culprit(&self, parts: &[Part], failure: &Failure) -> Option<(usize, Failure)> {
        let tree = self.lab.tree;
        let holds =
            |part: &Part, node| part.value.id().is_some_and(|id| tree.span(id).contains(&node));
        let index = match failure.fault.0.trail.last() {
            Some(exit) => exit.position,
            None => failure
                .fault
                .node(tree)
                .and_then(|node| parts.iter().position(|p| holds(p, node)))?,
        };
        Some((index, failure.inward()))
    }

    pub(super) fn is_small(&self, value: &Value) -> bool {
        value.id().is_none_or(|id| self.lab.tree.weight(id) <= SMALL)
    }
}
