//! Makes up values that a type takes.

use super::Search;
use super::log;
use super::place::{Failure, Lack, Place};
use crate::document::fault::{Cause, Facts, Log};
use crate::document::tree::{Dialect, Kind};
use crate::document::value::{Part, Value};
use crate::error::ValidationError;
use crate::types::visitor::Example;

/// Text that draws an enum's choices out of it. An error names it by its address.
pub(super) static QUESTION: &str = "?";

/// Text that suits common types: names, numbers, versions, addresses, durations, times and ids.
pub(super) const TEXTS: [&str; 19] = [
    "a",
    "1",
    "1.0.0",
    "0.0.0.0",
    "http://example.com/",
    "1s",
    "00000000-0000-0000-0000-000000000000",
    "1970-01-01T00:00:00Z",
    "1970-01-01T00:00:00",
    "1970-01-01",
    "00:00:00",
    "0.0.0.0:1",
    "0.0.0.0/0",
    "::",
    "[::]:1",
    "::/0",
    "a@example.com",
    "text/plain",
    "",
];
pub(super) const NUMBERS: [&str; 8] = ["1", "0", "2", "200", "10", "7919", "-1", "0.5"];

/// The most items that a made-up list has.
const LONGEST_LIST: usize = 128;

#[derive(Clone, Copy)]
pub(super) struct Effort {
    /// How many more levels of containers may be made up. A recursive type would ask for ever.
    pub(super) levels: u8,
    /// Whether every form is wanted, and not just the first.
    pub(super) every: bool,
}

impl Effort {
    pub(super) const FULL: Self = Self { levels: 6, every: true };
}

#[derive(Default)]
pub(super) struct Invented {
    pub(super) values: Vec<Value>,
    /// The choices of the enum that the type is, if it is one.
    pub(super) choices: Vec<String>,
}

/// The value that one of our types offers with its refusal.
pub(super) fn example(facts: &Facts) -> Option<Value> {
    Some(match facts.example.as_ref()? {
        Example::Text(text) => Value::text(text.clone()),
        Example::Number(whole) => Value::Scalar(Kind::Number, whole.to_string().into()),
        Example::Float(float) => Value::Scalar(Kind::Number, format!("{float:?}").into()),
    })
}

/// The choices that were named in answer to [`QUESTION`].
pub(super) fn choices(log: &Log) -> Vec<String> {
    let mut choices: Vec<String> = Vec::new();
    for facts in log {
        let names: Vec<&str> = match &facts.cause {
            Cause::UnknownVariant(names) if facts.is_about(QUESTION) => names.to_vec(),
            Cause::Foreign(said)
                if let Some(names) = said.strip_prefix("unknown variant `?`, ") =>
            {
                names.split('`').skip(1).step_by(2).collect()
            }
            _ => continue,
        };
        let known = choices.clone();
        choices.extend(names.into_iter().map(str::to_owned).filter(|name| !known.contains(name)));
    }
    choices
}

impl Search<'_> {
    /// A value to put in place of `value`, which met with `failure`.
    pub(super) fn stand_in(
        &self,
        place: &Place,
        failure: &Failure,
        value: &Value,
    ) -> Option<Value> {
        // The example of the very type that refused it needs no trial.
        let is_own = failure.log.len() == 1 && !self.is_container(value);
        example(&failure.fault.0.facts).filter(|_| is_own).or_else(|| {
            self.invent(place, Some(value), Effort { every: false, ..Effort::FULL })
                .values
                .into_iter()
                .next()
        })
    }

    pub(super) fn is_container(&self, value: &Value) -> bool {
        let kind = self.session.kind(value);
        kind.is_map() || kind.is_list()
    }

    /// Values that the type takes: each of an enum's choices, or else one of each kind.
    pub(super) fn invent(&self, place: &Place, like: Option<&Value>, effort: Effort) -> Invented {
        if let Some(known) =
            place.probe().and_then(|probe| self.stand_ins.borrow().get(&probe).cloned())
        {
            return Invented { values: known.into_iter().collect(), choices: Vec::new() };
        }
        let question = Value::text(QUESTION);
        let answer = self.test(place, &question).err();
        let log = answer.as_ref().map(|answer| answer.log.clone()).unwrap_or_default();
        let choices = choices(&log);
        let narrowed = answer.as_ref().map(|answer| place.narrowed(answer));
        if let (Some(narrowed), None) =
            (narrowed.filter(|place| place.probe().is_some()), place.probe())
        {
            // Its type is known, so which choice it makes changes nothing beside it.
            let values = self.invent(&narrowed, like, Effort { every: false, ..effort }).values;
            return Invented { values, choices };
        }
        let takes = |value: &Value| self.test(place, value).is_ok();
        let mut values: Vec<Value> =
            choices.iter().cloned().map(Value::text).filter(takes).collect();
        if values.is_empty() {
            // Only a type that reads text can object to more than its kind.
            let reads_text = log.iter().any(|facts| log::may_be_rule(facts));
            let texts = TEXTS.into_iter().filter(|_| reads_text).map(Value::text);
            let scalars = |kind, texts: &'static [&'static str]| {
                texts.iter().map(move |text| Value::Scalar(kind, (*text).into())).find(takes)
            };
            let is_toml = place.dialect() == Dialect::Toml;
            let kinds: [&dyn Fn() -> Option<Value>; 7] = [
                &|| match answer {
                    None => Some(question.clone()),
                    Some(_) => texts.clone().find(takes),
                },
                &|| Some(Value::of(Kind::Map, [])).filter(takes),
                &|| scalars(Kind::Bool, &["false", "true"]),
                &|| self.number(place),
                &|| self.list(place, effort),
                &|| self.object(place, &choices, like, effort),
                &|| {
                    if is_toml {
                        scalars(Kind::Date, &["1970-01-01T00:00:00Z", "1970-01-01", "00:00:00"])
                    } else {
                        scalars(Kind::Null, &["null"])
                    }
                },
            ];
            let offered = log.iter().filter_map(|facts| example(facts)).filter(takes);
            values.extend(
                offered.chain(kinds.iter().filter_map(|kind| kind())).take(if effort.every {
                    usize::MAX
                } else {
                    1
                }),
            );
            values.dedup();
        }
        // A failure deep inside another value may only have run out of levels.
        if let Some(probe) = place.probe()
            && (!values.is_empty() || (effort.levels == Effort::FULL.levels && like.is_some()))
        {
            self.stand_ins.borrow_mut().insert(probe, values.first().cloned());
        }
        Invented { values, choices }
    }

    fn number(&self, place: &Place) -> Option<Value> {
        for text in NUMBERS {
            let number = Value::Scalar(Kind::Number, text.into());
            let Err(failure) = self.test(place, &number) else { return Some(number) };
            let objects = |facts: &Facts| {
                log::may_be_rule(facts) || matches!(facts.cause, Cause::Refused(..))
            };
            failure.log.iter().any(|facts| objects(facts)).then_some(())?;
        }
        None
    }

    /// The shortest list that passes.
    fn list(&self, place: &Place, effort: Effort) -> Option<Value> {
        let mut items: Vec<Part> = Vec::new();
        loop {
            let list = Value::of(Kind::List, items.iter().cloned());
            let failure = match self.test(place, &list) {
                // serde's buffer fills a struct from a list, which no writer means.
                Ok(()) => return Some(list),
                Err(failure) => failure,
            };
            let is_short = |facts: &Facts| match &facts.cause {
                Cause::WrongLength(_, expected) => !crate::report::expected::is_struct(expected),
                Cause::Refused(ValidationError::TooFewItems { .. }, _) => true,
                _ => items.len() < 2 && log::may_be_rule(facts),
            };
            let levels = effort.levels.checked_sub(1).filter(|_| items.len() < LONGEST_LIST)?;
            failure.log.iter().any(|facts| is_short(facts)).then_some(())?;
            let next = place.inside(Kind::List, items.clone(), None, Lack::None);
            let again = items.last().map(|last| last.value.clone());
            let item = again.filter(|again| self.test(&next, again).is_ok()).or_else(|| {
                self.invent(&next, None, Effort { levels, every: false }).values.into_iter().next()
            });
            items.push(Part::item(item?));
        }
    }

    /// An object that passes. Shallow ones are tried first, since a recursive enum has endless
    /// deep ones. The entries of `like` serve where the type wants a key that it does not name.
    fn object(
        &self,
        place: &Place,
        choices: &[String],
        like: Option<&Value>,
        effort: Effort,
    ) -> Option<Value> {
        let most = effort.levels.checked_sub(1)?;
        let grow = |given: &[Part], levels: u8| {
            let effort = Effort { levels, every: false };
            let readings = self.readings(place, given, effort).list;
            let whole = readings.iter().find(|reading| reading.errors.is_empty());
            let variant = |choice: &String| {
                let hole = place.inside(
                    Kind::Map,
                    Vec::new(),
                    Some(Value::text(choice.clone())),
                    Lack::None,
                );
                let payload = self.invent(&hole, None, effort).values.into_iter().next()?;
                Some(Value::of(Kind::Map, [Part::field(choice.clone(), payload)]))
            };
            whole.map(|reading| reading.value()).or_else(|| choices.iter().find_map(variant))
        };
        let like = like.and_then(Value::id).filter(|&id| self.session.tree.kind(id).is_map());
        grow(&[], most.min(1))
            .or_else(|| grow(&self.session.parts_of(like?), most.min(2)))
            .or_else(|| (effort.levels >= Effort::FULL.levels / 2).then(|| grow(&[], most))?)
    }
}
