//! Gathers toml_parser's events into a [`Document`], by TOML's rules for tables.
//!
//! A repeated key is kept and marked, so that it hides no other fault. Nesting is refused as it
//! opens, before the parser recurses into it.

use std::borrow::Cow;
use std::collections::HashMap;
use std::mem;

use toml_parser::decoder::{Encoding, ScalarKind};
use toml_parser::lexer::{Lexer, Token, TokenKind};
use toml_parser::parser::{EventReceiver, ValidateWhitespace, parse_document};
use toml_parser::{ErrorSink, Expected, ParseError, Raw, Source};

use super::document::{Document, Entry, Id, Key, Node, ROOT, Span, Value, Written};
use crate::document::Limits;
use crate::format::syntax;
use crate::report::Report;

const TOO_DEEP: &str = "too deep";

/// A table of up to this many entries is searched, which is quicker than hashing its keys.
const SMALL: usize = 8;

pub(super) fn parse<'a>(text: &'a str, limits: &Limits) -> Result<Document<'a>, Report> {
    if limits.depth == 0 {
        return Err(limits.too_deep(text, 0));
    }
    let source = Source::new(text);
    let mut builder = Builder::new(text, limits.depth);
    let (mut lexer, mut tokens) = (source.lex(), Vec::new());
    while next_expression(&mut lexer, &mut tokens) {
        let mut error = None;
        parse_document(&tokens, &mut ValidateWhitespace::new(&mut builder, source), &mut error);
        // After a fault of its own the parser makes events up, so its fault is the true one.
        if let Some(error) = error.or_else(|| builder.error.take()) {
            return Err(refusal(text, &error, limits));
        }
    }
    Ok(builder.finish())
}

/// Fills `tokens` up to the next line break that is outside all brackets, if any are left. A whole
/// document's tokens would take many times its size.
fn next_expression(lexer: &mut Lexer<'_>, tokens: &mut Vec<Token>) -> bool {
    tokens.clear();
    let mut brackets = 0usize;
    for token in lexer {
        tokens.push(token);
        match token.kind() {
            TokenKind::LeftSquareBracket | TokenKind::LeftCurlyBracket => {
                brackets = brackets.saturating_add(1);
            }
            TokenKind::RightSquareBracket | TokenKind::RightCurlyBracket => {
                brackets = brackets.saturating_sub(1);
            }
            TokenKind::Newline if brackets == 0 => break,
            _ => {}
        }
    }
    !tokens.is_empty()
}

/// toml_parser's descriptions are fixed text.
#[cold]
fn refusal(text: &str, error: &ParseError, limits: &Limits) -> Report {
    let offset = error.unexpected().map_or(0, |span| span.start());
    if error.description() == TOO_DEEP {
        return limits.too_deep(text, offset);
    }
    let choices = error.expected().unwrap_or_default().iter().filter_map(|choice| match choice {
        Expected::Literal("\n") => Some("newline".to_owned()),
        Expected::Literal(literal) => Some(format!("`{literal}`")),
        Expected::Description(description) => Some((*description).to_owned()),
        _ => None,
    });
    match choices.collect::<Vec<_>>().join(", ").as_str() {
        "" => syntax::error(text, offset, error.description()),
        choices => {
            syntax::error(text, offset, &format!("{}, expected {choices}", error.description()))
        }
    }
}

fn fault(description: impl Into<Cow<'static, str>>, at: Span) -> ParseError {
    let at = toml_parser::Span::new_unchecked(at.start(), at.start());
    ParseError::new(description).with_unexpected(at)
}

/// A table or list, and how many more levels it may hold.
#[derive(Clone, Copy)]
struct Place {
    id: Id,
    room: usize,
}

impl Place {
    /// The table or list `id` in this one, which is written `at`.
    fn enter(self, id: Id, at: Span) -> Result<Self, ParseError> {
        Ok(Self { id, room: self.room.checked_sub(1).ok_or_else(|| fault(TOO_DEEP, at))? })
    }
}

struct Builder<'a> {
    text: &'a str,
    document: Document<'a>,
    /// For each table that is not small, the position of each name's first entry.
    positions: HashMap<(Id, Cow<'a, str>), usize>,
    root: Place,
    /// The table of the latest header.
    section: Place,
    /// The inline tables and lists that are open.
    open: Vec<Place>,
    /// The opening bracket of the header being read.
    header: Option<Span>,
    /// The latest part of a key, and the table that the parts before it lead to.
    key: Key<'a>,
    at: Place,
    /// The first fault, after which nothing is built.
    error: Option<ParseError>,
}

impl<'a> Builder<'a> {
    fn new(text: &'a str, depth: usize) -> Self {
        let root = Place { id: ROOT, room: depth.saturating_sub(1) };
        let nodes = vec![Node { span: Span::default(), value: table(Written::Header) }];
        Self {
            text,
            document: Document { nodes, has_repeats: false },
            positions: HashMap::new(),
            root,
            section: root,
            open: Vec::new(),
            header: None,
            key: Key::default(),
            at: root,
            error: None,
        }
    }

    fn finish(mut self) -> Document<'a> {
        // A table whose header follows its subtables' stands where that header does.
        for node in &mut self.document.nodes {
            if let Value::Table(entries, _) = &mut node.value {
                entries.sort_unstable_by_key(|entry| entry.key.span.start());
            }
        }
        self.document
    }

    /// Takes `step` unless a fault came before it, and tells whether all is still well.
    fn attempt(
        &mut self,
        parser: &mut dyn ErrorSink,
        step: impl FnOnce(&mut Self) -> Result<(), ParseError>,
    ) -> bool {
        if self.error.is_none()
            && let Err(error) = step(self)
        {
            // It must come before whatever the parser makes of the levels that it then skips.
            if error.description() == TOO_DEEP {
                parser.report_error(error.clone());
            }
            self.error = Some(error);
        }
        self.error.is_none()
    }

    fn raw(&self, span: toml_parser::Span, encoding: Option<Encoding>) -> Raw<'a> {
        let text = self.text.get(span.start()..span.end()).unwrap_or_default();
        Raw::new_unchecked(text, encoding, span)
    }

    fn value_mut(&mut self, id: Id) -> Option<&mut Value<'a>> {
        self.document.nodes.get_mut(id).map(|node| &mut node.value)
    }

    /// Where the next key starts from, or the next item goes.
    fn base(&self) -> Place {
        self.open.last().copied().unwrap_or(self.section)
    }

    /// The position and value of the entry that the key already names.
    fn find(&self) -> Option<(usize, Id)> {
        let Value::Table(entries, _) = &self.document.node(self.at.id).value else { return None };
        let position = match entries.len() {
            ..=SMALL => entries.iter().position(|entry| entry.key.name == self.key.name)?,
            _ => *self.positions.get(&(self.at.id, Cow::Borrowed(&*self.key.name)))?,
        };
        Some((position, entries.get(position)?.value))
    }

    /// Adds `value` to the list that we are at, or under the key to the table.
    fn add(&mut self, value: Value<'a>, span: Span, is_repeat: bool) -> Id {
        let id = self.document.nodes.len();
        self.document.nodes.push(Node { span, value });
        self.document.has_repeats |= is_repeat;
        match self.document.nodes.get_mut(self.at.id).map(|node| &mut node.value) {
            Some(Value::List(items, _)) => items.push(id),
            Some(Value::Table(entries, _)) => {
                let known = if entries.len() > SMALL { entries.len() } else { 0 };
                entries.push(Entry { key: mem::take(&mut self.key), value: id, is_repeat });
                if entries.len() > SMALL {
                    for (position, Entry { key, .. }) in entries.iter().enumerate().skip(known) {
                        self.positions.entry((self.at.id, key.name.clone())).or_insert(position);
                    }
                }
            }
            _ => {}
        }
        id
    }

    fn enter(&mut self, id: Id, at: Span) -> Result<(), ParseError> {
        self.at = self.at.enter(id, at)?;
        Ok(())
    }

    /// Goes into the table that a part of a key names, which is not its last part.
    fn descend(&mut self) -> Result<(), ParseError> {
        let (span, is_inline) = (self.key.span, !self.open.is_empty());
        let way = if self.header.is_some() { Written::Implied } else { Written::Dotted };
        let Some((_, id)) = self.find() else {
            let id = self.add(table(way), span, false);
            return self.enter(id, span);
        };
        let kind = match self.value_mut(id) {
            Some(Value::Table(_, Written::Inline)) if !is_inline => "inline table",
            Some(Value::Table(_, written)) => {
                match (way, *written) {
                    (Written::Dotted, Written::Header | Written::Inline) => {
                        let id = self.add(table(way), span, true);
                        return self.enter(id, span);
                    }
                    (Written::Dotted, _) => *written = way,
                    _ => {}
                }
                return self.enter(id, span);
            }
            Some(Value::List(tables, Written::Header)) => {
                let last = tables.last().copied().unwrap_or(id);
                return self.enter(id, span).and_then(|()| self.enter(last, span));
            }
            Some(Value::List(..)) => "array",
            Some(Value::Text(_)) => "string",
            Some(Value::Whole(..)) => "integer",
            Some(Value::Float(_)) => "float",
            Some(Value::Bool(_)) => "boolean",
            Some(Value::Date(_)) | None => "datetime",
        };
        Err(fault(format!("cannot extend value of type {kind} with a dotted key"), span))
    }

    fn open_header(&mut self, bracket: toml_parser::Span) {
        (self.header, self.at) = (Some(bracket.into()), self.root);
    }

    /// Starts the section that a header names: a table, or with `is_list` a list's next table.
    fn close_header(&mut self, bracket: Span, is_list: bool) -> Result<(), ParseError> {
        let span = self.header.take().unwrap_or(bracket).through(bracket);
        let found = self.find();
        let id = match found.map(|(position, id)| (position, id, &self.document.node(id).value)) {
            Some((_, id, Value::List(_, Written::Header))) if is_list => id,
            Some((position, id, Value::Table(_, Written::Implied))) if !is_list => {
                self.define(position, id, span);
                id
            }
            _ if is_list => self.add(list(Written::Header), span, found.is_some()),
            _ => self.add(table(Written::Header), span, found.is_some()),
        };
        self.enter(id, span)?;
        if is_list {
            let id = self.add(table(Written::Header), span, false);
            self.enter(id, span)?;
        }
        self.section = self.at;
        Ok(())
    }

    /// Gives its own `header` to the implied table `id`, whose entry is at `position`.
    fn define(&mut self, position: usize, id: Id, header: Span) {
        let key = self.key.span;
        if let Some(Value::Table(entries, _)) = self.value_mut(self.at.id)
            && let Some(entry) = entries.get_mut(position)
        {
            entry.key.span = key;
        }
        if let Some(Node { span, value: Value::Table(_, written) }) =
            self.document.nodes.get_mut(id)
        {
            (*span, *written) = (header, Written::Header);
        }
    }

    /// Adds what follows a `=`, or a list's item.
    fn assign(&mut self, value: Value<'a>, span: Span) -> Id {
        // A dotted key may lead through the last of a `[[list]]`, but adds no value to it.
        let is_closed = self.at.id != self.base().id
            && matches!(self.document.node(self.at.id).value, Value::Table(_, Written::Header));
        self.add(value, span, is_closed || self.find().is_some())
    }

    fn open_value(&mut self, value: Value<'a>, bracket: Span) -> Result<(), ParseError> {
        let id = self.assign(value, bracket);
        self.enter(id, bracket)?;
        self.open.push(self.at);
        Ok(())
    }

    fn close_value(&mut self, bracket: toml_parser::Span) {
        if let Some(node) = self.open.pop().and_then(|open| self.document.nodes.get_mut(open.id)) {
            node.span = node.span.through(bracket.into());
        }
        self.at = self.base();
    }
}

fn table<'a>(written: Written) -> Value<'a> {
    // A table on the way to another often holds nothing else.
    let is_on_the_way = matches!(written, Written::Implied | Written::Dotted);
    Value::Table(Vec::with_capacity(is_on_the_way.into()), written)
}

fn list<'a>(written: Written) -> Value<'a> {
    Value::List(Vec::new(), written)
}

fn decode_scalar(raw: Raw<'_>, span: Span) -> Result<Value<'_>, ParseError> {
    let (mut text, mut error) = (Cow::Borrowed(""), None);
    let kind = raw.decode_scalar(&mut text, &mut error);
    error.map_or(Ok(()), Err)?;
    Ok(match kind {
        ScalarKind::String => Value::Text(text),
        ScalarKind::Boolean(value) => Value::Bool(value),
        ScalarKind::Float => Value::Float(text),
        ScalarKind::Integer(radix) => Value::Whole(text, radix.value()),
        ScalarKind::DateTime => match text.parse() {
            Ok(date) => Value::Date(date),
            Err(error) => return Err(fault(error.to_string(), span)),
        },
    })
}

type At = toml_parser::Span;

impl EventReceiver for Builder<'_> {
    fn std_table_open(&mut self, at: At, _: &mut dyn ErrorSink) {
        self.open_header(at);
    }

    fn array_table_open(&mut self, at: At, _: &mut dyn ErrorSink) {
        self.open_header(at);
    }

    fn std_table_close(&mut self, at: At, parser: &mut dyn ErrorSink) {
        self.attempt(parser, |this| this.close_header(at.into(), false));
    }

    fn array_table_close(&mut self, at: At, parser: &mut dyn ErrorSink) {
        self.attempt(parser, |this| this.close_header(at.into(), true));
    }

    fn inline_table_open(&mut self, at: At, parser: &mut dyn ErrorSink) -> bool {
        self.attempt(parser, |this| this.open_value(table(Written::Inline), at.into()))
    }

    fn array_open(&mut self, at: At, parser: &mut dyn ErrorSink) -> bool {
        self.attempt(parser, |this| this.open_value(list(Written::Inline), at.into()))
    }

    fn inline_table_close(&mut self, at: At, _: &mut dyn ErrorSink) {
        self.close_value(at);
    }

    fn array_close(&mut self, at: At, _: &mut dyn ErrorSink) {
        self.close_value(at);
    }

    fn simple_key(&mut self, at: At, encoding: Option<Encoding>, parser: &mut dyn ErrorSink) {
        self.attempt(parser, |this| {
            let (mut name, mut error) = (Cow::Borrowed(""), None);
            this.raw(at, encoding).decode_key(&mut name, &mut error);
            this.key = Key { name, span: at.into() };
            error.map_or(Ok(()), Err)
        });
    }

    fn key_sep(&mut self, _: At, parser: &mut dyn ErrorSink) {
        self.attempt(parser, Self::descend);
    }

    fn scalar(&mut self, at: At, encoding: Option<Encoding>, parser: &mut dyn ErrorSink) {
        self.attempt(parser, |this| {
            this.assign(decode_scalar(this.raw(at, encoding), at.into())?, at.into());
            this.at = this.base();
            Ok(())
        });
    }
}
