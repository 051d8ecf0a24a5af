//! Picks the key that one part of a setting's name means.

use std::collections::HashMap;

use super::hidden::HiddenKeys;
use super::misfit::Known;
use super::place::{Keys, Place};
use super::source::Setting;
use super::spelling::{Closeness, closeness, letters};
use crate::document::tree::{Id, Tree};

pub(super) enum Choice {
    /// With whether the setting names a secret's file.
    Key(String, bool),
    Tie(String, String),
    None,
}

/// What a name may mean in one map.
pub(super) struct Choices {
    pub(super) keys: Keys,
    pub(super) known: HiddenKeys,
    /// The keys of files and of earlier settings, by their letters. A variable's has its layer.
    lower: HashMap<String, Vec<LowerKey>>,
}

struct LowerKey {
    key: String,
    is_of_file: bool,
    layer: Option<usize>,
}

impl Choices {
    pub(super) fn new<'k>(
        place: &Place<'_, '_>,
        keys_of_files: impl Iterator<Item = &'k str>,
    ) -> Self {
        let mut choices =
            Self { keys: place.keys(), known: HiddenKeys::default(), lower: HashMap::new() };
        keys_of_files.for_each(|key| {
            choices.add(LowerKey { key: key.to_owned(), is_of_file: true, layer: None })
        });
        choices
    }

    fn add(&mut self, lower: LowerKey) {
        let alike = self.lower.entry(letters(&lower.key)).or_default();
        if alike.iter().all(|other| other.key != lower.key) {
            alike.push(lower);
        }
    }

    /// The variables of one `layer` have no order, so none of them is lower than another.
    pub(super) fn lower_keys_like(
        &self,
        name: &str,
        layer: Option<usize>,
    ) -> impl Iterator<Item = &str> + use<'_> {
        let alike = self.lower.get(&letters(name)).into_iter().flatten();
        alike.filter(move |lower| layer.is_none() || lower.layer != layer).map(|lower| &*lower.key)
    }

    fn is_in_a_file(&self, key: &str) -> bool {
        self.lower
            .get(&letters(key))
            .into_iter()
            .flatten()
            .any(|lower| lower.is_of_file && lower.key == key)
    }

    /// A field comes before a key of a flattened map, and a name as it is before a secret's file.
    pub(super) fn choose(
        &mut self,
        setting: &Setting,
        level: usize,
        mut are_one: impl FnMut(&str, &str) -> Option<bool>,
    ) -> Choice {
        let layer = setting.variables.as_ref().map(|variables| variables.layer);
        for (name, names_a_file) in setting.readings(level) {
            let fields = by_closeness(name, self.known.fields.iter().map(String::as_str));
            if !fields.is_empty() {
                return self.choose_field(&fields, names_a_file, &mut are_one);
            }
            let keys = self.lower_keys_like(name, layer).filter(|_| self.known.takes_any);
            match *by_closeness(name, keys) {
                [(best, first), (next, second), ..] if best == next => {
                    return Choice::Tie(first.to_owned(), second.to_owned());
                }
                [(_, key), ..] => return Choice::Key(key.to_owned(), names_a_file),
                [] => {}
            }
        }
        let Some((name, names_a_file)) =
            setting.readings(level).last().filter(|_| self.known.takes_any)
        else {
            return Choice::None;
        };
        let key = setting.new_key(name);
        self.add(LowerKey { key: key.clone(), is_of_file: false, layer });
        Choice::Key(key, names_a_file)
    }

    /// Several names may be one field and its aliases. Then it is spelled as a file has it, since
    /// serde refuses a field that comes twice.
    fn choose_field(
        &self,
        fields: &[(Closeness, &str)],
        names_a_file: bool,
        are_one: &mut impl FnMut(&str, &str) -> Option<bool>,
    ) -> Choice {
        let Some((&(best, first), others)) = fields.split_first() else { return Choice::None };
        let mut chosen = first;
        for &(closeness, other) in others {
            let is_in_a_file = self.is_in_a_file(other) && !self.is_in_a_file(chosen);
            // Where serde cannot tell yet, the next round has a valid value to ask with.
            if is_in_a_file && are_one(other, first).unwrap_or(closeness <= Closeness::SameWords) {
                chosen = other;
            } else if closeness == best && (is_in_a_file || are_one(chosen, other) == Some(false)) {
                return Choice::Tie(first.to_owned(), other.to_owned());
            }
        }
        Choice::Key(chosen.to_owned(), names_a_file)
    }

    /// What a warning about an unknown name needs.
    pub(super) fn for_hints(&self, tree: &Tree, map: Option<Id>) -> Known {
        let entries = map.into_iter().flat_map(|map| tree.entries(map));
        let sections = entries.filter(|&(_, value)| tree.kind(value).is_map());
        let is_hidden = self.keys == Keys::Hidden;
        let of_files = self.lower.values().flatten().filter(|lower| is_hidden && lower.is_of_file);
        let mut names = Vec::from_iter(of_files.map(|lower| lower.key.clone()));
        names.sort();
        Known {
            names: self.known.fields.iter().cloned().chain(names).collect(),
            is_whole_list: !is_hidden,
            sections: sections.map(|(key, _)| tree.text(key).to_owned()).collect(),
            is_sure: !is_hidden || self.known.is_complete || self.known.refuses_others,
            is_harmless: is_hidden && map.is_some() && !self.known.refuses_others,
        }
    }
}

/// The `keys` that `name` matches, best first.
fn by_closeness<'k>(name: &str, keys: impl Iterator<Item = &'k str>) -> Vec<(Closeness, &'k str)> {
    let mut matching = Vec::from_iter(keys.filter_map(|key| Some((closeness(name, key)?, key))));
    matching.sort_by_key(|&(closeness, _)| closeness);
    matching
}
