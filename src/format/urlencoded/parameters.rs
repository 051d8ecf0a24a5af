//! Decoded parameters as a tree.

use std::borrow::Cow;
use std::collections::HashMap;
use std::iter::successors;

use serde::de::DeserializeOwned;

use super::shape::Shape;
use crate::document::Limits;
use crate::document::tree::{Dialect, Kind, Origin, Tree};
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
    let bytes = parameters.iter().map(|(name, value)| name.len().saturating_add(value.len()));
    let mut tree = Tree::with_capacity(parameters.len().saturating_add(32), bytes.sum());
    if shape == Shape::Named {
        push_by_name(&mut tree, parameters);
        return read_tree(&tree, None, limits);
    }
    push_by_position(&mut tree, parameters, shape);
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
fn push_by_name(tree: &mut Tree, parameters: &[Parameter<'_>]) {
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
            tree.push_loose(value, [&**value], origin(position));
            continue;
        };
        // Where one value was wanted, the fault is the second.
        tree.push(Kind::Text, name, origin(second));
        tree.open(Kind::Many, "", origin(second));
        for position in successors(Some(position), after) {
            let value = parameters.get(position).map_or("", |(_, value)| value);
            tree.push(Kind::Loose, value, origin(position));
        }
        tree.close();
    }
    tree.close();
}

fn push_by_position(tree: &mut Tree, parameters: &[Parameter<'_>], shape: Shape) {
    if shape != Shape::Single {
        tree.open(Kind::List, "", origin(0));
    }
    for (position, (name, value)) in parameters.iter().enumerate() {
        if shape == Shape::Pairs {
            tree.open(Kind::List, "", origin(position));
            tree.push(Kind::Loose, name, origin(position));
        }
        tree.push(Kind::Loose, value, origin(position));
        if shape == Shape::Pairs {
            tree.close();
        }
    }
    tree.close();
}
