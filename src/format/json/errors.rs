//! Says what is wrong with text that is not JSON.

use serde::de::IgnoredAny;

use crate::format::syntax;
use crate::report::char_start;
use crate::report::{Location, Report};

const SPACE: [char; 4] = [' ', '\t', '\n', '\r'];

/// Reports malformed `text`. We have serde_json parse it, to learn the place and the reason.
#[cold]
pub(super) fn report(text: &str) -> Report {
    let whole = |message| Report::unread("syntax", message, Some(Location::of(text, 0)));
    match serde_json::from_str::<IgnoredAny>(text) {
        Err(_) if text.trim_start_matches(SPACE).is_empty() => whole("is empty; expected JSON"),
        Err(error) => reword(text, &error),
        Ok(_) => whole("syntax error"),
    }
}

/// The byte at which `error` lies. serde_json counts lines by LF alone, and columns in bytes.
pub(super) fn offset_of(error: &serde_json::Error, text: &str) -> usize {
    if error.is_eof() {
        return text.len();
    }
    let lines_before = text.split_inclusive('\n').take(error.line().saturating_sub(1));
    let line_start: usize = lines_before.map(str::len).sum();
    char_start(text, line_start.saturating_add(error.column()).saturating_sub(1))
}

/// Names the usual mistakes, and keeps serde_json's reason for the rest.
fn reword(text: &str, error: &serde_json::Error) -> Report {
    let offset = offset_of(error, text);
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
