//! Chooses the most specific of the errors that a value met with.

use super::invent::QUESTION;
use super::place::Place;
use crate::document::fault::{Cause, Facts, Found, is_serdes};
use crate::document::log::Log;
use crate::document::tree::{Id, Kind, Tree};
use crate::document::value::Value;
use crate::report::Reason;
use crate::report::expected::{self, Sort};

/// How much an error says. A rule's refusal beats a wrong type.
fn rank(cause: &Cause) -> u8 {
    match cause {
        Cause::Refused(..) | Cause::Unreadable(..) => 6,
        Cause::UnknownVariant(_) => 5,
        Cause::Foreign(_) if !cause.is_untagged() => 4,
        Cause::WrongValue(_) | Cause::WrongLength(..) => 3,
        Cause::Missing(_) | Cause::UnknownField(_) | Cause::Duplicate(_) => 2,
        Cause::WrongType(..) => 1,
        Cause::Foreign(_) | Cause::Rule(_) | Cause::Opaque => 0,
    }
}

/// `errors` are those that depend on `node`. With a `place`, more trials may find better words.
pub(super) fn reason(tree: &Tree, place: Option<&Place<'_>>, node: Id, errors: &Log) -> Reason {
    let kind = tree.kind(node);
    // The name of a choice is an enum's text, or its only key.
    let name = if kind.is_container() { node.saturating_add(1) } else { node };
    let own = errors.only(|facts| match facts.cause {
        // Another form took this scalar, and failed later.
        _ if !kind.is_container() => rank(&facts.cause) != 2 || kind == Kind::Date,
        // These are about a scalar inside.
        Cause::WrongType(found, _) => matches!(found, Found::List | Found::Map | Found::Other),
        Cause::UnknownVariant(_) => facts.node(tree).is_none_or(|id| id == name && tree.is_key(id)),
        Cause::Refused(..) => facts.example.is_none() || kind.is_list(),
        _ => true,
    });
    let is_inside = own.len() < errors.len() && kind.is_container();
    let is_misread = |place: &&Place<'_>| match kind {
        Kind::List => {
            (is_inside || own.any(|facts| !facts.is_wrong_type())) && place.wants_an_object()
        }
        // toml hands a date over as a map with a private key, which is not its writer's concern.
        Kind::Date => {
            own.causes().any(|cause| !matches!(cause, Cause::WrongType(..) | Cause::Foreign(_)))
        }
        _ => false,
    };
    if let Some(place) = place.filter(is_misread) {
        return wrong_type(tree, Some(place), node, &place.forms());
    }
    match (own.causes().rev().max_by_key(|cause| rank(cause)), place) {
        (Some(Cause::Refused(error, message)), _) => Reason::refused(error, message),
        (Some(Cause::Unreadable(code, message)), _) => Reason::new(code, *message),
        (Some(Cause::UnknownVariant(_)), _) => {
            let names = |cause| if let &Cause::UnknownVariant(names) = cause { names } else { &[] };
            Reason::unknown_choice(tree.text(name), own.causes().flat_map(names).copied())
        }
        (Some(cause), _) if cause.lacks_a_variant() => {
            Reason::invalid("lacks the field that says which form it has")
        }
        (Some(cause @ Cause::Foreign(said)), Some(place)) if !cause.is_untagged() => {
            foreign(place, node, said)
        }
        (Some(Cause::WrongValue(expected)), _) => Reason::wrong_value(expected),
        (Some(Cause::WrongLength(_, expected)), _) => {
            Reason::wrong_length(expected, kind.is_list().then(|| tree.children(node).count()))
        }
        (Some(Cause::WrongType(..)), _) if !is_inside => {
            wrong_type(tree, place, node, &own.expected())
        }
        (Some(Cause::Duplicate(_)), _) if errors.len() == 1 => Reason::duplicate(),
        _ if kind.is_container() => {
            Reason::no_form(own.only(|facts| rank(&facts.cause) == 2).missing())
        }
        _ => Reason::invalid("is not valid"),
    }
}

fn wrong_type(tree: &Tree, place: Option<&Place<'_>>, node: Id, forms: &[String]) -> Reason {
    // Words such as "IP address" name no kind, so the type is asked whether it reads text.
    let text = || {
        let answer = place?.test(&Value::text(QUESTION)).err();
        answer.is_none_or(|answer| answer.log.any(Facts::may_be_rule)).then_some(Sort::String)
    };
    let sorts = forms.iter().filter_map(|form| expected::sort(form).or_else(text));
    Reason::wrong_type(forms, sorts.collect(), tree.describe(node))
}

/// Another crate's message: its words if they can be shown, or else what the type expects.
fn foreign(place: &Place<'_>, node: Id, said: &str) -> Reason {
    let (tree, kind) = (place.lab.tree, place.lab.tree.kind(node));
    let Some(words) = place.own_words(node, said) else {
        // That text is expected is no news of a value that is text.
        let form = place.forms().into_iter().find(|form| expected::sort(form).is_none());
        return form
            .map_or_else(|| Reason::invalid("is not valid"), |form| Reason::wrong_value(&form));
    };
    // A type that reads from a `Value` passes on serde's own errors, maybe from deep inside.
    let is_inside = || {
        kind.is_container()
            && !place.log(&Value::of(kind, [])).any(|facts| facts.cause.said() == said)
    };
    match words.rsplit_once(", expected ") {
        _ if is_serdes(&words) && is_inside() => Reason::unplaced(),
        Some((start, form)) if start.starts_with("invalid type: ") => {
            wrong_type(tree, Some(place), node, &[form.to_owned()])
        }
        Some((start, names)) if start.starts_with("unknown variant `") => {
            Reason::unknown_choice(tree.text(node), names.split('`').skip(1).step_by(2))
        }
        Some((_, form)) if is_serdes(&words) => Reason::wrong_value(form),
        _ if words.contains("untagged enum") || words.contains("::") => Reason::no_form([]),
        _ => Reason::in_words(&words),
    }
}
