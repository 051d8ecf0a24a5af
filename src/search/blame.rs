//! Blames a key, or a value that has no part that fails alone.
//!
//! An error that one of our own edits may have caused is never recorded.

use std::collections::HashSet;
use std::rc::Rc;

use super::lab::Lab;
use super::ledger::{Ledger, Site};
use super::place::{Failure, Place};
use super::reason::Subject;
use super::skeleton::MOST_ENTRIES;
use super::stand_in;
use super::whole_value::WholeValue;
use crate::document::fault::{Cause, Facts};
use crate::document::log::Log;
use crate::document::tree::Id;
use crate::document::value::{Edit, Part, Value};
use crate::error::ValidationError::{DuplicateField, TooFewItems, TooManyItems};
use crate::error::{Claim, Hop};
use crate::report::Reason;

/// Records the `error` that is about `key`, whose entry met with `failure` at `place`.
pub(super) fn key<'de>(
    ledger: &mut Ledger<'de>,
    place: &Place<'de>,
    key: Id,
    failure: &Failure,
    error: &Rc<Facts>,
) {
    let tree = ledger.lab.tree;
    if ledger.lab.edit_of(key).is_some() {
        return ledger.edit_entry(key, Edit::Lose); // It is our stand-in that was refused.
    }
    if let Cause::Duplicate(_) = error.cause {
        return ledger.record_repeat(key);
    }
    if error.cause.is_unknown_field() {
        let fields = if let Cause::UnknownField(fields) = error.cause { fields } else { &[] };
        ledger.record(key, Reason::unknown_field(tree.text(key), fields));
        return ledger.edit_entry(key, Edit::Remove);
    }
    let of_key = place.of_key();
    let subject = Subject { tree, node: key, place: Some(&of_key) };
    ledger.record(key, subject.reason(&Log::of(error)));
    // Under another name, the entry's value can still be checked.
    let make_up = || {
        place.named_type().and_then(|_| stand_in::instead_of(place, &Value::Given(key), failure))
    };
    match error.example.clone().or_else(make_up) {
        Some(name) => ledger.edit(key, Edit::StandIn(name)),
        None => {
            ledger.admit_doubt();
            ledger.edit_entry(key, Edit::Lose);
        }
    }
}

/// Records why the value at `site` fails, and gets it out of the way.
pub(super) fn value<'de>(ledger: &mut Ledger<'de>, site: &Rc<Site<'de>>, failure: &Failure) {
    let refused = WholeValue { place: &site.place, node: site.node, failure };
    let (kind, errors) = (ledger.lab.tree.kind(site.node), refused.errors());
    if kind.is_map() && errors.causes().any(|cause| repeated_keys(ledger, site, cause)) {
        return;
    }
    let wrong_kind = kind.is_container().then(|| refused.wrong_kind()).flatten();
    if let Some(reason) = wrong_kind {
        ledger.record(site.node, reason);
    } else if let Some(Cause::Rule(rule)) =
        errors.causes().find(|cause| matches!(cause, Cause::Rule(_)))
    {
        rule.claims.iter().for_each(|each| claim(ledger, site.node, each));
        if rule.truncated {
            ledger.admit_doubt();
        }
    } else if may_be_our_doing(ledger, site.node, failure) {
        ledger.admit_doubt();
    } else if kind.is_container() {
        container(ledger, &refused);
    } else {
        ledger.record(site.node, refused.reason_for_scalar());
    }
    ledger.replace(site, failure);
}

fn container<'de>(ledger: &mut Ledger<'de>, refused: &WholeValue<'_, 'de>) {
    if let Some(reason) = refused.broken_rule() {
        // Past its limit, the type has read no more.
        if matches!(refused.failure.fault.cause(), Cause::Refused(TooManyItems { .. }, _)) {
            ledger.admit_doubt();
        }
        return ledger.record(refused.node, reason);
    }
    ledger.admit_doubt();
    match refused.field_called_for() {
        Some(name) => ledger.record_absent(refused.node, name, Reason::missing(Vec::new())),
        None => ledger.record(refused.node, refused.unknown_reason()),
    }
}

/// Whether an edit inside `node` may be what the type objects to.
fn may_be_our_doing(ledger: &Ledger<'_>, node: Id, failure: &Failure) -> bool {
    let lab = &ledger.lab;
    match failure.fault.cause() {
        Cause::Opaque => true,
        // A stand-in does not change how many parts a container has.
        Cause::Refused(TooManyItems { .. }, _) => false,
        Cause::Refused(TooFewItems { .. }, _) | Cause::WrongLength(..)
            if lab.tree.kind(node).is_list() =>
        {
            lab.has_lost_parts(node)
        }
        _ => lab.is_edited(node),
    }
}

/// Records the keys that repeat, if that is what `cause` is about. Tells whether there were any.
fn repeated_keys<'de>(ledger: &mut Ledger<'de>, site: &Site<'de>, cause: &Cause) -> bool {
    let (field, first) = match *cause {
        Cause::Duplicate(name) => (Some(name), 1),
        Cause::Refused(DuplicateField { index }, _) => (None, index),
        _ => return false,
    };
    let (tree, edits_before) = (ledger.lab.tree, ledger.edits);
    let (entries, mut seen) = (ledger.lab.parts_of(site.node), HashSet::new());
    for key in entries.iter().filter_map(Part::key_id) {
        let name = tree.text(key);
        if ledger.lab.edit_of(key).is_some() {
            // The stand-ins for bad keys may be what is equal. Their values are checked by now.
            ledger.edit_entry(key, Edit::Lose);
        } else if field.is_none_or(|field| field == name) && !seen.insert(name) {
            ledger.record_repeat(key);
        }
    }
    if ledger.edits == edits_before {
        // Keys can be equal and spelt differently. The repeat is the first that brings the error.
        let brings_error = |&last: &usize| {
            let head = Value::map(entries.iter().take(last.saturating_add(1)).cloned());
            site.place.log(&head).count(cause) > 0
        };
        let repeat = (first..entries.len()).take(MOST_ENTRIES).find(brings_error);
        if let Some(key) = repeat.and_then(|at| entries.get(at)?.key_id()) {
            ledger.record_repeat(key);
        }
    }
    ledger.edits > edits_before
}

/// Records what a `FieldError` says about `object`, unless its rule may have read a stand-in.
fn claim(ledger: &mut Ledger<'_>, object: Id, claim: &Claim) {
    let lab = Rc::clone(&ledger.lab);
    let (tree, entries) = (lab.tree, lab.parts_of(object));
    lab.spend_on_lookup(&entries);
    let is_edited = |name: &&str| {
        tree.values_of(object, name).any(|value| lab.is_edited(value))
            || entries.iter().any(|entry| entry.value.id().is_none() && entry.name(tree) == *name)
    };
    let value = tree.values_of(object, claim.field).next();
    let item = value.and_then(|list| part_at(&lab, list, Hop::Item(claim.item?)));
    let blames_an_edit = item.map_or_else(|| is_edited(&claim.field), |item| lab.is_edited(item));
    let read_an_edit =
        claim.reads.is_none_or(|reads| blames_an_edit || reads.iter().any(is_edited));
    if lab.is_edited(object) && read_an_edit {
        return ledger.admit_doubt();
    }

    // Follow the claim's path as far as the document has it.
    let (mut node, mut path) = (object, claim.path().peekable());
    while let Some(part) = path.peek().and_then(|&hop| part_at(&lab, node, hop)) {
        node = part;
        path.next();
    }
    match path.next() {
        Some(Hop::Field(name)) => {
            ledger.record_absent(
                node,
                name,
                Reason { further: path.collect(), ..Reason::of_claim(claim) },
            );
        }
        Some(Hop::Item(_)) | None => ledger.record(node, Reason::of_claim(claim)),
    }
}

fn part_at(lab: &Lab<'_>, container: Id, hop: Hop) -> Option<Id> {
    match hop {
        Hop::Field(name) => lab.tree.values_of(container, name).next(),
        Hop::Item(index) => {
            // In a list that has lost an item, the rule counted without that item.
            let is_intact = lab.tree.kind(container).is_list()
                && !lab.has_lost_parts(container)
                && lab.edit_of(container).is_none();
            lab.tree.children(container).nth(index).filter(|_| is_intact).map(|(_, item)| item)
        }
    }
}
