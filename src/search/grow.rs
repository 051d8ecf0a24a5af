//! Grows the smallest objects that a type takes, from `{}`, by following its `missing field` errors.
//! A type with several forms gives several.

use super::Search;
use super::direct::SHORT;
use super::invent::Effort;
use super::log::{self, count_missing};
use super::place::{Lack, Levers, Place, junk};
use crate::document::fault::{Cause, Log};
use crate::document::tree::{Dialect, Kind};
use crate::document::value::{Part, Value};
use crate::report::suggest::same_name;

/// The most objects that are tried on the way.
const MOST_STEPS: usize = 400;
/// An enum with more choices than this is tried only with those that make a difference.
const FEW_CHOICES: usize = 8;

/// One way to take an object: the least that it then needs.
#[derive(Clone, Default)]
pub(super) struct Reading {
    pub(super) fields: Vec<Field>,
    /// A field that it needs too, for which nothing can stand in.
    pub(super) stuck: Option<Field>,
    /// Why it still fails: it misses that field, or breaks a rule of its own.
    pub(super) errors: Log,
}

#[derive(Clone)]
pub(super) struct Field {
    pub(super) part: Part,
    /// The entry of the document that it is, or stands for.
    pub(super) given: Option<usize>,
    /// If its value is a made-up choice, all that there are.
    pub(super) choices: Vec<String>,
    /// Its value is made up, and serde calls it a tag.
    pub(super) is_tag: bool,
}

#[derive(Default)]
pub(super) struct Readings {
    pub(super) list: Vec<Reading>,
    /// The type has more than one form that an object can have.
    pub(super) has_forms: bool,
    /// There may be more.
    pub(super) is_cut_short: bool,
}

impl Reading {
    pub(super) fn parts(&self) -> Vec<Part> {
        self.fields.iter().map(|field| field.part.clone()).collect()
    }

    pub(super) fn value(&self) -> Value {
        Value::of(Kind::Map, self.parts())
    }

    pub(super) fn lack(&self) -> Lack {
        if self.errors.is_empty() { Lack::None } else { Lack::Known(self.errors.clone()) }
    }

    fn with(&self, field: Field) -> Self {
        Self { fields: self.fields.iter().cloned().chain([field]).collect(), ..Self::default() }
    }

    fn log_with(
        &self,
        search: &Search<'_>,
        place: &Place,
        more: impl IntoIterator<Item = Part>,
    ) -> Log {
        search.log(place, &Value::of(Kind::Map, self.parts().into_iter().chain(more)))
    }
}

impl Field {
    fn new(part: Part, given: Option<usize>) -> Self {
        Self { part, given, choices: Vec::new(), is_tag: false }
    }
}

/// What one growth works from.
#[derive(Clone, Copy)]
struct Plot<'a> {
    place: &'a Place,
    given: &'a [Part],
    effort: Effort,
}

impl Search<'_> {
    pub(super) fn name<'a>(&'a self, part: &'a Part) -> &'a str {
        part.key.as_ref().map_or("", |key| self.session.text(key))
    }

    /// Takes values from the entries `given` where it can, and makes up the rest.
    pub(super) fn readings(&self, place: &Place, given: &[Part], effort: Effort) -> Readings {
        let (plot, mut found) = (Plot { place, given, effort }, Readings::default());
        // Each object to try, with the errors that say nothing of its latest field.
        let mut open = vec![(Reading::default(), None::<Log>)];
        for _ in 0..MOST_STEPS {
            let Some((reading, stale)) = open.pop() else { return found };
            let value = reading.value();
            let (passes, log) = match self.trial(place, &value) {
                Ok(log) => (true, log),
                Err(failure) => (self.failed_later(place, &value, &failure), failure.log),
            };
            if passes {
                found.list.push(reading.clone());
            }
            if self.is_over() || (passes && !effort.every) {
                return found;
            }
            let fresh = match &stale {
                Some(stale) => log::without(&log, stale),
                None if log.len() > 1 => log::without(&log, self.noise(place)),
                None => log.clone(),
            };
            let (mut forms, start) = (usize::from(passes), open.len());
            let mut names: Vec<&str> = Vec::new();
            for name in fresh.iter().filter_map(|facts| log::missing(&facts.cause)) {
                if names.contains(&name)
                    || reading.fields.iter().any(|f| self.name(&f.part) == name)
                {
                    continue;
                }
                names.push(name);
                let Some((fields, stale)) = self.fields_for(plot, &reading, name, (&log, &fresh))
                else {
                    continue;
                };
                forms = forms.saturating_add(count_missing(&fresh, name));
                match fields {
                    Ok(fields) => {
                        open.extend(
                            fields.into_iter().map(|f| (reading.with(f), Some(stale.clone()))),
                        );
                    }
                    Err(_) if passes => {}
                    Err(field) => {
                        let errors =
                            log::only(&log, |facts| log::missing(&facts.cause) == Some(name));
                        found.list.push(Reading { stuck: Some(field), errors, ..reading.clone() });
                    }
                }
            }
            if !passes && fresh.iter().any(|facts| log::may_be_rule(facts)) {
                let is_whole = self.is_whole(place, &reading);
                match self.unnamed_field(plot, &reading, &log, is_whole) {
                    Some(field) => {
                        open.push((reading.with(field), Some(log::without(&log, &fresh))))
                    }
                    None if is_whole => found
                        .list
                        .push(Reading { errors: log::only(&log, log::may_be_rule), ..reading }),
                    None => {}
                }
                forms = forms.saturating_add(1);
            }
            found.has_forms |= forms > 1;
            open.get_mut(start..).unwrap_or_default().reverse();
        }
        Readings { is_cut_short: !open.is_empty(), ..found }
    }

    /// Whether the type takes all of the fields, and misses none.
    fn is_whole(&self, place: &Place, reading: &Reading) -> bool {
        let mut before = reading.parts();
        before.pop().is_some_and(|Part { key, value }| {
            self.test(&place.inside(Kind::Map, before, key, Lack::None), &value).is_ok()
        })
    }

    /// The ways to give `reading` the field `name`, or the field with no value that will do, and
    /// the errors that do not depend on it. `None` if it is another object that misses `name`.
    fn fields_for(
        &self,
        Plot { place, given, effort }: Plot<'_>,
        reading: &Reading,
        name: &str,
        (log, fresh): (&Log, &Log),
    ) -> Option<(Result<Vec<Field>, Field>, Log)> {
        let [junk, ..] = junk();
        let blank = Part::field(name.to_owned(), junk);
        let (forms, refusal) = self.forms_that_miss(place, &reading.parts(), name, log, fresh);
        let is_shared = forms.checked_sub(1)? > 0;
        let stale = log::common(log, &refusal);
        let index = self.entry_named(given, name);
        let spare = self.spare(given, reading).filter(|(at, _)| Some(*at) != index);
        let levers = Levers {
            needed: reading.fields.len(),
            spare: spare.filter_map(|(_, part)| part.key.clone()).collect(),
        };
        let hole = place.among(
            Kind::Map,
            reading.parts(),
            blank.key.clone(),
            Lack::Unknown(stale.clone()),
            levers,
        );
        let own = index.and_then(|index| given.get(index)).map(|part| &part.value);
        let field = |value: &Value| Field::new(blank.with(value.clone()), index);
        let takes = |value: &&Value| self.test(&hole, value).is_ok();
        // A large value would be read in every trial. But it may tell the forms apart.
        let is_first = |value: &&Value| is_shared || self.is_small(value);
        let mut fields: Vec<Field> =
            own.filter(is_first).filter(takes).map(field).into_iter().collect();
        if fields.is_empty() || (is_shared && effort.every) {
            let made =
                self.invent(&hole, own, Effort { every: is_shared && effort.every, ..effort });
            let is_tag = refusal.iter().any(|facts| {
                matches!(&facts.cause, Cause::WrongType(_, expected) if expected == "variant identifier")
            });
            let mut values = made.values;
            if values.len() > FEW_CHOICES {
                values = self.that_differ(place, given, reading, &blank, values);
            }
            match own {
                // A choice that the document makes, and the type knows, is never replaced.
                Some(own) if made.choices.iter().any(|choice| choice == self.session.text(own)) => {
                    fields = vec![field(own)];
                }
                _ => fields.extend(
                    values.iter().take(if effort.every { usize::MAX } else { FEW_CHOICES }).map(
                        |value| Field { choices: made.choices.clone(), is_tag, ..field(value) },
                    ),
                ),
            }
        }
        if fields.is_empty() {
            fields.extend(own.filter(|own| !is_first(own)).filter(takes).map(field));
        }
        Some((if fields.is_empty() { Err(Field::new(blank, index)) } else { Ok(fields) }, stale))
    }

    /// A variable's name matches whatever its letter case and separators.
    fn entry_named(&self, given: &[Part], name: &str) -> Option<usize> {
        let is_variable = |part: &Part| {
            let key = part.key.as_ref().and_then(Value::id);
            key.is_some_and(|key| self.session.tree.origin(key).dialect == Dialect::Variable)
        };
        self.session.work.update(|done| done.saturating_add(given.len() / 16));
        (given.iter().position(|part| self.name(part) == name)).or_else(|| {
            given
                .iter()
                .position(|p| self.is_survey && is_variable(p) && same_name(self.name(p), name))
        })
    }

    /// One of `choices` for each way in which the type goes on, alone and with the other entries.
    fn that_differ(
        &self,
        place: &Place,
        given: &[Part],
        reading: &Reading,
        field: &Part,
        mut choices: Vec<Value>,
    ) -> Vec<Value> {
        let others = self
            .spare(given, reading)
            .filter(|(_, part)| self.is_small(&part.value) && self.name(part) != self.name(field));
        let others: Vec<Part> = others.map(|(_, part)| part.clone()).collect();
        let mut seen: Vec<Log> = Vec::new();
        choices.retain(|choice| {
            let chosen = || [field.with(choice.clone())].into_iter();
            let mut log = reading.log_with(self, place, chosen());
            log.extend(reading.log_with(self, place, chosen().chain(others.iter().cloned())));
            let is_new = !seen.iter().any(|other| log::same(other, &log));
            seen.extend(is_new.then_some(log));
            is_new
        });
        choices
    }

    /// The first few entries that `reading` has no field for.
    pub(super) fn spare<'a>(
        &self,
        given: &'a [Part],
        reading: &'a Reading,
    ) -> impl Iterator<Item = (usize, &'a Part)> {
        let is_spare = |index: usize| reading.fields.iter().all(|field| field.given != Some(index));
        given.iter().enumerate().filter(move |(index, _)| is_spare(*index)).take(SHORT)
    }

    /// A field that the type wants but does not name, such as a flattened enum's: an entry of the
    /// document that gets it further.
    fn unnamed_field(
        &self,
        plot: Plot<'_>,
        reading: &Reading,
        log: &Log,
        is_whole: bool,
    ) -> Option<Field> {
        let Plot { place, given, effort } = plot;
        self.spare(given, reading).find_map(|(index, part)| {
            let differs =
                |value| !log::same(log, &reading.log_with(self, place, [part.with(value)]));
            let is_plain = self.is_small(&part.value) && !differs(part.value.clone());
            (!is_plain && junk().into_iter().take(2).any(differs)).then_some(())?;
            let hole = place.inside(
                Kind::Map,
                reading.parts(),
                part.key.clone(),
                Lack::Unknown(log.clone()),
            );
            let own = || Some(part.value.clone()).filter(|own| self.test(&hole, own).is_ok());
            let made = || {
                let effort = Effort { every: false, ..effort };
                self.invent(&hole, Some(&part.value), effort).values.into_iter().next()
            };
            let value =
                if self.is_small(&part.value) { own().or_else(made) } else { made().or_else(own) }?;
            // A whole object that breaks a rule has no use for a field that leaves it so.
            let gone =
                log::without(log, &reading.log_with(self, place, [part.with(value.clone())]));
            let helps = !is_whole || gone.iter().any(|facts| log::may_be_rule(facts));
            helps.then(|| Field::new(part.with(value), Some(index)))
        })
    }
}
