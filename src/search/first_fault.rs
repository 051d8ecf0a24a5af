//! The one fault that a failed reading shows, with no further trial.

use super::place::Place;
use super::reason::Subject;
use crate::document::fault::{Cause, Fault, Role};
use crate::document::log::Log;
use crate::document::tree::{Id, ROOT, Tree};
use crate::document::value::Value;
use crate::document::{Finding, Findings};
use crate::report::Reason;

/// The report when there is to be no search. The type at `root` reads the document once, unedited.
pub(super) fn alone(root: &Place<'_>) -> Findings {
    let tree = root.lab.tree;
    let first = match tree.repeats().first() {
        Some(&key) => Some(Finding { node: key, below: None, reason: Reason::duplicate() }),
        None => root.trial(&Value::Given(ROOT)).err().map(|failure| finding(tree, &failure.fault)),
    };
    Findings { list: Vec::from_iter(first), truncated: true, failed_at: None }
}

/// Words the `fault` that the whole, unedited document met with.
pub(super) fn finding(tree: &Tree, fault: &Fault) -> Finding {
    let reached = follow_trail(tree, fault);
    let at = |node, reason| Finding { node, below: None, reason };
    let in_own_words =
        |node| at(node, Subject { tree, node, place: None }.reason(&Log::of(&fault.0.facts)));
    // Inside a buffer the trail ends early, and only refused text can be found, by its address.
    let exact =
        fault.node(tree).or_else(|| (!tree.kind(reached).is_container()).then_some(reached));
    match (fault.cause(), exact) {
        (&Cause::Missing(name), _) if !fault.0.fields.is_empty() => {
            Finding { below: Some(name.to_owned()), ..at(reached, Reason::missing(Vec::new())) }
        }
        (Cause::UnknownField(fields), Some(key)) => {
            at(key, Reason::unknown_field(tree.text(key), fields))
        }
        (_, Some(node)) => in_own_words(node),
        (Cause::Unreadable(..), None) => in_own_words(reached),
        (cause, None) if cause.is_untagged() => at(reached, Reason::no_variant([])),
        (_, None) => at(reached, Reason::unplaced()),
    }
}

/// The innermost node that our reader saw the error come out of.
fn follow_trail(tree: &Tree, fault: &Fault) -> Id {
    fault.0.trail.iter().rev().fold(ROOT, |node, exit| {
        match (tree.children(node).nth(exit.position), exit.role) {
            (Some((Some(key), _)), Role::Key) => key,
            (Some((_, value)), _) => value,
            (None, _) => node,
        }
    })
}
