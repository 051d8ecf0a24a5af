//! Copies a tree, and replaces each alias and merge key (`<<`) with what it stands for.

use crate::document::Limits;
use crate::document::tree::{Id, Kind, ROOT, Tree};
use crate::format::{repeats, syntax};
use crate::report::Report;

/// The aliases and merge keys of a tree, in document order.
#[derive(Default)]
pub(super) struct Links {
    /// Each alias of a list, map or tagged value, with the node that it names.
    pub(super) aliases: Vec<(Id, Id)>,
    /// The `<<` keys.
    pub(super) merges: Vec<Id>,
}

impl Links {
    pub(super) fn is_empty(&self) -> bool {
        self.aliases.is_empty() && self.merges.is_empty()
    }

    /// The node that `id` names if it is an alias, and otherwise `id`.
    fn target(&self, id: Id) -> Id {
        let found = self.aliases.binary_search_by_key(&id, |&(alias, _)| alias).ok();
        found.and_then(|index| self.aliases.get(index)).map_or(id, |&(_, target)| target)
    }

    fn is_merge(&self, key: Id) -> bool {
        self.merges.binary_search(&key).is_ok()
    }
}

/// The caller must have checked that the result is within the size limit.
pub(super) fn expand(
    written: &Tree,
    links: &Links,
    text: &str,
    limits: &Limits,
) -> Result<Tree, Report> {
    let tree = Tree::with_capacity(written.span(ROOT).len(), written.bytes());
    let mut expansion = Expansion { written, links, text, limits, tree, second_merges: Vec::new() };
    expansion.copy(ROOT)?;
    repeats::mark(&mut expansion.tree, expansion.second_merges);
    Ok(expansion.tree)
}

struct Expansion<'a> {
    written: &'a Tree,
    links: &'a Links,
    text: &'a str,
    limits: &'a Limits,
    tree: Tree,
    /// Each `<<` that is the second in its map. It is kept in `tree`, to be reported as a repeat.
    second_merges: Vec<Id>,
}

#[derive(Clone, Copy)]
struct Entry {
    key: Id,
    value: Id,
    /// Which map it came from: 0 for the map itself, and then the merged ones. The lowest wins.
    rank: usize,
}

impl Expansion<'_> {
    /// An alias's copy is located at the alias, and the nodes inside it where they were written.
    fn copy(&mut self, id: Id) -> Result<(), Report> {
        let (written, origin, id) = (self.written, self.written.origin(id), self.links.target(id));
        let kind = written.kind(id);
        if !kind.is_container() {
            self.tree.push(kind, written.text(id), origin);
            return Ok(());
        }
        if self.tree.depth() >= self.limits.depth {
            return Err(self.limits.too_deep(self.text, origin.offset as usize));
        }
        self.tree.open(kind, written.text(id), origin);
        if kind.is_list() {
            written.children(id).try_for_each(|(_, item)| self.copy(item))?;
        } else {
            for Entry { key, value, .. } in self.entries(id)? {
                if self.links.is_merge(key) {
                    self.second_merges.push(self.tree.push(Kind::Text, "<<", written.origin(key)));
                    self.tree.push(Kind::Null, "", written.origin(value));
                } else {
                    self.copy(key)?;
                    self.copy(value)?;
                }
            }
        }
        self.tree.close();
        Ok(())
    }

    /// A map's own entries, and then those of the maps that it merges. The first to give a key wins.
    fn entries(&self, map: Id) -> Result<Vec<Entry>, Report> {
        // No recursion, since a chain of merges can be far longer than the depth limit.
        let (mut entries, mut left, mut rank) = (Vec::new(), vec![map], 0_usize);
        while let Some(map) = left.pop() {
            let (mut merged, mut has_merged) = (Vec::new(), false);
            for (key, value) in self.written.entries(map) {
                if self.links.is_merge(key) {
                    self.add_maps(value, &mut merged)?;
                    if !std::mem::replace(&mut has_merged, true) {
                        continue;
                    }
                }
                entries.push(Entry { key, value, rank });
            }
            left.extend(merged.into_iter().rev());
            rank = rank.saturating_add(1);
        }
        if rank > 1 {
            let order = |a: &Entry, b: &Entry| {
                repeats::compare(self.written, self.links.target(a.key), self.links.target(b.key))
            };
            entries.sort_by(order);
            // A key that one map repeats is kept, to be reported.
            entries
                .dedup_by(|later, first| later.rank != first.rank && order(later, first).is_eq());
            entries.sort_unstable_by_key(|entry| (entry.rank, entry.key));
        }
        Ok(entries)
    }

    /// Adds the maps that a merge key's `value` names.
    fn add_maps(&self, value: Id, maps: &mut Vec<Id>) -> Result<(), Report> {
        let mut add = |id: Id| {
            let target = self.links.target(id);
            match self.written.kind(target) {
                Kind::Map => maps.push(target),
                // An anchor with all its entries commented out.
                Kind::Null if self.written.text(target).is_empty() => {}
                _ => {
                    let offset = self.written.origin(id).offset as usize;
                    let reason = "`<<` merges a map, or a list of maps; give it one";
                    return Err(syntax::error(self.text, offset, reason));
                }
            }
            Ok(())
        };
        match self.links.target(value) {
            list if self.written.kind(list).is_list() => {
                self.written.children(list).try_for_each(|(_, item)| add(item))
            }
            _ => add(value),
        }
    }
}
