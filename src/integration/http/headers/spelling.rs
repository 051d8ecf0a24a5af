//! Reads headers into a type that does not tell the names of its fields, as under `flatten`.
//!
//! Each header is offered under all of its usual spellings at once. A struct takes the one that
//! it knows, and ignores the others.

use std::collections::HashSet;

use serde::de::DeserializeOwned;

use super::Sent;
use super::tree::{self, Entry};
use crate::document::{self, Limits};
use crate::format::{explain, read_tree};
use crate::integration::http::pointer::place;
use crate::report::Report;

/// How often a report may change the keys that are offered.
const MOST_ROUNDS: usize = 16;
/// How many of a name's words are each tried in capitals.
const MOST_WORDS: usize = 6;

/// Gives `None` if the fields of `T` cannot be told from the keys of a map that it flattens.
pub(super) fn read<T: DeserializeOwned>(
    sent: &Sent<'_>,
    limits: &Limits,
) -> Option<Result<T, Report>> {
    let keys = sent.keys().flat_map(|name| spellings(name));
    let mut entries = Vec::from_iter(keys.filter_map(|key| Entry::for_field(sent, key.into())));
    let mut rounds = 0..MOST_ROUNDS;
    loop {
        if let Some(value) = document::read(&tree::for_structs_alone(&entries), limits) {
            return Some(Ok(value));
        }
        if passes::<T>(&entries) {
            // It looks at every key, as a flattened map does, so each header must have one.
            let tree = tree::of(&one_key_each::<T>(&entries)?);
            return Some(read_tree(&tree, None, limits));
        }
        let report = explain::<T>(&tree::of(&entries), None, limits);
        if rounds.next().is_none() || !respell(&mut entries, sent, &report) {
            return Some(Err(report));
        }
    }
}

fn passes<T: DeserializeOwned>(entries: &[Entry<'_>]) -> bool {
    document::read::<T>(&tree::of(entries), &Limits::new().without_search()).is_some()
}

/// For `x-api-key`: that, `x_api_key`, both in capitals, `X-Api-Key`, and that with one word in
/// capitals, as in `X-API-Key`.
fn spellings(name: &str) -> Vec<String> {
    let titled = |in_capitals: Option<usize>| {
        let words = name.split('-').enumerate().map(|(index, word)| {
            let capitals = if in_capitals == Some(index) { word.len() } else { 1 };
            let (start, rest) = word.split_at_checked(capitals).unwrap_or(("", word));
            start.to_ascii_uppercase() + rest
        });
        Vec::from_iter(words).join("-")
    };
    let snake = name.replace('-', "_");
    let mut all = vec![name.to_ascii_uppercase(), snake.to_ascii_uppercase(), titled(None)];
    all.extend([name.to_owned(), snake]);
    all.extend((0..name.split('-').take(MOST_WORDS).count()).map(Some).map(titled));
    all.sort_unstable();
    all.dedup();
    all
}

/// Offers a header under the name that the type missed, and takes away keys that it denies.
/// Tells whether that changed anything.
fn respell<'a>(entries: &mut Vec<Entry<'a>>, sent: &'a Sent<'a>, report: &Report) -> bool {
    let mut has_changed = false;
    for violation in report.violations() {
        let Some((key, _)) = place(violation) else { continue };
        let before = entries.len();
        match violation.code() {
            "missing_field" if entries.iter().all(|entry| entry.key != key) => {
                entries.extend(Entry::for_field(sent, key.into()));
            }
            "unknown_field" => entries.retain(|entry| entry.key != key),
            _ => {}
        }
        has_changed |= entries.len() != before;
    }
    has_changed
}

/// Keeps the `entries` that are fields, and gives each other header its name on the wire.
///
/// A struct refuses a field that is given twice, and a map does not. So halving the entries that
/// are given twice finds the fields.
fn one_key_each<'a, T: DeserializeOwned>(entries: &[Entry<'a>]) -> Option<Vec<Entry<'a>>> {
    let takes_twice = |again: &[Entry<'a>]| passes::<T>(&[entries, again].concat());
    let (mut fields, mut left) = (Vec::new(), vec![entries]);
    while let Some(some) = left.pop() {
        match some {
            _ if takes_twice(some) => {}
            [field] => fields.push(field.clone()),
            _ => left.extend(<[_; 2]>::from(some.split_at(some.len() / 2))),
        }
        // No struct has a field for each spelling, so this is a map that refuses repeats too.
        if let [.., one, other] = fields.as_slice()
            && one.name == other.name
        {
            return None;
        }
    }
    let taken: HashSet<&str> = fields.iter().map(|field| field.name).collect();
    let others =
        entries.iter().filter(|entry| entry.key == entry.name && !taken.contains(entry.name));
    fields.extend(others.cloned().map(Entry::joined));
    Some(fields)
}
