//! `BoundedVec`.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::limit;
use crate::error::ValidationError;
use crate::types::wrong_kind::{refuse_unseen, unquoted};

/// A list of `MIN` to `MAX` items, both included. It reads like a slice.
///
/// `Deserialize` stops at item `MAX + 1` and never trusts a length prefix.
///
/// ```
/// use input_validation::BoundedVec;
///
/// assert_eq!(BoundedVec::<u8, 1, 2>::try_from(vec![7])?.len(), 1);
/// assert!(BoundedVec::<u8, 1, 2>::try_from(vec![7, 8, 9]).is_err());
/// # Ok::<(), input_validation::ValidationError>(())
/// ```
///
/// Crossed bounds do not compile:
///
/// ```compile_fail,E0080
/// let _ = input_validation::BoundedVec::<u8, 2, 1>::try_from(vec![]);
/// ```
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BoundedVec<T, const MIN: usize, const MAX: usize>(Vec<T>);

impl<T, const MIN: usize, const MAX: usize> TryFrom<Vec<T>> for BoundedVec<T, MIN, MAX> {
    type Error = ValidationError;

    fn try_from(items: Vec<T>) -> Result<Self, ValidationError> {
        const { assert!(MIN <= MAX, "BoundedVec's MIN is above its MAX") };
        limit::check_count(items.len(), MIN, MAX).map(|()| Self(items))
    }
}

/// The empty list, where `MIN` is 0.
impl<T, const MAX: usize> Default for BoundedVec<T, 0, MAX> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

/// Lets a newtype of `Vec<T>` be read, iterated and serialized as that list.
macro_rules! reads_as_slice {
    ([$($consts:tt)*] $type:ty) => {
        impl<T, $($consts)*> $type {
            /// The items.
            #[must_use]
            pub fn as_slice(&self) -> &[T] {
                &self.0
            }
        }

        impl<T, $($consts)*> std::ops::Deref for $type {
            type Target = [T];

            fn deref(&self) -> &[T] {
                &self.0
            }
        }

        impl<T, $($consts)*> AsRef<[T]> for $type {
            fn as_ref(&self) -> &[T] {
                &self.0
            }
        }

        impl<T, $($consts)*> From<$type> for Vec<T> {
            fn from(list: $type) -> Self {
                list.0
            }
        }

        impl<T, $($consts)*> IntoIterator for $type {
            type Item = T;
            type IntoIter = std::vec::IntoIter<T>;

            fn into_iter(self) -> Self::IntoIter {
                self.0.into_iter()
            }
        }

        impl<'a, T, $($consts)*> IntoIterator for &'a $type {
            type Item = &'a T;
            type IntoIter = std::slice::Iter<'a, T>;

            fn into_iter(self) -> Self::IntoIter {
                self.0.iter()
            }
        }

        impl<T: std::fmt::Debug, $($consts)*> std::fmt::Debug for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                self.0.fmt(f)
            }
        }

        impl<T: serde::Serialize, $($consts)*> serde::Serialize for $type {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                self.0.serialize(serializer)
            }
        }
    };
}
pub(super) use reads_as_slice;

reads_as_slice!([const MIN: usize, const MAX: usize] BoundedVec<T, MIN, MAX>);

impl<'de, T: Deserialize<'de>, const MIN: usize, const MAX: usize> Deserialize<'de>
    for BoundedVec<T, MIN, MAX>
{
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let visitor = || ListVisitor::<T, MIN, MAX>(PhantomData);
        deserializer.deserialize_seq(visitor()).map_err(|error| unquoted(error, &visitor()))
    }
}

struct ListVisitor<T, const MIN: usize, const MAX: usize>(PhantomData<T>);

impl<'de, T: Deserialize<'de>, const MIN: usize, const MAX: usize> Visitor<'de>
    for ListVisitor<T, MIN, MAX>
{
    type Value = BoundedVec<T, MIN, MAX>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        limit::expecting("a list", MIN, MAX, f)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Self::Value, A::Error> {
        let items = limit::read_items("BoundedVec", MAX, list)?;
        BoundedVec::try_from(items).map_err(|error| limit::refuse("BoundedVec", &error))
    }

    refuse_unseen!(numbers, booleans, text);
}
