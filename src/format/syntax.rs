//! Words a syntax error. Where the cause is hard to see, such as a curly quote that a word
//! processor put in, the message names that in place of the parser's reason.

use crate::error::escape::Escaped;
use crate::report::{Location, Report, char_start};

/// The report of a syntax error at the byte `offset`. `reason` must hold nothing of the input.
pub(super) fn error(text: &str, offset: usize, reason: &str) -> Report {
    let (before, after) = text.split_at_checked(char_start(text, offset)).unwrap_or_default();
    // serde_json's error is at the start of a code fence, and toml_parser's at the end of its line.
    let line_so_far = before.rsplit('\n').next().unwrap_or_default();
    let fence = (after.starts_with("```") || line_so_far.starts_with("```"))
        .then_some("a Markdown code fence; remove it");
    let lookalike = |char: Option<char>| match char? {
        '“' | '”' | '„' | '‘' | '’' => Some("a curly quote; use a straight one"),
        '\u{a0}' | '\u{202f}' | '\u{3000}' => Some("a non-breaking or wide space; use a plain one"),
        '\u{200b}' | '\u{feff}' => Some("an invisible character; remove it"),
        _ => None,
    };
    let found = lookalike(after.chars().next()).or(lookalike(before.chars().next_back())).or(fence);
    let message = match found {
        Some(found) => format!("syntax error: found {found}"),
        None => format!("syntax error: {}", Escaped(reason)),
    };
    Report::unread("syntax", message, Some(Location::of(text, offset)))
}
