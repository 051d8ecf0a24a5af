//! Trials: a value inside the least that its ancestors need.
//!
//! A trial can fail after the type has taken the value, because its frame is short of a field or
//! breaks a rule. To tell, the frame is changed so that the type stops just after the value.
//! An error that goes away then was not the value's.
//!
//! No trial repeats a key, or shows anything else that a format's own `Value` could not hold.
//! Some types count on that, and panic.

use std::cell::OnceCell;
use std::rc::Rc;
use std::slice::from_ref;

use super::Search;
use super::log::{self, count_missing};
use crate::document::fault::{Cause, Exit, Fault, Log};
use crate::document::tree::{Dialect, Kind};
use crate::document::value::{Part, Value};

/// The work that a trial costs beside the values that it shows, and that each error costs.
const OVERHEAD: usize = 2;
/// How many of a frame's fields, and of its spare keys, are tried as the way to stop a type.
const MOST_CHANGES: usize = 3;

/// Three values that few types take, and that no format is without.
pub(super) fn junk() -> [Value; 3] {
    let flag = Value::Scalar(Kind::Bool, "true".into());
    let list = |item| Value::of(Kind::List, [Part::item(item)]);
    [Value::Scalar(Kind::Number, "-7.5".into()), list(list(flag.clone())), flag]
}

#[derive(Clone)]
pub(super) struct Place(Rc<Hole>);

struct Hole {
    /// The type of the outermost frame, or with none of the value itself.
    probe: usize,
    dialect: Dialect,
    frame: Option<Frame>,
    /// The errors of any failing trial here, whatever the value.
    noise: OnceCell<Log>,
}

/// A container whose last part is the value on trial.
struct Frame {
    outer: Place,
    kind: Kind,
    before: Vec<Part>,
    key: Option<Value>,
    lack: Lack,
    levers: Levers,
    stop: OnceCell<Stop>,
}

/// What can be changed in a frame to stop the type.
pub(super) struct Levers {
    /// So many of its first parts are there because the type needs them.
    pub(super) needed: usize,
    /// Keys of the real object that it leaves out.
    pub(super) spare: Vec<Value>,
}

#[derive(Default)]
struct Change {
    omitted: Option<usize>,
    after: Vec<Part>,
}

/// How to tell a value's errors from its frame's.
enum Stop {
    /// The reader sees the value being read, so its errors come with a trail.
    Needless,
    By(Change),
    Unknown,
}

/// What a frame is known to be short of.
#[derive(Clone)]
pub(super) enum Lack {
    None,
    /// Some field. The type makes these errors whether or not it takes the value.
    Unknown(Log),
    /// It fails alone, with these errors, once the type has read all of it.
    Known(Log),
}

#[derive(Clone)]
pub(super) struct Failure {
    /// Its trail starts at the value on trial.
    pub(super) fault: Fault,
    pub(super) log: Log,
    /// How the error left the frame, if the reader saw it come from the part on trial.
    pub(super) exit: Option<Exit>,
}

impl Failure {
    /// The failure of the part that this error came from, as far as it tells.
    pub(super) fn inward(&self) -> Self {
        let mut fault = self.fault.clone();
        let exit = fault.0.trail.pop();
        let log = if exit.is_some() { self.log.clone() } else { vec![Rc::clone(&fault.0.facts)] };
        Self { fault, log, exit }
    }
}

impl Place {
    pub(super) fn root(probe: usize, dialect: Dialect) -> Self {
        Self(Rc::new(Hole { probe, dialect, frame: None, noise: OnceCell::new() }))
    }

    /// The place of a part that follows `before`, in a container at this place.
    pub(super) fn inside(
        &self,
        kind: Kind,
        before: Vec<Part>,
        key: Option<Value>,
        lack: Lack,
    ) -> Self {
        let levers = Levers { needed: before.len(), spare: Vec::new() };
        self.among(kind, before, key, lack, levers)
    }

    pub(super) fn among(
        &self,
        kind: Kind,
        before: Vec<Part>,
        key: Option<Value>,
        lack: Lack,
        levers: Levers,
    ) -> Self {
        let frame =
            Frame { outer: self.clone(), kind, before, key, lack, levers, stop: OnceCell::new() };
        Self(Rc::new(Hole { frame: Some(frame), noise: OnceCell::new(), ..*self.0 }))
    }

    /// Where serde named the type of the part that failed, that part needs no frame.
    pub(super) fn narrowed(&self, failure: &Failure) -> Self {
        match failure.exit.and_then(|exit| exit.probe) {
            Some(probe) if self.0.frame.is_some() || probe != self.0.probe => {
                Self::root(probe, self.0.dialect)
            }
            _ => self.clone(),
        }
    }

    /// The value's type, if it needs no frame.
    pub(super) fn probe(&self) -> Option<usize> {
        self.0.frame.is_none().then_some(self.0.probe)
    }

    pub(super) fn dialect(&self) -> Dialect {
        self.0.dialect
    }

    /// Innermost first.
    fn frames(&self) -> impl Iterator<Item = &Frame> {
        std::iter::successors(self.0.frame.as_ref(), |frame| frame.outer.0.frame.as_ref())
    }

    /// The whole document of a trial.
    pub(super) fn around(&self, value: &Value) -> Value {
        self.frames().fold(value.clone(), |value, frame| frame.around(value, &Change::default()))
    }
}

impl Frame {
    fn around(&self, value: Value, change: &Change) -> Value {
        let kept = self.before.iter().enumerate().filter(|(at, _)| Some(*at) != change.omitted);
        let parts =
            kept.map(|(_, part)| part.clone()).chain([Part { key: self.key.clone(), value }]);
        Value::of(self.kind, parts.chain(change.after.iter().cloned()))
    }
}

impl Search<'_> {
    /// Shows the type `value` at `place`. Even a trial that passes may log errors.
    pub(super) fn trial(&self, place: &Place, value: &Value) -> Result<Log, Failure> {
        let (fault, log) = match self.is_over() {
            true => (Some(Fault::new(Cause::Opaque)), Log::new()),
            false => self.session.run(place.0.probe, &place.around(value), place.0.dialect),
        };
        let work = log.len().saturating_add(1).saturating_mul(OVERHEAD);
        self.session.work.update(|done| done.saturating_add(work));
        let Some(mut fault) = fault else { return Ok(log) };
        let (trail, depth) = (&mut fault.0.trail, place.frames().count());
        let outer = trail.split_off(trail.len().saturating_sub(depth));
        let is_through_hole = outer.len() == depth
            && place.frames().zip(&outer).all(|(frame, exit)| exit.position == frame.before.len());
        if !is_through_hole {
            trail.clear();
        }
        Err(Failure { fault, log, exit: outer.first().copied().filter(|_| is_through_hole) })
    }

    pub(super) fn log(&self, place: &Place, value: &Value) -> Log {
        self.trial(place, value).unwrap_or_else(|failure| failure.log)
    }

    /// Fails only if the type does not take `value` at `place`.
    pub(super) fn test(&self, place: &Place, value: &Value) -> Result<(), Failure> {
        match self.trial(place, value) {
            Err(failure) if !self.failed_later(place, value, &failure) => Err(failure),
            _ => Ok(()),
        }
    }

    /// Whether the type took `value`, and then failed in a frame.
    pub(super) fn failed_later(&self, place: &Place, value: &Value, failure: &Failure) -> bool {
        if failure.exit.is_some() {
            return false;
        }
        if log::lacks_a_variant(failure.fault.cause()) && !self.is_container(value) {
            return !self.is_over();
        }
        let mut may_be_rule = failure.log.iter().any(|facts| log::may_be_rule(facts));
        let mut value = value.clone();
        for (level, frame) in place.frames().enumerate() {
            if self.meets_lack(frame, &value, failure, level == 0) {
                return !self.is_over();
            }
            match may_be_rule.then(|| frame.stop.get_or_init(|| self.stop(frame))) {
                Some(Stop::Needless) => return level == 0 && !self.is_over(),
                Some(Stop::By(change)) => {
                    let stopped = self.log(&frame.outer, &frame.around(value.clone(), change));
                    let gone = log::without(&failure.log, &stopped);
                    if gone.iter().any(|facts| log::may_be_rule(facts)) {
                        return !self.is_over();
                    }
                    may_be_rule = false;
                }
                Some(Stop::Unknown) | None => {}
            }
            value = frame.around(value, &Change::default());
        }
        false
    }

    /// A struct stops at a field that it misses, and any container at junk that it reads.
    fn stop(&self, frame: &Frame) -> Stop {
        let Some((value, refusal)) = self.refused(frame) else { return Stop::Unknown };
        if refusal.fault.0.trail.last().is_some_and(|exit| exit.position == frame.before.len()) {
            return Stop::Needless;
        }
        let is_after =
            |omitted, after| self.is_after(frame, &value, &refusal, &Change { omitted, after });
        let [_, junk, _] = junk();
        let keys = frame.levers.spare.iter().take(MOST_CHANGES).cloned().chain([Value::text("~")]);
        let parts =
            keys.map(|key| Part { key: frame.key.as_ref().map(|_| key), value: junk.clone() });
        let after: Vec<Part> = parts.filter(|part| is_after(None, vec![part.clone()])).collect();
        let mut needed = (0..frame.levers.needed).rev().take(MOST_CHANGES);
        match needed.find(|&at| frame.key.is_some() && is_after(Some(at), Vec::new())) {
            None if after.is_empty() => Stop::Unknown,
            omitted => Stop::By(Change { omitted, after }),
        }
    }

    /// A scalar that is of the wrong kind for the frame's last part, unless that takes anything.
    fn refused(&self, frame: &Frame) -> Option<(Value, Failure)> {
        let [number, _, flag] = junk();
        [number, flag].into_iter().find_map(|value| {
            let failure =
                self.trial(&frame.outer, &frame.around(value.clone(), &Change::default()));
            let is_refusal =
                |failure: &Failure| failure.log.iter().any(|facts| log::is_wrong_type(facts));
            Some((value, failure.err().filter(is_refusal)?))
        })
    }

    /// Whether the type still refuses `value` before it comes to `change`. It does not if that
    /// takes away a tag, or gives an enum a second entry.
    fn is_after(&self, frame: &Frame, value: &Value, refusal: &Failure, change: &Change) -> bool {
        let log = self.log(&frame.outer, &frame.around(value.clone(), change));
        log::without(&log::only(&refusal.log, log::is_wrong_type), &log).is_empty()
    }

    /// Whether the type got past `value`, and then missed what this very frame lacks.
    fn meets_lack(&self, frame: &Frame, value: &Value, failure: &Failure, nearest: bool) -> bool {
        let last = log::missing(failure.fault.cause());
        let fresh = match &frame.lack {
            Lack::Known(errors) => return log::without(errors, &failure.log).is_empty(),
            Lack::Unknown(always) => log::without(&failure.log, always),
            // One field can call for another.
            Lack::None
                if nearest
                    && last.is_some()
                    && failure.log.iter().all(|facts| log::missing(&facts.cause).is_some()) =>
            {
                vec![Rc::clone(&failure.fault.0.facts)]
            }
            Lack::None => return false,
        };
        let is_scalar = matches!(
            self.session.kind(value),
            Kind::Bool | Kind::Number | Kind::Text | Kind::Loose
        );
        let keys = || frame.before.iter().filter_map(|part| part.key.as_ref()).chain(&frame.key);
        let is_lacking =
            |name: &&str| frame.key.is_some() && keys().all(|key| self.session.text(key) != *name);
        let mut names =
            fresh.iter().filter_map(|facts| log::missing(&facts.cause)).filter(is_lacking);
        names.any(|name| {
            let [_, junk, _] = junk();
            let change = Change { omitted: None, after: vec![Part::field(name.to_owned(), junk)] };
            let parts: Vec<Part> = frame
                .before
                .iter()
                .cloned()
                .chain([Part { key: frame.key.clone(), value: value.clone() }])
                .collect();
            (is_scalar && last == Some(name))
                || (self.forms_that_miss(&frame.outer, &parts, name, &failure.log, &fresh).0 > 0
                    && (is_scalar
                        || self.refused(frame).is_none_or(|(junk, refusal)| {
                            self.is_after(frame, &junk, &refusal, &change)
                        })))
        })
    }

    /// How many forms of the object `parts` miss `name` once they have read its last part, and
    /// the errors with junk in that field. `log` has its own errors, and `fresh` the new ones.
    pub(super) fn forms_that_miss(
        &self,
        place: &Place,
        parts: &[Part],
        name: &str,
        log: &Log,
        fresh: &Log,
    ) -> (usize, Log) {
        let [junk, ..] = junk();
        let field = Part::field(name.to_owned(), junk.clone());
        let log_of = |parts: &[&[Part]]| self.log(place, &Value::of(Kind::Map, parts.concat()));
        let gone = |without: &Log, with: &Log| {
            count_missing(without, name).saturating_sub(count_missing(with, name))
        };
        let with_it = log_of(&[parts, from_ref(&field)]);
        // The last part may miss such a field itself, while a form that ignores it does too.
        let anyway = match (parts.split_last(), gone(log, fresh)) {
            (Some((last, others)), stale @ 1..) if self.is_container(&last.value) => {
                let last = [last.with(junk)];
                stale.min(gone(&log_of(&[others, &last]), &log_of(&[others, &last, &[field]])))
            }
            _ => 0,
        };
        (gone(log, &with_it).saturating_sub(anyway), with_it)
    }

    /// The errors that a failing trial at `place` logs for any value: those of an ancestor's
    /// other variants, and those that a part of a frame drops.
    pub(super) fn noise<'a>(&self, place: &'a Place) -> &'a Log {
        place.0.noise.get_or_init(|| {
            let mut logs = junk().into_iter().filter_map(|junk| self.trial(place, &junk).err());
            let (one, other) = (logs.next(), logs.next());
            one.zip(other).map(|(one, other)| log::common(&one.log, &other.log)).unwrap_or_default()
        })
    }

    /// The errors of a failure that depend on the value.
    pub(super) fn own(&self, place: &Place, failure: &Failure) -> Log {
        log::without(&failure.log, self.noise(place))
    }
}
