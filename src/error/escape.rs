//! Writes text into a message so that it stays text.

use std::fmt::{self, Write as _};

/// Prints on one line, with control and invisible characters escaped.
pub(crate) struct Escaped<'a>(pub(crate) &'a str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| match c {
            '"' | '\'' | '\\' => f.write_char(c),
            _ => write!(f, "{}", c.escape_debug()),
        })
    }
}

/// Prints LF, CR, U+2028 and U+2029 as escapes, and all else unchanged.
pub(crate) struct OneLine<'a>(pub(crate) &'a str);

impl fmt::Display for OneLine<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const BREAKS: [char; 4] = ['\n', '\r', '\u{2028}', '\u{2029}'];
        self.0.split_inclusive(BREAKS).try_for_each(|piece| {
            let mut line = piece.chars();
            match line.next_back() {
                Some(last) if BREAKS.contains(&last) => {
                    write!(f, "{}{}", line.as_str(), last.escape_default())
                }
                _ => f.write_str(piece),
            }
        })
    }
}
