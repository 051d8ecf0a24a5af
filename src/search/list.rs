//! The items of a list that fail alone.

use std::rc::Rc;

use super::direct::SHORT;
use super::log;
use super::place::{Failure, Lack, Place, junk};
use super::sift::{Company, Suspect};
use super::{Search, Site};
use crate::document::fault::Cause;
use crate::document::tree::Kind;
use crate::document::value::{Part, Value};
use crate::error::ValidationError;
use crate::report::expected::{self, Sort};

/// How many items vote on which kind the list is of.
const VOTERS: usize = 9;

impl Search<'_> {
    pub(super) fn search_list(&mut self, site: &Rc<Site>, items: &[Part], failure: &Failure) {
        let place = &site.place;
        let is_buffered = failure.fault.0.trail.is_empty();

        let empty = self.test(place, &Value::of(Kind::List, [])).err();
        let takes_no_list = empty.as_ref().is_some_and(|empty| {
            let own = self.own(place, empty);
            !own.is_empty() && own.iter().all(|facts| log::is_wrong_type(facts))
        });
        if is_buffered && (takes_no_list || self.wants_an_object(place)) {
            return;
        }
        let items = self.within_limit(place, items, failure);
        let mut suspects = match items.len() <= SHORT && self.is_tuple(place) {
            true => self.sift_by_position(place, items),
            false => self.sift_beside(place, None, items, self.culprit(items, failure)),
        };
        if empty.is_some() || log::is_wrong_type(&failure.fault.0.facts) {
            // An error that any item would get is the list's own.
            suspects.retain(|Suspect { place, failure, .. }| {
                failure.exit.is_some() || !self.own(place, failure).is_empty()
            });
        }
        if suspects.is_empty() && failure.log.len() > 1 {
            suspects = self.sift_beside(place, self.most_agreeable(place, items), items, None);
        }
        for suspect in suspects {
            if let Some(item) = items.get(suspect.index) {
                self.go_into(site, item, suspect);
            }
        }
    }

    /// Whether an item's type depends on its position.
    pub(super) fn is_tuple(&self, place: &Place) -> bool {
        self.test(place, &Value::of(Kind::List, [])).is_err_and(|failure| {
            failure.log.iter().any(|facts| matches!(facts.cause, Cause::WrongLength(..)))
        })
    }

    /// Whether the type is a struct, which serde's buffer tries to fill from a list.
    pub(super) fn wants_an_object(&self, place: &Place) -> bool {
        let forms = self.forms(place);
        forms.iter().any(|form| expected::is_struct(form))
            && forms.iter().all(|form| expected::sort(form).is_some_and(|sort| sort != Sort::Array))
    }

    /// What the type says that it expects, in each of its forms.
    pub(super) fn forms(&self, place: &Place) -> Vec<String> {
        let [number, _, flag] = junk();
        let failure = self.test(place, &flag).err().or_else(|| self.test(place, &number).err());
        let own = failure.map(|failure| self.own(place, &failure)).unwrap_or_default();
        let forms = own.iter().filter_map(|facts| match &facts.cause {
            Cause::WrongType(_, expected) => Some(expected.clone()),
            _ => None,
        });
        forms.collect()
    }

    /// The items that the type reads before it finds one too many.
    fn within_limit<'a>(&self, place: &Place, items: &'a [Part], failure: &Failure) -> &'a [Part] {
        let cause = failure.fault.cause();
        if let Cause::Refused(ValidationError::TooManyItems { max }, _) = cause
            && let Some(read) = items.get(..=*max)
            && let Err(same) = self.trial(place, &Value::of(Kind::List, read.iter().cloned()))
            && same.fault.cause() == cause
        {
            return items.get(..*max).unwrap_or(read);
        }
        items
    }

    /// Tries each item alone, or after the item `anchor`.
    fn sift_beside(
        &self,
        place: &Place,
        anchor: Option<&Part>,
        items: &[Part],
        known: Option<(usize, &Failure)>,
    ) -> Vec<Suspect> {
        let parts = anchor.map(|anchor| (None, anchor)).into_iter().collect();
        let company = Company { place, kind: Kind::List, parts, lack: Lack::None, entries: &[] };
        // Items are read in order, so those before the one that failed have passed.
        let unread = items.iter().enumerate().skip(known.map_or(0, |(index, _)| index));
        let unread: Vec<_> = unread.filter(|(_, item)| Some(*item) != anchor).collect();
        self.sift(&company, &unread, known)
    }

    fn sift_by_position(&self, place: &Place, items: &[Part]) -> Vec<Suspect> {
        let (mut before, mut suspects) = (Vec::new(), Vec::new());
        for (index, item) in items.iter().enumerate() {
            let place = place.inside(Kind::List, before.clone(), None, Lack::None);
            let Err(failure) = self.test(&place, &item.value) else {
                before.push(item.clone());
                continue;
            };
            let stand_in = self.stand_in(&place.narrowed(&failure), &failure, &item.value);
            suspects.push(Suspect { index, place, failure });
            let Some(stand_in) = stand_in else { break };
            before.push(Part::item(stand_in));
        }
        suspects
    }

    /// In an untagged enum of lists, items can pass alone and not together. This is the first
    /// of those that agree with the most others.
    fn most_agreeable<'a>(&self, place: &Place, items: &'a [Part]) -> Option<&'a Part> {
        let is_real =
            |item: &&Part| item.value.id().is_some_and(|id| !self.session.edits.contains_key(&id));
        let voters: Vec<&Part> = items.iter().filter(is_real).take(VOTERS).collect();
        let votes = |anchor: &&Part| {
            let beside = place.inside(Kind::List, vec![(*anchor).clone()], None, Lack::None);
            let others = voters.iter().filter(|voter| *voter != anchor);
            others.filter(|voter| self.test(&beside, &voter.value).is_ok()).count()
        };
        voters.iter().copied().rev().max_by_key(votes)
    }
}
