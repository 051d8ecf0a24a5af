//! The errors that a type makes during one reading, reduced to what each is about.
//!
//! An untagged enum or a flattened `Option` drops errors, and then gives a value. So each error is
//! recorded when it is made. A complaint holds nothing of what the type's `expecting` says.

use std::borrow::Cow;
use std::cell::RefCell;
use std::ops::Range;

use serde::de::Unexpected;

use super::fault::{Cause, Facts, Names};
use super::junk::{Junk, NO_FIELD};
use crate::error::ValidationError;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Complaint {
    /// The type wanted another kind of value. Text comes with its address, if we lent it.
    WrongKind(Seen, Option<usize>),
    /// The type takes this kind of value, and refused this one.
    WrongValue(Seen, Option<usize>),
    WrongLength,
    /// The type refused the junk of a trial.
    Junk(Junk),
    Missing(Cow<'static, str>),
    Duplicate,
    /// The key at this address is none of these fields. Under `flatten`, serde gives neither.
    UnknownField(Names, Option<usize>),
    UnknownVariant(Names, Option<usize>),
}

impl Complaint {
    /// Only the `texts` of the document and [`NO_FIELD`] stay in one place. A copy has another
    /// address in each reading, which would make equal complaints differ, so all copies get 0.
    fn of(facts: &Facts, texts: &Range<usize>) -> Self {
        let is_steady = |at: usize| texts.contains(&at) || at == NO_FIELD.as_ptr().addr();
        let address = facts.address().map(|at| if is_steady(at) { at } else { 0 });
        match (&facts.cause, facts.seen) {
            (_, Seen::Junk(junk)) => Self::Junk(junk),
            (Cause::WrongType(..), seen) => Self::WrongKind(seen, address),
            (Cause::WrongLength(..), _) => Self::WrongLength,
            (Cause::Missing(name), _) => Self::Missing((*name).into()),
            (Cause::Duplicate(_), _) => Self::Duplicate,
            (Cause::UnknownField(names), _) => Self::UnknownField(names, address),
            (Cause::UnknownVariant(names), _) => Self::UnknownVariant(names, address),
            (Cause::Foreign(message), _) => Self::of_message(message),
            (Cause::Refused(ValidationError::OutOfBounds { .. }, _), _) => {
                Self::WrongValue(Seen::SomeNumber, address)
            }
            (_, seen) => Self::WrongValue(seen, address),
        }
    }

    /// A type that first reads a `serde_json::Value` passes on serde's errors as messages.
    fn of_message(message: &str) -> Self {
        if let Some(seen) = wrong_kind_in(message) {
            Self::WrongKind(seen, None)
        } else if let Some(name) = missing_field_in(message) {
            Self::Missing(name.to_owned().into())
        } else if is_unknown_field(message) {
            Self::UnknownField(&[], None)
        } else {
            Self::WrongValue(Seen::Other, None)
        }
    }

    pub(crate) fn missing(&self) -> Option<&str> {
        if let Self::Missing(name) = self { Some(name) } else { None }
    }

    /// Where the text lies in memory that this is about.
    pub(crate) fn address(&self) -> Option<usize> {
        match *self {
            Self::WrongKind(_, address)
            | Self::WrongValue(_, address)
            | Self::UnknownField(_, address)
            | Self::UnknownVariant(_, address) => address,
            _ => None,
        }
    }
}

/// What the visitor was given, if `message` is serde's for a value of the wrong kind.
pub(super) fn wrong_kind_in(message: &str) -> Option<Seen> {
    message.strip_prefix("invalid type: ").map(Seen::of_words)
}

/// The field's name, if `message` is serde's for a missing field.
pub(super) fn missing_field_in(message: &str) -> Option<&str> {
    message.strip_prefix("missing field `")?.split('`').next()
}

/// Whether `message` is serde's for an unknown field.
pub(super) fn is_unknown_field(message: &str) -> bool {
    message.starts_with("unknown field `")
}

/// The value that a visitor was given, as far as its error tells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Seen {
    Null,
    Bool(bool),
    /// Its bits, in two's complement.
    Whole(u64),
    /// Its bits.
    Float(u64),
    /// Our own types leave the value out of their errors.
    SomeBool,
    SomeNumber,
    Text,
    Bytes,
    List,
    Map,
    Junk(Junk),
    Other,
}

impl Seen {
    /// Reads how serde, or one of our types, words an `Unexpected`.
    fn of_words(words: &str) -> Self {
        let starts = |starts: &[&str]| starts.iter().any(|start| words.starts_with(start));
        match () {
            () if starts(&["string", "text"]) => Self::Text,
            () if starts(&["integer", "floating", "a number", "a decimal"]) => Self::SomeNumber,
            () if starts(&["boolean", "a boolean"]) => Self::SomeBool,
            () if starts(&["null", "unit value"]) => Self::Null,
            () if starts(&["sequence"]) => Self::List,
            () if starts(&["map"]) => Self::Map,
            () => Self::Other,
        }
    }
}

impl From<Unexpected<'_>> for Seen {
    fn from(found: Unexpected<'_>) -> Self {
        match found {
            Unexpected::Unit => Self::Null,
            Unexpected::Bool(value) => Self::Bool(value),
            Unexpected::Unsigned(value) => Self::Whole(value),
            Unexpected::Signed(value) => Self::Whole(value.cast_unsigned()),
            Unexpected::Float(value) => Self::Float(value.to_bits()),
            Unexpected::Str(_) => Self::Text,
            Unexpected::Bytes(bytes) => Junk::with_bytes(bytes).map_or(Self::Bytes, Self::Junk),
            Unexpected::Seq => Self::List,
            Unexpected::Map => Self::Map,
            Unexpected::Other(words) => Self::of_words(words),
            _ => Self::Other,
        }
    }
}

#[derive(Default)]
struct Record {
    complaints: Vec<Complaint>,
    /// How many it may hold. With 0, nobody is listening.
    room: usize,
    /// The addresses of the document's texts.
    texts: Range<usize>,
}

thread_local! {
    // serde's `de::Error` constructors take no context, so this can live nowhere else.
    static RECORD: RefCell<Record> =
        const { RefCell::new(Record { complaints: Vec::new(), room: 0, texts: 0..0 }) };
}

fn with_record<R: Default>(change: impl FnOnce(&mut Record) -> R) -> R {
    RECORD.try_with(|record| change(&mut record.borrow_mut())).unwrap_or_default()
}

/// Records complaints until it is dropped, and then gives way to the listener before it.
pub(super) struct Listener(Record);

impl Listener {
    pub(super) fn new(room: usize, texts: Range<usize>) -> Self {
        let fresh = Record { complaints: Vec::new(), room, texts };
        Self(with_record(|record| std::mem::replace(record, fresh)))
    }
}

impl Drop for Listener {
    fn drop(&mut self) {
        with_record(|record| std::mem::swap(record, &mut self.0));
    }
}

pub(super) fn record(facts: &Facts) {
    with_record(|record| {
        if record.complaints.len() < record.room {
            record.complaints.push(Complaint::of(facts, &record.texts));
        }
    });
}

/// How many complaints are held.
#[inline]
pub(super) fn count() -> usize {
    with_record(|record| record.complaints.len())
}

/// Whether some complaints may have been lost for lack of room.
pub(super) fn is_full() -> bool {
    with_record(|record| record.complaints.len() >= record.room)
}

/// Removes and returns all but the first `count` complaints.
pub(super) fn take_after(count: usize) -> Vec<Complaint> {
    with_record(|record| record.complaints.split_off(count.min(record.complaints.len())))
}

/// Puts back what [`take_after`] gave.
pub(super) fn put_back(complaints: Vec<Complaint>) {
    with_record(|record| record.complaints.extend(complaints));
}
