//! A rule in words, and a value that it accepts.

use std::fmt;

use super::family::{EMAIL_FORM, HOSTNAME_FORM, JWT_FORM};
use super::set::AsciiSet;
use super::shape::LONGEST_LABEL;
use super::{Family, TextRule};
use crate::error::display::count;
use crate::error::escape::Escaped;

/// What the rule expects, such as `1 to 256 of 0-9 A-Z a-z - _`.
impl fmt::Display for TextRule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(words) = self.expected {
            return write!(f, "{}", Escaped(words));
        }
        let (count, set) = (count(self.min, self.most_chars()), &self.set);
        match self.family {
            Family::Ascii | Family::Identifier => write!(f, "{count} of {set}"),
            Family::ModelRef => write!(f, "{count} of {set} with no '..' part"),
            Family::Jwt => write!(f, "{count} bytes in {JWT_FORM}"),
            Family::Email => write!(f, "{EMAIL_FORM}, of {count} ASCII characters"),
            Family::Hostname => write!(f, "{HOSTNAME_FORM}, and {count} in all"),
            Family::Prompt | Family::NonBlank => write!(f, "{count} characters with no NUL"),
            Family::Sanitized | Family::Text => {
                write!(f, "{count} characters with no control characters")
            }
            Family::Line => write!(f, "{count} characters on one line, with no control characters"),
            Family::FileName => write!(
                f,
                "a file name of {count} characters, with no control characters and none of \
                 / \\ : * ? \" < > |"
            ),
        }?;
        if self.refuses_blank() {
            f.write_str(", not all white space")?;
        }
        if self.limits_bytes() {
            write!(f, ", in at most {} bytes", self.max_bytes)?;
        }
        if let Some(forbidden) = self.forbidden.as_ref().filter(|_| !self.family.lists_its_set()) {
            write!(f, ", with none of {forbidden}")?;
        }
        if let Some(first) = &self.first {
            write!(f, ", starting with one of {first}")?;
        }
        if let Some(last) = &self.last {
            write!(f, ", ending with one of {last}")?;
        }
        if let Some(function) = &self.function {
            write!(f, ", and {}", Escaped(function.expected))?;
        }
        Ok(())
    }
}

impl TextRule {
    /// The most characters that can pass, since each takes at least one byte.
    pub(crate) fn most_chars(&self) -> usize {
        self.max.min(self.max_bytes)
    }

    /// Whether text of no more than [`most_chars`](Self::most_chars) can have too many bytes.
    pub(crate) fn limits_bytes(&self) -> bool {
        !self.family.is_ascii() && self.max_bytes < self.max.saturating_mul(4)
    }

    /// The rule's example, or else a plain, short value made from its alphabet.
    pub(crate) fn sample(&self) -> String {
        if let Some(example) = self.example {
            return example.to_owned();
        }
        let plainest = |set: &AsciiSet| set.members().next().unwrap_or('a');
        let [first, last] = [&self.first, &self.last].map(|end| end.as_ref().unwrap_or(&self.set));
        let filler = plainest(&self.set);
        let length = match self.family {
            Family::Email => self.min.max(3),
            Family::Jwt => self.min.saturating_sub(6).max(2).next_multiple_of(2).saturating_add(6),
            _ => self.min.max(1),
        };
        if length == 1
            && let Some(both_ends) = first.members().find(|&c| last.has(c as u8))
        {
            return both_ends.into();
        }
        let positions = 0..length.max(2);
        let chars = positions.clone().zip(positions.rev()).map(|ends| match (self.family, ends) {
            (_, (0, _)) => plainest(first),
            (_, (_, 0)) => plainest(last),
            (Family::Email, (_, 1)) => '@',
            (Family::Jwt, (_, 2 | 5)) => '.',
            (Family::Hostname, (_, left)) if left % LONGEST_LABEL == LONGEST_LABEL / 2 => '.',
            _ => filler,
        });
        chars.collect()
    }
}
