//! `TextOr`.

use std::fmt;
use std::marker::PhantomData;

use serde::de::SeqAccess;
use serde::de::value::SeqAccessDeserializer;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::by_kind::{ByKind, KindVisitor, Seen};

/// A string read as `S`, or anything else read as `T`: a bare command or a whole table,
/// `"always"` or `false`.
///
/// Use it in place of an untagged enum, which would drop the reason for a refusal. Its
/// limits are those of `S` and `T`. It needs a format that describes itself, such as JSON
/// or TOML, and `T` should not serialize as a string.
///
/// ```
/// use input_validation::{Identifier, TextOr};
///
/// type Restart = TextOr<Identifier, bool>;
/// assert_eq!(serde_json::from_str::<Restart>("false")?, TextOr::Other(false));
/// assert!(matches!(serde_json::from_str::<Restart>(r#""always""#)?, TextOr::Text(_)));
/// assert!(serde_json::from_str::<Restart>(r#""on failure""#).is_err());
/// # Ok::<(), serde_json::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TextOr<S, T> {
    /// The input was a string.
    Text(S),
    /// The input was something else.
    Other(T),
}

impl<'de, S: Deserialize<'de>, T: Deserialize<'de>> ByKind<'de> for TextOr<S, T> {
    fn expecting(f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("text or another value")
    }

    fn from_list<A: SeqAccess<'de>>(list: A) -> Result<Self, A::Error> {
        Self::from_other(Seen(SeqAccessDeserializer::new(list)))
    }

    fn from_other<D: Deserializer<'de>>(other: D) -> Result<Self, D::Error> {
        T::deserialize(other).map(Self::Other)
    }

    fn from_text<D: Deserializer<'de>>(text: D) -> Result<Self, D::Error> {
        S::deserialize(text).map(Self::Text)
    }
}

impl<'de, S: Deserialize<'de>, T: Deserialize<'de>> Deserialize<'de> for TextOr<S, T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(KindVisitor(PhantomData))
    }
}

impl<S: Serialize, T: Serialize> Serialize for TextOr<S, T> {
    fn serialize<W: Serializer>(&self, serializer: W) -> Result<W::Ok, W::Error> {
        match self {
            Self::Text(text) => text.serialize(serializer),
            Self::Other(other) => other.serialize(serializer),
        }
    }
}
