//! Asks a type what it makes of each key of a config, valid or not: which field a variable's
//! name means, and which keys it has no use for.

use serde::de::DeserializeOwned;

use super::Search;
use super::grow::Reading;
use super::invent::{Effort, QUESTION, choices};
use super::log;
use super::place::{Lack, Place, junk};
use crate::document::fault::{Cause, Log};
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
            Kind::Map => search.survey_object(&place, &parts, wanted, &mut survey),
            Kind::List if !search.is_tuple(&place) => {
                let item = search.typed(&place.inside(Kind::List, Vec::new(), None, Lack::None));
                parts.iter().filter_map(|part| Some((item.clone(), part.value.id()?))).collect()
            }
            _ => Vec::new(),
        };
        let has_keys = |node: Id| tree.span(node).any(|id| tree.is_key(id) && wanted(id));
        left.extend(inner.into_iter().filter(|(_, node)| has_keys(*node)).rev());
    }
    survey.unread.sort_by_key(|unread| unread.key);
    survey
}

/// Bytes that are no text. Even a `Value` refuses them, so only a key that is ignored can hold them.
fn bytes() -> Value {
    Value::Scalar(Kind::Bytes, "\u{ff}".into())
}

impl Search<'_> {
    /// The same place, without its frames if serde names the type there.
    fn typed(&self, place: &Place) -> Place {
        self.trial(place, &bytes())
            .map_or_else(|failure| place.narrowed(&failure), |_| place.clone())
    }

    /// Gives the values to go into.
    fn survey_object(
        &self,
        place: &Place,
        given: &[Part],
        wanted: &dyn Fn(Id) -> bool,
        survey: &mut Survey,
    ) -> Vec<(Place, Id)> {
        let readings = self.readings(place, given, Effort::FULL).list;
        let readings = self.likeliest(place, given, readings);
        let reading = readings.first().cloned().unwrap_or_default();
        // With a bad tag, nobody knows which keys belong.
        let is_sure = readings.len() < 2 && reading.stuck.is_none();
        let [number, list, _] = junk();
        let answers = |name: &str| -> Log {
            let place = self.place_of_field(place, &reading, name);
            [&number, &list, &bytes()].into_iter().flat_map(|junk| self.log(&place, junk)).collect()
        };
        let unknown = answers(QUESTION);
        let refuses = |log: &Log| log.iter().any(|facts| log::is_unknown_field(&facts.cause));
        let listed =
            self.trial(place, &number).err().map_or(&[][..], |failure| failure.fault.0.fields);
        let mut names: Vec<String> = choices(&unknown);
        names.extend(
            reading
                .fields
                .iter()
                .chain(&reading.stuck)
                .map(|field| self.name(&field.part).to_owned()),
        );
        names.extend(
            unknown
                .iter()
                .flat_map(|facts| match facts.cause {
                    Cause::UnknownField(fields) => fields,
                    _ => &[],
                })
                .chain(listed)
                .map(|&name| name.to_owned()),
        );
        let is_field = |name: &String| {
            let differs = |log: Log| !log::same(&log, &unknown) && !refuses(&log);
            names.contains(name) || (listed.is_empty() && differs(answers(name)))
        };
        let takes_any = !refuses(&unknown)
            && self.test(&self.place_of_field(place, &reading, QUESTION), &bytes()).is_err();

        let (tree, mut inner) = (self.session.tree, Vec::new());
        let entries =
            given.iter().filter_map(|part| Some((part.key.as_ref()?.id()?, part.value.id()?)));
        for (key, value) in entries.filter(|(key, _)| wanted(*key)) {
            let text = tree.text(key);
            let mut spelled = vec![text.to_owned()];
            if tree.origin(key).dialect == Dialect::Variable {
                spelled.extend(names.iter().filter(|name| same_name(name, text)).cloned());
                spelled.extend(spellings(text));
            }
            let known = spelled.iter().find(|name| names.contains(name));
            let name =
                known.or_else(|| spelled.iter().find(|name| is_field(name))).map(String::as_str);
            match name.or(takes_any.then_some(text)) {
                _ if self.is_over() => break,
                Some(name) => {
                    survey.respelled.extend((name != text).then(|| (key, name.to_owned())));
                    if self.is_container(&Value::Given(value)) {
                        inner
                            .push((self.typed(&self.place_of_field(place, &reading, name)), value));
                    }
                }
                None if is_sure && !readings.is_empty() => {
                    let suggestion =
                        nearest(text, names.iter().map(String::as_str)).map(str::to_owned);
                    survey.unread.push(Unread { key, refused: refuses(&unknown), suggestion });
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
