//! Percent-encoding that is not UTF-8, for which the usual decoders put U+FFFD in silence.

use std::borrow::Cow;

use crate::report::Report;

/// Decodes the escapes from `%80` up, and refuses them unless they make UTF-8.
///
/// No such byte divides or escapes anything, so the result means what `text` did. The decoder
/// that reads it next has that much less to do, which pays for the check.
pub(crate) fn unescape_non_ascii(text: &str) -> Result<Cow<'_, str>, Report> {
    let mut rest = text.as_bytes();
    // With no branch in it, this scan is vectorized.
    let neighbours = rest.iter().zip(rest.get(1..).unwrap_or_default());
    if !neighbours.fold(false, |any, (&one, &next)| any | ((one == b'%') & (next >= b'8'))) {
        return Ok(text.into());
    }
    let mut bytes = vec![0; text.len()];
    let mut length = 0_usize;
    for slot in &mut bytes {
        (*slot, rest) = match rest {
            [b'%', high, low, after @ ..] => match non_ascii(*high, *low) {
                Some(byte) => (byte, after),
                None => (b'%', rest.get(1..).unwrap_or_default()),
            },
            [byte, after @ ..] => (*byte, after),
            [] => break,
        };
        length = length.wrapping_add(1);
    }
    bytes.truncate(length);
    String::from_utf8(bytes).map(Cow::Owned).map_err(|_| not_utf8())
}

/// The byte of these two hex digits, if it is not ASCII.
#[inline]
fn non_ascii(high: u8, low: u8) -> Option<u8> {
    let digit = |byte: u8| char::from(byte).to_digit(16);
    u8::try_from(digit(high).filter(|high| *high >= 8)? << 4 | digit(low)?).ok()
}

pub(crate) fn not_utf8() -> Report {
    Report::unread("encoding", "the percent-encoding is not UTF-8; encode it as UTF-8", None)
}
