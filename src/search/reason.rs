//! The code, message and params of a fault. No part of them comes from the input.

use std::rc::Rc;

use super::Search;
use super::log;
use super::place::Place;
use crate::document::fault::{Cause, Facts, Found, is_serdes};
use crate::document::scalar::Scalar;
use crate::document::tree::{Id, Kind, Tree};
use crate::document::value::Value;
use crate::error::Claim;
use crate::error::escape::Escaped;
use crate::report::expected::{self, Sort, plain};
use crate::report::{Number, Params, suggest};

pub(crate) const DUPLICATE: (&str, &str) = ("duplicate_field", "is given more than once; keep one");

/// A message names no more choices than this. `params` has them all.
const PRINTED_CHOICES: usize = 30;

pub(crate) struct Reason {
    pub(crate) code: &'static str,
    pub(crate) message: String,
    pub(crate) params: Params,
}

impl Reason {
    pub(super) fn new(code: &'static str, message: impl Into<String>) -> Self {
        Self { code, message: message.into(), params: Params::default() }
    }

    fn vague(message: impl Into<String>) -> Self {
        Self::new("invalid", message)
    }

    pub(super) fn unplaced() -> Self {
        Self::vague("holds a value that is not valid")
    }

    pub(crate) fn duplicate() -> Self {
        Self::new(DUPLICATE.0, DUPLICATE.1)
    }

    /// For a key that the type passes over.
    pub(crate) fn ignored(suggestion: Option<String>) -> Self {
        let meant =
            suggestion.as_ref().map(|field| format!("; did you mean `{}`?", Escaped(field)));
        let message = format!("matches no setting{}", meant.unwrap_or_default());
        Self {
            params: Params { suggestion, ..Params::default() },
            ..Self::new("unknown_field", message)
        }
    }

    pub(super) fn of_claim(claim: &Claim) -> Self {
        let params = claim.error.as_ref().map(Params::of).unwrap_or_default();
        Self { params, ..Self::new(claim.code, claim.message.clone()) }
    }

    pub(super) fn missing(choices: Vec<String>) -> Self {
        match choices.is_empty() {
            true => Self::new("missing_field", "is missing; add it"),
            false => Self::among("missing_field", "is missing", "", choices),
        }
    }

    pub(super) fn unknown_field(key: &str, fields: &[&str]) -> Self {
        let fields = fields.iter().map(|&field| field.to_owned()).collect();
        Self::among("unknown_field", "is not a known field", key, fields)
    }

    /// `typed` only picks the suggestion.
    fn among(code: &'static str, problem: &str, typed: &str, choices: Vec<String>) -> Self {
        let suggestion =
            suggest::nearest(typed, choices.iter().map(String::as_str)).map(str::to_owned);
        let quote = |name: &String| format!("`{}`", Escaped(name));
        let quoted: Vec<String> = choices.iter().take(PRINTED_CHOICES).map(quote).collect();
        let more = if choices.len() > PRINTED_CHOICES { ", …" } else { "" };
        let advice = match (&suggestion, quoted.as_slice()) {
            (Some(meant), _) => format!("; did you mean {}?", quote(meant)),
            (None, []) => String::new(),
            (None, [only]) => format!("; expected {only}"),
            (None, _) => format!("; expected one of {}{more}", quoted.join(", ")),
        };
        let params = Params { choices, suggestion, ..Params::default() };
        Self { params, ..Self::new(code, format!("{problem}{advice}")) }
    }

    /// `forms` are what the type told serde that it expects.
    fn wrong_type(forms: &[String], sorts: Vec<Sort>, (found, sort): (&str, &'static str)) -> Self {
        let words = either(distinct(forms.iter().map(|form| plain(form))));
        let expected = Some(distinct(sorts.into_iter().map(Sort::name)).join(" or "));
        let params = Params {
            expected: expected.filter(|sorts| !sorts.is_empty()),
            found: Some(sort),
            ..Params::default()
        };
        Self { params, ..Self::new("wrong_type", format!("expected {words}, found {found}")) }
    }

    fn wrong_value(expected: &str) -> Self {
        let (min, max) = expected::range(expected)
            .map(|(min, max)| (Number::Whole(min), Number::Whole(max)))
            .unzip();
        let params = Params { min, max, ..Params::default() };
        Self {
            params,
            ..Self::new("invalid", format!("is not valid; expected {}", plain(expected)))
        }
    }
}

fn distinct<T: PartialEq>(items: impl Iterator<Item = T>) -> Vec<T> {
    items.fold(Vec::new(), |mut kept, item| {
        kept.extend(Some(item).filter(|item| !kept.contains(item)).into_iter().collect::<Vec<_>>());
        kept
    })
}

fn either(mut forms: Vec<String>) -> String {
    match forms.pop() {
        Some(last) if !forms.is_empty() => format!("{} or {last}", forms.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// What kind of value a node is, for people and for programs.
fn found(tree: &Tree, node: Id) -> (&'static str, &'static str) {
    let (kind, text) = (tree.kind(node), tree.text(node));
    let number = Scalar::loose_number(text, tree.origin(node).dialect, true);
    let is_whole = !text.contains(['.', 'e', 'E', 'n']);
    match kind {
        Kind::Number | Kind::Loose if kind == Kind::Number || number.is_some() => match is_whole {
            true => ("a number", "integer"),
            false => ("a decimal number", "number"),
        },
        Kind::Null => (kind.name(), "null"),
        Kind::Bool => (kind.name(), "boolean"),
        Kind::Bytes => (kind.name(), "bytes"),
        Kind::Date => (kind.name(), "date"),
        Kind::List | Kind::Many => (kind.name(), "array"),
        Kind::Map | Kind::Tagged => (kind.name(), "object"),
        _ => (kind.name(), "string"),
    }
}

/// How much an error says. A rule's refusal beats a wrong type.
fn rank(cause: &Cause) -> u8 {
    match cause {
        Cause::Refused(..) | Cause::Unreadable(..) => 6,
        Cause::UnknownVariant(_) => 5,
        Cause::Foreign(_) if log::is_untagged(cause) => 0,
        Cause::Foreign(_) => 4,
        Cause::WrongValue(_) | Cause::WrongLength(..) => 3,
        Cause::Missing(_) | Cause::UnknownField(_) | Cause::Duplicate(_) => 2,
        Cause::WrongType(..) => 1,
        Cause::Rule(_) | Cause::Opaque => 0,
    }
}

impl Search<'_> {
    /// Words the most specific of the errors that `node` met with. With a `place`, more trials
    /// may find better words.
    pub(super) fn reason(&mut self, place: Option<&Place>, node: Id, own: &[Rc<Facts>]) -> Reason {
        let tree = self.session.tree;
        let kind = tree.kind(node);
        let is_container = self.is_container(&Value::Given(node));
        // An error that only a scalar can get is not the container's, nor one about text inside it.
        let is_inner = |facts: &Rc<Facts>| match facts.cause {
            Cause::WrongType(found, _) => {
                is_container && !matches!(found, Found::List | Found::Map | Found::Other)
            }
            Cause::UnknownVariant(_) => {
                is_container
                    && facts
                        .node(tree)
                        .is_some_and(|id| id != node.saturating_add(1) || !tree.is_key(id))
            }
            Cause::Refused(..) => is_container && facts.example.is_some() && kind.is_map(),
            // Another form took this scalar, and failed later.
            Cause::Missing(_) | Cause::UnknownField(_) | Cause::Duplicate(_) => {
                !is_container && kind != Kind::Date
            }
            _ => false,
        };
        let is_struct = place.is_some_and(|place| match kind {
            Kind::List => {
                own.iter().any(|facts| !log::is_wrong_type(facts) || is_inner(facts))
                    && self.wants_an_object(place)
            }
            // toml hands a date over as a map with a private key, which is not its writer's concern.
            Kind::Date => own
                .iter()
                .any(|facts| rank(&facts.cause) != 1 && !matches!(facts.cause, Cause::Foreign(_))),
            _ => false,
        });
        let best = own
            .iter()
            .filter(|facts| !is_inner(facts))
            .rev()
            .max_by_key(|facts| rank(&facts.cause));
        match (best.map(|facts| &facts.cause), place) {
            (_, Some(place)) if is_struct => self.wrong_type(Some(place), node, &self.forms(place)),
            (Some(Cause::Refused(error, message)), _) => {
                Reason { params: Params::of(error), ..Reason::new(error.code(), message.clone()) }
            }
            (Some(Cause::Unreadable(code, message)), _) => Reason::new(code, *message),
            (Some(Cause::UnknownVariant(_)), _) => {
                let names = own.iter().flat_map(|facts| match facts.cause {
                    Cause::UnknownVariant(names) => names,
                    _ => &[],
                });
                let typed = tree.text(if is_container { node.saturating_add(1) } else { node });
                let choices = distinct(names.map(|&name| name.to_owned()));
                Reason::among("unknown_variant", "is not a known choice", typed, choices)
            }
            (Some(cause @ Cause::Foreign(said)), Some(place)) if !log::is_untagged(cause) => {
                self.foreign(place, node, said)
            }
            (Some(Cause::WrongValue(expected)), _) => Reason::wrong_value(expected),
            (Some(Cause::WrongLength(_, expected)), _) => {
                let actual = kind.is_list().then(|| tree.children(node).count());
                let message = format!("has the wrong length; expected {}", plain(expected));
                Reason {
                    params: Params { actual, ..Params::default() },
                    ..Reason::new("invalid", message)
                }
            }
            (Some(Cause::WrongType(..)), _) if kind == Kind::Many => Reason::duplicate(),
            (Some(Cause::WrongType(..)), _) if !is_container || !own.iter().any(is_inner) => {
                let forms = own.iter().filter_map(|facts| match &facts.cause {
                    Cause::WrongType(_, expected) => Some(expected.clone()),
                    _ => None,
                });
                self.wrong_type(place, node, &forms.collect::<Vec<_>>())
            }
            (Some(Cause::UnknownField(fields)), _) if own.len() == 1 => {
                Reason::unknown_field("", fields)
            }
            (Some(Cause::Duplicate(_)), _) if own.len() == 1 => Reason::duplicate(),
            _ if is_container => {
                let names = own.iter().filter_map(|facts| match facts.cause {
                    Cause::Missing(name) => Some(format!("`{}`", Escaped(name))),
                    _ => None,
                });
                match either(distinct(names)) {
                    names if names.is_empty() => {
                        Reason::vague("fits none of the forms that it may have")
                    }
                    names => Reason::vague(format!(
                        "fits none of the forms that it may have; it may need {names}"
                    )),
                }
            }
            _ => Reason::vague("is not valid"),
        }
    }

    fn wrong_type(&self, place: Option<&Place>, node: Id, forms: &[String]) -> Reason {
        let mut sorts: Vec<Sort> = forms.iter().filter_map(|form| expected::sort(form)).collect();
        // Words such as "IP address" name no kind, so the type is asked.
        if sorts.len() < forms.len()
            && let Some(place) = place
        {
            let samples = [
                (Sort::String, Value::text("?")),
                (Sort::Integer, Value::Scalar(Kind::Number, "1".into())),
                (Sort::Boolean, Value::Scalar(Kind::Bool, "true".into())),
                (Sort::Array, Value::of(Kind::List, [])),
                (Sort::Object, Value::of(Kind::Map, [])),
            ];
            let fits = |sample: &Value| {
                self.test(place, sample).err().is_none_or(|failure| {
                    !self.own(place, &failure).iter().all(|facts| log::is_wrong_type(facts))
                })
            };
            sorts =
                samples.iter().filter(|(_, sample)| fits(sample)).map(|(sort, _)| *sort).collect();
        }
        Reason::wrong_type(forms, sorts, found(self.session.tree, node))
    }

    /// Another crate's message: its words if they can be shown, or else what the type expects.
    fn foreign(&mut self, place: &Place, node: Id, said: &str) -> Reason {
        let tree = self.session.tree;
        if log::lacks_a_variant(&Cause::Foreign(said.to_owned())) {
            return Reason::vague("lacks the field that says which form it has");
        }
        let Some(words) = self.own_words(place, node, said) else {
            // That text is expected is no news of a value that is text.
            let is_news = |form: &&String| expected::sort(form).is_none();
            return match self.forms(place).iter().find(is_news) {
                Some(form) => Reason::wrong_value(form),
                None => Reason::vague("is not valid"),
            };
        };
        // A type that reads from a `Value` passes on serde's own errors as words.
        match words.rsplit_once(", expected ") {
            // They may be about anything inside a container.
            _ if is_serdes(&words) && self.is_container(&Value::Given(node)) => {
                let own = if tree.kind(node).is_map() {
                    "invalid type: map, expected "
                } else {
                    "invalid type: sequence, expected "
                };
                match words
                    .strip_prefix(own)
                    .filter(|_| !self.forms(place).iter().any(|form| expected::is_struct(form)))
                {
                    Some(form) => self.wrong_type(Some(place), node, &[form.to_owned()]),
                    None => Reason::unplaced(),
                }
            }
            Some((start, form)) if start.starts_with("invalid type: ") => {
                self.wrong_type(Some(place), node, &[form.to_owned()])
            }
            Some((start, form)) if start.starts_with("invalid value: ") => {
                Reason::wrong_value(form)
            }
            Some((start, names)) if start.starts_with("unknown variant `") => {
                let choices = names.split('`').skip(1).step_by(2).map(str::to_owned).collect();
                Reason::among("unknown_variant", "is not a known choice", tree.text(node), choices)
            }
            _ if words.contains("untagged enum") || words.contains("::") => {
                Reason::vague("fits none of the forms that it may have")
            }
            _ => Reason::new("invalid", super::words::printable(&words)),
        }
    }
}
