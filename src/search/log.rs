//! What the errors of a trial show.

use std::rc::Rc;

use crate::document::fault::{Cause, Facts, Log, is_serdes};

/// Two messages that share this many bytes at the start are one that quotes its input.
const PREAMBLE: usize = 24;

fn is_alike(one: &Cause, other: &Cause) -> bool {
    match (one, other) {
        (Cause::Foreign(one), Cause::Foreign(other)) if !is_serdes(one) => {
            one == other
                || one
                    .as_bytes()
                    .get(..PREAMBLE)
                    .is_some_and(|start| other.as_bytes().starts_with(start))
        }
        _ => one == other,
    }
}

/// Splits `log` into the errors that `other` has too, each as often, and the rest.
fn split(log: &[Rc<Facts>], other: &[Rc<Facts>]) -> (Log, Log) {
    let mut unmatched: Vec<&Cause> = other.iter().map(|facts| &facts.cause).collect();
    log.iter().cloned().partition(|facts| {
        let twin = unmatched.iter().position(|cause| is_alike(cause, &facts.cause));
        twin.map(|twin| unmatched.remove(twin)).is_some()
    })
}

pub(super) fn common(log: &[Rc<Facts>], other: &[Rc<Facts>]) -> Log {
    split(log, other).0
}

pub(super) fn without(log: &[Rc<Facts>], other: &[Rc<Facts>]) -> Log {
    split(log, other).1
}

pub(super) fn only(log: &[Rc<Facts>], keep: impl Fn(&Facts) -> bool) -> Log {
    log.iter().filter(|facts| keep(facts)).cloned().collect()
}

pub(super) fn same(log: &[Rc<Facts>], other: &[Rc<Facts>]) -> bool {
    log.len() == other.len() && log.iter().zip(other).all(|(a, b)| is_alike(&a.cause, &b.cause))
}

/// The field that an error misses. A type that reads from a `Value` passes on only serde's words.
pub(super) fn missing(cause: &Cause) -> Option<&str> {
    match cause {
        Cause::Missing(name) => Some(name),
        Cause::Foreign(said) => Some(said.strip_prefix("missing field `")?.split_once('`')?.0),
        _ => None,
    }
}

pub(super) fn count_missing(log: &[Rc<Facts>], name: &str) -> usize {
    log.iter().filter(|facts| missing(&facts.cause) == Some(name)).count()
}

/// Whether this is what serde says once every variant of an untagged enum has failed.
pub(super) fn is_untagged(cause: &Cause) -> bool {
    matches!(cause, Cause::Foreign(said) if said.starts_with("data did not match any variant"))
}

/// Whether this is what serde says when no key names a variant of a flattened enum.
pub(super) fn lacks_a_variant(cause: &Cause) -> bool {
    matches!(cause, Cause::Foreign(said) if said.starts_with("no variant of enum "))
}

/// serde words this itself when a struct has both `flatten` and `deny_unknown_fields`.
pub(super) fn is_unknown_field(cause: &Cause) -> bool {
    match cause {
        Cause::Foreign(said) => said.starts_with("unknown field `"),
        _ => matches!(cause, Cause::UnknownField(_)),
    }
}

/// Whether the error could be a container's verdict on its parts, made after it read them all.
pub(super) fn may_be_rule(facts: &Facts) -> bool {
    match &facts.cause {
        Cause::Rule(_) | Cause::WrongValue(_) | Cause::WrongLength(..) | Cause::Opaque => true,
        Cause::Refused(..) => facts.example.is_none(),
        cause @ Cause::Foreign(_) => {
            !(is_untagged(cause) || is_unknown_field(cause) || is_wrong_type(facts))
                && missing(cause).is_none()
        }
        _ => false,
    }
}

pub(super) fn is_wrong_type(facts: &Facts) -> bool {
    match &facts.cause {
        Cause::Foreign(said) => said.starts_with("invalid type: "),
        cause => matches!(cause, Cause::WrongType(..)),
    }
}
