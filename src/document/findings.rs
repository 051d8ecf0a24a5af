//! Faults at nodes of a tree, and the report that they make.

use super::tree::{Id, Origin, ROOT, Tree};
use crate::report::{Locator, Reason, Report, Step, Violation};

/// The bytes that a report's pointers may take, or the document's own size if that is more.
/// Each pointer repeats its keys, which may be huge.
const POINTER_ROOM: usize = 1 << 20;

#[derive(Default)]
pub(crate) struct Findings {
    pub(crate) list: Vec<Finding>,
    pub(crate) truncated: bool,
    /// Where the format's own reader gave up, to blame if the search found nothing.
    pub(crate) failed_at: Option<usize>,
}

pub(crate) struct Finding {
    pub(crate) node: Id,
    /// The field of that node that is meant, if it is not there.
    pub(crate) below: Option<String>,
    pub(crate) reason: Reason,
}

/// A file, variable or request that nodes came from.
#[derive(Clone, Copy, Default)]
pub(crate) struct SourceText<'a> {
    pub(crate) name: Option<&'a str>,
    /// The text that their offsets are in.
    pub(crate) text: Option<&'a str>,
}

impl Findings {
    pub(crate) fn at_nodes(faults: impl IntoIterator<Item = (Id, Reason)>) -> Self {
        let finding = |(node, reason)| Finding { node, below: Default::default(), reason };
        Self { list: faults.into_iter().map(finding).collect(), ..Self::default() }
    }

    /// Lists them by source, and then by position.
    pub(crate) fn report(self, tree: &Tree, sources: &[SourceText<'_>]) -> Report {
        self.report_at(tree, sources, &|finding| tree.origin(finding.node))
    }

    /// The same, with each at the place that `cause` gives it.
    pub(crate) fn report_at(
        mut self,
        tree: &Tree,
        sources: &[SourceText<'_>],
        cause: &dyn Fn(&Finding) -> Origin,
    ) -> Report {
        let unplaced = self.list.is_empty();
        if unplaced {
            self.list.push(Finding { node: ROOT, below: None, reason: Reason::unplaced() });
        }
        self.list.sort_by_key(|finding| finding.node);
        let nodes: Vec<Id> = self.list.iter().map(|finding| finding.node).collect();
        let mut room = tree.bytes().max(POINTER_ROOM);
        let mut placed: Vec<(Origin, Violation)> = Vec::with_capacity(nodes.len());
        for (finding, mut path) in self.list.into_iter().zip(tree.paths(nodes.iter().copied())) {
            if room == 0 {
                break;
            }
            let (mut origin, Finding { below, reason, .. }) = (cause(&finding), finding);
            path.extend(below.map(|name| Step::Key(name.into())));
            path.extend(reason.further.into_iter().map(Step::from));
            let violation =
                Violation::new(&path, reason.code, reason.message).with_params(reason.params);
            room = room.saturating_sub(violation.pointer().len());
            if let Some(offset) = self.failed_at.filter(|_| unplaced) {
                origin = Origin::new(origin.dialect, offset);
            }
            placed.push((origin, violation));
        }
        let truncated = self.truncated || unplaced || placed.len() < nodes.len();
        placed.sort_by_key(|(origin, _)| (origin.source, origin.offset));
        let mut locators: Vec<_> =
            sources.iter().map(|source| source.text.map(Locator::new)).collect();
        let violations =
            placed.into_iter().map(|(Origin { source, offset, .. }, mut violation)| {
                let locator = locators.get_mut(source as usize).and_then(Option::as_mut);
                violation.location = locator.map(|locator| locator.advance(offset as usize));
                match sources.get(source as usize).and_then(|source| source.name) {
                    Some(name) => violation.with_source(name),
                    None => violation,
                }
            });
        Report::new(violations.collect(), truncated)
    }
}
