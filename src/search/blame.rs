//! Records a fault, and edits the document so that the type reads past it.
//! A fault that an edit may have caused is never recorded.

use std::collections::HashSet;
use std::rc::Rc;

use super::direct::SHORT;
use super::place::{Failure, NUMBER, Place};
use super::reason::reason;
use super::sift::Suspect;
use super::{Search, Site};
use crate::document::Finding;
use crate::document::fault::{Cause, Facts, Found, Role};
use crate::document::log::Log;
use crate::document::tree::Id;
use crate::document::value::{Edit, Part, Value};
use crate::error::Claim;
use crate::error::ValidationError::{DuplicateField, TooFewItems, TooManyItems};
use crate::report::Reason;

impl<'de> Search<'de> {
    pub(super) fn record(&mut self, node: Id, below: Option<String>, reason: Reason) {
        if !self.lab.is_spent() && self.room() > 0 {
            self.found.list.push(Finding { node, below, reason });
        }
    }

    pub(super) fn edit(&mut self, node: Id, edit: Edit) {
        self.lab.session.borrow_mut().edits.insert(node, edit);
        self.edits = self.edits.saturating_add(1);
    }

    /// Blames the key of a part that failed alone, or else plans to look at its value.
    pub(super) fn go_into(
        &mut self,
        parent: &Rc<Site<'de>>,
        parts: &[Part],
        suspect: Suspect<'de>,
    ) {
        let (place, failure) = (suspect.place.narrowed(&suspect.failure), suspect.failure);
        let Some((key, node)) =
            parts.get(suspect.index).and_then(|p| Some((p.key_id(), p.value.id()?)))
        else {
            return;
        };
        match key.and_then(|key| Some((key, place.objection_to_key(key, &failure)?))) {
            Some((key, facts)) => self.blame_key(&place, key, &failure, &facts),
            None => self
                .jobs
                .push((Rc::new(Site { node, place, parent: Some(Rc::clone(parent)) }), failure)),
        }
    }

    fn blame_key(&mut self, place: &Place<'de>, key: Id, failure: &Failure, facts: &Rc<Facts>) {
        let value = self.tree.span(key).end;
        if self.lab.edit_of(key).is_some() {
            return self.edit(value, Edit::Lose);
        } else if let Cause::Duplicate(_) = facts.cause {
            return self.repeated(key);
        } else if facts.cause.is_unknown_field() {
            let fields = if let Cause::UnknownField(fields) = facts.cause { fields } else { &[] };
            self.record(key, None, Reason::unknown_field(self.tree.text(key), fields));
            return self.edit(value, Edit::Remove);
        }
        // With a type of its own, a key can be tried like any value.
        let place = place.probe().map(|_| place);
        self.record(key, None, reason(self.tree, place, key, &Log::of(facts)));
        // Under another name, its value is still checked.
        let name = facts.example.clone().or_else(|| place?.stand_in(failure, &Value::Given(key)));
        self.found.truncated |= name.is_none();
        self.edit(if name.is_some() { key } else { value }, name.map_or(Edit::Lose, Edit::StandIn));
    }

    /// Records that `key` repeats an earlier one, and leaves its entry out.
    pub(super) fn repeated(&mut self, key: Id) {
        self.record(key, None, Reason::duplicate());
        self.edit(self.tree.span(key).end, Edit::Lose);
    }

    /// Blames a value that has no part that fails alone, as far as the search `is_sure`.
    pub(super) fn blame_value(&mut self, site: &Rc<Site<'de>>, failure: &Failure, is_sure: bool) {
        let (node, kind, last) = (site.node, self.tree.kind(site.node), failure.fault.cause());
        let own = (failure.log.len() > 1).then(|| site.place.own(&failure.log));
        let own =
            own.filter(|own| !own.is_empty()).unwrap_or_else(|| Log::of(&failure.fault.0.facts));
        if kind.is_map() && own.causes().any(|cause| self.blame_repeats(site, cause)) {
            return;
        }
        // A stand-in changes neither the kind of a container nor how many parts it has.
        let is_real = match last {
            Cause::Refused(TooManyItems { .. }, _)
            | Cause::WrongType(Found::List | Found::Map, _) => true,
            Cause::Refused(TooFewItems { .. }, _) | Cause::WrongLength(..) if kind.is_list() => {
                !self.has_lost_parts(node)
            }
            _ => *last != Cause::Opaque && !self.is_edited(node),
        };
        // Past its limit, the type read no more.
        self.found.truncated |=
            kind.is_container() && matches!(last, Cause::Refused(TooManyItems { .. }, _));
        let is_absent = |name: &str| {
            kind.is_map()
                && self.tree.values_of(node, name).next().is_none()
                && site.place.forms_missing(&self.lab.parts_of(node), name, &own, &own).0 > 0
        };
        if let Some(Cause::Rule(rule)) = own.causes().find(|cause| matches!(cause, Cause::Rule(_)))
        {
            rule.claims.iter().for_each(|claim| self.blame_claim(node, claim));
        } else if !is_real {
            self.found.truncated = true;
        } else if let Cause::Missing(name) = *last
            && is_absent(name)
        {
            self.found.truncated = true;
            self.record(node, Some(name.to_owned()), Reason::missing(Vec::new()));
        } else {
            let reason = reason(self.tree, Some(&site.place), node, &own);
            self.found.truncated |= !is_sure && reason.code == "invalid";
            self.record(node, None, reason);
        }
        self.replace(site, failure);
    }

    /// Whether `cause` is about keys of this map that repeat, and they were found.
    fn blame_repeats(&mut self, site: &Site<'de>, cause: &Cause) -> bool {
        let (field, first) = match *cause {
            Cause::Duplicate(name) => (Some(name), 1),
            Cause::Refused(DuplicateField { index }, _) => (None, index),
            _ => return false,
        };
        let (before, parts, mut seen) = (self.edits, self.lab.parts_of(site.node), HashSet::new());
        for (key, name) in
            parts.iter().filter_map(Part::key_id).map(|key| (key, self.tree.text(key)))
        {
            // The stand-ins for bad keys may be what is equal. Their values are checked by now.
            if self.lab.edit_of(key).is_some() {
                self.edit(self.tree.span(key).end, Edit::Lose);
            } else if field.is_none_or(|field| field == name) && !seen.insert(name) {
                self.repeated(key);
            }
        }
        // Keys can be equal and spelled differently: it is the first that makes the error.
        let fails = |&last: &usize| {
            let head = Value::map(parts.iter().take(last.saturating_add(1)).cloned());
            site.place.log(&head).causes().any(|other| other == cause)
        };
        let respelled =
            (first..parts.len()).take(if self.edits == before { SHORT } else { 0 }).find(fails);
        respelled
            .and_then(|at| parts.get(at)?.key_id())
            .into_iter()
            .for_each(|key| self.repeated(key));
        self.edits > before
    }

    /// Records what a rule across fields says of `map`, unless it may have read a stand-in.
    fn blame_claim(&mut self, map: Id, claim: &Claim) {
        let (tree, parts) = (self.tree, self.lab.parts_of(map));
        self.lab.spend(parts.len() / 16);
        let is_edited = |name: &&str| {
            tree.values_of(map, name).any(|value| self.is_edited(value))
                || parts.iter().any(|part| part.value.id().is_none() && part.name(tree) == *name)
        };
        let value = tree.values_of(map, claim.field).next();
        // In a list that lost an item, the rule counted without it.
        let is_intact = |id: Id| {
            tree.kind(id).is_list() && !self.has_lost_parts(id) && self.lab.edit_of(id).is_none()
        };
        let item = value
            .filter(|&id| is_intact(id))
            .and_then(|list| Some(tree.children(list).nth(claim.item?)?.1));
        let blames_an_edit =
            item.map_or_else(|| is_edited(&claim.field), |item| self.is_edited(item));
        if self.is_edited(map)
            && claim.reads.is_none_or(|reads| blames_an_edit || reads.iter().any(is_edited))
        {
            self.found.truncated = true;
        } else {
            let below = value.is_none().then(|| claim.field.to_owned());
            self.record(item.or(value).unwrap_or(map), below, Reason::of_claim(claim));
        }
    }

    fn is_edited(&self, node: Id) -> bool {
        self.lab.session.borrow().is_edited(node)
    }

    pub(super) fn has_lost_parts(&self, node: Id) -> bool {
        self.lab.session.borrow().has_lost_parts(node)
    }

    /// Puts a stand-in in place of a value, or else leaves it out.
    pub(super) fn replace(&mut self, site: &Rc<Site<'de>>, failure: &Failure) {
        match site
            .parent
            .as_ref()
            .and_then(|_| site.place.stand_in(failure, &Value::Given(site.node)))
        {
            Some(value) => self.edit(site.node, Edit::StandIn(value)),
            None => self.lose(site),
        }
    }

    /// Leaves a value out. A tuple goes whole, since its other items would take the wrong types.
    pub(super) fn lose(&mut self, mut site: &Rc<Site<'de>>) {
        while let Some(parent) = &site.parent {
            let is_over = |most| self.tree.children(parent.node).nth(most).is_some();
            // The collection may be over its limit with this part.
            self.found.truncated |=
                parent.place.log(&NUMBER).any(|facts| facts.most_items.is_some_and(is_over));
            if self.tree.kind(parent.node).is_map() || is_over(SHORT) || !parent.place.is_tuple() {
                break;
            }
            (self.found.truncated, site) = (true, parent);
        }
        self.edit(site.node, Edit::Lose);
    }

    /// When the budget ends before anything is found, the error in hand is better than none.
    pub(super) fn last_resort(&mut self, node: Id, Failure { fault, .. }: &Failure) {
        let is_own = matches!(fault.cause(), Cause::Unreadable(..)).then_some(node);
        let (node, reason) = match fault.node(self.tree).or(is_own) {
            Some(node) => (node, reason(self.tree, None, node, &Log::of(&fault.0.facts))),
            None => (node, Reason::unplaced()),
        };
        self.found.list.extend(self.found.list.is_empty().then_some(Finding {
            node,
            below: None,
            reason,
        }));
    }
}

impl Place<'_> {
    fn objection_to_key(&self, key: Id, failure: &Failure) -> Option<Rc<Facts>> {
        let (tree, fault) = (self.lab.tree, &failure.fault);
        if failure.exit.is_some() || fault.node(tree).is_some_and(|node| node != key) {
            return (failure.exit?.role == Role::Key).then(|| Rc::clone(&fault.0.facts));
        }
        // The key is at fault if no value would change the error, or if no scalar can get it.
        let is_unknown =
            fault.cause().is_unknown_field() && !tree.kind(tree.span(key).end).is_container();
        (is_unknown || self.own(&failure.log).is_empty()).then_some(())?;
        let last = |is: &dyn Fn(&Facts) -> bool| failure.log.only(is).last().cloned();
        last(&|facts| facts.node(tree) == Some(key))
            .or_else(|| {
                last(&|facts| {
                    matches!(facts.cause, Cause::Duplicate(_)) || facts.cause.is_unknown_field()
                })
            })
            .or_else(|| last(&Facts::may_be_rule).filter(|_| self.any(None, 2).is_none()))
    }
}
