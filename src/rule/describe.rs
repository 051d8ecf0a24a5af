//! A rule in words, and a value that it accepts.

use std::fmt;

use super::diagnose::JWT_FORM;
use super::{Family, TextRule};
use crate::error::escape::Escaped;

/// What the rule expects, such as `1 to 256 of 0-9 A-Z a-z - _`.
impl fmt::Display for TextRule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.min, self.max) {
            (min, max) if min == max => write!(f, "{max} ")?,
            (0, max) => write!(f, "up to {max} ")?,
            (min, max) => write!(f, "{min} to {max} ")?,
        }
        match self.family {
            Family::Ascii | Family::Identifier => write!(f, "of {}", self.set)?,
            Family::ModelRef => write!(f, "of {} with no '..' part", self.set)?,
            Family::Jwt => write!(f, "bytes in {JWT_FORM}")?,
            Family::Prompt => f.write_str("characters with no NUL")?,
            Family::NonBlank => f.write_str("characters with no NUL, not all white space")?,
            Family::Sanitized => f.write_str("characters with no control characters")?,
        }
        if let Some(first) = &self.first {
            write!(f, ", starting with one of {first}")?;
        }
        if let Some(function) = &self.function {
            write!(f, ", and {}", Escaped(function.expected))?;
        }
        Ok(())
    }
}

impl TextRule {
    /// The rule's example, or else a plain, short value made from its alphabet.
    pub(crate) fn sample(&self) -> String {
        if let Some(example) = self.example {
            return example.to_owned();
        }
        let first = self.first.as_ref().unwrap_or(&self.set).members().take(1);
        let filler = self.set.members().next().into_iter().cycle();
        let mut sample: String = first.chain(filler).take(self.min.max(1)).collect();
        if self.family == Family::Jwt {
            let padding = sample.len().next_multiple_of(2).saturating_sub(sample.len());
            sample.push_str(&"a".repeat(padding));
            sample.push_str(".aa.aa");
        }
        sample
    }
}
