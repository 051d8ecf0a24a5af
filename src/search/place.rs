//! Trials: a value inside the least that its ancestors need.
//!
//! No trial shows a type what its format's own `Value` could not hold, such as a field twice.
//! Some types count on that, and panic.

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;

use serde::de::DeserializeOwned;

use super::later::{Lack, Stop};
use crate::document::Session;
use crate::document::fault::{Cause, Exit, Fault};
use crate::document::log::Log;
use crate::document::tree::{Dialect, Id, Kind, ROOT, Tree};
use crate::document::value::{Edit, Part, Value};

/// Trials may do the work of this many passes over the document,
const PASSES: usize = 10;
/// and of this many more over its text, which is quicker to read,
const TEXT_PASSES: usize = 40;
/// or of reading this many values, if that is more.
const LEAST_BUDGET: usize = 500_000;
/// The work that a trial costs beside the values that it shows, and that each error costs.
const OVERHEAD: usize = 2;

/// Junk: values that few types take, and that no format is without.
pub(crate) const NUMBER: Value = Value::scalar(Kind::Number, "-7.5");
pub(super) const FLAG: Value = Value::scalar(Kind::Bool, "true");

pub(crate) fn nested() -> Value {
    Value::list([Part::item(Value::list([Part::item(FLAG)]))])
}

/// What the trials on one document share.
pub(crate) struct Lab<'de> {
    pub(crate) tree: &'de Tree,
    pub(crate) budget: usize,
    /// Whether a variable's name has yet to be matched to its field.
    pub(crate) has_raw_names: bool,
    pub(super) session: RefCell<Session<'de>>,
    /// For each type that serde has named, a value that it takes.
    pub(super) stand_ins: RefCell<HashMap<usize, Option<Value>>>,
    /// The latest made-up object. In a recursive type, it will do at the next level too.
    pub(super) latest: RefCell<Option<Value>>,
}

impl<'de> Lab<'de> {
    pub(crate) fn new(tree: &'de Tree) -> Self {
        let text = (tree.bytes() / 64).saturating_mul(TEXT_PASSES);
        let budget =
            tree.weight(ROOT).saturating_mul(PASSES).saturating_add(text).max(LEAST_BUDGET);
        let (session, (stand_ins, latest)) = (Session::new(tree).into(), Default::default());
        Self { tree, budget, has_raw_names: false, session, stand_ins, latest }
    }

    /// Once it is, every trial fails at once and nothing more is recorded.
    pub(crate) fn is_spent(&self) -> bool {
        self.session.borrow().work.get() > self.budget
    }

    pub(super) fn spend(&self, work: usize) {
        self.session.borrow().work.update(|done| done.saturating_add(work));
    }

    pub(crate) fn parts_of(&self, container: Id) -> Vec<Part> {
        self.session.borrow().parts_of(container).collect()
    }

    pub(super) fn edit_of(&self, node: Id) -> Option<Edit> {
        self.session.borrow().edits.get(&node).cloned()
    }
}

#[derive(Clone)]
pub(crate) struct Place<'de> {
    pub(super) lab: Rc<Lab<'de>>,
    /// The type of the outermost frame, or with none of the value itself.
    probe: usize,
    pub(super) dialect: Dialect,
    frame: Option<Rc<(Frame, Place<'de>)>>,
}

/// A container whose last part is the value on trial.
pub(crate) struct Frame {
    pub(super) kind: Kind,
    pub(super) before: Vec<Part>,
    pub(super) key: Option<Value>,
    pub(super) lack: Lack,
    /// So many of its first parts are there because the type needs them.
    pub(super) needed: usize,
    /// Keys of the real object that it leaves out.
    pub(super) spare: Vec<Value>,
    pub(super) stop: OnceCell<Stop>,
    pub(super) noise: OnceCell<Log>,
}

#[derive(Clone)]
pub(crate) struct Failure {
    /// Its trail starts at the value on trial.
    pub(crate) fault: Fault,
    pub(super) log: Log,
    /// How the error left the frame, if the reader saw it come from the part on trial.
    pub(crate) exit: Option<Exit>,
}

impl Failure {
    /// The failure of the part that this error came from, as far as it tells.
    pub(super) fn inward(&self) -> Self {
        let mut fault = self.fault.clone();
        let exit = fault.0.trail.pop();
        let log = if exit.is_some() { self.log.clone() } else { Log::of(&fault.0.facts) };
        Self { fault, log, exit }
    }
}

impl Frame {
    /// A map if there is a key, and else a list.
    pub(crate) fn new(before: Vec<Part>, key: Option<Value>) -> Self {
        let (kind, needed) = (if key.is_some() { Kind::Map } else { Kind::List }, before.len());
        let (lack, spare, stop, noise) = Default::default();
        Self { kind, before, key, lack, needed, spare, stop, noise }
    }

    pub(super) fn parts(&self, value: Value) -> impl Iterator<Item = Part> {
        self.before.iter().cloned().chain([Part { key: self.key.clone(), value }])
    }
}

impl<'de> Place<'de> {
    pub(crate) fn root<T: DeserializeOwned>(lab: &Rc<Lab<'de>>) -> Self {
        let probe = lab.session.borrow().probe::<T>();
        Self { lab: Rc::clone(lab), probe, dialect: lab.tree.origin(ROOT).dialect, frame: None }
    }

    /// The place of the last part of `frame`, which is at this place.
    pub(crate) fn inside(&self, frame: Frame) -> Self {
        Self { frame: Some(Rc::new((frame, self.clone()))), ..self.clone() }
    }

    /// Where serde named the type of the part that failed, that part needs no frame.
    pub(crate) fn narrowed(&self, failure: &Failure) -> Self {
        match failure.exit.and_then(|exit| exit.probe) {
            Some(probe) => Self { probe, frame: None, ..self.clone() },
            None => self.clone(),
        }
    }

    /// The value's type, if it needs no frame.
    pub(crate) fn probe(&self) -> Option<usize> {
        self.frame.is_none().then_some(self.probe)
    }

    /// Each with its own place, innermost first.
    pub(super) fn frames(&self) -> impl Iterator<Item = &(Frame, Self)> {
        std::iter::successors(self.frame.as_deref(), |(_, outer)| outer.frame.as_deref())
    }

    /// The whole document of a trial.
    pub(super) fn around(&self, value: &Value) -> Value {
        self.frames()
            .fold(value.clone(), |value, (frame, _)| Value::of(frame.kind, frame.parts(value)))
    }

    /// Shows the type `value`. Even a trial that passes may log errors.
    pub(crate) fn trial(&self, value: &Value) -> Result<Log, Failure> {
        let (fault, log) = match self.lab.is_spent() {
            true => (Some(Fault::new(Cause::Opaque)), Log::default()),
            false => self.lab.session.borrow().run(self.probe, &self.around(value), self.dialect),
        };
        self.lab.spend(log.len().saturating_add(1).saturating_mul(OVERHEAD));
        let Some(mut fault) = fault else { return Ok(log) };
        let (trail, depth) = (&mut fault.0.trail, self.frames().count());
        let outer = trail.split_off(trail.len().saturating_sub(depth));
        let is_hole =
            |((frame, _), exit): (&(Frame, _), &Exit)| exit.position == frame.before.len();
        let is_from_value = outer.len() == depth && self.frames().zip(&outer).all(is_hole);
        trail.retain(|_| is_from_value);
        Err(Failure { fault, log, exit: outer.first().copied().filter(|_| is_from_value) })
    }

    pub(crate) fn log(&self, value: &Value) -> Log {
        self.trial(value).unwrap_or_else(|failure| failure.log)
    }

    /// Fails only if the type does not take `value`, whatever it says of the frames.
    pub(crate) fn test(&self, value: &Value) -> Result<(), Failure> {
        let failure = self.trial(value).err();
        failure.filter(|failure| !self.failed_later(value, failure)).map_or(Ok(()), Err)
    }

    pub(super) fn takes(&self, value: &Value) -> bool {
        self.test(value).is_ok()
    }

    /// The errors of `log` that depend on the value. Any failing trial here may log others: those
    /// of an ancestor's other variants, and those that a part of a frame drops.
    pub(super) fn own(&self, log: &Log) -> Log {
        let noise = || {
            let mut junk =
                [NUMBER, nested(), FLAG].into_iter().filter_map(|v| self.trial(&v).err());
            junk.next().zip(junk.next()).map(|(a, b)| a.log.common(&b.log)).unwrap_or_default()
        };
        match self.frames().next() {
            Some((frame, _)) => log.without(frame.noise.get_or_init(noise)),
            None => log.without(&noise()),
        }
    }
}
