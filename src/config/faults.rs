//! Gathers violations from each step of a load, and lists them by source.

use super::merge::Merged;
use super::names::Stray;
use super::source::{Content, Source};
use crate::document::Limits;
use crate::document::tree::{Origin, Tree};
use crate::document::{Finding, Findings};
use crate::error::escape::Escaped;
use crate::report::Reason;
use crate::report::{Report, Violation};

pub(super) struct Faults {
    /// Each with the index of its source.
    list: Vec<(usize, Violation)>,
    most: usize,
    truncated: bool,
}

impl Faults {
    pub(super) fn new(limits: &Limits) -> Self {
        Self { list: Vec::new(), most: limits.violations, truncated: false }
    }

    /// Whether all was checked, and nothing found.
    pub(super) fn is_clean(&self) -> bool {
        self.list.is_empty() && !self.truncated
    }

    /// `word` is called only while there is room.
    pub(super) fn add(&mut self, source: usize, word: impl FnOnce() -> Option<Violation>) {
        if self.list.len() <= self.most {
            self.list.extend(word().map(|violation| (source, violation)));
        }
    }

    /// Adds what is wrong with a source by itself, which no later layer covers.
    pub(super) fn add_flaws(&mut self, sources: &[Source]) {
        for (index, source) in sources.iter().enumerate() {
            match &source.content {
                Content::Setting(setting) if setting.is_garbled => self.add(index, || {
                    let message = "is not UTF-8; set it again in that encoding".to_owned();
                    Some(source.fault(setting.keys.len(), "encoding", message))
                }),
                Content::File { tree, .. } if !tree.repeats().is_empty() => {
                    let repeats = tree.repeats().iter().take(self.most.saturating_add(1));
                    let finding =
                        |&node| Finding { node, below: None, reason: Reason::duplicate() };
                    let found =
                        Findings { list: repeats.map(finding).collect(), ..Findings::default() };
                    let report = found.report(tree, &[source.place()]);
                    self.extend(report, std::iter::repeat(index));
                }
                _ => {}
            }
        }
    }

    /// Adds each variable that gives the same setting as another of its layer, or a value where
    /// that one has a section. Returns their indexes.
    pub(super) fn add_clashes(&mut self, sources: &[Source], strays: &[Stray]) -> Vec<usize> {
        let mut variables =
            Vec::from_iter(sources.iter().enumerate().filter_map(|(index, source)| {
                let setting = source.setting().filter(|setting| !setting.is_left_out)?;
                Some((setting.layer.as_ref()?.0, setting.keys.as_slice(), index, source))
            }));
        variables.sort_by_key(|&(layer, keys, ..)| (layer, keys));
        let mut clashing = Vec::new();
        for (&(layer, keys, index, source), &(other_layer, other_keys, _, other)) in
            variables.iter().zip(variables.iter().skip(1))
        {
            let is_stray = || strays.binary_search_by_key(&index, |stray| stray.source).is_ok();
            if layer == other_layer && other_keys.starts_with(keys) && !is_stray() {
                let Reason { code, message, .. } = Reason::duplicate();
                let message = match (source.name == other.name, keys == other_keys) {
                    (true, _) => message,
                    (_, true) => format!("is given by {} too; keep one", Escaped(&other.name)),
                    _ => format!("has a part given by {}; keep one", Escaped(&other.name)),
                };
                self.add(index, || Some(source.fault(keys.len(), code, message)));
                clashing.push(index);
            }
        }
        clashing
    }

    pub(super) fn add_findings(
        &mut self,
        mut found: Findings,
        merged: &Merged,
        sources: &[Source],
    ) {
        self.truncated |= found.truncated;
        if found.list.is_empty() {
            return;
        }
        // The report's own order.
        found.list.sort_by_cached_key(|finding| {
            let Origin { source, offset, .. } = merged.cause(finding);
            (source, offset)
        });
        found.list.truncate(self.most.saturating_add(1));
        let indexes =
            Vec::from_iter(found.list.iter().map(|found| merged.cause(found).source as usize));
        let places = Vec::from_iter(sources.iter().map(Source::place));
        let report = found.report_at(&merged.tree, &places, &|finding| merged.cause(finding));
        self.extend(report, indexes.into_iter());
    }

    fn extend(&mut self, report: Report, sources: impl Iterator<Item = usize>) {
        self.truncated |= report.is_truncated();
        self.list.extend(sources.zip(report.violations));
    }

    pub(super) fn into_violations(mut self) -> Vec<Violation> {
        self.list.sort_by_key(|(source, violation)| (*source, violation.location()));
        self.list.into_iter().take(self.most).map(|(_, violation)| violation).collect()
    }

    pub(super) fn into_report(self) -> Report {
        if self.list.is_empty() {
            return Findings::default().report(&Tree::default(), &[]);
        }
        let truncated = self.truncated || self.list.len() > self.most;
        Report::new(self.into_violations(), truncated)
    }
}
