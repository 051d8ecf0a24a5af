//! The serde visitor that every text-shaped type shares, and the errors of all visitors.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{self, Deserializer, Unexpected, Visitor};

use crate::error::ValidationError;
use crate::error::display::from_fn;
use crate::error::handoff;
use crate::types::wrong_kind::{refuse_unseen, unquoted};

/// How a type presents itself in serde messages.
pub trait Expectation {
    /// The type's name. Messages give it, since `flatten` and tagged enums lose the field.
    const NAME: &'static str;

    /// Whether `TryFrom<String>` keeps the `String`, and so saves a copy. If it does not, we check
    /// an owned string by reference, and still have it afterwards to work out the advice.
    const KEEPS_STRING: bool = true;

    /// What would be right, to follow the word "expected".
    ///
    /// # Errors
    ///
    /// The formatter's.
    fn expected(f: &mut fmt::Formatter<'_>) -> fmt::Result;

    /// A valid value, for a report to stand in for a refused one.
    fn example() -> Example;

    /// What to do about refused `text`, where the error's own fields cannot say it.
    ///
    /// With [`Self::KEEPS_STRING`] it may be asked before the check, so it must be quick to give
    /// `None` for valid text.
    #[inline]
    fn advice(_text: &str) -> Option<&'static str> {
        None
    }
}

/// A valid value in its serialized form.
#[derive(Clone, Debug, PartialEq)]
pub enum Example {
    /// A string.
    Text(String),
    /// A whole number.
    Number(i128),
    /// A number with a fraction.
    Float(f64),
}

/// What a report learns from a refusal, beside its error and an example.
pub(crate) struct Refused {
    pub(crate) message: String,
    /// Where the refused text lies in memory, which tells a report which string it was.
    pub(crate) address: Option<usize>,
}

/// The address of a borrowed `&str` that was refused because another kind of value was expected.
/// It tells our readers which value that was.
#[cfg_attr(not(feature = "_reports"), expect(dead_code))]
pub(crate) struct Lent(pub(crate) usize);

/// Makes the serde error for `T`'s refusal of `text`, or of something that is not text.
#[cold]
pub(crate) fn refuse<T: Expectation, E: de::Error>(
    error: &ValidationError,
    text: Option<*const u8>,
) -> E {
    refuse_with::<T, E>(error, text, None)
}

#[cold]
fn refuse_with<T: Expectation, E: de::Error>(
    error: &ValidationError,
    text: Option<*const u8>,
    advice: Option<&str>,
) -> E {
    let message = from_fn(|f| {
        error.explain(f, Some(&from_fn(T::expected)))?;
        advice.map_or(Ok(()), |advice| write!(f, "; {advice}"))
    });
    E::custom(from_fn(|f| {
        handoff::offer(|| error.clone());
        handoff::offer(T::example);
        handoff::offer(|| Refused {
            message: message.to_string(),
            address: text.map(<*const u8>::addr),
        });
        write!(f, "invalid {}: {message}", T::NAME)
    }))
}

/// The body of `Visitor::expecting` for `T`. `kind` names the kind of value, where the rule
/// does not.
pub(crate) fn expecting<T: Expectation>(
    kind: Option<&str>,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    let rule = from_fn(T::expected);
    let expected = from_fn(|f| match kind {
        Some(kind) => write!(f, "{kind} ({rule})"),
        None => write!(f, "{rule}"),
    });
    handoff::offer(T::example);
    // A report has the field's place, so it needs no type name.
    handoff::offer(|| expected.to_string());
    write!(f, "{expected} for {}", T::NAME)
}

/// A type that is built from a string.
pub trait FromText:
    Expectation
    + for<'a> TryFrom<&'a str, Error = ValidationError>
    + TryFrom<String, Error = ValidationError>
{
}

/// Reads a string and builds a `T` from it through `TryFrom`.
///
/// # Errors
///
/// The format's error, when the input is no string or `T` refuses it.
#[inline]
pub fn text<'de, T: FromText, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
    // Not `deserialize_str`, which ciborium serves only up to the size of its scratch buffer.
    let visitor = || TextVisitor::<T>(PhantomData);
    deserializer.deserialize_string(visitor()).map_err(|error| unquoted(error, &visitor()))
}

pub(crate) struct TextVisitor<T>(pub(crate) PhantomData<T>);

impl<T: FromText> Visitor<'_> for TextVisitor<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        expecting::<T>(Some("text"), f)
    }

    // So that the value is built where the format wants it, and is not moved there.
    #[inline(always)]
    fn visit_str<E: de::Error>(self, text: &str) -> Result<T, E> {
        T::try_from(text)
            .map_err(|error| refuse_with::<T, E>(&error, Some(text.as_ptr()), T::advice(text)))
    }

    #[inline]
    fn visit_string<E: de::Error>(self, text: String) -> Result<T, E> {
        if !T::KEEPS_STRING {
            return self.visit_str(&text);
        }
        let advice = T::advice(&text);
        T::try_from(text).map_err(|error| refuse_with::<T, E>(&error, None, advice))
    }

    fn visit_bytes<E: de::Error>(self, bytes: &[u8]) -> Result<T, E> {
        match str::from_utf8(bytes) {
            Ok(text) => self.visit_str(text),
            Err(_) => Err(E::invalid_value(Unexpected::Other("bytes that are not UTF-8"), &self)),
        }
    }

    refuse_unseen!(numbers, booleans);
}

/// Passes a map on to a struct's visitor, and refuses a list, whose items would fill the fields by
/// position.
pub(crate) struct ByName<V>(pub(crate) V);

impl<'de, V: Visitor<'de>> Visitor<'de> for ByName<V> {
    type Value = V::Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.expecting(f)
    }

    #[inline]
    fn visit_map<A: de::MapAccess<'de>>(self, map: A) -> Result<V::Value, A::Error> {
        self.0.visit_map(map)
    }
}
