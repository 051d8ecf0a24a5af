//! Decoded parameters as a tree.

use std::borrow::Cow;
use std::collections::HashMap;
use std::iter::successors;

use serde::de::DeserializeOwned;

use super::shape::Shape;
use crate::document::Limits;
use crate::document::tree::{Clue, Dialect, Kind, Origin, Tree};
use crate::format::read_tree;
use crate::report::Report;

/// A name and its value.
pub(crate) type Parameter<'a> = (Cow<'a, str>, Cow<'a, str>);

/// Reads `parameters` in `shape`. Whatever the shape, a fault's pointer starts with a name.
pub(crate) fn read<T: DeserializeOwned>(
    parameters: &[Parameter<'_>],
    shape: Shape,
    limits: &Limits,
) -> Result<T, Report> {
    read_with_clues(parameters, &Clues::default(), shape, limits)
}

/// What a query tells beside its names and values.
#[derive(Default)]
pub(super) struct Clues {
    /// For each parameter, whether it has no `=`.
    pub(super) has_no_value: Vec<bool>,
    /// Whether the type has taken a repeated name one value at a time.
    pub(super) last_counts: bool,
}

impl Clues {
    fn of(&self, position: usize) -> Clue {
        if self.has_no_value.get(position) == Some(&true) { Clue::NoValue } else { Clue::None }
    }
}

pub(super) fn read_with_clues<T: DeserializeOwned>(
    parameters: &[Parameter<'_>],
    clues: &Clues,
    shape: Shape,
    limits: &Limits,
) -> Result<T, Report> {
    let bytes = parameters.iter().map(|(name, value)| name.len().saturating_add(value.len()));
    let mut tree = Tree::with_capacity(parameters.len().saturating_add(32), bytes.sum());
    if shape == Shape::Named {
        push_by_name(&mut tree, parameters, clues);
        return read_tree(&tree, None, limits);
    }
    push_by_position(&mut tree, parameters, clues, shape);
    read_tree(&tree, None, limits).map_err(|mut report| {
        for violation in &mut report.violations {
            let position = match shape {
                Shape::Single => Some(0),
                _ => violation.pointer().split('/').nth(1).and_then(|index| index.parse().ok()),
            };
            if let Some((name, _)) = position.and_then(|position: usize| parameters.get(position)) {
                violation.move_to(name);
            }
        }
        report
    })
}

/// A parameter's position serves as its offset, which sorts the violations.
fn origin(position: usize) -> Origin {
    Origin::new(Dialect::Parameter, position)
}

/// An entry for each name, which gathers its values from wherever they are.
fn push_by_name(tree: &mut Tree, parameters: &[Parameter<'_>], clues: &Clues) {
    let mut first = HashMap::<&str, usize>::new();
    // For each position, the next that has the same name.
    let mut next = vec![None; parameters.len()];
    for (position, ((name, _), next)) in parameters.iter().zip(&mut next).enumerate().rev() {
        *next = first.insert(name, position);
    }
    let after = |position: &usize| next.get(*position).copied().flatten();

    tree.open(Kind::Map, "", origin(0));
    for (position, (name, value)) in parameters.iter().enumerate() {
        if first.get(&**name) != Some(&position) {
            continue;
        }
        let Some(second) = after(&position) else {
            tree.push(Kind::Text, name, origin(position));
            let id = tree.push_untyped(value, [&**value], origin(position));
            tree.span(id).for_each(|id| tree.set_clue(id, clues.of(position)));
            continue;
        };
        // Where one value was wanted, the fault is the second.
        tree.push(Kind::Text, name, origin(second));
        let many = tree.open(Kind::Many, "", origin(second));
        tree.set_clue(many, if clues.last_counts { Clue::LastCounts } else { Clue::None });
        for position in successors(Some(position), after) {
            let value = parameters.get(position).map_or("", |(_, value)| value);
            let id = tree.push(Kind::Untyped, value, origin(position));
            tree.set_clue(id, clues.of(position));
        }
        tree.close();
    }
    tree.close();
}

fn push_by_position(tree: &mut Tree, parameters: &[Parameter<'_>], clues: &Clues, shape: Shape) {
    if shape != Shape::Single {
        tree.open(Kind::List, "", origin(0));
    }
    for (position, (name, value)) in parameters.iter().enumerate() {
        if shape == Shape::Pairs {
            tree.open(Kind::List, "", origin(position));
            tree.push(Kind::Untyped, name, origin(position));
        }
        let id = tree.push(Kind::Untyped, value, origin(position));
        tree.set_clue(id, clues.of(position));
        if shape == Shape::Pairs {
            tree.close();
        }
    }
    tree.close();
}
