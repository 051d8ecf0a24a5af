//! A parsed TOML document. A table may be added to anywhere below its first line, so no value is
//! known to be whole before the end.

use std::borrow::Cow;
use std::ops::Range;

use toml_datetime::Datetime;

/// A value's position in its [`Document`].
pub(super) type Id = usize;

pub(super) const ROOT: Id = 0;

/// Where something is written. Documents are at most 1 GiB, so their offsets fit.
#[derive(Clone, Copy, Default)]
pub(super) struct Span {
    start: u32,
    end: u32,
}

impl Span {
    pub(super) fn start(self) -> usize {
        self.start as usize
    }

    pub(super) fn range(self) -> Range<usize> {
        self.start()..self.end as usize
    }

    /// From the start of this to the end of `last`.
    pub(super) fn through(self, last: Self) -> Self {
        Self { end: last.end, ..self }
    }
}

impl From<toml_parser::Span> for Span {
    fn from(span: toml_parser::Span) -> Self {
        let narrow = |offset| u32::try_from(offset).unwrap_or(u32::MAX);
        Self { start: narrow(span.start()), end: narrow(span.end()) }
    }
}

pub(super) struct Node<'a> {
    pub(super) span: Span,
    pub(super) value: Value<'a>,
}

pub(super) enum Value<'a> {
    Text(Cow<'a, str>),
    /// Its digits, and their radix.
    Whole(Cow<'a, str>, u32),
    Float(Cow<'a, str>),
    Bool(bool),
    Date(Datetime),
    List(Vec<Id>, Written),
    Table(Vec<Entry<'a>>, Written),
}

/// How a table or list came to be, which decides what may add to it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Written {
    /// As `a` in `[a.b]`. It may still get a header of its own.
    Implied,
    /// As `a` in `a.b = 1`.
    Dotted,
    /// As `[a]` or `[[a]]`.
    Header,
    /// In braces or brackets, to which nothing adds.
    Inline,
}

#[derive(Default)]
pub(super) struct Key<'a> {
    pub(super) name: Cow<'a, str>,
    pub(super) span: Span,
}

pub(super) struct Entry<'a> {
    pub(super) key: Key<'a>,
    pub(super) value: Id,
    /// It defines again what an earlier entry has, which TOML forbids.
    pub(super) is_repeat: bool,
}

pub(super) struct Document<'a> {
    pub(super) nodes: Vec<Node<'a>>,
    pub(super) has_repeats: bool,
}

impl<'a> Document<'a> {
    pub(super) fn node(&self, id: Id) -> &Node<'a> {
        const BLANK: &Node<'_> =
            &Node { span: Span { start: 0, end: 0 }, value: Value::Bool(false) };
        self.nodes.get(id).unwrap_or(BLANK)
    }
}
