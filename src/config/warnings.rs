//! Finds what a config says in vain: keys and tags that the type passes over.

use std::collections::HashMap;

use serde::de::DeserializeOwned;

use super::place::{Budget, Keys, Place};
use crate::document::ignored::{Accepted, Ignored};
use crate::document::junk::NO_FIELD;
use crate::document::tree::{Id, Kind, ROOT, Tree};
use crate::document::{Limits, Session};
use crate::report::Reason;

pub(super) fn unused_tag() -> Reason {
    let message =
        "has a `!tag` that is not used; remove it, or quote the value if it starts with `!`";
    Reason::new("ignored", message)
}

pub(super) fn emptied_section() -> Reason {
    let message = "has no value, which removes the section that a lower layer gives; \
                   write `null` if you mean that, or `{}` to keep it";
    Reason::new("ignored", message)
}

/// The keys and tags of `tree` that a `T` ignores. Where we cannot tell, there is no warning.
pub(super) fn find<T: DeserializeOwned>(tree: &Tree, limits: &Limits) -> Vec<(Id, Reason)> {
    let (session, budget) = (Session::within(tree, limits), Budget::new(tree.weight(ROOT)));
    let mut walk =
        Walk { left: vec![(Place::root::<T>(&session, &budget), ROOT)], ..Walk::default() };
    while let Some((place, node)) = walk.left.pop().filter(|_| !budget.is_spent()) {
        walk.visit(&place, node, limits.violations);
    }
    walk.found
}

/// Goes from each value whose type serde names to those inside it.
#[derive(Default)]
struct Walk<'s, 'de> {
    left: Vec<(Place<'s, 'de>, Id)>,
    found: Vec<(Id, Reason)>,
    /// What each type has answered, by its probe. A config has many values of few types.
    keys: HashMap<Option<usize>, Keys>,
    parts: HashMap<(Option<usize>, Option<&'de str>), Option<Place<'s, 'de>>>,
}

impl<'s, 'de> Walk<'s, 'de> {
    fn visit(&mut self, place: &Place<'s, 'de>, node: Id, most: usize) {
        let tree = place.tree();
        if tree.kind(node) == Kind::Tagged && place.passes_over_tags() {
            self.found.push((node, unused_tag()));
            return self.left.extend(tree.children(node).map(|(_, value)| (place.clone(), value)));
        }
        let keys = match tree.kind(node).is_map() {
            true => *self.keys.entry(place.probe()).or_insert_with(|| place.keys()),
            false => Keys::Any,
        };
        let (start, mut buffered) = (self.left.len(), Vec::new());
        for (key, value) in tree.children(node).filter(|_| tree.kind(node).is_container()) {
            let name = key.map(|key| tree.text(key));
            match (keys, key.zip(name)) {
                (Keys::NotAMap, _) => break,
                (Keys::Fields(fields), Some((key, name))) if !fields.contains(&name) => {
                    // Wording costs more than finding, and a report has only so much room.
                    let has_room = self.found.len() <= most.saturating_mul(4);
                    self.found.extend(has_room.then(|| (key, Reason::unknown_field(name, fields))));
                    continue;
                }
                _ if keys != Keys::Hidden && !tree.kind(value).is_container() => continue,
                _ => {}
            }
            let asked = name.map(|name| if keys == Keys::Any { NO_FIELD } else { name });
            let typed = self.parts.entry((place.probe(), asked)).or_insert_with(|| match name {
                Some(name) => place.typed_entry(name),
                None => place.typed_item(),
            });
            match typed {
                Some(inner) => self.left.push((inner.clone(), value)),
                None => buffered.push((key.filter(|_| keys == Keys::Hidden), value)),
            }
        }
        self.left.split_at_mut(start).1.reverse();
        if !buffered.is_empty() {
            self.try_each_value(place, node, buffered);
        }
    }

    /// Puts junk in the place of each value of `left`, and of all inside it. Those that come with no
    /// key are known to be read.
    fn try_each_value(
        &mut self,
        place: &Place<'s, 'de>,
        node: Id,
        mut left: Vec<(Option<Id>, Id)>,
    ) {
        let (tree, session, budget) = (place.tree(), place.session, place.budget);
        let accepted = budget.charge(session, || Accepted::new(session, place.probe()?, node));
        let Some(accepted) = accepted else { return };
        left.reverse();
        while let Some((key, value)) = left.pop().filter(|_| !budget.is_spent()) {
            let is_container = tree.kind(value).is_container();
            let ignores = || budget.charge(session, || accepted.ignores(value));
            match (key, (key.is_some() || is_container).then(ignores).flatten()) {
                (Some(key), Some(Ignored::Unknown)) => {
                    self.found.push((key, Reason::unknown_field(tree.text(key), &[])));
                }
                (Some(key), Some(Ignored::Refused)) => {
                    let message = "is ignored, since the variant or optional part that has this \
                                   field refuses its value; correct it, or remove it";
                    self.found.push((key, Reason::new("ignored", message)));
                }
                (Some(key), Some(Ignored::NotReached)) => {
                    let message = "is ignored, since the variant or optional part that has this \
                                   field refuses another value; correct that, or remove this";
                    self.found.push((key, Reason::new("ignored", message)));
                }
                (_, None) if is_container => {
                    let start = left.len();
                    left.extend(tree.children(value));
                    left.split_at_mut(start).1.reverse();
                }
                _ => {}
            }
        }
    }
}
