//! The entries of an object that fail alone, and the fields that it misses.
//!
//! Each entry is put into a skeleton, alone. With an enum there is a skeleton for each variant,
//! and we report against the one that the object fits best.

use super::bisect::Bisection;
use super::error_origin::{own_errors, takes};
use super::place::{Failure, JUNK_NUMBER, Place, Suspect, junk_list};
use super::skeleton::{
    Basis, CONTESTED, Field, MISSING, MOST_ENTRIES, REFUSED, Skeleton, Skeletons,
};
use super::stand_in;
use crate::document::complaint::Seen;
use crate::document::fault::{Cause, Facts};
use crate::document::log::Log;
use crate::document::value::{Part, Value};

/// The cost of an entry that a variant does not read. See `skeleton` for the other costs.
const IGNORED: usize = 3;

/// What is wrong with an object, taken as one variant.
pub(super) struct Fit<'de> {
    pub(super) skeleton: Skeleton<'de>,
    pub(super) suspects: Vec<Suspect<'de>>,
    pub(super) missing: Vec<Field<'de>>,
    /// Whether the object is surely of this variant. If not, it may have more faults.
    pub(super) is_sure: bool,
    /// How many entries the variant does not read.
    ignored: usize,
}

impl<'de> Fit<'de> {
    pub(super) fn faults(&self) -> usize {
        self.suspects.len().saturating_add(self.missing.len())
    }

    /// How badly the object fits.
    fn cost(&self) -> usize {
        let is_contested = |suspect: &Suspect<'_>| {
            let mut fields = self.skeleton.fields.iter();
            fields.any(|field| field.is_contested && field.entry == Some(suspect.index))
        };
        let refused =
            self.suspects.iter().map(|s| if is_contested(s) { CONTESTED } else { REFUSED });
        let others =
            [self.missing.len().saturating_mul(MISSING), self.ignored.saturating_mul(IGNORED)];
        refused.chain(others).sum()
    }

    /// The fields whose made-up values may have chosen the variant.
    fn guesses(&self) -> impl Iterator<Item = &Field<'de>> {
        self.skeleton.fields.iter().filter(|field| field.basis == Basis::Guess)
    }

    fn ties_with(&self, rival: &Self) -> bool {
        rival.cost() == self.cost()
            && rival.faults() > 0
            && rival.skeleton.passes() >= self.skeleton.passes()
    }

    fn shares_a_guess_with(&self, other: &Self) -> bool {
        self.guesses().any(|one| other.guesses().any(|same| same.part.key == one.part.key))
    }

    fn misses(&self, field: &Field<'_>) -> bool {
        self.missing.iter().any(|same| same.part.key == field.part.key)
    }
}

/// An object of the document that the type has refused.
pub(super) struct Object<'a, 'de> {
    pub(super) place: &'a Place<'de>,
    pub(super) entries: &'a [Part],
    pub(super) failure: &'a Failure,
    /// How many faults are worth finding.
    pub(super) most_faults: usize,
}

impl<'de> Object<'_, 'de> {
    /// What is wrong with the object, unless nothing shows which variant it was meant to be.
    pub(super) fn best_fit(&self) -> Option<Fit<'de>> {
        let make_up = |place: &Place<'de>, like: Option<&Value>, of_each_kind| {
            stand_in::offer(place, like, of_each_kind, stand_in::LEVELS)
        };
        let mut skeletons = Skeletons::new(self.place, self.entries, &make_up);
        let mut rivals: Vec<Fit<'de>> = Vec::new();
        // A skeleton that alone costs more than the best fit so far cannot beat it.
        let mut lowest_cost = usize::MAX;
        while let Some(skeleton) = skeletons.next(lowest_cost) {
            let fit = self.judge(skeleton, skeletons.has_variants);
            lowest_cost = lowest_cost.min(fit.cost());
            rivals.push(fit);
        }
        let mut best = rivals.remove(rivals.iter().position(|rival| rival.cost() == lowest_cost)?);
        if skeletons.has_variants && !self.speaks_for(&best) {
            return None;
        }
        let guesses = best.guesses().count();
        best.is_sure = guesses == 0 && skeletons.is_finished(lowest_cost);

        // What depends on a guess is a fault only if it is one with every other guess too.
        if guesses > 0 && best.faults() > guesses {
            let rest = std::iter::from_fn(|| skeletons.next(usize::MAX));
            rivals.extend(rest.map(|skeleton| self.judge(skeleton, false)));
            if self.entries.is_empty() || !skeletons.is_finished(usize::MAX) {
                keep_only_guesses(&mut best);
            }
        }
        rivals.retain(|rival| best.shares_a_guess_with(rival) || best.ties_with(rival));
        for rival in &rivals {
            self.keep_common_faults(&mut best, rival);
        }
        Some(best)
    }

    /// Whether `fit` refuses the same entry, and for the same faults inside it.
    fn refuses_too(&self, fit: &Fit<'de>, suspect: &Suspect<'de>) -> bool {
        let same = fit.suspects.iter().find(|same| same.index == suspect.index);
        same.is_some_and(|same| self.errors_inside(same) == self.errors_inside(suspect))
    }

    /// The errors of a suspect, less those that refuse it as a whole.
    fn errors_inside(&self, suspect: &Suspect<'de>) -> Log {
        let kind = match self
            .entries
            .get(suspect.index)
            .map(|part| part.value.kind(self.place.lab.tree))
        {
            Some(kind) if kind.is_list() => Seen::List,
            Some(kind) if kind.is_map() => Seen::Map,
            _ => return Log::default(),
        };
        let errors = own_errors(&suspect.place, &suspect.failure.log).distinct();
        if errors.iter().all(|error| error.is_about_the_kind(kind)) {
            Log::default()
        } else {
            errors
        }
    }

    /// Drops each fault of `best` that is none if the object is meant as `rival`.
    fn keep_common_faults(&self, best: &mut Fit<'de>, rival: &Fit<'de>) {
        let before = best.faults();
        best.missing.retain(|field| rival.misses(field));
        best.suspects.retain(|suspect| self.refuses_too(rival, suspect));
        best.is_sure &= best.faults() == before && rival.faults() == before;
    }

    /// Whether the object shows that it was meant as this variant. Any object is one field short
    /// of a variant such as `{"$ref": …}`, so that alone shows nothing.
    fn speaks_for(&self, fit: &Fit<'de>) -> bool {
        let entries = self.entries.len().min(MOST_ENTRIES);
        let read = entries.saturating_sub(fit.ignored);
        fit.missing.is_empty() || (read > 0 && read >= fit.ignored)
    }

    /// Puts each entry into `skeleton`, alone.
    fn judge(&self, mut skeleton: Skeleton<'de>, count_ignored: bool) -> Fit<'de> {
        let is_tried = |at| {
            let is_own =
                |field: &Field<'_>| field.basis == Basis::Document && field.entry == Some(at);
            skeleton.fields.iter().any(is_own)
                || skeleton.stuck.as_ref().is_some_and(|field| field.entry == Some(at))
        };
        let untried: Vec<usize> = (0..self.entries.len()).filter(|&at| !is_tried(at)).collect();
        let known = self.known_suspect(&skeleton).map(|at| (at, self.failure.of_part()));
        let mut suspects = Vec::new();
        for suspect in self.bisection(&skeleton).suspects(&untried, known, self.most_faults) {
            // An entry that repeats a made-up field is that field, under an alias.
            match skeleton.fields.iter_mut().find(|field| self.is_alias(&suspect, field)) {
                Some(field) => {
                    field.entry = Some(suspect.index);
                    suspects.extend(self.bisection(&skeleton).suspects(&[suspect.index], None, 1));
                }
                None => suspects.push(suspect),
            }
        }
        suspects.extend(skeleton.stuck.as_ref().and_then(|field| self.stuck_suspect(field)));
        let missing =
            skeleton.all_fields().filter(|field| self.is_missing(field, &skeleton, &suspects));
        let missing = missing.cloned().collect();
        let ignored = if count_ignored { self.count_ignored(&skeleton, &suspects) } else { 0 };
        Fit { skeleton, suspects, missing, is_sure: true, ignored }
    }

    fn bisection(&self, skeleton: &Skeleton<'de>) -> Bisection<'_, 'de> {
        let company =
            skeleton.fields.iter().map(|field| (field.entry, field.part.clone())).collect();
        Bisection { place: self.place, parts: self.entries, company, lack: skeleton.lack.clone() }
    }

    /// The entry that the object's own error must have come from, if that can be told without
    /// reading it again. That keeps a fault deep in a large document from costing a pass a level.
    fn known_suspect(&self, skeleton: &Skeleton<'de>) -> Option<usize> {
        let lab = &self.place.lab;
        if let Some(named) = self.failure.named_part(self.entries, lab.tree) {
            return Some(named);
        }
        if self.failure.log.len() > 1 {
            return None;
        }
        // If only one entry is large, and the object passes without it, it is that one.
        let mut large = (0..).zip(self.entries).filter(|(_, part)| !lab.is_small(&part.value));
        let (index, _) = large.next().filter(|_| large.next().is_none())?;
        let stand_in = skeleton.fields.iter().find(|field| field.entry == Some(index));
        let others = (0..).zip(self.entries).filter(|(at, _)| *at != index).map(|(_, part)| part);
        let rest = Value::map(others.chain(stand_in.map(|field| &field.part)).cloned());
        let error = &self.failure.fault.0.facts;
        let may_be_own =
            error.may_be_rule() || stand_in.is_some_and(|f| f.basis == Basis::Document);
        (!may_be_own && self.place.trial(&rest).is_ok()).then_some(index)
    }

    fn is_alias(&self, suspect: &Suspect<'de>, field: &Field<'de>) -> bool {
        let name = field.part.name(self.place.lab.tree);
        let repeats = |cause: &Cause| matches!(cause, Cause::Duplicate(twice) if *twice == name);
        field.entry.is_none() && suspect.failure.log.causes().any(repeats)
    }

    /// The entry for a field that no value was found for. Since nothing passes there, it is at
    /// fault only if the object as it was written met with the same error.
    fn stuck_suspect(&self, field: &Field<'de>) -> Option<Suspect<'de>> {
        let (index, place) = (field.entry?, field.place.clone());
        let failure = place.trial(&self.entries.get(index)?.value).err()?;
        let is_real = failure.exit.is_some()
            || !own_errors(&place, &failure.log).common(&self.failure.log).is_empty();
        is_real.then_some(Suspect { index, place, failure })
    }

    /// Whether the object lacks `field`, and none of its sound entries does instead.
    fn is_missing(
        &self,
        field: &Field<'de>,
        skeleton: &Skeleton<'de>,
        suspects: &[Suspect<'de>],
    ) -> bool {
        if field.entry.is_some() {
            return false;
        }
        let lab = &self.place.lab;
        let others = skeleton.parts().into_iter().filter(|part| part.key != field.part.key);
        let sound = skeleton.spare(self.entries).filter(|(at, part)| {
            lab.is_small(&part.value) && suspects.iter().all(|suspect| suspect.index != *at)
        });
        let object = Value::map(others.chain(sound.map(|(_, part)| part.clone())));
        self.place.trial(&object).is_err_and(|failure| {
            failure.log.count_missing(field.part.name(lab.tree)) > 0
                || matches!(failure.fault.cause(), Cause::Duplicate(_))
        })
    }

    /// A variant ignores an entry if junk in it changes nothing.
    fn count_ignored(&self, skeleton: &Skeleton<'de>, suspects: &[Suspect<'de>]) -> usize {
        let bisection = self.bisection(skeleton);
        let is_ignored = |&at: &usize| {
            let takes_junk =
                |(_, place, _)| takes(&place, &JUNK_NUMBER) && takes(&place, &junk_list());
            match suspects.iter().find(|suspect| suspect.index == at) {
                Some(suspect) => self.is_unknown_key(suspect),
                None => bisection.last_of(&[at]).is_some_and(takes_junk),
            }
        };
        (0..self.entries.len().min(MOST_ENTRIES)).filter(is_ignored).count()
    }

    /// Whether the variant knows no such key, as a field or as the name of a variant of its own.
    fn is_unknown_key(&self, suspect: &Suspect<'de>) -> bool {
        let key = self.entries.get(suspect.index).and_then(Part::key_id);
        let is_unknown = |error: &Facts| {
            (error.cause.is_unknown_field() || matches!(error.cause, Cause::UnknownVariant(_)))
                && error.node(self.place.lab.tree).is_none_or(|node| Some(node) == key)
        };
        suspect.failure.log.any(is_unknown)
            && own_errors(&suspect.place, &suspect.failure.log).is_empty()
    }
}

/// Drops every fault but the bad or missing tags.
fn keep_only_guesses(fit: &mut Fit<'_>) {
    let entries: Vec<Option<usize>> = fit.guesses().map(|field| field.entry).collect();
    fit.missing.retain(|field| field.basis == Basis::Guess);
    fit.suspects.retain(|suspect| entries.contains(&Some(suspect.index)));
}
