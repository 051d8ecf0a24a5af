//! JSON as a `Tree`. serde_json judges the syntax and decodes escapes, but tells no
//! positions, so the tokens of the text that it passed are found here.

use serde::de::IgnoredAny;

use crate::document::Limits;
use crate::format::syntax;
use crate::report::{Location, Report};
use crate::search::{Kind, Tree};

const SPACE: [char; 4] = [' ', '\t', '\n', '\r'];

pub(super) fn parse(text: &str, limits: &Limits) -> Result<Tree, Report> {
    if text.trim_start_matches(SPACE).is_empty() {
        return Err(Report::unread(
            "syntax",
            "is empty; expected JSON",
            Some(Location::of(text, 0)),
        ));
    }
    let Err(error) = serde_json::from_str::<IgnoredAny>(text) else { return build(text, limits) };
    let offset = offset_of(&error, text);
    // A fault on the way there, such as too many levels, comes first.
    build(text.get(..offset).unwrap_or_default(), limits)?;
    Err(syntax_error(text, offset, &error))
}

/// serde_json counts lines by LF alone, and columns in bytes.
pub(super) fn offset_of(error: &serde_json::Error, text: &str) -> usize {
    if error.is_eof() {
        return text.len();
    }
    let lines_before = text.split_inclusive('\n').take(error.line().saturating_sub(1));
    let line_start: usize = lines_before.map(str::len).sum();
    text.floor_char_boundary(line_start.saturating_add(error.column()).saturating_sub(1))
}

fn syntax_error(text: &str, offset: usize, error: &serde_json::Error) -> Report {
    let (before, after) = text.split_at_checked(offset).unwrap_or_default();
    let before = before.trim_end_matches(SPACE);
    // serde_json's syntax messages are fixed text, and then the position.
    let message = error.to_string();
    let reason = match after.as_bytes() {
        [] => "the document ends too early; is a bracket or quote left open?",
        [b'/', b'/' | b'*', ..] | [b'#', ..] => "JSON has no comments; remove this one",
        [b'}' | b']', ..] if before.ends_with(',') => {
            let comma = before.len().saturating_sub(1);
            return syntax::error(text, comma, "JSON allows no trailing comma; remove this one");
        }
        [b'\'', ..] if !before.ends_with('\\') => "JSON has no single quotes; use double ones",
        [b'N', b'a', b'N', ..] | [b'I', b'n', b'f', ..] => {
            "JSON has no NaN or Infinity; give a finite number"
        }
        _ if message.starts_with("invalid escape") => r"invalid escape; write a backslash as \\",
        _ if message.starts_with("trailing characters") => {
            "more follows the end of the document; give one JSON value"
        }
        _ => message.split(" at line ").next().unwrap_or_default(),
    };
    syntax::error(text, offset, reason)
}

/// `text` is valid JSON, or the start of it.
fn build(text: &str, limits: &Limits) -> Result<Tree, Report> {
    let mut tree = Tree::default();
    tree.obeys_hints = true;
    let mut rest = text;
    while let Some(first) = rest.bytes().next() {
        let offset = text.len().saturating_sub(rest.len());
        let length = match first {
            b'"' => string_length(rest.as_bytes()),
            b'-' | b'0'..=b'9' | b't' | b'f' | b'n' => {
                rest.bytes().position(|byte| matches!(byte, 0..=b' ' | b',' | b']' | b'}'))
            }
            _ => Some(1),
        };
        let token;
        (token, rest) =
            length.and_then(|length| rest.split_at_checked(length)).unwrap_or((rest, ""));
        let (kind, token) = match first {
            b'[' | b'{' if tree.depth() >= limits.depth => {
                return Err(limits.too_deep(text, offset));
            }
            b'[' => (Kind::List, ""),
            b'{' => (Kind::Map, ""),
            b'n' => (Kind::Null, ""),
            b't' | b'f' => (Kind::Bool, token),
            b'-' | b'0'..=b'9' => (Kind::Number, token),
            b'"' if length.is_some() && token.contains('\\') => {
                let lone =
                    |_| syntax::error(text, offset, r"a \u escape is half of a surrogate pair");
                tree.push(
                    Kind::Text,
                    &serde_json::from_str::<String>(token).map_err(lone)?,
                    offset,
                );
                continue;
            }
            b'"' => (Kind::Text, token.trim_matches('"')),
            b']' | b'}' => {
                tree.close();
                continue;
            }
            _ => continue,
        };
        tree.push(kind, token, offset);
    }
    Ok(tree)
}

/// The length of the string at the head of `bytes`, with its quotes.
fn string_length(bytes: &[u8]) -> Option<usize> {
    let mut end = 1usize;
    loop {
        end = end.saturating_add(memchr::memchr2(b'"', b'\\', bytes.get(end..)?)?);
        match bytes.get(end)? {
            b'"' => return end.checked_add(1),
            _ => end = end.saturating_add(2),
        }
    }
}
