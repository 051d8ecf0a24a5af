//! The exact meaning of a rule. It is `const`, so `literal!` runs the same check at
//! compile time. At run time it sees only text that the quick scan did not clear.

use super::{Family, TextRule};
use crate::error::ValidationError;

#[derive(Clone, Copy)]
enum Flaw {
    Empty,
    TooLong,
    TooShort,
    Nul,
    Traversal,
    /// The first bad character starts this many bytes before the end.
    BadChar(usize),
    Blank,
    NotJwt,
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
    if let Some(first) = &rule.first
        && !first.is_subset(&rule.set)
    {
        return Some("starts_with names a character that the rule does not allow");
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
        Flaw::TooLong => "the literal is longer than the type allows",
        Flaw::TooShort => "the literal is shorter than the type allows",
        Flaw::Nul => "the literal holds a NUL",
        Flaw::Traversal => "the literal holds a path traversal",
        Flaw::BadChar(_) => "the literal holds a character that the type does not allow there",
        Flaw::Blank => "the literal is only white space",
        Flaw::NotJwt => "the literal is not three base64url parts",
    })
}

impl TextRule {
    pub(super) fn check_length(&self, text: &str, max: usize) -> Result<(), ValidationError> {
        let length = self.length(text);
        self.verdict(self.length_flaw(length, max), text, length, max)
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

    const fn length_flaw(&self, length: usize, max: usize) -> Option<Flaw> {
        if length > max {
            Some(Flaw::TooLong)
        } else if length >= self.min {
            None
        } else if length == 0 {
            Some(Flaw::Empty)
        } else {
            Some(Flaw::TooShort)
        }
    }

    const fn flaw(&self, bytes: &[u8], length: usize, max: usize) -> Option<Flaw> {
        if let Some(flaw) = self.length_flaw(length, max) {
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
        match self.family {
            _ if traversal => Some(Flaw::Traversal),
            _ if bad_char.is_some() => bad_char,
            _ if bytes.is_empty() => None,
            Family::NonBlank if is_blank(bytes) => Some(Flaw::Blank),
            Family::Jwt if !is_three_parts(bytes) => Some(Flaw::NotJwt),
            _ => None,
        }
    }

    #[inline]
    pub(super) const fn starts_well(&self, bytes: &[u8]) -> bool {
        match (&self.first, bytes) {
            (Some(set), [first, ..]) => set.has(*first),
            _ => true,
        }
    }

    /// Whether a traversal starts at the head of `rest`.
    const fn climbs(&self, rest: &[u8], part_starts: bool) -> bool {
        match (self.family, rest) {
            (Family::Identifier, [b'.', b'/' | b'\\', ..])
            | (Family::ModelRef, [b'.', b'.', b'/' | b'\\', ..]) => true,
            (Family::ModelRef, [b'.', b'.']) => part_starts,
            (Family::ModelRef, [b'.', b'.', next, ..]) => part_starts && self.ends_part(*next),
            _ => false,
        }
    }

    /// Whether `byte` lies between the parts of a model reference.
    pub(crate) const fn ends_part(&self, byte: u8) -> bool {
        matches!(byte, b'/' | b':') || (byte == b'@' && self.set.has(byte))
    }

    const fn allows_next(&self, rest: &[u8]) -> bool {
        match (self.family, rest) {
            (_, [byte @ 0..=0x7f, ..]) => self.set.has(*byte),
            (Family::Sanitized, [a, b, c, ..]) => !starts_wide_control(*a, *b, *c),
            (Family::Sanitized, [a, b]) => !starts_wide_control(*a, *b, 0),
            (family, _) => !family.is_ascii(),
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
            Flaw::TooShort => ValidationError::TooShort { actual, min: self.min },
            Flaw::Nul => ValidationError::NullByte,
            Flaw::Traversal => ValidationError::PathTraversal,
            Flaw::BadChar(left) => {
                self.bad_char(text.get(text.len().saturating_sub(left)..).unwrap_or_default())
            }
            Flaw::Blank => ValidationError::Blank,
            Flaw::NotJwt => ValidationError::Malformed { expected: JWT_FORM },
        })
    }

    fn bad_char(&self, rest: &str) -> ValidationError {
        let char = rest.chars().next().unwrap_or_default();
        match (self.family, char) {
            // Allowed, but not as the first character.
            _ if self.allows_next(rest.as_bytes()) => {}
            (Family::ModelRef, ';' | '|' | '&' | '$' | '`' | '\n' | '\r') => {
                return ValidationError::ShellMetacharacter { char };
            }
            (Family::Sanitized, '\x1b') => return ValidationError::AnsiEscape,
            (Family::Sanitized, _) => return ValidationError::ControlCharacter { char },
            _ => {}
        }
        ValidationError::InvalidCharacters { found: char.into() }
    }
}

pub(super) const JWT_FORM: &str = "three base64url parts joined by '.'";

/// Whether these UTF-8 bytes start a C1 control, U+202A to U+202E, or U+2066 to U+2069.
/// It has no branches, so that the scan vectorises.
#[inline]
pub(super) const fn starts_wide_control(a: u8, b: u8, c: u8) -> bool {
    let c1 = (a == 0xc2) & (b < 0xa0);
    let embedding = (b == 0x80) & (c.wrapping_sub(0xaa) < 5);
    let isolate = (b == 0x81) & (c.wrapping_sub(0xa6) < 4);
    c1 | ((a == 0xe2) & (embedding | isolate))
}

/// Whether the UTF-8 in `rest` is all Unicode `White_Space`.
pub(super) const fn is_blank(mut rest: &[u8]) -> bool {
    loop {
        rest = match rest {
            [] => return true,
            [b'\t'..=b'\r' | b' ', tail @ ..]
            | [0xc2, 0x85 | 0xa0, tail @ ..]
            | [0xe1, 0x9a, 0x80, tail @ ..]
            | [0xe2, 0x80, 0x80..=0x8a | 0xa8 | 0xa9 | 0xaf, tail @ ..]
            | [0xe2, 0x81, 0x9f, tail @ ..]
            | [0xe3, 0x80, 0x80, tail @ ..] => tail,
            _ => return false,
        };
    }
}

/// Whether there are three parts, none empty and none of a length that base64 lacks.
pub(super) const fn is_three_parts(mut rest: &[u8]) -> bool {
    let (mut dots, mut length) = (0usize, 0usize);
    loop {
        match rest {
            [] | [b'.', ..] if length == 0 || length % 4 == 1 => return false,
            [] => return dots == 2,
            [b'.', tail @ ..] => (dots, length, rest) = (dots.saturating_add(1), 0, tail),
            [_, tail @ ..] => (length, rest) = (length.saturating_add(1), tail),
        }
    }
}
