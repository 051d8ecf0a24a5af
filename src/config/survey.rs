//! Asks a type what it makes of each key of a config, valid or not: which field a variable's
//! name means, and which keys it has no use for.

use std::borrow::Cow;
use std::cell::LazyCell;
use std::rc::Rc;

use serde::de::DeserializeOwned;

use crate::document::fault::{Cause, Role};
use crate::document::log::Log;
use crate::document::tree::{Dialect, Id, Kind, ROOT, Tree};
use crate::document::value::{Part, Value};
use crate::report::Reason;
use crate::report::suggest::{nearest, same_name, spellings};
use crate::search::grow::{Object, Reading};
use crate::search::invent::{QUESTION, choices};
use crate::search::place::{Frame, Lab, NUMBER, Place, nested};

/// A survey looks at every key, so it gets this many times the budget of a search.
const BUDGETS: usize = 20;

#[derive(Default)]
pub(super) struct Survey {
    /// Variables' keys, each with the name that the type has for it.
    pub(super) respelled: Vec<(Id, String)>,
    pub(super) unread: Vec<Unread>,
    /// The budget ran out, so some keys were not looked at.
    pub(super) is_cut_short: bool,
}

#[derive(Clone)]
pub(super) struct Unread {
    pub(super) key: Id,
    /// The type refuses it as unknown, where it could have ignored it.
    pub(super) refused: bool,
    pub(super) suggestion: Option<String>,
    /// All that the type knows, if it lists them.
    fields: &'static [&'static str],
}

impl Unread {
    pub(super) fn reason(&self, tree: &Tree) -> Reason {
        let key = tree.text(self.key);
        if !self.fields.is_empty() {
            return Reason::unknown_field(key, self.fields);
        }
        let mut reason = Reason::unknown_field(key, self.suggestion.as_deref().as_slice());
        reason.params.choices.clear();
        reason
    }
}

/// Looks at the `wanted` keys, and goes only into their values.
pub(super) fn survey<T: DeserializeOwned>(tree: &Tree, wanted: &dyn Fn(Id) -> bool) -> Survey {
    let mut lab = Lab::new(tree);
    (lab.budget, lab.has_raw_names) = (lab.budget.saturating_mul(BUDGETS), true);
    let (search, mut survey) = (Surveyor(Rc::new(lab)), Survey::default());
    let mut left = vec![(Place::root::<T>(&search.0), ROOT)];
    while let Some((place, node)) = left.pop() {
        let parts = search.0.parts_of(node);
        let inner = match tree.kind(node) {
            // A type that is no enum reads past the tag.
            Kind::Tagged if !search.is_enum(&place) => {
                parts.iter().filter_map(|part| Some((place.clone(), part.value.id()?))).collect()
            }
            Kind::Map | Kind::Tagged => search.survey_object(&place, &parts, wanted, &mut survey),
            Kind::List if !place.is_tuple() => {
                let item = search.typed(&place.inside(Frame::new(Vec::new(), None)));
                parts.iter().filter_map(|part| Some((item.clone(), part.value.id()?))).collect()
            }
            _ => Vec::new(),
        };
        left.extend(inner.into_iter().filter(|(_, node)| has_keys(tree, *node, wanted)).rev());
    }
    survey.unread.sort_by_key(|unread| unread.key);
    Survey { is_cut_short: search.0.is_spent(), ..survey }
}

fn has_keys(tree: &Tree, node: Id, wanted: &dyn Fn(Id) -> bool) -> bool {
    tree.span(node).any(|id| tree.is_key(id) && wanted(id))
}

/// What a type tells of its keys in one trial, as most do.
enum Plain<'de> {
    Struct(&'static [&'static str]),
    /// With the place of every value.
    Map(Place<'de>),
}

/// What trials show of the keys of one object.
struct Grown {
    reading: Reading,
    /// With a bad tag, nobody knows which keys belong.
    is_sure: bool,
    /// What the type says to a key that it does not know.
    unknown: Log,
    /// The keys that it names. It may know more.
    names: Vec<String>,
    takes_any: bool,
}

/// The one of `names` that `key` is. A variable's key need only be like it.
fn named<'a>(
    tree: &Tree,
    key: Id,
    mut names: impl Iterator<Item = &'a str> + Clone,
) -> Option<&'a str> {
    let (text, is_variable) = (tree.text(key), tree.origin(key).dialect == Dialect::Variable);
    let exact = names.clone().find(|name| *name == text);
    exact.or_else(|| names.find(|name| is_variable && same_name(name, text)))
}

fn refuses(log: &Log) -> bool {
    log.causes().any(Cause::is_unknown_field)
}

/// Bytes that are no text. Even a `Value` refuses them, so only a key that is ignored can hold them.
fn bytes() -> Value {
    Value::Scalar(Kind::Bytes, "\u{ff}".into())
}

struct Surveyor<'de>(Rc<Lab<'de>>);

impl<'de> Surveyor<'de> {
    /// The same place, without its frames if serde names the type there.
    fn typed(&self, place: &Place<'de>) -> Place<'de> {
        match place.trial(&bytes()) {
            Err(failure) if failure.exit.is_some_and(|exit| exit.role != Role::Key) => {
                place.narrowed(&failure)
            }
            _ => place.clone(),
        }
    }

    fn is_enum(&self, place: &Place<'de>) -> bool {
        !choices(&place.log(&Value::text(QUESTION))).is_empty()
    }

    /// The place of a value whose key is the only one, if serde names its type.
    fn typed_alone(&self, place: &Place<'de>, name: &'static str) -> Option<Place<'de>> {
        let alone = place.inside(Frame::new(Vec::new(), Some(Value::text(name))));
        Some(self.typed(&alone)).filter(|typed| typed.probe().is_some())
    }

    fn plain(&self, place: &Place<'de>) -> Option<Plain<'de>> {
        place.probe()?;
        match place.trial(&NUMBER).err()?.fault.0.fields {
            [] => self.typed_alone(place, QUESTION).map(Plain::Map),
            fields => Some(Plain::Struct(fields)),
        }
    }

    fn grown(&self, place: &Place<'de>, given: &[Part]) -> Grown {
        let readings = Object { place, given }.likeliest();
        let reading = readings.first().cloned().unwrap_or_default();
        let unknown = self.answers(place, &reading, QUESTION);
        let listed = place.trial(&NUMBER).err().map_or(&[][..], |failure| failure.fault.0.fields);
        let expected = unknown.iter().flat_map(|facts| match facts.cause {
            Cause::UnknownField(fields) => fields,
            _ => &[],
        });
        let needed = reading.fields.iter().chain(&reading.stuck);
        let mut names = choices(&unknown);
        names.extend(needed.map(|field| field.part.name(self.0.tree).to_owned()));
        names.extend(expected.chain(listed).map(|&name| name.to_owned()));
        let takes_any = !refuses(&unknown)
            && self.place_of_field(place, &reading, QUESTION).test(&bytes()).is_err();
        let is_sure = readings.len() == 1 && reading.stuck.is_none();
        Grown { reading, is_sure, unknown, names, takes_any }
    }

    /// What the type says to junk under the key `name`.
    fn answers(&self, place: &Place<'de>, reading: &Reading, name: &str) -> Log {
        let place = self.place_of_field(place, reading, name);
        [NUMBER, nested(), bytes()].iter().flat_map(|junk| place.log(junk).to_vec()).collect()
    }

    /// The type's name for `key`, if it reads that key.
    fn grown_name(&self, place: &Place<'de>, grown: &Grown, key: Id) -> Option<String> {
        let (tree, names) = (self.0.tree, grown.names.iter().map(String::as_str));
        let text = tree.text(key);
        let is_field = |name: &String| {
            let log = self.answers(place, &grown.reading, name);
            !log.is_like(&grown.unknown) && !refuses(&log)
        };
        let tried = || match tree.origin(key).dialect {
            Dialect::Variable => spellings(text).into_iter().find(is_field),
            _ => Some(text.to_owned()).filter(|name| grown.takes_any || is_field(name)),
        };
        let any = || grown.takes_any.then(|| text.to_owned());
        named(tree, key, names).map(str::to_owned).or_else(tried).or_else(any)
    }

    /// Gives the values to go into.
    fn survey_object(
        &self,
        place: &Place<'de>,
        given: &[Part],
        wanted: &dyn Fn(Id) -> bool,
        survey: &mut Survey,
    ) -> Vec<(Place<'de>, Id)> {
        let (tree, mut inner) = (self.0.tree, Vec::new());
        let (plain, grown) = (self.plain(place), LazyCell::new(|| self.grown(place, given)));
        let entries = given.iter().filter_map(|part| Some((part.key_id()?, part.value.id()?)));
        for (key, value) in entries.filter(|(key, _)| wanted(*key)) {
            let (text, goes_on) = (tree.text(key), has_keys(tree, value, wanted));
            let found = match &plain {
                Some(Plain::Map(values)) => Some((Cow::from(text), Some(values.clone()))),
                Some(Plain::Struct(fields)) => {
                    named(tree, key, fields.iter().copied()).map(|name| {
                        (name.into(), goes_on.then(|| self.typed_alone(place, name)).flatten())
                    })
                }
                None => self.grown_name(place, &grown, key).map(|name| (name.into(), None)),
            };
            match found {
                _ if self.0.is_spent() => break,
                Some((name, typed)) => {
                    let framed = || self.typed(&self.place_of_field(place, &grown.reading, &name));
                    inner.extend(goes_on.then(|| (typed.unwrap_or_else(framed), value)));
                    survey.respelled.extend((name != text).then(|| (key, name.into_owned())));
                }
                None if plain.is_some() || grown.is_sure => {
                    let names = grown.names.iter().map(String::as_str);
                    let suggestion = nearest(text, names).map(str::to_owned);
                    let fields = if let Some(Plain::Struct(fields)) = plain { fields } else { &[] };
                    let refused = refuses(&grown.unknown);
                    survey.unread.push(Unread { key, refused, suggestion, fields });
                }
                None => {}
            }
        }
        inner
    }

    fn place_of_field(&self, place: &Place<'de>, reading: &Reading, name: &str) -> Place<'de> {
        let mut before = reading.parts();
        before.retain(|part| part.name(self.0.tree) != name);
        // An error knows the question by its address.
        let key =
            if name == QUESTION { Value::text(QUESTION) } else { Value::text(name.to_owned()) };
        place.inside(reading.frame(before, Some(key)))
    }
}
