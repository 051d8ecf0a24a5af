//! Gathers toml_parser's events into [`Tables`], by TOML's rules for what may add to a table.
//!
//! A repeated key is kept and marked, so that the report can list other faults too. A level past
//! the depth limit is refused as it opens, before the parser recurses into it.

use std::borrow::Cow;
use std::collections::HashMap;
use std::mem;

use toml_parser::decoder::{Encoding, ScalarKind};
use toml_parser::lexer::{Lexer, Token, TokenKind};
use toml_parser::parser::{EventReceiver, ValidateWhitespace, parse_document};
use toml_parser::{ErrorSink, Expected, ParseError, Raw, Source, Span as ParserSpan};

use super::scalar;
use super::tables::{Content, Entry, Item, ItemId, Key, ROOT_TABLE, Tables, Written};
use crate::document::Limits;
use crate::document::tree::Span;
use crate::format::syntax;
use crate::report::Report;

/// The description by which we know our own error again, once the parser hands it back.
const TOO_DEEP: &str = "too deep";

/// A table of up to this many entries is searched in order, which is quicker than hashing its keys.
const SMALL: usize = 8;

pub(super) fn parse_tables<'a>(text: &'a str, limits: &Limits) -> Result<Tables<'a>, Report> {
    if limits.depth == 0 {
        return Err(limits.too_deep(text, 0));
    }
    let source = Source::new(text);
    let mut builder = TableBuilder::new(text, limits.depth);
    let (mut lexer, mut tokens) = (source.lex(), Vec::new());
    while next_expression(&mut lexer, &mut tokens) {
        let mut error = None;
        parse_document(&tokens, &mut ValidateWhitespace::new(&mut builder, source), &mut error);
        // After an error the parser makes events up to recover, so its error comes before ours.
        if let Some(error) = error.or_else(|| builder.error.take()) {
            return Err(report(text, &error, limits));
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

/// toml_parser's descriptions are fixed text, so they quote nothing of the input.
#[cold]
fn report(text: &str, error: &ParseError, limits: &Limits) -> Report {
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

fn error_at(description: impl Into<Cow<'static, str>>, at: Span) -> ParseError {
    let start = at.start as usize;
    ParseError::new(description).with_unexpected(ParserSpan::new_unchecked(start, start))
}

/// Documents are at most 1 GiB, so their offsets fit.
fn narrow(span: ParserSpan) -> Span {
    let narrow = |offset| u32::try_from(offset).unwrap_or(u32::MAX);
    Span { start: narrow(span.start()), end: narrow(span.end()) }
}

/// A table or list, and how many more levels it may hold.
#[derive(Clone, Copy)]
struct Container {
    id: ItemId,
    levels_left: usize,
}

impl Container {
    /// The table or list `id` in this one, which is written `at`.
    fn enter(self, id: ItemId, at: Span) -> Result<Self, ParseError> {
        Ok(Self {
            id,
            levels_left: self.levels_left.checked_sub(1).ok_or_else(|| error_at(TOO_DEEP, at))?,
        })
    }
}

struct TableBuilder<'a> {
    text: &'a str,
    tables: Tables<'a>,
    /// For each table that is not small, the position of each name's first entry.
    positions: HashMap<(ItemId, Cow<'a, str>), usize>,
    root: Container,
    /// The table of the latest header.
    section: Container,
    /// The inline tables and lists that are open.
    open: Vec<Container>,
    /// The opening bracket of the header being read.
    header: Option<Span>,
    /// The latest part of a dotted key.
    key: Key<'a>,
    /// Where the next value goes: an open list, or the table that the key's earlier parts lead to.
    current: Container,
    /// The first error, after which nothing is built.
    error: Option<ParseError>,
}

impl<'a> TableBuilder<'a> {
    fn new(text: &'a str, depth: usize) -> Self {
        let root = Container { id: ROOT_TABLE, levels_left: depth.saturating_sub(1) };
        let items = vec![Item { span: Span::NONE, content: table(Written::Header) }];
        Self {
            text,
            tables: Tables { items },
            positions: HashMap::new(),
            root,
            section: root,
            open: Vec::new(),
            header: None,
            key: Key::default(),
            current: root,
            error: None,
        }
    }

    fn finish(mut self) -> Tables<'a> {
        // In `[a.b]`, `[c]`, `[a]`, the table `a` is defined after `c`, and so is listed after it.
        for item in &mut self.tables.items {
            if let Content::Table(entries, _) = &mut item.content {
                entries.sort_unstable_by_key(|entry| entry.key.span.start);
            }
        }
        self.tables
    }

    /// Runs `step` unless there was an error before. Returns whether there is still none.
    fn attempt(
        &mut self,
        parser: &mut dyn ErrorSink,
        step: impl FnOnce(&mut Self) -> Result<(), ParseError>,
    ) -> bool {
        if self.error.is_none()
            && let Err(error) = step(self)
        {
            // The parser now skips those levels, and may fail in them. Ours must be the first error.
            if error.description() == TOO_DEEP {
                parser.report_error(error.clone());
            }
            self.error = Some(error);
        }
        self.error.is_none()
    }

    fn raw(&self, span: ParserSpan, encoding: Option<Encoding>) -> Raw<'a> {
        let text = self.text.get(span.start()..span.end()).unwrap_or_default();
        Raw::new_unchecked(text, encoding, span)
    }

    fn content_mut(&mut self, id: ItemId) -> Option<&mut Content<'a>> {
        self.tables.items.get_mut(id).map(|item| &mut item.content)
    }

    /// Where the next key starts from, or the next item goes.
    fn base(&self) -> Container {
        self.open.last().copied().unwrap_or(self.section)
    }

    /// The position and value of the entry that the key already names.
    fn find(&self) -> Option<(usize, ItemId)> {
        let Content::Table(entries, _) = &self.tables.item(self.current.id).content else {
            return None;
        };
        let position = match entries.len() {
            ..=SMALL => entries.iter().position(|entry| entry.key.name == self.key.name)?,
            _ => *self.positions.get(&(self.current.id, Cow::Borrowed(&*self.key.name)))?,
        };
        Some((position, entries.get(position)?.value))
    }

    /// Adds an item to the current list, or under the key to the current table.
    fn add(&mut self, content: Content<'a>, span: Span, is_repeat: bool) -> ItemId {
        let id = self.tables.items.len();
        self.tables.items.push(Item { span, content });
        match self.tables.items.get_mut(self.current.id).map(|item| &mut item.content) {
            Some(Content::List(items, _)) => items.push(id),
            Some(Content::Table(entries, _)) => {
                let known = if entries.len() > SMALL { entries.len() } else { 0 };
                entries.push(Entry { key: mem::take(&mut self.key), value: id, is_repeat });
                if entries.len() > SMALL {
                    for (position, Entry { key, .. }) in entries.iter().enumerate().skip(known) {
                        self.positions
                            .entry((self.current.id, key.name.clone()))
                            .or_insert(position);
                    }
                }
            }
            _ => {}
        }
        id
    }

    fn enter(&mut self, id: ItemId, at: Span) -> Result<(), ParseError> {
        self.current = self.current.enter(id, at)?;
        Ok(())
    }

    /// At the dot of `a.b`, goes into the table `a`, and makes it if it is new.
    fn descend(&mut self) -> Result<(), ParseError> {
        let (span, is_inline) = (self.key.span, !self.open.is_empty());
        let way = if self.header.is_some() { Written::Implied } else { Written::Dotted };
        let Some((_, id)) = self.find() else {
            let id = self.add(table(way), span, false);
            return self.enter(id, span);
        };
        let kind = match self.content_mut(id) {
            Some(Content::Table(_, Written::Inline)) if !is_inline => "inline table",
            Some(Content::Table(_, written)) => {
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
            Some(Content::List(tables, Written::Header)) => {
                let last = tables.last().copied().unwrap_or(id);
                return self.enter(id, span).and_then(|()| self.enter(last, span));
            }
            Some(Content::List(..)) => "array",
            Some(Content::Scalar(ScalarKind::DateTime, _)) | None => "datetime",
            Some(Content::Scalar(kind, _)) => kind.description(),
        };
        Err(error_at(format!("cannot extend value of type {kind} with a dotted key"), span))
    }

    fn open_header(&mut self, bracket: ParserSpan) {
        (self.header, self.current) = (Some(narrow(bracket)), self.root);
    }

    /// Starts the section that a header names: a table, or with `is_list` a list's next table.
    fn close_header(&mut self, bracket: Span, is_list: bool) -> Result<(), ParseError> {
        let span = Span { end: bracket.end, ..self.header.take().unwrap_or(bracket) };
        let found = self.find();
        let id = match found.map(|(position, id)| (position, id, &self.tables.item(id).content)) {
            Some((_, id, Content::List(_, Written::Header))) if is_list => id,
            Some((position, id, Content::Table(_, Written::Implied))) if !is_list => {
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
        self.section = self.current;
        Ok(())
    }

    /// Gives its own `header` to the implied table `id`, whose entry is at `position`.
    fn define(&mut self, position: usize, id: ItemId, header: Span) {
        let key = self.key.span;
        if let Some(Content::Table(entries, _)) = self.content_mut(self.current.id)
            && let Some(entry) = entries.get_mut(position)
        {
            entry.key.span = key;
        }
        if let Some(Item { span, content: Content::Table(_, written) }) =
            self.tables.items.get_mut(id)
        {
            (*span, *written) = (header, Written::Header);
        }
    }

    /// Adds what follows a `=`, or a list's item.
    fn assign(&mut self, content: Content<'a>, span: Span) -> ItemId {
        // A dotted key may lead through the last of a `[[list]]`, but adds no value to it.
        let is_closed = self.current.id != self.base().id
            && matches!(
                self.tables.item(self.current.id).content,
                Content::Table(_, Written::Header)
            );
        self.add(content, span, is_closed || self.find().is_some())
    }

    fn open_value(&mut self, content: Content<'a>, bracket: Span) -> Result<(), ParseError> {
        let id = self.assign(content, bracket);
        self.enter(id, bracket)?;
        self.open.push(self.current);
        Ok(())
    }

    fn close_value(&mut self, bracket: ParserSpan) {
        if let Some(item) = self.open.pop().and_then(|open| self.tables.items.get_mut(open.id)) {
            item.span.end = narrow(bracket).end;
        }
        self.current = self.base();
    }
}

fn table<'a>(written: Written) -> Content<'a> {
    // The `a` of `a.b` often holds nothing but `b`, and a `Vec` would make room for four.
    let is_on_the_way = matches!(written, Written::Implied | Written::Dotted);
    Content::Table(Vec::with_capacity(is_on_the_way.into()), written)
}

fn list<'a>(written: Written) -> Content<'a> {
    Content::List(Vec::new(), written)
}

impl EventReceiver for TableBuilder<'_> {
    fn std_table_open(&mut self, at: ParserSpan, _: &mut dyn ErrorSink) {
        self.open_header(at);
    }

    fn array_table_open(&mut self, at: ParserSpan, _: &mut dyn ErrorSink) {
        self.open_header(at);
    }

    fn std_table_close(&mut self, at: ParserSpan, parser: &mut dyn ErrorSink) {
        self.attempt(parser, |this| this.close_header(narrow(at), false));
    }

    fn array_table_close(&mut self, at: ParserSpan, parser: &mut dyn ErrorSink) {
        self.attempt(parser, |this| this.close_header(narrow(at), true));
    }

    fn inline_table_open(&mut self, at: ParserSpan, parser: &mut dyn ErrorSink) -> bool {
        self.attempt(parser, |this| this.open_value(table(Written::Inline), narrow(at)))
    }

    fn array_open(&mut self, at: ParserSpan, parser: &mut dyn ErrorSink) -> bool {
        self.attempt(parser, |this| this.open_value(list(Written::Inline), narrow(at)))
    }

    fn inline_table_close(&mut self, at: ParserSpan, _: &mut dyn ErrorSink) {
        self.close_value(at);
    }

    fn array_close(&mut self, at: ParserSpan, _: &mut dyn ErrorSink) {
        self.close_value(at);
    }

    fn simple_key(
        &mut self,
        at: ParserSpan,
        encoding: Option<Encoding>,
        parser: &mut dyn ErrorSink,
    ) {
        self.attempt(parser, |this| {
            let (mut name, mut error) = (Cow::Borrowed(""), None);
            this.raw(at, encoding).decode_key(&mut name, &mut error);
            this.key = Key { name, span: narrow(at) };
            error.map_or(Ok(()), Err)
        });
    }

    fn key_sep(&mut self, _: ParserSpan, parser: &mut dyn ErrorSink) {
        self.attempt(parser, Self::descend);
    }

    fn scalar(&mut self, at: ParserSpan, encoding: Option<Encoding>, parser: &mut dyn ErrorSink) {
        self.attempt(parser, |this| {
            let (kind, text) = scalar::decode(this.raw(at, encoding), at)?;
            this.assign(Content::Scalar(kind, text), narrow(at));
            this.current = this.base();
            Ok(())
        });
    }
}
