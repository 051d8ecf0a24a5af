//! Values that no type should take. A trial puts one in a value's place, to see whether the type
//! looks there. No reading that has junk in it gives the caller a value.

use super::tree::Kind;
use super::value::{Part, Value};

/// A key that no type has. An error about it is known by its address.
pub(crate) static NO_FIELD: &str = "zq0zq";

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Junk {
    /// Bytes that are no UTF-8. Even a `serde_json::Value` refuses them.
    Bytes,
    /// Such bytes inside two lists, which a type that does take bytes refuses.
    Lists,
    /// A map with such bytes as its key and its value.
    Map,
}

impl Junk {
    pub(super) const ALL: [Self; 3] = [Self::Bytes, Self::Lists, Self::Map];

    /// The tree holds bytes as text, with a character for each.
    fn bytes(self) -> &'static str {
        match self {
            Self::Bytes => "\u{ff}\u{1}",
            Self::Lists => "\u{ff}\u{2}",
            Self::Map => "\u{ff}\u{3}",
        }
    }

    /// The junk that an error about `bytes` is about.
    pub(super) fn with_bytes(bytes: &[u8]) -> Option<Self> {
        let is_it = |junk: &Self| junk.bytes().chars().eq(bytes.iter().copied().map(char::from));
        Self::ALL.into_iter().find(is_it)
    }

    pub(crate) fn value(self) -> Value {
        let bytes = || Value::scalar(Kind::Bytes, self.bytes());
        let in_list = |value| Value::list([Part::item(value)]);
        match self {
            Self::Bytes => bytes(),
            Self::Lists => in_list(in_list(bytes())),
            Self::Map => Value::map([Part { key: Some(bytes()), value: bytes() }]),
        }
    }
}
