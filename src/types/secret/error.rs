//! The serde error type that a secret's inner type sees.
//!
//! Each constructor takes the input out of its arguments, and then calls the same constructor of
//! the format's own error type. So no error that holds the secret is ever made, not even one that
//! an untagged enum drops and a report reads later.

use std::fmt;

use serde::de::{self, Expected, Unexpected};

use crate::error::display::from_fn;
use crate::error::handoff::{self, Heard};
use crate::error::{FieldError, ValidationError};
use crate::types::visitor::{Example, Refused};
use crate::types::wrong_kind::{InsteadOf, quoted_kind};

#[derive(Debug)]
pub(super) struct ConcealedError<E>(pub(super) E);

impl<E: fmt::Display> fmt::Display for ConcealedError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl<E: de::Error> std::error::Error for ConcealedError<E> {}

impl<E: de::Error> ConcealedError<E> {
    /// Wraps an error that came back from the format.
    ///
    /// serde_json and serde's buffers refuse a value of the wrong kind without a call to the
    /// visitor, and quote it. That part of their message is replaced with the value's kind.
    #[cold]
    pub(super) fn from_format(error: E) -> Self {
        let message = error.to_string();
        let unquoted = ["invalid type: ", "invalid value: "].into_iter().find_map(|problem| {
            let (place, rest) = message.split_once(problem)?;
            // The last, since the value may hold these words too.
            let (found, expected) = rest.rsplit_once(", expected ")?;
            Some(format!("{place}{problem}{}, expected {expected}", quoted_kind(found)?))
        });
        Self(unquoted.map_or(error, E::custom))
    }

    /// Calls `make` with the kind of `found` in place of `found` itself.
    fn unmet(
        found: Unexpected<'_>,
        expected: &dyn Expected,
        make: fn(Unexpected<'_>, &dyn Expected) -> E,
    ) -> Self {
        use Unexpected::{Bool, Char, Float, Other, Signed, Str, Unsigned};
        Self(match found {
            Str(text) => make(Other("text"), &InsteadOf(text, expected)),
            Char(_) => make(Other("text"), expected),
            Bool(_) => make(Other("a boolean"), expected),
            Unsigned(_) | Signed(_) | Float(_) => make(Other("a number"), expected),
            Other("text" | "a number" | "a decimal number" | "a boolean") => make(found, expected),
            // Free words, in which serde puts a 128-bit number, and other crates anything.
            Other(_) => make(Other("a secret"), expected),
            // The rest print a kind alone, bytes included.
            _ => make(found, expected),
        })
    }
}

impl<E: de::Error> de::Error for ConcealedError<E> {
    fn custom<T: fmt::Display>(message: T) -> Self {
        let mut heard = Heard::from(&message);
        if let Some(faults) = heard.take::<FieldError>() {
            return Self(E::custom(faults.concealed()));
        }
        let Some(error) = heard.take::<ValidationError>().map(ValidationError::concealed) else {
            return Self(E::custom("the secret is not valid"));
        };
        let (example, refused) = (heard.take::<Example>(), heard.take::<Refused>());
        // The type's message ends with its rule in words, which holds no input.
        let rule = refused.as_ref().and_then(|refused| refused.message.split_once("; expected "));
        let message = match rule {
            Some((_, rule)) => from_fn(|f| error.explain(f, Some(&rule))).to_string(),
            None => error.to_string(),
        };
        let address = refused.and_then(|refused| refused.address);
        Self(E::custom(from_fn(|f| {
            handoff::offer(|| error.clone());
            example.iter().for_each(|example| handoff::offer(|| example.clone()));
            handoff::offer(|| Refused { message: message.clone(), address });
            write!(f, "invalid Secret: {message}")
        })))
    }

    fn invalid_type(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        Self::unmet(found, expected, E::invalid_type)
    }

    fn invalid_value(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        Self::unmet(found, expected, E::invalid_value)
    }

    fn invalid_length(_: usize, expected: &dyn Expected) -> Self {
        Self(E::invalid_value(Unexpected::Other("a secret of another length"), expected))
    }

    // Not as an unknown variant, for which a report would suggest the nearest name.
    fn unknown_variant(variant: &str, names: &'static [&'static str]) -> Self {
        let expected = format!("one of `{}`", names.join("`, `"));
        Self::invalid_value(Unexpected::Str(variant), &expected.as_str())
    }

    // The names of fields are not secret: a report gives them in its pointers.
    fn unknown_field(field: &str, names: &'static [&'static str]) -> Self {
        Self(E::unknown_field(field, names))
    }

    fn missing_field(field: &'static str) -> Self {
        Self(E::missing_field(field))
    }

    fn duplicate_field(field: &'static str) -> Self {
        Self(E::duplicate_field(field))
    }
}
