//! Parses JSON into a `Tree`, for a report or the loader. serde_json cannot do that, since it does
//! not tell where a value is written.

use super::{errors, private_maps, tokens};
use crate::document::Limits;
use crate::document::tree::{Dialect, Kind, Origin, Tree};
use crate::report::Report;

/// What may make serde_json's first reading fail on a document that is valid for the type.
#[derive(Clone, Copy, Default)]
pub(super) struct Obstacles {
    /// Half of a surrogate pair, or a number past `f64`. serde_json can skip them, but not decode
    /// them, so they are valid only where the type ignores them.
    pub(super) undecodable: bool,
    /// See [`private_maps::can_respell`].
    pub(super) respellable: bool,
}

pub(crate) fn parse(text: &str, limits: &Limits) -> Result<Tree, Report> {
    parse_with_obstacles(text, limits).map(|(tree, _)| tree)
}

pub(super) fn parse_with_obstacles(
    text: &str,
    limits: &Limits,
) -> Result<(Tree, Obstacles), Report> {
    let nodes = nodes_to_expect(text);
    // No node's text is longer than its source.
    let tree = Tree::with_capacity(nodes, text.len().saturating_sub(nodes).saturating_add(1));
    let mut parser =
        TreeParser { text, tree, obstacles: Obstacles::default(), scratch: String::new() };
    match parser.document(limits.depth) {
        Ok(()) => Ok((parser.tree, parser.obstacles)),
        Err(ParseError::TooDeep(offset)) => Err(limits.too_deep(text, offset)),
        Err(ParseError::Malformed) => Err(errors::report(text)),
    }
}

/// How many nodes to allocate for. Each but the first follows one of `,:[{`. Strings may be full of
/// those too, so the estimate is capped at a few times the text's own size in memory.
fn nodes_to_expect(text: &str) -> usize {
    let is_punctuation =
        |byte: &u8| u8::from((*byte == b',') | (*byte == b':') | (*byte | 0x20 == b'{'));
    // The compiler vectorizes a sum that fits in a byte, so we count in blocks.
    let in_block = |block: &[u8]| block.iter().map(is_punctuation).fold(0, u8::wrapping_add);
    let count: usize = text.as_bytes().chunks(224).map(in_block).map(usize::from).sum();
    count.min(text.len() / 6).saturating_add(1)
}

enum ParseError {
    TooDeep(usize),
    Malformed,
}

/// Each method takes the text from where its part starts, and gives the text after it.
struct TreeParser<'a> {
    text: &'a str,
    tree: Tree,
    obstacles: Obstacles,
    scratch: String,
}

impl<'a> TreeParser<'a> {
    fn document(&mut self, depth: usize) -> Result<(), ParseError> {
        // The bracket that ends each open list or object.
        let mut closers: Vec<u8> = Vec::new();
        let mut rest = skip_space(self.text);
        loop {
            if closers.last() == Some(&b'}') {
                rest = self.key(rest).ok_or(ParseError::Malformed)?;
            }
            if let Some(opener @ (b'[' | b'{')) = rest.bytes().next() {
                if self.tree.depth() >= depth {
                    return Err(ParseError::TooDeep(self.offset(rest)));
                }
                let (kind, closer) =
                    if opener == b'[' { (Kind::List, b']') } else { (Kind::Map, b'}') };
                self.tree.open(kind, "", self.origin(rest));
                closers.push(closer);
                rest = skip_punctuation(rest);
                if rest.bytes().next() != Some(closer) {
                    continue;
                }
            } else {
                rest = skip_space(self.scalar(rest).ok_or(ParseError::Malformed)?);
            }
            loop {
                let next = rest.bytes().next();
                rest = skip_punctuation(rest);
                match (next, closers.last()) {
                    (None, None) => return Ok(()),
                    (Some(b','), Some(_)) => break,
                    (Some(next), Some(&closer)) if next == closer => {
                        closers.pop();
                        self.tree.close();
                    }
                    _ => return Err(ParseError::Malformed),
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
                let (number, rest) = tokens::number(text)?;
                self.obstacles.undecodable |= overflows(number);
                self.obstacles.respellable =
                    self.obstacles.respellable || private_maps::can_respell(number);
                (Kind::Number, number, rest)
            }
        };
        self.tree.push(kind, token, self.origin(text));
        Some(rest)
    }

    #[inline]
    fn string(&mut self, text: &'a str) -> Option<&'a str> {
        let origin = self.origin(text);
        let string = tokens::string(text.strip_prefix('"')?, &mut self.scratch)?;
        self.obstacles.undecodable |= string.is_broken;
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

/// The text after a bracket or comma, and after any space that follows it.
#[inline]
fn skip_punctuation(text: &str) -> &str {
    skip_space(text.get(1..).unwrap_or_default())
}

/// Whether `number` is too large for an `f64`.
#[inline]
fn overflows(number: &str) -> bool {
    // With fewer digits than this, and at most two in its exponent, it is far below 1e308.
    let is_small =
        number.len() < 200 && !number.bytes().rev().skip(3).any(|byte| matches!(byte, b'e' | b'E'));
    !is_small && serde_json::from_str::<f64>(number).is_err()
}
