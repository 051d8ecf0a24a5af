//! The parts of a body as a tree, and reading a type from it.

use std::borrow::Cow;
use std::collections::HashMap;

use serde::de::DeserializeOwned;

use super::ticket::{Desk, Received};
use crate::document::tree::{Dialect, Kind, Origin, Tree};
use crate::document::{self, Limits};
use crate::format::explain;
use crate::integration::http::pointer::{place, violation_at};
use crate::report::{Params, Report, Violation};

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
        let mut tree = form.tree(|_| true);
        let mut value = document::read(&tree, limits);
        // A type that takes any bytes, such as `Bytes`, would take a ticket for the content. So
        // the value must also read with no ticket for the files that no `Upload` took.
        let is_left = |position| desk.slot(position).is_some_and(|slot| !slot.is_taken.get());
        if value.is_some() && (0..parts.len()).any(is_left) {
            tree = form.tree(|position| !is_left(position));
            value = document::read(&tree, limits);
        }
        value.ok_or_else(|| {
            desk.is_explaining.set(true);
            let mut report = explain::<T>(&tree, None, limits);
            for violation in &mut report.violations {
                if let Some(plainer) = form.unwanted_file(violation) {
                    *violation = plainer;
                }
            }
            report
        })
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
        drop(document::read::<T>(&form.tree(|_| true), &Limits::new().without_search()));
        desk.slot(parts.len())?.most_asked.get()
    })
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

    /// The tree has the shape of a form's. A file with no ticket is `true`, which is no file to
    /// any type, and which a type that ignores the file ignores too.
    fn tree(&self, has_ticket: impl Fn(usize) -> bool) -> Tree {
        let origin = |position| Origin::new(Dialect::Parameter, position);
        let node = |position, value: &'a Value| match value {
            Value::Text(text) => (Kind::Loose, Cow::from(text)),
            Value::File(_) if has_ticket(position) => {
                (Kind::Bytes, self.desk.ticket(position).into())
            }
            Value::File(_) | Value::Unread => (Kind::Bool, "true".into()),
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

    /// True words for `violation`, if it is about what the tree holds in place of a file.
    fn unwanted_file(&self, violation: &Violation) -> Option<Violation> {
        let (name, item) = place(violation)?;
        let (_, values) = self.names.iter().find(|(other, _)| *other == name)?;
        let &(position, _) = values.get(item.or((values.len() == 1).then_some(0))?)?;
        let is_unwanted = self.desk.slot(position)?.most_asked.get().is_none();
        (is_unwanted && matches!(violation.code(), "invalid" | "wrong_type")).then(|| {
            let message = "is a file, which this field does not take; send it with no file name";
            let params = Params { found: Some("bytes"), ..Params::default() };
            violation_at((&name, item), "wrong_type", message, params)
        })
    }
}
