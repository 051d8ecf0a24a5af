//! The items of a list that fail alone.

use std::rc::Rc;

use super::direct::SHORT;
use super::later::Lack;
use super::place::{FLAG, Failure, Frame, NUMBER, Place};
use super::sift::{Sieve, Suspect};
use super::{Search, Site};
use crate::document::fault::Cause;
use crate::document::value::{Part, Value};
use crate::error::ValidationError::TooManyItems;
use crate::report::Reason;
use crate::report::expected::{self, Sort};

/// How many items vote on which kind a list is of.
const VOTERS: usize = 9;

impl<'de> Search<'de> {
    pub(super) fn search_list(&mut self, site: &Rc<Site<'de>>, items: &[Part], failure: &Failure) {
        let (place, fault) = (&site.place, &failure.fault);
        if fault.0.trail.is_empty() && (place.takes_no_list() || place.wants_an_object()) {
            return;
        }
        let items = place.within_limit(items, failure);
        let sift = |anchor: Option<&Part>, known: Option<(usize, Failure)>| {
            let company = anchor.map(|anchor| (None, anchor.clone())).into_iter().collect();
            // Items are read in order, so those before the one that failed have passed.
            let left = (known.as_ref().map_or(0, |(index, _)| *index)..items.len())
                .filter(|&at| items.get(at) != anchor);
            let sieve = Sieve { place, parts: items, company, lack: Lack::None };
            sieve.sift(&left.collect::<Vec<_>>(), known.as_ref(), self.room())
        };
        let mut suspects = match items.len() <= SHORT && place.is_tuple() {
            true => place.sift_by_position(items),
            false => sift(None, place.culprit(items, failure)),
        };
        if fault.0.facts.is_wrong_type() || !place.takes(&Value::list([])) {
            // An error that any item would get is the list's own.
            suspects
                .retain(|s| s.failure.exit.is_some() || !s.place.own(&s.failure.log).is_empty());
        }
        if suspects.is_empty() && (failure.log.len() > 1 || !fault.0.trail.is_empty()) {
            match place.most_agreeable(items) {
                Some((anchor, true)) => suspects = sift(Some(anchor), None),
                Some((_, false)) => {
                    self.record(site.node, None, Reason::invalid("mixes items of different forms"));
                    self.replace(site, failure);
                }
                None => {}
            }
        }
        suspects.into_iter().for_each(|suspect| self.go_into(site, items, suspect));
    }
}

impl<'de> Place<'de> {
    pub(super) fn takes_no_list(&self) -> bool {
        let own = self.test(&Value::list([])).err().map(|failure| self.own(&failure.log));
        own.is_some_and(|own| !own.is_empty() && own.iter().all(|facts| facts.is_wrong_type()))
    }

    /// Whether an item's type depends on its position.
    pub(crate) fn is_tuple(&self) -> bool {
        let is_length = |cause: &Cause| matches!(cause, Cause::WrongLength(..));
        self.test(&Value::list([])).is_err_and(|failure| failure.log.causes().any(is_length))
    }

    /// Whether the type is a struct, which serde's buffer tries to fill from a list.
    pub(super) fn wants_an_object(&self) -> bool {
        let (forms, is_no_list) = (self.forms(), |sort| sort != Sort::Array);
        forms.iter().any(|form| expected::is_struct(form))
            && forms.iter().all(|form| expected::sort(form).is_some_and(is_no_list))
    }

    /// What the type says that it expects, in each of its forms.
    pub(super) fn forms(&self) -> Vec<String> {
        let failure = self.test(&FLAG).and_then(|()| self.test(&NUMBER)).err();
        failure.map(|failure| self.own(&failure.log).expected()).unwrap_or_default()
    }

    /// The items that the type reads before it finds one too many.
    fn within_limit<'a>(&self, items: &'a [Part], failure: &Failure) -> &'a [Part] {
        let cause = failure.fault.cause();
        let &Cause::Refused(TooManyItems { max }, _) = cause else { return items };
        let Some(([read @ .., extra], _)) = items.split_at_checked(max.saturating_add(1)) else {
            return items;
        };
        let gives =
            |list: &[&[Part]]| self.log(&Value::list(list.concat())).causes().any(|c| c == cause);
        let extra = std::slice::from_ref(extra);
        if gives(&[read, extra]) && !gives(&[extra]) { read } else { items }
    }

    fn sift_by_position(&self, items: &[Part]) -> Vec<Suspect<'de>> {
        let (mut before, mut suspects) = (Vec::new(), Vec::new());
        for (index, item) in items.iter().enumerate() {
            let (place, mut passing) =
                (self.inside(Frame::new(before.clone(), None)), Some(item.value.clone()));
            if let Err(failure) = place.test(&item.value) {
                passing = place.narrowed(&failure).stand_in(&failure, &item.value);
                suspects.push(Suspect { index, place, failure });
            }
            let Some(passing) = passing else { break };
            before.push(Part::item(passing));
        }
        suspects
    }

    /// In an untagged enum of lists, items can pass alone and not together. This is one that
    /// agrees with the most others, and whether those are the majority.
    fn most_agreeable<'a>(&self, items: &'a [Part]) -> Option<(&'a Part, bool)> {
        let is_real =
            |item: &&Part| item.value.id().is_some_and(|id| self.lab.edit_of(id).is_none());
        let voters: Vec<&Part> = items.iter().filter(is_real).take(VOTERS).collect();
        let votes = voters.iter().map(|&anchor| {
            let beside = self.inside(Frame::new(vec![anchor.clone()], None));
            (voters.iter().filter(|&&v| v == anchor || beside.takes(&v.value)).count(), anchor)
        });
        votes
            .max_by_key(|(votes, _)| *votes)
            .map(|(votes, anchor)| (anchor, votes > voters.len() / 2))
    }
}
