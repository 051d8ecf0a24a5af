//! What must hold of every report, whatever the document.

use std::fmt::Debug;

use input_validation::{Report, Violation};
use serde::de::{DeserializeOwned, IgnoredAny};
use serde_json::Value;

use crate::{Document, Planted, SECRET, plant};

#[derive(Clone, Copy)]
pub enum Format {
    Json,
    Toml,
}

/// Replaces `removed` bytes at `at` with `added`, or with no `added` repeats them.
pub type Edit<'a> = (u16, u8, Option<&'a [u8]>);

impl Format {
    fn write(self, document: &Value) -> String {
        match self {
            Self::Json => format!("{document:#}"),
            Self::Toml => toml::to_string(&as_toml(document)).unwrap(),
        }
    }

    fn read<T: DeserializeOwned>(self, text: &str) -> Result<T, Report> {
        match self {
            Self::Json => input_validation::json::from_str(text),
            Self::Toml => input_validation::toml::from_str(text),
        }
    }

    fn read_plainly<T: DeserializeOwned>(self, text: &str) -> Option<T> {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        match self {
            Self::Json => serde_json::from_str(text).ok(),
            // We read a line break inside a multi-line string as LF, and the toml crate keeps a CRLF.
            Self::Toml => toml::from_str::<T>(text)
                .and_then(|_| toml::from_str(&text.replace("\r\n", "\n")))
                .ok(),
        }
    }

    /// Exactly the faults that `dice` planted come back.
    pub fn finds_what_was_planted(self, dice: &[u8]) {
        let Planted { document, faults } = plant(dice);
        let text = self.write(&document);
        let Err(report) = self.read::<Document>(&text) else { return assert_eq!(faults, []) };
        let mut found: Vec<_> =
            report.violations().iter().map(|v| (v.pointer().to_owned(), v.code())).collect();
        found.sort();
        // A report holds 100 at most.
        if faults.len() <= 100 {
            assert_eq!((found, report.is_truncated()), (faults, false), "{text}");
        } else {
            assert!(report.is_truncated(), "{text}");
            assert!(found.iter().all(|fault| faults.contains(fault)), "{text}");
        }
        is_sound(&report, &text);
    }

    /// A planted document that `edits` then damaged is judged as the format's own crate judges it.
    pub fn survives_damage(self, dice: &[u8], edits: &[Edit<'_>]) {
        let mut bytes = self.write(&plant(dice).document).into_bytes();
        for &(at, removed, added) in edits {
            let start = usize::from(at) % (bytes.len() + 1);
            let range = start..bytes.len().min(start + usize::from(removed));
            let added = added.map_or_else(|| bytes[range.clone()].repeat(2), <[u8]>::to_vec);
            bytes.splice(range, added);
        }
        self.survives(&bytes);
    }

    /// Any bytes give the value that the format's own crate gives, or a sound report.
    pub fn survives(self, bytes: &[u8]) {
        let text = String::from_utf8_lossy(bytes);
        self.agrees::<Document>(&text);
        self.agrees::<Value>(&text);
        if let (Self::Json, Err(report)) =
            (self, input_validation::json::from_slice::<Value>(bytes))
        {
            assert_ne!(report.violations(), []);
        }
    }

    fn agrees<T: DeserializeOwned + Debug>(self, text: &str) {
        match (self.read::<T>(text), self.read_plainly::<T>(text)) {
            (Ok(ours), Some(theirs)) => assert_eq!(format!("{ours:?}"), format!("{theirs:?}")),
            (Ok(_), None) => assert!(self.is_past_the_crate(text), "{text}"),
            (Err(report), None) => is_sound(&report, text),
            (Err(report), Some(_)) => assert!(report.violations().iter().all(is_ours), "{text}"),
        }
    }

    /// Whether the format's own crate may refuse `text` though nothing is wrong with it.
    fn is_past_the_crate(self, text: &str) -> bool {
        match self {
            // It stops one level short of our 128.
            Self::Json => text.matches(['[', '{']).count() >= 128,
            // It stops at 80 levels, and refuses a number that is too large even if it is ignored.
            Self::Toml => toml::from_str::<IgnoredAny>(text).is_err_and(|error| {
                ["recursion", "overflowed"].iter().any(|word| error.message().contains(word))
            }),
        }
    }
}

/// With `arbitrary_precision`, a number would serialize as a table.
fn as_toml(value: &Value) -> toml::Value {
    match value {
        Value::Number(number) => number.to_string().parse().unwrap(),
        Value::Array(items) => toml::Value::Array(items.iter().map(as_toml).collect()),
        Value::Object(entries) => {
            toml::Value::Table(entries.iter().map(|(key, v)| (key.clone(), as_toml(v))).collect())
        }
        other => toml::Value::try_from(other).unwrap(),
    }
}

/// Whether only we refuse this: nesting that serde skips, a list for a struct or a date for a map,
/// items left over, or a key that serde_json reserves.
fn is_ours(violation: &Violation) -> bool {
    matches!(violation.code(), "too_deep" | "wrong_type")
        || violation.message().starts_with("has the wrong length")
        || violation.pointer().contains("/$serde_json::private::")
}

/// Not empty, in order, located in the text, one clean line a fault, and no echo.
fn is_sound(report: &Report, text: &str) {
    let (violations, printed) = (report.violations(), report.to_string());
    assert_ne!(violations, [], "{text}");
    assert_eq!(printed.lines().count(), violations.len(), "{text}");
    assert!(!printed.contains(|c: char| c.is_control() && c != '\n'), "{text}");

    let locations: Vec<_> = violations.iter().map(|v| v.location().unwrap()).collect();
    assert!(locations.is_sorted(), "{text}");
    assert!(locations.iter().all(|at| at.line() <= text.split(['\n', '\r']).count()), "{text}");

    assert!(violations.iter().all(|v| !v.message().contains(SECRET)), "{text}");
    // Damage can make a key of the secret, and keys are shown.
    if violations.iter().all(|v| !v.pointer().contains(SECRET)) {
        assert!(!format!("{printed} {report:?} {}", serde_json::json!(report)).contains(SECRET));
    }
}
