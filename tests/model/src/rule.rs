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
    Text,
    Line,
    Email,
    Hostname,
    FileName,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub base: Base,
    pub also: Vec<char>,
    pub forbidden: Vec<char>,
    pub first: Option<Vec<char>>,
    pub last: Option<Vec<char>>,
    pub min: usize,
    pub max: usize,
    pub max_bytes: usize,
}

impl Base {
    pub fn rule(self) -> Rule {
        let (min, max) = match self {
            Self::Nothing | Self::Identifier | Self::EnvName | Self::Scope => (1, 256),
            Self::ModelRef => (1, 512),
            Self::Prompt | Self::SanitizedText | Self::Text | Self::Line => (0, 100_000),
            Self::NonBlank => (1, 100_000),
            Self::Jwt => (1, 4096),
            Self::Email => (1, 254),
            Self::Hostname => (1, 253),
            Self::FileName => (1, 255),
        };
        let first = (self == Self::EnvName)
            .then(|| ('A'..='Z').chain('a'..='z').chain(['_']).collect::<Vec<_>>());
        let max_bytes = if self == Self::FileName { 255 } else { usize::MAX };
        Rule {
            base: self,
            also: Vec::new(),
            forbidden: Vec::new(),
            first,
            last: None,
            min,
            max,
            max_bytes,
        }
    }

    fn allows(self, c: char) -> bool {
        match self {
            Self::Nothing => false,
            Self::Identifier => c.is_ascii_alphanumeric() || matches!(c, '_' | '-'),
            Self::ModelRef => c.is_ascii_alphanumeric() || matches!(c, '_' | '-' | '/' | ':' | '.'),
            Self::Prompt | Self::NonBlank => true,
            Self::SanitizedText | Self::Text => match c {
                '\t' | '\n' | '\r' => true,
                '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => false,
                _ => !c.is_control(),
            },
            Self::Line => Self::Text.allows(c) && !"\t\n\r\u{2028}\u{2029}".contains(c),
            Self::FileName => Self::Line.allows(c) && !r#"/\:*?"<>|"#.contains(c),
            Self::Email => c.is_ascii_graphic() && !r#""(),:;<>[\]"#.contains(c),
            Self::Hostname => c.is_ascii_alphanumeric() || c == '-' || c == '.',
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
            Self::FileName => {
                let parts: Vec<&str> = text.split(['/', ':']).collect();
                matches!(parts.last(), Some(&("." | "..")))
                    || parts.iter().any(|part| part.starts_with("..\\"))
                    || text.starts_with("../")
                    || text.contains("/../")
                    || text.contains(":../")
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
        (self.base.allows(c) || self.also.contains(&c)) && !self.forbidden.contains(&c)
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
        if text.len() > self.max_bytes {
            return Err(TooLong { actual: text.len(), max: self.max_bytes });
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
        let is_sanitized =
            matches!(self.base, Base::SanitizedText | Base::Text | Base::Line | Base::FileName);
        for (index, char) in text.chars().enumerate() {
            if !self.allows(char) {
                return Err(match self.base {
                    Base::ModelRef if ";|&$`\n\r".contains(char) => ShellMetacharacter { char },
                    _ if is_sanitized && char == '\x1b' => AnsiEscape,
                    _ if is_sanitized && (char.is_control() || !char.is_ascii()) => {
                        ControlCharacter { char }
                    }
                    _ => InvalidCharacters { found: char.to_string() },
                });
            }
            if index == 0 && self.first.as_ref().is_some_and(|first| !first.contains(&char)) {
                return Err(InvalidCharacters { found: char.to_string() });
            }
        }
        if let (Some(set), Some(char)) = (&self.last, text.chars().last())
            && !set.contains(&char)
        {
            return Err(InvalidCharacters { found: char.to_string() });
        }
        let is_blank = text.chars().all(char::is_whitespace);
        match self.base {
            Base::NonBlank if is_blank => Err(Blank),
            Base::Text | Base::Line if is_blank && self.min > 0 => Err(Blank),
            Base::Email if !is_address(text) => {
                Err(Malformed { expected: "an email address such as name@example.com" })
            }
            Base::Hostname if !text.split('.').all(is_label) => Err(Malformed {
                expected: "a host name such as db-1.example.com, with 1 to 63 characters between dots",
            }),
            Base::FileName if text.ends_with(['.', ' ']) => {
                Err(Malformed { expected: "a name that does not end in a dot or a space" })
            }
            Base::FileName if is_device(text) => {
                Err(Malformed { expected: "a name that is no Windows device" })
            }
            Base::Jwt if !is_compact_token(text) => {
                Err(Malformed { expected: "three base64url parts joined by '.'" })
            }
            _ => Ok(()),
        }
    }
}

fn is_label(label: &str) -> bool {
    (1..=63).contains(&label.len()) && !label.starts_with('-') && !label.ends_with('-')
}

fn is_address(text: &str) -> bool {
    let [name, host] = text.split('@').collect::<Vec<_>>()[..] else { return false };
    !name.is_empty()
        && host.chars().all(|c| Base::Hostname.allows(c))
        && host.split('.').all(is_label)
}

fn is_device(name: &str) -> bool {
    let stem = name.split('.').next().unwrap().trim_end_matches(' ').to_ascii_lowercase();
    let is_port = |digit| stem == format!("com{digit}") || stem == format!("lpt{digit}");
    ["con", "prn", "aux", "nul", "conin$", "conout$"].contains(&stem.as_str())
        || "0123456789¹²³".chars().any(is_port)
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
