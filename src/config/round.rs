//! One round of matching: walks down the settings' names, and picks a key for each part of them.

use std::cell::LazyCell;
use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use super::choice::{Choice, Choices};
use super::hidden::{HiddenKeys, MapTrials};
use super::merge::Merged;
use super::misfit::Problem;
use super::place::{Keys, Place};
use super::source::{Setting, Source};
use super::spelling::index_in;
use crate::document::tree::{Id, Kind, ROOT};
use crate::document::value::Part;

/// Where one setting goes.
pub(super) struct Match {
    pub(super) source: usize,
    pub(super) keys: Vec<String>,
    /// Whether its name ends in `_FILE`, and its value is the path of a secret.
    pub(super) names_a_file: bool,
    /// With the level of the key that has it.
    pub(super) problem: Option<(usize, Problem)>,
}

pub(super) struct Round<'r> {
    merged: &'r Merged,
    sources: &'r [Source],
    hidden: &'r mut HashMap<Vec<String>, HiddenKeys>,
    pub(super) matches: Vec<Match>,
    /// Whether no answer depended on the config's values, so that another round would change none.
    pub(super) is_certain: bool,
}

/// A setting, with the index of its source.
type Member<'r> = (usize, &'r Setting);

/// The settings whose first keys have led to one place.
struct Group<'r, 's, 'de> {
    place: Place<'s, 'de>,
    /// What the merged config has there.
    node: Option<Id>,
    path: Vec<String>,
    members: Vec<Member<'r>>,
}

impl<'r> Round<'r> {
    pub(super) fn run(
        root: &Place<'_, '_>,
        merged: &'r Merged,
        sources: &'r [Source],
        hidden: &'r mut HashMap<Vec<String>, HiddenKeys>,
    ) -> Self {
        let settings =
            sources.iter().enumerate().filter_map(|(at, source)| Some((at, source.setting()?)));
        let members = Vec::from_iter(settings.filter(|(_, setting)| !setting.names.is_empty()));
        let mut round = Self { merged, sources, hidden, matches: Vec::new(), is_certain: true };
        let mut left =
            vec![Group { place: root.clone(), node: Some(ROOT), path: Vec::new(), members }];
        while let Some(mut group) = left.pop().filter(|_| !root.budget.is_spent()) {
            left.extend(round.match_items(&mut group));
            if !group.members.is_empty() {
                left.extend(round.match_keys(&group));
            }
        }
        round
    }

    /// Takes the settings that name an item of a lower layer's list out of `group`.
    fn match_items<'s, 'de>(&mut self, group: &mut Group<'r, 's, 'de>) -> Vec<Group<'r, 's, 'de>> {
        let tree = &self.merged.tree;
        let is_list = |&node: &Id| tree.kind(node) == Kind::List || tree.may_be_list(node);
        let Some(list) = group.node.filter(is_list) else {
            // A variable that has yet to find its place may give the list.
            let has_index = |(_, it): &Member<'_>| index_in(it.name(group.path.len())).is_some();
            self.is_certain &= !group.members.iter().any(has_index);
            return Vec::new();
        };
        let items = Vec::from_iter(tree.children(list).map(|(_, item)| item));
        let (level, mut inner) = (group.path.len(), BTreeMap::<usize, Vec<Member<'r>>>::new());
        for member @ (source, setting) in std::mem::take(&mut group.members) {
            let Some(index) = index_in(setting.name(level)) else {
                group.members.push(member);
                continue;
            };
            // The list of a later layer replaces the setting, whatever its index.
            if index >= items.len() && (tree.origin(list).source as usize) < source {
                self.refuse(member, &group.path, Problem::PastTheEnd(items.len()));
            } else if setting.is_last(level) || index >= items.len() {
                self.accept(member, &group.path, index.to_string(), false);
            } else {
                inner.entry(index).or_default().push(member);
            }
        }
        let descend = |(index, members): (usize, _)| Group {
            place: group.place.item(index, list),
            node: items.get(index).copied(),
            path: longer(&group.path, index.to_string()),
            members,
        };
        inner.into_iter().map(descend).collect()
    }

    fn match_keys<'s, 'de>(&mut self, group: &Group<'r, 's, 'de>) -> Vec<Group<'r, 's, 'de>> {
        let (tree, level, place) = (&self.merged.tree, group.path.len(), &group.place);
        let map = group.node.filter(|&node| tree.kind(node).is_map());
        let given = LazyCell::new(|| place.parts(map));
        let mut choices = Choices::new(place, self.lower_keys(map));
        match choices.keys {
            Keys::Fields(names) | Keys::Variants(names) => {
                choices.known.fields = names.iter().map(|&name| name.to_owned()).collect();
            }
            Keys::Any => choices.known.takes_any = true,
            // The reading will refuse it, and say what the type expects.
            Keys::NotAMap => choices.known.takes_any = true,
            Keys::Hidden => {
                let names = group.members.iter().flat_map(|(_, setting)| setting.readings(level));
                let names = Vec::from_iter(names.map(|(name, _)| name));
                let near = names.iter().flat_map(|name| choices.lower_keys_like(name, None));
                let near = near.map(str::to_owned).collect();
                let known = self.hidden.entry(group.path.clone()).or_default();
                known.learn(place, &given, &names, near);
                choices.known = known.clone();
            }
        }
        self.is_certain &= choices.keys != Keys::Hidden && place.probe().is_some();

        let (mut inner, mut for_hints) = (BTreeMap::<String, Vec<Member<'r>>>::new(), None);
        for &member @ (_, setting) in &group.members {
            let are_one = |a: &str, b: &str| {
                self.is_certain = false;
                let known = self.hidden.entry(group.path.clone()).or_default();
                known.are_one_field(&MapTrials { place, given: &given }, [a, b], setting.value())
            };
            match choices.choose(setting, level, are_one) {
                Choice::Key(key, names_a_file) if setting.is_last(level) => {
                    self.accept(member, &group.path, key, names_a_file);
                }
                Choice::Key(key, _) => inner.entry(key).or_default().push(member),
                Choice::Tie(first, second) => {
                    self.refuse(member, &group.path, Problem::Tie(first, second))
                }
                Choice::None => {
                    let known =
                        for_hints.get_or_insert_with(|| Rc::new(choices.for_hints(tree, map)));
                    self.refuse(member, &group.path, Problem::Unknown(Rc::clone(known)));
                }
            }
        }
        let entries =
            map.filter(|_| !inner.is_empty()).into_iter().flat_map(|map| tree.entries(map));
        let values =
            HashMap::<&str, Id>::from_iter(entries.map(|(key, value)| (tree.text(key), value)));
        let descend = |(key, members): (String, _)| {
            let is_alone = choices.known.variants.contains(&key);
            let others = || if is_alone { Rc::<[Part]>::from([]) } else { Rc::clone(&given) };
            let (place, node) = (place.entry(&key, others), values.get(&*key).copied());
            Group { place, node, path: longer(&group.path, key), members }
        };
        inner.into_iter().map(descend).collect()
    }

    /// The keys that files give `map`, with those that a `null` has removed.
    fn lower_keys(&self, map: Option<Id>) -> impl Iterator<Item = &'r str> + use<'r> {
        let (merged, sources) = (self.merged, self.sources);
        let is_of_file = move |key: &Id| {
            let source = sources.get(merged.tree.origin(*key).source as usize);
            source.is_some_and(|source| source.setting().is_none())
        };
        map.into_iter().flat_map(move |map| {
            let keys = merged.tree.entries(map).map(|(key, _)| key).filter(is_of_file);
            keys.map(|key| merged.tree.text(key)).chain(merged.removed_from(map))
        })
    }

    fn accept(
        &mut self,
        (source, setting): Member<'_>,
        path: &[String],
        key: String,
        names_a_file: bool,
    ) {
        let mut keys = longer(path, key);
        keys.extend(setting.names.iter().skip(keys.len()).map(|name| setting.new_key(name)));
        self.matches.push(Match { source, keys, names_a_file, problem: None });
    }

    fn refuse(&mut self, (source, setting): Member<'_>, path: &[String], problem: Problem) {
        let rest = setting.names.iter().skip(path.len()).map(|name| setting.new_key(name));
        let keys = path.iter().cloned().chain(rest).collect();
        self.matches.push(Match {
            source,
            keys,
            names_a_file: false,
            problem: Some((path.len(), problem)),
        });
    }
}

fn longer(path: &[String], key: String) -> Vec<String> {
    path.iter().cloned().chain([key]).collect()
}
