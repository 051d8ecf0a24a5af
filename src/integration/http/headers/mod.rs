//! A request's headers, as a tree that a type reads.

mod spelling;
mod tree;

use std::collections::{BTreeMap, HashSet};

use serde::de::DeserializeOwned;

use super::ask::{self, Answer};
use super::pointer::{place, violation_at};
use super::rejection::{Rejection, SERVER_ERROR};
use crate::document::Limits;
use crate::format::{encoding, read_tree};
use crate::report::{Params, Report};
use tree::Entry;

/// The lines of each header, by its name in lower case. The order is the same in each framework.
type Sent<'a> = BTreeMap<&'a str, Vec<&'a [u8]>>;

/// Reads a `T` from header lines, whose names must be in lower case.
pub(super) fn read<'a, T: DeserializeOwned>(
    lines: impl Iterator<Item = (&'a str, &'a [u8])>,
    limits: Limits,
) -> Result<T, Rejection> {
    let mut sent = Sent::new();
    // A proxy that strips `x-user` lets `x_user` through, so the two must not be one to us.
    for (name, line) in lines.filter(|(name, _)| !name.contains('_')) {
        sent.entry(name).or_default().push(line);
    }
    let read = |entries: &[Entry<'_>]| read_tree::<T>(&tree::of(entries), None, &limits);
    let outcome = match ask::names::<T>() {
        Answer::Fields(fields) => {
            // A field and its alias may be one header.
            let mut unclaimed = sent.clone();
            let claim = |field: &&'static str| {
                let name = wire_name(field);
                unclaimed.remove(name.as_str())?;
                Entry::for_field(&sent, (*field).into())
            };
            read(&Vec::from_iter(fields.iter().filter_map(claim)))
        }
        Answer::AnyName => {
            let entries = sent.keys().filter_map(|&name| Entry::for_field(&sent, name.into()));
            read(&Vec::from_iter(entries.map(Entry::joined)))
        }
        Answer::Buffered => spelling::read(&sent, &limits).ok_or_else(misfit)?,
        _ => return Err(misfit()),
    };
    outcome.map_err(|report| Rejection::of_head(on_the_wire(report, &sent)))
}

/// The name of the header that a field stands for.
fn wire_name(field: &str) -> String {
    field.to_ascii_lowercase().replace('_', "-")
}

/// Names each fault's header as the client knows it.
fn on_the_wire(mut report: Report, sent: &Sent<'_>) -> Report {
    let mut seen = HashSet::new();
    let violations = report.violations.drain(..).map(|violation| {
        let Some((field, item)) = place(&violation) else { return violation };
        let name = wire_name(&field);
        let mut lines = sent.get(name.as_str()).into_iter().flatten();
        if lines.any(|line| encoding::utf8(line).is_none()) {
            let message = "is not UTF-8; send it as ASCII or UTF-8";
            return violation_at((&name, None), "encoding", message, Params::default());
        }
        let params = violation.params().clone();
        violation_at((&name, item), violation.code(), violation.message(), params)
    });
    // A header that was offered under several spellings may have been refused under each.
    let distinct = violations.filter(|violation| seen.insert(violation.to_string()));
    report.violations = distinct.map(|violation| violation.with_source("header")).collect();
    report
}

fn misfit() -> Rejection {
    let message = "the handler's Headers type is no struct or map that headers can fill";
    Rejection::unread(SERVER_ERROR, "invalid", message)
}
