//! Reads headers into a type that does not tell the names of its fields, as under `flatten`.
//!
//! Each header is offered under all of its usual spellings at once. A struct takes the one that
//! it knows, and ignores the others. Only the type's own errors change the keys that give a value.
//! A report may change them further, but then only to make a truer report.

use std::collections::HashSet;

use serde::de::DeserializeOwned;

use super::Sent;
use super::tree::{self, Entry};
use crate::document::complaint::Complaint;
use crate::document::tree::ROOT;
use crate::document::value::Value;
use crate::document::{self, Limits, Session, Trial};
use crate::format::read_tree;
use crate::integration::http::pointer::place;
use crate::report::Report;

/// How often the keys that are offered may change.
const MOST_ROUNDS: usize = 16;
/// How many of a name's words are each tried in capitals.
const MOST_WORDS: usize = 6;

/// Gives `None` if we cannot tell the fields of `T` from the keys that it denies, or from those of
/// a map that it flattens.
pub(super) fn read<T: DeserializeOwned>(
    sent: &Sent<'_>,
    limits: &Limits,
) -> Option<Result<T, Report>> {
    let keys = sent.keys().flat_map(|name| spellings(name));
    let mut entries = Vec::from_iter(keys.filter_map(|key| Entry::for_field(sent, key.into())));
    for _ in 0..MOST_ROUNDS {
        if let Some(value) = document::read(&tree::for_structs_alone(&entries), limits) {
            return Some(Ok(value));
        }
        let trial = trial::<T>(&entries, limits);
        if trial.fault.is_none() {
            // It looks at every key, as a flattened map does, so each header must have one.
            let tree = tree::of(&one_key_each::<T>(&entries)?);
            return Some(read_tree(&tree, None, limits));
        }
        if !(offer_missed(&mut entries, sent, &trial.complaints)
            || withdraw_denied::<T>(&mut entries, &trial.complaints, limits)?)
        {
            break;
        }
    }
    report::<T>(entries, sent, limits).map(Err)
}

/// Shows the type all of `entries`, to see which errors it makes.
fn trial<T: DeserializeOwned>(entries: &[Entry<'_>], limits: &Limits) -> Trial {
    let tree = tree::of(entries);
    let session = Session::within(&tree, limits);
    session.ask(session.probe::<T>(), &Value::Given(ROOT))
}

/// Offers a header under each name that the type missed. Tells whether there was such a header.
fn offer_missed<'a>(
    entries: &mut Vec<Entry<'a>>,
    sent: &'a Sent<'a>,
    complaints: &[Complaint],
) -> bool {
    let before = entries.len();
    complaints.iter().filter_map(Complaint::missing).for_each(|key| offer(entries, sent, key));
    entries.len() > before
}

fn offer<'a>(entries: &mut Vec<Entry<'a>>, sent: &'a Sent<'a>, key: &str) {
    if entries.iter().all(|entry| entry.key != key) {
        entries.extend(Entry::for_field(sent, key.to_owned().into()));
    }
}

/// If the reading ended at an unknown field, keeps only the type's own keys. Tells whether that
/// took any away.
fn withdraw_denied<T: DeserializeOwned>(
    entries: &mut Vec<Entry<'_>>,
    complaints: &[Complaint],
    limits: &Limits,
) -> Option<bool> {
    let Some(Complaint::UnknownField(listed, _)) = complaints.last() else { return Some(false) };
    // The error lists neither an enum's tag nor, under `flatten`, any field.
    let unlisted = refused_twice(entries, |twice| {
        trial::<T>(twice, limits).complaints.contains(&Complaint::Duplicate)
    })?;
    let before = entries.len();
    entries.retain(|entry| {
        listed.contains(&&*entry.key) || unlisted.iter().any(|field| field.key == entry.key)
    });
    Some(entries.len() < before)
}

/// The faults of headers that the type refused, less those that come only from our spellings.
/// Gives `None` if there are no others, since no client can then mend the request.
fn report<'a, T: DeserializeOwned>(
    mut entries: Vec<Entry<'a>>,
    sent: &'a Sent<'a>,
    limits: &Limits,
) -> Option<Report> {
    let mut rounds = 0..MOST_ROUNDS;
    loop {
        let report = read_tree::<T>(&tree::of(&entries), None, limits).err()?;
        if rounds.next().is_none() || !respell(&mut entries, sent, &report) {
            return Some(report);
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

/// Offers a header under each name that `report` misses, and takes away keys that it denies.
/// Tells whether that changed anything.
fn respell<'a>(entries: &mut Vec<Entry<'a>>, sent: &'a Sent<'a>, report: &Report) -> bool {
    let mut has_changed = false;
    for violation in report.violations() {
        let Some((key, _)) = place(violation) else { continue };
        let before = entries.len();
        match violation.code() {
            "missing_field" => offer(entries, sent, &key),
            "unknown_field" => entries.retain(|entry| entry.key != key),
            _ => {}
        }
        has_changed |= entries.len() != before;
    }
    has_changed
}

/// Keeps the `entries` that are fields, and gives each other header its name on the wire.
fn one_key_each<'a, T: DeserializeOwned>(entries: &[Entry<'a>]) -> Option<Vec<Entry<'a>>> {
    let mut fields = refused_twice(entries, |twice| !passes::<T>(twice))?;
    let taken: HashSet<&str> = fields.iter().map(|field| field.name).collect();
    let others =
        entries.iter().filter(|entry| entry.key == entry.name && !taken.contains(entry.name));
    fields.extend(others.cloned().map(Entry::joined));
    Some(fields)
}

/// The `entries` that are a struct's fields.
///
/// A struct refuses a field that is given twice, and a map does not. So halving the entries that
/// are given twice finds the fields.
fn refused_twice<'a>(
    entries: &[Entry<'a>],
    is_refused: impl Fn(&[Entry<'a>]) -> bool,
) -> Option<Vec<Entry<'a>>> {
    let (mut fields, mut left) = (Vec::new(), vec![entries]);
    while let Some(some) = left.pop() {
        match some {
            _ if !is_refused(&[entries, some].concat()) => {}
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
    Some(fields)
}
