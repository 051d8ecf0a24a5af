//! Which of a container's children a pass shows.

use super::tree::{Id, Kind, Mark, NONE};
use super::{Mode, Search};

/// A list up to this long may be a tuple or an array, so it is always shown whole.
pub(super) const LONGEST_TUPLE: u32 = 32;

/// One item or entry.
#[derive(Clone, Copy)]
pub(super) struct Child {
    /// The item, or the entry's key.
    pub(super) link: Id,
    /// A decoy takes the place of the value.
    pub(super) decoy: bool,
}

pub(super) struct Cursor<'a> {
    pub(super) search: &'a Search,
    /// The container's first child, and the one that this pass starts at.
    first: Id,
    start: Id,
    next: Id,
    left: usize,
    is_list: bool,
    decoy_after: Option<Id>,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(search: &'a Search, id: Id) -> Self {
        let node = search.tree.node(id);
        let is_list = node.kind == Kind::List;
        let resume = || search.resume.borrow().get(&id).copied().unwrap_or(node.first);
        let window = search.window.get();
        let (start, left) = match search.mode.get() {
            Mode::Trace(_) => (resume(), 1),
            Mode::DecoyAfter { from, .. } if search.tree.node(from).parent == id => {
                (from, usize::MAX)
            }
            _ if is_list && node.len > LONGEST_TUPLE && node.len as usize > window => {
                search.cuts.update(|cuts| cuts.wrapping_add(1));
                (resume(), window)
            }
            _ => (node.first, usize::MAX),
        };
        Self { search, first: node.first, start, next: start, left, is_list, decoy_after: None }
    }
}

impl Iterator for Cursor<'_> {
    type Item = Child;

    fn next(&mut self) -> Option<Child> {
        if let Some(link) = self.decoy_after.take() {
            return Some(Child { link, decoy: true });
        }
        self.left = self.left.checked_sub(1)?;
        let mode = self.search.mode.get();
        while self.next != NONE {
            let (link, node) = (self.next, self.search.tree.node(self.next));
            // A map is always shown whole, so it goes round to where it started.
            self.next = if node.next == NONE && !self.is_list { self.first } else { node.next };
            if self.next == self.start {
                self.next = NONE;
            }
            if node.is(Mark::Dropped) || mode == Mode::Without(link) {
                continue;
            }
            if matches!(mode, Mode::DecoyAfter { link: wanted, .. } if wanted == link) {
                self.decoy_after = Some(link);
                if self.is_list {
                    self.next = NONE;
                }
            }
            return Some(Child { link, decoy: false });
        }
        None
    }
}
