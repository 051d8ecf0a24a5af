//! Finds the parts of a container that fail alone. They are tried in groups that grow while
//! they pass, so a long container takes about one pass.

use super::Search;
use super::place::{Failure, Lack, Levers, Place};
use crate::document::tree::Kind;
use crate::document::value::{Part, Value};

/// A group that fails is halved, so its size bounds the work for each fault.
const LARGEST_GROUP: usize = 64;
/// A value up to this weight is worth reading in every trial.
const SMALL: usize = 24;

const SPARE_KEYS: usize = 3;

/// A part that fails alone.
pub(super) struct Suspect {
    pub(super) index: usize,
    pub(super) place: Place,
    pub(super) failure: Failure,
}

/// What each part is tried beside.
pub(super) struct Company<'a> {
    pub(super) place: &'a Place,
    pub(super) kind: Kind,
    /// Each may stand for one of the container's own parts, and gives way to it.
    pub(super) parts: Vec<(Option<usize>, &'a Part)>,
    pub(super) lack: Lack,
    /// All of the object's own.
    pub(super) entries: &'a [Part],
}

impl Company<'_> {
    /// The place of the last part of `group`, after the others.
    pub(super) fn place_of(&self, group: &[(usize, &Part)]) -> Place {
        let stays = |index: &Option<usize>| group.iter().all(|(own, _)| Some(*own) != *index);
        let company = self.parts.iter().filter(|(index, _)| stays(index)).map(|(_, part)| *part);
        let mut before: Vec<Part> =
            company.chain(group.iter().map(|(_, part)| *part)).cloned().collect();
        let key = before.pop().and_then(|last| last.key);
        let is_spare = |index: &usize| {
            stays(&Some(*index)) && self.parts.iter().all(|(own, _)| *own != Some(*index))
        };
        let spare = self.entries.iter().enumerate().filter(|(index, _)| is_spare(index));
        let spare = spare.filter_map(|(_, part)| part.key.clone()).take(SPARE_KEYS).collect();
        let needed = before.len().saturating_sub(group.len().saturating_sub(1));
        self.place.among(self.kind, before, key, self.lack.clone(), Levers { needed, spare })
    }
}

impl Search<'_> {
    /// Tries `parts`. `known` is the container's own failure, which may spare a large part its trial.
    pub(super) fn sift(
        &self,
        company: &Company<'_>,
        mut parts: &[(usize, &Part)],
        known: Option<(usize, &Failure)>,
    ) -> Vec<Suspect> {
        let (mut suspects, mut size) = (Vec::new(), 1);
        let large = known.filter(|(index, _)| {
            parts.iter().any(|(at, part)| at == index && !self.is_small(&part.value))
        });
        while suspects.len() < self.room() && !self.is_over() {
            let stop = parts
                .iter()
                .take(size)
                .position(|(at, _)| large.is_some_and(|(index, _)| *at == index));
            let length = stop.map_or(size, |stop| stop.max(1)).min(parts.len());
            let (group, rest) = parts.split_at(length);
            let Some(&(index, last)) = group.last() else { break };
            let place = company.place_of(group);
            let outcome = match large {
                Some((_, failure)) if stop == Some(0) => Err(failure.inward()),
                _ => self.test(&place, &last.value),
            };
            match outcome {
                Ok(()) => (parts, size) = (rest, length.saturating_mul(2).min(LARGEST_GROUP)),
                Err(failure) if length == 1 => {
                    suspects.push(Suspect { index, place, failure });
                    (parts, size) = (rest, 1);
                }
                Err(_) => size = length / 2,
            }
        }
        suspects
    }

    /// Which of `parts` the container's own error came from, if it tells.
    pub(super) fn culprit<'a>(
        &self,
        parts: &[Part],
        failure: &'a Failure,
    ) -> Option<(usize, &'a Failure)> {
        let tree = self.session.tree;
        let by_address = || {
            let node = failure.fault.node(tree)?;
            parts
                .iter()
                .position(|part| part.value.id().is_some_and(|id| tree.span(id).contains(&node)))
        };
        let index = failure.fault.0.trail.last().map(|exit| exit.position).or_else(by_address)?;
        Some((index, failure))
    }

    pub(super) fn is_small(&self, value: &Value) -> bool {
        value.id().is_none_or(|id| self.session.tree.weight(id) <= SMALL)
    }
}
