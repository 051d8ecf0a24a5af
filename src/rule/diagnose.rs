//! The exact meaning of a rule. It is `const`, so `literal!` runs the same check at
//! compile time. At run time it sees only text that the quick scan did not clear.

use super::shape::is_blank;
use super::{Family, TextRule};
use crate::error::ValidationError;

#[derive(Clone, Copy)]
enum Flaw {
    Empty,
    TooLong,
    TooManyBytes,
    TooShort,
    Nul,
    Traversal,
    /// The first bad character starts this many bytes before the end.
    BadChar(usize),
    Blank,
    /// The form that it should have.
    Malformed(&'static str),
}

/// Why `rule` cannot make a type, if it cannot.
pub const fn rule_mistake(rule: &TextRule) -> Option<&'static str> {
    if rule.mistake.is_some() {
        return rule.mistake;
    }
    if rule.min > rule.max {
        return Some("the rule's min_chars is above its max_chars");
    }
    if rule.max == 0 {
        return Some("the rule's max_chars is 0, so it accepts no text");
    }
    if rule.min > rule.max_bytes || rule.max_bytes == 0 {
        return Some("the rule's max_bytes is 0, or below its min_chars");
    }
    let first = if let Some(first) = &rule.first { first } else { &rule.set };
    let last = if let Some(last) = &rule.last { last } else { &rule.set };
    if !first.is_subset(&rule.set) {
        return Some("starts_with names a character that the rule does not allow");
    }
    if !last.is_subset(&rule.set) {
        return Some("ends_with names a character that the rule does not allow");
    }
    if first.is_empty() || last.is_empty() {
        return Some("forbid leaves no character to start or to end with");
    }
    match rule.example {
        Some(example) if rule.const_flaw(example).is_some() => {
            Some("the rule refuses its own example")
        }
        None if rule.function.is_some() => {
            Some("a rule with a function needs .example(\"a valid value\")")
        }
        _ => None,
    }
}

/// Why `text` cannot be a literal of `rule`, if it cannot.
pub const fn literal_mistake(rule: &TextRule, text: &str) -> Option<&'static str> {
    if rule.function.is_some() {
        return Some("literal! cannot run a rule's function at compile time; use try_from");
    }
    let Some(flaw) = rule.const_flaw(text) else { return None };
    Some(match flaw {
        Flaw::Empty => "the literal is empty",
        Flaw::TooLong | Flaw::TooManyBytes => "the literal is longer than the type allows",
        Flaw::TooShort => "the literal is shorter than the type allows",
        Flaw::Nul => "the literal holds a NUL",
        Flaw::Traversal => "the literal holds a path traversal",
        Flaw::BadChar(_) => "the literal holds a character that the type does not allow there",
        Flaw::Blank => "the literal is only white space",
        Flaw::Malformed(_) if matches!(rule.family, Family::Jwt) => {
            "the literal is not three base64url parts"
        }
        Flaw::Malformed(_) => "the literal does not have the form that the type needs",
    })
}

impl TextRule {
    pub(super) fn check_length(&self, text: &str, max: usize) -> Result<(), ValidationError> {
        let length = self.length(text);
        self.verdict(self.length_flaw(text.as_bytes(), length, max), text, length, max)
    }

    #[cold]
    pub(super) fn diagnose(&self, text: &str, max: usize) -> Result<(), ValidationError> {
        let length = self.length(text);
        self.verdict(self.flaw(text.as_bytes(), length, max), text, length, max)
    }

    fn length(&self, text: &str) -> usize {
        if self.counts_bytes() { text.len() } else { text.chars().count() }
    }

    const fn counts_bytes(&self) -> bool {
        matches!(self.family, Family::Jwt)
    }

    const fn const_flaw(&self, text: &str) -> Option<Flaw> {
        let (mut length, mut rest) = (0usize, text.as_bytes());
        while let [byte, tail @ ..] = rest {
            if self.counts_bytes() || !matches!(byte, 0x80..=0xbf) {
                length = length.saturating_add(1);
            }
            rest = tail;
        }
        self.flaw(text.as_bytes(), length, self.max)
    }

    const fn length_flaw(&self, bytes: &[u8], length: usize, max: usize) -> Option<Flaw> {
        if length > max {
            Some(Flaw::TooLong)
        } else if bytes.len() > self.max_bytes {
            Some(Flaw::TooManyBytes)
        } else if length >= self.min {
            None
        } else if length == 0 {
            Some(Flaw::Empty)
        } else {
            Some(Flaw::TooShort)
        }
    }

    const fn flaw(&self, bytes: &[u8], length: usize, max: usize) -> Option<Flaw> {
        if let Some(flaw) = self.length_flaw(bytes, length, max) {
            return Some(flaw);
        }
        let (mut traversal, mut bad_char) = (false, None);
        if !self.starts_well(bytes) {
            bad_char = Some(Flaw::BadChar(bytes.len()));
        }
        let (mut rest, mut part_starts) = (bytes, true);
        while let [byte, tail @ ..] = rest {
            if *byte == 0 {
                return Some(Flaw::Nul);
            }
            traversal |= self.climbs(rest, part_starts);
            if bad_char.is_none() && !self.allows_next(rest) {
                bad_char = Some(Flaw::BadChar(rest.len()));
            }
            (rest, part_starts) = (tail, self.ends_part(*byte));
        }
        if bad_char.is_none() && !self.ends_well(bytes) {
            bad_char = Some(Flaw::BadChar(last_char_size(bytes)));
        }
        match self.family.missed_form(bytes) {
            _ if traversal => Some(Flaw::Traversal),
            _ if bad_char.is_some() => bad_char,
            _ if bytes.is_empty() => None,
            _ if self.refuses_blank() && is_blank(bytes) => Some(Flaw::Blank),
            Some(form) => Some(Flaw::Malformed(form)),
            None => None,
        }
    }

    /// Whether it refuses text that is only white space.
    #[inline]
    pub(crate) const fn refuses_blank(&self) -> bool {
        match self.family {
            Family::NonBlank => true,
            Family::Text | Family::Line => self.min > 0,
            _ => false,
        }
    }

    #[inline]
    pub(super) const fn starts_well(&self, bytes: &[u8]) -> bool {
        match (&self.first, bytes) {
            (Some(set), [first, ..]) => set.has(*first),
            _ => true,
        }
    }

    #[inline]
    pub(super) const fn ends_well(&self, bytes: &[u8]) -> bool {
        match (&self.last, bytes) {
            (Some(set), [.., last]) => set.has(*last),
            _ => true,
        }
    }

    /// Whether a traversal starts at the head of `rest`.
    const fn climbs(&self, rest: &[u8], part_starts: bool) -> bool {
        match (self.family, rest) {
            (Family::Identifier, [b'.', b'/' | b'\\', ..])
            | (Family::ModelRef, [b'.', b'.', b'/' | b'\\', ..]) => true,
            (Family::ModelRef, [b'.', b'.']) => part_starts,
            (Family::FileName, [b'.'] | [b'.', b'.'] | [b'.', b'.', b'/' | b'\\', ..]) => {
                part_starts
            }
            (Family::ModelRef, [b'.', b'.', next, ..]) => part_starts && self.ends_part(*next),
            _ => false,
        }
    }

    /// Whether `byte` lies between the parts of a model reference or a path.
    pub(crate) const fn ends_part(&self, byte: u8) -> bool {
        matches!(byte, b'/' | b':')
            || (byte == b'@' && matches!(self.family, Family::ModelRef) && self.set.has(byte))
    }

    /// Whether the character at the head of `rest` is allowed, at least away from the ends.
    pub(crate) const fn allows_next(&self, rest: &[u8]) -> bool {
        let (sanitized, one_line) = (self.family.is_sanitized(), self.family.is_one_line());
        match rest {
            [byte @ 0..=0x7f, ..] => self.set.has(*byte),
            [a, b, c, ..] if sanitized => !starts_wide_control(*a, *b, *c, one_line),
            [a, b] if sanitized => !starts_wide_control(*a, *b, 0, one_line),
            _ => !self.family.is_ascii(),
        }
    }

    fn verdict(
        &self,
        flaw: Option<Flaw>,
        text: &str,
        actual: usize,
        max: usize,
    ) -> Result<(), ValidationError> {
        let Some(flaw) = flaw else { return Ok(()) };
        Err(match flaw {
            Flaw::Empty => ValidationError::Empty,
            Flaw::TooLong => ValidationError::TooLong { actual, max },
            Flaw::TooManyBytes => {
                ValidationError::TooLong { actual: text.len(), max: self.max_bytes }
            }
            Flaw::TooShort => ValidationError::TooShort { actual, min: self.min },
            Flaw::Nul => ValidationError::NullByte,
            Flaw::Traversal => ValidationError::PathTraversal,
            Flaw::BadChar(left) => {
                self.bad_char(text.get(text.len().saturating_sub(left)..).unwrap_or_default())
            }
            Flaw::Blank => ValidationError::Blank,
            Flaw::Malformed(expected) => ValidationError::Malformed { expected },
        })
    }

    fn bad_char(&self, rest: &str) -> ValidationError {
        let char = rest.chars().next().unwrap_or_default();
        match (self.family, char) {
            // Allowed, but not as the first or the last character.
            _ if self.allows_next(rest.as_bytes()) => {}
            (Family::ModelRef, ';' | '|' | '&' | '$' | '`' | '\n' | '\r') => {
                return ValidationError::ShellMetacharacter { char };
            }
            (family, '\x1b') if family.is_sanitized() => return ValidationError::AnsiEscape,
            (family, _) if family.is_sanitized() && !matches!(char, ' '..='~') => {
                return ValidationError::ControlCharacter { char };
            }
            _ => {}
        }
        ValidationError::InvalidCharacters { found: char.into() }
    }
}

/// The number of bytes in the last character of this UTF-8.
const fn last_char_size(bytes: &[u8]) -> usize {
    match bytes {
        [.., 0xf0..=0xff, _, _, _] => 4,
        [.., 0xe0..=0xef, _, _] => 3,
        [.., 0xc0..=0xdf, _] => 2,
        _ => 1,
    }
}

/// Whether these UTF-8 bytes start a C1 control, U+202A to U+202E, or U+2066 to U+2069. For
/// `one_line`, U+2028 and U+2029 count too. It has no branches, so that the scan vectorises.
#[inline(always)]
pub(super) const fn starts_wide_control(a: u8, b: u8, c: u8, one_line: bool) -> bool {
    let c1 = (a == 0xc2) & (b < 0xa0);
    let line_break = one_line & (c.wrapping_sub(0xa8) < 2);
    let embedding = (b == 0x80) & (line_break | (c.wrapping_sub(0xaa) < 5));
    let isolate = (b == 0x81) & (c.wrapping_sub(0xa6) < 4);
    c1 | ((a == 0xe2) & (embedding | isolate))
}
