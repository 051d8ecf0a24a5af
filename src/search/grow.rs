//! Grows the smallest objects that a type takes, from `{}`, by following its `missing field`
//! errors. A type with several forms gives several.

use super::direct::SHORT;
use super::invent::Effort;
use super::later::Lack;
use super::place::{Frame, NUMBER, Place, nested};
use crate::document::fault::Facts;
use crate::document::log::Log;
use crate::document::tree::{Dialect, Id};
use crate::document::value::{Part, Value};
use crate::report::suggest::same_name;

/// The most objects that are tried on the way.
const MOST_STEPS: usize = 400;
/// An enum with more choices than this is tried only with those that make a difference.
const FEW_CHOICES: usize = 8;

/// An object of the document, whose entries give values where they can.
pub(crate) struct Object<'a, 'de> {
    pub(crate) place: &'a Place<'de>,
    pub(crate) given: &'a [Part],
}

/// One way to take an object: the least that it then needs.
#[derive(Clone, Default)]
pub(crate) struct Reading {
    pub(crate) fields: Vec<Field>,
    /// A field that it needs too, for which nothing can stand in.
    pub(crate) stuck: Option<Field>,
    /// Why it still fails: it misses that field, or breaks a rule of its own.
    pub(super) errors: Log,
    /// It rests on a made-up tag, or there may be other readings.
    pub(super) is_guess: bool,
}

#[derive(Clone)]
pub(crate) struct Field {
    pub(crate) part: Part,
    /// The entry of the document that it is, or stands for.
    pub(super) given: Option<usize>,
    /// If its value is a made-up choice, all that there are.
    pub(super) choices: Vec<String>,
}

impl Reading {
    pub(crate) fn parts(&self) -> Vec<Part> {
        self.fields.iter().map(|field| field.part.clone()).collect()
    }

    pub(super) fn lack(&self) -> Lack {
        if self.errors.is_empty() { Lack::None } else { Lack::Known(self.errors.clone()) }
    }

    /// The frame for a value that follows `before` in an object that is read so.
    pub(crate) fn frame(&self, before: Vec<Part>, key: Option<Value>) -> Frame {
        Frame { lack: self.lack(), ..Frame::new(before, key) }
    }

    fn with(&self, field: Field) -> Self {
        Self { fields: self.fields.iter().cloned().chain([field]).collect(), ..self.clone() }
    }
}

impl Object<'_, '_> {
    pub(crate) fn readings(&self, effort: Effort) -> Vec<Reading> {
        // Each object to try, with the errors that say nothing of its latest field.
        let (mut open, mut found) = (vec![(Reading::default(), None::<Log>)], Vec::new());
        for _ in 0..MOST_STEPS {
            let Some((reading, stale)) = open.pop() else { break };
            let value = Value::map(reading.parts());
            let (passes, log) = match self.place.trial(&value) {
                Ok(log) => (true, log),
                Err(failure) => (self.place.failed_later(&value, &failure), failure.log),
            };
            found.extend(passes.then(|| reading.clone()));
            if self.place.lab.is_spent() || (passes && !effort.every) {
                return found;
            }
            let fresh = match &stale {
                Some(stale) => log.without(stale),
                None if log.len() > 1 => self.place.own(&log),
                None => log.clone(),
            };
            let start = open.len();
            for (at, name) in fresh.missing().enumerate() {
                let is_named = |field: &Field| field.part.name(self.place.lab.tree) == name;
                if fresh.missing().take(at).any(|other| other == name)
                    || reading.fields.iter().any(is_named)
                {
                    continue;
                }
                // With no such form, it is another object that misses this field.
                let (forms @ 1.., refusal) =
                    self.place.forms_missing(&reading.parts(), name, &log, &fresh)
                else {
                    continue;
                };
                let (stale, part) = (log.common(&refusal), Part::field(name.to_owned(), NUMBER));
                let field = Field { part, given: self.entry_named(name), choices: Vec::new() };
                let grown = self.extended(
                    &reading,
                    &field,
                    &stale,
                    Effort { every: effort.every && forms > 1, ..effort },
                );
                if grown.is_empty() && !passes {
                    let errors = log.only(|facts| facts.cause.missing() == Some(name));
                    found.push(Reading { stuck: Some(field), errors, ..reading.clone() });
                }
                open.extend(grown.into_iter().map(|reading| (reading, Some(stale.clone()))));
            }
            if !passes && fresh.any(Facts::may_be_rule) {
                let mut before = reading.parts();
                let is_whole = before.pop().is_some_and(|last| {
                    self.place.inside(Frame::new(before, last.key)).takes(&last.value)
                });
                match self.with_unnamed(&reading, &log, is_whole, effort) {
                    Some(grown) => open.push((grown, Some(log.without(&fresh)))),
                    None if is_whole => {
                        found.push(Reading { errors: log.only(Facts::may_be_rule), ..reading })
                    }
                    None => {}
                }
            }
            open.get_mut(start..).unwrap_or_default().reverse();
        }
        found.iter_mut().for_each(|reading| reading.is_guess |= !open.is_empty());
        found
    }

    /// `reading` with each value that will do for `field`: the document's own, or made-up ones.
    fn extended(
        &self,
        reading: &Reading,
        field: &Field,
        stale: &Log,
        effort: Effort,
    ) -> Vec<Reading> {
        let spare = self.spare(reading).filter(|(at, _)| Some(*at) != field.given);
        let spare = spare.filter_map(|(_, part)| part.key.clone()).collect();
        let frame = Frame::new(reading.parts(), field.part.key.clone());
        let hole = self.place.inside(Frame { lack: Lack::Unknown(stale.clone()), spare, ..frame });
        let with = |value: &Value, choices: &[String]| {
            reading.with(Field {
                part: field.part.with(value.clone()),
                choices: choices.to_vec(),
                given: field.given,
            })
        };
        let own = field.given.and_then(|at| self.given.get(at)).map(|part| &part.value);
        // A large value would be read in every trial. But it may tell the forms apart.
        let is_first = own.is_some_and(|own| effort.every || hole.is_small(own));
        let taken = || own.filter(|own| hole.takes(own)).map(|own| with(own, &[]));
        let mut grown = Vec::from_iter(is_first.then(taken).flatten());
        if grown.is_empty() || effort.every {
            let (mut values, choices) = hole.invent(own, effort);
            // A choice that the document makes, and the type knows, is never replaced.
            if let Some(own) =
                own.filter(|own| choices.iter().any(|choice| choice == own.as_str(hole.lab.tree)))
            {
                return vec![with(own, &[])];
            }
            if values.len() > FEW_CHOICES {
                self.keep_distinct(&mut values, reading, field);
            }
            let is_tag = choices.len() != 1
                && hole.log(&NUMBER).expected().iter().any(|form| form == "variant identifier");
            grown.extend(values.iter().map(|value| Reading {
                is_guess: reading.is_guess || is_tag,
                ..with(value, &choices)
            }));
        }
        grown.extend((grown.is_empty() && !is_first).then(taken).flatten());
        grown
    }

    /// `reading` with a field that the type wants but does not name, such as a flattened enum's:
    /// an entry of the document that gets it further.
    fn with_unnamed(
        &self,
        reading: &Reading,
        log: &Log,
        is_whole: bool,
        effort: Effort,
    ) -> Option<Reading> {
        self.spare(reading).find_map(|(index, part)| {
            let differs = |value: Value| !log.is_like(&self.log_with(reading, [part.with(value)]));
            let is_plain = self.place.is_small(&part.value) && !differs(part.value.clone());
            (!is_plain && (differs(NUMBER) || differs(nested()))).then_some(())?;
            let field = Field { part: part.clone(), given: Some(index), choices: Vec::new() };
            let grown = self
                .extended(reading, &field, log, Effort { every: false, ..effort })
                .into_iter()
                .next()?;
            // A whole object that breaks a rule has no use for a field that leaves it so.
            (!is_whole || log.without(&self.log_with(&grown, [])).any(Facts::may_be_rule))
                .then_some(grown)
        })
    }

    /// Keeps one choice for each way in which the type goes on, alone and with the other entries.
    fn keep_distinct(&self, choices: &mut Vec<Value>, reading: &Reading, field: &Field) {
        let is_other = |(at, part): &(usize, &Part)| {
            Some(*at) != field.given && self.place.is_small(&part.value)
        };
        let others: Vec<Part> =
            self.spare(reading).filter(is_other).map(|(_, part)| part.clone()).collect();
        let mut seen: Vec<[Log; 2]> = Vec::new();
        choices.retain(|choice| {
            let chosen = |others: &[Part]| {
                self.log_with(reading, [&[field.part.with(choice.clone())], others].concat())
            };
            let [alone, beside] = [chosen(&[]), chosen(&others)];
            let is_new = !seen.iter().any(|[a, b]| a.is_like(&alone) && b.is_like(&beside));
            seen.extend(is_new.then_some([alone, beside]));
            is_new
        });
    }

    fn log_with(&self, reading: &Reading, more: impl IntoIterator<Item = Part>) -> Log {
        self.place.log(&Value::map(reading.parts().into_iter().chain(more)))
    }

    /// A variable's name matches whatever its letter case and separators.
    fn entry_named(&self, name: &str) -> Option<usize> {
        let (lab, tree) = (&self.place.lab, self.place.lab.tree);
        let is_raw = |key: Id| lab.has_raw_names && tree.origin(key).dialect == Dialect::Variable;
        let is_like =
            |part: &Part| part.key_id().is_some_and(is_raw) && same_name(part.name(tree), name);
        lab.spend(self.given.len() / 16);
        self.given
            .iter()
            .position(|part| part.name(tree) == name)
            .or_else(|| self.given.iter().position(is_like))
    }

    /// The first few entries that `reading` has no field for.
    pub(super) fn spare(&self, reading: &Reading) -> impl Iterator<Item = (usize, &Part)> {
        let is_spare = |index: usize| reading.fields.iter().all(|field| field.given != Some(index));
        self.given.iter().enumerate().filter(move |(index, _)| is_spare(*index)).take(SHORT)
    }
}
