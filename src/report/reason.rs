//! The code, message and params of a fault. No part of them comes from the input.

use super::expected::{self, Sort, plain};
use super::{Number, Params, suggest};
use crate::error::escape::Escaped;
use crate::error::{Claim, Hop, ValidationError};

/// What takes the place of a value in another type's words.
pub(crate) const GAP: &str = "…";
const UNPLACED: &str = "holds a value that is not valid";
const NO_VARIANT: &str = "fits none of its variants";
/// The most characters of such words that are shown.
const LONGEST_WORDS: usize = 200;
/// A message names no more choices than this. `params` has them all.
const PRINTED_CHOICES: usize = 30;

pub(crate) struct Reason {
    pub(crate) code: &'static str,
    pub(crate) message: String,
    pub(crate) params: Params,
    /// The rest of the path, where a `FieldError` blames something inside a field that is absent.
    pub(crate) further: Vec<Hop>,
}

impl Reason {
    pub(crate) fn new(code: &'static str, message: impl Into<String>) -> Self {
        Self { code, message: message.into(), params: Params::default(), further: Vec::new() }
    }

    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::new("invalid", message)
    }

    pub(crate) fn unplaced() -> Self {
        Self::invalid(UNPLACED)
    }

    /// Whether it admits that the real reason is not known.
    pub(crate) fn is_vague(&self) -> bool {
        let rest = self.message.strip_prefix(NO_VARIANT);
        self.message == UNPLACED || rest.is_some_and(|rest| !rest.starts_with(':'))
    }

    pub(crate) fn duplicate() -> Self {
        Self::new("duplicate_field", "is given more than once; keep one")
    }

    pub(crate) fn of_claim(claim: &Claim) -> Self {
        let params = claim.error.as_ref().map(Params::of).unwrap_or_default();
        Self { params, ..Self::new(claim.code, claim.message.clone()) }
    }

    pub(crate) fn missing(choices: Vec<String>) -> Self {
        match choices.is_empty() {
            true => Self::new("missing_field", "is missing; add it"),
            false => Self::among("missing_field", "is missing", "", choices),
        }
    }

    pub(crate) fn unknown_field(key: &str, fields: &[&str]) -> Self {
        let fields = fields.iter().map(|&field| field.to_owned()).collect();
        Self::among("unknown_field", "is not a known field", key, fields)
    }

    pub(crate) fn unknown_choice<'a>(typed: &str, choices: impl Iterator<Item = &'a str>) -> Self {
        Self::among(
            "unknown_variant",
            "is not a known choice",
            typed,
            distinct(choices.map(str::to_owned)),
        )
    }

    /// Another type's own `words`, which must hold no input.
    pub(crate) fn in_words(words: &str) -> Self {
        let words =
            words.strip_prefix(GAP).map_or(words, |rest| rest.trim_start_matches([' ', ':']));
        let cut: String = words.chars().take(LONGEST_WORDS).collect();
        let mark = if cut.len() < words.len() { GAP } else { "" };
        Self::invalid(format!("{}{mark}", Escaped(cut.trim())))
    }

    /// One of our types refused it.
    pub(crate) fn refused(error: &ValidationError, message: &str) -> Self {
        Self { params: Params::of(error), ..Self::new(error.code(), message) }
    }

    /// `expected` is `None` if the type's words for it cannot be shown.
    pub(crate) fn wrong_length(expected: Option<&str>, actual: Option<usize>) -> Self {
        let advice =
            expected.map(|words| format!("; expected {}", plain(words))).unwrap_or_default();
        let params = Params { actual, ..Params::default() };
        Self { params, ..Self::invalid(format!("has the wrong length{advice}")) }
    }

    /// For a value that every variant refuses, when we cannot tell which one was meant. Each of
    /// `missed` is a field that one variant misses.
    pub(crate) fn no_variant<'a>(missed: impl IntoIterator<Item = &'a str>) -> Self {
        let names = either(missed.into_iter().map(|name| format!("`{}`", Escaped(name))));
        let advice = if names.is_empty() { "" } else { "; it may need " };
        Self::invalid(format!("{NO_VARIANT}{advice}{names}"))
    }

    /// For a value that some variants refuse because they expect another kind, and others with
    /// `objections` of their own. An objection is `None` if its words cannot be shown.
    pub(crate) fn each_variant(expected: &[String], objections: Vec<Option<Self>>) -> Self {
        let kinds = either(expected.iter().map(|words| plain(words)));
        let kinds = (!kinds.is_empty()).then(|| format!("expected {kinds}"));
        let objections = objections.into_iter().map(|objection| match objection {
            Some(reason) if !reason.is_vague() => reason.message,
            _ => "it fails another variant's check".to_owned(),
        });
        let all = distinct(kinds.into_iter().chain(objections));
        Self::invalid(format!("{NO_VARIANT}: {}", all.join("; or: ")))
    }

    /// Rewords a wrong type for an empty variable or parameter, which nobody thinks of as text.
    pub(crate) fn of_empty_text(self, expected: &[String]) -> Self {
        let words = either(expected.iter().map(|words| plain(words)));
        let advice = if words.is_empty() { "" } else { "; expected " };
        Self { message: format!("is empty{advice}{words}"), ..self }
    }

    /// `typed` only picks the suggestion.
    fn among(code: &'static str, problem: &str, typed: &str, choices: Vec<String>) -> Self {
        let suggestion =
            suggest::nearest(typed, choices.iter().map(String::as_str)).map(str::to_owned);
        let quote = |name: &String| format!("`{}`", Escaped(name));
        let quoted: Vec<String> = choices.iter().take(PRINTED_CHOICES).map(quote).collect();
        let more = if choices.len() > PRINTED_CHOICES { ", …" } else { "" };
        let advice = match (&suggestion, quoted.as_slice()) {
            (Some(meant), _) => format!("; did you mean {}?", quote(meant)),
            (None, []) => String::new(),
            (None, [only]) => format!("; expected {only}"),
            (None, _) => format!("; expected one of {}{more}", quoted.join(", ")),
        };
        let params = Params { choices, suggestion, ..Params::default() };
        Self { params, ..Self::new(code, format!("{problem}{advice}")) }
    }

    /// `forms` are what the type told serde that it expects.
    pub(crate) fn wrong_type(
        forms: &[String],
        sorts: Vec<Sort>,
        (found, sort): (&str, &'static str),
    ) -> Self {
        let words = either(forms.iter().map(|form| plain(form)));
        let expected = Some(distinct(sorts.into_iter().map(Sort::name)).join(" or "));
        let params = Params {
            expected: expected.filter(|sorts| !sorts.is_empty()),
            found: Some(sort),
            ..Params::default()
        };
        let words = if words.is_empty() { "another kind of value" } else { &words };
        Self { params, ..Self::new("wrong_type", format!("expected {words}, found {found}")) }
    }

    pub(crate) fn wrong_value(expected: &str) -> Self {
        let (min, max) = expected::range(expected)
            .map(|(min, max)| (Number::Whole(min), Number::Whole(max)))
            .unzip();
        let params = Params { min, max, ..Params::default() };
        Self { params, ..Self::invalid(format!("is not valid; expected {}", plain(expected))) }
    }
}

fn distinct<T: PartialEq>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut kept = Vec::new();
    for item in items {
        if !kept.contains(&item) {
            kept.push(item);
        }
    }
    kept
}

fn either(forms: impl IntoIterator<Item = String>) -> String {
    let mut forms = distinct(forms);
    match forms.pop() {
        Some(last) if !forms.is_empty() => format!("{} or {last}", forms.join(", ")),
        last => last.unwrap_or_default(),
    }
}
