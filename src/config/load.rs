//! From the sources to a value or a report.

use serde::de::DeserializeOwned;

use super::faults::Faults;
use super::merge::{Matching, merge};
use super::source::{Prefix, Source};
use super::survey::survey;
use super::{missing, names};
use crate::document::tree::{Kind, Tree};
use crate::document::{self, Limits};
use crate::document::{Finding, Findings};
use crate::report::{Report, Violation};
use crate::search;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Warnings {
    Unwanted,
    Wanted,
    Denied,
}

/// `prefix` is that of the variables to name for a missing setting.
pub(super) fn load<T: DeserializeOwned>(
    mut sources: Vec<Source>,
    prefix: Option<&Prefix>,
    wanted: Warnings,
    limits: &Limits,
) -> Result<(T, Vec<Violation>), Report> {
    let (mut faults, mut warnings) = (Faults::new(limits), Faults::new(limits));
    let mut merged = merge(&sources, Matching::Loose);
    let (strays, is_respelled) = names::resolve::<T>(&mut sources, &merged)?;
    for stray in &strays {
        let word = || stray.violation(&sources, &merged.tree);
        match wanted {
            _ if stray.is_override => faults.add(stray.source, word),
            Warnings::Denied => faults.add(stray.source, word),
            Warnings::Wanted => warnings.add(stray.source, word),
            Warnings::Unwanted => {}
        }
    }
    let refused = strays.iter().filter(|stray| stray.unread.refused).map(|stray| stray.source);
    let mut is_changed = leave_out(&mut sources, refused) || is_respelled;
    let clashing = faults.add_clashes(&sources, &strays);
    is_changed |= leave_out(&mut sources, clashing);
    faults.add_flaws(&sources);

    if is_changed {
        merged = merge(&sources, Matching::Exact);
    }
    let mut config = document::read::<T>(&merged.tree);
    // A stray variable may have begun a section that nothing else gives. It stays while it does
    // no harm, since a type that takes anything can look as if it took nothing.
    if config.is_none() && leave_out(&mut sources, strays.iter().map(|stray| stray.source)) {
        merged = merge(&sources, Matching::Exact);
        config = document::read(&merged.tree);
    }

    let tree = &merged.tree;
    match wanted {
        Warnings::Denied => faults.add_findings(ignored::<T>(tree, &sources), &merged, &sources),
        Warnings::Wanted if config.is_some() => {
            warnings.add_findings(ignored::<T>(tree, &sources), &merged, &sources);
        }
        _ => {}
    }
    if config.is_none() {
        let mut found = search::explain::<T>(tree, limits);
        // What was made of bytes that are not UTF-8 has its violation already.
        found.list.retain(|&Finding { node, .. }| {
            let source = sources.get(tree.origin(node).source as usize).and_then(Source::setting);
            tree.kind(node) != Kind::Loose || source.is_none_or(|setting| !setting.is_garbled)
        });
        if let Some(prefix) = prefix {
            missing::name_variables::<T>(&mut found.list, tree, prefix, limits);
        }
        faults.add_findings(found, &merged, &sources);
    }
    match config {
        Some(config) if faults.is_clean() => Ok((config, warnings.into_violations())),
        _ => Err(faults.into_report()),
    }
}

/// Whether any of `indexes` was still in.
fn leave_out(sources: &mut [Source], indexes: impl IntoIterator<Item = usize>) -> bool {
    let mut is_changed = false;
    for index in indexes {
        if let Some(setting) = sources.get_mut(index).and_then(Source::setting_mut) {
            is_changed |= !std::mem::replace(&mut setting.is_left_out, true);
        }
    }
    is_changed
}

/// The files' keys that the type passes over.
fn ignored<T: DeserializeOwned>(tree: &Tree, sources: &[Source]) -> Findings {
    let is_in_file = |key| {
        sources
            .get(tree.origin(key).source as usize)
            .is_some_and(|source| source.setting().is_none())
    };
    let survey = survey::<T>(tree, &|_| true);
    let unread = survey.unread.into_iter();
    let list = unread
        .filter(|unread| !unread.refused && is_in_file(unread.key))
        .map(|unread| Finding { node: unread.key, below: None, reason: unread.reason(tree) });
    Findings { list: list.collect(), truncated: survey.is_cut_short, ..Findings::default() }
}
