//! Says why a type refused a document. This is the formats' only use of the search, and it can give
//! nothing but a report.

use serde::de::DeserializeOwned;

use crate::document::tree::Tree;
use crate::document::{Limits, SourceText};
use crate::report::Report;
use crate::search;

/// `tree` is that of one source, and its offsets are in `text` if there is one.
#[cold]
pub(crate) fn explain<T: DeserializeOwned>(
    tree: &Tree,
    text: Option<&str>,
    limits: &Limits,
) -> Report {
    explain_or_point_at::<T>(tree, text, limits, || None)
}

/// The same. If the search finds no fault, the report points at the byte that `failed_at` gives.
pub(super) fn explain_or_point_at<T: DeserializeOwned>(
    tree: &Tree,
    text: Option<&str>,
    limits: &Limits,
    failed_at: impl FnOnce() -> Option<usize>,
) -> Report {
    let mut findings = search::explain::<T>(tree, limits);
    findings.failed_at = findings.list.is_empty().then(failed_at).flatten();
    findings.report(tree, &[SourceText { name: None, text }])
}
