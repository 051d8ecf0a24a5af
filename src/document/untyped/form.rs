//! The forms that untyped text can take, and the fixed order in which they are tried.

use std::mem::{Discriminant, discriminant};

use arrayvec::ArrayVec;

use crate::document::scalar::{Scalar, may_be_octal};
use crate::document::tree::{Clue, Dialect, Id, Kind, Tree};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Form {
    /// What the node's kind says: text, bytes, null, or the list of a repeated parameter's values.
    AsIs,
    Scalar(Scalar),
    List,
    /// For a YAML key with no value.
    EmptyMap,
    /// An empty parameter that is left out of its map.
    Absent,
    /// A repeated parameter, as an entry for each value. A map then keeps the last.
    Repeated,
    /// The type needs a form that the text leaves in doubt, so the reader refuses it.
    Ambiguous,
}

impl Form {
    /// A node has one number and one boolean at most, so this tells its forms apart.
    pub(super) fn name(self) -> (Discriminant<Self>, bool) {
        (discriminant(&self), matches!(self, Self::Scalar(Scalar::Bool(_))))
    }
}

/// The values are not compared, since NaN equals nothing.
impl PartialEq for Form {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

/// The form in which a node is shown until the type refuses it.
#[inline]
pub(super) fn first(tree: &Tree, id: Id) -> Form {
    let (text, dialect) = (tree.text(id), tree.origin(id).dialect);
    let scalar = match tree.clue(id) {
        Clue::ReplacesList => return Form::List,
        Clue::LastCounts => return Form::Repeated,
        Clue::ReplacesBool => Scalar::untyped_bool(text),
        Clue::ReplacesNumber => Scalar::untyped_number(text, dialect, false),
        _ if dialect == Dialect::Yaml && tree.kind(id) == Kind::Untyped => Scalar::core(text),
        _ => None,
    };
    scalar.map_or(Form::AsIs, Form::Scalar)
}

/// Every form of a node, in order: `first`, text, number, boolean, map, list, absent.
pub(super) fn all(tree: &Tree, id: Id, first: Form) -> ArrayVec<Form, 9> {
    let (kind, text, dialect) = (tree.kind(id), tree.text(id), tree.origin(id).dialect);
    let is_text = matches!(kind, Kind::Untyped | Kind::Text);
    let is_left_out = kind == Kind::Null;
    let forms = [
        Some(first),
        Some(Form::AsIs),
        Scalar::untyped_number(text, dialect, false).filter(|_| is_text).map(Form::Scalar),
        boolean(tree, id).filter(|_| is_text).map(Form::Scalar),
        is_left_out.then_some(Form::EmptyMap),
        (is_left_out || tree.may_be_list(id)).then_some(Form::List),
        (kind == Kind::Many).then_some(Form::Repeated),
        is_empty_parameter(tree, id).then_some(Form::Absent),
    ];
    let mut distinct = ArrayVec::new();
    for form in forms.into_iter().flatten() {
        if !distinct.contains(&form) {
            distinct.push(form);
        }
    }
    distinct
}

/// Untyped text as a boolean. A parameter with no `=` is a flag that is set.
pub(crate) fn boolean(tree: &Tree, id: Id) -> Option<Scalar> {
    match tree.clue(id) {
        Clue::NoValue => Some(Scalar::Bool(true)),
        _ => Scalar::untyped_bool(tree.text(id)),
    }
}

/// Whether it is what a browser sends for an input that nobody has filled in.
pub(crate) fn is_empty_parameter(tree: &Tree, id: Id) -> bool {
    tree.kind(id) == Kind::Untyped
        && tree.origin(id).dialect == Dialect::Parameter
        && tree.text(id).is_empty()
        && tree.key_of(id).is_some()
}

/// Whether the node has a form that only the map around it can show.
pub(super) fn needs_its_map(tree: &Tree, id: Id) -> bool {
    tree.kind(id) == Kind::Many || is_empty_parameter(tree, id)
}

/// Whether `form` is only a guess at what the writer meant. It serves in trials, and gives no value.
pub(super) fn is_guess(tree: &Tree, id: Id, form: Form) -> bool {
    match form {
        Form::List => tree.clue(id) == Clue::BadBrackets,
        Form::Scalar(_) => tree.origin(id).dialect == Dialect::Yaml && may_be_octal(tree.text(id)),
        _ => false,
    }
}
