//! Names the variable that would give a missing setting.

use serde::de::DeserializeOwned;

use crate::config::source::{NESTING, Prefix};
use crate::document::Finding;
use crate::document::Limits;
use crate::document::tree::{Dialect, Id, Kind, Origin, ROOT, Tree};
use crate::search;

const MISSING: &str = "missing_field";

pub(super) fn name_variables<T: DeserializeOwned>(
    findings: &mut [Finding],
    tree: &Tree,
    prefix: &Prefix,
    limits: &Limits,
) {
    let mut missing = Vec::from_iter(findings.iter_mut().filter_map(|finding| {
        let field = finding.below.as_deref().filter(|_| finding.reason.code == MISSING)?;
        let mut keys = keys_to(tree, finding.node)?;
        keys.push(field);
        Some((prefix.variable(keys)?, finding))
    }));
    if missing.is_empty() {
        return;
    }
    missing.sort_by_key(|(_, finding)| finding.node);
    let fields =
        missing.iter().map(|(_, found)| (found.node, found.below.as_deref().unwrap_or("")));
    let sections = sections::<T>(tree, &Vec::from_iter(fields), limits);
    for ((variable, Finding { reason, .. }), is_section) in missing.into_iter().zip(sections) {
        reason.message += &match (is_section, reason.params.choices.is_empty()) {
            (true, _) => format!(", or set variables that start with {variable}{NESTING}"),
            (false, true) => format!(", or set {variable}"),
            (false, false) => format!("; {variable} would set it"),
        };
    }
}

/// The keys from the root to `node`, unless it is in a list.
fn keys_to(tree: &Tree, node: Id) -> Option<Vec<&str>> {
    let keys = tree
        .ancestry(node)
        .take_while(|&id| id != ROOT)
        .map(|id| Some(tree.text(tree.key_of(id)?)));
    keys.collect::<Option<Vec<_>>>().map(|keys| keys.into_iter().rev().collect())
}

/// For each of `fields`, which are in order, whether the type takes a map there.
///
/// Only a trial can tell: each is given `{}`, which a section takes or finds fields missing in.
fn sections<T: DeserializeOwned>(tree: &Tree, fields: &[(Id, &str)], limits: &Limits) -> Vec<bool> {
    if !limits.may_search {
        return vec![false; fields.len()];
    }
    let (mut trial, mut added) = (Tree::default(), Vec::new());
    fill(tree, ROOT, fields, &mut trial, &mut added);
    let found = search::explain::<T>(&trial, limits);
    let is_section = |map: Id| match found.list.iter().find(|finding| finding.node == map) {
        Some(finding) => finding.reason.code == MISSING,
        None => !found.truncated,
    };
    added.into_iter().map(is_section).collect()
}

/// Copies `id` into `trial`, with an empty map for each of `fields`.
fn fill(tree: &Tree, id: Id, fields: &[(Id, &str)], trial: &mut Tree, added: &mut Vec<Id>) {
    let own = || fields.iter().skip(fields.partition_point(|&(map, _)| map < id));
    let own = || own().take_while(|&&(map, _)| map == id);
    // YAML's omitted value stands for an empty map.
    let kind = if tree.kind(id) == Kind::Null && own().next().is_some() {
        Kind::Map
    } else {
        tree.kind(id)
    };
    trial.open(kind, tree.text(id), tree.origin(id));
    for &(_, name) in own() {
        let origin = Origin::new(Dialect::Json, 0);
        trial.push(Kind::Text, name, origin);
        added.push(trial.push(Kind::Map, "", origin));
    }
    for (key, value) in tree.children(id) {
        key.into_iter().chain([value]).for_each(|id| fill(tree, id, fields, trial, added));
    }
    trial.close();
}
