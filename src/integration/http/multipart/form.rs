//! The parts of a body as a tree, and reading a type from it.

use std::borrow::Cow;
use std::collections::HashMap;

use serde::de::DeserializeOwned;

use super::ticket::{Desk, Received, Slot};
use crate::document::tree::{Dialect, Kind, Origin, Tree};
use crate::document::{self, Limits};
use crate::format::explain;
use crate::integration::http::pointer::{place, violation_at};
use crate::report::{Params, Report, Violation};

/// How many names `name_taken_as_bytes` tries. It keeps the work linear.
const MOST_NAMES_IN_DOUBT: usize = 16;

pub(super) struct Part {
    pub(super) name: String,
    pub(super) value: Value,
}

pub(super) enum Value {
    Text(String),
    File(Received),
    /// A file under a name that is no field. It stays, since the type may deny unknown fields.
    Unread,
}

impl Part {
    fn file(&self) -> Option<Received> {
        if let Value::File(file) = &self.value { Some(file.clone()) } else { None }
    }
}

/// Reads a `T` from all the parts of a body.
pub(super) fn read<T: DeserializeOwned>(parts: &[Part], limits: &Limits) -> Result<T, Report> {
    Desk::open(parts.iter().map(Part::file), |desk| {
        let form = Form::new(parts.iter(), desk);
        let mut tree = form.tree(|_| Shown::Ticket);
        let mut value = document::read(&tree, limits);
        // A type that takes any bytes, such as `Bytes`, would take a ticket for the content. So
        // the value must also read with no ticket for the files that no `Upload` took.
        let is_left = |position| desk.slot(position).is_some_and(|slot| !slot.is_taken.get());
        let left = Vec::from_iter((0..parts.len()).map(is_left));
        let usual = |position| match left.get(position) {
            Some(true) => Shown::NoTicket,
            _ => Shown::Ticket,
        };
        if value.is_some() && left.contains(&true) {
            tree = form.tree(usual);
            value = document::read(&tree, limits);
        }
        let Some(value) = value else {
            desk.is_explaining.set(true);
            let mut report = explain::<T>(&tree, None, limits);
            for violation in &mut report.violations {
                if let Some(plainer) = form.unwanted_file(violation) {
                    *violation = plainer;
                }
            }
            return Err(report);
        };
        let Some(name) = form.name_taken_as_bytes::<T>(usual, limits) else { return Ok(value) };
        let message = "is a file, which the variant that fits the other parts does not take; \
                       check those parts";
        Err(Report::new(vec![wrong_type((name, None), message)], true))
    })
}

/// The most bytes that a `T` takes for a file that follows `parts` under `name`, if the reading
/// gets as far as that file.
pub(super) fn limit_of_next_file<T: DeserializeOwned>(parts: &[Part], name: &str) -> Option<usize> {
    // Every `Upload` refuses this one, so an untagged enum tries each of its variants.
    let endless = Value::File(Received::Dropped { size: usize::MAX, most: 0 });
    let next = Part { name: name.to_owned(), value: endless };
    let all = parts.iter().chain([&next]);
    Desk::open(all.clone().map(Part::file), |desk| {
        let mut form = Form::new(all, desk);
        // It goes first, so that a fault in another part does not end the reading before it.
        form.names.sort_by_key(|(other, _)| *other != name);
        let tree = form.tree(|_| Shown::Ticket);
        drop(document::read::<T>(&tree, &Limits::new().without_search()));
        desk.slot(parts.len())?.most_asked.get()
    })
}

/// What a tree holds in place of a file.
#[derive(Clone, Copy)]
enum Shown {
    Ticket,
    /// Bytes like a ticket's, which no `Upload` takes.
    VoidTicket,
    /// `true`, which is no file to any type, and which a type that ignores the file ignores too.
    NoTicket,
}

/// Parts by their names.
struct Form<'a> {
    /// Each name in the order of its first part, with the position and value of each part.
    names: Vec<(&'a str, Vec<(usize, &'a Value)>)>,
    desk: &'a Desk,
}

impl<'a> Form<'a> {
    fn new(parts: impl Iterator<Item = &'a Part>, desk: &'a Desk) -> Self {
        let mut by_name = HashMap::<_, Vec<_>>::new();
        for (position, part) in parts.enumerate() {
            by_name.entry(part.name.as_str()).or_default().push((position, &part.value));
        }
        let mut names = Vec::from_iter(by_name);
        names.sort_by_key(|(_, values)| values.first().map(|&(position, _)| position));
        Self { names, desk }
    }

    /// The tree has the shape of a form's.
    fn tree(&self, shown: impl Fn(usize) -> Shown) -> Tree {
        let origin = |position| Origin::new(Dialect::Parameter, position);
        let ticket = |position| (Kind::Bytes, Cow::from(self.desk.ticket(position)));
        let node = |position, value: &'a Value| match (value, shown(position)) {
            (Value::Text(text), _) => (Kind::Untyped, Cow::from(text)),
            (Value::File(_), Shown::Ticket) => ticket(position),
            (Value::File(_), Shown::VoidTicket) => ticket(usize::MAX),
            (Value::File(_), Shown::NoTicket) | (Value::Unread, _) => (Kind::Bool, "true".into()),
        };
        let mut tree = Tree::default();
        tree.open(Kind::Map, "", origin(0));
        for (name, values) in &self.names {
            let (position, (kind, text)) = match values.as_slice() {
                [] => continue,
                // One value can also be a list of that value.
                &[(position, value)] => (position, node(position, value)),
                // Where one value was wanted, the fault is the second.
                [_, (second, _), ..] => (*second, (Kind::Many, "".into())),
            };
            tree.push(Kind::Text, name, origin(position));
            tree.open(kind, &text, origin(position));
            for &(position, value) in values.iter().filter(|_| kind != Kind::Bool) {
                let (kind, text) = node(position, value);
                tree.push(kind, &text, origin(position));
            }
            tree.close();
        }
        tree.close();
        tree
    }

    /// A name whose ticket went into the value as plain bytes, though an `Upload` took it too.
    ///
    /// That `Upload` was in a variant that then failed, and a later variant takes any bytes. The
    /// sign is that the value holds no such file, and that the type needs bytes there but takes a
    /// void ticket. Call it while the value is alive.
    fn name_taken_as_bytes<T: DeserializeOwned>(
        &self,
        usual: impl Fn(usize) -> Shown,
        limits: &Limits,
    ) -> Option<&'a str> {
        let is_let_go = |position| self.desk.slot(position).is_some_and(Slot::is_let_go);
        let in_doubt = self.names.iter().filter_map(|(name, values)| {
            let positions = values.iter().map(|&(position, _)| position);
            let positions = Vec::from_iter(positions.filter(|&position| is_let_go(position)));
            (!positions.is_empty()).then_some((*name, positions))
        });
        let passes = |positions: &[usize], instead: Shown| {
            let shown = |at| if positions.binary_search(&at).is_ok() { instead } else { usual(at) };
            document::read::<T>(&self.tree(shown), limits).is_some()
        };
        let (name, _) = in_doubt.take(MOST_NAMES_IN_DOUBT).find(|(_, positions)| {
            passes(positions, Shown::VoidTicket) && !passes(positions, Shown::NoTicket)
        })?;
        Some(name)
    }

    /// True words for `violation`, if it is about what the tree holds in place of a file.
    fn unwanted_file(&self, violation: &Violation) -> Option<Violation> {
        let (name, item) = place(violation)?;
        let (_, values) = self.names.iter().find(|(other, _)| *other == name)?;
        // A lone file may have been tried as a list of one, which the client did not send.
        let item = item.filter(|_| values.len() > 1);
        let &(position, _) = values.get(item.or((values.len() == 1).then_some(0))?)?;
        let is_unwanted = self.desk.slot(position)?.most_asked.get().is_none();
        (is_unwanted && matches!(violation.code(), "invalid" | "wrong_type")).then(|| {
            let message = "is a file, which this field does not take; send it with no file name";
            wrong_type((&name, item), message)
        })
    }
}

fn wrong_type(place: (&str, Option<usize>), message: &str) -> Violation {
    let params = Params { found: Some("bytes"), ..Params::default() };
    violation_at(place, "wrong_type", message, params)
}
