//! The search's serde error. serde's hooks give it the kind of a fault without the value.

use std::fmt;

use serde::de::{self, Expected, Unexpected};

use super::tree::Id;
use crate::error::FieldError;
use crate::error::ValidationError;
use crate::error::handoff::{self, Heard};
use crate::types::collection::MostItems;
use crate::types::visitor::{Example, Refused};

pub(super) type Names = &'static [&'static str];

/// What probes show in place of a value: a noncharacter, and as a `char`, which serde's buffer
/// refuses even to a `String`.
pub(super) const DECOY: char = '\u{fdd0}';

#[derive(Clone, PartialEq)]
pub(super) enum Cause {
    /// One of our types refused it, with this message.
    Refused(ValidationError, String),
    Rule(FieldError),
    /// `decoy` tells that a probe's decoy was refused, and not part of the document.
    WrongType {
        expected: String,
        decoy: bool,
    },
    WrongValue {
        expected: String,
    },
    WrongLength {
        expected: String,
    },
    UnknownVariant(Names),
    UnknownField(Names),
    Missing(&'static str),
    Duplicate(&'static str),
    /// Another crate's own words. They may quote the input, so they are never shown.
    Foreign(String),
    /// The type speaks a private protocol of the real format, which the tree cannot.
    Opaque,
    /// No fault of the document: the search is unwinding a pass.
    Interrupt,
}

#[derive(Clone)]
pub(super) struct Fault(pub(super) Box<Facts>);

#[derive(Clone)]
pub(super) struct Facts {
    pub(super) cause: Cause,
    /// The innermost node that was being read.
    pub(super) node: Option<Id>,
    /// The key that this node had just given, if its value was still unread.
    pub(super) key: Option<Id>,
    /// This node's fields, if it was read as a struct.
    pub(super) fields: Names,
    /// Where the refused text lies in memory.
    pub(super) address: Option<usize>,
    /// A value that the refusing type would take.
    pub(super) example: Option<Example>,
    /// The refusing collection's limit.
    pub(super) most_items: Option<usize>,
}

impl Fault {
    pub(super) fn new(cause: Cause) -> Self {
        Self(Box::new(Facts {
            cause,
            node: None,
            key: None,
            fields: &[],
            address: None,
            example: None,
            most_items: None,
        }))
    }

    /// Notes `id` as the node being read, unless one further in is known.
    pub(super) fn at(mut self, id: Id) -> Self {
        self.0.node.get_or_insert(id);
        self
    }

    pub(super) fn cause(&self) -> &Cause {
        &self.0.cause
    }

    fn of_text(cause: Cause, text: &str) -> Self {
        let mut fault = Self::new(cause);
        fault.0.address = Some(text.as_ptr().addr());
        fault
    }

    fn unmet(
        found: Unexpected<'_>,
        expected: &dyn Expected,
        cause: impl FnOnce(String) -> Cause,
    ) -> Self {
        let mut heard = Heard::from(&expected);
        let (example, most_items) = (heard.take(), heard.take().map(|MostItems(most)| most));
        let expected = heard.take().unwrap_or(heard.text);
        let mut fault = match found {
            Unexpected::Str(text) => Self::of_text(cause(expected), text),
            _ => Self::new(cause(expected)),
        };
        (fault.0.example, fault.0.most_items) = (example, most_items);
        fault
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
            return Self::new(Cause::Foreign(heard.text));
        };
        let Refused { message, address } =
            heard.take().unwrap_or_else(|| Refused { message: error.to_string(), address: None });
        let mut fault = Self::new(Cause::Refused(error, message));
        (fault.0.address, fault.0.example) = (address, heard.take());
        fault
    }

    fn invalid_type(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        let decoy = match found {
            Unexpected::Char(char) => char == DECOY,
            Unexpected::Str(text) => text.chars().eq([DECOY]),
            _ => false,
        };
        Self::unmet(found, expected, |expected| Cause::WrongType { expected, decoy })
    }

    fn invalid_value(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        Self::unmet(found, expected, |expected| Cause::WrongValue { expected })
    }

    fn invalid_length(_: usize, expected: &dyn Expected) -> Self {
        Self::unmet(Unexpected::Seq, expected, |expected| Cause::WrongLength { expected })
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

impl fmt::Debug for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Fault {}
