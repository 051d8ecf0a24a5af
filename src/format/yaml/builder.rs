//! Builds a `Tree` from YAML's nodes, as they are written.
//!
//! Aliases are measured here and copied later, so a document that would outgrow the limit is
//! refused for the cost of its own text.

use std::collections::HashMap;
use std::ops::Range;

use granit_parser::Tag;

use super::expand::{self, Links};
use super::wording;
use crate::document::Limits;
use crate::document::tree::{Dialect, Id, Kind, Origin, ROOT, Tree};
use crate::format::repeats;
use crate::report::Report;

/// The namespace that `!!` stands for.
const STANDARD_TAGS: &str = "tag:yaml.org,2002:";
/// What the parser gives a node that has no anchor.
pub(super) const NO_ANCHOR: usize = 0;

/// What may be written before a node.
#[derive(Clone, Copy)]
pub(super) struct Properties<'a> {
    pub(super) anchor: usize,
    pub(super) tag: Option<&'a Tag>,
    pub(super) tag_offset: usize,
}

impl Properties<'_> {
    pub(super) fn anchor(anchor: usize) -> Self {
        Self { anchor, tag: None, tag_offset: 0 }
    }
}

fn at(offset: usize) -> Origin {
    Origin::new(Dialect::Yaml, offset)
}

/// The name in a local tag, such as `!Variant`.
fn variant(tag: Option<&Tag>) -> Option<&str> {
    tag.filter(|tag| tag.handle() == "!" && !tag.suffix().is_empty()).map(Tag::suffix)
}

fn scalar_kind(value: &str, is_plain: bool, tag: Option<&Tag>) -> Kind {
    match tag.and_then(|tag| tag.suffix_in_namespace(STANDARD_TAGS)).as_deref() {
        Some("int" | "float" | "bool") => Kind::Loose,
        Some("null") | None if !is_plain && tag.is_none_or(Tag::is_custom) => Kind::Text,
        // A bare `!` asks for text.
        None if tag.is_some_and(|tag| tag.parts() == ("", "!")) => Kind::Text,
        Some("null") | None if matches!(value, "" | "~" | "null" | "Null" | "NULL") => Kind::Null,
        None => Kind::Loose,
        Some(_) => Kind::Text,
    }
}

/// A node that has begun.
struct Begun {
    /// With its tag, if it has one.
    node: Id,
    is_tagged: bool,
    anchor: usize,
    size_before: usize,
}

/// A whole node that an alias may name.
#[derive(Clone, Copy)]
struct Anchored {
    node: Id,
    /// What a scalar is as a value. As a key it is text.
    scalar: Option<Kind>,
    size: usize,
}

pub(super) struct Builder<'a> {
    text: &'a str,
    limits: &'a Limits,
    tree: Tree,
    links: Links,
    open: Vec<Begun>,
    anchors: HashMap<usize, Anchored>,
    /// The fewest bytes that would write out the nodes so far, with no alias.
    size: usize,
    /// The bytes of the text, and of what its aliases stand for.
    total: usize,
}

impl<'a> Builder<'a> {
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
        let (begun, tag) = (self.begin(value, properties)?, properties.tag);
        let kind = scalar_kind(value, is_plain, tag);
        let id = self.push_scalar(kind, value, offset);
        let is_merge =
            |tag: &Tag| tag.suffix_in_namespace(STANDARD_TAGS).is_some_and(|name| name == "merge");
        if value == "<<" && self.tree.is_key(id) && tag.map_or(is_plain, is_merge) {
            self.links.merges.push(id);
        }
        self.end(&begun, Some(kind));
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
        let begun = self.begin("", properties)?;
        self.open.push(begun);
        self.descend(kind, "", offset)
    }

    pub(super) fn is_in_map(&self) -> bool {
        self.open.last().is_some_and(|begun| self.tree.kind(begun.node).is_map())
    }

    pub(super) fn close(&mut self) {
        self.tree.close();
        if let Some(begun) = self.open.pop() {
            self.end(&begun, None);
        }
    }

    fn descend(&mut self, kind: Kind, text: &str, offset: usize) -> Result<(), Report> {
        if self.tree.depth() >= self.limits.depth {
            return Err(self.limits.too_deep(self.text, offset));
        }
        self.tree.open(kind, text, at(offset));
        Ok(())
    }

    /// Counts a node with the text `value`, and opens its tag.
    fn begin(&mut self, value: &str, properties: Properties<'_>) -> Result<Begun, Report> {
        let Properties { anchor, tag, tag_offset } = properties;
        let (name, size_before, node) = (variant(tag), self.size, self.tree.next_id());
        self.count(value);
        if let Some(name) = name {
            // A path names a key by its text.
            self.descend(
                Kind::Tagged,
                if self.tree.key_is_next() { value } else { "" },
                tag_offset,
            )?;
            self.tree.push(Kind::Text, name, at(tag_offset));
            self.count("");
            self.count(name);
        }
        Ok(Begun { node, is_tagged: name.is_some(), anchor, size_before })
    }

    fn count(&mut self, text: &str) {
        self.size = self.size.saturating_add(text.len().max(1)).saturating_add(1);
    }

    fn end(&mut self, begun: &Begun, scalar: Option<Kind>) {
        if begun.is_tagged {
            self.tree.close();
        }
        if begun.anchor != NO_ANCHOR {
            let size = self.size.saturating_sub(begun.size_before);
            let scalar = scalar.filter(|_| !begun.is_tagged);
            self.anchors.insert(begun.anchor, Anchored { node: begun.node, scalar, size });
        }
    }

    pub(super) fn alias(&mut self, anchor: usize, span: Range<usize>) -> Result<(), Report> {
        let offset = span.start;
        // The anchor has been met, so one that is not whole yet holds this alias.
        let Some(&Anchored { node, scalar, size }) = self.anchors.get(&anchor) else {
            return Err(wording::endless_alias(self.text, offset));
        };
        self.size = self.size.saturating_add(size);
        self.total = self.total.saturating_add(size);
        if self.total > self.limits.bytes {
            return Err(wording::aliases_too_large(self.text, offset, self.limits));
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
