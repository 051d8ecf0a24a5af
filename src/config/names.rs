//! Matches the keys of variables and overrides to the type's fields.

use std::collections::HashMap;

use serde::de::DeserializeOwned;

use super::merge::{Merged, Named};
use super::source::Source;
use super::survey::{Unread, survey};
use crate::document::tree::{Dialect, Id, Tree};
use crate::report::suggest::same_name;
use crate::report::{Report, Violation};

/// The most words of a section's name, for a suggestion.
const MOST_WORDS: usize = 4;

/// A setting that matches nothing.
pub(super) struct Stray {
    pub(super) source: usize,
    pub(super) is_override: bool,
    /// Its first key that the type does not know, in the setting and in the merged tree.
    level: usize,
    pub(super) unread: Unread,
}

/// Spells each setting's keys as the type does, or else as a file does.
///
/// Gives the strays by source, and whether `merged` spells any key otherwise.
pub(super) fn resolve<T: DeserializeOwned>(
    sources: &mut [Source],
    Merged { tree, named, .. }: &Merged,
) -> Result<(Vec<Stray>, bool), Report> {
    if named.is_empty() {
        return Ok((Vec::new(), false));
    }
    let survey = survey::<T>(tree, &|key| tree.origin(key).dialect == Dialect::Variable);
    // A variable that was not matched would be ignored in silence.
    if survey.is_cut_short {
        let message = "has too many variables to match to their fields; give fewer";
        return Err(Report::unread("too_large", message, None));
    }
    let respelled = HashMap::<Id, String>::from_iter(survey.respelled);
    let unread =
        HashMap::<Id, _>::from_iter(survey.unread.iter().map(|unread| (unread.key, unread)));
    let mut strays = Vec::new();
    for &Named { key, source, level } in named {
        let Some(setting) = sources.get_mut(source).and_then(Source::setting_mut) else { continue };
        if let Some(name) = setting.keys.get_mut(level) {
            respelled.get(&key).map_or(tree.text(key), String::as_str).clone_into(name);
        }
        if let Some(&unread) = unread.get(&key) {
            let is_override = setting.layer.is_none();
            strays.push(Stray { source, is_override, level, unread: unread.clone() });
        }
    }
    strays.sort_by_key(|stray| stray.source);
    strays.dedup_by_key(|stray| stray.source);
    Ok((strays, !respelled.is_empty()))
}

impl Stray {
    pub(super) fn violation(&self, sources: &[Source], tree: &Tree) -> Option<Violation> {
        let source = sources.get(self.source)?;
        let setting = source.setting()?;
        let mut reason = self.unread.reason(tree);
        if let Some((_, prefix)) = &setting.layer
            && let Some(meant) =
                self.meant(&setting.keys, tree).and_then(|keys| prefix.variable(keys))
        {
            reason.message = format!("is not a known field; did you mean {meant}?");
        }
        let keys = self.level.saturating_add(1);
        Some(source.fault(keys, reason.code, reason.message).with_params(reason.params))
    }

    /// `keys` with the suggestion in them, or with a `_` taken for the `__` after a section.
    fn meant<'a>(&'a self, keys: &'a [String], tree: &'a Tree) -> Option<Vec<&'a str>> {
        let divided = || {
            let (name, map) = (tree.text(self.unread.key), tree.ancestry(self.unread.key).nth(1)?);
            let sections = tree.entries(map).filter(|&(_, value)| tree.kind(value).is_map());
            sections.map(|(key, _)| tree.text(key)).find_map(|section| {
                let mut halves = name
                    .match_indices('_')
                    .take(MOST_WORDS)
                    .filter_map(|(at, _)| name.split_at_checked(at));
                let (_, rest) = halves.find(|(start, _)| same_name(start, section))?;
                Some(vec![section, rest])
            })
        };
        let mended = self.unread.suggestion.as_deref().map(|field| vec![field]).or_else(divided)?;
        let keys = || keys.iter().map(String::as_str);
        Some(keys().take(self.level).chain(mended).chain(keys().skip(self.level).skip(1)).collect())
    }
}
