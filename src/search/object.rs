//! The entries of an object that fail alone, and the fields that it misses.

use std::cmp::Reverse;
use std::rc::Rc;

use super::grow::{Field, Reading};
use super::invent::Effort;
use super::log::{self, count_missing};
use super::place::{Failure, Lack, Place, junk};
use super::reason::Reason;
use super::sift::{Company, Suspect};
use super::{Search, Site};
use crate::document::fault::Cause;
use crate::document::tree::Kind;
use crate::document::value::{Edit, Part, Value};

/// What is wrong with an object under one reading.
struct Verdict {
    suspects: Vec<Suspect>,
    missing: Vec<Field>,
}

impl Search<'_> {
    /// Tells whether it is sure how the type takes the object.
    pub(super) fn search_object(
        &mut self,
        site: &Rc<Site>,
        given: &[Part],
        failure: &Failure,
    ) -> bool {
        let place = &site.place;
        let readings = self.readings(place, given, Effort::FULL);
        let rivals = self.likeliest(place, given, readings.list);
        let Some((reading, others)) = rivals.split_first() else { return given.is_empty() };
        // A form such as `{"$ref": …}` fits any object that it ignores.
        if readings.has_forms
            && !reading
                .fields
                .iter()
                .any(|field| log::missing(failure.fault.cause()) == Some(self.name(&field.part)))
            && self.made_up(reading) > 0
            && self.keys_read(place, given, reading).saturating_mul(2)
                < given.len().min(super::direct::SHORT)
        {
            return false;
        }
        let known = self.culprit(given, failure).filter(|_| others.is_empty());
        let mut verdict = self.verdict(place, given, reading, known, failure);
        let mut is_sure = !readings.is_cut_short
            && reading.fields.iter().all(|field| !field.is_tag || field.choices.len() == 1);
        for other in others {
            is_sure &= self.keep_common(
                given,
                &mut verdict,
                &self.verdict(place, given, other, None, failure),
            );
        }
        // An empty object has first to say what it is.
        if readings.is_cut_short
            || (given.is_empty()
                && reading.fields.iter().any(|field| field.is_tag && field.choices.len() > 1))
        {
            let is_choice = |field: &&Field| !field.choices.is_empty();
            let chosen =
                |index| reading.fields.iter().filter(is_choice).any(|f| f.given == Some(index));
            verdict.suspects.retain(|suspect| chosen(suspect.index));
            verdict.missing.retain(|field| is_choice(&field));
        }
        self.carry_out(site, given, reading, verdict, is_sure, failure);
        is_sure
    }

    fn carry_out(
        &mut self,
        site: &Rc<Site>,
        given: &[Part],
        reading: &Reading,
        Verdict { suspects, missing }: Verdict,
        is_sure: bool,
        failure: &Failure,
    ) {
        let is_clean = suspects.is_empty() && missing.is_empty();
        let waits = !suspects.is_empty()
            || self.jobs.last().is_some_and(|(job, _)| {
                job.parent.as_ref().is_some_and(|parent| Rc::ptr_eq(parent, site))
            });
        let stuck = reading.stuck.as_ref().map(|field| self.name(&field.part).to_owned());
        let mut added = Vec::new();
        for Field { part, choices, .. } in missing {
            let name = self.name(&part).to_owned();
            if stuck.as_ref() != Some(&name) {
                added.push(part);
            } else if waits || self.has_lost_parts(site.node) {
                // It comes up again in a later round, or it is a lost entry under an alias.
                continue;
            }
            // A parameter that was given twice has lost all of its values.
            let tree = self.session.tree;
            let is_it = |(key, value): (Option<_>, _)| {
                tree.kind(value) == Kind::Many && key.is_some_and(|key| tree.text(key) == name)
            };
            if !(self.has_lost_parts(site.node) && tree.children(site.node).any(is_it)) {
                self.record(site.node, Some(name), Reason::missing(choices));
            }
        }
        for suspect in suspects {
            if let Some(part) = given.get(suspect.index) {
                self.go_into(site, part, suspect);
            }
        }
        if !is_sure && !is_clean {
            self.found.truncated = true;
            return self.replace(site, failure);
        }
        if !added.is_empty() {
            if let Some(Edit::Add(earlier)) = self.session.edits.remove(&site.node) {
                added.extend(earlier);
            }
            self.edit(site.node, Edit::Add(added));
        }
        if stuck.is_some() && !waits && (!is_clean || self.has_lost_parts(site.node)) {
            // serde names one missing field at a time, so this one hides those after it.
            let (tree, fields) = (self.session.tree, failure.fault.0.fields);
            let is_known = |name: &&str| {
                stuck.as_deref() == Some(name)
                    || reading.fields.iter().any(|field| self.name(&field.part) == *name)
                    || tree
                        .children(site.node)
                        .any(|(key, _)| key.is_some_and(|key| tree.text(key) == *name))
            };
            self.found.truncated |= fields.is_empty() || !fields.iter().all(is_known);
            self.lose(site);
        }
    }

    /// The readings that take the most of the given keys and make up the least. Where that has
    /// a made-up choice, those with the other choices are as likely.
    pub(super) fn likeliest(
        &self,
        place: &Place,
        given: &[Part],
        mut readings: Vec<Reading>,
    ) -> Vec<Reading> {
        if readings.len() < 2 {
            return readings;
        }
        let score = |reading: &Reading| {
            let is_own = |field: &&Field| {
                field
                    .given
                    .and_then(|index| given.get(index))
                    .is_some_and(|part| part.value == field.part.value)
            };
            let replaced = reading.fields.iter().filter(|field| !is_own(field)).count();
            (
                self.keys_read(place, given, reading),
                (self.made_up(reading) == 0).then_some(Reverse(replaced)),
            )
        };
        let mut scored: Vec<_> =
            readings.drain(..).map(|reading| (score(&reading), reading)).collect();
        scored.sort_by_key(|(score, _)| Reverse(*score));
        let Some((best, first)) = scored.first().cloned() else { return readings };
        let guesses = |reading: &Reading| -> Vec<Option<Value>> {
            let guessed = reading.fields.iter().filter(|field| !field.choices.is_empty());
            guessed.map(|field| field.part.key.clone()).collect()
        };
        let guessed = guesses(&first);
        scored.retain(|(score, reading)| {
            *score == best || guesses(reading).iter().any(|key| guessed.contains(key))
        });
        scored.into_iter().map(|(_, reading)| reading).collect()
    }

    fn made_up(&self, reading: &Reading) -> usize {
        let stuck = reading.stuck.iter();
        reading.fields.iter().chain(stuck).filter(|field| field.given.is_none()).count()
    }

    fn keys_read(&self, place: &Place, given: &[Part], reading: &Reading) -> usize {
        let spare = self.spare(given, reading).filter(|(index, part)| {
            reading.stuck.as_ref().is_some_and(|field| field.given == Some(*index))
                || self.is_read(&place.inside(
                    Kind::Map,
                    reading.parts(),
                    part.key.clone(),
                    reading.lack(),
                ))
        });
        spare
            .count()
            .saturating_add(reading.fields.iter().filter(|field| field.given.is_some()).count())
    }

    /// Whether the value at `place` makes a difference.
    pub(super) fn is_read(&self, place: &Place) -> bool {
        let [one, other, _] = junk();
        match (self.test(place, &one), self.test(place, &other)) {
            (Err(one), Err(other)) => !log::same(&one.log, &other.log),
            (one, other) => one.is_err() || other.is_err(),
        }
    }

    /// Puts each entry back into `reading`, alone.
    fn verdict(
        &self,
        place: &Place,
        given: &[Part],
        reading: &Reading,
        known: Option<(usize, &Failure)>,
        whole: &Failure,
    ) -> Verdict {
        let mut fields = reading.fields.clone();
        let stuck = reading.stuck.as_ref();
        let is_untried = |&(index, part): &(usize, &Part)| {
            stuck.is_none_or(|field| field.given != Some(index))
                && !fields
                    .iter()
                    .any(|field| field.given == Some(index) && field.part.value == part.value)
        };
        let untried: Vec<_> = given.iter().enumerate().filter(is_untried).collect();
        let sift = |fields: &[Field], parts: &[(usize, &Part)], known| {
            let parts_of_reading = fields.iter().map(|field| (field.given, &field.part)).collect();
            let company = Company {
                place,
                kind: Kind::Map,
                parts: parts_of_reading,
                lack: reading.lack(),
                entries: given,
            };
            self.sift(&company, parts, known)
        };
        let mut suspects = Vec::new();
        for suspect in sift(&fields, &untried, known) {
            // An entry that repeats a made-up field is that field, under an alias.
            let repeats = |field: &&mut Field| {
                let is_repeat = |cause: &Cause| matches!(cause, Cause::Duplicate(name) if *name == self.name(&field.part));
                field.given.is_none()
                    && suspect.failure.log.iter().any(|facts| is_repeat(&facts.cause))
            };
            match (fields.iter_mut().find(repeats), given.get(suspect.index)) {
                (Some(field), Some(part)) => {
                    field.given = Some(suspect.index);
                    suspects.extend(sift(&fields, &[(suspect.index, part)], None));
                }
                _ => suspects.push(suspect),
            }
        }
        // No value was found that passes there, so only the object's own error shows that this fails.
        if let Some((index, part)) =
            stuck.and_then(|field| Some((field.given?, given.get(field.given?)?)))
        {
            let place = place.inside(Kind::Map, reading.parts(), part.key.clone(), Lack::None);
            let failure = self.trial(&place, &part.value).err().filter(|failure| {
                failure.exit.is_some()
                    || !log::common(&self.own(&place, failure), &whole.log).is_empty()
            });
            suspects.extend(failure.map(|failure| Suspect { index, place, failure }));
            suspects.sort_by_key(|suspect| suspect.index);
        }
        // Another entry may do in a field's stead.
        let is_sound = |&(index, part): &(usize, &Part)| {
            self.is_small(&part.value) && suspects.iter().all(|suspect| suspect.index != index)
        };
        let tried = Reading { fields: fields.clone(), ..Reading::default() };
        let is_missing = |missing: &&Field| {
            let name = self.name(&missing.part);
            let others =
                fields.iter().map(|field| &field.part).take_while(|part| self.name(part) != name);
            let later = fields
                .iter()
                .skip(others.clone().count().saturating_add(1))
                .map(|field| &field.part);
            let spare = self.spare(given, &tried).filter(is_sound).map(|(_, part)| part);
            let object = Value::of(Kind::Map, others.chain(later).chain(spare).cloned());
            self.trial(place, &object).is_err_and(|failure| {
                count_missing(&failure.log, name) > 0
                    || matches!(failure.fault.cause(), Cause::Duplicate(_))
            })
        };
        let missing = fields
            .iter()
            .chain(stuck)
            .filter(|field| field.given.is_none())
            .filter(is_missing)
            .cloned()
            .collect();
        Verdict { suspects, missing }
    }

    /// Keeps what is a fault under both verdicts, and tells whether they were the same.
    fn keep_common(&self, given: &[Part], verdict: &mut Verdict, other: &Verdict) -> bool {
        let sizes = |verdict: &Verdict| (verdict.suspects.len(), verdict.missing.len());
        let before = sizes(verdict);
        verdict
            .missing
            .retain(|field| other.missing.iter().any(|same| same.part.key == field.part.key));
        verdict.suspects.retain(|one| {
            other.suspects.iter().filter(|other| other.index == one.index).any(|other| {
                let own = |suspect: &Suspect| self.own(&suspect.place, &suspect.failure);
                given.get(one.index).is_some_and(|part| !self.is_container(&part.value))
                    || log::same(&own(one), &own(other))
            })
        });
        before == sizes(verdict) && before == sizes(other)
    }
}
