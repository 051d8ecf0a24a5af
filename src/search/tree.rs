//! A document as a flat list of nodes, which the search marks and patches.

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::HashMap;

use crate::report::Step;

/// A node's position in the list. A map's value always follows its key.
pub(crate) type Id = u32;

pub(super) const ROOT: Id = 0;
pub(super) const NONE: Id = Id::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Null,
    Bool,
    Number,
    Text,
    /// Text that is also read as a number or boolean on request: a key, or a URL's parameter.
    Loose,
    #[cfg_attr(not(feature = "toml"), expect(dead_code))]
    Date,
    List,
    Map,
}

/// What the search has learnt about a node, or done to it.
#[derive(Clone, Copy)]
pub(super) enum Mark {
    /// It is a map's key.
    Key = 1,
    /// It was read without a fault.
    Passed = 1 << 1,
    /// It was read with no type hint, as serde does when it buffers.
    Unhinted = 1 << 2,
    /// It is a list whose items are all of one type, so one can be left out.
    Uniform = 1 << 3,
    /// The search made it up.
    StandIn = 1 << 4,
    /// Something inside it is a stand-in, or is lost.
    Patched = 1 << 5,
    /// This item or key is left out of further passes.
    Dropped = 1 << 6,
    /// It is dropped, though the type would have read it.
    Lost = 1 << 7,
    /// One of its items or keys is lost.
    Lossy = 1 << 8,
}

#[derive(Clone, Copy)]
pub(super) struct Node {
    pub(super) kind: Kind,
    marks: u16,
    /// Where its text starts in `Tree::texts`.
    start: u32,
    /// A scalar's bytes, or a container's items or entries.
    pub(super) len: u32,
    /// Where it starts in the source.
    pub(super) offset: u32,
    pub(super) parent: Id,
    /// Its position among its parent's items or entries.
    index: u32,
    /// A container's first item or key.
    pub(super) first: Id,
    /// The next item or key.
    pub(super) next: Id,
}

impl Node {
    const BLANK: Self = Self {
        kind: Kind::Null,
        marks: 0,
        start: 0,
        len: 0,
        offset: 0,
        parent: NONE,
        index: 0,
        first: NONE,
        next: NONE,
    };

    pub(super) fn is(&self, mark: Mark) -> bool {
        self.marks & mark as u16 != 0
    }

    pub(super) fn is_container(&self) -> bool {
        matches!(self.kind, Kind::List | Kind::Map)
    }
}

/// Documents are at most 1 GiB, so their sizes fit.
fn narrow(size: usize) -> u32 {
    u32::try_from(size).unwrap_or(NONE)
}

#[derive(Default)]
pub(crate) struct Tree {
    nodes: RefCell<Vec<Node>>,
    /// The text of every scalar in order, each with an address of its own.
    texts: String,
    /// How many of the nodes are the document's.
    parsed: usize,
    /// The text of stand-ins.
    made: RefCell<HashMap<Id, Cow<'static, str>>>,
    /// The containers being built, each with its last child so far.
    open: Vec<(Id, Id)>,
    /// Whether the format refuses by type hint before a visitor sees the value, as
    /// serde_json does.
    pub(crate) obeys_hints: bool,
}

/// Building, in document order.
impl Tree {
    /// Adds a scalar, a key, or the start of a container.
    pub(crate) fn push(&mut self, kind: Kind, text: &str, offset: usize) -> Id {
        let nodes = self.nodes.get_mut();
        let id = narrow(nodes.len());
        let (start, len, offset) = (narrow(self.texts.len()), narrow(text.len()), narrow(offset));
        let mut node = Node { kind, start, len, offset, ..Node::BLANK };
        self.texts.push_str(text);
        self.texts.push(' ');
        let follows_key = nodes.last().is_some_and(|last| last.is(Mark::Key));
        if let Some((parent, last)) = self.open.last_mut() {
            node.parent = *parent;
            if !follows_key && let Some(parent) = nodes.get_mut(*parent as usize) {
                node.index = parent.len;
                parent.len = parent.len.saturating_add(1);
                parent.first = parent.first.min(id);
                if parent.kind == Kind::Map {
                    (node.kind, node.marks) = (Kind::Loose, Mark::Key as u16);
                }
                if let Some(last) = nodes.get_mut(std::mem::replace(last, id) as usize) {
                    last.next = id;
                }
            }
        }
        nodes.push(node);
        self.parsed = nodes.len();
        if node.is_container() {
            self.open.push((id, NONE));
        }
        id
    }

    /// Ends the innermost container.
    pub(crate) fn close(&mut self) {
        self.open.pop();
    }

    /// How many containers are open.
    #[cfg(feature = "json")]
    pub(crate) fn depth(&self) -> usize {
        self.open.len()
    }
}

/// Reading.
impl Tree {
    pub(super) fn node(&self, id: Id) -> Node {
        self.nodes.borrow().get(id as usize).copied().unwrap_or(Node::BLANK)
    }

    /// The document's nodes, and the bytes of their text.
    pub(super) fn size(&self) -> (usize, usize) {
        (self.parsed, self.texts.len())
    }

    /// A scalar's text. The document's own is always borrowed.
    pub(super) fn text(&self, id: Id) -> Cow<'_, str> {
        let node = self.node(id);
        if node.is(Mark::StandIn) {
            return self.made.borrow().get(&id).cloned().unwrap_or_default();
        }
        let range = node.start as usize..node.start.saturating_add(node.len) as usize;
        Cow::Borrowed(self.texts.get(range).unwrap_or_default())
    }

    /// The scalar whose text lies at `address`.
    pub(super) fn at_address(&self, address: usize) -> Option<Id> {
        let start = address.checked_sub(self.texts.as_ptr().addr())?;
        self.texts.as_bytes().get(start)?;
        let nodes = self.nodes.borrow();
        let after = nodes.get(..self.parsed)?.partition_point(|node| node.start as usize <= start);
        after.checked_sub(1).map(narrow)
    }

    /// `id` and the items or keys after it, dropped ones included.
    pub(super) fn siblings(&self, id: Id) -> impl Iterator<Item = Id> + '_ {
        self.chain(id, |node| node.next)
    }

    /// A container's items or keys, dropped ones included.
    pub(super) fn children(&self, id: Id) -> impl Iterator<Item = Id> + '_ {
        self.siblings(self.node(id).first)
    }

    /// `id` and each container around it, innermost first.
    pub(super) fn ancestry(&self, id: Id) -> impl Iterator<Item = Id> + '_ {
        self.chain(id, |node| node.parent)
    }

    fn chain(&self, id: Id, link: fn(Node) -> Id) -> impl Iterator<Item = Id> + '_ {
        std::iter::successors(Some(id), move |&id| Some(link(self.node(id))))
            .take_while(|&id| id != NONE)
    }

    /// The node that links `id` into its parent: a value's key, or else `id` itself.
    pub(super) fn link_of(&self, id: Id) -> Id {
        let before = id.wrapping_sub(1);
        if self.node(before).is(Mark::Key) { before } else { id }
    }

    /// A key's value, or else `link` itself.
    pub(super) fn value_of(&self, link: Id) -> Id {
        if self.node(link).is(Mark::Key) { link.saturating_add(1) } else { link }
    }

    pub(super) fn path(&self, id: Id) -> Vec<Step<'_>> {
        let links = self.ancestry(id).filter(|&id| id != ROOT).map(|id| self.link_of(id));
        let mut path: Vec<Step<'_>> = links
            .map(|link| match self.node(link) {
                node if node.is(Mark::Key) => Step::Key(self.text(link)),
                node => Step::Index(node.index as usize),
            })
            .collect();
        path.reverse();
        path
    }
}

/// Patching.
impl Tree {
    fn edit(&self, id: Id, change: impl FnOnce(&mut Node)) {
        self.nodes.borrow_mut().get_mut(id as usize).map(change);
    }

    pub(super) fn mark(&self, id: Id, mark: Mark) {
        self.edit(id, |node| node.marks |= mark as u16);
    }

    /// Marks every container around `id` as patched.
    pub(super) fn taint(&self, id: Id) {
        self.ancestry(id).skip(1).for_each(|around| self.mark(around, Mark::Patched));
    }

    /// Turns a value into a stand-in. A container starts empty.
    pub(super) fn replace(&self, id: Id, kind: Kind, text: Cow<'static, str>) {
        self.edit(id, |node| {
            *node = Node { kind, marks: Mark::StandIn as u16, len: 0, first: NONE, ..*node };
        });
        self.made.borrow_mut().insert(id, text);
        self.taint(id);
    }

    /// Puts a null stand-in at the head of a list, or of a map under `key`, and returns it.
    pub(super) fn prepend(&self, parent: Id, key: Option<Cow<'static, str>>) -> Id {
        let Node { offset, first, .. } = self.node(parent);
        let value =
            Node { marks: Mark::StandIn as u16, offset, parent, next: first, ..Node::BLANK };
        let link = narrow(self.nodes.borrow().len());
        if let Some(key) = key {
            self.nodes.borrow_mut().push(Node { kind: Kind::Loose, ..value });
            self.mark(link, Mark::Key);
            self.made.borrow_mut().insert(link, key);
        }
        self.nodes.borrow_mut().push(value);
        self.edit(parent, |node| (node.first, node.len) = (link, node.len.saturating_add(1)));
        self.taint(link);
        self.value_of(link)
    }

    /// Puts a null stand-in at the end of a list, and returns it.
    pub(super) fn append(&self, list: Id) -> Id {
        let (first, last) = (self.node(list).first, self.children(list).last());
        let item = self.prepend(list, None);
        if let Some(last) = last {
            self.edit(list, |node| node.first = first);
            self.edit(last, |node| node.next = item);
            self.edit(item, |node| node.next = NONE);
        }
        item
    }
}
