//! TOML as a `Tree`.

use std::borrow::Cow;

use super::document::{Document, Id, ROOT, Value};
use crate::document::Limits;
use crate::document::tree::{Dialect, Kind, Origin, Tree};
use crate::report::Report;

pub(crate) fn parse(text: &str, limits: &Limits) -> Result<Tree, Report> {
    super::parse::parse(text, limits).map(|document| build(&document))
}

pub(super) fn build(document: &Document<'_>) -> Tree {
    let mut tree = Tree::default();
    add(document, ROOT, &mut tree);
    tree
}

fn add(document: &Document<'_>, id: Id, tree: &mut Tree) {
    let node = document.node(id);
    let origin = Origin::new(Dialect::Toml, node.span.start());
    let (kind, text): (Kind, Cow<'_, str>) = match &node.value {
        Value::Table(entries, _) => {
            tree.open(Kind::Map, "", origin);
            for entry in entries {
                let origin = Origin::new(Dialect::Toml, entry.key.span.start());
                let key = tree.push(Kind::Text, &entry.key.name, origin);
                if entry.is_repeat {
                    tree.mark_repeat(key);
                }
                add(document, entry.value, tree);
            }
            return tree.close();
        }
        Value::List(items, _) => {
            tree.open(Kind::List, "", origin);
            items.iter().for_each(|&item| add(document, item, tree));
            return tree.close();
        }
        Value::Text(text) => (Kind::Text, text.as_ref().into()),
        Value::Whole(digits, radix) => (Kind::Number, decimal(digits, *radix).into()),
        Value::Float(text) => (Kind::Number, text.as_ref().into()),
        Value::Bool(value) => (Kind::Bool, if *value { "true" } else { "false" }.into()),
        Value::Date(date) => (Kind::Date, date.to_string().into()),
    };
    tree.push(kind, &text, origin);
}

fn decimal(digits: &str, radix: u32) -> String {
    let signed = i128::from_str_radix(digits, radix).map(|whole| whole.to_string());
    let any =
        signed.or_else(|_| u128::from_str_radix(digits, radix).map(|whole| whole.to_string()));
    // TOML never rounds a whole number, so no type takes this one.
    any.unwrap_or_else(|_| "1e999".to_owned())
}
