//! Lines and columns.

use std::fmt;

/// A place in a document. It prints as `LINE:COLUMN`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Location {
    line: usize,
    column: usize,
}

impl Location {
    /// The line, from 1. LF, CRLF and a lone CR each end one.
    #[must_use]
    pub const fn line(self) -> usize {
        self.line
    }

    /// The column, from 1, in characters.
    #[must_use]
    pub const fn column(self) -> usize {
        self.column
    }

    /// The place of the byte at `offset`.
    pub(crate) fn of(text: &str, offset: usize) -> Self {
        Locator::new(text).advance(offset)
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// Locates rising offsets in one sweep of the text.
pub(crate) struct Locator<'a> {
    text: &'a str,
    offset: usize,
    at: Location,
}

impl<'a> Locator<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Self { text, offset: 0, at: Location { line: 1, column: 1 } }
    }

    pub(crate) fn advance(&mut self, offset: usize) -> Location {
        let offset = char_start(self.text, offset);
        let ahead = self.text.as_bytes().get(self.offset..).unwrap_or_default();
        let passed = self.text.get(self.offset..offset).unwrap_or_default();
        let mut line = passed;
        for end in memchr::memchr2_iter(b'\n', b'\r', passed.as_bytes()) {
            if !matches!(ahead.get(end..), Some([b'\r', b'\n', ..])) {
                self.at = Location { line: self.at.line.saturating_add(1), column: 1 };
                line = passed.get(end.saturating_add(1)..).unwrap_or_default();
            }
        }
        self.at.column = self.at.column.saturating_add(line.chars().count());
        self.offset = offset;
        self.at
    }
}

/// The start of the character that holds the byte at `offset`, or the end of `text`.
pub(crate) fn char_start(text: &str, offset: usize) -> usize {
    (0..=offset.min(text.len())).rfind(|&start| text.is_char_boundary(start)).unwrap_or(0)
}
