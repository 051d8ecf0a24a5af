//! `OneOrMany`.

use std::fmt;
use std::marker::PhantomData;

use serde::de::SeqAccess;
use serde::{Deserialize, Deserializer};

use super::bounded_vec::reads_as_slice;
use super::by_kind::{ByKind, KindVisitor};
use super::{limit, list_hint};
use crate::error::ValidationError;

/// One value, or a list of up to `MAX`: `tags = "web"` or `tags = ["web", "edge"]`.
///
/// It reads like a slice and serializes as a list. A bad item keeps its own error, which
/// an untagged enum would drop. A list in the input is always the many, so `T` should not
/// itself be a list. Binary formats read the list form alone.
///
/// ```
/// use input_validation::{Identifier, OneOrMany};
///
/// type Tags = OneOrMany<Identifier, 8>;
/// assert_eq!(serde_json::from_str::<Tags>(r#""web""#)?.len(), 1);
/// assert_eq!(serde_json::from_str::<Tags>(r#"["web", "edge"]"#)?.len(), 2);
/// assert!(serde_json::from_str::<Tags>(r#"["web", ""]"#).is_err());
/// # Ok::<(), serde_json::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct OneOrMany<T, const MAX: usize>(Vec<T>);

impl<T, const MAX: usize> TryFrom<Vec<T>> for OneOrMany<T, MAX> {
    type Error = ValidationError;

    fn try_from(items: Vec<T>) -> Result<Self, ValidationError> {
        const { assert!(MAX > 0, "OneOrMany's MAX must leave room for one") };
        limit::check_count(items.len(), 0, MAX).map(|()| Self(items))
    }
}

/// The empty list, for `#[serde(default)]`.
impl<T, const MAX: usize> Default for OneOrMany<T, MAX> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

reads_as_slice!([const MAX: usize] OneOrMany<T, MAX>);

impl<'de, T: Deserialize<'de>, const MAX: usize> ByKind<'de> for OneOrMany<T, MAX> {
    fn expecting(f: &mut fmt::Formatter<'_>) -> fmt::Result {
        limit::expecting("one value or a list", 0, MAX, f)
    }

    fn from_list<A: SeqAccess<'de>>(list: A) -> Result<Self, A::Error> {
        let items = limit::read_items("OneOrMany", MAX, list)?;
        Self::try_from(items).map_err(|error| limit::refuse("OneOrMany", &error))
    }

    fn notice(text: &str) {
        list_hint::give(text);
    }

    fn from_other<D: Deserializer<'de>>(one: D) -> Result<Self, D::Error> {
        let items = vec![T::deserialize(one)?];
        Self::try_from(items).map_err(|error| limit::refuse("OneOrMany", &error))
    }
}

impl<'de, T: Deserialize<'de>, const MAX: usize> Deserialize<'de> for OneOrMany<T, MAX> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if deserializer.is_human_readable() {
            deserializer.deserialize_any(KindVisitor(PhantomData))
        } else {
            deserializer.deserialize_seq(KindVisitor(PhantomData))
        }
    }
}
