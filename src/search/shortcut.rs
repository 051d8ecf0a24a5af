//! The short way into a container, where its error names the part that failed.
//!
//! That is so in a plain struct, whose parts our reader hands over itself, and where one of our own
//! types refuses a scalar under a tag. No skeleton is needed then.

use super::error_origin::refusal;
use super::list::LONGEST_TUPLE;
use super::place::{Failure, Frame, Place, Suspect};
use super::questions;
use crate::document::fault::{Cause, Role};
use crate::document::tree::Kind;
use crate::document::value::{Part, Value};

/// The part that `failure` names, if it can be tried without a skeleton around it.
pub(super) fn named_suspect<'de>(
    place: &Place<'de>,
    kind: Kind,
    parts: &[Part],
    failure: &Failure,
) -> Option<Suspect<'de>> {
    // The container is read again for each fault, so it must be short.
    if parts.len() > LONGEST_TUPLE {
        return None;
    }
    let index = match failure.fault.0.trail.last() {
        Some(exit) if exit.probe.is_none() && exit.role == Role::Value => return None,
        Some(exit) => exit.position,
        None => refused_scalar(place, kind, parts, failure)?,
    };
    let part = parts.get(index)?;
    if kind.is_list() && index > 0 && only_disagrees(place, part, failure) {
        return None;
    }
    let frame = Frame { kind, ..Frame::new(parts.get(..index)?.to_vec(), part.key.clone()) };
    let failure = failure.of_part();
    Some(Suspect { index, place: place.inside(frame).narrowed(&failure), failure })
}

/// An item that fares differently alone only disagrees with the first item, which may be the odd
/// one, or our stand-in.
fn only_disagrees(place: &Place<'_>, item: &Part, failure: &Failure) -> bool {
    let is_cheap = failure.fault.0.trail.len() == 1 || place.lab.is_small(&item.value);
    let fails_alike = |alone: Failure| alone.fault.cause() == failure.fault.cause();
    is_cheap
        && !refusal(place, &Value::list([item.clone()])).is_some_and(fails_alike)
        && !questions::is_tuple(place)
}

/// Which of `parts` one of our types has refused inside a buffer. Text is known by its address.
/// A number is the one whose replacement mends the whole.
fn refused_scalar(
    place: &Place<'_>,
    kind: Kind,
    parts: &[Part],
    failure: &Failure,
) -> Option<usize> {
    let (lab, fault) = (&place.lab, &failure.fault);
    let is_plain = failure.log.len() == 1 && matches!(fault.cause(), Cause::Refused(..));
    let example = fault.0.facts.example.as_ref().filter(|_| is_plain)?;
    if let Some(node) = fault.node(lab.tree) {
        return parts.iter().position(|part| part.value == Value::Given(node));
    }
    if !parts.iter().all(|part| lab.is_small(&part.value)) {
        return None;
    }
    parts.iter().position(|number| {
        let swap =
            |part: &Part| if part == number { part.with(example.clone()) } else { part.clone() };
        number.value.id().is_some_and(|id| lab.tree.kind(id) == Kind::Number)
            && place.trial(&Value::of(kind, parts.iter().map(swap))).is_ok()
    })
}
