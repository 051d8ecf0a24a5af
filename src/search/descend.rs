//! One round of the search: from the root down to each value that is at fault.

use std::rc::Rc;

use super::error_origin::refusal;
use super::ledger::{Ledger, Site};
use super::list::{LONGEST_TUPLE, List, ListFaults};
use super::object::{Fit, Object};
use super::place::{Failure, Suspect};
use super::skeleton::Basis;
use super::{blame, key, questions, shortcut, stand_in, words};
use crate::document::fault::{Cause, Role};
use crate::document::tree::Kind;
use crate::document::value::{Edit, Part, Value};
use crate::report::Reason;

/// The most items of a long list that one round looks at. Later rounds see to the rest.
const MOST_ITEMS: usize = 1 << 16;
/// The shortcut reads a container again for each fault, so it must weigh no more than this.
const HEAVIEST_SHORTCUT: usize = 1000;

/// Records the faults below `root`, which met with `failure`.
pub(super) fn round<'de>(ledger: &mut Ledger<'de>, root: &Rc<Site<'de>>, failure: Failure) {
    // The values that are still to be visited, last first. A list, so that depth takes no stack.
    let mut pending = vec![(Rc::clone(root), failure)];
    while let Some((site, failure)) = pending.pop() {
        if ledger.lab.is_over() || ledger.room() == 0 {
            return;
        }
        ledger.latest_failing = site.node;
        let mut visit = Visit { ledger, site: &site, failure: &failure, failing_parts: Vec::new() };
        visit.run();
        pending.extend(visit.failing_parts.into_iter().rev());
    }
}

/// The work on one value that has failed its trial.
struct Visit<'a, 'de> {
    ledger: &'a mut Ledger<'de>,
    site: &'a Rc<Site<'de>>,
    failure: &'a Failure,
    /// The parts that fail alone, to be visited next.
    failing_parts: Vec<(Rc<Site<'de>>, Failure)>,
}

impl<'de> Visit<'_, 'de> {
    /// Finds the value's failing parts. If it has none, it is itself at fault.
    fn run(&mut self) {
        let (site, lab) = (self.site, &self.site.place.lab);
        if let Some(Edit::StandIn(_)) = lab.edit_of(site.node) {
            return self.ledger.leave_out(site); // It is our stand-in that was refused.
        }
        if lab.tree.kind(site.node) == Kind::Many && !questions::takes_lists(&site.place) {
            self.ledger.record(site.node, Reason::duplicate());
            return self.ledger.replace(site, self.failure);
        }
        let edits_before = self.ledger.edits;
        if let Some(kind) = self.container_kind() {
            self.search_container(kind);
        }
        if self.failing_parts.is_empty() && self.ledger.edits == edits_before {
            blame::value(self.ledger, site, self.failure);
        }
    }

    /// What kind of container the type took this value for, if any.
    fn container_kind(&self) -> Option<Kind> {
        let (tree, fault) = (self.ledger.lab.tree, &self.failure.fault);
        match (tree.kind(self.site.node), fault.cause()) {
            (kind, _) if kind.is_container() => Some(kind),
            // In YAML, a value that is left out passes for `{}`.
            (Kind::Null, Cause::Missing(_)) if !fault.0.fields.is_empty() => Some(Kind::Map),
            _ => self.was_read_as_list().then_some(Kind::List),
        }
    }

    /// A variable such as `80,443` is text or a list. It was a list if that fails in the same way.
    fn was_read_as_list(&self) -> bool {
        let (lab, Site { node, place, .. }) = (&self.ledger.lab, &**self.site);
        let way = |failure: &Failure| (failure.fault.cause().clone(), failure.fault.node(lab.tree));
        // A file that is refused for being one was meant as no list.
        let is_refused_file =
            lab.tree.kind(*node) == Kind::Bytes && self.failure.fault.0.facts.is_wrong_type();
        lab.tree.may_be_list(*node)
            && !is_refused_file
            && place
                .trial(&Value::list(lab.parts_of(*node)))
                .is_err_and(|list| way(&list) == way(self.failure))
    }

    fn search_container(&mut self, kind: Kind) {
        let (mut parts, failure) = self.parts_to_search(kind);
        let Some(failure) = self.take_shortcuts(kind, &mut parts, failure) else { return };
        let (place, most_faults) = (&self.site.place, self.ledger.room());
        if kind.is_map() {
            let object = Object { place, entries: &parts, failure: &failure, most_faults };
            if let Some(fit) = object.best_fit() {
                self.act_on(fit, &parts, &failure);
            }
            return;
        }
        match (List { place, items: &parts, failure: &failure, most_faults }).faults() {
            ListFaults::Suspects(suspects) => {
                suspects.into_iter().for_each(|suspect| self.follow(suspect, &parts));
            }
            ListFaults::Mixed => {
                self.ledger
                    .record(self.site.node, Reason::invalid("mixes items of different forms"));
                self.ledger.replace(self.site, &failure);
            }
        }
    }

    /// All the parts, or of a long list those from shortly before the item that failed.
    fn parts_to_search(&self, kind: Kind) -> (Vec<Part>, Failure) {
        let (lab, mut failure) = (&self.ledger.lab, self.failure.clone());
        let Some(exit) = failure.fault.0.trail.last_mut().filter(|_| kind.is_list()) else {
            return (lab.parts_of(self.site.node), failure);
        };
        let skipped = exit.position.saturating_sub(LONGEST_TUPLE);
        exit.position = exit.position.saturating_sub(skipped);
        (lab.some_parts_of(self.site.node, skipped, MOST_ITEMS), failure)
    }

    /// Follows each part that an error names, and puts a stand-in for it in `parts`. Gives the
    /// failure that is left for the long way, if there is one.
    fn take_shortcuts(
        &mut self,
        kind: Kind,
        parts: &mut Vec<Part>,
        mut failure: Failure,
    ) -> Option<Failure> {
        let (place, lab) = (&self.site.place, &self.site.place.lab);
        while let Some(suspect) = shortcut::named_suspect(place, kind, parts, &failure) {
            let (index, value) = (suspect.index, parts.get(suspect.index)?.value.clone());
            if suspect.failure.exit.is_some_and(|exit| exit.role == Role::Key) {
                self.follow(suspect, parts);
                if let Some(Edit::Remove | Edit::Lose) = lab.edit_of(value.id()?) {
                    parts.remove(index);
                }
            } else {
                let stand_in = stand_in::instead_of(&suspect.place, &value, &suspect.failure);
                value.id()?;
                self.follow(suspect, parts);
                // With no stand-in, the next round comes back here, once that part is dealt with.
                parts.get_mut(index)?.value = stand_in?;
            }
            failure = refusal(place, &Value::of(kind, parts.iter().cloned()))?;
            let nodes = parts.iter().filter_map(|part| part.value.id());
            if nodes.map(|node| lab.tree.weight(node)).sum::<usize>() > HEAVIEST_SHORTCUT {
                break;
            }
        }
        Some(failure)
    }

    /// Blames the key of a part that has failed alone, or else plans a visit to its value.
    fn follow(&mut self, Suspect { index, place, failure }: Suspect<'de>, parts: &[Part]) {
        let Some(part) = parts.get(index) else { return };
        let Some(node) = part.value.id() else { return };
        let place = place.narrowed(&failure);
        match part.key_id().and_then(|id| Some((id, key::objection(&place, id, &failure)?))) {
            Some((key, error)) => blame::key(self.ledger, &place, key, &failure, &error),
            None => {
                let site = Site { node, place, parent: Some(Rc::clone(self.site)) };
                self.failing_parts.push((Rc::new(site), failure));
            }
        }
    }

    /// Follows an object's suspects, records its missing fields, and edits it to match.
    fn act_on(&mut self, fit: Fit<'de>, entries: &[Part], failure: &Failure) {
        let (site, lab) = (self.site, &self.site.place.lab);
        let has_faults = fit.faults() > 0;
        let Fit { skeleton, suspects, missing, is_sure, .. } = fit;
        suspects.into_iter().for_each(|suspect| self.follow(suspect, entries));

        let stuck = skeleton.stuck.as_ref().map(|field| field.part.name(lab.tree));
        let (is_waiting, has_lost_parts) =
            (!self.failing_parts.is_empty(), lab.has_lost_parts(site.node));
        let is_written = |name: &str| lab.tree.values_of(site.node, name).next().is_some();
        let mut added = Vec::new();
        for field in missing {
            let name = field.part.name(lab.tree);
            // With no stand-in, we cannot tell whether a failing entry is this field's alias.
            let may_be_alias = stuck == Some(name) && (is_waiting || has_lost_parts);
            if !may_be_alias && !is_written(name) {
                let choices = if field.basis == Basis::MadeUp {
                    Vec::new()
                } else {
                    words::choices(&field.place)
                };
                self.ledger.record_absent(site.node, name, Reason::missing(choices));
            }
            added.extend((stuck != Some(name)).then(|| field.part.clone()));
        }

        if !is_sure && has_faults {
            self.ledger.admit_doubt();
            self.ledger.replace(site, failure);
        } else if stuck.is_some() && !is_waiting && (has_lost_parts || has_faults) {
            // serde names one missing field at a time, so the stuck one hides those after it.
            let is_known = |name: &&str| {
                is_written(name)
                    || skeleton.all_fields().any(|field| field.part.name(lab.tree) == *name)
            };
            let declared = failure.fault.0.fields;
            if declared.is_empty() || !declared.iter().all(is_known) {
                self.ledger.admit_doubt();
            }
            self.ledger.leave_out(site);
        } else if !added.is_empty() {
            if let Some(Edit::Add(earlier)) = lab.edit_of(site.node) {
                added.extend(earlier);
            }
            self.ledger.edit(site.node, Edit::Add(added));
        }
    }
}
