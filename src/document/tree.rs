//! A document of any format, as a flat list of nodes in document order.

use std::ops::Range;

use super::scalar::Scalar;
use crate::report::Step;

/// A node's position in the list. What a node holds follows it, and a value follows its key.
pub(crate) type Id = u32;

pub(crate) const ROOT: Id = 0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// Its text is empty only where YAML left the value out, which also passes for `[]` or `{}`.
    Null,
    /// Its text is `true` or `false`.
    Bool,
    /// Its text is decimal, as Rust parses it.
    Number,
    Text,
    /// Text that is a number or a boolean if the type asks for one. Where it can also be a list,
    /// it holds that list's items.
    Untyped,
    /// A JSON string with half of a surrogate pair, which only a type that ignores it can pass.
    #[cfg_attr(not(feature = "json"), expect(dead_code))]
    Broken,
    /// Its text has a character for each byte.
    Bytes,
    /// A TOML date or time.
    Date,
    List,
    /// The values of a parameter that is given more than once.
    Many,
    Map,
    /// YAML's `!Variant value`, as a map of one entry. A type that is no enum gets the value.
    Tagged,
}

impl Kind {
    pub(crate) fn is_map(self) -> bool {
        matches!(self, Self::Map | Self::Tagged)
    }

    /// What its writer would call it.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Null => "null",
            Self::Bool => "a boolean",
            Self::Number => "a number",
            Self::Text | Self::Untyped | Self::Broken => "text",
            Self::Bytes => "bytes",
            Self::Date => "a date or time",
            Self::List | Self::Many => "a list",
            Self::Map => "an object",
            Self::Tagged => "a tagged value",
        }
    }

    pub(crate) fn is_container(self) -> bool {
        self.is_map() || self.is_list()
    }

    pub(crate) fn is_list(self) -> bool {
        matches!(self, Self::List | Self::Many)
    }
}

/// Whose typing a node follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    Json,
    Toml,
    Yaml,
    /// An environment variable or an override.
    Variable,
    /// A parameter of a query, a form or a route.
    Parameter,
    /// Another crate's format, which may have a compact form for its types.
    Other {
        human_readable: bool,
    },
}

impl Dialect {
    /// Whether its text may stand for a number, a boolean or a list.
    #[inline]
    pub(crate) fn is_untyped(self) -> bool {
        matches!(self, Self::Yaml | Self::Variable | Self::Parameter)
    }
}

/// What is known of an untyped node beside its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Clue {
    None,
    /// A variable or override in place of a file's boolean, number or list.
    ReplacesBool,
    ReplacesNumber,
    ReplacesList,
    /// A variable that looks like a list in brackets, and is no JSON.
    BadBrackets,
    /// A parameter with no `=`.
    #[cfg_attr(not(feature = "_http"), expect(dead_code))]
    NoValue,
    /// A repeated parameter that the type is known to take one value at a time.
    #[cfg_attr(not(feature = "_http"), expect(dead_code))]
    LastCounts,
}

/// Where a node came from.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Origin {
    pub(crate) dialect: Dialect,
    /// Which file or variable, counted from the lowest layer.
    pub(crate) source: u32,
    /// Its first byte in that source, or a parameter's position.
    pub(crate) offset: u32,
    /// What a `toml::Spanned` is told. Only TOML sets it.
    pub(crate) span: Span,
}

/// A range of bytes in a source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Span {
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Span {
    pub(crate) const NONE: Self = Self { start: 0, end: 0 };
}

impl Origin {
    /// A place in the first, or only, source.
    pub(crate) fn new(dialect: Dialect, offset: usize) -> Self {
        Self { dialect, source: 0, offset: narrow(offset), span: Span::NONE }
    }
}

#[derive(Clone, Copy, Debug)]
struct Node {
    kind: Kind,
    is_key: bool,
    dialect: Dialect,
    clue: Clue,
    source: u32,
    offset: u32,
    /// Where its text starts in `Tree::texts`. It ends one byte before the next node's.
    text: u32,
    parent: Id,
    /// The node after all that it holds.
    end: Id,
}

/// What an `Id` that is not in the tree reads as.
const BLANK: Node = Node {
    kind: Kind::Null,
    is_key: false,
    dialect: Dialect::Json,
    clue: Clue::None,
    source: 0,
    offset: 0,
    text: u32::MAX,
    parent: ROOT,
    end: Id::MAX,
};

/// Documents are at most 1 GiB, so their sizes fit.
fn narrow(size: usize) -> u32 {
    u32::try_from(size).unwrap_or(u32::MAX)
}

#[derive(Default)]
pub(crate) struct Tree {
    nodes: Vec<Node>,
    /// Every node's text in order, each with an address of its own.
    texts: String,
    /// Each node's span, up to the last node that has one. Other formats pay nothing for them.
    spans: Vec<Span>,
    /// Keys that the format forbids, since they repeat one. No type is shown their entries.
    repeats: Vec<Id>,
    /// The nodes being built, each with whether a key comes next.
    open: Vec<(Id, bool)>,
    has_untyped_text: bool,
}

/// Building, in document order. In a map, keys and values take turns.
impl Tree {
    /// Room for `nodes` nodes with `bytes` of text in all.
    pub(crate) fn with_capacity(nodes: usize, bytes: usize) -> Self {
        let texts = String::with_capacity(bytes.saturating_add(nodes));
        Self { nodes: Vec::with_capacity(nodes), texts, ..Self::default() }
    }

    /// Adds a node that holds nothing.
    #[inline]
    pub(crate) fn push(&mut self, kind: Kind, text: &str, origin: Origin) -> Id {
        let id = narrow(self.nodes.len());
        let (mut parent, mut is_key) = (ROOT, false);
        if let Some((open, key_is_next)) = self.open.last_mut() {
            (parent, is_key) = (*open, *key_is_next);
            *key_is_next =
                !is_key && self.nodes.get(parent as usize).is_some_and(|node| node.kind.is_map());
        }
        let Origin { dialect, source, offset, span } = origin;
        if span != Span::NONE {
            self.spans.resize(self.nodes.len(), Span::NONE);
            self.spans.push(span);
        }
        let (start, end) = (narrow(self.texts.len()), id.saturating_add(1));
        let clue = Clue::None;
        self.nodes.push(Node {
            kind,
            is_key,
            dialect,
            clue,
            source,
            offset,
            text: start,
            parent,
            end,
        });
        self.has_untyped_text |= dialect.is_untyped();
        self.texts.push_str(text);
        self.texts.push(' ');
        id
    }

    /// Adds a node that holds those added until [`Self::close`].
    pub(crate) fn open(&mut self, kind: Kind, text: &str, origin: Origin) -> Id {
        let id = self.push(kind, text, origin);
        self.open.push((id, kind.is_map()));
        id
    }

    /// Ends the innermost open node.
    pub(crate) fn close(&mut self) {
        let end = narrow(self.nodes.len());
        if let Some(node) = self.open.pop().and_then(|(id, _)| self.nodes.get_mut(id as usize)) {
            node.end = end;
        }
    }

    /// Adds untyped text that is `items` where a list is asked for.
    #[cfg(feature = "_http")]
    pub(crate) fn push_untyped<'a>(
        &mut self,
        text: &str,
        items: impl IntoIterator<Item = &'a str>,
        origin: Origin,
    ) -> Id {
        let id = self.open(Kind::Untyped, text, origin);
        for item in items {
            self.push(Kind::Untyped, item, origin);
        }
        self.close();
        id
    }

    pub(crate) fn set_clue(&mut self, id: Id, clue: Clue) {
        self.nodes.get_mut(id as usize).into_iter().for_each(|node| node.clue = clue);
    }

    /// Notes that `key` repeats an earlier one, where the format forbids that.
    pub(crate) fn mark_repeat(&mut self, key: Id) {
        let at = self.repeats.partition_point(|&other| other < key);
        self.repeats.insert(at, key);
    }

    /// The `Id` that the next node gets.
    pub(crate) fn next_id(&self) -> Id {
        narrow(self.nodes.len())
    }

    #[cfg(feature = "yaml")]
    pub(crate) fn key_is_next(&self) -> bool {
        self.open.last().is_some_and(|&(_, key_is_next)| key_is_next)
    }

    /// How many nodes are open.
    #[cfg(any(feature = "json", feature = "yaml"))]
    pub(crate) fn depth(&self) -> usize {
        self.open.len()
    }
}

/// Reading.
impl Tree {
    #[inline]
    fn node(&self, id: Id) -> &Node {
        self.nodes.get(id as usize).unwrap_or(&BLANK)
    }

    #[inline]
    pub(crate) fn kind(&self, id: Id) -> Kind {
        self.node(id).kind
    }

    #[inline]
    pub(crate) fn is_key(&self, id: Id) -> bool {
        self.node(id).is_key
    }

    #[inline]
    pub(crate) fn clue(&self, id: Id) -> Clue {
        self.node(id).clue
    }

    #[inline]
    pub(crate) fn has_untyped_text(&self) -> bool {
        self.has_untyped_text
    }

    /// The node that holds `id`.
    pub(crate) fn parent(&self, id: Id) -> Option<Id> {
        (id != ROOT).then(|| self.node(id).parent)
    }

    /// The key of `value`, if that is in a map. A key that is itself a list or a map gives none.
    pub(crate) fn key_of(&self, value: Id) -> Option<Id> {
        let is_its_key = |&key: &Id| self.is_key(key) && self.parent(key) == self.parent(value);
        value.checked_sub(1).filter(is_its_key)
    }

    #[inline]
    pub(crate) fn origin(&self, id: Id) -> Origin {
        let Node { dialect, source, offset, .. } = *self.node(id);
        let span = self.spans.get(id as usize).copied().unwrap_or(Span::NONE);
        Origin { dialect, source, offset, span }
    }

    #[inline]
    pub(crate) fn text(&self, id: Id) -> &str {
        let next = self.texts.len().min(self.node(id.saturating_add(1)).text as usize);
        self.texts.get(self.node(id).text as usize..next.saturating_sub(1)).unwrap_or_default()
    }

    /// Whether `id` is a variable, a parameter or an upload that can also be the list of its children.
    pub(crate) fn may_be_list(&self, id: Id) -> bool {
        let Node { kind, dialect, parent, .. } = *self.node(id);
        (kind == Kind::Untyped || (kind == Kind::Bytes && self.span(id).len() > 1))
            && matches!(dialect, Dialect::Variable | Dialect::Parameter)
            && (id == ROOT
                || !matches!(self.kind(parent), Kind::Untyped | Kind::Bytes | Kind::Many))
            && (dialect == Dialect::Variable || id == ROOT || self.kind(parent).is_map())
    }

    /// Where the texts of all nodes lie in memory.
    pub(super) fn addresses(&self) -> Range<usize> {
        let Range { start, end } = self.texts.as_bytes().as_ptr_range();
        start.addr()..end.addr()
    }

    /// The node whose text lies at `address`.
    pub(crate) fn at_address(&self, address: usize) -> Option<Id> {
        let start = address.checked_sub(self.texts.as_ptr().addr())?;
        self.texts.as_bytes().get(start)?;
        self.nodes.partition_point(|node| node.text as usize <= start).checked_sub(1).map(narrow)
    }

    /// `id` and all that it holds.
    #[inline]
    pub(crate) fn span(&self, id: Id) -> Range<Id> {
        id..self.node(id).end.min(narrow(self.nodes.len()))
    }

    /// The work of reading `id`: one for each node in it, and for each 64 bytes of text.
    pub(crate) fn weight(&self, id: Id) -> usize {
        let span = self.span(id);
        let end = self.texts.len().min(self.node(span.end).text as usize);
        span.len().saturating_add(end.saturating_sub(self.node(id).text as usize) / 64)
    }

    /// The bytes of all text.
    pub(crate) fn bytes(&self) -> usize {
        self.texts.len()
    }

    /// A list's items, or a map's entries with their keys. Repeats are among them.
    #[inline]
    pub(crate) fn children(&self, id: Id) -> Children<'_> {
        Children { tree: self, left: id.saturating_add(1)..self.span(id).end }
    }

    /// A map's keys, each with its value.
    pub(crate) fn entries(&self, id: Id) -> impl Iterator<Item = (Id, Id)> + '_ {
        self.children(id).filter_map(|(key, value)| Some((key?, value)))
    }

    /// The values that `map` has under the key `name`.
    pub(crate) fn values_of(&self, map: Id, name: &str) -> impl Iterator<Item = Id> {
        let is_named = move |key: Id| self.text(key) == name;
        self.children(map)
            .filter_map(move |(key, value)| key.is_some_and(is_named).then_some(value))
    }

    /// What kind of value `id` is, for people and for programs.
    pub(crate) fn describe(&self, id: Id) -> (&'static str, &'static str) {
        let (kind, text) = (self.kind(id), self.text(id));
        let is_number = || Scalar::untyped_number(text, self.origin(id).dialect, true).is_some();
        match kind {
            _ if kind == Kind::Number || (kind == Kind::Untyped && is_number()) => {
                if text.contains(['.', 'e', 'E', 'n']) {
                    ("a decimal number", "number")
                } else {
                    ("a number", "integer")
                }
            }
            Kind::Null => (kind.name(), "null"),
            Kind::Bool => (kind.name(), "boolean"),
            Kind::Bytes => (kind.name(), "bytes"),
            Kind::Date => (kind.name(), "date"),
            Kind::List | Kind::Many => (kind.name(), "array"),
            Kind::Map | Kind::Tagged => (kind.name(), "object"),
            _ => (kind.name(), "string"),
        }
    }

    pub(crate) fn repeats(&self) -> &[Id] {
        &self.repeats
    }

    /// `id` and each node around it, innermost first.
    pub(crate) fn ancestry(&self, id: Id) -> impl Iterator<Item = Id> + '_ {
        std::iter::successors(Some(id), |&id| self.parent(id))
    }

    /// The way to each of `ids`, which must rise. One sweep of the tree serves them all.
    pub(crate) fn paths(&self, ids: impl Iterator<Item = Id>) -> impl Iterator<Item = Path<'_>> {
        // For each level: the container, the children that are left, and how many have gone.
        let mut levels: Vec<(Id, Children<'_>, usize)> = Vec::new();
        ids.map(move |id| {
            let (mut path, mut at) = (Vec::new(), ROOT);
            while at != id {
                let level = path.len();
                if levels.get(level).is_none_or(|(container, ..)| *container != at) {
                    levels.truncate(level);
                    levels.push((at, self.children(at), 0));
                }
                let Some((_, left, index)) = levels.get_mut(level) else { break };
                let is_past = |(_, value): (Option<Id>, Id)| self.span(value).end <= id;
                while left.clone().next().is_some_and(is_past) {
                    left.next();
                    *index = index.saturating_add(1);
                }
                let Some((key, value)) = left.clone().next() else { break };
                // A tag with no value may be a password that starts with `!`, and lacks its quotes.
                if (self.kind(at), self.kind(value)) == (Kind::Tagged, Kind::Null) {
                    break;
                }
                path.push(key.map_or(Step::Index(*index), |key| Step::Key(self.text(key).into())));
                // A key has its value's path.
                at = if id < value { id } else { value };
            }
            path
        })
    }
}

pub(crate) type Path<'a> = Vec<Step<'a>>;

/// Gives a key, in a map, and a value.
#[derive(Clone)]
pub(crate) struct Children<'a> {
    tree: &'a Tree,
    left: Range<Id>,
}

impl Iterator for Children<'_> {
    type Item = (Option<Id>, Id);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let first = self.left.clone().next()?;
        let node = self.tree.node(first);
        let (key, value) = if node.is_key { (Some(first), node.end) } else { (None, first) };
        self.left.start = self.tree.node(value).end;
        Some((key, value))
    }
}
