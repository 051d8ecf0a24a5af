//! Trials: showing a type one value, inside the least that its ancestors need.
//!
//! No trial shows a type what its format's own `Value` could not hold, such as a field twice or a
//! key that is not text. Some types count on that, and panic.

use std::cell::OnceCell;
use std::rc::Rc;

use serde::de::DeserializeOwned;

use super::lab::Lab;
use crate::document::fault::{Exit, Fault};
use crate::document::log::Log;
use crate::document::tree::{Dialect, Kind, ROOT, Tree};
use crate::document::value::{Part, Value};

/// Junk is a value that few types take, and that every format has.
pub(super) const JUNK_NUMBER: Value = Value::scalar(Kind::Number, "-7.5");
pub(super) const JUNK_FLAG: Value = Value::scalar(Kind::Bool, "true");

/// `[[false]]`. No two kinds of junk hold the same scalar, so their errors differ.
pub(super) fn junk_list() -> Value {
    Value::list([Part::item(Value::list([Part::item(Value::scalar(Kind::Bool, "false"))]))])
}

/// Junk of four kinds, so that a type that takes two of them still refuses two.
pub(super) fn all_junk() -> [Value; 4] {
    let junk_map = Value::map([Part::field(
        "~",
        Value::list([Part::item(Value::scalar(Kind::Number, "-8.5"))]),
    )]);
    [JUNK_NUMBER, junk_list(), JUNK_FLAG, junk_map]
}

/// Somewhere in the document where values can be tried.
///
/// If serde has named the type that is read there, that is all it takes. Inside one of serde's
/// buffers it has not, so the place is the nearest named type and a frame for each level below it.
#[derive(Clone)]
pub(super) struct Place<'de> {
    pub(super) lab: Rc<Lab<'de>>,
    /// The type that reads the outermost frame, or with no frame the value itself.
    probe: usize,
    pub(super) dialect: Dialect,
    /// The innermost frame, and that frame's own place.
    frame: Option<Rc<(Frame, Place<'de>)>>,
    /// What `error_origin` has learnt about the named type itself.
    pub(super) outermost_baseline: Rc<OnceCell<Baseline>>,
}

/// A container with a hole at its end, for the value on trial.
pub(super) struct Frame {
    pub(super) kind: Kind,
    /// The parts before the hole. The type takes each of them.
    pub(super) before: Vec<Part>,
    pub(super) hole: Hole,
    pub(super) lack: Lack,
    /// So many of the first parts are there because the type requires them.
    pub(super) required: usize,
    /// A few keys of the real object that the frame leaves out.
    pub(super) spare_keys: Vec<Value>,
    /// What `error_origin` has learnt about this frame.
    pub(super) baseline: OnceCell<Baseline>,
    /// The change that makes the type stop just after the hole, if `error_origin` has found one.
    pub(super) stop: OnceCell<Option<Change>>,
}

#[derive(Clone)]
pub(super) enum Hole {
    Item,
    /// The value of this key.
    ValueOf(Value),
    /// A key, with junk for its value.
    Key,
}

/// Why a frame would still fail with a good value in its hole.
#[derive(Clone, Default)]
pub(super) enum Lack {
    /// It would pass.
    #[default]
    Nothing,
    /// It misses this field, for which no value could be made up.
    Field(String),
    /// It breaks a rule of its own, with these errors.
    Rule(Log),
    /// It is still being grown, and may miss any field.
    Unknown,
}

/// How a frame fails when its hole holds junk.
#[derive(Default)]
pub(super) struct Baseline {
    /// The first junk that was refused, and how.
    pub(super) junk: Option<(Value, Failure)>,
    /// The errors that come whatever the hole holds. They are those of an ancestor's other
    /// variants, and those that an accepted part of a frame makes and drops.
    pub(super) constant: Log,
    /// How the messages start that sum up any refusal, and then go on to quote the value.
    pub(super) summaries: Vec<String>,
    /// The errors with the hole left out, once they have been needed.
    pub(super) without_hole: OnceCell<Log>,
}

/// A change to a frame.
#[derive(Default)]
pub(super) struct Change {
    /// One of the parts before the hole, to leave out.
    pub(super) omit: Option<usize>,
    /// Parts to put after the hole.
    pub(super) add: Vec<Part>,
}

/// How a trial failed.
#[derive(Clone)]
pub(super) struct Failure {
    /// The error that the type returned. Its trail starts at the value on trial.
    pub(super) fault: Fault,
    /// Every error that the type made, including those that it dropped.
    pub(super) log: Log,
    /// How the error left the innermost frame, if our reader saw it come out of the hole.
    pub(super) exit: Option<Exit>,
    /// Through how many holes, from the outermost on, our reader saw the error come.
    pub(super) holes_passed: usize,
}

/// A part of a container that fails alone.
pub(super) struct Suspect<'de> {
    /// Its position among the container's parts.
    pub(super) index: usize,
    pub(super) place: Place<'de>,
    pub(super) failure: Failure,
}

impl Failure {
    /// The same failure, as that of the part that the error came from.
    pub(super) fn of_part(&self) -> Self {
        let mut inner = self.clone();
        inner.exit = inner.fault.0.trail.pop();
        inner
    }

    /// Which of `parts` the error came from, if our reader saw it or the refused text tells.
    pub(super) fn named_part(&self, parts: &[Part], tree: &Tree) -> Option<usize> {
        if let Some(exit) = self.fault.0.trail.last() {
            return Some(exit.position);
        }
        let node = self.fault.node(tree).filter(|_| self.log.len() == 1)?;
        parts
            .iter()
            .position(|part| part.value.id().is_some_and(|id| tree.span(id).contains(&node)))
    }
}

impl Frame {
    /// A map with the hole under `key`, or with no key a list.
    pub(super) fn new(before: Vec<Part>, key: Option<Value>) -> Self {
        Self {
            kind: if key.is_some() { Kind::Map } else { Kind::List },
            required: before.len(),
            before,
            hole: key.map_or(Hole::Item, Hole::ValueOf),
            lack: Lack::Nothing,
            spare_keys: Vec::new(),
            baseline: OnceCell::new(),
            stop: OnceCell::new(),
        }
    }

    /// Another frame with the same parts, of which nothing has been learnt yet.
    pub(super) fn with(&self, hole: Hole, lack: Lack) -> Self {
        Self { kind: self.kind, hole, lack, ..Self::new(self.before.clone(), None) }
    }

    /// Its parts, with `value` in the hole.
    pub(super) fn parts(&self, value: Value) -> impl Iterator<Item = Part> {
        let last = match &self.hole {
            Hole::Item => Part::item(value),
            Hole::ValueOf(key) => Part { key: Some(key.clone()), value },
            Hole::Key => Part { key: Some(value), value: JUNK_NUMBER },
        };
        self.before.iter().cloned().chain([last])
    }

    pub(super) fn around(&self, value: Value) -> Value {
        Value::of(self.kind, self.parts(value))
    }

    pub(super) fn changed_around(&self, value: Value, change: &Change) -> Value {
        let kept = self.parts(value).enumerate().filter(|(at, _)| Some(*at) != change.omit);
        Value::of(self.kind, kept.map(|(_, part)| part).chain(change.add.iter().cloned()))
    }
}

impl<'de> Place<'de> {
    /// The place of the whole document.
    pub(super) fn root<T: DeserializeOwned>(lab: &Rc<Lab<'de>>) -> Self {
        let dialect = lab.tree.origin(ROOT).dialect;
        Self {
            lab: Rc::clone(lab),
            probe: lab.probe::<T>(),
            dialect,
            frame: None,
            outermost_baseline: Rc::default(),
        }
    }

    /// The hole of `frame`, which is put at this place.
    pub(super) fn inside(&self, frame: Frame) -> Self {
        Self { frame: Some(Rc::new((frame, self.clone()))), ..self.clone() }
    }

    /// The same place with no frames, if `failure` shows that serde has named its type.
    pub(super) fn narrowed(&self, failure: &Failure) -> Self {
        match failure.exit.and_then(|exit| exit.probe) {
            Some(probe) => {
                Self { probe, frame: None, outermost_baseline: Rc::default(), ..self.clone() }
            }
            None => self.clone(),
        }
    }

    /// The same place, where a value counts as taken if any variant of the parent reads past it.
    pub(super) fn for_any_variant(&self) -> Self {
        match self.innermost() {
            Some((frame, outer)) => outer.inside(frame.with(frame.hole.clone(), Lack::Unknown)),
            None => self.clone(),
        }
    }

    /// The place of the key that this place is under.
    pub(super) fn of_key(&self) -> Self {
        match self.innermost() {
            Some((frame, outer)) => outer.inside(frame.with(Hole::Key, frame.lack.clone())),
            None => self.clone(),
        }
    }

    /// The type that is read here, if it needs no frame.
    pub(super) fn named_type(&self) -> Option<usize> {
        self.frame.is_none().then_some(self.probe)
    }

    /// The name of the field that this place is under.
    pub(super) fn field_name(&self) -> Option<&str> {
        match &self.innermost()?.0.hole {
            Hole::ValueOf(key) => Some(key.as_str(self.lab.tree)),
            Hole::Item | Hole::Key => None,
        }
    }

    /// The frame that this place is the hole of, and that frame's own place.
    pub(super) fn innermost(&self) -> Option<&(Frame, Self)> {
        self.frame.as_deref()
    }

    /// Each frame with its own place, innermost first.
    pub(super) fn frames(&self) -> impl Iterator<Item = &(Frame, Self)> {
        std::iter::successors(self.innermost(), |(_, outer)| outer.innermost())
    }

    /// All that a trial of `value` shows to the type.
    pub(super) fn around(&self, value: &Value) -> Value {
        self.frames().fold(value.clone(), |value, (frame, _)| frame.around(value))
    }

    /// Shows the type `value` in its frames. Even a trial that passes may have made errors.
    ///
    /// A failure may be a frame's and not the value's. `error_origin` tells which.
    pub(super) fn trial(&self, value: &Value) -> Result<Log, Failure> {
        let (fault, log) = self.lab.run(self.probe, &self.around(value), self.dialect);

        let Some(mut fault) = fault else { return Ok(log) };

        let holes: Vec<usize> = self.frames().map(|(frame, _)| frame.before.len()).collect();
        let trail = &mut fault.0.trail;
        let from_outside = holes.iter().rev().zip(trail.iter().rev());
        let holes_passed = from_outside.take_while(|(hole, exit)| exit.position == **hole).count();
        let is_from_value = holes_passed == holes.len();
        let inside = if is_from_value { trail.len().saturating_sub(holes_passed) } else { 0 };
        let exit = trail.get(inside).copied().filter(|_| is_from_value);
        trail.truncate(inside);
        Err(Failure { fault, log, exit, holes_passed })
    }

    /// The errors of a trial, whether or not it passes.
    pub(super) fn log(&self, value: &Value) -> Log {
        self.trial(value).unwrap_or_else(|failure| failure.log)
    }
}
