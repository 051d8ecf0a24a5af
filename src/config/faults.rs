//! Gathers violations from each step of a load, and lists them by source.

use super::merge::{FileNode, Merged};
use super::source::{Content, Flaw, Source};
use crate::document::tree::{Id, Origin, Tree};
use crate::document::{Findings, Limits};
use crate::report::{Reason, Report, Violation};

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
                Content::Setting(setting) => self.add(index, || {
                    let Flaw { code, message } = setting.flaw()?.clone();
                    Some(source.fault(setting.keys.len(), code, message))
                }),
                Content::File { tree, .. } => {
                    self.add_in_file(index, tree.repeats(), Reason::duplicate, source);
                }
                Content::Junk(_) => {}
            }
        }
    }

    /// Adds one `reason` at each of `nodes`, which the merge has left out.
    pub(super) fn add_in_files(
        &mut self,
        nodes: &[FileNode],
        reason: fn() -> Reason,
        sources: &[Source],
    ) {
        for (index, source) in
            sources.iter().enumerate().filter(|(_, source)| source.setting().is_none())
        {
            let own = nodes.iter().filter(|node| node.source as usize == index);
            self.add_in_file(index, &Vec::from_iter(own.map(|node| node.id)), reason, source);
        }
    }

    fn add_in_file(&mut self, index: usize, nodes: &[Id], reason: fn() -> Reason, source: &Source) {
        if let (Content::File { tree, .. }, [_, ..]) = (&source.content, nodes) {
            let nodes = nodes.iter().take(self.most.saturating_add(1));
            let found = Findings::at_nodes(nodes.map(|&node| (node, reason())));
            self.extend(found.report(tree, &[source.place()]), std::iter::repeat(index));
        }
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
