//! TOML as a `Tree`.

use std::borrow::Cow;

use super::document::{Document, Id, ROOT, Value};
use crate::search::{self, Kind, Tree};

/// The tree, and its repeated keys.
pub(super) fn build(document: &Document<'_>) -> (Tree, Vec<search::Id>) {
    let (mut tree, mut repeats) = (Tree::default(), Vec::new());
    add(document, ROOT, &mut tree, &mut repeats);
    (tree, repeats)
}

fn add(document: &Document<'_>, id: Id, tree: &mut Tree, repeats: &mut Vec<search::Id>) {
    let node = document.node(id);
    let offset = node.span.start();
    let (kind, text): (Kind, Cow<'_, str>) = match &node.value {
        Value::Table(entries, _) => {
            tree.push(Kind::Map, "", offset);
            for entry in entries {
                let key = tree.push(Kind::Text, &entry.key.name, entry.key.span.start());
                repeats.extend(entry.is_repeat.then_some(key));
                add(document, entry.value, tree, repeats);
            }
            return tree.close();
        }
        Value::List(items, _) => {
            tree.push(Kind::List, "", offset);
            items.iter().for_each(|&item| add(document, item, tree, repeats));
            return tree.close();
        }
        Value::Text(text) => (Kind::Text, text.as_ref().into()),
        Value::Whole(digits, radix) => (Kind::Number, decimal(digits, *radix).into()),
        Value::Float(text) => (Kind::Number, text.as_ref().into()),
        Value::Bool(value) => (Kind::Bool, if *value { "true" } else { "false" }.into()),
        Value::Date(date) => (Kind::Date, date.to_string().into()),
    };
    tree.push(kind, &text, offset);
}

fn decimal(digits: &str, radix: u32) -> String {
    let signed = i128::from_str_radix(digits, radix).map(|whole| whole.to_string());
    let any =
        signed.or_else(|_| u128::from_str_radix(digits, radix).map(|whole| whole.to_string()));
    // TOML never rounds a whole number, so no type takes this one.
    any.unwrap_or_else(|_| "1e999".to_owned())
}
