//! The entries of an object that fail alone, and the fields that it misses.

use std::cmp::Reverse;
use std::rc::Rc;

use super::direct::SHORT;
use super::grow::{Field, Object, Reading};
use super::invent::Effort;
use super::place::{Failure, Frame, NUMBER, Place, nested};
use super::sift::{Sieve, Suspect};
use super::{Search, Site};
use crate::document::fault::Cause;
use crate::document::value::{Edit, Part, Value};
use crate::report::Reason;

/// What is wrong with an object under one reading.
struct Verdict<'de> {
    suspects: Vec<Suspect<'de>>,
    missing: Vec<Field>,
}

impl<'de> Search<'de> {
    /// Tells whether it is sure how the type takes the object.
    pub(super) fn search_object(
        &mut self,
        site: &Rc<Site<'de>>,
        given: &[Part],
        failure: &Failure,
    ) -> bool {
        let (object, tree) = (Object { place: &site.place, given }, self.tree);
        let rivals = object.likeliest();
        let Some((reading, others)) = rivals.split_first() else { return given.is_empty() };
        if object.proves_nothing(reading, failure) {
            return false;
        }
        let known =
            || site.place.culprit(given, failure).or_else(|| object.only_suspect(reading, failure));
        let known = others.is_empty().then(known).flatten();
        let mut verdict = object.verdict(reading, known, failure, self.room());
        let mut is_sure = !reading.is_guess;
        for other in others {
            is_sure &= object
                .keep_common(&mut verdict, &object.verdict(other, None, failure, self.room()));
        }
        // An empty object has first to say what it is.
        if given.is_empty() && reading.is_guess {
            verdict.missing.truncate(1);
        }
        let is_clean = verdict.suspects.is_empty() && verdict.missing.is_empty();
        verdict.suspects.into_iter().for_each(|suspect| self.go_into(site, given, suspect));
        let is_child = |(job, _): &(Rc<Site<'de>>, _)| {
            job.parent.as_ref().is_some_and(|up| Rc::ptr_eq(up, site))
        };
        let (waits, has_lost) =
            (self.jobs.last().is_some_and(is_child), self.has_lost_parts(site.node));
        let stuck = reading.stuck.as_ref().map(|field| field.part.name(tree));
        let mut added = Vec::new();
        for Field { part, choices, .. } in verdict.missing {
            let name = part.name(tree);
            // With no stand-in, it comes up again in a later round, or may be a lost alias.
            let is_doubtful = stuck == Some(name) && (waits || has_lost);
            if !is_doubtful && tree.values_of(site.node, name).next().is_none() {
                self.record(site.node, Some(name.to_owned()), Reason::missing(choices));
            }
            added.extend((stuck != Some(name)).then(|| part.clone()));
        }
        if !is_sure && !is_clean {
            self.found.truncated = true;
            self.replace(site, failure);
        } else if stuck.is_some() && !waits && (has_lost || !is_clean) {
            // serde names one missing field at a time, so this one hides those after it.
            let is_known = |name: &&str| {
                reading.all().any(|field| field.part.name(tree) == *name)
                    || tree.values_of(site.node, name).next().is_some()
            };
            let fields = failure.fault.0.fields;
            self.found.truncated |= fields.is_empty() || !fields.iter().all(is_known);
            self.lose(site);
        } else if !added.is_empty() {
            if let Some(Edit::Add(earlier)) = self.lab.edit_of(site.node) {
                added.extend(earlier);
            }
            self.edit(site.node, Edit::Add(added));
        }
        is_sure
    }
}

impl Reading {
    fn all(&self) -> impl Iterator<Item = &Field> {
        self.fields.iter().chain(&self.stuck)
    }

    fn is_given(&self) -> bool {
        self.all().all(|field| field.given.is_some())
    }
}

impl<'de> Object<'_, 'de> {
    /// The readings that take the most of the given keys and make up the least. Where that has
    /// a made-up choice, those with the other choices are as likely.
    pub(crate) fn likeliest(&self) -> Vec<Reading> {
        let readings = self.readings(Effort::FULL);
        if readings.len() < 2 {
            return readings;
        }
        let score = |reading: &Reading| {
            let own = reading.fields.iter().filter(|field| self.is_own(field)).count();
            let fit = (Reverse(reading.fields.len().saturating_sub(own)), own);
            Reverse((self.keys_read(reading), reading.is_given().then_some(fit)))
        };
        let guesses = |reading: &Reading| {
            let guessed = reading.fields.iter().filter(|field| !field.choices.is_empty());
            Vec::from_iter(guessed.map(|field| field.part.key.clone()))
        };
        let mut scored = Vec::from_iter(readings.into_iter().map(|r| (score(&r), guesses(&r), r)));
        scored.sort_by_key(|(score, ..)| *score);
        if let Some((best, guessed, _)) = scored.first().cloned() {
            scored.retain(|(score, keys, _)| {
                *score == best || keys.iter().any(|key| guessed.contains(key))
            });
        }
        scored.into_iter().map(|(.., reading)| reading).collect()
    }

    /// A form such as `{"$ref": …}` fits any object that it ignores, if the type has others.
    fn proves_nothing(&self, reading: &Reading, failure: &Failure) -> bool {
        let is_missed = |field: &Field| {
            failure.fault.cause().missing() == Some(field.part.name(self.place.lab.tree))
        };
        let has_forms = || match self.place.trial(&Value::map([])) {
            Ok(_) => true,
            Err(empty) => self.place.own(&empty.log).only(|facts| !facts.is_wrong_type()).len() > 1,
        };
        !(reading.is_given() || reading.all().any(is_missed))
            && has_forms()
            && self.keys_read(reading).saturating_mul(2) < self.given.len().min(SHORT)
    }

    /// The one large entry, if the rest pass and the error is one that only a value can get.
    fn only_suspect(&self, reading: &Reading, failure: &Failure) -> Option<(usize, Failure)> {
        let mut large = (0..).zip(self.given).filter(|(_, part)| !self.place.is_small(&part.value));
        let is_plain = failure.log.len() == 1 && failure.fault.0.facts.is_wrong_type();
        let (index, _) = large.next().filter(|_| is_plain && large.next().is_none())?;
        let mut rest = self.given.to_vec();
        *rest.get_mut(index)? =
            reading.fields.iter().find(|f| f.given == Some(index))?.part.clone();
        self.place.trial(&Value::map(rest)).is_ok().then(|| (index, failure.inward()))
    }

    fn is_own(&self, field: &Field) -> bool {
        field
            .given
            .and_then(|at| self.given.get(at))
            .is_some_and(|part| part.value == field.part.value)
    }

    /// A key is read if its value makes a difference.
    fn keys_read(&self, reading: &Reading) -> usize {
        let is_read = |place: Place<'de>| match (place.test(&NUMBER), place.test(&nested())) {
            (Err(one), Err(other)) => !one.log.is_like(&other.log),
            (one, other) => one.is_err() || other.is_err(),
        };
        let spare = self
            .spare(reading)
            .filter(|(at, _)| reading.all().all(|field| field.given != Some(*at)));
        let read = spare.filter(|(_, part)| {
            is_read(self.place.inside(reading.frame(reading.parts(), part.key.clone())))
        });
        read.count().saturating_add(reading.all().filter(|field| field.given.is_some()).count())
    }

    /// Puts each entry back into `reading`, alone. `whole` is the object's own failure.
    fn verdict(
        &self,
        reading: &Reading,
        known: Option<(usize, Failure)>,
        whole: &Failure,
        most: usize,
    ) -> Verdict<'de> {
        let (place, tree, mut reading) = (self.place, self.place.lab.tree, reading.clone());
        let sift = |reading: &Reading, left: &[usize], known| {
            let company =
                reading.fields.iter().map(|field| (field.given, field.part.clone())).collect();
            Sieve { place, parts: self.given, company, lack: reading.lack() }
                .sift(left, known, most)
        };
        let stuck = reading.stuck.as_ref().and_then(|field| field.given);
        let is_tried = |at| {
            stuck == Some(at)
                || reading.fields.iter().any(|f| f.given == Some(at) && self.is_own(f))
        };
        let untried = Vec::from_iter((0..self.given.len()).filter(|&at| !is_tried(at)));
        let mut suspects = Vec::new();
        for suspect in sift(&reading, &untried, known.as_ref()) {
            // An entry that repeats a made-up field is that field, under an alias.
            let repeats = |name: &str| {
                suspect
                    .failure
                    .log
                    .causes()
                    .any(|cause| matches!(cause, Cause::Duplicate(twice) if *twice == name))
            };
            match reading
                .fields
                .iter_mut()
                .find(|field| field.given.is_none() && repeats(field.part.name(tree)))
            {
                Some(field) => {
                    field.given = Some(suspect.index);
                    suspects.extend(sift(&reading, &[suspect.index], None));
                }
                None => suspects.push(suspect),
            }
        }
        // No value passes there, so only the object's own error shows that this one is at fault.
        if let Some((index, part)) = stuck.and_then(|at| Some((at, self.given.get(at)?))) {
            let place = place.inside(Frame::new(reading.parts(), part.key.clone()));
            let is_real = |failure: &Failure| {
                failure.exit.is_some() || !place.own(&failure.log).common(&whole.log).is_empty()
            };
            let failure = place.trial(&part.value).err().filter(is_real);
            suspects.extend(failure.map(|failure| Suspect { index, place, failure }));
        }
        // Another entry may do in a field's stead.
        let is_sound = |(at, part): &(usize, &Part)| {
            place.is_small(&part.value) && suspects.iter().all(|s| s.index != *at)
        };
        let is_missing = |field: &&Field| {
            let others = reading.parts().into_iter().filter(|part| part.key != field.part.key);
            let sound = self.spare(&reading).filter(is_sound).map(|(_, part)| part.clone());
            place.trial(&Value::map(others.chain(sound))).is_err_and(
                |Failure { fault, log, .. }| {
                    log.count_missing(field.part.name(tree)) > 0
                        || matches!(fault.cause(), Cause::Duplicate(_))
                },
            )
        };
        let missing = reading
            .all()
            .filter(|field| field.given.is_none())
            .filter(is_missing)
            .cloned()
            .collect();
        Verdict { suspects, missing }
    }

    /// Keeps what is a fault under both verdicts, and tells whether they were the same.
    fn keep_common(&self, verdict: &mut Verdict<'de>, other: &Verdict<'de>) -> bool {
        let sizes = |verdict: &Verdict<'de>| (verdict.suspects.len(), verdict.missing.len());
        let own = |suspect: &Suspect<'de>| suspect.place.own(&suspect.failure.log);
        let is_scalar = |at| {
            self.given
                .get(at)
                .is_some_and(|part: &Part| !part.value.kind(self.place.lab.tree).is_container())
        };
        let before = sizes(verdict);
        verdict
            .missing
            .retain(|field| other.missing.iter().any(|same| same.part.key == field.part.key));
        verdict.suspects.retain(|one| {
            let same = other.suspects.iter().find(|same| same.index == one.index);
            same.is_some_and(|same| is_scalar(one.index) || own(one).is_like(&own(same)))
        });
        before == sizes(verdict) && before == sizes(other)
    }
}
