//! What a reader returns when it refuses a document.

pub(crate) mod expected;
mod location;
mod params;
mod reason;
pub(crate) mod suggest;
mod violation;

use std::fmt;

use serde::ser::{Serialize, SerializeStruct, Serializer};

use crate::error::FieldError;
use crate::error::ValidationError;
pub use location::Location;
pub(crate) use location::{Locator, char_start};
use params::Number;
pub use params::Params;
pub(crate) use reason::{GAP, Reason};
pub(crate) use violation::Step;
pub use violation::Violation;

/// Every fault that was found in a document, in document order. It is never empty.
///
/// `Display` prints a line for each: `FILE:LINE:COLUMN: messages[2].text: reason`. Neither
/// it, `Debug` nor `Serialize` holds a refused value or a line of the source.
#[derive(Clone, PartialEq, Eq)]
pub struct Report {
    pub(crate) violations: Vec<Violation>,
    coverage: Coverage,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Coverage {
    Whole,
    Partial,
    /// The document could not be read, so no value in it was looked at.
    Unread,
}

impl Report {
    /// The faults.
    #[must_use]
    pub fn violations(&self) -> &[Violation] {
        &self.violations
    }

    /// Whether part of the document went unchecked, so that mending these faults may show
    /// more: it did not parse, a limit was reached, or one fault hid others.
    #[must_use]
    pub fn is_truncated(&self) -> bool {
        self.coverage != Coverage::Whole
    }

    #[cfg(feature = "_http")]
    pub(crate) fn is_unread(&self) -> bool {
        self.coverage == Coverage::Unread
    }

    /// Whether the server is at fault, so that no client could mend it.
    #[cfg(any(feature = "_http", feature = "tonic"))]
    pub(crate) fn blames_the_server(&self) -> bool {
        let is_the_servers = |code| matches!(code, "root_not_set" | "root_already_set");
        self.violations.iter().any(|violation| is_the_servers(violation.code))
    }

    /// `violations` must not be empty.
    pub(crate) fn new(violations: Vec<Violation>, truncated: bool) -> Self {
        let coverage = if truncated { Coverage::Partial } else { Coverage::Whole };
        Self { violations, coverage }
    }

    /// A fault of the whole document, which kept it from being read.
    pub(crate) fn unread(
        code: &'static str,
        message: impl Into<String>,
        at: Option<Location>,
    ) -> Self {
        let violation = Violation { location: at, ..Violation::new(&[], code, message.into()) };
        Self { violations: vec![violation], coverage: Coverage::Unread }
    }

    /// Names the one file that the faults are in. That is printed, but not serialized.
    pub(crate) fn in_file(mut self, file: &std::path::Path) -> Self {
        let name = file.to_string_lossy();
        for violation in &mut self.violations {
            violation.source =
                Some(violation::Source { name: name.to_string(), is_serialized: false });
        }
        self
    }

    /// Names the layer of a config that the faults are in.
    pub(crate) fn of_source(self, name: &str) -> Self {
        let violations = self.violations.into_iter().map(|violation| violation.with_source(name));
        Self { violations: violations.collect(), ..self }
    }

    /// The faults of all of `reports` in turn, unless there are none.
    pub(crate) fn join(reports: impl IntoIterator<Item = Self>) -> Option<Self> {
        reports.into_iter().reduce(|mut all, report| {
            all.violations.extend(report.violations);
            Self { coverage: all.coverage.max(report.coverage), ..all }
        })
    }
}

/// One violation, of the whole input.
impl From<ValidationError> for Report {
    fn from(error: ValidationError) -> Self {
        Self::new(
            vec![
                Violation::new(&[], error.code(), error.to_string())
                    .with_params(Params::of(&error)),
            ],
            false,
        )
    }
}

/// A violation for each field blamed, taken to be at the top of the input.
impl From<FieldError> for Report {
    fn from(error: FieldError) -> Self {
        let violations = error.claims.into_iter().map(|claim| {
            let path: Vec<Step<'_>> = claim.path().map(Step::from).collect();
            Violation::new(&path, claim.code, claim.message)
                .with_params(claim.error.as_ref().map(Params::of).unwrap_or_default())
        });
        Self::new(violations.collect(), error.truncated)
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut separator = "";
        for violation in &self.violations {
            write!(f, "{separator}{violation}")?;
            separator = "\n";
        }
        if self.coverage == Coverage::Partial {
            f.write_str(" (there may be more faults)")?;
        }
        Ok(())
    }
}

impl std::error::Error for Report {}

/// The same as `Display`, so that `fn main() -> Result<(), Report>` reads well.
impl fmt::Debug for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// `{"violations": [...], "truncated": false}`.
impl Serialize for Report {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut report = serializer.serialize_struct("Report", 2)?;
        report.serialize_field("violations", &self.violations)?;
        report.serialize_field("truncated", &self.is_truncated())?;
        report.end()
    }
}
