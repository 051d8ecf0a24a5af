//! The errors that a type made in one reading, and what kind each is.

use std::ops::Deref;
use std::rc::Rc;

use super::fault::{Cause, Facts, is_serdes};

/// Two messages that share this many bytes at the start are one that quotes its input.
const PREAMBLE: usize = 24;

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
            let twin = unmatched.iter().position(|cause| cause.is_like(&facts.cause));
            twin.map(|twin| unmatched.remove(twin)).is_some()
        };
        self.iter().filter(|facts| has_twin(facts) == shared).cloned().collect()
    }

    pub(crate) fn common(&self, other: &Self) -> Self {
        self.against(other, true)
    }

    pub(crate) fn without(&self, other: &Self) -> Self {
        self.against(other, false)
    }

    pub(crate) fn is_like(&self, other: &Self) -> bool {
        self.len() == other.len() && self.causes().zip(other.causes()).all(|(a, b)| a.is_like(b))
    }

    pub(crate) fn missing(&self) -> impl Iterator<Item = &str> {
        self.causes().filter_map(Cause::missing)
    }

    pub(crate) fn count_missing(&self, name: &str) -> usize {
        self.missing().filter(|missed| *missed == name).count()
    }

    /// What each form of the type said that it expects in place of a value of the wrong kind.
    pub(crate) fn expected(&self) -> Vec<String> {
        let expected = |cause: &Cause| match cause {
            Cause::WrongType(_, expected) => Some(expected.clone()),
            _ => None,
        };
        self.causes().filter_map(expected).collect()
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

/// serde words some errors itself, and a type that reads from a `Value` passes on only words.
impl Cause {
    /// Another crate's words, or none.
    pub(crate) fn said(&self) -> &str {
        if let Self::Foreign(said) = self { said } else { "" }
    }

    fn is_like(&self, other: &Self) -> bool {
        let start = self.said().as_bytes().get(..PREAMBLE).filter(|_| !is_serdes(self.said()));
        self == other || start.is_some_and(|start| other.said().as_bytes().starts_with(start))
    }

    pub(crate) fn missing(&self) -> Option<&str> {
        match self {
            Self::Missing(name) => Some(name),
            _ => Some(self.said().strip_prefix("missing field `")?.split_once('`')?.0),
        }
    }

    pub(crate) fn is_unknown_field(&self) -> bool {
        matches!(self, Self::UnknownField(_)) || self.said().starts_with("unknown field `")
    }

    /// Whether every variant of an untagged enum has failed.
    pub(crate) fn is_untagged(&self) -> bool {
        self.said().starts_with("data did not match any variant")
    }

    /// Whether no key names a variant of a flattened enum.
    pub(crate) fn lacks_a_variant(&self) -> bool {
        self.said().starts_with("no variant of enum ")
    }
}

impl Facts {
    pub(crate) fn is_wrong_type(&self) -> bool {
        matches!(self.cause, Cause::WrongType(..))
            || self.cause.said().starts_with("invalid type: ")
    }

    /// Whether it could be a container's verdict on its parts, made after it read them all.
    pub(crate) fn may_be_rule(&self) -> bool {
        match &self.cause {
            Cause::Rule(_) | Cause::WrongValue(_) | Cause::WrongLength(..) | Cause::Opaque => true,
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
