//! `Limits`.

use crate::report::{Location, Report};

/// How much a reader takes on: 16 MiB, 128 levels and 100 violations, until changed.
///
/// Pass it to a reader's `_with` function.
///
/// ```
/// use input_validation::Limits;
///
/// const SMALL: Limits = Limits::new().max_bytes(64 * 1024).max_depth(8).max_violations(10);
/// ```
#[derive(Clone, Copy, Debug, Eq)]
#[must_use]
pub struct Limits {
    pub(crate) bytes: usize,
    #[cfg_attr(not(feature = "_http"), expect(dead_code))]
    bytes_is_default: bool,
    pub(crate) depth: usize,
    pub(crate) violations: usize,
    /// Whether a type may be shown stand-ins and parts of the document.
    pub(crate) may_search: bool,
}

impl Limits {
    /// The defaults.
    pub const fn new() -> Self {
        Self {
            bytes: 16 << 20,
            bytes_is_default: true,
            depth: 128,
            violations: 100,
            may_search: true,
        }
    }

    /// Sets the largest document, past which the report is `too_large`. More than 1 GiB
    /// counts as 1 GiB. Until it is set, a web extractor goes by its framework's limit alone.
    pub const fn max_bytes(self, bytes: usize) -> Self {
        let bytes = if bytes > 1 << 30 { 1 << 30 } else { bytes };
        Self { bytes, bytes_is_default: false, ..self }
    }

    /// Sets how deep lists and objects may nest, past which the report is `too_deep`. Each
    /// level takes stack, so more than 256 counts as 256.
    pub const fn max_depth(self, depth: usize) -> Self {
        Self { depth: if depth > 256 { 256 } else { depth }, ..self }
    }

    /// Sets the most violations in a report, past which it is truncated. 0 counts as 1.
    pub const fn max_violations(self, violations: usize) -> Self {
        Self { violations: if violations == 0 { 1 } else { violations }, ..self }
    }

    /// Turns off the search for faults, so that a type is shown no made-up value that it could take.
    ///
    /// To list every fault, a reader normally deserializes a refused document many times, in parts
    /// and with made-up values. Turn that off if your program aborts on panic and a type may panic
    /// on such a value, or if a `Deserialize` has side effects. The report then has the first
    /// fault, with its place where serde gives one, and is truncated.
    ///
    /// YAML, variables, queries and headers may still be read more than once, with bytes that are
    /// no UTF-8 in one value's place. That tells which texts are numbers, and which names are fields.
    ///
    /// ```
    /// # #[cfg(feature = "json")] {
    /// use input_validation::{Limits, Port, json};
    ///
    /// let limits = Limits::new().without_search();
    /// let report = json::from_str_with::<Vec<Port>>("[80, 0, 0]", limits).unwrap_err();
    /// assert_eq!(report.violations().len(), 1);
    /// assert_eq!(report.violations()[0].pointer(), "/1");
    /// assert!(report.is_truncated());
    /// # }
    /// ```
    pub const fn without_search(self) -> Self {
        Self { may_search: false, ..self }
    }

    /// Replaces the default size, and keeps one that the user set.
    #[cfg(feature = "_http")]
    pub(crate) const fn or_max_bytes(self, bytes: usize) -> Self {
        if self.bytes_is_default { self.max_bytes(bytes) } else { self }
    }

    pub(crate) fn check_size(&self, bytes: usize) -> Result<(), Report> {
        if bytes <= self.bytes {
            return Ok(());
        }
        Err(Report::unread(
            "too_large",
            format!("is too large: the most is {} bytes", self.bytes),
            None,
        ))
    }

    pub(crate) fn too_deep(&self, text: &str, offset: usize) -> Report {
        self.too_deep_at(Some(Location::of(text, offset)))
    }

    pub(crate) fn too_deep_at(&self, location: Option<Location>) -> Report {
        let message = format!("is nested too deeply: the most is {} levels", self.depth);
        Report::unread("too_deep", message, location)
    }
}

/// Compares the settings, whether they were set or are the defaults.
impl PartialEq for Limits {
    fn eq(&self, other: &Self) -> bool {
        let settings = |of: &Self| (of.bytes, of.depth, of.violations, of.may_search);
        settings(self) == settings(other)
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::new()
    }
}
