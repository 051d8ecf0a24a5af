//! Trials: a value inside the least that its ancestors need.
//!
//! A trial can fail after the type has taken the value, because its frame is short of a field or
//! breaks a rule. To tell, the frame gets a part after the value that stops the type. An error
//! that goes away then was not the value's.

use std::cell::OnceCell;
use std::rc::Rc;

use super::Search;
use super::log::{self, count_missing};
use crate::document::fault::{Cause, Exit, Fault, Log};
use crate::document::tree::{Dialect, Kind};
use crate::document::value::{Part, Value};

/// The work that a trial costs beside the values that it shows, and that each error costs.
const OVERHEAD: usize = 2;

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
}

/// The fields that a frame is known to be short of.
#[derive(Clone)]
pub(super) enum Lack {
    None,
    /// Some. The type makes these errors whether or not it takes the value.
    Unknown(Log),
    /// This one, for which nothing can stand in. The frame alone misses it so many times.
    Field(String, usize),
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
        let frame = Some(Frame { outer: self.clone(), kind, before, key, lack });
        Self(Rc::new(Hole { frame, noise: OnceCell::new(), ..*self.0 }))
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
        self.frames().fold(value.clone(), |value, frame| frame.around(value, &[]))
    }
}

impl Frame {
    fn around(&self, value: Value, after: &[Part]) -> Value {
        let parts = self.before.iter().cloned().chain([Part { key: self.key.clone(), value }]);
        Value::of(self.kind, parts.chain(after.iter().cloned()))
    }

    /// Parts that stop the type just after `value`. A struct objects to the repeat, and a map or
    /// a list to the junk.
    fn stop(&self, value: &Value) -> Vec<Part> {
        let [_, junk, _] = junk();
        match &self.key {
            Some(key) => {
                vec![Part { key: Some(key.clone()), value: value.clone() }, Part::field("~", junk)]
            }
            None => vec![Part::item(junk)],
        }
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
        if failure.exit.is_some() || self.is_over() {
            return false;
        }
        let (mut value, mut may_be_rule) =
            (value.clone(), failure.log.iter().any(|f| log::may_be_rule(f)));
        for (level, frame) in place.frames().enumerate() {
            if self.misses_a_field(frame, &value, failure, level == 0) {
                return true;
            }
            if may_be_rule {
                let stopped =
                    self.log(&frame.outer, &frame.around(value.clone(), &frame.stop(&value)));
                may_be_rule =
                    log::without(&failure.log, &stopped).iter().any(|f| log::may_be_rule(f));
                if may_be_rule && self.reads_in_order(frame, |junk| frame.stop(junk)) {
                    return !self.is_over();
                }
            }
            value = frame.around(value, &[]);
        }
        false
    }

    /// Whether the type got past `value`, and missed a field of this very frame.
    fn misses_a_field(
        &self,
        frame: &Frame,
        value: &Value,
        failure: &Failure,
        nearest: bool,
    ) -> bool {
        let last = log::missing(failure.fault.cause());
        let fresh = match &frame.lack {
            Lack::Field(name, count) => return count_missing(&failure.log, name) >= *count,
            Lack::Unknown(always) => log::without(&failure.log, always),
            // One field can call for another.
            Lack::None if nearest && last.is_some() => vec![Rc::clone(&failure.fault.0.facts)],
            Lack::None => return false,
        };
        let kind = self.session.kind(value);
        let is_scalar =
            !kind.is_map() && !kind.is_list() && !matches!(kind, Kind::Date | Kind::Null);
        let mut names = fresh.iter().filter_map(|facts| log::missing(&facts.cause));
        frame.key.is_some()
            && names.any(|name| {
                let [junk, ..] = junk();
                let added = vec![Part::field(name.to_owned(), junk)];
                let with_it = || self.log(&frame.outer, &frame.around(value.clone(), &added));
                (is_scalar && last == Some(name))
                    || (count_missing(&with_it(), name) < count_missing(&failure.log, name)
                        && (is_scalar || self.reads_in_order(frame, |_| added.clone())))
            })
    }

    /// Whether the type reads the value on trial before the parts `after` it. An enum does not:
    /// it objects to a second entry first.
    fn reads_in_order(&self, frame: &Frame, after: impl Fn(&Value) -> Vec<Part>) -> bool {
        let [junk, ..] = junk();
        let log = |after: &[Part]| self.log(&frame.outer, &frame.around(junk.clone(), after));
        !log::without(&log(&[]), &log(&after(&junk))).iter().any(|facts| log::is_wrong_type(facts))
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
