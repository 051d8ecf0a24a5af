//! Finds the fields that a config's faults have hidden from the matching of names.
//!
//! serde reads a flattened struct only after the fields around it, so one bad field hides them all.
//! The search reads past faults. We give it junk under each spelling of the unmatched names, and
//! those that it finds fault with are fields.

use std::collections::HashSet;

use serde::de::DeserializeOwned;

use crate::config::merge::merge;
use crate::config::misfit::Problem;
use crate::config::names::Matcher;
use crate::config::source::Source;
use crate::config::spelling::usual_spellings;
use crate::document::Limits;
use crate::document::junk::NO_FIELD;
use crate::search;

const MOST_SPELLINGS: usize = 1000;

/// Tells whether `matcher` now knows more, and whether every name was tried to the end.
pub(super) fn learn_hidden_fields<T: DeserializeOwned>(
    sources: &mut Vec<Source>,
    matcher: &mut Matcher<'_>,
    limits: &Limits,
) -> (bool, bool) {
    let mut tried = spellings_to_try(sources, matcher);
    if tried.is_empty() {
        return (false, true);
    }
    let is_whole = tried.len() <= MOST_SPELLINGS;
    tried.truncate(MOST_SPELLINGS);

    let real = sources.len();
    let paths = tried.iter().map(|(path, key)| path.iter().chain([key]).cloned().collect());
    sources.extend(paths.map(Source::junk));
    let tree = merge(sources, &matcher.unused_tags).tree;
    sources.truncate(real);
    let found = search::explain::<T>(&tree, &limits.max_violations(const { 2 * MOST_SPELLINGS }));

    let refused = found.list.iter().filter(|finding| finding.reason.code != "unknown_field");
    let refused = refused.filter(|finding| !tree.kind(finding.node).is_container());
    let index = |node| (tree.origin(node).source as usize).checked_sub(real);
    let refused = Vec::from_iter(refused.filter_map(|finding| tried.get(index(finding.node)?)));
    let mut has_learnt = false;
    for (path, key) in &refused {
        let known = matcher.hidden.entry(path.clone()).or_default();
        // A flattened map refuses junk under every key.
        if refused.iter().any(|(other, key)| other == path && key == NO_FIELD) {
            has_learnt |= !std::mem::replace(&mut known.takes_any, true);
        } else if !known.fields.contains(key) {
            known.fields.push(key.clone());
            has_learnt = true;
        }
    }
    (has_learnt, is_whole && !found.truncated)
}

/// Each with the path of its map.
fn spellings_to_try(sources: &[Source], matcher: &Matcher<'_>) -> Vec<(Vec<String>, String)> {
    let (mut all, mut seen) = (Vec::new(), HashSet::new());
    for misfit in &matcher.misfits {
        let setting = sources.get(misfit.source).and_then(Source::setting);
        let (Problem::Unknown(known), Some(setting)) = (&misfit.problem, setting) else { continue };
        if known.is_sure || all.len() > MOST_SPELLINGS {
            continue;
        }
        let path = setting.keys.get(..misfit.level).unwrap_or_default();
        let keys = setting.readings(misfit.level).flat_map(|(name, _)| usual_spellings(name));
        for key in [NO_FIELD.to_owned()].into_iter().chain(keys) {
            if seen.insert((path, key.clone())) {
                all.push((path.to_vec(), key));
            }
        }
    }
    all
}
