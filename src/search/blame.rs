//! Records a fault, and edits the document so that the type reads past it.
//! A fault that an edit may have caused is never recorded.

use std::collections::HashSet;
use std::rc::Rc;

use super::direct::SHORT;
use super::invent::example;
use super::log;
use super::place::{Failure, Place, junk};
use super::reason::Reason;
use super::sift::Suspect;
use super::{Finding, Search, Site};
use crate::document::fault::{Cause, Facts, Found, Role};
use crate::document::tree::{Id, Kind};
use crate::document::value::{Edit, Part, Value};
use crate::error::{Claim, ValidationError};

impl Search<'_> {
    pub(super) fn record(&mut self, node: Id, below: Option<String>, reason: Reason) {
        if !self.is_over() {
            self.found.list.push(Finding { node, below, reason });
        }
    }

    pub(super) fn edit(&mut self, node: Id, edit: Edit) {
        self.session.edits.insert(node, edit);
        self.progress = self.progress.saturating_add(1);
    }

    /// Blames the key of a part that failed alone, or else plans to look at its value.
    pub(super) fn go_into(&mut self, parent: &Rc<Site>, part: &Part, suspect: Suspect) {
        let Suspect { place, failure, .. } = suspect;
        let Some(node) = part.value.id() else { return };
        if let Some(key) = part.key.as_ref().and_then(Value::id)
            && let Some(facts) = self.objection_to_key(&place, key, &failure)
        {
            return self.blame_key(&place, key, node, &failure, &facts);
        }
        let site = Site { node, place: place.narrowed(&failure), parent: Some(Rc::clone(parent)) };
        self.jobs.push((Rc::new(site), failure));
    }

    fn objection_to_key(&self, place: &Place, key: Id, failure: &Failure) -> Option<Rc<Facts>> {
        let tree = self.session.tree;
        if let Some(exit) = failure.exit {
            return (exit.role == Role::Key).then(|| Rc::clone(&failure.fault.0.facts));
        }
        if failure.fault.node(tree).is_some_and(|node| node != key) {
            return None;
        }
        // The key is at fault if no value would change the error, or if no scalar can get it.
        let is_scalar = !self.is_container(&Value::Given(tree.span(key).end));
        let is_unknown = is_scalar && log::is_unknown_field(failure.fault.cause());
        (is_unknown || self.own(place, failure).is_empty()).then_some(())?;
        let errors = || failure.log.iter().rev();
        let by_name = |facts: &&Rc<Facts>| {
            matches!(facts.cause, Cause::Duplicate(_)) || log::is_unknown_field(&facts.cause)
        };
        let by_change =
            |facts: &&Rc<Facts>| log::may_be_rule(facts) && !self.takes_any_value(place);
        (errors().find(|facts| facts.node(tree) == Some(key)))
            .or_else(|| errors().find(by_name))
            .or_else(|| errors().find(by_change))
            .cloned()
    }

    fn takes_any_value(&self, place: &Place) -> bool {
        !self
            .invent(place, None, super::invent::Effort { levels: 2, every: false })
            .values
            .is_empty()
    }

    fn blame_key(
        &mut self,
        place: &Place,
        key: Id,
        value: Id,
        failure: &Failure,
        facts: &Rc<Facts>,
    ) {
        let text = self.session.tree.text(key);
        match &facts.cause {
            _ if self.session.edits.contains_key(&key) => return self.edit(value, Edit::Lose),
            Cause::Duplicate(_) => return self.repeated(key),
            Cause::UnknownField(fields) => {
                self.record(key, None, Reason::unknown_field(text, fields))
            }
            cause if log::is_unknown_field(cause) => {
                self.record(key, None, Reason::unknown_field(text, &[]));
            }
            _ => {
                // With a type of its own, a key can be tried like any value.
                let place = Some(place.narrowed(failure)).filter(|place| {
                    place.probe().is_some() && failure.exit.is_some_and(|exit| exit.probe.is_some())
                });
                let reason = self.reason(place.as_ref(), key, &[Rc::clone(facts)]);
                self.record(key, None, reason);
                // Under another name, its value is still checked.
                match example(facts).or_else(|| self.stand_in(&place?, failure, &Value::Given(key)))
                {
                    Some(name) => return self.edit(key, Edit::StandIn(name)),
                    None => self.found.truncated = true,
                }
                return self.edit(value, Edit::Lose);
            }
        }
        self.edit(value, Edit::Remove);
    }

    /// Records that `key` repeats an earlier one, and leaves its entry out.
    pub(super) fn repeated(&mut self, key: Id) {
        self.record(key, None, Reason::duplicate());
        self.edit(self.session.tree.span(key).end, Edit::Lose);
    }

    /// Blames a value that has no part that fails alone.
    pub(super) fn blame_value(
        &mut self,
        site: &Rc<Site>,
        failure: &Failure,
        is_seen_through: bool,
    ) {
        let (node, tree) = (site.node, self.session.tree);
        let mut own =
            if failure.log.len() > 1 { self.own(&site.place, failure) } else { Vec::new() };
        if own.is_empty() {
            own.push(Rc::clone(&failure.fault.0.facts));
        }
        let is_container = self.is_container(&Value::Given(node));
        let rule = own.iter().find_map(|facts| match &facts.cause {
            Cause::Rule(error) => Some(error),
            _ => None,
        });
        if is_container && own.iter().any(|facts| self.blame_repeats(site, &facts.cause)) {
            return;
        }
        // A stand-in changes neither the kind of a container nor how many parts it has.
        let is_count = match failure.fault.cause() {
            Cause::Refused(ValidationError::TooManyItems { .. }, _) => {
                // The type did not read the rest.
                self.found.truncated |= is_container;
                true
            }
            Cause::Refused(ValidationError::TooFewItems { .. }, _) | Cause::WrongLength(..) => {
                tree.kind(node).is_list() && !self.has_lost_parts(node)
            }
            Cause::WrongType(Found::List | Found::Map, _) => true,
            _ => false,
        };
        if let Some(rule) = rule {
            rule.claims.iter().for_each(|claim| self.blame_claim(node, claim));
        } else if *failure.fault.cause() == Cause::Opaque || (self.is_edited(node) && !is_count) {
            self.found.truncated = true;
        } else if let (Cause::Missing(name), Kind::Map) = (failure.fault.cause(), tree.kind(node))
            && self.is_field_of(site, name, failure)
        {
            self.found.truncated = true;
            self.record(node, Some((*name).to_owned()), Reason::missing(Vec::new()));
        } else {
            let reason = self.reason(Some(&site.place), node, &own);
            self.found.truncated |= !is_seen_through && reason.code == "invalid";
            self.record(node, None, reason);
        }
        self.replace(site, failure);
    }

    /// Whether it is this object that misses `name`, and not one inside it.
    fn is_field_of(&self, site: &Site, name: &'static str, failure: &Failure) -> bool {
        let ([junk, ..], mut parts) = (junk(), self.session.parts_of(site.node));
        let is_given = parts.iter().any(|part| self.name(part) == name);
        parts.push(Part::field(name, junk));
        let with_it = self.log(&site.place, &Value::of(Kind::Map, parts));
        !is_given && log::count_missing(&with_it, name) < log::count_missing(&failure.log, name)
    }

    /// Whether `cause` is about keys of this map that repeat, and they were found.
    fn blame_repeats(&mut self, site: &Site, cause: &Cause) -> bool {
        let index = match cause {
            Cause::Duplicate(_) => None,
            Cause::Refused(ValidationError::DuplicateField { index }, _) => Some(*index),
            _ => return false,
        };
        let (before, tree, parts) =
            (self.progress, self.session.tree, self.session.parts_of(site.node));
        let keys: Vec<Id> = parts.iter().filter_map(|part| part.key.as_ref()?.id()).collect();
        // The stand-ins for bad keys may be what is equal. Their values have been checked by now.
        let renamed: Vec<Id> =
            keys.iter().copied().filter(|key| self.session.edits.contains_key(key)).collect();
        renamed.iter().for_each(|&key| self.edit(tree.span(key).end, Edit::Lose));
        let mut seen = HashSet::new();
        let is_meant =
            |key: &&Id| !matches!(cause, Cause::Duplicate(name) if *name != tree.text(**key));
        for &key in keys.iter().filter(is_meant).filter(|key| !renamed.contains(key)) {
            if !seen.insert(tree.text(key)) {
                self.repeated(key);
            }
        }
        if self.progress == before {
            // Keys can be equal and spelled differently: the first that makes the error.
            let fails = |count: &usize| {
                let head = Value::of(Kind::Map, parts.iter().take(*count).cloned());
                self.log(&site.place, &head).iter().any(|facts| facts.cause == *cause)
            };
            let mut counts = (index.unwrap_or(1).saturating_add(1)..=parts.len()).take(SHORT);
            let last = counts.find(fails).and_then(|count| parts.get(count.checked_sub(1)?));
            last.and_then(|part| part.key.as_ref()?.id())
                .into_iter()
                .for_each(|key| self.repeated(key));
        }
        self.progress != before
    }

    /// Records what a rule across fields says of `map`, unless it may have read a stand-in.
    fn blame_claim(&mut self, map: Id, claim: &Claim) {
        let tree = self.session.tree;
        self.session.work.update(|done| done.saturating_add(tree.children(map).count() / 16));
        let values = |name: &str| -> Vec<Id> {
            let named =
                tree.children(map).filter(|(key, _)| key.is_some_and(|key| tree.text(key) == name));
            named.map(|(_, value)| value).collect()
        };
        let is_edited = |name: &&str| {
            values(name).into_iter().any(|value| self.is_edited(value))
                || matches!(self.session.edits.get(&map), Some(Edit::Add(parts)) if parts.iter().any(|part| self.name(part) == *name))
        };
        let value = values(claim.field).first().copied();
        // In a list that lost an item, the rule counted without it.
        let list = value.filter(|&id| tree.kind(id).is_list() && !self.has_lost_parts(id));
        let item =
            list.zip(claim.item).and_then(|(list, index)| Some(tree.children(list).nth(index)?.1));
        let read_an_edit = self.is_edited(map)
            && claim.reads.is_none_or(|reads| {
                reads.iter().any(is_edited)
                    || match item {
                        Some(item) => {
                            self.is_edited(item)
                                || list.is_some_and(|list| self.session.edits.contains_key(&list))
                        }
                        None => is_edited(&claim.field),
                    }
            });
        match item.or(value) {
            _ if read_an_edit => self.found.truncated = true,
            Some(node) => self.record(node, None, Reason::of_claim(claim)),
            None => self.record(map, Some(claim.field.to_owned()), Reason::of_claim(claim)),
        }
    }

    /// Whether the type sees something else in `node` than its writer will leave there.
    fn is_edited(&self, node: Id) -> bool {
        let mut edits = self.session.edits.range(self.session.tree.span(node));
        edits.any(|(_, edit)| !matches!(edit, Edit::Remove))
    }

    pub(super) fn has_lost_parts(&self, node: Id) -> bool {
        let tree = self.session.tree;
        let mut edits = self.session.edits.range(tree.span(node));
        edits
            .any(|(&id, edit)| matches!(edit, Edit::Lose) && tree.ancestry(id).nth(1) == Some(node))
    }

    /// Puts a stand-in in place of a value, or else leaves it out.
    pub(super) fn replace(&mut self, site: &Rc<Site>, failure: &Failure) {
        let like = Value::Given(site.node);
        match site.parent.as_ref().and_then(|_| self.stand_in(&site.place, failure, &like)) {
            Some(value) => self.edit(site.node, Edit::StandIn(value)),
            None => self.lose(site),
        }
    }

    /// Leaves a value out. A tuple goes whole, since its other items would take the wrong types.
    pub(super) fn lose(&mut self, mut site: &Rc<Site>) {
        let tree = self.session.tree;
        while let Some(parent) = &site.parent {
            let ([junk, ..], count) = (junk(), tree.children(parent.node).take(1 << 16).count());
            // The collection may be over its limit with this part.
            let mut limits =
                self.log(&parent.place, &junk).into_iter().filter_map(|facts| facts.most_items);
            self.found.truncated |= limits.any(|most| count > most);
            if tree.kind(parent.node).is_map() || count > SHORT || !self.is_tuple(&parent.place) {
                break;
            }
            self.found.truncated = true;
            site = parent;
        }
        self.edit(site.node, Edit::Lose);
    }

    /// When the budget ends before anything is found, the error in hand is better than none.
    pub(super) fn last_resort(&mut self, node: Id, failure: &Failure) {
        if self.found.list.is_empty() {
            let (node, reason) = match failure.fault.node(self.session.tree) {
                Some(node) => (node, self.reason(None, node, &[Rc::clone(&failure.fault.0.facts)])),
                None => match failure.fault.cause() {
                    Cause::Unreadable(code, message) => (node, Reason::new(code, *message)),
                    _ => (node, Reason::unplaced()),
                },
            };
            self.found.list.push(Finding { node, below: None, reason });
        }
    }
}
