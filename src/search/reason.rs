//! Words a fault, from the errors that are known to be about its value.

use super::error_origin::{own_errors, refusal};
use super::place::{JUNK_FLAG, JUNK_NUMBER, Place};
use super::questions::{self, QUESTION};
use super::words;
use crate::document::fault::{Cause, Facts};
use crate::document::log::{Log, expected_in};
use crate::document::tree::{Id, Kind, Tree};
use crate::document::value::Value;
use crate::report::Reason;
use crate::report::expected::{self, Sort};

/// The most variants whose own words one message gives.
const MOST_OBJECTIONS: usize = 3;

/// A node that is at fault.
pub(super) struct Subject<'a, 'de> {
    pub(super) tree: &'de Tree,
    pub(super) node: Id,
    /// Where more trials can find better words. Without it, none are made.
    pub(super) place: Option<&'a Place<'de>>,
}

/// How much an error says about a value, from least to most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Nothing,
    Repeat,
    WrongKind,
    /// Another crate's type takes this kind of value, and has refused this one.
    Objection,
    UnknownVariant,
    /// One of our own types, or our reader, has refused it.
    Ours,
}

fn rank(cause: &Cause) -> Rank {
    match cause {
        Cause::Refused(..) | Cause::Unreadable(..) => Rank::Ours,
        Cause::UnknownVariant(_) => Rank::UnknownVariant,
        _ if cause.wrong_kind().is_some() => Rank::WrongKind,
        Cause::Foreign(_) if !cause.is_untagged() => Rank::Objection,
        Cause::WrongValue(_) => Rank::Objection,
        Cause::WrongLength(..) if cause.is_wrong_length() => Rank::Objection,
        Cause::Duplicate(_) => Rank::Repeat,
        _ => Rank::Nothing,
    }
}

impl Subject<'_, '_> {
    /// Why the type refused the node. `errors` has one error from each variant that tried it.
    pub(super) fn reason(&self, errors: &Log) -> Reason {
        if let Some(reason) = self.unknown_constant(errors) {
            return reason;
        }
        let Some(best) = errors.iter().rev().max_by_key(|error| rank(&error.cause)) else {
            return Reason::no_variant([]);
        };
        match (&best.cause, rank(&best.cause)) {
            (Cause::Refused(error, message), _) => Reason::refused(error, message),
            (Cause::Unreadable(code, message), _) => Reason::new(code, *message),
            (_, Rank::UnknownVariant) => self.unknown_variant(errors),
            (_, Rank::Objection) => self.objections(errors),
            (_, Rank::WrongKind) => self.wrong_type(&self.expected_by(errors)),
            (_, Rank::Repeat) => Reason::duplicate(),
            (cause, _) if cause.is_untagged() => Reason::no_variant([]),
            _ => Reason::invalid("is not valid"),
        }
    }

    /// Says what the type expects, for a node of a kind that no variant takes.
    pub(super) fn wrong_kind(&self) -> Reason {
        self.wrong_type(&self.expected_of_junk())
    }

    /// For text where several variants each want a constant of their own.
    fn unknown_constant(&self, errors: &Log) -> Option<Reason> {
        let place = self.place.filter(|_| errors.any(Facts::may_be_rule))?;
        if !matches!(self.tree.kind(self.node), Kind::Text | Kind::Untyped) {
            return None;
        }
        let (text, choices) = (self.tree.text(self.node), words::choices(place));
        let is_unknown = choices.len() > 1 && choices.iter().all(|choice| choice != text);
        is_unknown.then(|| Reason::unknown_choice(text, choices.iter().map(String::as_str)))
    }

    fn unknown_variant(&self, errors: &Log) -> Reason {
        // The name of a variant is an enum's text, or its only key.
        let name = self.tree.entries(self.node).next().map_or(self.node, |(key, _)| key);
        let listed = |cause| if let &Cause::UnknownVariant(names) = cause { names } else { &[] };
        Reason::unknown_choice(self.tree.text(name), errors.causes().flat_map(listed).copied())
    }

    /// What the variants that refused the node's kind expect instead.
    fn expected_by(&self, errors: &Log) -> Vec<String> {
        let expected =
            |error: &Facts| expectation(error, words::of_error(self.place, self.node, error)?);
        errors.only(Facts::is_wrong_type).iter().filter_map(|error| expected(error)).collect()
    }

    /// What the variants say that they expect when they are shown junk.
    fn expected_of_junk(&self) -> Vec<String> {
        let Some(place) = self.place else { return Vec::new() };
        let refuse = |junk: Value| Some((refusal(place, &junk)?, junk));
        let Some((failure, junk)) = [JUNK_FLAG, JUNK_NUMBER].into_iter().find_map(refuse) else {
            return Vec::new();
        };
        let errors = own_errors(place, &failure.log).only(Facts::is_wrong_type);
        let expected =
            |error: &Facts| expectation(error, words::of_junks_error(place, &junk, error)?);
        errors.iter().filter_map(|error| expected(error)).collect()
    }

    fn wrong_type(&self, expected: &[String]) -> Reason {
        // Words such as "IP address" name no kind, so the type is asked whether it reads text.
        let text = || {
            let answer = refusal(self.place?, &Value::text(QUESTION));
            answer.is_none_or(|answer| answer.log.any(Facts::may_be_rule)).then_some(Sort::String)
        };
        let sorts = expected.iter().filter_map(|words| expected::sort(words).or_else(text));
        let reason = Reason::wrong_type(expected, sorts.collect(), self.tree.describe(self.node));
        match (self.tree.kind(self.node), self.tree.text(self.node)) {
            (Kind::Untyped, "") => reason.of_empty_text(expected),
            _ => reason,
        }
    }

    /// For errors in other types' own words. If several variants tried the node, each is heard,
    /// since nothing shows which one was meant.
    fn objections(&self, errors: &Log) -> Reason {
        let objections = errors.only(|error| rank(&error.cause) == Rank::Objection).distinct();
        let objections = objections.iter().take(MOST_OBJECTIONS);
        let mut reasons: Vec<Option<Reason>> =
            objections.map(|error| self.objection(error)).collect();
        let expected = self.expected_by(errors);
        if reasons.len() == 1 && expected.is_empty() {
            return reasons.pop().flatten().unwrap_or_else(|| self.wordless());
        }
        Reason::each_variant(&expected, reasons)
    }

    /// One such error, if its words can be shown.
    fn objection(&self, error: &Facts) -> Option<Reason> {
        if error.cause.lacks_a_variant() {
            return Some(Reason::invalid("lacks the field that says which form it has"));
        }
        let words = words::of_error(self.place, self.node, error);
        match error.cause {
            Cause::WrongValue(_) => Some(Reason::wrong_value(&words?)),
            Cause::WrongLength(..) => {
                Some(Reason::wrong_length(words.as_deref(), self.length(error)))
            }
            _ => Some(self.in_words(&Cause::Foreign(words?))),
        }
    }

    /// The length of a list that met with `error`, if it may be shown.
    ///
    /// A `Secret` hides a wrong length, but never hears of items left over: the reader finds those. So
    /// in that case the type must also tell the length of an empty list.
    fn length(&self, error: &Facts) -> Option<usize> {
        let has_items_left = error.cause.words().ends_with(" in sequence");
        let may_be_shown = !has_items_left || self.place.is_some_and(questions::is_tuple);
        (self.tree.kind(self.node).is_list() && may_be_shown)
            .then(|| self.tree.children(self.node).count())
    }

    /// A type that reads from a `serde_json::Value` passes on serde's own errors as mere words.
    fn in_words(&self, message: &Cause) -> Reason {
        let words = message.said();
        match expected_in(words) {
            Some(names) if words.starts_with("unknown variant `") => Reason::unknown_choice(
                self.tree.text(self.node),
                names.split('`').skip(1).step_by(2),
            ),
            Some(expected) if message.is_relayed_refusal() || message.is_wrong_length() => {
                Reason::wrong_value(expected)
            }
            // The names of Rust's types mean nothing to whoever wrote the document.
            _ if words.contains("untagged enum") || words.contains("::") => Reason::no_variant([]),
            _ => Reason::in_words(words),
        }
    }

    /// When a type's message cannot be shown, what it tells serde that it expects may still help.
    /// "A string" would not, since the value is one.
    fn wordless(&self) -> Reason {
        match self.expected_of_junk().iter().find(|words| expected::sort(words).is_none()) {
            Some(expected) => Reason::wrong_value(expected),
            None => Reason::invalid("is not valid"),
        }
    }
}

/// What the `words` of a wrong-type `error` expect. A relayed error's words are serde's whole message.
fn expectation(error: &Facts, words: String) -> Option<String> {
    if let Cause::Foreign(_) = error.cause {
        expected_in(&words).map(str::to_owned)
    } else {
        Some(words)
    }
}
