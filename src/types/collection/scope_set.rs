//! `ScopeSet`.

use std::collections::{BTreeSet, btree_set};
use std::fmt;
use std::marker::PhantomData;
use std::str::FromStr;

use serde::de::{self, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{limit, list_hint};
use crate::error::ValidationError;
use crate::types::text::Scope;
use crate::types::visitor::{Example, Expectation, FromText, TextVisitor, expecting};
use crate::types::wrong_kind::refuse_unseen;

/// A set of up to 1,024 OAuth [`Scope`]s.
///
/// It reads from a list, or from a string with one space between scopes (RFC 6749, section
/// 3.3). Order and repeats mean nothing, though a repeat counts toward the limit. Empty
/// text is the empty set. It prints and serializes as the string, sorted. Binary formats
/// read the string form alone.
///
/// ```
/// use input_validation::ScopeSet;
///
/// let granted = ScopeSet::try_from("repo:read repo:write")?;
/// assert!(ScopeSet::try_from("repo:read")?.is_subset(&granted));
/// assert!(ScopeSet::try_from("repo:read  repo:write").is_err());
/// # Ok::<(), input_validation::ValidationError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct ScopeSet(BTreeSet<Scope>);

impl TryFrom<Vec<Scope>> for ScopeSet {
    type Error = ValidationError;

    fn try_from(scopes: Vec<Scope>) -> Result<Self, ValidationError> {
        limit::check_count(scopes.len(), 0, Self::MAX)?;
        Ok(Self(scopes.into_iter().collect()))
    }
}

impl TryFrom<&str> for ScopeSet {
    type Error = ValidationError;

    fn try_from(text: &str) -> Result<Self, ValidationError> {
        let tokens = text.split(' ').filter(|_| !text.is_empty()).take(const { Self::MAX + 1 });
        let scopes = tokens.map(|token| match token {
            "" => Err(ValidationError::Malformed { expected: "one space between scopes" }),
            token => Scope::try_from(token),
        });
        Self::try_from(scopes.collect::<Result<Vec<_>, _>>()?)
    }
}

impl TryFrom<String> for ScopeSet {
    type Error = ValidationError;

    fn try_from(text: String) -> Result<Self, ValidationError> {
        Self::try_from(text.as_str())
    }
}

impl FromStr for ScopeSet {
    type Err = ValidationError;

    fn from_str(text: &str) -> Result<Self, ValidationError> {
        Self::try_from(text)
    }
}

impl ScopeSet {
    pub(crate) const MAX: usize = 1024;

    /// Whether every scope here is in `other`. The empty set is a subset of any.
    #[must_use]
    pub fn is_subset(&self, other: &Self) -> bool {
        self.0.is_subset(&other.0)
    }

    /// Whether `scope` is in the set.
    #[must_use]
    pub fn contains(&self, scope: &str) -> bool {
        self.0.contains(scope)
    }

    /// How many different scopes there are.
    #[must_use]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are none.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The scopes, sorted.
    pub fn iter(&self) -> btree_set::Iter<'_, Scope> {
        self.0.iter()
    }
}

impl<'a> IntoIterator for &'a ScopeSet {
    type Item = &'a Scope;
    type IntoIter = btree_set::Iter<'a, Scope>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl fmt::Display for ScopeSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.iter().map(Scope::as_str).collect::<Vec<_>>().join(" "))
    }
}

impl From<ScopeSet> for String {
    fn from(scopes: ScopeSet) -> Self {
        scopes.to_string()
    }
}

impl Expectation for ScopeSet {
    const NAME: &'static str = "ScopeSet";
    const KEEPS_STRING: bool = false;

    fn expected(f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "up to {} OAuth scopes, in a list or with one space between", Self::MAX)
    }

    fn example() -> Example {
        Example::Text(String::new())
    }
}

impl FromText for ScopeSet {}

impl Serialize for ScopeSet {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.to_string())
    }
}

impl<'de> Deserialize<'de> for ScopeSet {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if deserializer.is_human_readable() {
            deserializer.deserialize_any(SetVisitor)
        } else {
            crate::types::visitor::text(deserializer)
        }
    }
}

struct SetVisitor;

impl<'de> Visitor<'de> for SetVisitor {
    type Value = ScopeSet;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        expecting::<ScopeSet>(None, f)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<ScopeSet, E> {
        list_hint::give(text);
        TextVisitor(PhantomData).visit_str(text)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<ScopeSet, A::Error> {
        let scopes: Vec<Scope> = limit::read_items(ScopeSet::NAME, ScopeSet::MAX, list)?;
        ScopeSet::try_from(scopes).map_err(|error| limit::refuse(ScopeSet::NAME, &error))
    }

    refuse_unseen!(numbers, booleans);
}
