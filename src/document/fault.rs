//! The reader's serde error. serde's hooks give it the kind of a fault without the value.
//!
//! Each error is logged as the type makes it, so those that an untagged enum drops are kept.

use std::cell::{Cell, RefCell};
use std::fmt;
use std::rc::Rc;

use serde::de::{self, Expected, Unexpected};

use super::complaint::{self, Seen};
use super::tree::{Id, Tree};
use super::value::Value;
use crate::error::handoff::{self, Heard};
use crate::error::{FieldError, ValidationError};
use crate::report::expected::is_from_serde;
use crate::types::collection::MostItems;
use crate::types::visitor::{Example, Lent, Refused};

pub(crate) type Names = &'static [&'static str];

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Cause {
    /// One of our types refused it, with this message.
    Refused(ValidationError, String),
    Rule(FieldError),
    /// What the visitor was given, which is never printed, and what it expects.
    WrongType(Seen, String),
    WrongValue(String),
    WrongLength(usize, String),
    UnknownVariant(Names),
    UnknownField(Names),
    Missing(&'static str),
    Duplicate(&'static str),
    /// Another crate's own words, which may quote the input.
    Foreign(String),
    /// The reader refused it, with this code and message.
    Unreadable(&'static str, &'static str),
    /// Nothing can be learnt here: the type speaks a private protocol of its format, or panicked.
    Opaque,
}

/// What one error says.
#[derive(Debug)]
pub(crate) struct Facts {
    pub(crate) cause: Cause,
    /// Where the refused text lies in memory. serde keeps that while it buffers.
    address: Option<usize>,
    /// The value that the visitor was given, if it said.
    pub(super) seen: Seen,
    /// A value that the refusing type would take.
    pub(crate) example: Option<Value>,
    /// The refusing collection's limit.
    pub(crate) most_items: Option<usize>,
    /// Whether what the type said that it expects is known to hold no input.
    pub(crate) has_fixed_words: bool,
    /// Whether it passes on another error, so that we never saw the errors that led to it.
    pub(crate) is_relayed: bool,
}

impl Facts {
    fn of(cause: Cause) -> Self {
        Self {
            cause,
            address: None,
            seen: Seen::Other,
            example: None,
            most_items: None,
            has_fixed_words: false,
            is_relayed: false,
        }
    }

    pub(super) fn address(&self) -> Option<usize> {
        self.address
    }

    /// Whether it is `text` itself that was refused, and not a copy or an equal.
    pub(crate) fn is_about(&self, text: &str) -> bool {
        self.address == Some(text.as_ptr().addr())
    }

    /// The node whose text was refused.
    pub(crate) fn node(&self, tree: &Tree) -> Option<Id> {
        tree.at_address(self.address?)
    }
}

/// A step that an error took out of a container.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Exit {
    /// Which of the container's parts was being read.
    pub(crate) position: usize,
    pub(crate) role: Role,
    /// That value's own type, among the session's probes, where serde named it.
    pub(crate) probe: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Role {
    Key,
    Value,
    /// The value of `{"variant": value}`.
    Payload,
}

/// One pointer wide, as serde_json's error is, so that a type's frames are no larger.
#[derive(Clone)]
pub(crate) struct Fault(pub(crate) Box<Traced>);

#[derive(Clone)]
pub(crate) struct Traced {
    pub(crate) facts: Rc<Facts>,
    /// The way from the value that failed, innermost first. It ends where serde buffers.
    pub(crate) trail: Vec<Exit>,
    /// The scalar that was being read.
    pub(crate) scalar: Option<Id>,
    /// The fields of the struct that was being read.
    pub(crate) fields: Names,
    /// What was being read chooses the types of the values beside it.
    pub(crate) is_tag: bool,
}

/// A long buffered list can drop an error for each item. The latest ones matter.
const LONGEST_LOG: usize = 1024;

thread_local! {
    // serde's hooks take no context, so the log can live nowhere else.
    static LOG: RefCell<Vec<Rc<Facts>>> = const { RefCell::new(Vec::new()) };
    static ERRORS_MADE: Cell<usize> = const { Cell::new(0) };
    static WANTS_WORDS: Cell<bool> = const { Cell::new(true) };
}

/// Runs a reading whose errors nobody will print. Putting into words what a type expects is most
/// of an error's cost, so those errors go without. `read` must not panic.
pub(super) fn without_words<R>(read: impl FnOnce() -> R) -> R {
    let before = WANTS_WORDS.replace(false);
    let result = read();
    WANTS_WORDS.set(before);
    result
}

/// How many errors this thread has made, including those that a type dropped. It only rises, so
/// subtract two readings. It is the one measure that we have of the work inside serde's buffers.
pub(crate) fn errors_made() -> usize {
    ERRORS_MADE.try_with(Cell::get).unwrap_or_default()
}

/// Gives the errors logged so far, and goes on with `log`.
pub(super) fn swap_log(log: Vec<Rc<Facts>>) -> Vec<Rc<Facts>> {
    LOG.try_with(|current| current.replace(log)).unwrap_or_default()
}

#[inline]
pub(super) fn clear_log() {
    let _ = LOG.try_with(|log| log.borrow_mut().clear());
}

impl Fault {
    pub(crate) fn new(cause: Cause) -> Self {
        Self::logged(Facts::of(cause))
    }

    fn logged(facts: Facts) -> Self {
        let facts = Rc::new(facts);
        let _ = LOG.try_with(|log| {
            let mut log = log.borrow_mut();
            if log.len() >= LONGEST_LOG {
                log.drain(..LONGEST_LOG / 2);
            }
            log.push(Rc::clone(&facts));
        });
        Self::from_facts(facts)
    }

    /// An error that has no place yet, and is not logged.
    pub(crate) fn from_facts(facts: Rc<Facts>) -> Self {
        let _ = ERRORS_MADE.try_with(|made| made.set(made.get().saturating_add(1)));
        complaint::record(&facts);
        Self(Box::new(Traced { facts, trail: vec![], scalar: None, fields: &[], is_tag: false }))
    }

    pub(crate) fn cause(&self) -> &Cause {
        &self.0.facts.cause
    }

    /// The scalar that was refused, if the reader or its address tells.
    pub(crate) fn node(&self, tree: &Tree) -> Option<Id> {
        self.0.scalar.or_else(|| self.0.facts.node(tree))
    }

    fn of_text(cause: Cause, text: &str) -> Self {
        Self::logged(Facts { address: Some(text.as_ptr().addr()), ..Facts::of(cause) })
    }

    fn unmet(
        found: Unexpected<'_>,
        expected: &dyn Expected,
        cause: impl FnOnce(String) -> Cause,
    ) -> Self {
        let address = match found {
            Unexpected::Str(text) => Some(text.as_ptr().addr()),
            _ => None,
        };
        // Our own types hand over the address of a text as they write their words.
        if !WANTS_WORDS.get() && !matches!(found, Unexpected::Other(_)) {
            let facts = Facts::of(cause(String::new()));
            return Self::logged(Facts { address, seen: found.into(), ..facts });
        }
        let mut heard = Heard::from(&expected);
        let address = address.or_else(|| heard.take().map(|Lent(address)| address));
        let (example, most_items) =
            (heard.take::<Example>().map(Value::from), heard.take().map(|MostItems(most)| most));
        let our_words = heard.take::<String>();
        // A visitor of no size has nowhere to keep input. A `&format!(…)` has.
        let has_fixed_words =
            our_words.is_some() || size_of_val(expected) == 0 || is_from_serde(&heard.text);
        let cause = cause(our_words.unwrap_or(heard.text));
        Self::logged(Facts {
            address,
            seen: found.into(),
            example,
            most_items,
            has_fixed_words,
            ..Facts::of(cause)
        })
    }
}

impl de::Error for Fault {
    fn custom<T: fmt::Display>(message: T) -> Self {
        let mut heard = Heard::from(&message);
        if let Some(passed_on) = heard.take::<Self>() {
            return passed_on;
        }
        if let Some(rule) = heard.take() {
            return Self::new(Cause::Rule(rule));
        }
        let Some(error) = heard.take::<ValidationError>() else {
            // serde's derives give a plain `&str`.
            let is_relayed = std::any::type_name::<T>() != std::any::type_name::<&str>();
            return Self::logged(Facts { is_relayed, ..Facts::of(Cause::Foreign(heard.text)) });
        };
        let Refused { message, address } =
            heard.take().unwrap_or_else(|| Refused { message: error.to_string(), address: None });
        let cause = Cause::Refused(error, message);
        let example = heard.take::<Example>().map(Value::from);
        Self::logged(Facts { address, example, ..Facts::of(cause) })
    }

    fn invalid_type(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        Self::unmet(found, expected, |expected| Cause::WrongType(found.into(), expected))
    }

    fn invalid_value(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        Self::unmet(found, expected, Cause::WrongValue)
    }

    fn invalid_length(length: usize, expected: &dyn Expected) -> Self {
        Self::unmet(Unexpected::Seq, expected, |expected| Cause::WrongLength(length, expected))
    }

    fn unknown_variant(variant: &str, allowed: Names) -> Self {
        Self::of_text(Cause::UnknownVariant(allowed), variant)
    }

    fn unknown_field(field: &str, allowed: Names) -> Self {
        Self::of_text(Cause::UnknownField(allowed), field)
    }

    fn missing_field(field: &'static str) -> Self {
        Self::new(Cause::Missing(field))
    }

    fn duplicate_field(field: &'static str) -> Self {
        Self::new(Cause::Duplicate(field))
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // A `Deserialize` that wraps this in an error of its own then loses nothing.
        handoff::offer(|| self.clone());
        f.write_str("invalid input")
    }
}

impl std::error::Error for Fault {}

impl fmt::Debug for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
