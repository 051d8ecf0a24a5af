//! The error of every `TryFrom` and every function.

use std::ops::Bound::{self, Excluded, Included, Unbounded};
use std::{fmt, io};

use crate::error::display::{bounds, from_fn};
use crate::error::escape::Escaped;
use crate::error::handoff;

/// Why a value was refused.
///
/// `Display` and `Debug` never print the refused value or a path. They may name
/// one offending character, escaped.
///
/// Where several variants apply, the one listed first wins, except that those
/// about a "first bad character" go by that character's position.
///
/// ```
/// use input_validation::{Identifier, ValidationError};
///
/// let error = Identifier::try_from("../etc").unwrap_err();
/// assert_eq!(error, ValidationError::PathTraversal);
/// assert_eq!(error.code(), "path_traversal");
/// ```
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum ValidationError {
    /// The input is empty, where that is not allowed. Give a value, or leave an
    /// optional field out.
    Empty,
    /// The input is over its limit. Shorten it.
    ///
    /// Text counts Unicode scalar values. Paths, tokens and a rule's `max_bytes` count bytes,
    /// and `Base64` counts decoded bytes.
    TooLong {
        /// The input's length.
        actual: usize,
        /// The longest allowed.
        max: usize,
    },
    /// The text is under its rule's least length. Lengthen it.
    TooShort {
        /// The input's length in characters.
        actual: usize,
        /// The shortest allowed.
        min: usize,
    },
    /// Hex text has another length than expected, empty included. Give the whole
    /// digest, with no prefix such as `0x` or `sha256:`.
    WrongLength {
        /// The input's length in characters.
        actual: usize,
        /// The number of digits needed.
        expected: usize,
    },
    /// The input holds a NUL, which C libraries and databases cut at. Remove it.
    NullByte,
    /// The input could climb out of a folder. Remove its `.` or `..` part.
    ///
    /// An identifier holds `./` or `.\`. A model reference holds `../` or `..\`, or
    /// has `..` as a whole part between `/`, `:` and, where it is allowed, `@`. A path's
    /// own `..` parts leave the root.
    PathTraversal,
    /// A model reference's first bad character is `;`, `|`, `&`, `$`, a backtick,
    /// LF or CR. Remove it.
    ShellMetacharacter {
        /// That character.
        char: char,
    },
    /// Hex text holds something other than `0-9 a-f A-F`. Replace it.
    InvalidHex {
        /// The first character that is no hex digit.
        char: char,
    },
    /// The first bad character of sanitized text is ESC. Strip the terminal's colour
    /// and cursor codes.
    AnsiEscape,
    /// The first bad character of sanitized text is a control character or a
    /// bidirectional embedding, override or isolate. Remove it.
    ControlCharacter {
        /// That character.
        char: char,
    },
    /// Any other character that the type does not allow, or does not allow first.
    /// Remove or replace it.
    InvalidCharacters {
        /// The first bad character, alone.
        found: String,
    },
    /// [`validate_range`](crate::validate_range) got a value outside `min..max`.
    /// Give one that is at least `min` and below `max`.
    OutOfRange {
        /// The refused value. It is never printed.
        value: String,
        /// The least value allowed.
        min: String,
        /// The first value that is too big.
        max: String,
    },
    /// A [`Bounded`](crate::Bounded), or an integer of [`number_type!`](crate::number_type),
    /// got NaN or a number outside `min..=max`. Give one inside.
    OutOfBounds {
        /// The least value allowed.
        min: i128,
        /// The greatest value allowed.
        max: i128,
    },
    /// A path leaves its root by being absolute or through a link. Name a file
    /// inside the root.
    PathOutsideRoot {
        /// The caller's own spelling, never a resolved one. It is never printed.
        path: String,
    },
    /// The disk could not confirm a path. The text is the cause in words, such as
    /// "no such file". Check the name and its permissions.
    Io(String),
    /// A named root was used before it was set. Call its `set` at start-up.
    RootNotSet,
    /// A named root was set twice. Call its `set` once.
    RootAlreadySet,
    /// The text is only white space. Give it a visible character.
    Blank,
    /// The characters are allowed, but the whole is not a token, URL or number of
    /// the form needed, or a rule's own function refused it. Follow `expected`.
    Malformed {
        /// The form needed.
        expected: &'static str,
    },
    /// A [`Timeout`](crate::Timeout) got NaN, or a number of seconds outside
    /// 0.000000001 to 1,000,000,000. Give one inside.
    InvalidTimeout,
    /// A list has too few items. Add some.
    TooFewItems {
        /// How many it has.
        actual: usize,
        /// The fewest allowed.
        min: usize,
    },
    /// A list, set or map has too many items. Remove some. Reading stops at the
    /// first item too many, so the real count is not known.
    TooManyItems {
        /// The most allowed.
        max: usize,
    },
    /// A map gives one key twice. Keep one.
    DuplicateField {
        /// The position of the entry that repeats a key, from 0.
        index: usize,
    },
    /// A float of [`number_type!`](crate::number_type) got NaN, an infinity, or a number
    /// outside its bounds. Give one inside. Its code is `out_of_bounds`.
    OutOfInterval {
        /// The lower bound, as text that parses as an `f64`.
        min: Bound<String>,
        /// The upper bound, as text that parses as an `f64`.
        max: Bound<String>,
    },
    /// The type inside a [`Secret`](crate::Secret) refused it, with an error that would give a
    /// character or the length of the input. Go by `code`.
    #[non_exhaustive]
    Concealed {
        /// The code of that error, which is this one's too.
        code: &'static str,
        /// The shortest allowed, if the input is too short or has the wrong length.
        min: Option<usize>,
        /// The longest allowed, if the input is too long or has the wrong length.
        max: Option<usize>,
    },
}

impl ValidationError {
    /// The variant's name in snake case, for programs to match on. `OutOfInterval` shares
    /// `out_of_bounds`, and `Concealed` has the code of the error that it stands for.
    #[must_use]
    pub const fn code(&self) -> &'static str {
        match self {
            Self::Empty => "empty",
            Self::TooLong { .. } => "too_long",
            Self::TooShort { .. } => "too_short",
            Self::WrongLength { .. } => "wrong_length",
            Self::NullByte => "null_byte",
            Self::PathTraversal => "path_traversal",
            Self::ShellMetacharacter { .. } => "shell_metacharacter",
            Self::InvalidHex { .. } => "invalid_hex",
            Self::AnsiEscape => "ansi_escape",
            Self::ControlCharacter { .. } => "control_character",
            Self::InvalidCharacters { .. } => "invalid_characters",
            Self::OutOfRange { .. } => "out_of_range",
            Self::OutOfBounds { .. } | Self::OutOfInterval { .. } => "out_of_bounds",
            Self::PathOutsideRoot { .. } => "path_outside_root",
            Self::Io(_) => "io",
            Self::RootNotSet => "root_not_set",
            Self::RootAlreadySet => "root_already_set",
            Self::Blank => "blank",
            Self::Malformed { .. } => "malformed",
            Self::InvalidTimeout => "invalid_timeout",
            Self::TooFewItems { .. } => "too_few_items",
            Self::TooManyItems { .. } => "too_many_items",
            Self::DuplicateField { .. } => "duplicate_field",
            Self::Concealed { code, .. } => code,
        }
    }

    /// The same error, with no character and no length of the input.
    pub(crate) fn concealed(self) -> Self {
        let (min, max) = match self {
            Self::TooLong { max, .. } => (None, Some(max)),
            Self::TooShort { min, .. } | Self::TooFewItems { min, .. } => (Some(min), None),
            Self::WrongLength { expected, .. } => (Some(expected), Some(expected)),
            Self::NullByte
            | Self::ShellMetacharacter { .. }
            | Self::InvalidHex { .. }
            | Self::AnsiEscape
            | Self::ControlCharacter { .. }
            | Self::InvalidCharacters { .. } => (None, None),
            Self::OutOfRange { min, max, .. } => {
                return Self::OutOfRange { value: String::new(), min, max };
            }
            Self::PathOutsideRoot { .. } => return Self::PathOutsideRoot { path: String::new() },
            // Listed in full, so that a new variant does not compile until it has a place here.
            Self::Empty
            | Self::PathTraversal
            | Self::OutOfBounds { .. }
            | Self::Io(_)
            | Self::RootNotSet
            | Self::RootAlreadySet
            | Self::Blank
            | Self::Malformed { .. }
            | Self::InvalidTimeout
            | Self::TooManyItems { .. }
            | Self::DuplicateField { .. }
            | Self::OutOfInterval { .. }
            | Self::Concealed { .. } => return self,
        };
        Self::Concealed { code: self.code(), min, max }
    }

    /// The message. A type that knows its whole rule passes it as `rule`, which then
    /// takes the place of advice that could only be general.
    pub(crate) fn explain(
        &self,
        f: &mut fmt::Formatter<'_>,
        rule: Option<&dyn fmt::Display>,
    ) -> fmt::Result {
        let advice = |general: &'static str| {
            from_fn(move |f| match rule {
                Some(rule) => write!(f, "expected {rule}"),
                None => f.write_str(general),
            })
        };
        let remove = advice("remove or replace it");
        match self {
            Self::Empty => write!(f, "is empty; {}", advice("give a value")),
            Self::TooLong { actual, max } => {
                write!(f, "is too long: its length is {actual}, the most is {max}")
            }
            Self::TooShort { actual, min } => {
                write!(f, "is too short: its length is {actual}, the least is {min}")
            }
            Self::WrongLength { actual, expected } => {
                write!(f, "has length {actual}; expected {expected} hex digits")
            }
            Self::NullByte => f.write_str("holds a NUL character; remove it"),
            Self::PathTraversal => {
                f.write_str("could climb out of a folder; remove its '.' or '..' part")
            }
            Self::ShellMetacharacter { char } => {
                write!(f, "holds the shell character {char:?}; {remove}")
            }
            Self::InvalidHex { char } => {
                write!(f, "holds {char:?}; expected only hex digits (0-9 a-f A-F)")
            }
            Self::AnsiEscape => f.write_str("holds a terminal escape code; strip it"),
            Self::ControlCharacter { char } => {
                write!(f, "holds the control character {char:?}; remove it")
            }
            Self::InvalidCharacters { found } => {
                let char = found.chars().next().unwrap_or(char::REPLACEMENT_CHARACTER);
                write!(f, "holds {char:?} where it is not allowed; {remove}")
            }
            Self::OutOfRange { min, max, .. } => {
                let (min, max) = (Escaped(min), Escaped(max));
                write!(f, "is out of range; expected at least {min} and below {max}")
            }
            Self::OutOfBounds { min, max } => {
                write!(f, "is out of bounds; expected {}", bounds(*min, *max))
            }
            Self::OutOfInterval { min, max } => {
                f.write_str("is out of bounds; expected ")?;
                Self::interval(min, max, f)
            }
            Self::PathOutsideRoot { .. } => {
                f.write_str("leads outside its root folder; name a file inside it")
            }
            Self::Io(cause) => write!(f, "{}; check the path", Escaped(cause)),
            Self::RootNotSet => f.write_str("the root folder is not set; set it at start-up"),
            Self::RootAlreadySet => f.write_str("the root folder is already set; set it once"),
            Self::Blank => f.write_str("is only white space; give it a visible character"),
            Self::Malformed { expected } => {
                write!(f, "has the wrong form; expected {}", Escaped(expected))
            }
            Self::InvalidTimeout => {
                f.write_str("is no usable timeout; expected 0.000000001 to 1000000000 seconds")
            }
            Self::TooFewItems { actual, min } => {
                write!(f, "has too few items: it has {actual}, the least is {min}")
            }
            Self::TooManyItems { max } => write!(f, "has too many items: the most is {max}"),
            Self::DuplicateField { .. } => f.write_str("repeats a key; give each key once"),
            Self::Concealed { min, max, .. } => match (min, max) {
                (Some(length), Some(_)) => write!(f, "has the wrong length: it must be {length}"),
                (Some(min), None) => write!(f, "is too short: the least is {min}"),
                (None, Some(max)) => write!(f, "is too long: the most is {max}"),
                (None, None) => write!(f, "holds a character where it is not allowed; {remove}"),
            },
        }
    }

    /// Words the floats within two bounds, such as `a number that is above 0 and at most 1`.
    pub(crate) fn interval(
        min: &Bound<String>,
        max: &Bound<String>,
        f: &mut fmt::Formatter<'_>,
    ) -> fmt::Result {
        let side = |bound: &Bound<String>, closed: &str, open: &str| match bound {
            Included(at) => Some(format!("{closed} {}", Escaped(at))),
            Excluded(at) => Some(format!("{open} {}", Escaped(at))),
            Unbounded => None,
        };
        match (side(min, "at least", "above"), side(max, "at most", "below")) {
            (Some(min), Some(max)) => write!(f, "a number that is {min} and {max}"),
            (Some(one), None) | (None, Some(one)) => write!(f, "a finite number that is {one}"),
            (None, None) => f.write_str("a finite number"),
        }
    }

    /// Words an I/O error from its kind alone, since its text may hold a path.
    pub(crate) fn io(kind: io::ErrorKind) -> Self {
        Self::Io(match kind {
            io::ErrorKind::NotFound => "no such file".to_owned(),
            io::ErrorKind::NotADirectory => "not a folder".to_owned(),
            io::ErrorKind::InvalidFilename => "file name too long or not allowed".to_owned(),
            other => other.to_string(),
        })
    }
}

// Written out, since a report needs the hand-off.
impl fmt::Display for ValidationError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Keeps the code when a user's `#[serde(try_from)]` returns this error.
        handoff::offer(|| self.clone());
        self.explain(f, None)
    }
}

impl std::error::Error for ValidationError {}

// Not derived, since that would print `value` and `path`.
impl fmt::Debug for ValidationError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "ValidationError({}: {self})", self.code())
    }
}
