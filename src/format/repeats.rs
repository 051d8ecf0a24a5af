//! Finds the keys that a map gives twice.

use std::cmp::Ordering;

use crate::document::tree::{Id, Kind, ROOT, Tree};

/// Orders keys so that those with the same text are equal. A YAML key may be a list or a map, and
/// those are equal if they have the same shape and the same text in each node.
pub(super) fn compare(tree: &Tree, a: Id, b: Id) -> Ordering {
    let parts = |key: Id| {
        tree.span(key).map(|id| (tree.span(id).len(), tree.text(id), tree.kind(id).is_map()))
    };
    match (tree.kind(a), tree.kind(b)) {
        (Kind::Text, Kind::Text) => tree.text(a).cmp(tree.text(b)),
        _ => parts(a).cmp(parts(b)),
    }
}

/// Marks each key that repeats an earlier one in its map, and also the keys in `repeats`. Call it
/// once for a tree.
pub(crate) fn mark(tree: &mut Tree, mut repeats: Vec<Id>) {
    let mut keys = Vec::new();
    for map in tree.span(ROOT).filter(|&id| tree.kind(id) == Kind::Map) {
        keys.clear();
        keys.extend(tree.entries(map).map(|(key, _)| key));
        keys.sort_by(|&a, &b| compare(tree, a, b));
        let pairs = keys.iter().zip(keys.iter().skip(1));
        repeats.extend(pairs.filter(|&(&a, &b)| compare(tree, a, b).is_eq()).map(|(_, &key)| key));
    }
    repeats.sort_unstable();
    repeats.dedup();
    repeats.into_iter().for_each(|key| tree.mark_repeat(key));
}
