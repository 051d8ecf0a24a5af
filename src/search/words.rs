//! Another type's own words, where they can be shown.
//!
//! Its message may quote the input in any form, so what it said of the document is never used.
//! The words come from a trial in which every value is made up, and only if they are the same as
//! those for the real value, apart from that value.

use super::Search;
use super::invent::{NUMBERS, QUESTION, TEXTS, choices, example};
use super::place::Place;
use crate::document::fault::{Cause, Log};
use crate::document::tree::{Id, Kind};
use crate::document::value::{Edit, Value};
use crate::error::escape::Escaped;

/// Values that no message holds by chance, and that break common rules.
const ODD_TEXTS: [&str; 8] = [
    "zqxjv",
    "Zq x!/~",
    "zqxjv-7919.zq",
    "ZQXJV",
    "7919z",
    "zq",
    "79197919797979197919797979197919797979197",
    "",
];
const ODD_NUMBERS: [&str; 12] = [
    "7919",
    "7918",
    "79197919",
    "-7919",
    "7919.25",
    "0.7919",
    "79",
    "78",
    "0",
    "1",
    "-1",
    "7919791979197919",
];
/// What takes the value's place in the words.
const GAP: &str = "…";

/// The most characters that are shown.
const LONGEST: usize = 200;
/// The most values that are made up for one message.
const MOST_VALUES: usize = 64;

pub(super) fn printable(words: &str) -> String {
    let words = words.strip_prefix(GAP).map_or(words, |rest| rest.trim_start_matches([' ', ':']));
    let cut: String = words.chars().take(LONGEST).collect();
    format!("{}{}", Escaped(cut.trim()), if cut.len() < words.len() { GAP } else { "" })
}

fn messages(log: &Log) -> impl Iterator<Item = &str> {
    log.iter().filter_map(|facts| match &facts.cause {
        Cause::Foreign(said) => Some(said.as_str()),
        _ => None,
    })
}

/// `made` with a gap for `decoy`, if it is `said` with `real` in that gap.
fn with_gaps(made: &str, decoy: &str, said: &str, real: &str) -> Option<String> {
    if made == said {
        return Some(made.to_owned());
    }
    let pieces: Vec<&str> = made.split(decoy).collect();
    let quoted = format!("{real:?}");
    let forms = [real, quoted.get(1..quoted.len().saturating_sub(1)).unwrap_or_default()];
    let fits = |form: &&str| pieces.len() <= 4 && pieces.join(form) == said;
    (!decoy.is_empty() && forms.iter().any(fits)).then(|| pieces.join(GAP))
}

impl Search<'_> {
    /// What the type said of `node`, with nothing of the document in it.
    pub(super) fn own_words(&mut self, place: &Place, node: Id, said: &str) -> Option<String> {
        let (value, made, words) = match self.is_container(&Value::Given(node)) {
            true => (Value::Given(node), said.to_owned(), said.to_owned()),
            false => self.decoy(place, node, said)?,
        };
        let mut given = Vec::new();
        self.collect_given(&place.around(&value), &mut given)?;
        // A rule may quote any other value of the trial too, so each gives way to a made-up one.
        let real = self.session.edits.clone();
        let is_made_up = given.into_iter().all(|id| self.make_up(place, &value, id, &made));
        self.session.edits = real;
        let has_words = words.chars().any(char::is_alphabetic);
        (is_made_up && has_words && !self.is_over()).then_some(words)
    }

    /// A made-up scalar of which the type says the same: it, the message, and the words to show.
    fn decoy(&self, place: &Place, node: Id, said: &str) -> Option<(Value, String, String)> {
        let (kind, real) = (self.session.tree.kind(node), self.session.tree.text(node));
        let long = "zqxjv".repeat(real.len().clamp(1, 2000).div_ceil(4));
        let texts =
            || ODD_TEXTS.into_iter().chain([&*long]).chain(TEXTS).map(|text| (Kind::Text, text));
        let numbers = ODD_NUMBERS.into_iter().map(|text| (Kind::Number, text));
        let decoys: Vec<(Kind, &str)> = match kind {
            Kind::Null => vec![(kind, "null")],
            Kind::Bool => vec![(kind, "true"), (kind, "false")],
            Kind::Number => numbers.filter(|(_, text)| *text != real).collect(),
            _ => texts().chain(numbers).filter(|(_, text)| *text != real).collect(),
        };
        let spellings =
            [Some(real.to_owned()), real.parse::<f64>().ok().map(|number| number.to_string())];
        decoys.into_iter().find_map(|(kind, decoy)| {
            let value = Value::Scalar(kind, decoy.to_owned().into());
            let log = self.log(place, &value);
            messages(&log).find_map(|made| {
                let words = spellings
                    .iter()
                    .flatten()
                    .find_map(|real| with_gaps(made, decoy, said, real))?;
                let words = if kind == Kind::Bool {
                    words.replace(&format!("`{decoy}`"), GAP)
                } else {
                    words
                };
                Some((value.clone(), made.to_owned(), words))
            })
        })
    }

    /// The document's own keys and scalars in `value`, unless there are too many.
    fn collect_given(&self, value: &Value, given: &mut Vec<Id>) -> Option<()> {
        let mut left = vec![value];
        while let Some(value) = left.pop() {
            match value {
                Value::Given(id) => {
                    let span = self.session.tree.span(*id);
                    (span.len() <= MOST_VALUES).then_some(())?;
                    given.extend(span.filter(|&id| !self.is_container(&Value::Given(id))));
                }
                Value::Parts(_, parts) => {
                    left.extend(parts.iter().flat_map(|part| part.key.iter().chain([&part.value])))
                }
                Value::Scalar(..) => {}
            }
        }
        (given.len() <= MOST_VALUES).then_some(())
    }

    /// Edits `id` into a made-up value with which the type still says `made`.
    fn make_up(&mut self, place: &Place, whole: &Value, id: Id, made: &str) -> bool {
        let tree = self.session.tree;
        if tree.kind(id) == Kind::Null
            || matches!(self.session.edits.get(&id), Some(Edit::Remove | Edit::Lose))
        {
            return true;
        }
        let mut log_with = |value: Value| {
            self.session.edits.insert(id, Edit::StandIn(value));
            self.log(place, whole)
        };
        let says_it = |log: &Log| messages(log).any(|other| other == made);
        let answer = log_with(Value::text(QUESTION));
        if says_it(&answer) {
            return true;
        }
        if tree.is_key(id) {
            // A field's name cannot change, and is the type's own. Other keys may be quoted.
            let is_quoted = messages(&answer)
                .any(|other| other.contains(QUESTION) && !other.starts_with("unknown field"));
            self.session.edits.remove(&id);
            return !is_quoted;
        }
        let scalars = |kind, texts: &'static [&'static str]| {
            texts
                .iter()
                .filter(|text| **text != tree.text(id))
                .map(move |text| Value::Scalar(kind, (*text).into()))
        };
        let offered = answer.iter().filter_map(|facts| example(facts));
        let real = tree.text(id);
        let values = (offered
            .filter(|value| !matches!(value, Value::Scalar(_, text) if text == tree.text(id))))
        .chain(choices(&answer).into_iter().map(Value::text))
        .chain(["true", "false"].map(|text| Value::Scalar(Kind::Bool, text.into())))
        .chain(scalars(Kind::Number, &NUMBERS))
        .chain(scalars(Kind::Number, &ODD_NUMBERS))
        .chain(scalars(Kind::Text, &TEXTS));
        // A choice or a boolean may have to stay, but then the words must not hold it.
        let is_quoted = |value: &Value| matches!(value, Value::Scalar(_, text) if text.eq_ignore_ascii_case(real) && made.to_lowercase().contains(&real.to_lowercase()));
        values.filter(|value| !is_quoted(value)).any(|value| says_it(&log_with(value)))
    }
}
