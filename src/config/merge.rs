//! Merges the sources into one tree, as RFC 7396 applies patches to the lowest.

use std::collections::{HashMap, HashSet};

use super::items::Items;
use super::source::{Content, Setting, Source};
use super::spelling::{closeness, index_in};
use crate::document::Finding;
use crate::document::scalar::Scalar;
use crate::document::tree::{Clue, Dialect, Id, Kind, Origin, ROOT, Span, Tree};

/// A node in the tree of one file.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct FileNode {
    pub(super) source: u32,
    pub(super) id: Id,
}

#[derive(Default)]
pub(super) struct Merged {
    pub(super) tree: Tree,
    /// For each map, the keys that a `null` removed, each with the place of that `null`.
    removed: HashMap<Id, HashMap<String, Origin>>,
    /// Each YAML tag on a map that met the map of another layer, with the node that they made.
    pub(super) tags_on_maps: Vec<(Id, FileNode)>,
    /// The tags that were left out, so that their maps could merge.
    pub(super) dropped_tags: Vec<FileNode>,
    /// The YAML keys with no value that removed a map.
    pub(super) emptied_sections: Vec<FileNode>,
}

/// The origin of what no source gave.
const NOWHERE: Origin =
    Origin { dialect: Dialect::Variable, source: u32::MAX, offset: 0, span: Span::NONE };

impl Merged {
    /// The place to mend. A missing field is the fault of a `null` that removed it, or else of a
    /// file that has its map, but never of a variable beside it.
    pub(super) fn cause(&self, &Finding { node, ref below, .. }: &Finding) -> Origin {
        let origin = self.tree.origin(node);
        match below {
            Some(name) => match self.removed.get(&node).and_then(|removed| removed.get(name)) {
                Some(&null) => null,
                None if origin.dialect == Dialect::Variable => NOWHERE,
                None => origin,
            },
            None => origin,
        }
    }

    pub(super) fn removed_from(&self, map: Id) -> impl Iterator<Item = &str> {
        let mut keys = Vec::from_iter(self.removed.get(&map).into_iter().flat_map(HashMap::keys));
        keys.sort();
        keys.into_iter().map(String::as_str)
    }
}

/// `unused_tags` are left out, as if they had not been written.
pub(super) fn merge(sources: &[Source], unused_tags: &HashSet<FileNode>) -> Merged {
    let roots = (0..).zip(sources).filter_map(|(source, Source { content, .. })| {
        let value = match content {
            Content::File { tree, .. } => Offered::Node(tree, ROOT),
            Content::Setting(setting) if !setting.is_placed => return None,
            Content::Setting(setting) => Offered::Keys(&setting.keys, Some(setting)),
            Content::Junk(keys) => Offered::Keys(keys, None),
        };
        Some(Offer { source, value, is_patch: true })
    });
    let mut roots = Vec::from_iter(roots);
    roots.iter_mut().take(1).for_each(|lowest| lowest.is_patch = false);
    let (mut nodes, mut bytes) = (0_usize, 0_usize);
    for Offer { value, .. } in &roots {
        if let Offered::Node(tree, _) = value {
            nodes = nodes.saturating_add(tree.span(ROOT).len());
            bytes = bytes.saturating_add(tree.bytes());
        }
    }
    let merged = Merged { tree: Tree::with_capacity(nodes, bytes), ..Merged::default() };
    let mut merger = Merger { merged, unused_tags };
    merger.add(roots);
    merger.merged
}

/// What one source has at some path.
#[derive(Clone, Copy)]
struct Offer<'a> {
    source: u32,
    value: Offered<'a>,
    /// Whether its nulls remove keys. In the lowest layer, and inside a list, they are values.
    is_patch: bool,
}

#[derive(Clone, Copy)]
enum Offered<'a> {
    Node(&'a Tree, Id),
    /// The keys that are left of a setting, and that setting. With none, they lead to junk.
    Keys(&'a [String], Option<&'a Setting>),
}

impl<'a> Offer<'a> {
    fn kind(self) -> Kind {
        match self.value {
            Offered::Node(tree, id) => tree.kind(id),
            Offered::Keys([], _) => Kind::Untyped,
            Offered::Keys(..) => Kind::Map,
        }
    }

    fn origin(self) -> Origin {
        let origin = match self.value {
            Offered::Node(tree, id) => tree.origin(id),
            Offered::Keys(..) => Origin::new(Dialect::Variable, 0),
        };
        Origin { source: self.source, ..origin }
    }

    fn in_file(self) -> Option<FileNode> {
        let Offered::Node(_, id) = self.value else { return None };
        Some(FileNode { source: self.source, id })
    }

    /// A setting's next key, and what is under that.
    fn next_key(self) -> Option<(&'a str, Self)> {
        let Offered::Keys([key, rest @ ..], setting) = self.value else { return None };
        Some((key, Self { value: Offered::Keys(rest, setting), ..self }))
    }

    /// The entry of a map that has just one.
    fn only_entry(self) -> Option<(&'a str, Self)> {
        let Offered::Node(tree, id) = self.value else { return self.next_key() };
        let mut entries = tree.entries(id);
        let (key, value) = entries.next().filter(|_| entries.next().is_none())?;
        Some((tree.text(key), Self { value: Offered::Node(tree, value), ..self }))
    }

    /// The map that this is a YAML tag on.
    fn under_tag(self) -> Option<Self> {
        let (_, inner) = (self.kind() == Kind::Tagged).then(|| self.only_entry())??;
        (inner.kind() == Kind::Map).then_some(inner)
    }

    /// Whether it is a file's list, or the text of a setting.
    fn may_be_list(self) -> bool {
        self.kind() == Kind::List || matches!(self.value, Offered::Keys([], Some(_)))
    }

    /// Whether `upper` adds to this. Otherwise it replaces it, as one variant does another.
    fn is_patched_by(self, upper: Self) -> bool {
        match (self.kind(), upper.kind()) {
            (Kind::Map, Kind::Map) => true,
            _ if self.may_be_list() => {
                upper.next_key().is_some_and(|(key, _)| index_in(key).is_some())
            }
            (lower_kind, upper_kind) if lower_kind.is_map() && upper_kind.is_map() => {
                let keys = self.only_entry().zip(upper.only_entry());
                keys.is_some_and(|((lower, _), (upper, _))| closeness(upper, lower).is_some())
            }
            _ => false,
        }
    }

    /// What a variable that replaces this value is first taken for.
    fn clue(self) -> Clue {
        let Offered::Node(tree, id) = self.value else { return Clue::None };
        match (tree.kind(id), Scalar::core(tree.text(id))) {
            (Kind::Bool, _) | (Kind::Untyped, Some(Scalar::Bool(_))) => Clue::ReplacesBool,
            (Kind::Number, _) | (Kind::Untyped, Some(_)) => Clue::ReplacesNumber,
            (Kind::List, _) => Clue::ReplacesList,
            _ => Clue::None,
        }
    }

    /// The same for the items of a variable, if the items of this list are all of one kind.
    fn clue_of_items(self) -> Clue {
        let Offered::Node(tree, list) = self.value else { return Clue::None };
        let item = |(_, id)| Self { value: Offered::Node(tree, id), ..self }.clue();
        let mut clues = tree.children(list).map(item);
        let first =
            clues.next().filter(|&first| first != Clue::ReplacesList && self.kind() == Kind::List);
        first.filter(|&first| clues.all(|clue| clue == first)).unwrap_or(Clue::None)
    }
}

/// One key of a merged map.
struct Entry<'a> {
    name: &'a str,
    /// The key in the last file that has it.
    written: Option<(u32, &'a Tree, Id)>,
    values: Vec<Offer<'a>>,
}

struct Merger<'t> {
    merged: Merged,
    unused_tags: &'t HashSet<FileNode>,
}

impl Merger<'_> {
    /// Adds the value that `offers` make, which are in their layers' order.
    fn add(&mut self, mut offers: Vec<Offer<'_>>) {
        self.drop_unused_tags(&mut offers);
        let (replaced, kept) = offers.split_at(last_replacement(&offers));
        match *kept {
            [] => _ = self.merged.tree.push(Kind::Map, "", NOWHERE),
            [offer @ Offer { source, value: Offered::Node(tree, id), is_patch }]
                if offer.kind() != Kind::Map || !is_patch =>
            {
                self.copy(source, tree, id);
            }
            [offer @ Offer { value: Offered::Keys([], setting), .. }] => {
                let lower = replaced.iter().rfind(|offer| offer.in_file().is_some());
                self.add_setting(setting, offer.origin(), lower.copied());
            }
            [list, ref patches @ ..] if list.may_be_list() => self.add_list(list, patches),
            _ => self.add_map(kept),
        }
    }

    fn drop_unused_tags(&mut self, offers: &mut [Offer<'_>]) {
        if offers.iter().filter(|offer| offer.kind().is_map()).nth(1).is_none() {
            return;
        }
        for offer in offers {
            let Some((tag, inner)) = offer.in_file().zip(offer.under_tag()) else { continue };
            if self.unused_tags.contains(&tag) {
                self.merged.dropped_tags.push(tag);
                *offer = inner;
            } else {
                self.merged.tags_on_maps.push((self.merged.tree.next_id(), tag));
            }
        }
    }

    fn add_map(&mut self, maps: &[Offer<'_>]) {
        let Some(first) = maps.first() else { return };
        // A missing field is reported here, and a file is where it could be added.
        let place = maps.iter().find(|offer| offer.in_file().is_some()).unwrap_or(first);
        let map = self.merged.tree.open(first.kind(), "", place.origin());
        // The null in `!Variant` is that variant's value.
        let is_tagged = maps.iter().any(|offer| offer.kind() == Kind::Tagged);
        let removes =
            |offer: &&Offer<'_>| !is_tagged && offer.is_patch && offer.kind() == Kind::Null;
        for entry in entries(maps) {
            for (lower, upper) in entry.values.iter().zip(entry.values.iter().skip(1)) {
                let has_no_value =
                    matches!(upper.value, Offered::Node(tree, id) if tree.text(id).is_empty());
                if removes(&upper) && has_no_value && lower.kind().is_map() {
                    self.merged.emptied_sections.extend(upper.in_file());
                }
            }
            if let Some(null) = entry.values.last().filter(removes) {
                self.merged
                    .removed
                    .entry(map)
                    .or_default()
                    .insert(entry.name.to_owned(), null.origin());
                continue;
            }
            match (entry.written, entry.values.last()) {
                (Some((source, tree, key)), _) => self.copy(source, tree, key),
                (None, Some(last)) => {
                    _ = self.merged.tree.push(Kind::Text, entry.name, last.origin())
                }
                (None, None) => continue,
            }
            self.add(entry.values);
        }
        self.merged.tree.close();
    }

    /// Adds a list, with the settings that name its items by their indexes.
    fn add_list(&mut self, list: Offer<'_>, patches: &[Offer<'_>]) {
        let (tree, id) = match list.value {
            Offered::Node(tree, id) => (tree, id),
            Offered::Keys(_, setting) => {
                // On its own, a setting makes a node that holds its items.
                let mut alone = Merger { merged: Merged::default(), ..*self };
                alone.add_setting(setting, list.origin(), None);
                if alone.merged.tree.clue(ROOT) == Clue::BadBrackets {
                    // It stays as it is, for the reading to refuse.
                    return self.add_setting(setting, list.origin(), None);
                }
                let value = Offered::Node(&alone.merged.tree, ROOT);
                return self.add_list(Offer { value, ..list }, patches);
            }
        };
        let mut by_index = HashMap::<_, Vec<_>>::new();
        for (key, rest) in patches.iter().filter_map(|patch| patch.next_key()) {
            by_index.entry(index_in(key)).or_default().push(rest);
        }
        self.merged.tree.open(Kind::List, "", list.origin());
        for (index, (_, item)) in tree.children(id).enumerate() {
            let mut offers =
                vec![Offer { value: Offered::Node(tree, item), is_patch: false, ..list }];
            offers.extend(by_index.remove(&Some(index)).unwrap_or_default());
            self.add(offers);
        }
        self.merged.tree.close();
    }

    /// Adds a setting's text, which holds the items that it has as a list. `lower` is the file's
    /// value that it replaces.
    fn add_setting(&mut self, setting: Option<&Setting>, origin: Origin, lower: Option<Offer<'_>>) {
        let Some(setting) = setting else {
            self.merged.tree.push(Kind::Bytes, "\u{ff}", origin);
            return;
        };
        let node = self.merged.tree.open(Kind::Untyped, setting.value(), origin);
        self.merged.tree.set_clue(node, lower.map_or(Clue::None, Offer::clue));
        let texts = match setting.items() {
            Items::Texts(texts) => texts,
            Items::BadBrackets(texts) => {
                self.merged.tree.set_clue(node, Clue::BadBrackets);
                texts
            }
            Items::Json(list) => {
                list.children(ROOT).for_each(|(_, item)| self.copy(origin.source, &list, item));
                Vec::new()
            }
        };
        let clue = lower.map_or(Clue::None, Offer::clue_of_items);
        for text in texts {
            let item = self.merged.tree.push(Kind::Untyped, text, origin);
            self.merged.tree.set_clue(item, clue);
        }
        self.merged.tree.close();
    }

    /// Adds a file's value as it is, but for its repeated keys.
    fn copy(&mut self, source: u32, tree: &Tree, id: Id) {
        let (kind, origin) = (tree.kind(id), Origin { source, ..tree.origin(id) });
        if !kind.is_container() {
            self.merged.tree.push(kind, tree.text(id), origin);
            return;
        }
        self.merged.tree.open(kind, tree.text(id), origin);
        for (key, value) in tree.children(id) {
            if key.is_none_or(|key| !is_repeat(tree, key)) {
                key.into_iter().chain([value]).for_each(|id| self.copy(source, tree, id));
            }
        }
        self.merged.tree.close();
    }
}

/// The position of the last offer that replaces those below it.
fn last_replacement(offers: &[Offer<'_>]) -> usize {
    let (mut position, mut lower) = (0, offers.first().copied());
    for (index, &upper) in offers.iter().enumerate().skip(1) {
        match lower {
            // A list stays a list, however many of its items are set.
            Some(list) if list.may_be_list() && list.is_patched_by(upper) => continue,
            Some(lower) if lower.is_patched_by(upper) => {}
            _ => position = index,
        }
        lower = Some(upper);
    }
    position
}

fn is_repeat(tree: &Tree, key: Id) -> bool {
    tree.repeats().binary_search(&key).is_ok()
}

/// Gathers the values of each key in `maps`.
fn entries<'a>(maps: &[Offer<'a>]) -> Vec<Entry<'a>> {
    let (mut entries, mut by_name) = (Vec::<Entry<'a>>::new(), HashMap::new());
    let mut put = |name: &'a str, written: Option<(u32, &'a Tree, Id)>, offer| {
        // YAML's keys may be lists or maps, which have no name.
        let has_name = written.is_none_or(|(_, tree, key)| tree.kind(key) == Kind::Text);
        let index =
            if has_name { *by_name.entry(name).or_insert(entries.len()) } else { entries.len() };
        match entries.get_mut(index) {
            Some(entry) => {
                entry.written = written.or(entry.written);
                entry.values.push(offer);
            }
            None => entries.push(Entry { name, written, values: vec![offer] }),
        }
    };
    // The files' keys come first, so that a type that keeps their order has them as written.
    for &map in maps {
        let Offered::Node(tree, id) = map.value else { continue };
        for (key, value) in tree.entries(id).filter(|&(key, _)| !is_repeat(tree, key)) {
            put(
                tree.text(key),
                Some((map.source, tree, key)),
                Offer { value: Offered::Node(tree, value), ..map },
            );
        }
    }
    for (name, rest) in maps.iter().filter_map(|map| map.next_key()) {
        put(name, None, rest);
    }
    entries.iter_mut().for_each(|entry| entry.values.sort_by_key(|offer| offer.source));
    entries
}
