//! One fault, and the three ways to write its place.

use std::borrow::Cow;
use std::fmt;

use serde::ser::{Serialize, SerializeStruct, Serializer};

use super::{Location, Params};
use crate::error::Hop;
use crate::error::escape::Escaped;

/// The most characters of a key that are printed.
const PRINTED_KEY: usize = 40;
/// The most steps of a path that are printed. The innermost are kept.
const PRINTED_STEPS: usize = 12;
/// The most characters of a key that are serialized. A client needs more than a log does.
const SERIALIZED_KEY: usize = 256;

/// One fault in a document.
///
/// `Display` prints `SOURCE:LINE:COLUMN: messages[2].text: reason` on one line. Keys are input, so
/// there they are escaped and cut at 40 characters. `Serialize` cuts them at 256.
#[derive(Clone, PartialEq, Eq)]
pub struct Violation {
    pub(super) pointer: String,
    pub(super) printed_path: String,
    pub(super) code: &'static str,
    pub(super) message: String,
    pub(crate) location: Option<Location>,
    pub(super) params: Params,
    pub(super) source: Option<Source>,
}

#[derive(Clone, PartialEq, Eq)]
pub(super) struct Source {
    pub(super) name: String,
    pub(super) is_serialized: bool,
}

/// A step from a value into one that it holds.
pub(crate) enum Step<'a> {
    Key(Cow<'a, str>),
    Index(usize),
}

impl From<Hop> for Step<'_> {
    fn from(hop: Hop) -> Self {
        match hop {
            Hop::Field(name) => Self::Key(name.into()),
            Hop::Item(index) => Self::Index(index),
        }
    }
}

impl Violation {
    pub(crate) fn new(path: &[Step<'_>], code: &'static str, message: String) -> Self {
        let pointer = path.iter().map(|step| match step {
            Step::Key(key) => format!("/{}", key.replace('~', "~0").replace('/', "~1")),
            Step::Index(index) => format!("/{index}"),
        });
        Self {
            pointer: pointer.collect(),
            printed_path: print(path),
            code,
            message,
            location: None,
            params: Params::default(),
            source: None,
        }
    }

    pub(crate) fn with_params(self, params: Params) -> Self {
        Self { params, ..self }
    }

    pub(crate) fn with_source(self, name: &str) -> Self {
        Self { source: Some(Source { name: name.to_owned(), is_serialized: true }), ..self }
    }

    /// Blames the top-level `key` instead.
    #[cfg(feature = "_http")]
    pub(crate) fn move_to(&mut self, key: &str) {
        let moved = Self::new(&[Step::Key(key.into())], self.code, String::new());
        (self.pointer, self.printed_path) = (moved.pointer, moved.printed_path);
    }

    /// The place, as an RFC 6901 JSON Pointer in the names on the wire. It is empty for the
    /// whole document, and for a missing field it names that field.
    ///
    /// Its keys are input, whole and unescaped. To log a violation, use `Display`.
    #[must_use]
    pub fn pointer(&self) -> &str {
        &self.pointer
    }

    /// What kind of fault it is, for programs to match on: a code of
    /// [`ValidationError`](crate::ValidationError) or of a [`FieldError`](crate::FieldError),
    /// or `syntax`, `encoding`, `too_large`, `too_deep`, `wrong_type`, `missing_field`,
    /// `unknown_field`, `duplicate_field`, `unknown_variant` or `invalid`.
    #[must_use]
    pub fn code(&self) -> &'static str {
        self.code
    }

    /// What is wrong and what would be right, for people. The wording may change.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The facts behind the message: bounds, kinds of value, and choices.
    #[must_use]
    pub fn params(&self) -> &Params {
        &self.params
    }

    /// The config file, as it was named, or the environment variable that caused it.
    ///
    /// It is unescaped. To log a violation, use `Display`.
    #[must_use]
    pub fn source(&self) -> Option<&str> {
        self.source.as_ref().map(|source| source.name.as_str())
    }

    /// Where the value or key starts. For a missing field, it is where its object starts.
    /// It is `None` where there is no such place, as for a missing file or a query string.
    #[must_use]
    pub fn location(&self) -> Option<Location> {
        self.location
    }
}

/// The first `most` characters of `key`, and a mark if there are more.
fn cut(key: &str, most: usize) -> (&str, &'static str) {
    match key.char_indices().nth(most).and_then(|(end, _)| key.get(..end)) {
        Some(head) => (head, "…"),
        None => (key, ""),
    }
}

fn print(path: &[Step<'_>]) -> String {
    let is_plain = |key: &str| crate::check::validate_identifier(key, PRINTED_KEY).is_ok();
    let hidden = path.len().saturating_sub(PRINTED_STEPS);
    let steps = path.iter().skip(hidden).map(|step| match step {
        Step::Index(index) => format!("[{index}]"),
        Step::Key(key) if is_plain(key) => format!(".{key}"),
        Step::Key(key) => {
            let (head, mark) = cut(key, PRINTED_KEY);
            format!("[{head:?}{mark}]")
        }
    });
    let steps: String = steps.collect();
    format!("{}{}", if hidden > 0 { "…" } else { "" }, steps.trim_start_matches('.'))
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.source().map(Escaped), self.location) {
            (Some(source), Some(location)) => write!(f, "{source}:{location}: ")?,
            (Some(source), None) => write!(f, "{source}: ")?,
            (None, Some(location)) => write!(f, "{location}: ")?,
            (None, None) => {}
        }
        if !self.printed_path.is_empty() {
            write!(f, "{}: ", self.printed_path)?;
        }
        f.write_str(&self.message)
    }
}

impl fmt::Debug for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Violation({}: {self})", self.code.escape_debug())
    }
}

/// `{"pointer": "/id", "code": "empty", "message": "...", "line": 1, "column": 8, "params": {}}`.
/// The line and column are null where there is no location. A `config::Loader` adds `"source"`.
impl Serialize for Violation {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let keys = self.pointer.split('/').skip(1).map(|key| {
            let (head, mark) = cut(key, SERIALIZED_KEY);
            // A pointer never ends a key in `~`, unless the cut split an escape.
            format!("/{}{mark}", head.trim_end_matches('~'))
        });
        let source = self.source.as_ref().filter(|source| source.is_serialized);
        let mut violation =
            serializer.serialize_struct("Violation", if source.is_some() { 7 } else { 6 })?;
        violation.serialize_field("pointer", &keys.collect::<String>())?;
        violation.serialize_field("code", self.code)?;
        violation.serialize_field("message", &self.message)?;
        violation.serialize_field("line", &self.location.map(Location::line))?;
        violation.serialize_field("column", &self.location.map(Location::column))?;
        violation.serialize_field("params", &self.params)?;
        match source {
            Some(source) => violation.serialize_field("source", &source.name)?,
            None => violation.skip_field("source")?,
        }
        violation.end()
    }
}
