//! Parses TOML into a `Tree`, by writing out its tables in document order.

use toml_parser::decoder::ScalarKind;

use super::parse::parse_tables;
use super::tables::{Content, ItemId, ROOT_TABLE, Tables};
use crate::document::Limits;
use crate::document::tree::{Dialect, Kind, Origin, Span, Tree};
use crate::report::Report;

pub(crate) fn parse(text: &str, limits: &Limits) -> Result<Tree, Report> {
    parse_after(0, text, limits)
}

/// Parses a `text` that follows `skipped` bytes of the caller's, such as a byte-order mark. Spans
/// count those bytes, so that a `toml::Spanned` indexes the caller's text.
pub(super) fn parse_after(skipped: usize, text: &str, limits: &Limits) -> Result<Tree, Report> {
    let tables = parse_tables(text, limits)?;
    // Most items have a key, which is a node too.
    let tree = Tree::with_capacity(tables.items.len().saturating_mul(2), text.len());
    let skipped = skipped.try_into().unwrap_or(u32::MAX);
    let mut writer = TreeWriter { tables: &tables, skipped, tree };
    writer.add(ROOT_TABLE);
    Ok(writer.tree)
}

struct TreeWriter<'a> {
    tables: &'a Tables<'a>,
    skipped: u32,
    tree: Tree,
}

impl TreeWriter<'_> {
    fn origin(&self, Span { start, end }: Span) -> Origin {
        let shift = |offset: u32| offset.saturating_add(self.skipped);
        let span = Span { start: shift(start), end: shift(end) };
        Origin { span, ..Origin::new(Dialect::Toml, start as usize) }
    }

    /// It recurses no deeper than the depth limit, which the parser has checked.
    fn add(&mut self, id: ItemId) {
        let item = self.tables.item(id);
        let origin = self.origin(item.span);
        match &item.content {
            Content::Scalar(kind, text) => {
                let kind = match kind {
                    ScalarKind::String => Kind::Text,
                    ScalarKind::Boolean(_) => Kind::Bool,
                    ScalarKind::Integer(_) | ScalarKind::Float => Kind::Number,
                    ScalarKind::DateTime => Kind::Date,
                };
                self.tree.push(kind, text, origin);
            }
            Content::List(items, _) => {
                self.tree.open(Kind::List, "", origin);
                items.iter().for_each(|&item| self.add(item));
                self.tree.close();
            }
            Content::Table(entries, _) => {
                self.tree.open(Kind::Map, "", origin);
                for entry in entries {
                    let key =
                        self.tree.push(Kind::Text, &entry.key.name, self.origin(entry.key.span));
                    if entry.is_repeat {
                        self.tree.mark_repeat(key);
                    }
                    self.add(entry.value);
                }
                self.tree.close();
            }
        }
    }
}
