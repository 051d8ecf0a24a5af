//! Builds the tree of some headers.

use std::borrow::Cow;

use super::{Sent, wire_name};
use crate::document::tree::{Dialect, Kind, Origin, Tree};
use crate::format::encoding;

/// Bytes that are no UTF-8. Only a type that ignores them, or that takes any bytes, accepts them.
const NOT_TEXT: &str = "\u{ff}";

/// A header, under the key by which a type may know it.
#[derive(Clone)]
pub(super) struct Entry<'a> {
    pub(super) key: Cow<'a, str>,
    /// Its name on the wire.
    pub(super) name: &'a str,
    lines: &'a [&'a [u8]],
    /// Whether several lines are one value. If not, a field that wants one value refuses them.
    joins_lines: bool,
}

impl<'a> Entry<'a> {
    /// The header that `field` stands for, if it was sent.
    pub(super) fn for_field(sent: &'a Sent<'a>, field: Cow<'a, str>) -> Option<Self> {
        let (&name, lines) = sent.get_key_value(wire_name(&field).as_str())?;
        // HTTP/2 lets a client send its cookies on separate lines (RFC 9113, 8.2.3).
        Some(Self { key: field, name, lines, joins_lines: name == "cookie" })
    }

    /// A map gets all the lines of a header, joined as RFC 9110 has it.
    pub(super) fn joined(self) -> Self {
        Self { joins_lines: true, ..self }
    }

    fn push(&self, tree: &mut Tree, origin: Origin) {
        tree.push(Kind::Text, &self.key, origin);
        let separator = if self.name == "cookie" { "; " } else { ", " };
        let lines = self.lines.iter().map(|line| line.trim_ascii()).filter(|line| !line.is_empty());
        let Some(lines) = lines.clone().map(encoding::utf8).collect::<Option<Vec<_>>>() else {
            let bytes = Vec::from_iter(lines).join(separator.as_bytes());
            return push_bytes(tree, &String::from_iter(bytes.into_iter().map(char::from)), origin);
        };
        let items = Vec::from_iter(lines.iter().flat_map(|line| items(line)));
        if self.joins_lines || lines.len() < 2 {
            tree.push_untyped(&lines.join(separator), items, origin);
            return;
        }
        tree.open(Kind::Many, "", origin);
        // With fewer than two items, a field that wants one value would see no repeat.
        for item in if items.len() < 2 { lines } else { items } {
            tree.push(Kind::Untyped, item, origin);
        }
        tree.close();
    }
}

fn push_bytes(tree: &mut Tree, bytes: &str, origin: Origin) {
    let dialect = Dialect::Other { human_readable: true };
    tree.push(Kind::Bytes, bytes, Origin { dialect, ..origin });
}

/// The items of a list, as RFC 9110 divides them: at each comma outside quotes, less empty ones.
fn items(line: &str) -> impl Iterator<Item = &str> {
    let (mut is_quoted, mut is_escaped) = (false, false);
    let divides = move |char| {
        match char {
            _ if is_escaped => is_escaped = false,
            '\\' => is_escaped = is_quoted,
            '"' => is_quoted = !is_quoted,
            _ => {}
        }
        char == ',' && !is_quoted
    };
    line.split(divides).map(str::trim_ascii).filter(|item| !item.is_empty())
}

/// A map of `entries`.
pub(super) fn of(entries: &[Entry<'_>]) -> Tree {
    let mut tree = open(entries);
    tree.close();
    tree
}

/// The same, with one more entry, which a struct ignores and a map refuses: its key is no text.
pub(super) fn for_structs_alone(entries: &[Entry<'_>]) -> Tree {
    let mut tree = open(entries);
    for _key_and_value in 0..2 {
        push_bytes(&mut tree, NOT_TEXT, Origin::new(Dialect::Parameter, entries.len()));
    }
    tree.close();
    tree
}

fn open(entries: &[Entry<'_>]) -> Tree {
    let mut tree = Tree::default();
    tree.open(Kind::Map, "", Origin::new(Dialect::Parameter, 0));
    for (position, entry) in entries.iter().enumerate() {
        entry.push(&mut tree, Origin::new(Dialect::Parameter, position));
    }
    tree
}
