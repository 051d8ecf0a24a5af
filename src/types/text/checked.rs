//! The one place where a text value is built.

use std::fmt;
use std::marker::PhantomData;

use arrayvec::ArrayString;

use crate::error::ValidationError;
use crate::error::escape::OneLine;
use crate::rule::TextRule;
use crate::types::visitor::{Example, Expectation};

/// Ties a type to its rule. [`text_type!`](crate::text_type) implements it.
pub trait TextType {
    /// The struct's name.
    const NAME: &'static str;
    /// The struct's const parameters, which tell its schema from those of its namesakes.
    const PARAMETERS: &'static [usize] = &[];
    /// The struct's rule.
    const RULE: &'static TextRule;
}

impl<T: TextType> Expectation for T {
    const NAME: &'static str = <T as TextType>::NAME;

    fn expected(f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(T::RULE, f)
    }

    fn example() -> Example {
        Example::Text(T::RULE.sample())
    }

    #[inline]
    fn advice(text: &str) -> Option<&'static str> {
        let rule = T::RULE;
        (text.len() > rule.max_bytes && !text.is_ascii() && text.chars().count() <= rule.max)
            .then_some("this limit counts bytes of UTF-8")
    }
}

/// Text that passed the rule of `T`: the only field of every text type.
///
/// The module that defines a type can reach that field, but the only way to get a
/// `Checked<T>` to put there is the two `TryFrom`s below, and none can be changed.
#[derive(Clone)]
pub struct Checked<T>(Storage, PhantomData<fn() -> T>);

#[derive(Clone)]
enum Storage {
    /// Holds a UUID or a usual model name with no allocation, in 48 bytes all told.
    Inline(ArrayString<40>),
    Heap(String),
}

impl<T: TextType> TryFrom<&str> for Checked<T> {
    type Error = ValidationError;

    #[inline(always)]
    fn try_from(text: &str) -> Result<Self, ValidationError> {
        // Short text is copied before the check, which gives the copy time to land before the
        // value is moved. The other way round, a list of UUIDs reads measurably slower.
        let mut inline = ArrayString::new();
        let is_short = inline.try_push_str(text).is_ok();
        check::<T>(text)?;
        Ok(Self(
            if is_short { Storage::Inline(inline) } else { Storage::Heap(text.to_owned()) },
            PhantomData,
        ))
    }
}

impl<T: TextType> TryFrom<String> for Checked<T> {
    type Error = ValidationError;

    #[inline]
    fn try_from(text: String) -> Result<Self, ValidationError> {
        check::<T>(&text)?;
        Ok(Self(Storage::Heap(text), PhantomData))
    }
}

/// A function of its own, so that callers can share its code and still inline `try_from`. The
/// value is then built where it is needed. To return it and move it costs more than a short check.
#[inline]
fn check<T: TextType>(text: &str) -> Result<(), ValidationError> {
    T::RULE.validate(text)
}

impl<T> Checked<T> {
    /// The text.
    #[inline]
    pub fn as_str(&self) -> &str {
        match &self.0 {
            Storage::Inline(text) => text,
            Storage::Heap(text) => text,
        }
    }

    /// The text, with no copy if it is on the heap.
    pub fn into_string(self) -> String {
        match self.0 {
            Storage::Inline(text) => text.as_str().to_owned(),
            Storage::Heap(text) => text,
        }
    }
}

impl<T: TextType> fmt::Display for Checked<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if T::RULE.family.is_sanitized() {
            f.pad(&OneLine(self.as_str()).to_string())
        } else {
            f.pad(self.as_str())
        }
    }
}

impl<T: TextType> fmt::Debug for Checked<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if T::RULE.secret {
            write!(f, "{}(<{} characters>)", T::NAME, self.as_str().chars().count())
        } else {
            write!(f, "{}({:?})", T::NAME, self.as_str())
        }
    }
}
