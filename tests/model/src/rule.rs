//! Text rules, one character at a time.

use input_validation::ValidationError::*;

use crate::Verdict;

/// What a rule starts from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Base {
    /// No character at all, as `TextRule::ascii` before its set.
    Nothing,
    Identifier,
    ModelRef,
    Prompt,
    SanitizedText,
    NonBlank,
    EnvName,
    Scope,
    Jwt,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub base: Base,
    pub also: Vec<char>,
    pub first: Option<Vec<char>>,
    pub min: usize,
    pub max: usize,
}

impl Base {
    pub fn rule(self) -> Rule {
        let (min, max) = match self {
            Self::Nothing | Self::Identifier | Self::EnvName | Self::Scope => (1, 256),
            Self::ModelRef => (1, 512),
            Self::Prompt | Self::SanitizedText => (0, 100_000),
            Self::NonBlank => (1, 100_000),
            Self::Jwt => (1, 4096),
        };
        let first = (self == Self::EnvName)
            .then(|| ('A'..='Z').chain('a'..='z').chain(['_']).collect::<Vec<_>>());
        Rule { base: self, also: Vec::new(), first, min, max }
    }

    fn allows(self, c: char) -> bool {
        match self {
            Self::Nothing => false,
            Self::Identifier => c.is_ascii_alphanumeric() || matches!(c, '_' | '-'),
            Self::ModelRef => c.is_ascii_alphanumeric() || matches!(c, '_' | '-' | '/' | ':' | '.'),
            Self::Prompt | Self::NonBlank => true,
            Self::SanitizedText => match c {
                '\t' | '\n' | '\r' => true,
                '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => false,
                _ => !c.is_control(),
            },
            Self::EnvName => c.is_ascii_alphanumeric() || c == '_',
            Self::Scope => c.is_ascii_graphic() && c != '"' && c != '\\',
            Self::Jwt => c.is_ascii_alphanumeric() || matches!(c, '_' | '-' | '.'),
        }
    }

    fn has_traversal(self, text: &str, allows_at: bool) -> bool {
        match self {
            Self::Identifier => text.contains("./") || text.contains(".\\"),
            Self::ModelRef => {
                text.contains("../")
                    || text.contains("..\\")
                    || text
                        .split(|c| c == '/' || c == ':' || (c == '@' && allows_at))
                        .any(|part| part == "..")
            }
            _ => false,
        }
    }
}

impl Rule {
    /// The rule of `ProviderModelRef`.
    pub fn provider_model_ref() -> Self {
        Self { also: vec!['@'], ..Base::ModelRef.rule() }
    }

    pub fn allows(&self, c: char) -> bool {
        self.base.allows(c) || self.also.contains(&c)
    }

    /// The checks stand in the order of the table of errors, so the earliest row wins.
    pub fn check(&self, text: &str) -> Verdict {
        let actual = if self.base == Base::Jwt { text.len() } else { text.chars().count() };
        if actual == 0 {
            return if self.min == 0 { Ok(()) } else { Err(Empty) };
        }
        if actual > self.max {
            return Err(TooLong { actual, max: self.max });
        }
        if actual < self.min {
            return Err(TooShort { actual, min: self.min });
        }
        if text.contains('\0') {
            return Err(NullByte);
        }
        if self.base.has_traversal(text, self.allows('@')) {
            return Err(PathTraversal);
        }
        for (index, char) in text.chars().enumerate() {
            if !self.allows(char) {
                return Err(match self.base {
                    Base::ModelRef if ";|&$`\n\r".contains(char) => ShellMetacharacter { char },
                    Base::SanitizedText if char == '\x1b' => AnsiEscape,
                    Base::SanitizedText => ControlCharacter { char },
                    _ => InvalidCharacters { found: char.to_string() },
                });
            }
            if index == 0 && self.first.as_ref().is_some_and(|first| !first.contains(&char)) {
                return Err(InvalidCharacters { found: char.to_string() });
            }
        }
        match self.base {
            Base::NonBlank if text.chars().all(char::is_whitespace) => Err(Blank),
            Base::Jwt if !is_compact_token(text) => {
                Err(Malformed { expected: "three base64url parts joined by '.'" })
            }
            _ => Ok(()),
        }
    }
}

/// One character left over from groups of four holds six bits, which is no whole byte.
fn is_compact_token(text: &str) -> bool {
    let parts: Vec<&str> = text.split('.').collect();
    parts.len() == 3 && parts.iter().all(|part| !part.is_empty() && part.len() % 4 != 1)
}

/// The characters that a set such as `a-z_-` names, or `None` if it is faulty.
pub fn set(notation: &str) -> Option<Vec<char>> {
    let chars: Vec<char> = notation.chars().collect();
    if chars.is_empty() || chars.iter().any(|&c| c == '\0' || !c.is_ascii()) {
        return None;
    }
    let (mut members, mut at) = (Vec::new(), 0);
    while at < chars.len() {
        if at + 2 < chars.len() && chars[at + 1] == '-' {
            if chars[at] > chars[at + 2] {
                return None;
            }
            members.extend(chars[at]..=chars[at + 2]);
            at += 3;
        } else {
            members.push(chars[at]);
            at += 1;
        }
    }
    Some(members)
}
