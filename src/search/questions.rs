//! Asks a type what it takes, by showing it a value that it refuses and reading its errors.

use super::error_origin::{own_errors, refusal, takes};
use super::place::{JUNK_FLAG, JUNK_NUMBER, Place};
use crate::document::complaint::Seen;
use crate::document::fault::{Cause, Facts};
use crate::document::log::Log;
use crate::document::value::{Part, Value};
use crate::report::expected::{self, Sort};

/// Text that draws an enum's variants out of it. An error names it by its address.
pub(super) static QUESTION: &str = "?";

/// The most words of one message that are tried as values.
const MOST_WORDS: usize = 12;

/// What each variant of the type says that it expects, when it is shown another kind of value.
pub(super) fn expectations(place: &Place<'_>) -> Log {
    let junk = [JUNK_FLAG, JUNK_NUMBER, Value::text(QUESTION)];
    let failure = junk.iter().find_map(|junk| refusal(place, junk));
    failure
        .map(|failure| own_errors(place, &failure.log).only(Facts::is_wrong_type))
        .unwrap_or_default()
}

/// Whether the value is the tag of an enum, which chooses the types of the values beside it.
pub(super) fn is_tag(place: &Place<'_>) -> bool {
    let log = place.log(&JUNK_NUMBER);
    own_errors(place, &log).expected().any(|expected| expected == "variant identifier")
}

/// Whether some variant takes a list. A struct does not count, although inside a buffer serde
/// tries to fill its fields from one.
pub(super) fn takes_lists(place: &Place<'_>) -> bool {
    let Some(failure) = refusal(place, &Value::list([Part::item(JUNK_NUMBER)])) else {
        return true;
    };
    if hides_variants(&failure.log) {
        return true;
    }
    let errors = own_errors(place, &failure.log);
    let refusals = errors.only(|error| error.is_about_the_kind(Seen::List));
    let expectations = expectations(place);
    let mut variants = expectations.expected().peekable();
    if variants.peek().is_none() {
        return refusals.is_empty() || refusals.len() < errors.len();
    }
    variants.any(|variant| {
        !expected::is_struct(variant) && refusals.expected().all(|refuser| refuser != variant)
    })
}

/// Whether some variant takes an object.
pub(super) fn takes_objects(place: &Place<'_>) -> bool {
    let Some(failure) = refusal(place, &Value::map([])) else { return true };
    let errors = own_errors(place, &failure.log);
    hides_variants(&failure.log)
        || errors.is_empty()
        || errors.any(|error| !error.is_about_the_kind(Seen::Map))
}

/// Whether an untagged enum was read from a `serde_json::Value`, whose errors we do not hear of.
fn hides_variants(log: &Log) -> bool {
    log.any(|error| error.is_relayed && error.cause.is_untagged())
}

/// Whether an item's type depends on its position.
pub(super) fn is_tuple(place: &Place<'_>) -> bool {
    // A type may panic on an empty list, so it is shown one only if its words leave a doubt.
    let is_clear = |expected: &str| {
        expected::is_sequence(expected)
            || expected::sort(expected).is_some_and(|sort| sort != Sort::Array)
    };
    let expectations = expectations(place);
    (expectations.is_empty() || !expectations.expected().all(is_clear))
        && refusal(place, &Value::list([]))
            .is_some_and(|failure| failure.log.causes().any(Cause::is_wrong_length))
}

/// The variants that enums listed in their `answer` to [`QUESTION`].
pub(super) fn variant_names(answer: &Log) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for error in answer.iter() {
        let listed: Vec<&str> = match error.cause {
            Cause::UnknownVariant(listed) if error.is_about(QUESTION) => listed.to_vec(),
            // A type that reads from a `serde_json::Value` passes on only the words.
            _ => {
                let listed = error.cause.said().strip_prefix("unknown variant `?`, ");
                listed.unwrap_or_default().split('`').skip(1).step_by(2).collect()
            }
        };
        for name in listed {
            if !names.iter().any(|known| known == name) {
                names.push(name.to_owned());
            }
        }
    }
    names
}

/// The words of a message that may be the value that it asks for: those in quotes, or else all.
pub(super) fn hints(message: &str) -> Vec<&str> {
    let mut words: Vec<&str> = Vec::new();
    for quote in ['\'', '"', '`'] {
        words.extend(message.split(quote).skip(1).step_by(2));
    }
    words.retain(|word| *word != QUESTION);
    if words.is_empty() {
        words
            .extend(message.split_whitespace().map(|word| word.trim_matches([',', ';', ':', '.'])));
    }
    words.retain(|word| !word.is_empty() && !word.contains(QUESTION));
    // What a message asks for tends to come last.
    words.into_iter().rev().take(MOST_WORDS).collect()
}

/// The texts that the type compares the value with, such as `image` in "expected 'image'".
///
/// Untagged variants often tell themselves apart so. Each counts only if the type takes it, and
/// takes nothing close to it. These words may hold input: see `words::choices`.
pub(super) fn constants(place: &Place<'_>, answer: &Log) -> Vec<String> {
    let is_taken = |text: &str| takes(place, &Value::text(text.to_owned()));
    let is_constant = |word: &str| {
        let rest: String = word.chars().skip(1).collect();
        is_taken(word) && !is_taken(&format!("{word}q")) && !is_taken(&format!("q{rest}"))
    };
    let (mut tried, mut constants) = (Vec::new(), Vec::new());
    for error in answer.iter().filter(|error| error.may_be_rule()) {
        for word in hints(error.cause.words()) {
            if !tried.contains(&word) {
                tried.push(word);
                constants.extend(is_constant(word).then(|| word.to_owned()));
            }
            if constants.iter().any(|constant| constant == word) {
                break;
            }
        }
    }
    constants
}

/// All the texts that choose a variant here, given the type's own errors for [`QUESTION`].
///
/// One message alone is a check and no choice, and may well name just one of its good values.
pub(super) fn choices(place: &Place<'_>, answer: &Log) -> Vec<String> {
    let mut choices = variant_names(answer);
    let is_objection =
        |error: &Facts| error.may_be_rule() || matches!(error.cause, Cause::UnknownVariant(_));
    if answer.only(is_objection).distinct().len() > 1 {
        let mut constants = constants(place, answer);
        constants.retain(|constant| !choices.contains(constant));
        choices.extend(constants);
    }
    choices
}
