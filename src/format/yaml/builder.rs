//! Builds a `Tree` from YAML's nodes, as they are written.
//!
//! An alias of a list or map is only measured here, and `expand` copies it later. So a document
//! whose aliases would outgrow the size limit is refused before anything is copied.

use std::collections::HashMap;
use std::ops::Range;

use granit_parser::Tag;

use super::expand::{self, Links};
use super::{errors, tags};
use crate::document::Limits;
use crate::document::tree::{Dialect, Id, Kind, Origin, ROOT, Tree};
use crate::format::{repeats, syntax};
use crate::report::Report;

/// What the parser gives a node that has no anchor.
pub(super) const NO_ANCHOR: usize = 0;

/// The anchor and the tag that may be written before a node.
#[derive(Clone, Copy)]
pub(super) struct Properties<'a> {
    pub(super) anchor: usize,
    pub(super) tag: Option<&'a Tag>,
    pub(super) tag_offset: usize,
}

fn at(offset: usize) -> Origin {
    Origin::new(Dialect::Yaml, offset)
}

/// A node whose end has not come yet.
struct Started {
    /// The node itself, or the `Kind::Tagged` node around it.
    node: Id,
    is_tagged: bool,
    anchor: usize,
    /// `TreeBuilder::size` when it started.
    size_before: usize,
}

/// A finished node that has an anchor, so that an alias may name it.
#[derive(Clone, Copy)]
struct Anchored {
    node: Id,
    /// A scalar's kind as a value. The tree may not have that, since every key is text there.
    scalar: Option<Kind>,
    size: usize,
}

pub(super) struct TreeBuilder<'a> {
    text: &'a str,
    limits: &'a Limits,
    tree: Tree,
    links: Links,
    open: Vec<Started>,
    anchors: HashMap<usize, Anchored>,
    /// The fewest bytes in which the nodes so far could be written without aliases.
    size: usize,
    /// The bytes of the text, plus those that its aliases stand for. The size limit holds this.
    total: usize,
}

impl<'a> TreeBuilder<'a> {
    pub(super) fn new(text: &'a str, limits: &'a Limits) -> Self {
        Self {
            text,
            limits,
            tree: Tree::with_capacity(text.len() / 12, text.len()),
            links: Links::default(),
            open: Vec::new(),
            anchors: HashMap::new(),
            size: 0,
            total: text.len(),
        }
    }

    pub(super) fn scalar(
        &mut self,
        value: &str,
        is_plain: bool,
        properties: Properties<'_>,
        offset: usize,
    ) -> Result<(), Report> {
        let Properties { tag, tag_offset, .. } = properties;
        let (kind, value) = tags::scalar(value, is_plain, tag)
            .map_err(|reason| syntax::error(self.text, tag_offset, reason))?;
        let started = self.begin(value, properties)?;
        let id = self.push_scalar(kind, value, offset);
        if value == "<<" && self.tree.is_key(id) && tag.map_or(is_plain, tags::is_merge) {
            self.links.merges.push(id);
        }
        self.end(&started, Some(kind));
        Ok(())
    }

    fn push_scalar(&mut self, kind: Kind, value: &str, offset: usize) -> Id {
        self.tree.push(if self.tree.key_is_next() { Kind::Text } else { kind }, value, at(offset))
    }

    pub(super) fn open(
        &mut self,
        kind: Kind,
        properties: Properties<'_>,
        offset: usize,
    ) -> Result<(), Report> {
        tags::check_container(kind, properties.tag)
            .map_err(|reason| syntax::error(self.text, properties.tag_offset, reason))?;
        let started = self.begin("", properties)?;
        self.open.push(started);
        self.open_level(kind, "", offset)
    }

    pub(super) fn is_in_map(&self) -> bool {
        self.open.last().is_some_and(|started| self.tree.kind(started.node).is_map())
    }

    /// Call this at a value that was left out. `{{ name }}` is valid YAML: a map whose key is the
    /// map `{ name }`, with no value. But its writer meant text, or a template to be filled in.
    pub(super) fn refuse_template(&self) -> Result<(), Report> {
        let offset = self.open.last().map(|map| self.tree.origin(map.node).offset as usize);
        let is_template = |&at: &usize| self.text.get(at..).is_some_and(|it| it.starts_with("{{"));
        offset.filter(is_template).map_or(Ok(()), |offset| Err(errors::template(self.text, offset)))
    }

    pub(super) fn close(&mut self) {
        self.tree.close();
        if let Some(started) = self.open.pop() {
            self.end(&started, None);
        }
    }

    fn open_level(&mut self, kind: Kind, text: &str, offset: usize) -> Result<(), Report> {
        if self.tree.depth() >= self.limits.depth {
            return Err(self.limits.too_deep(self.text, offset));
        }
        self.tree.open(kind, text, at(offset));
        Ok(())
    }

    /// Counts a node that has the text `value`. For a `!Variant` tag, opens the map around it.
    fn begin(&mut self, value: &str, properties: Properties<'_>) -> Result<Started, Report> {
        let Properties { anchor, tag, tag_offset } = properties;
        let (name, size_before, node) = (tags::variant(tag), self.size, self.tree.next_id());
        self.count(value);
        if let Some(name) = name {
            // A report names a key by its text, so a tagged key needs that text too.
            self.open_level(
                Kind::Tagged,
                if self.tree.key_is_next() { value } else { "" },
                tag_offset,
            )?;
            self.tree.push(Kind::Text, name, at(tag_offset));
            self.count("");
            self.count(name);
        }
        Ok(Started { node, is_tagged: name.is_some(), anchor, size_before })
    }

    fn count(&mut self, text: &str) {
        self.size = self.size.saturating_add(text.len().max(1)).saturating_add(1);
    }

    fn end(&mut self, started: &Started, scalar: Option<Kind>) {
        if started.is_tagged {
            self.tree.close();
        }
        if started.anchor != NO_ANCHOR {
            let size = self.size.saturating_sub(started.size_before);
            let scalar = scalar.filter(|_| !started.is_tagged);
            self.anchors.insert(started.anchor, Anchored { node: started.node, scalar, size });
        }
    }

    pub(super) fn alias(&mut self, anchor: usize, span: Range<usize>) -> Result<(), Report> {
        let offset = span.start;
        // The parser has seen the anchor. So if its node is not finished, the alias is inside it.
        let Some(&Anchored { node, scalar, size }) = self.anchors.get(&anchor) else {
            return Err(errors::endless_alias(self.text, offset));
        };
        self.size = self.size.saturating_add(size);
        self.total = self.total.saturating_add(size);
        if self.total > self.limits.bytes {
            return Err(errors::aliases_too_large(self.text, offset, self.limits));
        }
        if let Some(kind) = scalar {
            let value = self.tree.text(node).to_owned();
            self.push_scalar(kind, &value, offset);
        } else {
            let name = self.text.get(span).unwrap_or_default();
            self.links.aliases.push((self.tree.push(Kind::Text, name, at(offset)), node));
        }
        Ok(())
    }

    pub(super) fn finish(self) -> Result<Tree, Report> {
        let Self { text, limits, mut tree, links, .. } = self;
        if tree.next_id() == ROOT {
            tree.push(Kind::Null, "", at(0));
        }
        if !links.is_empty() {
            return expand::expand(&tree, &links, text, limits);
        }
        repeats::mark(&mut tree, Vec::new());
        Ok(tree)
    }
}
