//! From the sources to a value or a report.

use serde::de::DeserializeOwned;

use super::explain::{Explanation, explain};
use super::faults::Faults;
use super::merge::Merged;
use super::misfit::Problem;
use super::names::Matcher;
use super::source::{Prefix, Source};
use super::warnings;
use crate::document::tree::Id;
use crate::document::{self, Findings, Limits};
use crate::report::{Report, Violation};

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
    let mut matcher = Matcher::new(&sources, limits);
    let merged = matcher.run::<T>(&mut sources)?;
    let config = document::read::<T>(&merged.tree, limits);
    let Explanation { merged, found, has_tried_all_names } = match config {
        Some(_) => Explanation { merged, found: Findings::default(), has_tried_all_names: true },
        None => explain::<T>(merged, &mut sources, &mut matcher, prefix, limits)?,
    };

    let (mut faults, mut warnings) = (Faults::new(limits), Faults::new(limits));
    for misfit in &matcher.misfits {
        let setting = sources.get(misfit.source).and_then(Source::setting);
        let is_variable = setting.is_some_and(|setting| setting.variables.is_some());
        let list = match &misfit.problem {
            Problem::Unknown(known) if !known.is_sure && !has_tried_all_names => continue,
            Problem::Unknown(_) if is_variable && wanted == Warnings::Unwanted => continue,
            Problem::Unknown(_) if is_variable && wanted == Warnings::Wanted => &mut warnings,
            _ => &mut faults,
        };
        list.add(misfit.source, || misfit.violation(&sources));
    }
    faults.add_flaws(&sources);

    if wanted == Warnings::Denied || (wanted == Warnings::Wanted && config.is_some()) {
        let list = if wanted == Warnings::Denied { &mut faults } else { &mut warnings };
        let is_listed = |node: Id| {
            let source = merged.tree.origin(node).source as usize;
            matcher.misfits.binary_search_by_key(&source, |misfit| misfit.source).is_ok()
                || found.list.iter().any(|finding| finding.node == node)
        };
        add_warnings::<T>(list, &merged, &sources, &is_listed, limits);
    }
    faults.add_findings(found, &merged, &sources);
    match config {
        Some(config) if faults.is_clean() => Ok((config, warnings.into_violations())),
        _ => Err(faults.into_report()),
    }
}

fn add_warnings<T: DeserializeOwned>(
    list: &mut Faults,
    merged: &Merged,
    sources: &[Source],
    is_listed: &dyn Fn(Id) -> bool,
    limits: &Limits,
) {
    let mut ignored = warnings::find::<T>(&merged.tree, limits);
    ignored.retain(|&(node, _)| !is_listed(node));
    list.add_findings(Findings::at_nodes(ignored), merged, sources);
    list.add_in_files(&merged.dropped_tags, warnings::unused_tag, sources);
    list.add_in_files(&merged.emptied_sections, warnings::emptied_section, sources);
}
