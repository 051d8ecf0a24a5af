//! Matches the keys of variables and overrides to the type's fields.

use std::collections::HashMap;

use serde::de::DeserializeOwned;

use super::merge::{Merged, Named};
use super::source::Source;
use crate::document::tree::{Dialect, Id, Tree};
use crate::report::Reason;
use crate::report::Violation;
use crate::report::suggest::same_name;

/// The most words of a section's name, for a suggestion.
const MOST_WORDS: usize = 4;

/// A setting that matches nothing.
pub(super) struct Stray {
    pub(super) source: usize,
    pub(super) is_override: bool,
    /// Whether the type refuses it. Otherwise it ignores it.
    pub(super) is_refused: bool,
    /// Its first key that the type does not know, in the setting and in the merged tree.
    level: usize,
    key: Id,
    suggestion: Option<String>,
}

/// Spells each setting's keys as the type does, or else as a file does.
///
/// Gives the strays by source, and whether `merged` spells any key otherwise.
pub(super) fn resolve<T: DeserializeOwned>(
    sources: &mut [Source],
    Merged { tree, named, .. }: &Merged,
) -> (Vec<Stray>, bool) {
    if named.is_empty() {
        return (Vec::new(), false);
    }
    let survey =
        super::survey::survey::<T>(tree, &|key| tree.origin(key).dialect == Dialect::Variable);
    let respelled = HashMap::<Id, String>::from_iter(survey.respelled);
    let unread =
        HashMap::<Id, _>::from_iter(survey.unread.iter().map(|unread| (unread.key, unread)));
    let mut strays = Vec::new();
    for &Named { key, source, level } in named {
        let Some(setting) = sources.get_mut(source).and_then(Source::setting_mut) else { continue };
        if let Some(name) = setting.keys.get_mut(level) {
            respelled.get(&key).map_or(tree.text(key), String::as_str).clone_into(name);
        }
        if let Some(unread) = unread.get(&key) {
            let (is_override, is_refused) = (setting.layer.is_none(), unread.refused);
            let suggestion = unread.suggestion.clone();
            strays.push(Stray { source, is_override, is_refused, level, key, suggestion });
        }
    }
    strays.sort_by_key(|stray| stray.source);
    strays.dedup_by_key(|stray| stray.source);
    (strays, respelled.iter().any(|(&key, name)| tree.text(key) != name))
}

impl Stray {
    pub(super) fn violation(&self, sources: &[Source], tree: &Tree) -> Option<Violation> {
        let source = sources.get(self.source)?;
        let setting = source.setting()?;
        let mut reason = Reason::ignored(self.suggestion.clone());
        if let Some((_, prefix)) = &setting.layer
            && let Some(meant) =
                self.meant(&setting.keys, tree).and_then(|keys| prefix.variable(keys))
        {
            reason.message = format!("{}; did you mean {meant}?", Reason::ignored(None).message);
        }
        let keys = self.level.saturating_add(1);
        Some(source.fault(keys, reason.code, reason.message).with_params(reason.params))
    }

    /// `keys` with the suggestion in them, or with a `_` taken for the `__` after a section.
    fn meant<'a>(&'a self, keys: &'a [String], tree: &'a Tree) -> Option<Vec<&'a str>> {
        let divided = || {
            let (name, map) = (tree.text(self.key), tree.ancestry(self.key).nth(1)?);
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
        let mended = self.suggestion.as_deref().map(|field| vec![field]).or_else(divided)?;
        let keys = || keys.iter().map(String::as_str);
        Some(keys().take(self.level).chain(mended).chain(keys().skip(self.level).skip(1)).collect())
    }
}
