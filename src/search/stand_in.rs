//! Makes up values that a type takes, so that it reads on past a fault.

use super::error_origin::{own_errors, refusal, takes};
use super::place::{Failure, Frame, Place};
use super::questions::{self, QUESTION};
use super::skeleton::{Basis, Offer, Skeletons};
use crate::document::fault::{Cause, Facts};
use crate::document::log::Log;
use crate::document::tree::{Dialect, Kind};
use crate::document::value::{Part, Value};
use crate::error::ValidationError::TooFewItems;
use crate::report::expected::{self, Sort};

/// Text that suits common types: names, numbers, versions, addresses, durations, times and ids.
pub(super) const TEXTS: &[&str] = &[
    "a",
    "1",
    "1.0.0",
    "0.0.0.0",
    "http://example.com/",
    "1s",
    "00000000-0000-0000-0000-000000000000",
    "1970-01-01T00:00:00Z",
    "1970-01-01T00:00:00",
    "1970-01-01",
    "00:00:00",
    "0.0.0.0:1",
    "0.0.0.0/0",
    "::",
    "[::]:1",
    "::/0",
    "a@example.com",
    "text/plain",
    "",
];
pub(super) const NUMBERS: &[&str] = &["1", "0", "2", "200", "10", "7919", "-1", "0.5"];
const DATES: &[&str] = &["1970-01-01T00:00:00Z", "1970-01-01", "00:00:00"];

/// How deep a made-up value may nest. A recursive type could ask for ever.
pub(super) const LEVELS: u8 = 6;
/// The most items that a made-up list has.
const LONGEST_LIST: usize = 128;

/// The kinds of value that are tried, simplest first.
const SORTS: [Sort; 6] =
    [Sort::String, Sort::Boolean, Sort::Number, Sort::Object, Sort::Array, Sort::Null];

pub(super) fn scalars(kind: Kind, texts: &'static [&'static str]) -> impl Iterator<Item = Value> {
    texts.iter().map(move |text| Value::scalar(kind, text))
}

/// A value to put in place of `refused`, which met with `failure`.
pub(super) fn instead_of(place: &Place<'_>, refused: &Value, failure: &Failure) -> Option<Value> {
    // When one of our own types refuses a scalar, its error brings an example that needs no trial.
    let is_plain = failure.log.len() == 1 && !refused.kind(place.lab.tree).is_container();
    let example = failure.fault.0.facts.example.clone().filter(|_| is_plain);
    example.or_else(|| any(place, Some(refused), LEVELS))
}

/// Any value that the type takes. `like` is the document's own value, if it has one.
fn any(place: &Place<'_>, like: Option<&Value>, levels: u8) -> Option<Value> {
    let make_up = || offer(place, like, false, levels).values.into_iter().next();
    let Some(probe) = place.named_type() else { return make_up() };
    if let Some(known) = place.lab.stand_ins.borrow().get(&probe) {
        return known.clone();
    }
    let value = make_up();
    // Deep inside another value, it may only have run out of levels.
    if value.as_ref().map_or(levels == LEVELS, Value::is_made_up) {
        place.lab.stand_ins.borrow_mut().insert(probe, value.clone());
    }
    value
}

/// Values that the type takes: each of an enum's choices, or else one value, or one of each kind.
pub(super) fn offer(
    place: &Place<'_>,
    like: Option<&Value>,
    of_each_kind: bool,
    levels: u8,
) -> Offer {
    let question = Value::text(QUESTION);
    let answer = match refusal(place, &question) {
        Some(failure) if failure.exit.is_some_and(|exit| exit.probe.is_some()) => {
            // serde has named its type, so its value cannot change what the fields beside it are.
            let values = Vec::from_iter(any(&place.narrowed(&failure), like, levels));
            let is_enum = !questions::variant_names(&failure.log).is_empty();
            return Offer { values, basis: if is_enum { Basis::Choice } else { Basis::MadeUp } };
        }
        Some(failure) => own_errors(place, &failure.log),
        None => {
            // A tag takes any text if its enum has a catch-all variant.
            let basis = if questions::is_tag(place) { Basis::Guess } else { Basis::MadeUp };
            return Offer { values: vec![question], basis };
        }
    };
    let maker = Maker { place, like, levels, answer };
    maker.choices().unwrap_or_else(|| {
        let values = match of_each_kind {
            true => SORTS.into_iter().filter_map(|sort| maker.of_sort(sort)).collect(),
            false => Vec::from_iter(maker.first()),
        };
        Offer { values, basis: Basis::MadeUp }
    })
}

/// Makes up values for one place.
struct Maker<'a, 'de> {
    place: &'a Place<'de>,
    like: Option<&'a Value>,
    levels: u8,
    /// The type's own errors for [`QUESTION`].
    answer: Log,
}

impl<'de> Maker<'_, 'de> {
    fn takes(&self, value: &Value) -> bool {
        takes(self.place, value)
    }

    /// The names that the type lists, if it takes any of them as text.
    fn choices(&self) -> Option<Offer> {
        let names = questions::choices(self.place, &self.answer);
        let has_constants = names.len() > questions::variant_names(&self.answer).len();
        let values: Vec<Value> =
            names.into_iter().map(Value::text).filter(|name| self.takes(name)).collect();
        let basis = match values.len() {
            0 => return None,
            2.. if has_constants || questions::is_tag(self.place) => Basis::Guess,
            _ => Basis::Choice,
        };
        Some(Offer { values, basis })
    }

    /// One value. The kinds that the type says it expects are tried before the others.
    fn first(&self) -> Option<Value> {
        let (lab, name) = (&self.place.lab, self.place.field_name());
        let known = name.and_then(|name| lab.field_values.borrow().get(name).cloned());
        let examples = self.answer.iter().filter_map(|error| error.example.clone());
        if let Some(value) = examples.chain(known).find(|value| self.takes(value)) {
            return Some(value);
        }
        let mut sorts = SORTS;
        sorts.sort_by_key(|&sort| !self.is_expected(sort));
        let value = sorts.into_iter().find_map(|sort| self.of_sort(sort))?;
        if let Some(name) = name.filter(|_| value.is_made_up()) {
            lab.field_values.borrow_mut().insert(name.to_owned(), value.clone());
        }
        Some(value)
    }

    fn is_expected(&self, sort: Sort) -> bool {
        let widen = |sort| if sort == Sort::Integer { Sort::Number } else { sort };
        self.answer.expected().filter_map(expected::sort).any(|named| widen(named) == sort)
    }

    fn of_sort(&self, sort: Sort) -> Option<Value> {
        let first_taken = |kind, texts| scalars(kind, texts).find(|value| self.takes(value));
        match sort {
            Sort::String => self.text(),
            Sort::Boolean => first_taken(Kind::Bool, &["false", "true"]),
            Sort::Integer | Sort::Number => self.number(),
            Sort::Object => self.object(),
            Sort::Array => self.list(),
            Sort::Null if self.place.dialect == Dialect::Toml => first_taken(Kind::Date, DATES),
            Sort::Null => first_taken(Kind::Null, &["null"]),
        }
    }

    fn examples(&self, kind: Kind) -> impl Iterator<Item = Value> {
        let examples = self.answer.iter().filter_map(|error| error.example.clone());
        examples.filter(move |example| example.kind(self.place.lab.tree) == kind)
    }

    fn text(&self) -> Option<Value> {
        // Only a type that reads text can object to more than its kind.
        let objections = self.answer.only(Facts::may_be_rule).distinct();
        let hints = objections.causes().flat_map(|cause| questions::hints(cause.words()));
        let common = scalars(Kind::Text, TEXTS).filter(|_| !objections.is_empty());

        let hints = hints.map(|hint| Value::text(hint.to_owned()));
        let mut texts = self.examples(Kind::Text).chain(hints).chain(common);
        texts.find(|text| self.takes(text))
    }

    fn number(&self) -> Option<Value> {
        for number in self.examples(Kind::Number).chain(scalars(Kind::Number, NUMBERS)) {
            let Some(failure) = refusal(self.place, &number) else { return Some(number) };
            if own_errors(self.place, &failure.log).iter().all(|error| error.is_wrong_type()) {
                break;
            }
        }
        None
    }

    /// The shortest list that passes. It is empty only if no item can be made up, since a type may
    /// assert that a list has one.
    fn list(&self) -> Option<Value> {
        if !questions::takes_lists(self.place) {
            return None;
        }
        let mut items: Vec<Part> = Vec::new();
        while let Some(item) = self.next_item(&items) {
            items.push(Part::item(item));
            let list = Value::list(items.clone());
            let Some(failure) = refusal(self.place, &list) else { return Some(list) };
            let is_too_short = |error: &Facts| match &error.cause {
                Cause::Refused(TooFewItems { .. }, _) => true,
                cause => cause.is_wrong_length() || (items.len() < 2 && error.may_be_rule()),
            };
            if items.len() == LONGEST_LIST || !failure.log.any(is_too_short) {
                break;
            }
        }
        Some(Value::list([])).filter(|empty| self.takes(empty))
    }

    fn next_item(&self, items: &[Part]) -> Option<Value> {
        let place = self.place.inside(Frame::new(items.to_vec(), None));
        let again = items.last().map(|last| last.value.clone()).filter(|last| takes(&place, last));
        again.or_else(|| any(&place, None, self.levels.checked_sub(1)?))
    }

    /// An object that passes. Shallow ones are tried first, since a recursive enum has endless
    /// deep ones. The document's own entries serve where no value can be made up.
    fn object(&self) -> Option<Value> {
        let empty = Value::map([]);
        let Some(failure) = refusal(self.place, &empty) else { return Some(empty) };
        let takes_none =
            own_errors(self.place, &failure.log).iter().all(|error| error.is_wrong_type());
        if takes_none && questions::variant_names(&self.answer).is_empty() {
            return None;
        }
        let (lab, deepest) = (&self.place.lab, self.levels.checked_sub(1)?);
        let with_own_entries = || {
            let own = self.like?.id().filter(|&id| lab.tree.kind(id).is_map())?;
            self.grow(&lab.parts_of(own), deepest.min(2))
        };
        let deep = || (deepest > 1).then(|| self.grow(&[], deepest))?;
        self.grow(&[], deepest.min(1)).or_else(with_own_entries).or_else(deep)
    }

    /// The first skeleton that passes, or else a variant in the form `{"name": value}`.
    fn grow(&self, entries: &[Part], levels: u8) -> Option<Value> {
        let make_up =
            |place: &Place<'de>, like: Option<&Value>, _| offer(place, like, false, levels);
        let mut skeletons = Skeletons::new(self.place, entries, &make_up);
        let passing =
            std::iter::from_fn(|| skeletons.next(usize::MAX)).find(|found| found.passes());
        let variant = |name: String| {
            let place = self.place.inside(Frame::new(Vec::new(), Some(Value::text(name.clone()))));
            Some(vec![Part::field(name, any(&place, None, levels)?)])
        };
        let variants = || questions::variant_names(&self.answer).into_iter().find_map(variant);
        passing.map(|skeleton| skeleton.parts()).or_else(variants).map(Value::map)
    }
}
