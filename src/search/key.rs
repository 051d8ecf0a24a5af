//! Tells whether an entry fails because of its key, and not its value.

use std::rc::Rc;

use super::error_origin::{log_without_hole, of_this_variant, own_errors};
use super::place::{Failure, JUNK_NUMBER, Place};
use super::stand_in;
use crate::document::fault::{Cause, Facts, Role};
use crate::document::tree::Id;
use crate::document::value::Value;

/// The error about `key`, if that is why its entry met with `failure` at `place`.
pub(super) fn objection(place: &Place<'_>, key: Id, failure: &Failure) -> Option<Rc<Facts>> {
    let (tree, fault) = (place.lab.tree, &failure.fault);
    if let Some(exit) = failure.exit {
        return (exit.role == Role::Key).then(|| Rc::clone(&fault.0.facts));
    }
    if fault.node(tree).is_some_and(|node| node != key) {
        return None;
    }
    if fault.cause().is_unknown_field() && !tree.kind(tree.span(key).end).is_container() {
        return Some(Rc::clone(&fault.0.facts));
    }
    // Inside a buffer, an error is the key's if the entry brings it whatever its value is.
    let (frame, outer) = place.innermost()?;
    let whatever_the_value = failure.log.common(&place.log(&JUNK_NUMBER));
    let errors = whatever_the_value.without(log_without_hole(frame, outer));
    let names_the_key = |error: &&Rc<Facts>| error.node(tree) == Some(key);
    let is_about_a_key = |error: &&Rc<Facts>| {
        matches!(error.cause, Cause::Duplicate(_)) || error.cause.is_unknown_field()
    };
    // A value's type may refuse all that we show it in the same words. But then some value passes.
    let takes_no_value = || stand_in::offer(place, None, false, 2).values.is_empty();
    let error = (errors.iter().find(names_the_key))
        .or_else(|| errors.iter().find(is_about_a_key))
        .or_else(|| errors.iter().find(|error| error.may_be_rule()).filter(|_| takes_no_value()))?;

    // It may be another variant that objects to the key, while ours objects to the value.
    let value = Value::Given(tree.span(key).end);
    let mut ours = own_errors(place, &failure.log).without(&errors);
    if ours.is_empty() {
        return Some(Rc::clone(error));
    }
    ours = of_this_variant(place, &value, ours.iter().chain([error]).cloned().collect());
    (ours.len() == 1 && ours.count(&error.cause) == 1).then(|| Rc::clone(error))
}
