//! Finds the parts of a container that fail alone.
//!
//! They are tried in groups, which double while they pass and are halved when they fail. So a long
//! container with few faults takes about one pass.

use super::error_origin::{MOST_CHANGES, refusal};
use super::place::{Failure, Frame, Lack, Place, Suspect};
use crate::document::value::{Part, Value};

/// The size of a group bounds the work for each fault.
const LARGEST_GROUP: usize = 64;

pub(super) struct Bisection<'a, 'de> {
    /// The container's place.
    pub(super) place: &'a Place<'de>,
    pub(super) parts: &'a [Part],
    /// What every group is tried beside. Each has the position of the part that it stands for, if
    /// any, and gives way to that part when it is on trial.
    pub(super) company: Vec<(Option<usize>, Part)>,
    /// Why the company alone fails, if it does.
    pub(super) lack: Lack,
}

impl<'de> Bisection<'_, 'de> {
    /// Tries the parts at the positions in `left`, until `most` have failed.
    ///
    /// `known` is one that is known to fail, and how. If it is large, it is not read again.
    pub(super) fn suspects(
        &self,
        mut left: &[usize],
        known: Option<(usize, Failure)>,
        most: usize,
    ) -> Vec<Suspect<'de>> {
        let lab = &self.place.lab;
        let is_large =
            |at: usize| self.parts.get(at).is_some_and(|part| !lab.is_small(&part.value));
        let known = known.filter(|(at, _)| is_large(*at));
        let is_known = |at: &usize| known.as_ref().is_some_and(|(known, _)| at == known);
        let (mut suspects, mut size) = (Vec::new(), 1);
        while !left.is_empty() && suspects.len() < most && !lab.is_over() {
            // The known part is a group of its own.
            let before_known = left.iter().take(size).take_while(|at| !is_known(at)).count();
            let (group, rest) = left.split_at(before_known.max(1));
            let Some((index, place, value)) = self.last_of(group) else { break };
            let failure = match &known {
                Some((_, failure)) if is_known(&index) => Some(failure.clone()),
                _ => refusal(&place, &value),
            };
            match failure {
                None => (left, size) = (rest, group.len().saturating_mul(2).min(LARGEST_GROUP)),
                Some(_) if group.len() > 1 => size = group.len() / 2,
                Some(failure) => {
                    suspects.push(Suspect { index, place, failure });
                    (left, size) = (rest, 1);
                }
            }
        }
        suspects
    }

    /// The position, place and value of a group's last part. The others are in its frame.
    pub(super) fn last_of(&self, group: &[usize]) -> Option<(usize, Place<'de>, Value)> {
        let company =
            self.company.iter().filter(|(at, _)| at.is_none_or(|at| !group.contains(&at)));
        let mut before: Vec<Part> = company.map(|(_, part)| part.clone()).collect();
        let required = before.len();
        before.extend(group.iter().filter_map(|&at| self.parts.get(at).cloned()));
        let Part { key, value } = before.pop()?;
        let (lack, spare_keys) = (self.lack.clone(), self.spare_keys(group));
        let frame = Frame { lack, required, spare_keys, ..Frame::new(before, key) };
        Some((*group.last()?, self.place.inside(frame), value))
    }

    fn spare_keys(&self, group: &[usize]) -> Vec<Value> {
        let is_shown =
            |at| group.contains(&at) || self.company.iter().any(|(other, _)| *other == Some(at));
        let spare = self.parts.iter().enumerate().filter(|(at, _)| !is_shown(*at));
        spare.take(MOST_CHANGES).filter_map(|(_, part)| part.key.clone()).collect()
    }
}
