//! Turns bytes into text. A byte-order mark may choose UTF-16, and without one they must be UTF-8.

use std::borrow::Cow;

use crate::report::{Location, Report};

/// `bytes` as text, if they are UTF-8. Every reader checks here, since simdutf8 is several times
/// as fast as `str::from_utf8` on text that is not ASCII.
#[inline]
pub(crate) fn utf8(bytes: &[u8]) -> Option<&str> {
    simdutf8::basic::from_utf8(bytes).ok()
}

/// `text` without its byte-order mark, if it has one.
pub(crate) fn without_mark(text: &str) -> &str {
    text.strip_prefix('\u{feff}').unwrap_or(text)
}

/// The text of a file or body, with no byte-order mark.
#[inline]
pub(crate) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Report> {
    match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => Err(refuse("is UTF-32", "")),
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes).map(Cow::Owned),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes).map(Cow::Owned),
        [0, 1..=0xff, ..] | [1..=0xff, 0, ..] => {
            Err(refuse("looks like UTF-16 with no byte-order mark", ""))
        }
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => match utf8(rest) {
            Some(text) => Ok(Cow::Borrowed(text)),
            None => {
                let good = rest.utf8_chunks().next().map_or("", |chunk| chunk.valid());
                Err(refuse("is not UTF-8 (perhaps Latin-1 or Windows-1252)", good))
            }
        },
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Report> {
    let (pairs, odd) = bytes.as_chunks();
    let mut text = String::with_capacity(pairs.len());
    let mut chars = char::decode_utf16(pairs.iter().copied().map(unit));
    match chars.try_for_each(|char| char.map(|char| text.push(char))) {
        Ok(()) if odd.is_empty() => Ok(text),
        _ => Err(refuse("is broken UTF-16", &text)),
    }
}

/// `good` is the text before the fault.
#[cold]
fn refuse(problem: &str, good: &str) -> Report {
    Report::unread(
        "encoding",
        format!("{problem}; save it as UTF-8"),
        Some(Location::of(good, good.len())),
    )
}
