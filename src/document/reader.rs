//! The `Deserializer` for one value. It gives a type what the value's own format would.

use std::borrow::Cow;

use serde::de::value::{BorrowedStrDeserializer, MapDeserializer};
use serde::de::{
    Deserialize, DeserializeSeed, Deserializer, Error as _, Expected, MapAccess, Unexpected,
    Visitor,
};

use super::access::{self, Access, Variant};
use super::fault::{Cause, Exit, Fault, Names, Role, clear_log};
use super::scalar::{Scalar, may_be_octal};
use super::session::{Parts, Session, probe};
use super::tree::{Clue, Dialect, Id, Kind};
use super::untyped::form::{self, Form};
use super::untyped::{Start, Verdict};
use super::value::Value;
use crate::types::disguise::{DATE_KEY, DATE_NAME, NUMBER_OR_TEXT};

const TOML_SPANNED: &str = "$__serde_spanned_private_Spanned";
pub(crate) const JSON_RAW_VALUE: &str = "$serde_json::private::RawValue";
/// What `serde_json::Value` expects. JSON has no tags, while serde's buffers may hold an enum.
const JSON_VALUE: &str = "any valid JSON value";

const HALF_A_PAIR: Cause = Cause::Unreadable(
    "encoding",
    r"holds a \u escape that is half of a surrogate pair; cut text between whole characters",
);

const LEADING_ZERO: Cause = Cause::Unreadable(
    "malformed",
    "starts with a zero, so it may be octal or decimal; write octal as in 0o644, or drop the zero",
);

const BAD_BRACKETS: Cause = Cause::Unreadable(
    "malformed",
    match cfg!(feature = "json") {
        true => {
            "has brackets, but is no JSON list; drop the brackets, or put each text in double quotes"
        }
        false => "has brackets, and this program reads no JSON; drop the brackets and any quotes",
    },
);

pub(super) const TOO_COSTLY: Cause = Cause::Unreadable(
    "too_large",
    "has too many values whose type shows only when they are refused; give fewer",
);

/// A node of the document, or a value that a trial has made.
#[derive(Clone, Copy)]
pub(super) enum View<'a> {
    Given(Id),
    Made(&'a Value),
}

impl<'a> From<&'a Value> for View<'a> {
    fn from(value: &'a Value) -> Self {
        value.id().map_or(Self::Made(value), Self::Given)
    }
}

impl From<View<'_>> for Value {
    fn from(view: View<'_>) -> Self {
        match view {
            View::Given(id) => Self::Given(id),
            View::Made(value) => value.clone(),
        }
    }
}

/// A type gets it by reference, so that its frames are no larger than with the format's own.
#[derive(Clone, Copy)]
pub(crate) struct Reader<'de, 'a> {
    pub(super) session: &'a Session<'de>,
    pub(super) view: View<'a>,
    pub(super) dialect: Dialect,
    /// Which part of its container it is, and in what role, unless it is the root.
    pub(super) position: usize,
    role: Option<Role>,
    /// Whether a trial is reading it, and so chooses the forms of its untyped nodes.
    pub(super) is_on_trial: bool,
}

/// Which `deserialize_*` method the type called.
#[derive(Clone, Copy, PartialEq)]
enum Hint {
    Any,
    Unit,
    Bool,
    Integer,
    WideInteger,
    Float,
    Text,
    Bytes,
    List,
    Map,
    Struct,
    Date,
    Spanned,
}

impl Hint {
    fn of_struct(name: &str) -> Self {
        match name {
            TOML_SPANNED => Self::Spanned,
            _ if name == DATE_NAME => Self::Date,
            _ => Self::Struct,
        }
    }
}

/// What to tell the visitor. Deciding it is not generic, which keeps users' builds small.
enum Shown<'de> {
    Unit,
    Scalar(Scalar),
    /// A guess. Buffered as a `u64`, serde would take it for the index of a variant or a field.
    SmallNumber(u32),
    Text(Cow<'de, str>),
    Bytes(Vec<u8>),
    Date(Cow<'de, str>),
    List,
    Map,
    /// The value of a YAML tag, for a type that has no use for the tag.
    Untagged,
    Refused(Fault),
}

impl<'de, 'a> Reader<'de, 'a> {
    /// A made-up value is in the dialect `like`.
    #[inline]
    pub(super) fn new(session: &'a Session<'de>, view: View<'a>, like: Dialect) -> Self {
        let root =
            Self { session, view, dialect: like, position: 0, role: None, is_on_trial: false };
        let View::Given(id) = view else { return root };
        let view = session.in_place_of(id).map_or(view, View::from);
        Self { view, dialect: session.tree.origin(id).dialect, ..root }
    }

    /// Whether it is the outermost value of its reading.
    pub(super) fn is_root(&self) -> bool {
        self.role.is_none()
    }

    #[inline]
    pub(super) fn part(&self, view: View<'a>, position: usize, role: Role) -> Self {
        Self { position, role: Some(role), ..Self::new(self.session, view, self.dialect) }
    }

    /// Reads a `T`, and once more if its [untyped text](super::untyped) needed other forms.
    #[inline]
    pub(super) fn read_as<T: Deserialize<'de>>(&self) -> Result<T, Fault> {
        let mut start = Start::of(self);
        loop {
            let mut result = T::deserialize(self);
            match start.as_mut().map(|start| start.review(self, probe::<T>, result.is_ok())) {
                None | Some(Verdict::Keep) => {}
                Some(Verdict::ReadAgain) => {
                    clear_log();
                    continue;
                }
                Some(Verdict::TooCostly) => result = Err(Fault::new(TOO_COSTLY)),
            }
            match &mut result {
                Ok(_) => self.pass(),
                Err(fault) => self.leave(fault, Some(self.session.probe::<T>())),
            }
            return result;
        }
    }

    #[inline]
    pub(super) fn read_with<S: DeserializeSeed<'de>>(&self, seed: S) -> Result<S::Value, Fault> {
        self.finish(seed.deserialize(self))
    }

    /// Ends a reading whose type serde did not name.
    #[inline]
    pub(super) fn finish<T>(&self, mut result: Result<T, Fault>) -> Result<T, Fault> {
        match &mut result {
            Ok(_) => self.pass(),
            Err(fault) => self.leave(fault, None),
        }
        result
    }

    /// A part passed, so what its type dropped on the way is of no interest.
    #[inline]
    fn pass(&self) {
        if self.role.is_some() {
            clear_log();
        }
    }

    /// Notes on an error that it came out of this part of its container.
    #[cold]
    pub(super) fn leave(&self, fault: &mut Fault, probe: Option<usize>) {
        let Some(role) = self.role else { return };
        // A tag cannot be looked at apart from its neighbours.
        let is_tag = std::mem::take(&mut fault.0.is_tag) && role != Role::Key;
        fault.0.trail.push(Exit {
            position: self.position,
            role,
            probe: probe.filter(|_| !is_tag),
        });
    }

    #[inline]
    pub(super) fn kind(&self) -> Kind {
        match self.view {
            View::Given(id) => self.session.tree.kind(id),
            View::Made(value) => value.kind(self.session.tree),
        }
    }

    /// The document's own text is lent, so that an error can name it by its address.
    #[inline]
    pub(super) fn text(&self) -> Cow<'de, str> {
        match self.view {
            View::Given(id) => self.session.tree.text(id).into(),
            View::Made(Value::Scalar(_, text)) => text.clone(),
            View::Made(_) => "".into(),
        }
    }

    #[inline]
    pub(super) fn parts(&self) -> Parts<'a> {
        self.session.parts(self.view)
    }

    fn show(&self, hint: Hint, expected: &dyn Expected) -> Shown<'de> {
        let text = self.text();
        self.session.spend((text.len() / 64).saturating_add(1));
        // serde_json refuses by the hint before a visitor sees the value. Others ignore hints.
        let is_json = self.dialect == Dialect::Json;
        let fits = |hinted: bool| hinted || hint == Hint::Any || !is_json;
        let wants_number = matches!(hint, Hint::Integer | Hint::WideInteger | Hint::Float);
        let wants_map = matches!(hint, Hint::Map | Hint::Struct | Hint::Date);
        let wide = hint == Hint::WideInteger || !is_json;
        let refuse = |found| Shown::Refused(Fault::invalid_type(found, expected));
        match (self.kind(), self.view) {
            _ if hint == Hint::Spanned => Shown::Refused(Fault::new(Cause::Opaque)),
            (Kind::Untyped, View::Given(id)) => self.untyped_text(id, hint),
            (Kind::Text, View::Given(id)) if self.session.tree.is_key(id) => {
                self.untyped_text(id, hint)
            }
            (Kind::Bytes, View::Given(id)) if self.shows_as_list(id, hint) => Shown::List,
            (Kind::Null, View::Given(id))
                if hint == Hint::Any && self.dialect == Dialect::Yaml && text.is_empty() =>
            {
                match self.guess(id) {
                    Form::List => Shown::List,
                    Form::EmptyMap => Shown::Map,
                    _ => Shown::Unit,
                }
            }
            (Kind::Null, _) if self.dialect == Dialect::Yaml && text.is_empty() => match hint {
                Hint::List => Shown::List,
                Hint::Map | Hint::Struct => Shown::Map,
                _ => Shown::Unit,
            },
            (Kind::Null, _) if fits(hint == Hint::Unit) => Shown::Unit,
            (Kind::Null, _) => refuse(Unexpected::Unit),
            (Kind::Bool, _) if fits(hint == Hint::Bool) => {
                Shown::Scalar(Scalar::Bool(text == "true"))
            }
            (Kind::Bool, _) => refuse(Unexpected::Bool(text == "true")),
            // The toml crate calls `visit_i64` whenever it can, and some visitors have no other.
            (Kind::Number, _) if self.dialect == Dialect::Toml && text.parse::<i64>().is_ok() => {
                Shown::Scalar(Scalar::Signed(text.parse().unwrap_or_default()))
            }
            (Kind::Number, _) => match Scalar::number(&text, wide).filter(|_| fits(wants_number)) {
                Some(number) => Shown::Scalar(number),
                None => refuse(Unexpected::Other("a number")),
            },
            (Kind::Text | Kind::Broken, _) if hint == Hint::Bytes && is_json => {
                Shown::Bytes(text.as_bytes().to_vec())
            }
            (Kind::Broken, _) => Shown::Refused(Fault::new(HALF_A_PAIR)),
            (Kind::Text | Kind::Untyped, _) if fits(hint == Hint::Text) => Shown::Text(text),
            (Kind::Text | Kind::Untyped, _) => refuse(Unexpected::Str(&text)),
            (Kind::Bytes, _) => Shown::Bytes(text.chars().map(|char| char as u8).collect()),
            (Kind::Date, _) if matches!(hint, Hint::Map | Hint::Struct) => {
                refuse(Unexpected::Other("a date"))
            }
            (Kind::Date, _) => Shown::Date(text),
            // serde would fill a struct's fields by position.
            (Kind::List | Kind::Many, _)
                if hint != Hint::Struct && fits(matches!(hint, Hint::List | Hint::Bytes)) =>
            {
                Shown::List
            }
            (Kind::List | Kind::Many, _) => refuse(Unexpected::Seq),
            (Kind::Tagged, _) if hint != Hint::Any || expected.to_string() == JSON_VALUE => {
                Shown::Untagged
            }
            (Kind::Map | Kind::Tagged, _) if hint == Hint::Struct => Shown::Map,
            (Kind::Map | Kind::Tagged, _) if fits(wants_map) => {
                access::reserved_key(self).map_or(Shown::Map, Shown::Refused)
            }
            (Kind::Map | Kind::Tagged, _) => refuse(Unexpected::Map),
        }
    }

    /// Untyped text, or a key of any format. It is text unless the type asks for something else.
    fn untyped_text(&self, id: Id, hint: Hint) -> Shown<'de> {
        let (tree, dialect) = (self.session.tree, self.dialect);
        let text = tree.text(id);
        let form = match hint {
            Hint::Any if dialect.is_untyped() => self.guess(id),
            // Whatever the type asks for, this may have to be left out.
            _ if text.is_empty() && form::is_empty_parameter(tree, id) => self.guess(id),
            _ => Form::AsIs,
        };
        let scalar = match (hint, form) {
            (Hint::Integer | Hint::WideInteger, _)
                if dialect == Dialect::Yaml && may_be_octal(text) =>
            {
                return Shown::Refused(Fault::new(LEADING_ZERO));
            }
            (Hint::Integer | Hint::WideInteger | Hint::Float, _) => {
                Scalar::untyped_number(text, dialect, true)
            }
            (Hint::Bool, _) if dialect.is_untyped() => form::boolean(tree, id),
            (Hint::Bool, _) => text.parse().ok().map(Scalar::Bool),
            (Hint::Date, _) if !tree.is_key(id) => return Shown::Date(text.into()),
            (Hint::List, _) | (Hint::Any, Form::Ambiguous)
                if tree.clue(id) == Clue::BadBrackets =>
            {
                return Shown::Refused(Fault::new(BAD_BRACKETS));
            }
            (Hint::List, _) | (Hint::Any, Form::List) if tree.may_be_list(id) => {
                return Shown::List;
            }
            (Hint::Any, Form::Ambiguous) => return Shown::Refused(Fault::new(LEADING_ZERO)),
            (Hint::Any, Form::Scalar(Scalar::Unsigned(whole))) => {
                return whole
                    .try_into()
                    .map_or(Shown::Scalar(Scalar::Unsigned(whole)), Shown::SmallNumber);
            }
            (Hint::Any, Form::Scalar(scalar)) => Some(scalar),
            _ => None,
        };
        scalar.map_or(Shown::Text(text.into()), Shown::Scalar)
    }

    /// Whether an upload is shown as a list of one.
    fn shows_as_list(&self, id: Id, hint: Hint) -> bool {
        self.session.tree.may_be_list(id)
            && (hint == Hint::List || (hint == Hint::Any && self.guess(id) == Form::List))
    }

    /// The form to show an untyped node in. The node is noted, in case the type refuses that.
    #[inline]
    fn guess(&self, id: Id) -> Form {
        self.session.guesses.borrow_mut().show(self.session.tree, id)
    }

    /// The form of a parameter that its map may have to leave out, or to repeat.
    #[inline]
    pub(super) fn form_in_its_map(&self) -> Option<(Id, Form)> {
        let (View::Given(id), Dialect::Parameter) = (self.view, self.dialect) else { return None };
        let form = self.session.guesses.borrow().form(self.session.tree, id);
        (form == Form::Absent || self.kind() == Kind::Many).then(|| (id, self.guess(id)))
    }

    /// Only this and what it calls for containers is on the stack once for each level.
    #[inline]
    fn read<V: Visitor<'de>>(
        &self,
        hint: Hint,
        fields: Names,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        match self.show(hint, &visitor) {
            Shown::List => Access::new(self, fields).visit_items(visitor),
            Shown::Map => Access::new(self, fields).visit_entries(visitor),
            ref mut other => self.visit_other(other, hint, fields, visitor),
        }
    }

    fn visit_raw<V: Visitor<'de>>(&self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_map(private_entry(JSON_RAW_VALUE, &super::raw::json(*self)))
    }

    fn visit_other<V: Visitor<'de>>(
        &self,
        shown: &mut Shown<'de>,
        hint: Hint,
        fields: Names,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        let mut result = match std::mem::replace(shown, Shown::Unit) {
            Shown::Scalar(scalar) => scalar.visit(visitor),
            Shown::SmallNumber(whole) => visitor.visit_u32(whole),
            Shown::Text(Cow::Borrowed(text)) => visitor.visit_borrowed_str(text),
            Shown::Text(Cow::Owned(text)) => visitor.visit_string(text),
            Shown::Bytes(bytes) => visitor.visit_byte_buf(bytes),
            Shown::Date(text) => visitor.visit_map(private_entry(DATE_KEY, &text)),
            Shown::Refused(fault) => Err(fault),
            Shown::Untagged => match Variant::of(self).and_then(|tag| tag.payload) {
                Some(payload) => payload.finish(payload.read(hint, fields, visitor)),
                None => visitor.visit_unit(),
            },
            Shown::Unit | Shown::List | Shown::Map => visitor.visit_unit(),
        };
        if let Err(fault) = &mut result
            && fault.0.trail.is_empty()
        {
            fault.0.fields = fields;
            fault.0.scalar = if let View::Given(id) = self.view { Some(id) } else { None };
        }
        result
    }
}

/// The key is lent and the value is not, as the format itself gives them.
fn private_entry<'de>(key: &'static str, value: &str) -> impl MapAccess<'de, Error = Fault> {
    MapDeserializer::new(std::iter::once((BorrowedStrDeserializer::new(key), value)))
}

macro_rules! hints {
    ($($hint:ident: $($method:ident($($type:ty),*))+;)+) => {$($(
        #[inline]
        fn $method<V: Visitor<'de>>(self, $(_: $type,)* visitor: V) -> Result<V::Value, Fault> {
            self.read(Hint::$hint, &[], visitor)
        }
    )+)+};
}

impl<'de> Deserializer<'de> for &Reader<'de, '_> {
    type Error = Fault;

    hints! {
        Any: deserialize_any();
        Unit: deserialize_unit() deserialize_unit_struct(&'static str);
        Bool: deserialize_bool();
        Integer: deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64()
            deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64();
        Float: deserialize_f32() deserialize_f64();
        WideInteger: deserialize_i128() deserialize_u128();
        Text: deserialize_char() deserialize_str() deserialize_string();
        Bytes: deserialize_bytes() deserialize_byte_buf();
        List: deserialize_seq() deserialize_tuple(usize)
            deserialize_tuple_struct(&'static str, usize);
        Map: deserialize_map();
    }

    fn deserialize_identifier<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        self.read(Hint::Text, &[], visitor).map_err(|mut fault| {
            fault.0.is_tag = true;
            fault
        })
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        fields: Names,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        #[cfg(feature = "toml")]
        if super::spanned::is_wanted(name, self.dialect) {
            let span = match self.view {
                View::Given(id) => self.session.tree.origin(id).span,
                View::Made(_) => super::tree::Span::NONE,
            };
            return super::spanned::visit(self, span, visitor);
        }
        self.read(Hint::of_struct(name), fields, visitor)
    }

    #[inline]
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        match self.kind() {
            Kind::Null => visitor.visit_none(),
            _ => visitor.visit_some(self),
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        if name == JSON_RAW_VALUE {
            self.visit_raw(visitor)
        } else if name == NUMBER_OR_TEXT {
            let is_key = matches!(self.view, View::Given(id) if self.session.tree.is_key(id));
            let is_untyped = is_key || self.kind() == Kind::Untyped;
            self.read(if is_untyped { Hint::Float } else { Hint::Any }, &[], visitor)
        } else {
            visitor.visit_newtype_struct(self)
        }
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: Names,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        match Variant::of(self) {
            Some(variant) => visitor.visit_enum(&*variant),
            None => Err(Fault::invalid_type(Unexpected::Other(self.kind().name()), &visitor)),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_unit()
    }

    fn is_human_readable(&self) -> bool {
        self.dialect != Dialect::Other { human_readable: false }
    }
}
