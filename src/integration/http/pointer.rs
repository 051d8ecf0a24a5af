//! Rewrites the violations of a document that is a flat list of names.

use crate::report::{Params, Step, Violation};

/// The name at which `violation` is, and the item of that name's list, if any.
pub(super) fn place(violation: &Violation) -> Option<(String, Option<usize>)> {
    let mut steps = violation.pointer().split('/').skip(1);
    let name = steps.next()?.replace("~1", "/").replace("~0", "~");
    Some((name, steps.next().and_then(|item| item.parse().ok())))
}

/// A violation at `name`, or at an item of it.
pub(super) fn violation_at(
    (name, item): (&str, Option<usize>),
    code: &'static str,
    message: &str,
    params: Params,
) -> Violation {
    let path = [Some(Step::Key(name.into())), item.map(Step::Index)];
    let path = Vec::from_iter(path.into_iter().flatten());
    Violation::new(&path, code, message.to_owned()).with_params(params)
}
