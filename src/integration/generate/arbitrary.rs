//! arbitrary's `Arbitrary`.

use std::hash::Hash;

use arbitrary::{Arbitrary, Error, Result, Unstructured};

use super::{Generate, MOST_EXTRA_ITEMS, MOST_PICKS, Recipe, distinct};
use crate::types::collection::{BoundedVec, OneOrMany, TextOr, UniqueMap};
use crate::types::secret::Secret;

#[doc(hidden)]
#[macro_export]
macro_rules! __arbitrary {
    ([$($generics:tt)*] $type:ty) => {
        impl<'a, $($generics)*> $crate::__private::arbitrary::Arbitrary<'a> for $type
        where
            Self: $crate::__private::Generate,
        {
            fn arbitrary(
                bytes: &mut $crate::__private::arbitrary::Unstructured<'a>,
            ) -> $crate::__private::arbitrary::Result<Self> {
                $crate::__private::from_unstructured(bytes)
            }
        }
    };
}

/// A `T` from a fuzzer's bytes. When they run out, it is the plainest valid value.
///
/// # Errors
///
/// `IncorrectFormat`, if a rule's function refuses the rule's own example.
pub fn from_unstructured<T: Generate>(bytes: &mut Unstructured<'_>) -> Result<T> {
    let (aim, scale) = bytes.arbitrary()?;
    let picks = (0..bytes.int_in_range(0..=MOST_PICKS)?)
        .map(|_| bytes.arbitrary())
        .collect::<Result<_>>()?;
    T::generate(&Recipe { aim, scale, picks }).ok_or(Error::IncorrectFormat)
}

fn items<'a, T: Arbitrary<'a>>(
    bytes: &mut Unstructured<'a>,
    min: usize,
    max: usize,
) -> Result<Vec<T>> {
    let (aim, scale) = bytes.arbitrary()?;
    let max = max.min(min.saturating_add(MOST_EXTRA_ITEMS));
    let count =
        Recipe { aim, scale, picks: Vec::new() }.length(min, max, bytes.int_in_range(0..=8)?);
    (0..count).map(|_| bytes.arbitrary()).collect()
}

impl<'a, T: Arbitrary<'a>, const MIN: usize, const MAX: usize> Arbitrary<'a>
    for BoundedVec<T, MIN, MAX>
{
    fn arbitrary(bytes: &mut Unstructured<'a>) -> Result<Self> {
        Self::try_from(items(bytes, MIN, MAX)?).map_err(|_| Error::IncorrectFormat)
    }
}

impl<'a, T: Arbitrary<'a>, const MAX: usize> Arbitrary<'a> for OneOrMany<T, MAX> {
    fn arbitrary(bytes: &mut Unstructured<'a>) -> Result<Self> {
        Self::try_from(items(bytes, 0, MAX)?).map_err(|_| Error::IncorrectFormat)
    }
}

impl<'a, K, V, const MAX: usize> Arbitrary<'a> for UniqueMap<K, V, MAX>
where
    K: Arbitrary<'a> + Clone + Eq + Hash,
    V: Arbitrary<'a>,
{
    fn arbitrary(bytes: &mut Unstructured<'a>) -> Result<Self> {
        Self::try_from(distinct(items(bytes, 0, MAX)?)).map_err(|_| Error::IncorrectFormat)
    }
}

impl<'a, S: Arbitrary<'a>, T: Arbitrary<'a>> Arbitrary<'a> for TextOr<S, T> {
    fn arbitrary(bytes: &mut Unstructured<'a>) -> Result<Self> {
        if bytes.arbitrary()? {
            bytes.arbitrary().map(Self::Other)
        } else {
            bytes.arbitrary().map(Self::Text)
        }
    }
}

impl<'a, T: Arbitrary<'a>> Arbitrary<'a> for Secret<T> {
    fn arbitrary(bytes: &mut Unstructured<'a>) -> Result<Self> {
        bytes.arbitrary().map(Self::new)
    }
}
