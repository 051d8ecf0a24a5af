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
use crate::document::value::Value;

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
    let unchecked = settle_each_piece(trials);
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

/// Returns the nodes of the pieces that failed.
fn settle_each_piece(trials: &Trials<'_, '_>) -> HashSet<Id> {
    let session = trials.reader.session;
    let outline = Outline::of(session, trials.reader.view, &|id| trials.form(id));
    let (mut done, mut unchecked) = (HashSet::new(), HashSet::new());
    outline.for_each_piece(&mut |path, nodes| {
        if trials.is_spent() || !session.may_show_pieces() {
            return false;
        }
        if !nodes.into_iter().any(|id| has_a_choice(trials, id)) {
            return true;
        }
        let mut last = None;
        outline.grow_until_it_passes(path, &mut |piece| {
            let attempt = settle_piece(trials, piece, &done);
            let missing = attempt.complaints.iter().filter_map(Complaint::missing);
            let answer = (attempt.passed, missing.map(str::to_owned).collect());
            last = Some(attempt);
            answer
        });
        let Some(attempt) = last else { return true };
        for &id in attempt.shown.iter().filter(|&&id| done.insert(id)) {
            let counts = attempt.counts(&trials.signs(id));
            session.guesses.borrow_mut().known.insert(id, counts);
            unchecked.extend((!attempt.passed).then_some(id));
        }
        true
    });
    unchecked
}

fn settle_piece(trials: &Trials<'_, '_>, piece: &Value, done: &HashSet<Id>) -> Attempt {
    let (view, is_done) = (View::from(piece), |id| done.contains(&id));
    let mut chooser = Chooser::new(trials, view, trials.attempt(view), &is_done);
    if !chooser.now.suspects.iter().all(|&id| is_done(id)) {
        chooser.choose(&[]);
    }
    chooser.now
}

fn has_a_choice(trials: &Trials<'_, '_>, id: Id) -> bool {
    let tree = trials.tree();
    let is_untyped = match tree.kind(id) {
        Kind::Null => tree.text(id).is_empty(),
        Kind::Text => tree.is_key(id),
        kind => kind == Kind::Loose || tree.may_be_list(id) || form::needs_its_map(tree, id),
    };
    is_untyped && tree.origin(id).dialect.is_untyped() && trials.forms(id).nth(1).is_some()
}
