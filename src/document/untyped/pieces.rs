//! Keeps the work linear where a large value has many untyped nodes.
//!
//! Each change of form costs a reading, so 1,500 zip codes under a tag would cost 1,500 readings of
//! 1,500 items. Instead each item gets its form in a small piece of the document. The whole is then
//! read as usual, and only refusals that no piece showed are looked into.

use std::collections::HashSet;

use super::attempt::{Attempt, Trials};
use super::choose::Chooser;
use super::form;
use crate::document::complaint::Complaint;
use crate::document::outline::Outline;
use crate::document::reader::View;
use crate::document::tree::{Id, Kind};

/// A large value is cut into pieces if it needs more readings than this,
const FEW_READINGS: usize = 16;
/// unless they take no more work than this in all.
const LITTLE_WORK: usize = 20_000;

/// Gives every node of the value its final form. `first` is the reading with the forms so far.
pub(super) fn settle(trials: &Trials<'_, '_>, first: Attempt) {
    let (session, view) = (trials.reader.session, trials.reader.view);
    let weight = session.weight(view);
    let patience = match session.may_show_pieces() && Outline::is_worth_making(weight) {
        true => FEW_READINGS.max(LITTLE_WORK.checked_div(weight).unwrap_or_default()),
        false => usize::MAX,
    };
    if first.suspects.len() < patience {
        let mut chooser = Chooser::new(trials, view, first, &|_| false);
        chooser.patience = patience;
        chooser.choose(&[]);
        if chooser.patience > 0 {
            return;
        }
        chooser.undo_after(0);
    }
    let new_outline = || Outline::of(session, view, &|id| trials.form(id));
    let mut outline = new_outline();
    if split_long_lists(trials, &outline) {
        outline = new_outline();
    }
    let unchecked = settle_each_piece(trials, &outline);
    let mut whole = trials.attempt(view);
    if whole.passed && !unchecked.is_empty() {
        // Those pieces failed only for being pieces, so what they showed cannot be trusted.
        session.guesses.borrow_mut().known.retain(|id, _| !unchecked.contains(id));
        whole = trials.attempt(view);
    }
    let mut unchecked = Vec::from_iter(unchecked);
    unchecked.sort_unstable();
    Chooser::new(trials, view, whole, &|_| false).choose(&unchecked);
}

/// A text such as `1,2,3` can be cut into pieces only as a list, so its own form comes first.
/// Tells whether there was such a text.
fn split_long_lists(trials: &Trials<'_, '_>, outline: &Outline) -> bool {
    let (session, tree) = (trials.reader.session, trials.tree());
    let is_long_list = |id| tree.may_be_list(id) && Outline::is_worth_making(tree.span(id).len());
    let is_its_item = |id| tree.parent(id).is_some_and(is_long_list);
    let mut has_any = false;
    outline.for_each_piece(&mut |path, nodes| {
        if nodes.into_iter().any(is_long_list) {
            has_any = true;
            _ = settle_piece(trials, outline, path, &is_its_item);
        }
        !trials.is_spent() && session.may_show_pieces()
    });
    has_any
}

/// Returns the nodes of the pieces that failed.
fn settle_each_piece(trials: &Trials<'_, '_>, outline: &Outline) -> HashSet<Id> {
    let session = trials.reader.session;
    let (mut done, mut unchecked) = (HashSet::new(), HashSet::new());
    outline.for_each_piece(&mut |path, nodes| {
        if trials.is_spent() || !session.may_show_pieces() {
            return false;
        }
        if !nodes.into_iter().any(|id| has_a_choice(trials, id)) {
            return true;
        }
        let Some(attempt) = settle_piece(trials, outline, path, &|id| done.contains(&id)) else {
            return true;
        };
        for &id in attempt.shown.iter().filter(|&&id| done.insert(id)) {
            let counts = attempt.counts(&trials.signs(id));
            session.guesses.borrow_mut().known.insert(id, counts);
            unchecked.extend((!attempt.passed).then_some(id));
        }
        true
    });
    unchecked
}

/// Chooses the forms in the piece at `path`, and gives its last reading.
fn settle_piece(
    trials: &Trials<'_, '_>,
    outline: &Outline,
    path: &[usize],
    is_fixed: &dyn Fn(Id) -> bool,
) -> Option<Attempt> {
    let mut last = None;
    outline.grow_until_it_passes(path, &mut |piece| {
        let view = View::from(piece);
        let mut chooser = Chooser::new(trials, view, trials.attempt(view), is_fixed);
        if !chooser.now.suspects.iter().all(|&id| is_fixed(id)) {
            chooser.choose(&[]);
        }
        let attempt = last.insert(chooser.now);
        let missing = attempt.complaints.iter().filter_map(Complaint::missing);
        (attempt.passed, missing.map(str::to_owned).collect())
    });
    last
}

fn has_a_choice(trials: &Trials<'_, '_>, id: Id) -> bool {
    let tree = trials.tree();
    let is_untyped = match tree.kind(id) {
        Kind::Null => tree.text(id).is_empty(),
        Kind::Text => tree.is_key(id),
        kind => kind == Kind::Untyped || tree.may_be_list(id) || form::needs_its_map(tree, id),
    };
    is_untyped && tree.origin(id).dialect.is_untyped() && trials.forms(id).nth(1).is_some()
}
