//! JSON as a `Tree`, in one sweep that also checks the syntax. serde_json tells no positions.

use super::{malformed, private, scan};
use crate::document::Limits;
use crate::document::tree::{Dialect, Kind, Origin, Tree};
use crate::report::Report;

/// What a document holds that the first pass may have refused for no fault of its own.
#[derive(Clone, Copy, Default)]
pub(super) struct Oddities {
    /// Half of a surrogate pair, or a number past `f64`. serde_json can only skip them.
    pub(super) undecodable: bool,
    /// See [`private::can_respell`].
    pub(super) respellable: bool,
}

pub(crate) fn parse(text: &str, limits: &Limits) -> Result<Tree, Report> {
    parse_with_oddities(text, limits).map(|(tree, _)| tree)
}

pub(super) fn parse_with_oddities(text: &str, limits: &Limits) -> Result<(Tree, Oddities), Report> {
    let nodes = nodes_to_expect(text);
    // No node's text is longer than its source.
    let tree = Tree::with_capacity(nodes, text.len().saturating_sub(nodes).saturating_add(1));
    let mut parser = Parser { text, tree, oddities: Oddities::default(), scratch: String::new() };
    match parser.document(limits.depth) {
        Ok(()) => Ok((parser.tree, parser.oddities)),
        Err(Stop::TooDeep(offset)) => Err(limits.too_deep(text, offset)),
        Err(Stop::Malformed) => Err(malformed::report(text)),
    }
}

/// Each node but the first follows one of `,:[{`. Strings and malformed text may be full of those
/// too, so the count is trusted only up to a few times the text's own memory.
fn nodes_to_expect(text: &str) -> usize {
    let is_mark = |byte: &u8| u8::from((*byte == b',') | (*byte == b':') | (*byte | 0x20 == b'{'));
    // Sums that fit a byte are vectorized.
    let in_block = |block: &[u8]| block.iter().map(is_mark).fold(0, u8::wrapping_add);
    let marks: usize = text.as_bytes().chunks(224).map(in_block).map(usize::from).sum();
    marks.min(text.len() / 6).saturating_add(1)
}

enum Stop {
    TooDeep(usize),
    Malformed,
}

/// Each method takes the text from where its part starts, and gives the text after it.
struct Parser<'a> {
    text: &'a str,
    tree: Tree,
    oddities: Oddities,
    scratch: String,
}

impl<'a> Parser<'a> {
    fn document(&mut self, depth: usize) -> Result<(), Stop> {
        // The bracket that ends each open list or object.
        let mut closers: Vec<u8> = Vec::new();
        let mut rest = skip_space(self.text);
        loop {
            if closers.last() == Some(&b'}') {
                rest = self.key(rest).ok_or(Stop::Malformed)?;
            }
            if let Some(opener @ (b'[' | b'{')) = rest.bytes().next() {
                if self.tree.depth() >= depth {
                    return Err(Stop::TooDeep(self.offset(rest)));
                }
                let (kind, closer) =
                    if opener == b'[' { (Kind::List, b']') } else { (Kind::Map, b'}') };
                self.tree.open(kind, "", self.origin(rest));
                closers.push(closer);
                rest = past_mark(rest);
                if rest.bytes().next() != Some(closer) {
                    continue;
                }
            } else {
                rest = skip_space(self.scalar(rest).ok_or(Stop::Malformed)?);
            }
            loop {
                let next = rest.bytes().next();
                rest = past_mark(rest);
                match (next, closers.last()) {
                    (None, None) => return Ok(()),
                    (Some(b','), Some(_)) => break,
                    (Some(next), Some(&closer)) if next == closer => {
                        closers.pop();
                        self.tree.close();
                    }
                    _ => return Err(Stop::Malformed),
                }
            }
        }
    }

    #[inline]
    fn offset(&self, rest: &str) -> usize {
        self.text.len().saturating_sub(rest.len())
    }

    #[inline]
    fn origin(&self, rest: &str) -> Origin {
        Origin::new(Dialect::Json, self.offset(rest))
    }

    /// A key and its colon.
    #[inline]
    fn key(&mut self, text: &'a str) -> Option<&'a str> {
        skip_space(self.string(text)?).strip_prefix(':').map(skip_space)
    }

    #[inline]
    fn scalar(&mut self, text: &'a str) -> Option<&'a str> {
        let (kind, token, rest) = match text.bytes().next()? {
            b'"' => return self.string(text),
            b't' => (Kind::Bool, "true", text.strip_prefix("true")?),
            b'f' => (Kind::Bool, "false", text.strip_prefix("false")?),
            b'n' => (Kind::Null, "null", text.strip_prefix("null")?),
            _ => {
                let (number, rest) = scan::number(text)?;
                self.oddities.undecodable |= overflows(number);
                self.oddities.respellable =
                    self.oddities.respellable || private::can_respell(number);
                (Kind::Number, number, rest)
            }
        };
        self.tree.push(kind, token, self.origin(text));
        Some(rest)
    }

    #[inline]
    fn string(&mut self, text: &'a str) -> Option<&'a str> {
        let origin = self.origin(text);
        let string = scan::string(text.strip_prefix('"')?, &mut self.scratch)?;
        self.oddities.undecodable |= string.is_broken;
        let kind = if string.is_broken { Kind::Broken } else { Kind::Text };
        self.tree.push(kind, string.content, origin);
        Some(string.rest)
    }
}

#[inline]
fn skip_space(text: &str) -> &str {
    match text.as_bytes() {
        [b'!'..=u8::MAX, ..] => text,
        bytes => {
            let is_space = |byte: &&u8| matches!(byte, b' ' | b'\t' | b'\n' | b'\r');
            text.get(bytes.iter().take_while(is_space).count()..).unwrap_or_default()
        }
    }
}

/// The text after a bracket or comma, and any space.
#[inline]
fn past_mark(text: &str) -> &str {
    skip_space(text.get(1..).unwrap_or_default())
}

#[inline]
fn overflows(number: &str) -> bool {
    // With fewer digits than this, and at most two in its exponent, it is far below 1e308.
    let is_small =
        number.len() < 200 && !number.bytes().rev().skip(3).any(|byte| matches!(byte, b'e' | b'E'));
    !is_small && serde_json::from_str::<f64>(number).is_err()
}
