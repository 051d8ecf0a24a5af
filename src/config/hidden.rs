//! Finds the fields of a map that serde buffers, where the type gives no list of them.
//!
//! A key is a field if it matters which junk it holds. We try each way that a variable's name may
//! be spelled, all at once, and halve the list until the fields are left.

use super::place::Place;
use super::spelling::{closeness, distinct, spellings};
use crate::document::Trial;
use crate::document::complaint::Complaint;
use crate::document::junk::{Junk, NO_FIELD};
use crate::document::tree::Kind;
use crate::document::value::{Part, Value};

/// The most spellings that are tried for one map.
const MOST_SPELLINGS: usize = 300_000;

/// What is known of the keys of one buffered map. It only grows, as more variables find their
/// places and the type reads further.
#[derive(Clone, Default)]
pub(super) struct HiddenKeys {
    pub(super) fields: Vec<String>,
    /// Those of the fields that name an enum's variant, and so must be the map's only key.
    pub(super) variants: Vec<String>,
    /// Whether a flattened map takes the keys that are no field.
    pub(super) takes_any: bool,
    /// Whether such a key is an error, to some variant at least.
    pub(super) refuses_others: bool,
    /// Whether the type has read to the end of the map, so that no field can have been missed.
    pub(super) is_complete: bool,
    /// Pairs of keys that have proved to be two fields. These are kept for plain structs too.
    apart: Vec<[String; 2]>,
}

impl HiddenKeys {
    /// Looks for the fields that `names` may mean, in a map that has the entries `given`. `near`
    /// are keys of files that match some of those names.
    pub(super) fn learn(
        &mut self,
        place: &Place<'_, '_>,
        given: &[Part],
        names: &[&str],
        near: Vec<String>,
    ) {
        let trials = MapTrials { place, given };
        let unknown = trials.ask(vec![Part::field(NO_FIELD, Junk::Bytes.value())]);
        self.note_listed(&unknown);
        self.note_listed(&place.ask_for_no_field());

        let real = trials.ask(Vec::new());
        self.is_complete = real.fault.is_none();
        let takes_any = trials.matters(&[NO_FIELD.to_owned()], false);
        self.takes_any |= takes_any;
        for missed in real.complaints.iter().filter_map(Complaint::missing) {
            if names.iter().any(|name| closeness(name, missed).is_some()) && trials.needs(missed) {
                self.fields.push(missed.to_owned());
            }
        }

        let mut tried = near;
        for name in names {
            tried.extend(spellings(name));
            if tried.len() > MOST_SPELLINGS {
                return place.budget.spend(usize::MAX);
            }
        }
        tried = distinct(tried);
        tried.retain(|name| !self.fields.contains(name));
        let mut groups = vec![tried.as_slice()];
        while let Some(group) = groups.pop().filter(|_| !place.budget.is_spent()) {
            match group {
                _ if group.is_empty() || !trials.matters(group, takes_any) => {}
                [field] => self.fields.push(field.clone()),
                _ => groups.extend(<[_; 2]>::from(group.split_at(group.len() / 2))),
            }
        }
        self.fields = distinct(std::mem::take(&mut self.fields));
    }

    /// [`MapTrials::are_one_field`], with what earlier rounds found where it cannot tell. The value
    /// that showed two keys to be apart may have been valid only through a misplaced variable.
    pub(super) fn are_one_field(
        &mut self,
        trials: &MapTrials<'_, '_, '_>,
        [first, second]: [&str; 2],
        text: &str,
    ) -> Option<bool> {
        let was_apart = self.apart.iter().any(|pair| *pair == [first, second]);
        let answer = trials.are_one_field(first, second, text);
        if answer == Some(false) && !was_apart {
            self.apart.push([first.to_owned(), second.to_owned()]);
        }
        answer.or(was_apart.then_some(false))
    }

    /// An enum, and a struct with `deny_unknown_fields`, list their names when they refuse a key.
    fn note_listed(&mut self, trial: &Trial) {
        for complaint in &trial.complaints {
            let is_ours = complaint.address() == Some(NO_FIELD.as_ptr().addr());
            let (names, are_variants) = match *complaint {
                Complaint::UnknownField(names, address) if is_ours || address.is_none() => {
                    (names, false)
                }
                Complaint::UnknownVariant(names, _) if is_ours => (names, true),
                _ => continue,
            };
            let names = || names.iter().map(|&name| name.to_owned());
            self.refuses_others = true;
            self.fields.extend(names());
            self.variants.extend(names().filter(|_| are_variants));
        }
    }
}

/// Shows a type one map, with some entries put in front.
pub(super) struct MapTrials<'p, 's, 'de> {
    pub(super) place: &'p Place<'s, 'de>,
    pub(super) given: &'p [Part],
}

impl MapTrials<'_, '_, '_> {
    fn ask(&self, first: Vec<Part>) -> Trial {
        self.place.ask(self.place.map(first, self.given))
    }

    /// The same, with the forms of untyped text that the last `ask` chose.
    fn ask_again(&self, first: Vec<Part>) -> Trial {
        self.place.ask_again(self.place.map(first, self.given))
    }

    /// Whether the type looks at the value under any of `keys`.
    ///
    /// A flattened map looks at all. It stops at the first bad value, which is then a decoy that is
    /// the same each time. Only a field is read before that.
    fn matters(&self, keys: &[String], with_decoy: bool) -> bool {
        let complaints = |junk: Junk| {
            let (decoy, junk) = (Part::field(NO_FIELD, Junk::Bytes.value()), junk.value());
            let entries = keys.iter().map(|key| Part::field(key.clone(), junk.clone()));
            let first = with_decoy.then_some(decoy).into_iter().chain(entries);
            self.ask_again(first.collect()).complaints
        };
        complaints(Junk::Bytes) != complaints(Junk::Lists)
    }

    /// Whether it is this map that misses the field `name`, and not another.
    fn needs(&self, name: &str) -> bool {
        let misses = |key: &str| {
            let trial = self
                .ask_again(vec![Part::field(key.to_owned(), Value::scalar(Kind::Null, "null"))]);
            trial.complaints.iter().filter(|complaint| complaint.missing() == Some(name)).count()
        };
        misses(name) < misses(NO_FIELD)
    }

    /// Whether two keys are one field, through `#[serde(alias)]`. serde tells that only once it has
    /// a valid value for the first, so `text` and a few plain values are tried.
    fn are_one_field(&self, first: &str, second: &str, text: &str) -> Option<bool> {
        let given = self.given.iter().find(|part| part.name(self.place.tree()) == first);
        let plain = [
            Value::text(text.to_owned()),
            Value::Scalar(Kind::Number, text.to_owned().into()),
            Value::scalar(Kind::Bool, "true"),
            Value::list([]),
            Value::map([]),
        ];
        given.map(|part| part.value.clone()).into_iter().chain(plain).find_map(|value| {
            let complaints = |junk: Junk| {
                let first = Part::field(first.to_owned(), value.clone());
                self.ask(vec![first, Part::field(second.to_owned(), junk.value())]).complaints
            };
            let with_bytes = complaints(Junk::Bytes);
            match with_bytes.contains(&Complaint::Duplicate) {
                true => Some(true),
                false => (with_bytes != complaints(Junk::Lists)).then_some(false),
            }
        })
    }
}
