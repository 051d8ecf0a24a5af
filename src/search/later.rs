//! A trial can fail after the type has taken the value, because a frame is short of a field or
//! breaks a rule. To tell, the frame is changed so that the type stops just after the value.
//! An error that goes away then was not the value's.

use super::place::{FLAG, Failure, Frame, NUMBER, Place, nested};
use crate::document::fault::Facts;
use crate::document::log::Log;
use crate::document::tree::Kind;
use crate::document::value::{Part, Value};

/// How many of a frame's fields, and of its spare keys, are tried as the way to stop a type.
pub(super) const MOST_CHANGES: usize = 3;

/// What a frame is known to be short of.
#[derive(Clone, Default)]
pub(super) enum Lack {
    #[default]
    None,
    /// Some field. The type makes these errors whether or not it takes the value.
    Unknown(Log),
    /// It fails alone, with these errors, once the type has read all of it.
    Known(Log),
}

/// How to tell a value's errors from its frame's.
pub(super) enum Stop {
    /// The reader sees the value being read, so its errors come with a trail.
    Needless,
    /// Leave out this field, and add these parts.
    By(Option<usize>, Vec<Part>),
    Unknown,
}

/// Takes a field to leave out, and a part to add.
trait IsAfter: Fn(Option<usize>, Option<Part>) -> bool {}
impl<F: Fn(Option<usize>, Option<Part>) -> bool> IsAfter for F {}

impl Place<'_> {
    /// Whether the type took `value`, and then failed in a frame.
    pub(super) fn failed_later(&self, value: &Value, failure: &Failure) -> bool {
        let is_scalar = !value.kind(self.lab.tree).is_container();
        if failure.exit.is_some() || (is_scalar && failure.fault.cause().lacks_a_variant()) {
            return failure.exit.is_none();
        }
        let (mut value, mut may_be_rule) = (value.clone(), failure.log.any(Facts::may_be_rule));
        let is_later = self.frames().enumerate().find_map(|(level, (frame, outer))| {
            if outer.meets_lack(frame, &value, failure, level == 0) {
                return Some(true);
            }
            match may_be_rule.then(|| frame.stop.get_or_init(|| outer.stop(frame))) {
                Some(Stop::Needless) => return Some(level == 0),
                Some(Stop::By(omitted, after)) => {
                    let stopped = outer.log_changed(frame, &value, *omitted, after);
                    if failure.log.without(&stopped).any(Facts::may_be_rule) {
                        return Some(true);
                    }
                    may_be_rule = false;
                }
                Some(Stop::Unknown) | None => {}
            }
            value = Value::of(frame.kind, frame.parts(value.clone()));
            None
        });
        is_later == Some(true) && !self.lab.is_spent()
    }

    fn log_changed(&self, frame: &Frame, value: &Value, omit: Option<usize>, add: &[Part]) -> Log {
        let kept = frame.parts(value.clone()).enumerate().filter(|(at, _)| Some(*at) != omit);
        self.log(&Value::of(frame.kind, kept.map(|(_, part)| part).chain(add.iter().cloned())))
    }

    /// A struct stops at a field that it misses, and any container at junk that it reads.
    fn stop(&self, frame: &Frame) -> Stop {
        let Some((refusal, is_after)) = self.order(frame) else { return Stop::Unknown };
        if refusal.fault.0.trail.last().is_some_and(|exit| exit.position == frame.before.len()) {
            return Stop::Needless;
        }
        let keys = frame.spare.iter().take(MOST_CHANGES).cloned().chain([Value::text("~")]);
        let junk = keys.map(|key| Part { key: frame.key.as_ref().map(|_| key), value: nested() });
        let after: Vec<Part> = junk.filter(|part| is_after(None, part.clone().into())).collect();
        let mut needed = (0..frame.needed).rev().take(MOST_CHANGES);
        match needed.find(|&at| frame.key.is_some() && is_after(Some(at), None)) {
            None if after.is_empty() => Stop::Unknown,
            omitted => Stop::By(omitted, after),
        }
    }

    /// How the type refuses junk as the last part, and a test of whether it still does that first
    /// after a change. It does not if a tag is taken away, or an enum gets a second entry.
    fn order(&self, frame: &Frame) -> Option<(Failure, impl IsAfter)> {
        [NUMBER, FLAG].into_iter().find_map(|junk| {
            let refusal = self.trial(&Value::of(frame.kind, frame.parts(junk.clone()))).err()?;
            let errors =
                Some(refusal.log.only(Facts::is_wrong_type)).filter(|log| !log.is_empty())?;
            Some((refusal, move |omit, add: Option<Part>| {
                errors.without(&self.log_changed(frame, &junk, omit, add.as_slice())).is_empty()
            }))
        })
    }

    /// Whether the type got past `value`, and then missed what this very frame lacks.
    fn meets_lack(
        &self,
        frame: &Frame,
        value: &Value,
        failure: &Failure,
        is_nearest: bool,
    ) -> bool {
        let (tree, log, last) = (self.lab.tree, &failure.log, &failure.fault.0.facts);
        let fresh = match &frame.lack {
            Lack::Known(errors) => return errors.without(log).is_empty(),
            Lack::Unknown(always) => log.without(always),
            // One field can call for another.
            Lack::None if is_nearest && log.missing().count() == log.len() => Log::of(last),
            Lack::None => return false,
        };
        let is_scalar =
            matches!(value.kind(tree), Kind::Bool | Kind::Number | Kind::Text | Kind::Loose);
        let parts: Vec<Part> = frame.parts(value.clone()).collect();
        let comes_later = |name: &str| {
            let field = Part::field(name.to_owned(), nested());
            is_scalar || self.order(frame).is_none_or(|(_, is_after)| is_after(None, Some(field)))
        };
        let mut names = fresh.missing().filter(|name| parts.iter().all(|p| p.name(tree) != *name));
        frame.key.is_some()
            && names.any(|name| {
                (is_scalar && last.cause.missing() == Some(name))
                    || (self.forms_missing(&parts, name, log, &fresh).0 > 0 && comes_later(name))
            })
    }

    /// How many forms of the object `parts` miss `name` once they have read its last part, and
    /// the errors with junk in that field. `log` has its own errors, and `fresh` the new ones.
    pub(super) fn forms_missing(
        &self,
        parts: &[Part],
        name: &str,
        log: &Log,
        fresh: &Log,
    ) -> (usize, Log) {
        let field = [Part::field(name.to_owned(), NUMBER)];
        let log_of = |parts: &[&[Part]]| self.log(&Value::map(parts.concat()));
        let gone =
            |from: &Log, to: &Log| from.count_missing(name).saturating_sub(to.count_missing(name));
        // The last part may miss such a field itself, while a form that ignores it does too.
        let anyway = match (parts.split_last(), gone(log, fresh)) {
            (Some((last, rest)), stale @ 1..) if last.value.kind(self.lab.tree).is_container() => {
                let last = [last.with(NUMBER)];
                stale.min(gone(&log_of(&[rest, &last]), &log_of(&[rest, &last, &field])))
            }
            _ => 0,
        };
        let with_it = log_of(&[parts, &field]);
        (gone(log, &with_it).saturating_sub(anyway), with_it)
    }
}
