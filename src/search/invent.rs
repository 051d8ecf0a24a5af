//! Makes up values that a type takes.

use super::grow::Object;
use super::place::{Failure, Frame, Place};
use crate::document::fault::{Cause, Facts};
use crate::document::log::Log;
use crate::document::tree::{Dialect, Kind};
use crate::document::value::{Part, Value};
use crate::error::ValidationError::TooFewItems;
use crate::report::expected::is_struct;

/// Text that draws an enum's choices out of it. An error names it by its address.
pub(crate) static QUESTION: &str = "?";

/// Text that suits common types: names, numbers, versions, addresses, durations, times and ids.
pub(super) const TEXTS: &str = "a 1 1.0.0 0.0.0.0 http://example.com/ 1s \
    00000000-0000-0000-0000-000000000000 1970-01-01T00:00:00Z 1970-01-01T00:00:00 1970-01-01 \
    00:00:00 0.0.0.0:1 0.0.0.0/0 :: [::]:1 ::/0 a@example.com text/plain ";
pub(super) const NUMBERS: &str = "1 0 2 200 10 7919 -1 0.5";
const DATES: &str = "1970-01-01T00:00:00Z 1970-01-01 00:00:00";

/// The most items that a made-up list has.
const LONGEST_LIST: usize = 128;

#[derive(Clone, Copy)]
pub(crate) struct Effort {
    /// How many more levels of containers may be made up. A recursive type would ask for ever.
    pub(super) levels: u8,
    /// Whether every form is wanted, and not just the first.
    pub(super) every: bool,
}

impl Effort {
    pub(crate) const FULL: Self = Self { levels: 6, every: true };
}

pub(super) fn scalars(kind: Kind, texts: &'static str) -> impl Iterator<Item = Value> {
    texts.split(' ').map(move |text| Value::scalar(kind, text))
}

/// The choices that were named in answer to [`QUESTION`].
pub(crate) fn choices(log: &Log) -> Vec<String> {
    let mut choices: Vec<String> = Vec::new();
    for facts in log.iter() {
        let listed = facts.cause.said().strip_prefix("unknown variant `?`, ").unwrap_or_default();
        let mut names: Vec<&str> = match facts.cause {
            Cause::UnknownVariant(names) if facts.is_about(QUESTION) => names.to_vec(),
            _ => listed.split('`').skip(1).step_by(2).collect(),
        };
        names.retain(|name| choices.iter().all(|known| known != name));
        choices.extend(names.into_iter().map(str::to_owned));
    }
    choices
}

impl Place<'_> {
    /// A value to put in place of `value`, which met with `failure`.
    pub(super) fn stand_in(&self, failure: &Failure, value: &Value) -> Option<Value> {
        // The example of the very type that refused it needs no trial.
        let is_own = failure.log.len() == 1 && !value.kind(self.lab.tree).is_container();
        failure
            .fault
            .0
            .facts
            .example
            .clone()
            .filter(|_| is_own)
            .or_else(|| self.any(Some(value), Effort::FULL.levels))
    }

    pub(super) fn any(&self, like: Option<&Value>, levels: u8) -> Option<Value> {
        let known = self.probe().and_then(|probe| self.lab.stand_ins.borrow().get(&probe).cloned());
        known.unwrap_or_else(|| {
            let value = self.invent(like, Effort { levels, every: false }).0.into_iter().next();
            // Deep inside another value, it may only have run out of levels.
            if let Some(probe) =
                self.probe().filter(|_| value.is_some() || levels == Effort::FULL.levels)
            {
                self.lab.stand_ins.borrow_mut().insert(probe, value.clone());
            }
            value
        })
    }

    /// Values that the type takes: each of an enum's choices, or else one of each kind. And those
    /// choices. `like` is the document's own value.
    pub(super) fn invent(&self, like: Option<&Value>, effort: Effort) -> (Vec<Value>, Vec<String>) {
        let (question, takes) = (Value::text(QUESTION), |value: &Value| self.takes(value));
        let answer = self.test(&question).err();
        let log = answer.as_ref().map(|answer| answer.log.clone()).unwrap_or_default();
        let choices = choices(&log);
        if let Some(answer) =
            answer.as_ref().filter(|answer| answer.exit.is_some_and(|exit| exit.probe.is_some()))
        {
            // Its type is known, so which choice it makes changes nothing beside it.
            return (Vec::from_iter(self.narrowed(answer).any(like, effort.levels)), choices);
        }
        let chosen: Vec<Value> = choices.iter().cloned().map(Value::text).filter(takes).collect();
        if !chosen.is_empty() {
            return (chosen, choices);
        }
        // Only a type that reads text can object to more than its kind.
        let text =
            || scalars(Kind::Text, TEXTS).take_while(|_| log.any(Facts::may_be_rule)).find(takes);
        let last =
            if self.dialect == Dialect::Toml { (Kind::Date, DATES) } else { (Kind::Null, "null") };
        let latest = self.lab.latest.borrow().clone().filter(|_| !effort.every);
        let kinds: [&dyn Fn() -> Option<Value>; 7] = [
            &|| if answer.is_none() { Some(question.clone()) } else { text() },
            &|| [Value::map([])].into_iter().chain(latest.clone()).find(takes),
            &|| scalars(Kind::Bool, "false true").find(takes),
            &|| self.number(),
            &|| self.list(effort.levels),
            &|| self.object(&choices, like, effort.levels),
            &|| scalars(last.0, last.1).find(takes),
        ];
        let offered = log.iter().filter_map(|facts| facts.example.clone()).filter(takes);
        let values = offered.chain(kinds.iter().filter_map(|kind| kind()));
        (values.take(if effort.every { usize::MAX } else { 1 }).collect(), choices)
    }

    fn number(&self) -> Option<Value> {
        for number in scalars(Kind::Number, NUMBERS) {
            let Err(failure) = self.test(&number) else { return Some(number) };
            failure
                .log
                .any(|facts| facts.may_be_rule() || matches!(facts.cause, Cause::Refused(..)))
                .then_some(())?;
        }
        None
    }

    /// The shortest list that passes.
    fn list(&self, levels: u8) -> Option<Value> {
        let mut items: Vec<Part> = Vec::new();
        while let Err(failure) = self.test(&Value::list(items.clone())) {
            let is_short = failure.log.any(|facts| match &facts.cause {
                Cause::WrongLength(_, expected) => !is_struct(expected),
                Cause::Refused(TooFewItems { .. }, _) => true,
                _ => items.len() < 2 && facts.may_be_rule(),
            });
            let levels =
                levels.checked_sub(1).filter(|_| is_short && items.len() < LONGEST_LIST)?;
            let next = self.inside(Frame::new(items.clone(), None));
            let again =
                items.last().map(|last| last.value.clone()).filter(|again| next.takes(again));
            items.push(Part::item(again.or_else(|| next.any(None, levels))?));
        }
        Some(Value::list(items))
    }

    /// An object that passes. Shallow ones are tried first, since a recursive enum has endless
    /// deep ones. The entries of `like` serve where the type wants a key that it does not name.
    fn object(&self, choices: &[String], like: Option<&Value>, levels: u8) -> Option<Value> {
        let most = levels.checked_sub(1)?;
        let grow = |given: &[Part], levels: u8| {
            let variant = |choice: &String| {
                let hole = self.inside(Frame::new(Vec::new(), Some(Value::text(choice.clone()))));
                Some(vec![Part::field(choice.clone(), hole.any(None, levels)?)])
            };
            let readings = Object { place: self, given }.readings(Effort { levels, every: false });
            let whole = readings.iter().find(|reading| reading.errors.is_empty());
            whole.map(|reading| reading.parts()).or_else(|| choices.iter().find_map(variant))
        };
        let like = like.and_then(Value::id).filter(|&id| self.lab.tree.kind(id).is_map());
        let shallow =
            grow(&[], most.min(1)).or_else(|| grow(&self.lab.parts_of(like?), most.min(2)));
        let parts = shallow.or_else(|| (most > 1).then(|| grow(&[], most))?)?;
        // One that holds another would grow deeper with each use.
        if parts
            .iter()
            .all(|part| !matches!(&part.value, Value::Parts(_, inner) if !inner.is_empty()))
        {
            self.lab.latest.replace(Some(Value::map(parts.clone())));
        }
        Some(Value::map(parts))
    }
}
