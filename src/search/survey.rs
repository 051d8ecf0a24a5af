//! Asks a type what it makes of each key of a config, valid or not: which field a variable's
//! name means, and which keys it has no use for.

use std::borrow::Cow;
use std::cell::LazyCell;

use serde::de::DeserializeOwned;

use super::Search;
use super::grow::Reading;
use super::invent::{Effort, QUESTION, choices};
use super::log;
use super::place::{Lack, Place, junk};
use crate::document::fault::{Cause, Log, Role};
use crate::document::tree::{Dialect, Id, Kind, ROOT, Tree};
use crate::document::value::{Part, Value};
use crate::report::suggest::{nearest, same_name, spellings};

/// A survey looks at every key, so it gets this many times the budget of a search.
const BUDGETS: usize = 20;

#[derive(Default)]
pub(crate) struct Survey {
    /// Variables' keys, each with the name that the type has for it.
    pub(crate) respelled: Vec<(Id, String)>,
    pub(crate) unread: Vec<Unread>,
}

pub(crate) struct Unread {
    pub(crate) key: Id,
    /// The type refuses it as unknown, where it could have ignored it.
    pub(crate) refused: bool,
    pub(crate) suggestion: Option<String>,
}

/// Looks at the `wanted` keys, and goes only into their values.
pub(crate) fn survey<T: DeserializeOwned>(tree: &Tree, wanted: &dyn Fn(Id) -> bool) -> Survey {
    let mut search = Search { is_survey: true, ..Search::new(tree, 0) };
    search.budget = search.budget.saturating_mul(BUDGETS);
    let mut survey = Survey::default();
    let mut left =
        vec![(Place::root(search.session.probe::<T>(), tree.origin(ROOT).dialect), ROOT)];
    while let Some((place, node)) = left.pop() {
        let parts = search.session.parts_of(node);
        let inner = match tree.kind(node) {
            // A type that is no enum reads past the tag.
            Kind::Tagged if !search.is_enum(&place) => {
                parts.iter().filter_map(|part| Some((place.clone(), part.value.id()?))).collect()
            }
            Kind::Map | Kind::Tagged => search.survey_object(&place, &parts, wanted, &mut survey),
            Kind::List if !search.is_tuple(&place) => {
                let item = search.typed(&place.inside(Kind::List, Vec::new(), None, Lack::None));
                parts.iter().filter_map(|part| Some((item.clone(), part.value.id()?))).collect()
            }
            _ => Vec::new(),
        };
        left.extend(inner.into_iter().filter(|(_, node)| has_keys(tree, *node, wanted)).rev());
    }
    survey.unread.sort_by_key(|unread| unread.key);
    survey
}

fn has_keys(tree: &Tree, node: Id, wanted: &dyn Fn(Id) -> bool) -> bool {
    tree.span(node).any(|id| tree.is_key(id) && wanted(id))
}

/// What a type tells of its keys in one trial, as most do.
enum Plain {
    Struct(&'static [&'static str]),
    /// With the place of every value.
    Map(Place),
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
    log.iter().any(|facts| log::is_unknown_field(&facts.cause))
}

/// Bytes that are no text. Even a `Value` refuses them, so only a key that is ignored can hold them.
fn bytes() -> Value {
    Value::Scalar(Kind::Bytes, "\u{ff}".into())
}

impl Search<'_> {
    /// The same place, without its frames if serde names the type there.
    fn typed(&self, place: &Place) -> Place {
        match self.trial(place, &bytes()) {
            Err(failure) if failure.exit.is_some_and(|exit| exit.role != Role::Key) => {
                place.narrowed(&failure)
            }
            _ => place.clone(),
        }
    }

    fn is_enum(&self, place: &Place) -> bool {
        !choices(&self.log(place, &Value::text(QUESTION))).is_empty()
    }

    /// The place of a value whose key is the only one, if serde names its type.
    fn typed_alone(&self, place: &Place, name: &'static str) -> Option<Place> {
        let alone = place.inside(Kind::Map, Vec::new(), Some(Value::text(name)), Lack::None);
        Some(self.typed(&alone)).filter(|typed| typed.probe().is_some())
    }

    fn plain(&self, place: &Place) -> Option<Plain> {
        place.probe()?;
        let [number, ..] = junk();
        match self.trial(place, &number).err()?.fault.0.fields {
            [] => self.typed_alone(place, QUESTION).map(Plain::Map),
            fields => Some(Plain::Struct(fields)),
        }
    }

    fn grown(&self, place: &Place, given: &[Part]) -> Grown {
        let readings = self.readings(place, given, Effort::FULL).list;
        let readings = self.likeliest(place, given, readings);
        let reading = readings.first().cloned().unwrap_or_default();
        let unknown = self.answers(place, &reading, QUESTION);
        let [number, ..] = junk();
        let listed =
            self.trial(place, &number).err().map_or(&[][..], |failure| failure.fault.0.fields);
        let expected = unknown.iter().flat_map(|facts| match facts.cause {
            Cause::UnknownField(fields) => fields,
            _ => &[],
        });
        let needed = reading.fields.iter().chain(&reading.stuck);
        let mut names = choices(&unknown);
        names.extend(needed.map(|field| self.name(&field.part).to_owned()));
        names.extend(expected.chain(listed).map(|&name| name.to_owned()));
        let takes_any = !refuses(&unknown)
            && self.test(&self.place_of_field(place, &reading, QUESTION), &bytes()).is_err();
        let is_sure = readings.len() == 1 && reading.stuck.is_none();
        Grown { reading, is_sure, unknown, names, takes_any }
    }

    /// What the type says to junk under the key `name`.
    fn answers(&self, place: &Place, reading: &Reading, name: &str) -> Log {
        let ([number, list, _], place) = (junk(), self.place_of_field(place, reading, name));
        [number, list, bytes()].iter().flat_map(|junk| self.log(&place, junk)).collect()
    }

    /// The type's name for `key`, if it reads that key.
    fn grown_name(&self, place: &Place, grown: &Grown, key: Id) -> Option<String> {
        let (tree, names) = (self.session.tree, grown.names.iter().map(String::as_str));
        let text = tree.text(key);
        let is_field = |name: &String| {
            let log = self.answers(place, &grown.reading, name);
            !log::same(&log, &grown.unknown) && !refuses(&log)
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
        place: &Place,
        given: &[Part],
        wanted: &dyn Fn(Id) -> bool,
        survey: &mut Survey,
    ) -> Vec<(Place, Id)> {
        let (tree, mut inner) = (self.session.tree, Vec::new());
        let (plain, grown) = (self.plain(place), LazyCell::new(|| self.grown(place, given)));
        let entries =
            given.iter().filter_map(|part| Some((part.key.as_ref()?.id()?, part.value.id()?)));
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
                _ if self.is_over() => break,
                Some((name, typed)) => {
                    let framed = || self.typed(&self.place_of_field(place, &grown.reading, &name));
                    inner.extend(goes_on.then(|| (typed.unwrap_or_else(framed), value)));
                    survey.respelled.extend((name != text).then(|| (key, name.into_owned())));
                }
                None if plain.is_some() || grown.is_sure => {
                    let names = grown.names.iter().map(String::as_str);
                    let suggestion = nearest(text, names).map(str::to_owned);
                    survey.unread.push(Unread {
                        key,
                        refused: refuses(&grown.unknown),
                        suggestion,
                    });
                }
                None => {}
            }
        }
        inner
    }

    fn place_of_field(&self, place: &Place, reading: &Reading, name: &str) -> Place {
        let mut before = reading.parts();
        before.retain(|part| self.name(part) != name);
        // An error knows the question by its address.
        let key =
            if name == QUESTION { Value::text(QUESTION) } else { Value::text(name.to_owned()) };
        place.inside(Kind::Map, before, Some(key), reading.lack())
    }
}
