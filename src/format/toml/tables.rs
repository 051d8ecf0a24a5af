//! TOML's tables, as they stand while the text is parsed.
//!
//! A `Tree` is built in document order. But a later line of TOML may add to any table, so we gather
//! the values here first.

use std::borrow::Cow;

use toml_parser::decoder::ScalarKind;

use crate::document::tree::Span;

/// An item's position in [`Tables::items`].
pub(super) type ItemId = usize;

/// The table that is the whole document.
pub(super) const ROOT_TABLE: ItemId = 0;

pub(super) struct Tables<'a> {
    pub(super) items: Vec<Item<'a>>,
}

/// A value, and where it is written.
pub(super) struct Item<'a> {
    pub(super) span: Span,
    pub(super) content: Content<'a>,
}

pub(super) enum Content<'a> {
    /// Its text is as the tree takes it.
    Scalar(ScalarKind, Cow<'a, str>),
    List(Vec<ItemId>, Written),
    Table(Vec<Entry<'a>>, Written),
}

/// How a table or list was written, which decides what may add to it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Written {
    /// As `a` in `[a.b]`. It may still get a header of its own.
    Implied,
    /// As `a` in `a.b = 1`.
    Dotted,
    /// As `[a]` or `[[a]]`.
    Header,
    /// In braces or brackets. Nothing may add to it.
    Inline,
}

#[derive(Default)]
pub(super) struct Key<'a> {
    pub(super) name: Cow<'a, str>,
    pub(super) span: Span,
}

pub(super) struct Entry<'a> {
    pub(super) key: Key<'a>,
    pub(super) value: ItemId,
    /// It defines again what an earlier entry has, which TOML forbids.
    pub(super) is_repeat: bool,
}

impl<'a> Tables<'a> {
    pub(super) fn item(&self, id: ItemId) -> &Item<'a> {
        /// Stands for an id that is out of range, so that no lookup can panic.
        const BLANK: &Item<'_> = &Item {
            span: Span::NONE,
            content: Content::Scalar(ScalarKind::String, Cow::Borrowed("")),
        };
        self.items.get(id).unwrap_or(BLANK)
    }
}
