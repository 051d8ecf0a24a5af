//! Merges the sources into one tree, as RFC 7396 applies patches to the lowest.

use std::collections::HashMap;

use super::source::{Content, Setting, Source};
use crate::document::Finding;
use crate::document::tree::{Dialect, Id, Kind, Origin, ROOT, Span, Tree};
use crate::report::suggest::{letters, same_name};

/// Which key of a file a setting's key stands for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Matching {
    /// One with the same name, whatever its letter case and separators.
    Loose,
    Exact,
}

#[derive(Default)]
pub(super) struct Merged {
    /// A key that a setting names has `Dialect::Variable`, even where its place is in a file.
    pub(super) tree: Tree,
    /// Those keys, in order.
    pub(super) named: Vec<Named>,
    /// The place of each `null` that removed an entry, by its map and key.
    removed: HashMap<(Id, String), Origin>,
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
            Some(name) if let Some(&null) = self.removed.get(&(node, name.clone())) => null,
            Some(_) if origin.dialect == Dialect::Variable => NOWHERE,
            _ => origin,
        }
    }
}

/// A key of the merged tree, and the key of a setting that it stands for.
pub(super) struct Named {
    pub(super) key: Id,
    pub(super) source: usize,
    pub(super) level: usize,
}

pub(super) fn merge(sources: &[Source], matching: Matching) -> Merged {
    let roots = (0..).zip(sources).filter_map(|(source, Source { content, .. })| {
        let value = match content {
            Content::File { tree, .. } => Value::Node(tree, ROOT),
            Content::Setting(setting) if setting.is_left_out => return None,
            Content::Setting(setting) => Value::Setting(setting, 0),
        };
        Some(Part { source, value })
    });
    let roots = Vec::from_iter(roots);
    let (mut nodes, mut bytes) = (0_usize, 0_usize);
    for Part { value, .. } in &roots {
        if let Value::Node(tree, _) = value {
            nodes = nodes.saturating_add(tree.span(ROOT).len());
            bytes = bytes.saturating_add(tree.bytes());
        }
    }
    let merged = Merged { tree: Tree::with_capacity(nodes, bytes), ..Merged::default() };
    let mut merger = Merger { merged, matching, lowest: roots.first().map(|root| root.source) };
    merger.add(&roots);
    merger.merged
}

/// What one source has at some path.
#[derive(Clone, Copy)]
struct Part<'a> {
    source: u32,
    value: Value<'a>,
}

#[derive(Clone, Copy)]
enum Value<'a> {
    Node(&'a Tree, Id),
    /// What is under this many of the setting's keys.
    Setting(&'a Setting, usize),
}

impl<'a> Part<'a> {
    fn kind(self) -> Kind {
        match self.value {
            Value::Node(tree, id) => tree.kind(id),
            Value::Setting(setting, level) if level < setting.keys.len() => Kind::Map,
            Value::Setting(..) => Kind::Loose,
        }
    }

    fn origin(self) -> Origin {
        let origin = match self.value {
            Value::Node(tree, id) => tree.origin(id),
            Value::Setting(..) => Origin::new(Dialect::Variable, 0),
        };
        Origin { source: self.source, ..origin }
    }

    fn is_file(self) -> bool {
        matches!(self.value, Value::Node(..))
    }

    /// The key of a map that has just one.
    fn only_key(self) -> Option<&'a str> {
        match self.value {
            Value::Node(tree, id) => {
                let mut keys = tree.entries(id).map(|(key, _)| tree.text(key));
                keys.next().filter(|_| keys.next().is_none())
            }
            Value::Setting(setting, level) => setting.keys.get(level).map(String::as_str),
        }
    }

    /// Whether `upper` adds to this. Otherwise it replaces it, as one variant does another.
    fn is_patched_by(self, upper: Self) -> bool {
        match (self.kind(), upper.kind()) {
            (Kind::Map, Kind::Map) => true,
            (lower_kind, upper_kind) if lower_kind.is_map() && upper_kind.is_map() => {
                self.only_key().zip(upper.only_key()).is_some_and(|(a, b)| same_name(a, b))
            }
            _ => false,
        }
    }
}

/// One key of a merged map.
struct Entry<'a> {
    name: &'a str,
    /// The key in the last file that has it.
    written: Option<(u32, &'a Tree, Id)>,
    values: Vec<Part<'a>>,
}

struct Merger {
    merged: Merged,
    matching: Matching,
    /// The source that the others patch, whose nulls are values.
    lowest: Option<u32>,
}

impl Merger {
    /// Adds the value that `parts` make, which are in their layers' order.
    fn add(&mut self, parts: &[Part<'_>]) {
        let mut pairs = parts.iter().zip(parts.iter().skip(1));
        let replaced = pairs.rposition(|(lower, &upper)| !lower.is_patched_by(upper));
        let parts = parts.get(replaced.map_or(0, |last| last.saturating_add(1))..);
        match *parts.unwrap_or_default() {
            [] => {
                self.merged.tree.push(Kind::Map, "", NOWHERE);
            }
            [part @ Part { source, value: Value::Node(tree, id) }]
                if part.kind() != Kind::Map || Some(source) == self.lowest =>
            {
                self.copy(source, tree, id);
            }
            [part @ Part { value: Value::Setting(setting, _), .. }] if !part.kind().is_map() => {
                self.merged.tree.push_loose(&setting.value, setting.items(), part.origin());
            }
            ref maps @ [first, ..] => {
                // A missing field is reported here, and a file is where it could be added.
                let place = maps.iter().find(|part| part.is_file()).unwrap_or(&first);
                let map = self.merged.tree.open(first.kind(), "", place.origin());
                // The null in `!Variant` is that variant's value.
                let is_tagged = maps.iter().any(|part| part.kind() == Kind::Tagged);
                for entry in entries(maps, self.matching) {
                    match entry.values.last() {
                        Some(last) if !is_tagged && self.removes(*last) => {
                            self.merged.removed.insert((map, entry.name.to_owned()), last.origin());
                        }
                        _ => {
                            self.add_key(&entry);
                            self.add(&entry.values);
                        }
                    }
                }
                self.merged.tree.close();
            }
        }
    }

    fn removes(&self, part: Part<'_>) -> bool {
        part.kind() == Kind::Null && Some(part.source) != self.lowest
    }

    fn add_key(&mut self, entry: &Entry<'_>) {
        let (key, mut origin) = (self.merged.tree.next_id(), None);
        for part in &entry.values {
            if let Value::Setting(_, below) = part.value {
                let (source, level) = (part.source as usize, below.saturating_sub(1));
                self.merged.named.push(Named { key, source, level });
                origin = Some(part.origin());
            }
        }
        match (entry.written, origin) {
            (Some((source, tree, id)), None) => self.copy(source, tree, id),
            (Some((source, tree, id)), Some(_)) => {
                let origin = Origin { dialect: Dialect::Variable, source, ..tree.origin(id) };
                self.merged.tree.push(Kind::Text, entry.name, origin);
            }
            (None, Some(origin)) => drop(self.merged.tree.push(Kind::Text, entry.name, origin)),
            (None, None) => {}
        }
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

fn is_repeat(tree: &Tree, key: Id) -> bool {
    tree.repeats().binary_search(&key).is_ok()
}

/// Gathers the values of each key in `maps`: the files' keys first, so that settings can match them.
fn entries<'a>(maps: &[Part<'a>], matching: Matching) -> Vec<Entry<'a>> {
    let (mut entries, mut by_name) = (Vec::new(), HashMap::new());
    let put =
        |entries: &mut Vec<Entry<'a>>, index: usize, name, written: Option<_>, part| match entries
            .get_mut(index)
        {
            Some(entry) => {
                entry.written = written.or(entry.written);
                entry.values.push(part);
            }
            None => entries.push(Entry { name, written, values: vec![part] }),
        };
    for &Part { source, value } in maps {
        let Value::Node(tree, map) = value else { continue };
        for (key, value) in tree.entries(map).filter(|&(key, _)| !is_repeat(tree, key)) {
            let name = tree.text(key);
            // YAML's keys may be lists or maps, which have no name.
            let index = match tree.kind(key) {
                Kind::Text => *by_name.entry(name).or_insert(entries.len()),
                _ => entries.len(),
            };
            let part = Part { source, value: Value::Node(tree, value) };
            put(&mut entries, index, name, Some((source, tree, key)), part);
        }
    }
    let (written, mut by_letters) = (entries.len(), None);
    for &Part { source, value } in maps {
        let Value::Setting(setting, level) = value else { continue };
        let name = setting.keys.get(level).map_or("", String::as_str);
        let index = *by_name.entry(name).or_insert_with(|| {
            let like = (matching == Matching::Loose).then(|| {
                let all = by_letters.get_or_insert_with(|| index_by_letters(&entries, written));
                all.get(&String::from_iter(letters(name))).copied()
            });
            like.flatten().unwrap_or(entries.len())
        });
        let part = Part { source, value: Value::Setting(setting, level.saturating_add(1)) };
        put(&mut entries, index, name, None, part);
    }
    entries.iter_mut().for_each(|entry| entry.values.sort_by_key(|part| part.source));
    entries
}

/// The first of each name among the first `count` entries.
fn index_by_letters(entries: &[Entry<'_>], count: usize) -> HashMap<String, usize> {
    let named = entries.iter().enumerate().take(count).filter(|(_, entry)| !entry.name.is_empty());
    named.rev().map(|(index, entry)| (letters(entry.name).collect(), index)).collect()
}
