//! Another type's own words, where they are safe to show.
//!
//! Its message may quote the input in any form, so what it said about the document is never used.
//! The words come from a trial in which every value is made up. They are shown only if they are
//! the same as for the real value, apart from that value.

use super::error_origin::{own_errors, refusal};
use super::place::Place;
use super::questions::{self, QUESTION};
use super::stand_in::{NUMBERS, TEXTS, scalars};
use crate::document::fault::Facts;
use crate::document::log::Log;
use crate::document::tree::{Id, Kind};
use crate::document::value::{Edit, Value};
use crate::report::GAP;

/// Values that no message holds by chance, and that break common rules.
const ODD_TEXTS: &[&str] = &[
    "zqxjv",
    "Zq\u{a0}x!/~",
    "zqxjv-7919.zq",
    "ZQXJV",
    "7919z",
    "zq",
    "79197919791979197919",
    "zq xjv",
];
const ODD_NUMBERS: &[&str] = &[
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
/// The most keys and values that are made up for one message.
const MOST_VALUES: usize = 64;

/// The words of an `error` that `node` met with, with nothing of the document in them.
///
/// Without a `place` no trials are made, so only words that cannot hold input are given.
pub(super) fn of_error(place: Option<&Place<'_>>, node: Id, error: &Facts) -> Option<String> {
    let said = error.cause.words();
    if error.has_fixed_words {
        return Some(said.to_owned());
    }
    let place = place?;
    let (value, made, words) = match place.lab.tree.kind(node).is_container() {
        true => (Value::Given(node), said.to_owned(), said.to_owned()),
        false => find_decoy(place, node, said)?,
    };
    (words.contains(char::is_alphabetic) && holds_no_input(place, &value, &[&made]))
        .then_some(words)
}

/// The same for an `error` that the type made about junk.
pub(super) fn of_junks_error(place: &Place<'_>, junk: &Value, error: &Facts) -> Option<String> {
    let said = error.cause.words();
    (error.has_fixed_words || holds_no_input(place, junk, &[said])).then(|| said.to_owned())
}

/// The texts that choose a variant at `place`, if they are the type's own words.
pub(super) fn choices(place: &Place<'_>) -> Vec<String> {
    let (place, question) = (&place.for_any_variant(), Value::text(QUESTION));
    let Some(failure) = refusal(place, &question) else { return Vec::new() };
    let answer = own_errors(place, &failure.log);
    let choices = questions::choices(place, &answer);
    let is_source = |words: &&str| choices.iter().any(|choice| words.contains(choice));
    let sources =
        answer.iter().filter(|error| !error.has_fixed_words).map(|error| error.cause.words());
    let sources: Vec<&str> = sources.filter(is_source).collect();
    if sources.is_empty() || holds_no_input(place, &question, &sources) {
        choices
    } else {
        Vec::new()
    }
}

/// A made-up scalar of which the type says the same as it `said` of `node`. Gives that scalar,
/// the message for it, and that message with a gap for the scalar.
fn find_decoy(place: &Place<'_>, node: Id, said: &str) -> Option<(Value, String, String)> {
    let (tree, real) = (place.lab.tree, place.lab.tree.text(node));
    let longer = Value::text("zqxjv".repeat(real.len().clamp(1, 2000).div_ceil(4)));
    let texts = scalars(Kind::Text, ODD_TEXTS).chain([longer]).chain(scalars(Kind::Text, TEXTS));
    let numbers = scalars(Kind::Number, ODD_NUMBERS);
    let is_other = |decoy: &Value| decoy.as_str(tree) != real;
    let decoys: Vec<Value> = match tree.kind(node) {
        Kind::Null => vec![Value::scalar(Kind::Null, "null")],
        Kind::Bool => scalars(Kind::Bool, &["true", "false"]).collect(),
        Kind::Number => numbers.filter(is_other).collect(),
        _ if tree.is_key(node) => texts.filter(is_other).collect(),
        _ => texts.chain(numbers).filter(is_other).collect(),
    };
    decoys.into_iter().find_map(|decoy| {
        place.log(&decoy).causes().find_map(|cause| {
            let words = with_gaps(cause.words(), decoy.as_str(tree), said, real)?;
            Some((decoy.clone(), cause.words().to_owned(), words))
        })
    })
}

/// `made` with a gap for `decoy`, if it is `said` with some spelling of `real` in that gap.
fn with_gaps(made: &str, decoy: &str, said: &str, real: &str) -> Option<String> {
    let quoted = format!("{real:?}");
    let number = real.parse::<f64>().map_or_else(|_| real.to_owned(), |number| number.to_string());
    let spellings = [real, quoted.get(1..quoted.len().saturating_sub(1))?, &number];
    let pieces: Vec<&str> = made.split(decoy).take(4).collect();
    let fits = !decoy.is_empty() && spellings.iter().any(|real| pieces.join(real) == said);
    if fits { Some(pieces.join(GAP)) } else { (made == said).then(|| made.to_owned()) }
}

/// Whether the type still says all of `messages` about `value` when each of the document's values
/// in that trial gives way to a made-up one. A rule may quote any value that it has read.
fn holds_no_input(place: &Place<'_>, value: &Value, messages: &[&str]) -> bool {
    let lab = &place.lab;
    let Some(nodes) = scalars_of_the_document(place, place.around(value)) else { return false };
    let edits: Vec<(Id, Option<Edit>)> = nodes.iter().map(|&id| (id, lab.edit_of(id))).collect();
    let (disguise, mut left) = (Disguise { place, value, messages }, nodes.iter());
    let mut is_all_made_up = true;
    while let Some(&id) = left.next().filter(|_| is_all_made_up) {
        is_all_made_up = match lab.edit_of(id) {
            Some(Edit::Remove | Edit::Lose) => true,
            _ if lab.tree.is_key(id) => disguise.key_is_unquoted(id),
            _ => disguise.replace_value(id, left.as_slice()),
        };
    }
    for (id, edit) in edits {
        lab.set_edit(id, edit);
    }
    is_all_made_up && !lab.is_over()
}

/// The document's own keys and scalars in `value`, in order, unless there are too many.
fn scalars_of_the_document(place: &Place<'_>, value: Value) -> Option<Vec<Id>> {
    let (tree, mut left, mut nodes) = (place.lab.tree, vec![value], Vec::new());
    while let Some(value) = left.pop().filter(|_| nodes.len() <= MOST_VALUES) {
        match value {
            Value::Given(id) => nodes.extend(tree.span(id).take(MOST_VALUES.saturating_add(1))),
            Value::Parts(_, parts) => {
                left.extend(
                    parts
                        .iter()
                        .flat_map(|part| part.key.iter().chain([&part.value]))
                        .rev()
                        .cloned(),
                );
            }
            Value::Scalar(..) => {}
        }
    }
    let holds_input = |&id: &Id| !tree.kind(id).is_container() && tree.kind(id) != Kind::Null;
    (nodes.len() <= MOST_VALUES).then(|| nodes.into_iter().filter(holds_input).collect())
}

/// A trial whose values are replaced one by one, while the type must keep saying `messages`.
struct Disguise<'a, 'de> {
    place: &'a Place<'de>,
    value: &'a Value,
    messages: &'a [&'a str],
}

impl Disguise<'_, '_> {
    fn log_with(&self, node: Id, replacement: Value) -> Log {
        self.place.lab.set_edit(node, Some(Edit::StandIn(replacement)));
        self.place.log(self.value)
    }

    fn says_the_same(&self, log: &Log) -> bool {
        self.messages.iter().all(|message| log.causes().any(|cause| cause.words() == *message))
    }

    /// A field's name cannot change, and is the type's own word. Other keys may be quoted.
    fn key_is_unquoted(&self, key: Id) -> bool {
        let before = self.place.log(self.value);
        let answer = self.log_with(key, Value::text(QUESTION));
        self.place.lab.set_edit(key, None);
        let quotes_it = |error: &Facts| {
            error.cause.words().contains(QUESTION) && !error.cause.is_unknown_field()
        };
        self.says_the_same(&answer) || !answer.without(&before).any(quotes_it)
    }

    /// The names that the type asks for in place of `node`: its variants, or a constant. A message
    /// may quote the values that are `still_real`, so those are blanked for this trial.
    fn own_words(&self, node: Id, still_real: &[Id]) -> Vec<String> {
        let (lab, question) = (&self.place.lab, Value::text(QUESTION));
        let values = still_real.iter().filter(|&&id| !lab.tree.is_key(id));
        let blank = |&id: &Id| (id, lab.set_edit(id, Some(Edit::StandIn(question.clone()))));
        let edits: Vec<(Id, Option<Edit>)> = values.map(blank).collect();
        let answer = self.log_with(node, question);
        for (id, edit) in edits {
            lab.set_edit(id, edit);
        }
        let mut hints = answer.causes().flat_map(|cause| questions::hints(cause.words()));
        let constant = hints.find(|hint| *hint == lab.tree.text(node)).map(str::to_owned);
        questions::variant_names(&answer).into_iter().chain(constant).collect()
    }

    /// Edits `node` into a made-up value with which the type says the same, if there is one.
    fn replace_value(&self, node: Id, still_real: &[Id]) -> bool {
        let (tree, real) = (self.place.lab.tree, self.place.lab.tree.text(node));
        let answer = self.log_with(node, Value::text(QUESTION));
        if self.says_the_same(&answer) {
            return true;
        }
        let own_words = self.own_words(node, still_real);
        // A boolean may stay as it is, unless the words hold it.
        let is_unsaid =
            |flag: &Value| self.messages.iter().all(|said| !said.contains(flag.as_str(tree)));
        let flags = scalars(Kind::Bool, &["true", "false"]).filter(is_unsaid);
        let others = (answer.iter().filter_map(|error| error.example.clone()))
            .chain(scalars(Kind::Number, NUMBERS))
            .chain(scalars(Kind::Number, ODD_NUMBERS))
            .chain(scalars(Kind::Text, TEXTS))
            .filter(|other| other.as_str(tree) != real);
        let mut candidates = own_words.into_iter().map(Value::text).chain(flags).chain(others);
        candidates.any(|candidate| self.says_the_same(&self.log_with(node, candidate)))
    }
}
