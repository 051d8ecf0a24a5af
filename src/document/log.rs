//! The errors that a type made in one reading, and what kind each is.

use std::ops::Deref;
use std::rc::Rc;

use super::complaint::{self, Seen};
use super::fault::{Cause, Facts};
use crate::report::expected::is_struct;

/// Errors in the order in which they were made. Two logs are equal if their causes are.
#[derive(Clone, Default)]
pub(crate) struct Log(Vec<Rc<Facts>>);

impl Log {
    pub(crate) fn of(facts: &Rc<Facts>) -> Self {
        Self(vec![Rc::clone(facts)])
    }

    pub(crate) fn causes(&self) -> impl DoubleEndedIterator<Item = &Cause> {
        self.iter().map(|facts| &facts.cause)
    }

    pub(crate) fn any(&self, is: impl Fn(&Facts) -> bool) -> bool {
        self.iter().any(|facts| is(facts))
    }

    pub(crate) fn only(&self, is: impl Fn(&Facts) -> bool) -> Self {
        self.iter().filter(|facts| is(facts)).cloned().collect()
    }

    /// The errors that `other` has too, each as often, or with `shared` false the rest.
    fn against(&self, other: &Self, shared: bool) -> Self {
        let mut unmatched: Vec<&Cause> = other.causes().collect();
        let mut has_twin = |facts: &Facts| {
            let twin = unmatched.iter().position(|cause| **cause == facts.cause);
            twin.map(|twin| unmatched.swap_remove(twin)).is_some()
        };
        self.iter().filter(|facts| has_twin(facts) == shared).cloned().collect()
    }

    pub(crate) fn common(&self, other: &Self) -> Self {
        self.against(other, true)
    }

    pub(crate) fn without(&self, other: &Self) -> Self {
        self.against(other, false)
    }

    /// The first error with each cause.
    pub(crate) fn distinct(&self) -> Self {
        let is_first = |at: usize, cause| self.causes().take(at).all(|earlier| earlier != cause);
        let firsts = self.iter().enumerate().filter(|(at, facts)| is_first(*at, &facts.cause));
        firsts.map(|(_, facts)| Rc::clone(facts)).collect()
    }

    pub(crate) fn count(&self, cause: &Cause) -> usize {
        self.causes().filter(|other| *other == cause).count()
    }

    /// The names of the missing fields, each once.
    pub(crate) fn missing(&self) -> Vec<&str> {
        let mut names = Vec::new();
        for name in self.causes().filter_map(Cause::missing) {
            if !names.contains(&name) {
                names.push(name);
            }
        }
        names
    }

    pub(crate) fn count_missing(&self, name: &str) -> usize {
        self.causes().filter(|cause| cause.missing() == Some(name)).count()
    }

    /// What each variant said that it expects in place of a value of the wrong kind. These words
    /// may hold input.
    pub(crate) fn expected(&self) -> impl Iterator<Item = &str> {
        self.iter().filter(|facts| facts.is_wrong_type()).filter_map(|facts| match &facts.cause {
            Cause::WrongType(_, expected) => Some(expected.as_str()),
            cause => expected_in(cause.said()),
        })
    }
}

impl PartialEq for Log {
    fn eq(&self, other: &Self) -> bool {
        self.causes().eq(other.causes())
    }
}

impl Deref for Log {
    type Target = [Rc<Facts>];

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl FromIterator<Rc<Facts>> for Log {
    fn from_iter<I: IntoIterator<Item = Rc<Facts>>>(errors: I) -> Self {
        Self(errors.into_iter().collect())
    }
}

/// What serde's `message` says is expected. The value comes first, and may hold these words too.
pub(crate) fn expected_in(message: &str) -> Option<&str> {
    message.rsplit_once(", expected ").map(|(_, expected)| expected)
}

/// serde words some errors itself, and a type that reads from a `Value` passes on only words. So
/// each of these looks at both the kind of error and its message.
impl Cause {
    /// Another crate's message, or none.
    pub(crate) fn said(&self) -> &str {
        if let Self::Foreign(said) = self { said } else { "" }
    }

    /// All that a type worded itself: its message, or what it said that it expects.
    pub(crate) fn words(&self) -> &str {
        match self {
            Self::Foreign(words)
            | Self::WrongType(_, words)
            | Self::WrongValue(words)
            | Self::WrongLength(_, words) => words,
            _ => "",
        }
    }

    /// The kind of value that a visitor does not take, if that is the complaint.
    pub(crate) fn wrong_kind(&self) -> Option<Seen> {
        match self {
            Self::WrongType(seen, _) => Some(*seen),
            _ => complaint::wrong_kind_in(self.said()),
        }
    }

    /// The field that is missing, if that is the complaint.
    pub(crate) fn missing(&self) -> Option<&str> {
        match self {
            Self::Missing(name) => Some(name),
            _ => complaint::missing_field_in(self.said()),
        }
    }

    pub(crate) fn is_unknown_field(&self) -> bool {
        matches!(self, Self::UnknownField(_)) || complaint::is_unknown_field(self.said())
    }

    /// What was expected, if the complaint is a list's length.
    fn expected_length(&self) -> Option<&str> {
        match self {
            Self::WrongLength(_, expected) => Some(expected),
            _ => expected_in(self.said().strip_prefix("invalid length ")?),
        }
    }

    /// Whether a tuple has too few or too many items. That serde could not fill a struct from a
    /// list says nothing about the list.
    pub(crate) fn is_wrong_length(&self) -> bool {
        self.expected_length().is_some_and(|expected| !is_struct(expected))
    }

    /// Whether every variant of an untagged enum has failed.
    pub(crate) fn is_untagged(&self) -> bool {
        self.said().starts_with("data did not match any variant")
    }

    /// Whether no key names a variant of a flattened enum.
    pub(crate) fn lacks_a_variant(&self) -> bool {
        self.said().starts_with("no variant of enum ")
    }

    /// Whether it is serde's message for a value that its visitor refused.
    pub(crate) fn is_relayed_refusal(&self) -> bool {
        ["invalid value: ", "unknown variant `"].iter().any(|start| self.said().starts_with(start))
    }
}

impl Facts {
    pub(crate) fn is_wrong_type(&self) -> bool {
        self.cause.wrong_kind().is_some()
    }

    /// Whether it refuses a list or a map, whichever `kind` is, for being one. An enum does not say
    /// which of them it was given.
    pub(crate) fn is_about_the_kind(&self, kind: Seen) -> bool {
        self.cause.wrong_kind() == Some(kind)
            || matches!(self.cause, Cause::WrongType(Seen::Other, _))
    }

    /// Whether it could be a container's verdict on its parts, made after it read them all.
    pub(crate) fn may_be_rule(&self) -> bool {
        match &self.cause {
            cause if cause.expected_length().is_some() => cause.is_wrong_length(),
            Cause::Rule(_) | Cause::WrongValue(_) | Cause::Opaque => true,
            // Of our types, those that read a scalar give an example.
            Cause::Refused(..) => self.example.is_none(),
            cause @ Cause::Foreign(_) => {
                let is_serdes =
                    cause.is_untagged() || cause.is_unknown_field() || self.is_wrong_type();
                !is_serdes && cause.missing().is_none()
            }
            _ => false,
        }
    }
}
