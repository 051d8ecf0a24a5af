//! The items of a list that fail alone.

use super::bisect::Bisection;
use super::error_origin::{own_errors, refusal, takes};
use super::place::{Failure, Frame, Lack, Place, Suspect};
use super::{questions, stand_in};
use crate::document::fault::Cause;
use crate::document::value::{Part, Value};
use crate::error::ValidationError::TooManyItems;

/// serde has no tuple or array with more items.
pub(super) const LONGEST_TUPLE: usize = 32;
/// How many items vote on which variant a list is.
const VOTERS: usize = 9;

pub(super) enum ListFaults<'de> {
    Suspects(Vec<Suspect<'de>>),
    /// Each item passes alone, but they are of different variants, and none has a majority.
    Mixed,
}

/// A list of the document that the type has refused.
pub(super) struct List<'a, 'de> {
    pub(super) place: &'a Place<'de>,
    pub(super) items: &'a [Part],
    pub(super) failure: &'a Failure,
    /// How many faults are worth finding.
    pub(super) most_faults: usize,
}

impl<'de> List<'_, 'de> {
    pub(super) fn faults(&self) -> ListFaults<'de> {
        let is_from_an_item = !self.failure.fault.0.trail.is_empty();
        if !is_from_an_item && !questions::takes_lists(self.place) {
            return ListFaults::Suspects(Vec::new());
        }
        let list = List { items: self.within_limit(), ..*self };
        let mut suspects =
            match list.items.len() <= LONGEST_TUPLE && questions::is_tuple(self.place) {
                true => list.by_position(),
                false => list.each_alone(),
            };
        // An error that any item would get is the list's own.
        suspects.retain(|Suspect { place, failure, .. }| {
            failure.exit.is_some() || !own_errors(place, &failure.log).is_empty()
        });
        let may_be_mixed = self.failure.log.len() > 1 || is_from_an_item;
        if suspects.is_empty() && may_be_mixed {
            return list.odd_ones_out();
        }
        ListFaults::Suspects(suspects)
    }

    /// The items that the type reads before it finds one too many.
    fn within_limit(&self) -> &[Part] {
        let cause = self.failure.fault.cause();
        let &Cause::Refused(TooManyItems { max }, _) = cause else { return self.items };
        let Some(with_extra @ [allowed @ .., extra]) = self.items.get(..=max) else {
            return self.items;
        };
        let has_too_many = |items: &[Part]| {
            self.place.log(&Value::list(items.to_vec())).causes().any(|other| other == cause)
        };
        // The limit may be that of a list inside the extra item.
        let is_own_limit = has_too_many(with_extra) && !has_too_many(std::slice::from_ref(extra));
        if is_own_limit { allowed } else { self.items }
    }

    fn each_alone(&self) -> Vec<Suspect<'de>> {
        let named = self.failure.named_part(self.items, self.place.lab.tree);
        // Items are read in order, so those before the one that failed have passed.
        let left: Vec<usize> = (named.unwrap_or(0)..self.items.len()).collect();
        let known = named.map(|at| (at, self.failure.of_part()));
        self.bisection(None).suspects(&left, known, self.most_faults)
    }

    /// Tries each item of a tuple after the ones before it, or their stand-ins.
    fn by_position(&self) -> Vec<Suspect<'de>> {
        let (mut before, mut suspects) = (Vec::new(), Vec::new());
        for (index, item) in self.items.iter().enumerate() {
            let place = self.place.inside(Frame::new(before.clone(), None));
            let Some(failure) = refusal(&place, &item.value) else {
                before.push(item.clone());
                continue;
            };
            let stand_in = stand_in::instead_of(&place.narrowed(&failure), &item.value, &failure);
            suspects.push(Suspect { index, place, failure });
            let Some(stand_in) = stand_in else { break };
            before.push(Part::item(stand_in));
        }
        suspects
    }

    /// In an untagged enum of lists, items can pass alone and not together. Then those are at
    /// fault that do not go with the majority.
    fn odd_ones_out(&self) -> ListFaults<'de> {
        let is_real =
            |item: &&Part| item.value.id().is_some_and(|id| self.place.lab.edit_of(id).is_none());
        let voters: Vec<&Part> = self.items.iter().filter(is_real).take(VOTERS).collect();
        let has_majority = |leader: &&&Part| {
            let beside = self.place.inside(Frame::new(vec![(**leader).clone()], None));
            let agrees = |voter: &&&Part| voter == leader || takes(&beside, &voter.value);
            voters.iter().filter(agrees).count() > voters.len() / 2
        };
        match voters.iter().find(has_majority) {
            Some(&leader) => {
                let others = (0..).zip(self.items).filter(|(_, item)| *item != leader);
                let others: Vec<usize> = others.map(|(at, _)| at).collect();
                ListFaults::Suspects(self.bisection(Some(leader)).suspects(
                    &others,
                    None,
                    self.most_faults,
                ))
            }
            None if voters.is_empty() => ListFaults::Suspects(Vec::new()),
            None => ListFaults::Mixed,
        }
    }

    fn bisection(&self, leader: Option<&Part>) -> Bisection<'_, 'de> {
        let company = Vec::from_iter(leader.map(|leader| (None, leader.clone())));
        Bisection { place: self.place, parts: self.items, company, lack: Lack::Nothing }
    }
}
