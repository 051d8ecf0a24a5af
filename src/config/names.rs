//! Gives each variable and override its place in the config.
//!
//! Under `flatten` or a tag, a type reads one part only once the parts before it are valid, and
//! those may need variables too. So the matching goes in rounds: merge what has its place, match
//! every name against that, and stop when nothing changes.

use std::collections::{HashMap, HashSet};

use serde::de::DeserializeOwned;

use super::hidden::HiddenKeys;
use super::merge::{FileNode, Merged, merge};
use super::misfit::{Misfit, Problem};
use super::place::{Budget, Place};
use super::round::{Match, Round};
use super::source::Source;
use crate::document::tree::{Id, ROOT};
use crate::document::{Limits, Session};
use crate::report::Report;

pub(super) struct Matcher<'a> {
    limits: &'a Limits,
    budget: Budget,
    /// For each buffered map, by its path.
    pub(super) hidden: HashMap<Vec<String>, HiddenKeys>,
    /// The YAML tags that lie on a map of several layers, and that the type has no use for.
    pub(super) unused_tags: HashSet<FileNode>,
    /// The settings that have no place, by source.
    pub(super) misfits: Vec<Misfit>,
}

impl<'a> Matcher<'a> {
    pub(super) fn new(sources: &[Source], limits: &'a Limits) -> Self {
        let budget = Budget::new(sources.iter().map(Source::weight).sum());
        let (hidden, unused_tags, misfits) = Default::default();
        Self { limits, budget, hidden, unused_tags, misfits }
    }

    /// Spells each setting's keys as the type or a file does, and merges the sources.
    pub(super) fn run<T: DeserializeOwned>(
        &mut self,
        sources: &mut [Source],
    ) -> Result<Merged, Report> {
        let mut is_certain = false;
        loop {
            let merged = merge(sources, &self.unused_tags);
            let session = Session::within(&merged.tree, self.limits);
            let root = Place::root::<T>(&session, &self.budget);
            self.budget.spend(merged.tree.weight(ROOT));
            let tags = Vec::from_iter(unused_tags(&root, &merged));
            let mut is_changed = !tags.is_empty();
            is_certain &= !is_changed;
            if !is_certain && !is_changed {
                let round = Round::run(&root, &merged, sources, &mut self.hidden);
                is_certain = round.is_certain;
                (self.misfits, is_changed) = apply(round.matches, sources);
            }
            self.unused_tags.extend(tags);
            // A variable that was not matched would be ignored in silence.
            if self.budget.is_spent() {
                let message = "has too many variables to match to their fields; give fewer";
                return Err(Report::unread("too_large", message, None));
            } else if !is_changed {
                drop(session);
                return Ok(merged);
            }
        }
    }
}

/// Only the type knows whether `!x {a: 1}` is the variant `x`, or a map that later layers add to.
fn unused_tags<'m>(
    root: &'m Place<'_, '_>,
    merged: &'m Merged,
) -> impl Iterator<Item = FileNode> + 'm {
    let is_unused = |&&(node, _): &&(Id, FileNode)| place_of(root, node).passes_over_tags();
    merged.tags_on_maps.iter().filter(is_unused).map(|&(_, tag)| tag)
}

fn place_of<'s, 'de>(root: &Place<'s, 'de>, node: Id) -> Place<'s, 'de> {
    let tree = root.tree();
    let mut way = Vec::from_iter(tree.ancestry(node));
    way.reverse();
    way.iter().zip(way.iter().skip(1)).fold(root.clone(), |place, (&outer, &inner)| {
        match tree.key_of(inner) {
            Some(key) => place.entry(tree.text(key), || place.parts(Some(outer))),
            None => {
                place.item(tree.children(outer).take_while(|&(_, id)| id < inner).count(), outer)
            }
        }
    })
}

/// Gives the misfits, and whether any setting now has another place or value.
fn apply(mut matches: Vec<Match>, sources: &mut [Source]) -> (Vec<Misfit>, bool) {
    mark_clashes(&mut matches, sources);
    let (mut misfits, mut is_changed) = (Vec::new(), false);
    for Match { source, keys, names_a_file, problem } in matches {
        let Some(setting) = sources.get_mut(source).and_then(Source::setting_mut) else { continue };
        let is_placed = problem.as_ref().is_none_or(|(_, problem)| problem.is_harmless());
        is_changed |= setting.is_placed != is_placed || (is_placed && setting.keys != keys);
        is_changed |= setting.take_value_from_file(names_a_file);
        (setting.keys, setting.is_placed) = (keys, is_placed);
        misfits.extend(problem.map(|(level, problem)| Misfit { source, level, problem }));
    }
    misfits.sort_by_key(|misfit| misfit.source);
    (misfits, is_changed)
}

/// Marks each variable that gives the same setting as another of its layer, or a value where that
/// one has a section.
fn mark_clashes(matches: &mut [Match], sources: &[Source]) {
    let layer = |found: &Match| {
        let setting = sources.get(found.source)?.setting()?;
        Some(setting.variables.as_ref().filter(|_| found.problem.is_none())?.layer)
    };
    matches.sort_by(|a, b| (layer(a), &a.keys, a.source).cmp(&(layer(b), &b.keys, b.source)));
    let mut rest = matches;
    while let [one, after @ ..] = rest {
        if let Some(next) = after.first()
            && layer(one).is_some_and(|own| Some(own) == layer(next))
            && next.keys.starts_with(&one.keys)
        {
            let problem = Problem::Clash { other: next.source, is_part: next.keys != one.keys };
            one.problem = Some((one.keys.len().saturating_sub(1), problem));
        }
        rest = after;
    }
}
