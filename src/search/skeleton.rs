//! Grows the smallest objects that a type takes, from `{}`, by following its `missing field`
//! errors. An enum gives one such skeleton for each variant.
//!
//! Each field gets the document's own value if the type takes it, and else a made-up one. The
//! skeletons that need the least made up are grown first, so the rest are often never needed.

use super::error_origin::{
    MOST_CHANGES, got_past, new_errors, own_errors, rules_of_frame, takes, variants_missing,
};
use super::place::{Failure, Frame, JUNK_NUMBER, Lack, Place, junk_list};
use crate::document::fault::Facts;
use crate::document::log::Log;
use crate::document::value::{Part, Value};

/// How badly an object fits a variant is a sum of these costs. This one is for a refused entry.
pub(super) const REFUSED: usize = 2;
/// A field that the object lacks.
pub(super) const MISSING: usize = 3;
/// A refused entry that another variant takes, and that so speaks for that variant.
pub(super) const CONTESTED: usize = 4;

/// The most tasks for one object.
const MOST_TASKS: usize = 400;
/// The most entries of an object that are tried one by one, where that could take quadratic time.
pub(super) const MOST_ENTRIES: usize = 32;

/// The least that one variant needs.
#[derive(Clone, Default)]
pub(super) struct Skeleton<'de> {
    pub(super) fields: Vec<Field<'de>>,
    /// A further field that it needs, for which no value could be made up.
    pub(super) stuck: Option<Field<'de>>,
    /// Why it still fails, if it does.
    pub(super) lack: Lack,
    /// The cost of its made-up fields.
    cost: usize,
}

#[derive(Clone)]
pub(super) struct Field<'de> {
    pub(super) part: Part,
    /// The position of the document's entry that it is, or stands for.
    pub(super) entry: Option<usize>,
    /// Where its value was tried.
    pub(super) place: Place<'de>,
    pub(super) basis: Basis,
    /// Whether another variant takes the document's value, which this one does not.
    pub(super) is_contested: bool,
}

/// What a field's value is based on.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Basis {
    Document,
    MadeUp,
    /// It is one of a list of names, and any other would do as well.
    Choice,
    /// It is one of a list of names, and chooses how the type reads the rest, as a tag does.
    Guess,
}

/// Made-up values for one field.
pub(super) struct Offer {
    pub(super) values: Vec<Value>,
    pub(super) basis: Basis,
}

/// Makes up values for a place. It is given the document's own value, if there is one, and whether
/// several variants may each want another kind of value.
pub(super) type MakeUp<'a, 'de> = &'a dyn Fn(&Place<'de>, Option<&Value>, bool) -> Offer;

/// The skeletons of one object, which are grown as they are asked for.
pub(super) struct Skeletons<'a, 'de> {
    place: &'a Place<'de>,
    entries: &'a [Part],
    make_up: MakeUp<'a, 'de>,
    tasks: Vec<Task<'de>>,
    tasks_taken: usize,
    /// The objects that have been tried, since several orders of fields lead to the same one.
    seen: Vec<Vec<Part>>,
    /// Whether `{}` passed, or failed in more than one way.
    pub(super) has_variants: bool,
}

struct Task<'de> {
    skeleton: Skeleton<'de>,
    action: Action<'de>,
}

enum Action<'de> {
    /// Find out what the skeleton still needs. If it has been tried already, this is the outcome.
    Examine(Option<Result<Log, Failure>>),
    /// Make up values for this field.
    Fill { field: Field<'de>, for_several_variants: bool },
}

impl<'de> Skeleton<'de> {
    pub(super) fn parts(&self) -> Vec<Part> {
        self.fields.iter().map(|field| field.part.clone()).collect()
    }

    /// Its fields, and the one that it is stuck on.
    pub(super) fn all_fields(&self) -> impl Iterator<Item = &Field<'de>> {
        self.fields.iter().chain(&self.stuck)
    }

    /// Whether the type takes it as it is.
    pub(super) fn passes(&self) -> bool {
        matches!(self.lack, Lack::Nothing)
    }

    /// The first few of `entries` that it has no field for, with their positions.
    pub(super) fn spare<'a>(&self, entries: &'a [Part]) -> impl Iterator<Item = (usize, &'a Part)> {
        let is_spare = |at: usize| self.fields.iter().all(|field| field.entry != Some(at));
        entries.iter().enumerate().filter(move |(at, _)| is_spare(*at)).take(MOST_ENTRIES)
    }

    fn with(&self, field: Field<'de>) -> Self {
        let mut grown = self.clone();
        grown.fields.push(field);
        grown
    }
}

impl Field<'_> {
    fn with(&self, value: Value, basis: Basis) -> Self {
        Self { part: self.part.with(value), basis, ..self.clone() }
    }
}

impl<'a, 'de> Skeletons<'a, 'de> {
    pub(super) fn new(
        place: &'a Place<'de>,
        entries: &'a [Part],
        make_up: MakeUp<'a, 'de>,
    ) -> Self {
        let tasks = vec![Task { skeleton: Skeleton::default(), action: Action::Examine(None) }];
        Self {
            place,
            entries,
            make_up,
            tasks,
            tasks_taken: 0,
            seen: Vec::new(),
            has_variants: false,
        }
    }

    /// The next cheapest skeleton, unless its made-up fields would cost more than `most`.
    pub(super) fn next(&mut self, most: usize) -> Option<Skeleton<'de>> {
        while self.tasks_taken < MOST_TASKS && !self.place.lab.is_over() {
            let Task { skeleton, action } = self.take_cheapest(most)?;
            self.tasks_taken = self.tasks_taken.saturating_add(1);
            let first_new = self.tasks.len();
            let found = match action {
                Action::Examine(outcome) => self.examine(skeleton, outcome),
                Action::Fill { field, for_several_variants } => {
                    self.fill(skeleton, field, for_several_variants)
                }
            };
            // The last task is taken first, and variants are to come in their declared order.
            self.tasks.get_mut(first_new..).unwrap_or_default().reverse();
            if found.is_some() {
                return found;
            }
        }
        None
    }

    /// Whether no skeleton that costs up to `most` is left to be grown.
    pub(super) fn is_finished(&self, most: usize) -> bool {
        self.tasks.iter().all(|task| task.skeleton.cost > most)
    }

    fn take_cheapest(&mut self, most: usize) -> Option<Task<'de>> {
        let costs = self.tasks.iter().map(|task| task.skeleton.cost).enumerate();
        let (at, cost) = costs.rev().min_by_key(|(_, cost)| *cost)?;
        (cost <= most).then(|| self.tasks.remove(at))
    }

    fn plan(&mut self, skeleton: Skeleton<'de>, action: Action<'de>) {
        self.tasks.push(Task { skeleton, action });
    }

    /// Plans a task for each field that the skeleton misses. Gives it back if it is complete.
    fn examine(
        &mut self,
        skeleton: Skeleton<'de>,
        outcome: Option<Result<Log, Failure>>,
    ) -> Option<Skeleton<'de>> {
        let (place, parts) = (self.place, skeleton.parts());
        if !self.is_new(&parts) {
            return None;
        }
        let object = Value::map(parts.clone());
        let (passes, log) = match outcome.unwrap_or_else(|| place.trial(&object)) {
            Ok(log) => (true, log),
            Err(failure) => (got_past(place, &object, &failure), failure.log),
        };
        // Only the variants that have read the latest field are followed further.
        let errors = match skeleton.fields.last() {
            Some(latest) => new_errors(&latest.place, &log),
            None => own_errors(place, &log),
        };
        if parts.is_empty() {
            self.has_variants = passes || errors.only(|error| !error.is_wrong_type()).len() > 1;
        }
        for name in errors.missing() {
            let is_sole_cause = log.len() == 1 && !passes;
            let variants = if is_sole_cause { 1 } else { self.readers_missing(&parts, &log, name) };
            if variants > 0 && parts.iter().all(|part| part.name(place.lab.tree) != name) {
                self.add_field(&skeleton, name, variants);
            }
        }
        if passes {
            return Some(skeleton);
        }
        self.examine_rules(skeleton, &errors, &log)
    }

    /// How many variants miss `name` once they have read the last of `parts`. Those that miss it with
    /// junk in that part ignore the part, and have skeletons of their own.
    fn readers_missing(&self, parts: &[Part], log: &Log, name: &str) -> usize {
        let all = variants_missing(self.place, parts, log, name);
        let Some((last, before)) =
            parts.split_last().filter(|_| all > 0 && log.count_missing(name) > 1)
        else {
            return all;
        };
        let spoilt = [before, &[last.with(junk_list())]].concat();
        let log = self.place.log(&Value::map(spoilt.clone()));
        all.saturating_sub(variants_missing(self.place, &spoilt, &log, name))
    }

    /// Notes an object, and tells whether it has not been tried before.
    fn is_new(&mut self, parts: &[Part]) -> bool {
        let is_same = |seen: &Vec<Part>| {
            seen.len() == parts.len() && seen.iter().all(|part| parts.contains(part))
        };
        let is_new = !self.seen.iter().any(is_same);
        self.seen.extend(is_new.then(|| parts.to_vec()));
        is_new
    }

    /// Plans to add the field `name`, which so many `variants` miss.
    fn add_field(&mut self, skeleton: &Skeleton<'de>, name: &str, variants: usize) {
        let lab = &self.place.lab;
        lab.spend_on_lookup(self.entries);
        let entry = self.entries.iter().position(|part| part.name(lab.tree) == name);
        let mut field = self.field(skeleton, Part::field(name.to_owned(), JUNK_NUMBER), entry);
        let cost = match self.own_value(&field) {
            None => MISSING,
            // A large value would be read in every trial, so it is tried later, and only once.
            Some(own) if !lab.is_small(own) => 0,
            Some(own) if !self.plan_if_taken(skeleton, &field, own) => REFUSED,
            Some(_) if !self.has_variants => return,
            Some(_) => CONTESTED,
        };
        field.is_contested = cost == CONTESTED;
        let skeleton = Skeleton { cost: skeleton.cost.saturating_add(cost), ..skeleton.clone() };
        self.plan(skeleton, Action::Fill { field, for_several_variants: variants > 1 });
    }

    /// A field to follow those of `skeleton`, with the place where its values can be tried.
    fn field(&self, skeleton: &Skeleton<'de>, part: Part, entry: Option<usize>) -> Field<'de> {
        let spare = skeleton.spare(self.entries).filter(|(at, _)| Some(*at) != entry);
        let spare_keys =
            spare.filter_map(|(_, part)| part.key.clone()).take(MOST_CHANGES).collect();
        let frame = Frame::new(skeleton.parts(), part.key.clone());
        let place = self.place.inside(Frame { lack: Lack::Unknown, spare_keys, ..frame });
        Field { part, entry, place, basis: Basis::MadeUp, is_contested: false }
    }

    fn own_value(&self, field: &Field<'de>) -> Option<&'a Value> {
        self.entries.get(field.entry?).map(|part| &part.value)
    }

    /// Plans to go on with the document's `own` value for `field`, if the type takes it.
    fn plan_if_taken(&mut self, skeleton: &Skeleton<'de>, field: &Field<'de>, own: &Value) -> bool {
        let outcome = field.place.trial(own);
        if outcome.as_ref().is_err_and(|failure| !got_past(&field.place, own, failure)) {
            return false;
        }
        let grown = skeleton.with(field.with(own.clone(), Basis::Document));
        self.plan(grown, Action::Examine(Some(outcome)));
        true
    }

    /// Plans to go on with each made-up value for `field`. With none, the skeleton is stuck.
    fn fill(
        &mut self,
        skeleton: Skeleton<'de>,
        field: Field<'de>,
        for_several_variants: bool,
    ) -> Option<Skeleton<'de>> {
        let (lab, own) = (&self.place.lab, self.own_value(&field));
        let Offer { mut values, mut basis } =
            (self.make_up)(&field.place, own, for_several_variants);
        let is_own =
            |value: &Value| own.is_some_and(|own| own.as_str(lab.tree) == value.as_str(lab.tree));
        if basis != Basis::MadeUp && field.is_contested && values.iter().any(is_own) {
            // The document has made a choice that the type knows, and that is never overruled.
            return None;
        }
        if basis == Basis::Choice && values.len() > 1 {
            // Any enum can serve as a tag, which shows in how the type goes on.
            self.keep_distinct(&mut values, &skeleton, &field);
            basis = if values.len() > 1 { Basis::Guess } else { Basis::Choice };
        }
        for value in &values {
            self.plan(skeleton.with(field.with(value.clone(), basis)), Action::Examine(None));
        }
        let is_served = !values.is_empty()
            || field.is_contested
            || own.is_some_and(|own| {
                !lab.is_small(own) && self.plan_if_taken(&skeleton, &field, own)
            });
        let lack = Lack::Field(field.part.name(lab.tree).to_owned());
        (!is_served).then_some(Skeleton { stuck: Some(field), lack, ..skeleton })
    }

    /// Keeps one choice for each way in which the type goes on, alone and with the other entries.
    fn keep_distinct(
        &self,
        choices: &mut Vec<Value>,
        skeleton: &Skeleton<'de>,
        field: &Field<'de>,
    ) {
        let others = skeleton
            .spare(self.entries)
            .filter(|(at, part)| Some(*at) != field.entry && self.place.lab.is_small(&part.value));
        let others: Vec<Part> = others.map(|(_, part)| part.clone()).collect();
        let mut seen: Vec<[Log; 2]> = Vec::new();
        choices.retain(|choice| {
            let alone = skeleton.with(field.with(choice.clone(), Basis::Guess)).parts();
            let with_others = [alone.as_slice(), &others].concat();
            let logs = [alone, with_others].map(|parts| self.place.log(&Value::map(parts)));
            let is_new = !seen.contains(&logs);
            seen.extend(is_new.then_some(logs));
            is_new
        });
    }

    /// Deals with a skeleton whose `errors` may be those of a rule, such as "give a or b".
    ///
    /// Another entry of the document may satisfy the rule. That is also how the key of an enum is
    /// found, which serde wants but never names. Otherwise the skeleton is as good as it gets.
    fn examine_rules(
        &mut self,
        skeleton: Skeleton<'de>,
        errors: &Log,
        log: &Log,
    ) -> Option<Skeleton<'de>> {
        let rules = self.rules_among(&skeleton, errors, log);
        if rules.is_empty() {
            return None;
        }
        let mut spare = skeleton.spare(self.entries);
        let grown = spare.find_map(|(at, part)| self.satisfy(&skeleton, at, part, &rules, log));
        drop(spare);
        match grown {
            Some(grown) => self.plan(grown, Action::Examine(None)),
            None => return Some(Skeleton { lack: Lack::Rule(rules), ..skeleton }),
        }
        None
    }

    /// The `errors` that the object makes after it has read all of `skeleton`.
    fn rules_among(&self, skeleton: &Skeleton<'de>, errors: &Log, log: &Log) -> Log {
        if !errors.any(Facts::may_be_rule) {
            return Log::default();
        }
        let rules = errors.common(&own_errors(self.place, log)).only(Facts::may_be_rule);
        match skeleton.fields.last() {
            // With other errors about, these may be ones that the latest field made and dropped.
            Some(latest) if log.len() > 1 => {
                rules_of_frame(&latest.place, &latest.part.value, &rules)
            }
            _ => rules,
        }
    }

    /// `skeleton` with the entry at `at`, if that makes one of the `rules` go away.
    fn satisfy(
        &self,
        skeleton: &Skeleton<'de>,
        at: usize,
        entry: &Part,
        rules: &Log,
        log: &Log,
    ) -> Option<Skeleton<'de>> {
        let field = self.field(skeleton, entry.clone(), Some(at));
        if [JUNK_NUMBER, junk_list()].iter().all(|junk| field.place.log(junk) == *log) {
            return None; // The type does not read this key.
        }
        let (value, basis) = match takes(&field.place, &entry.value) {
            true => (entry.value.clone(), Basis::Document),
            false => {
                let offer = (self.make_up)(&field.place, Some(&entry.value), false);
                (offer.values.into_iter().next()?, Basis::MadeUp)
            }
        };
        let helps = !rules.without(&field.place.log(&value)).is_empty();
        helps.then(|| skeleton.with(field.with(value, basis)))
    }
}
