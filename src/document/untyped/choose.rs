//! Changes the forms of refused nodes, one at a time, until the reading is right.

use std::collections::{BTreeSet, HashSet};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use super::attempt::{Attempt, Counts, Sign, Signs, Trials, Use, is_about_node, signs_of_node};
use super::form::{self, Form};
use crate::document::complaint::{Complaint, Seen};
use crate::document::junk::Junk;
use crate::document::reader::View;
use crate::document::tree::{Id, Kind};

/// How often one search may take a change back, or make one that is no better. Only untagged
/// variants that want different forms of the same nodes call for that.
const MOST_DETOURS: usize = 1024;

#[derive(Clone, Copy, PartialEq)]
struct Change {
    node: Id,
    from: Form,
    to: Form,
}

impl Change {
    /// Changes that cancel out have fingerprints that cancel out under `^`.
    fn fingerprint(self) -> u64 {
        let of = |form: Form| {
            BuildHasherDefault::<DefaultHasher>::new().hash_one((self.node, form.name()))
        };
        of(self.from) ^ of(self.to)
    }
}

/// A node in one form, with how often it is refused.
type State = (Id, Counts, Signs);

/// What a change did to the complaints.
#[derive(PartialEq)]
enum Effect {
    /// The node is refused less often, or by nobody new.
    Better,
    /// It is refused as often, but by other variants, so one of them may now get further.
    Further,
    Useless,
}

#[derive(PartialEq)]
enum Outcome {
    Mended,
    /// All that might have helped was tried.
    NoWay,
    GaveUp,
}

pub(super) struct Chooser<'t, 'de, 'a, 'v> {
    trials: &'t Trials<'de, 'a>,
    view: View<'v>,
    /// The reading with the forms as they are now.
    pub(super) now: Attempt,
    /// Nodes that are not to be changed.
    is_fixed: &'t dyn Fn(Id) -> bool,
    changes: Vec<Change>,
    /// Nodes that no form helped when they were last tried. They are tried last.
    stubborn: HashSet<Id>,
    /// Nodes that some variant refuses, and that the type is known to use all the same.
    used: BTreeSet<State>,
    /// How many more readings it may make before it gives up, and leaves the forms as they are.
    pub(super) patience: usize,
}

impl<'t, 'de, 'a, 'v> Chooser<'t, 'de, 'a, 'v> {
    pub(super) fn new(
        trials: &'t Trials<'de, 'a>,
        view: View<'v>,
        now: Attempt,
        is_fixed: &'t dyn Fn(Id) -> bool,
    ) -> Self {
        let (changes, stubborn, used) = Default::default();
        Self { trials, view, now, is_fixed, changes, stubborn, used, patience: usize::MAX }
    }

    /// Applies the rule. `unchecked` are nodes that left their first form before, maybe needlessly.
    pub(super) fn choose(&mut self, unchecked: &[Id]) {
        let failed_at_first = !self.now.passed;
        if failed_at_first {
            self.change_until(None, &[]);
        }
        if self.now.passed {
            self.mend_ignored_nodes();
            // A lone change that made the reading pass was needed, and earlier forms were tried.
            if !(failed_at_first && self.changes.len() == 1 && unchecked.is_empty()) {
                self.undo_needless_changes(unchecked);
            }
        } else {
            self.bring_back_parameters();
        }
        self.refuse_guesses();
    }

    /// The nodes that it has changed, each once, latest first.
    fn changed(&self) -> Vec<Id> {
        let mut seen = HashSet::new();
        self.changes.iter().rev().map(|change| change.node).filter(|&id| seen.insert(id)).collect()
    }

    /// Takes back all but the first `count` changes.
    pub(super) fn undo_after(&mut self, count: usize) {
        for change in self.changes.drain(count..).rev() {
            self.trials.set_form(change.node, change.from);
        }
    }

    fn must_stop(&self) -> bool {
        self.patience == 0 || self.trials.is_spent()
    }

    fn attempt(&mut self) -> Attempt {
        self.patience = self.patience.saturating_sub(1);
        self.trials.attempt(self.view)
    }

    /// Whether the type refused `id` in `attempt`, and made no use of it.
    fn is_lost(&mut self, id: Id, attempt: &Attempt) -> bool {
        self.patience = self.patience.saturating_sub(1);
        attempt.is_refused(&self.trials.signs(id))
            && (self.trials.form(id) == Form::Absent
                || self.trials.use_of(self.view, attempt, id) == Use::Dropped)
    }

    /// A node is not mended by a change that only keeps the type from getting as far as it.
    fn is_mended(&mut self, id: Id) -> bool {
        let tree = self.trials.tree();
        let is_refused = |id| self.now.is_refused(&self.trials.signs(id));
        let is_refused = match tree.kind(id) {
            // A repeated parameter is refused if any of its values is.
            Kind::Many => tree.span(id).any(is_refused),
            _ => is_refused(id),
        };
        if self.trials.form(id) == Form::Absent {
            return !is_refused;
        }
        let is_latest = self.changes.last().is_some_and(|change| change.node == id);
        if is_latest && !is_refused {
            return true;
        }
        self.patience = self.patience.saturating_sub(1);
        match self.trials.use_of(self.view, &self.now, id) {
            Use::Used => true,
            Use::Dropped => !is_refused,
            Use::Unread => is_latest,
        }
    }

    fn state(&self, id: Id) -> State {
        let signs = self.trials.signs(id);
        (id, self.now.counts(&signs), signs)
    }

    /// [`Self::is_lost`] for a suspect of the reading as it is now. It remembers the used ones.
    fn is_dropped(&mut self, id: Id) -> bool {
        if self.trials.form(id) == Form::Absent {
            return true;
        }
        let state = self.state(id);
        if self.used.contains(&state) {
            return false;
        }
        self.patience = self.patience.saturating_sub(1);
        let usage = self.trials.use_of(self.view, &self.now, id);
        self.used.extend((usage == Use::Used).then_some(state));
        usage == Use::Dropped
    }

    /// Rule 3. Mending one node may get a variant as far as the next, which is then lost in turn.
    fn mend_ignored_nodes(&mut self) {
        // Each loss is mended once, so the loop ends.
        let mut mended = BTreeSet::new();
        let mut left: Vec<Id> = self.now.suspects.iter().rev().copied().collect();
        while let Some(id) = left.pop().filter(|_| !self.must_stop()) {
            let state = self.state(id);
            let is_open = !(self.is_fixed)(id) && self.trials.form(id) != Form::Absent;
            if is_open && !mended.contains(&state) && self.is_dropped(id) && self.mend(id) {
                mended.insert(state);
                left = self.now.suspects.iter().rev().copied().collect();
            }
        }
    }

    /// The other nodes that are refused already seldom have a part in the loss, and trying their
    /// forms together would multiply the work. So they are left alone at first.
    fn mend(&mut self, lost: Id) -> bool {
        let others = self.now.suspects.iter().filter(|&&id| id != lost);
        let bystanders = Vec::from_iter(others.map(|&id| self.state(id)));
        match self.change_until(Some(lost), &bystanders) {
            Outcome::Mended => true,
            Outcome::GaveUp => {
                // To return this reading might be to return a wrong value.
                self.trials.reader.session.guesses.borrow_mut().is_spent = true;
                false
            }
            Outcome::NoWay => {
                !bystanders.is_empty() && self.change_until(Some(lost), &[]) == Outcome::Mended
            }
        }
    }

    /// Changes forms until the reading passes and `lost`, if given, is no longer lost.
    ///
    /// If nothing mends `lost`, the forms are put back. If nothing makes the reading pass, they
    /// are left where it first got stuck, since its error there is the document's real fault.
    fn change_until(&mut self, lost: Option<Id>, bystanders: &[State]) -> Outcome {
        let start = self.changes.len();
        // The positions of the changes that may have suited one variant and not another, that suit
        // only a map, or that went back to a first form which errors cannot tell from its equals.
        let mut forks = Vec::new();
        let mut visited = HashSet::from([self.fingerprint()]);
        let (mut first_dead_end, mut detours) = (None, 0_usize);
        while !self.must_stop() && detours < MOST_DETOURS {
            let next = self.next_change(lost, bystanders, &visited);
            if !matches!(next, Some((Effect::Better, ..))) {
                detours = detours.saturating_add(1);
            }
            if let Some((effect, change, after)) = next {
                self.trials.set_form(change.node, change.to);
                if effect == Effect::Further
                    || change.to == Form::Repeated
                    || self.is_first_scalar(change.node, change.to)
                    || after.is_refused(&self.trials.signs(change.node))
                    || self.refuses_another_node(&self.now, &after, change)
                {
                    forks.push(self.changes.len());
                }
                self.changes.push(change);
                visited.insert(self.fingerprint());
                self.now = after;
                if self.now.passed && lost.is_none_or(|id| self.is_mended(id)) {
                    return Outcome::Mended;
                }
                continue;
            }
            first_dead_end.get_or_insert_with(|| self.changes.split_at(start).1.to_vec());
            let Some(fork) = forks.pop() else { break };
            self.undo_after(fork);
            self.now = self.attempt();
        }
        let kept = first_dead_end.filter(|_| lost.is_none()).unwrap_or_default();
        if self.changes.split_at(start).1 != kept && !self.must_stop() {
            self.undo_after(start);
            kept.iter().for_each(|change| self.trials.set_form(change.node, change.to));
            self.changes.extend(kept);
            self.now = self.attempt();
        }
        if detours < MOST_DETOURS { Outcome::NoWay } else { Outcome::GaveUp }
    }

    /// A hash of the forms as they are now, whatever the changes that led to them.
    fn fingerprint(&self) -> u64 {
        self.changes.iter().fold(0, |all, change| all ^ change.fingerprint())
    }

    /// The first change that is better, or else the first that gets further. It does not lead to
    /// forms that were `visited` before.
    fn next_change(
        &mut self,
        lost: Option<Id>,
        bystanders: &[State],
        visited: &HashSet<u64>,
    ) -> Option<(Effect, Change, Attempt)> {
        let mut suspects = self.now.suspects.clone();
        suspects.retain(|&id| !(self.is_fixed)(id) && !bystanders.contains(&self.state(id)));
        suspects.sort_by_key(|id| self.stubborn.contains(id));
        let (here, mut further) = (self.fingerprint(), None);
        for node in suspects {
            // Rule 2: where the reading passes, a node that the type makes use of stays as it is.
            if self.now.passed && Some(node) != lost && !self.is_dropped(node) {
                continue;
            }
            let from = self.trials.form(node);
            for to in self.trials.forms(node).filter(|&to| to != from) {
                let change = Change { node, from, to };
                if self.must_stop() {
                    return None;
                } else if visited.contains(&(here ^ change.fingerprint())) {
                    continue;
                }
                match self.try_change(change) {
                    (Effect::Better, after) => return Some((Effect::Better, change, after)),
                    (Effect::Further, after) => _ = further.get_or_insert((change, after)),
                    (Effect::Useless, _) => {}
                }
            }
            self.stubborn.insert(node);
        }
        further.map(|(change, after)| (Effect::Further, change, after))
    }

    /// Reads with `change`, and takes it back.
    fn try_change(&mut self, change: Change) -> (Effect, Attempt) {
        let (tree, Change { node, from, to }) = (self.trials.tree(), change);
        self.trials.set_form(node, to);
        let after = self.attempt();
        let added = after.more_than(&self.now, &signs_of_node(tree, node, to));
        let removed = self.now.more_than(&after, &signs_of_node(tree, node, from));
        let mends = after.passed && (!self.now.passed || !self.is_lost(node, &after));
        let effect = if !mends && self.is_futile(change, &after) {
            Effect::Useless
        } else if mends || added == 0 || added < removed {
            Effect::Better
        } else if self.refuses_another_node(&after, &self.now, change)
            || self.moves_another_variant(change, &after)
            || self.opens_a_list(change, &after)
            || (removed > 0 && self.may_refuse_an_equal_node(&after, node))
            || (removed > 0 && self.leads_to_an_equal_node(change, &after))
        {
            Effect::Further
        } else {
            Effect::Useless
        };
        let is_barred = effect != Effect::Useless
            && (self.fills_a_struct(change, &after) || self.is_out_of_turn(node, &after));
        self.trials.set_form(node, from);
        (if is_barred { Effect::Useless } else { effect }, after)
    }

    /// A number is a suspect whenever an equal one is refused. If its change leaves the errors as
    /// they were, then either the next refusal looks the same, or the type never got this far.
    fn is_out_of_turn(&mut self, node: Id, after: &Attempt) -> bool {
        if (after.passed, &after.complaints) != (self.now.passed, &self.now.complaints) {
            return false;
        }
        self.patience = self.patience.saturating_sub(1);
        self.trials.use_of(self.view, after, node) == Use::Unread
    }

    /// Whether the type refused the node's own text just as before. It then asks for one kind of
    /// value by name, so the form makes no difference, or it refuses the one item of the list too.
    fn is_futile(&self, change: Change, after: &Attempt) -> bool {
        let own = Sign::Node(change.node);
        matches!(change.to, Form::List | Form::Scalar(_))
            && after.count(&own) > 0
            && after.count(&own) >= self.now.count(&own)
    }

    /// Whether `one` refuses some node, other than the changed one, more often than `other` does.
    fn refuses_another_node(&self, one: &Attempt, other: &Attempt, change: Change) -> bool {
        self.others_refused(one, other, change).next().is_some()
    }

    fn others_refused(
        &self,
        one: &Attempt,
        other: &Attempt,
        change: Change,
    ) -> impl Iterator<Item = Id> {
        let tree = self.trials.tree();
        let own = [change.from, change.to].map(|form| signs_of_node(tree, change.node, form));
        let is_own = move |sign: &Sign| own.iter().flatten().any(|own| own == sign);
        let is_more = move |sign: &Sign| !is_own(sign) && one.count(sign) > other.count(sign);
        let others = one.suspects.iter().copied().filter(move |&id| id != change.node);
        others.filter(move |&id| self.trials.signs(id).iter().any(&is_more))
    }

    /// Whether the change has another node refused, of which the type then makes no use.
    fn loses_another_node(&mut self, change: Change, after: &Attempt) -> bool {
        let refused = Vec::from_iter(self.others_refused(after, &self.now, change));
        refused.into_iter().any(|id| self.is_lost(id, after))
    }

    /// Whether the change moves the refusal of its node from one variant to another.
    fn moves_another_variant(&self, Change { node, from, to }: Change, after: &Attempt) -> bool {
        let is_about = |complaint, form| is_about_node(self.trials.tree(), complaint, node, form);
        let mut pairs = self.now.complaints.iter().zip(&after.complaints);
        self.now.complaints.len() == after.complaints.len()
            && pairs.any(|(old, new)| old != new && !(is_about(old, from) && is_about(new, to)))
    }

    /// Whether some variant may take a repeated parameter as a list, and then refuse an item of it
    /// or the next repeated name. Either looks like the refusal before the change.
    fn opens_a_list(&self, Change { node, from, .. }: Change, after: &Attempt) -> bool {
        from == Form::Repeated && after.is_refused(&signs_of_node(self.trials.tree(), node, from))
    }

    /// Whether `form` is the node's first, and a number or boolean. Errors name those only by value,
    /// so equal nodes look alike before any has changed. Telling them apart costs detours.
    fn is_first_scalar(&self, node: Id, form: Form) -> bool {
        matches!(form, Form::Scalar(_)) && self.trials.first_form(node) == form
    }

    /// Whether some variant gets past the changed node, and then refuses one that equals its old
    /// form. That refusal looks like the last, but junk in the changed node's place removes it.
    fn leads_to_an_equal_node(&mut self, change: Change, after: &Attempt) -> bool {
        let old = signs_of_node(self.trials.tree(), change.node, change.from);
        if !self.is_first_scalar(change.node, change.from) || !after.is_refused(&old) {
            return false;
        }
        self.patience = self.patience.saturating_sub(1);
        let (passed, complaints) = self.trials.with_junk(self.view, change.node, Junk::Bytes);
        let with_junk = Attempt::new(self.trials.reader.session, passed, complaints, Vec::new());
        after.more_than(&with_junk, &old) > 0
    }

    /// Whether the new refusals that seem to be about `node` may all be about other nodes.
    fn may_refuse_an_equal_node(&self, after: &Attempt, node: Id) -> bool {
        let others = after.suspects.iter().filter(|&&id| id != node);
        let shared = BTreeSet::from_iter(others.flat_map(|&id| self.trials.signs(id)));
        let is_new = |sign: &&Sign| after.count(sign) > self.now.count(sign);
        self.trials.signs(node).iter().filter(is_new).all(|sign| shared.contains(sign))
    }

    /// serde fills a buffered struct from a list, by position, which no writer of `a,b` means. A
    /// real list shows itself by refusing a map where it took the list.
    fn fills_a_struct(&self, change: Change, as_list: &Attempt) -> bool {
        if change.to != Form::List || self.trials.tree().kind(change.node) == Kind::Null {
            return false;
        }
        let refuses_container = |complaint: &Complaint| {
            matches!(
                complaint,
                Complaint::WrongKind(Seen::List | Seen::Map, _) | Complaint::Junk(Junk::Map)
            )
        };
        let (_, as_map) = self.trials.with_junk(self.view, change.node, Junk::Map);
        let mut pairs =
            as_map.iter().enumerate().map(|(at, map)| (map, as_list.complaints.get(at)));
        let difference = pairs.find(|&(map, list)| {
            list.is_none_or(|list| {
                list != map && !(refuses_container(list) && refuses_container(map))
            })
        });
        !difference.is_some_and(|(map, _)| refuses_container(map))
    }

    /// Rule 2: each changed node goes back to the earliest form that does as well. That may bring in
    /// another variant, which has no need of other changes, so it is repeated until no node moves.
    fn undo_needless_changes(&mut self, unchecked: &[Id]) {
        let nodes = [&self.changed(), unchecked].concat();
        let mut has_moved = true;
        while has_moved {
            has_moved = false;
            for &node in &nodes {
                has_moved |= self.take_an_earlier_form(node);
            }
        }
    }

    /// Tells whether `node` has a form before its present one that does as well, and now has that.
    fn take_an_earlier_form(&mut self, node: Id) -> bool {
        let from = self.trials.form(node);
        for to in self.trials.forms(node).take_while(|&to| to != from) {
            if self.must_stop() {
                break;
            }
            let change = Change { node, from, to };
            self.trials.set_form(node, to);
            let after = self.attempt();
            if after.passed
                && (after.complaints == self.now.complaints
                    || !(self.loses_another_node(change, &after)
                        || self.is_lost(node, &after)
                        || self.fills_a_struct(change, &after)))
            {
                self.now = after;
                return true;
            }
            self.trials.set_form(node, from);
        }
        false
    }

    /// A parameter that was left out and is then missed, or that a struct will not take twice, is
    /// shown as it came. The error is then about what its writer sent.
    fn bring_back_parameters(&mut self) {
        for node in self.changed() {
            if matches!(self.trials.form(node), Form::Absent | Form::Repeated)
                && self.now.is_refused(&self.trials.signs(node))
            {
                self.trials.set_form(node, Form::AsIs);
            }
        }
    }

    /// YAML's `0644` and a variable's `[a,b]` are refused if the type cannot do with their text.
    fn refuse_guesses(&mut self) {
        for node in self.changed() {
            if form::is_guess(self.trials.tree(), node, self.trials.form(node)) {
                self.trials.set_form(node, Form::AsIs);
                let as_text = self.attempt();
                if self.now.passed || self.is_lost(node, &as_text) {
                    self.trials.set_form(node, Form::Ambiguous);
                }
            }
        }
    }
}
