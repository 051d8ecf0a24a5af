//! `UniqueMap`.

use std::borrow::Borrow;
use std::collections::HashMap;
use std::fmt;
use std::hash::Hash;
use std::marker::PhantomData;

use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::limit::{self, Unread};
use crate::error::ValidationError;
use crate::types::disguise::RealMap;
use crate::types::wrong_kind::{refuse_unseen, unquoted};

/// A map of up to `MAX` entries that keeps their order, and refuses a repeated key where
/// serde's own maps would silently keep the last.
///
/// Two maps are equal when they have the same entries in the same order.
///
/// ```
/// use input_validation::{EnvName, UniqueMap};
///
/// type Environment = UniqueMap<EnvName, String, 64>;
/// let environment: Environment = serde_json::from_str(r#"{"TZ": "UTC"}"#)?;
/// assert_eq!(environment.get("TZ").unwrap(), "UTC");
/// assert!(serde_json::from_str::<Environment>(r#"{"TZ": "UTC", "TZ": "CET"}"#).is_err());
/// # Ok::<(), serde_json::Error>(())
/// ```
#[derive(Clone)]
pub struct UniqueMap<K, V, const MAX: usize> {
    entries: Vec<(K, V)>,
    positions: HashMap<K, usize>,
}

impl<K: Clone + Eq + Hash, V, const MAX: usize> TryFrom<Vec<(K, V)>> for UniqueMap<K, V, MAX> {
    type Error = ValidationError;

    fn try_from(entries: Vec<(K, V)>) -> Result<Self, ValidationError> {
        limit::check_count(entries.len(), 0, MAX)?;
        let mut positions = HashMap::with_capacity(entries.len());
        for (index, (key, _)) in entries.iter().enumerate() {
            if positions.insert(key.clone(), index).is_some() {
                return Err(ValidationError::DuplicateField { index });
            }
        }
        Ok(Self { entries, positions })
    }
}

impl<K, V, const MAX: usize> UniqueMap<K, V, MAX> {
    /// The value of `key`.
    pub fn get<Q: Eq + Hash + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q> + Eq + Hash,
    {
        self.entries.get(*self.positions.get(key)?).map(|(_, value)| value)
    }

    /// How many entries there are.
    #[must_use]
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Whether there are none.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// The entries, in the order that they were given.
    pub fn iter(&self) -> std::slice::Iter<'_, (K, V)> {
        self.entries.iter()
    }
}

/// The empty map, for `#[serde(default)]`.
impl<K, V, const MAX: usize> Default for UniqueMap<K, V, MAX> {
    fn default() -> Self {
        Self { entries: Vec::new(), positions: HashMap::new() }
    }
}

impl<K: PartialEq, V: PartialEq, const MAX: usize> PartialEq for UniqueMap<K, V, MAX> {
    fn eq(&self, other: &Self) -> bool {
        self.entries == other.entries
    }
}

impl<K: Eq, V: Eq, const MAX: usize> Eq for UniqueMap<K, V, MAX> {}

impl<K, V, const MAX: usize> IntoIterator for UniqueMap<K, V, MAX> {
    type Item = (K, V);
    type IntoIter = std::vec::IntoIter<(K, V)>;

    fn into_iter(self) -> Self::IntoIter {
        self.entries.into_iter()
    }
}

impl<'a, K, V, const MAX: usize> IntoIterator for &'a UniqueMap<K, V, MAX> {
    type Item = &'a (K, V);
    type IntoIter = std::slice::Iter<'a, (K, V)>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<K: fmt::Debug, V: fmt::Debug, const MAX: usize> fmt::Debug for UniqueMap<K, V, MAX> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter().map(|(key, value)| (key, value))).finish()
    }
}

impl<K: Serialize, V: Serialize, const MAX: usize> Serialize for UniqueMap<K, V, MAX> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter().map(|(key, value)| (key, value)))
    }
}

impl<'de, K, V, const MAX: usize> Deserialize<'de> for UniqueMap<K, V, MAX>
where
    K: Deserialize<'de> + Clone + Eq + Hash,
    V: Deserialize<'de>,
{
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let visitor = || EntriesVisitor::<K, V, MAX>(PhantomData);
        let entries =
            deserializer.deserialize_map(visitor()).map_err(|error| unquoted(error, &visitor()))?;
        Self::try_from(entries).map_err(|error| limit::refuse("UniqueMap", &error))
    }
}

struct EntriesVisitor<K, V, const MAX: usize>(PhantomData<(K, V)>);

impl<'de, K: Deserialize<'de>, V: Deserialize<'de>, const MAX: usize> Visitor<'de>
    for EntriesVisitor<K, V, MAX>
{
    type Value = Vec<(K, V)>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        limit::expecting("a map", 0, MAX, f)
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Self::Value, A::Error> {
        let mut map = RealMap::new(map);
        let mut entries = Vec::new();
        while entries.len() < MAX {
            let Some(entry) = map.next_entry()? else { return Ok(entries) };
            entries.push(entry);
        }
        match map.next_key_seed(Unread)? {
            Some(()) => {
                Err(limit::refuse("UniqueMap", &ValidationError::TooManyItems { max: MAX }))
            }
            None => Ok(entries),
        }
    }

    refuse_unseen!(numbers, booleans, text);
}
