//! Whether a violation's code and words are true, given the faults that were planted.

use input_validation::Violation;
use serde_json::Value;

use crate::plant::{Fault, SECRET, is_related, is_within};

/// One refused document.
pub(crate) struct Case<'a> {
    pub(crate) valid: &'a Value,
    pub(crate) faulty: &'a Value,
    pub(crate) faults: &'a [&'a Fault],
    pub(crate) is_truncated: bool,
    /// The messages of the type's rules across fields, which a removed field can break.
    pub(crate) rules: &'a [&'a str],
}

/// Whether it admits that it does not know the reason.
pub(crate) fn is_vague(message: &str) -> bool {
    message == "holds a value that is not valid"
        || message
            .strip_prefix("fits none of its variants")
            .is_some_and(|rest| !rest.starts_with(':'))
}

/// The kind's name in JSON Schema, where an integer is a number.
fn kind(value: &Value) -> &'static str {
    match value {
        Value::Null => "null",
        Value::Bool(_) => "boolean",
        Value::Number(_) => "number",
        Value::String(_) => "string",
        Value::Array(_) => "array",
        Value::Object(_) => "object",
    }
}

impl Case<'_> {
    /// What is wrong with `violation`, if anything is.
    pub(crate) fn objection(&self, violation: &Violation) -> Option<&'static str> {
        let (pointer, message) = (violation.pointer(), violation.message());
        let shown = format!("{message}{}", serde_json::json!(violation.params()));
        let rust = ["struct ", "enum ", "identifier", "u128", "usize"];
        // A type's own message may name a struct, in backticks.
        let ours = message.replace("struct `", "");
        if shown.contains(SECRET) || shown.contains("4242") {
            Some("echo")
        } else if rust.iter().any(|word| ours.contains(word)) {
            Some("Rust")
        } else if message.contains(", found ") && violation.code() != "wrong_type" {
            Some("wrong code")
        } else if !self.faults.iter().any(|fault| is_related(pointer, &fault.pointer)) {
            Some("false blame")
        } else if is_vague(message) {
            (!self.is_truncated).then_some("vague, but not truncated")
        } else if self.faults.iter().any(|fault| is_within(pointer, &fault.pointer)) {
            (!self.describes_the_fault(violation)).then_some("untrue of the fault")
        } else {
            // Any other words about an ancestor describe a value that is sound.
            let verdicts = ["mixes items of different forms", "lacks the field that says"];
            let is_true = verdicts.iter().chain(self.rules).any(|words| message.starts_with(words))
                || (message == "is not valid" && !self.rules.is_empty())
                || self.has_other_than_one_entry(violation);
            (!is_true).then_some("untrue of an ancestor")
        }
    }

    /// An enum's `{"variant": value}` is itself at fault if an entry is removed or added.
    fn has_other_than_one_entry(&self, violation: &Violation) -> bool {
        let entries =
            |document: &Value| Some(document.pointer(violation.pointer())?.as_object()?.len());
        violation.message().contains("the name of a choice")
            && entries(self.valid) == Some(1)
            && entries(self.faulty) != Some(1)
    }

    /// The value that was there before is one that the type takes, so no message may rule it out.
    fn describes_the_fault(&self, violation: &Violation) -> bool {
        let (pointer, params) = (violation.pointer(), violation.params());
        let Some(now) = self.faulty.pointer(pointer) else {
            return violation.code() == "missing_field";
        };
        let Some(before) = self.valid.pointer(pointer) else {
            return violation.code() != "missing_field";
        };
        let names = |kinds: &str, value| kinds.replace("integer", "number").contains(kind(value));
        match violation.code() {
            "missing_field" | "unknown_field" | "duplicate_field" => false,
            "wrong_type" => {
                params.found().is_some_and(|found| names(found, now))
                    && params.expected().is_none_or(|expected| {
                        names(expected, before) || before.is_null() || is_choice(violation)
                    })
            }
            "unknown_variant" => {
                now.is_string()
                    && before
                        .as_str()
                        .is_none_or(|name| params.choices().iter().any(|choice| choice == name))
            }
            // A check on text says nothing about another kind of value, and one variant's check is
            // not the whole truth if the valid document used another.
            "invalid" if violation.message().contains("expression") => {
                now.is_string() && (before.is_string() || violation.message().contains("; or: "))
            }
            _ => true,
        }
    }
}

/// An enum is text or an object, and is called a choice in both cases.
fn is_choice(violation: &Violation) -> bool {
    violation.message().contains("the name of a choice")
}
