//! What a type can be shown: the document's own nodes and, in a trial, made-up values.

use std::borrow::Cow;
use std::rc::Rc;

use super::tree::{Id, Kind, Tree};
use crate::types::visitor::Example;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Value {
    Given(Id),
    Scalar(Kind, Cow<'static, str>),
    Parts(Kind, Rc<[Part]>),
}

/// An item of a list, or with a key an entry of a map.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Part {
    pub(crate) key: Option<Value>,
    pub(crate) value: Value,
}

/// A change that the search makes to a node, so that a type reads past a known fault.
#[derive(Clone)]
pub(crate) enum Edit {
    /// This takes its place.
    StandIn(Value),
    /// The map gains these entries.
    Add(Vec<Part>),
    /// It is left out, with its key, as its writer will have to do.
    Remove,
    /// It is left out, with its key, since nothing could stand in for it.
    Lose,
}

impl Value {
    pub(crate) const fn scalar(kind: Kind, text: &'static str) -> Self {
        Self::Scalar(kind, Cow::Borrowed(text))
    }

    pub(crate) fn text(text: impl Into<Cow<'static, str>>) -> Self {
        Self::Scalar(Kind::Text, text.into())
    }

    pub(crate) fn of(kind: Kind, parts: impl IntoIterator<Item = Part>) -> Self {
        Self::Parts(kind, parts.into_iter().collect())
    }

    pub(crate) fn map(entries: impl IntoIterator<Item = Part>) -> Self {
        Self::of(Kind::Map, entries)
    }

    pub(crate) fn list(items: impl IntoIterator<Item = Part>) -> Self {
        Self::of(Kind::List, items)
    }

    pub(crate) fn kind(&self, tree: &Tree) -> Kind {
        match self {
            Self::Given(id) => tree.kind(*id),
            Self::Scalar(kind, _) | Self::Parts(kind, _) => *kind,
        }
    }

    /// A scalar's text, as the document has it.
    pub(crate) fn as_str<'a>(&'a self, tree: &'a Tree) -> &'a str {
        match self {
            Self::Given(id) => tree.text(*id),
            Self::Scalar(_, text) => text,
            Self::Parts(..) => "",
        }
    }

    /// Whether it holds nothing of the document.
    pub(crate) fn is_made_up(&self) -> bool {
        match self {
            Self::Given(_) => false,
            Self::Scalar(..) => true,
            Self::Parts(_, parts) => {
                parts.iter().all(|part| part.key.iter().chain([&part.value]).all(Self::is_made_up))
            }
        }
    }

    pub(crate) fn id(&self) -> Option<Id> {
        if let Self::Given(id) = self { Some(*id) } else { None }
    }
}

impl From<Example> for Value {
    fn from(example: Example) -> Self {
        match example {
            Example::Text(text) => Self::text(text),
            Example::Number(whole) => Self::Scalar(Kind::Number, whole.to_string().into()),
            Example::Float(float) => Self::Scalar(Kind::Number, format!("{float:?}").into()),
        }
    }
}

impl Part {
    pub(crate) fn item(value: Value) -> Self {
        Self { key: None, value }
    }

    pub(crate) fn field(name: impl Into<Cow<'static, str>>, value: Value) -> Self {
        Self { key: Some(Value::text(name)), value }
    }

    pub(crate) fn name<'a>(&'a self, tree: &'a Tree) -> &'a str {
        self.key.as_ref().map_or("", |key| key.as_str(tree))
    }

    pub(crate) fn key_id(&self) -> Option<Id> {
        self.key.as_ref()?.id()
    }

    /// The same key with another value.
    pub(crate) fn with(&self, value: Value) -> Self {
        Self { key: self.key.clone(), value }
    }
}
