//! Says why a config was refused. This is the loader's only use of the search, and gives no value.

mod missing;
mod names;

use serde::de::DeserializeOwned;

use super::merge::Merged;
use super::names::Matcher;
use super::source::{Prefix, Source};
use crate::document::tree::Kind;
use crate::document::{Findings, Limits};
use crate::report::Report;
use crate::search;

pub(super) struct Explanation {
    /// The config, with the variables whose fields were hidden by its faults.
    pub(super) merged: Merged,
    pub(super) found: Findings,
    /// Whether each name that still matches nothing is known to be no field.
    pub(super) has_tried_all_names: bool,
}

/// `prefix` is that of the variables to name for a missing setting.
pub(super) fn explain<T: DeserializeOwned>(
    mut merged: Merged,
    sources: &mut Vec<Source>,
    matcher: &mut Matcher<'_>,
    prefix: Option<&Prefix>,
    limits: &Limits,
) -> Result<Explanation, Report> {
    let has_tried_all_names = limits.may_search
        && loop {
            match names::learn_hidden_fields::<T>(sources, matcher, limits) {
                (true, _) => merged = matcher.run::<T>(sources)?,
                (false, is_whole) => break is_whole,
            }
        };
    let (tree, mut found) = (&merged.tree, search::explain::<T>(&merged.tree, limits));
    // A setting whose text could not be read has its violation already.
    found.list.retain(|finding| {
        let setting =
            sources.get(tree.origin(finding.node).source as usize).and_then(Source::setting);
        tree.kind(finding.node) != Kind::Untyped
            || setting.is_none_or(|setting| setting.flaw().is_none())
    });
    if let Some(prefix) = prefix {
        missing::name_variables::<T>(&mut found.list, tree, prefix, limits);
    }
    Ok(Explanation { merged, found, has_tried_all_names })
}
