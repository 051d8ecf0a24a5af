//! Holds a document to the limits when it comes as values, and so has no text to measure.

use crate::document::Limits;
use crate::report::Report;

pub(super) struct Tally<'a> {
    limits: &'a Limits,
    /// The fewest bytes that the values so far would take as JSON, with a comma after each.
    bytes: usize,
}

impl<'a> Tally<'a> {
    pub(super) fn new(limits: &'a Limits) -> Self {
        Self { limits, bytes: 0 }
    }

    /// Counts a key or value that holds `text` bytes of text.
    #[inline]
    pub(super) fn count(&mut self, text: usize) -> Result<(), Report> {
        let without_comma = self.bytes.saturating_add(text.max(1));
        self.bytes = without_comma.saturating_add(1);
        self.limits.check_size(without_comma)
    }

    /// The level of the values inside a list or map at `level`. The whole document is at level 0.
    #[inline]
    pub(super) fn inside(&self, level: usize) -> Result<usize, Report> {
        if level >= self.limits.depth {
            return Err(self.limits.too_deep_at(None));
        }
        Ok(level.saturating_add(1))
    }
}
