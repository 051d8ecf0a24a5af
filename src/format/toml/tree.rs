//! TOML as a `Tree`.
//!
//! To the toml crate a repeated key is a syntax error with no path, which would hide every
//! other fault. So each repeat is renamed in a copy of the text, and that is parsed.

use std::borrow::Cow;
use std::ops::Range;

use toml::Spanned;
use toml::de::{DeTable, DeValue, Error};

use crate::document::Limits;
use crate::format::syntax;
use crate::report::{Location, Report};
use crate::search::{DUPLICATE, Id, Kind, Tree};

const REPEATED: &str = "duplicate key";
/// To find every repeat, the toml crate keeps every error, in up to 300 times the text's size.
/// A longer text has its first repeat reported alone.
const MOST_BYTES_TO_RECOVER: usize = 1 << 20;

pub(super) struct Source<'a> {
    original: &'a str,
    edited: Cow<'a, str>,
    /// Each renamed key's place in `edited` and in `original`, in order.
    renames: Vec<(Range<usize>, Range<usize>)>,
}

impl<'a> Source<'a> {
    pub(super) fn unchanged(text: &'a str) -> Self {
        Self { original: text, edited: text.into(), renames: Vec::new() }
    }

    /// For `text` that did not parse, with the first `error`.
    pub(super) fn without_repeats(text: &'a str, error: &Error) -> Result<Self, Report> {
        if error.message() != REPEATED || text.len() > MOST_BYTES_TO_RECOVER {
            return Err(Self::unchanged(text).refusal(error));
        }
        let errors = DeTable::parse_recoverable(text).1;
        let mut repeats: Vec<Range<usize>> = errors
            .iter()
            .filter(|error| error.message() == REPEATED)
            .filter_map(Error::span)
            .collect();
        repeats.sort_by_key(|span| span.start);
        repeats.dedup();
        let (mut edited, mut renames, mut copied) = (String::new(), Vec::new(), 0);
        for span in repeats {
            edited.push_str(text.get(copied..span.start).unwrap_or_default());
            let start = edited.len();
            edited.push_str(&format!("\"\\b{}\"", renames.len()));
            copied = span.end;
            renames.push((start..edited.len(), span));
        }
        edited.push_str(text.get(copied..).unwrap_or_default());
        Ok(Self { original: text, edited: edited.into(), renames })
    }

    /// The tree, and its repeated keys.
    pub(super) fn parse(&self, limits: &Limits) -> Result<(Tree, Vec<Id>), Report> {
        let table = DeTable::parse(&self.edited).map_err(|error| self.refusal(&error))?;
        check_depth(&table, limits.depth)
            .map_err(|at| limits.too_deep(self.original, self.offset(at)))?;
        let (mut tree, mut repeats) = (Tree::default(), Vec::new());
        self.add_table(table.get_ref(), 0, &mut tree, &mut repeats);
        Ok((tree, repeats))
    }

    /// The place in the original of the byte at `edited`.
    fn offset(&self, edited: usize) -> usize {
        let before = self.renames.partition_point(|(new, _)| new.end <= edited);
        match before.checked_sub(1).and_then(|last| self.renames.get(last)) {
            Some((new, old)) => edited.saturating_sub(new.end).saturating_add(old.end),
            None => edited,
        }
    }

    /// The real name of the key at `edited`, if it was renamed.
    fn real_name(&self, edited: usize) -> Option<String> {
        let index = self.renames.binary_search_by_key(&edited, |(new, _)| new.start).ok()?;
        let line = format!("{} = 0", self.original.get(self.renames.get(index)?.1.clone())?);
        let table = DeTable::parse(&line).ok()?.into_inner();
        table.keys().next().map(|key| key.get_ref().to_string())
    }

    /// The toml crate's `message` is fixed text. Only its `Display` quotes the source.
    fn refusal(&self, error: &Error) -> Report {
        let offset = self.offset(error.span().map_or(0, |span| span.start));
        let (code, message) = match error.message() {
            REPEATED => DUPLICATE,
            message if message.contains("recursion") => (
                "too_deep",
                "is nested too deeply: the most is about 80 levels in one TOML key or value",
            ),
            message => return syntax::error(self.original, offset, message),
        };
        Report::unread(code, message, Some(Location::of(self.original, offset)))
    }

    fn add_table(
        &self,
        table: &DeTable<'_>,
        offset: usize,
        tree: &mut Tree,
        repeats: &mut Vec<Id>,
    ) {
        tree.push(Kind::Map, "", offset);
        for (key, value) in table {
            let offset = self.offset(key.span().start);
            match self.real_name(key.span().start) {
                Some(name) => repeats.push(tree.push(Kind::Text, &name, offset)),
                None => drop(tree.push(Kind::Text, key.get_ref(), offset)),
            }
            self.add_value(value, tree, repeats);
        }
        tree.close();
    }

    fn add_value(&self, value: &Spanned<DeValue<'_>>, tree: &mut Tree, repeats: &mut Vec<Id>) {
        let offset = self.offset(value.span().start);
        let (kind, text): (Kind, Cow<'_, str>) = match value.get_ref() {
            DeValue::Table(table) => return self.add_table(table, offset, tree, repeats),
            DeValue::Array(items) => {
                tree.push(Kind::List, "", offset);
                items.iter().for_each(|item| self.add_value(item, tree, repeats));
                return tree.close();
            }
            DeValue::String(text) => (Kind::Text, text.as_ref().into()),
            DeValue::Integer(whole) => match i128::from_str_radix(whole.as_str(), whole.radix()) {
                Ok(whole) => (Kind::Number, whole.to_string().into()),
                // Too big for the toml crate, and so for any type.
                Err(_) => (Kind::Number, "1e999".into()),
            },
            DeValue::Float(float) => (Kind::Number, float.as_str().into()),
            DeValue::Boolean(value) => (Kind::Bool, value.to_string().into()),
            DeValue::Datetime(date) => (Kind::Date, date.to_string().into()),
        };
        tree.push(kind, &text, offset);
    }
}

/// Fails with the offset of a list or table that lies more than `levels` deep.
pub(super) fn check_depth(table: &Spanned<DeTable<'_>>, levels: usize) -> Result<(), usize> {
    fn check(value: &Spanned<DeValue<'_>>, levels: usize) -> Result<(), usize> {
        let inside = || levels.checked_sub(1).ok_or(value.span().start);
        match value.get_ref() {
            DeValue::Table(table) => {
                inside().and_then(|left| table.values().try_for_each(|v| check(v, left)))
            }
            DeValue::Array(items) => {
                inside().and_then(|left| items.iter().try_for_each(|v| check(v, left)))
            }
            _ => Ok(()),
        }
    }
    let left = levels.checked_sub(1).ok_or(0usize)?;
    table.get_ref().values().try_for_each(|value| check(value, left))
}
