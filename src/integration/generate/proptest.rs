//! proptest's `Arbitrary`.

use std::fmt::Debug;
use std::hash::Hash;

use proptest::collection::vec;
use proptest::prelude::{Arbitrary, BoxedStrategy, Strategy, any, prop_oneof};

use super::{Generate, MOST_EXTRA_ITEMS, MOST_PICKS, Recipe, distinct};
use crate::types::collection::{BoundedVec, OneOrMany, TextOr, UniqueMap};
use crate::types::secret::Secret;

#[doc(hidden)]
#[macro_export]
macro_rules! __proptest {
    ([$($generics:tt)*] $type:ty) => {
        impl<$($generics)*> $crate::__private::proptest::arbitrary::Arbitrary for $type
        where
            Self: $crate::__private::Generate,
        {
            type Parameters = ();
            type Strategy = $crate::__private::proptest::strategy::BoxedStrategy<Self>;

            fn arbitrary_with((): ()) -> Self::Strategy {
                $crate::__private::strategy()
            }
        }
    };
}

/// The strategy for `T`.
pub fn strategy<T: Generate + Debug + 'static>() -> BoxedStrategy<T> {
    (0..16u8, vec(any::<u32>(), 0..=MOST_PICKS), any::<u64>())
        .prop_filter_map("the rule's function refuses its own example", |(aim, picks, scale)| {
            T::generate(&Recipe { aim, scale, picks })
        })
        .boxed()
}

/// Mostly a few items, and now and then the most.
fn collection<T, C>(min: usize, max: usize, prepare: fn(Vec<T>) -> Vec<T>) -> BoxedStrategy<C>
where
    T: Arbitrary + 'static,
    C: TryFrom<Vec<T>> + Debug + 'static,
{
    let up_to = |extra: usize| max.min(min.saturating_add(extra)).max(min);
    let most = up_to(MOST_EXTRA_ITEMS);
    let items = prop_oneof![
        13 => vec(any::<T>(), min..=up_to(8)),
        1 => vec(any::<T>(), min..=most),
        2 => vec(any::<T>(), most),
    ];
    items
        .prop_filter_map("a count out of bounds", move |items| C::try_from(prepare(items)).ok())
        .boxed()
}

macro_rules! strategies {
    ($([$($generics:tt)*] $type:ty => $strategy:expr;)+) => {$(
        impl<$($generics)*> Arbitrary for $type {
            type Parameters = ();
            type Strategy = BoxedStrategy<Self>;

            fn arbitrary_with((): ()) -> Self::Strategy {
                $strategy
            }
        }
    )+};
}

strategies! {
    [T: Arbitrary + 'static, const MIN: usize, const MAX: usize] BoundedVec<T, MIN, MAX>
        => collection::<T, _>(MIN, MAX, std::convert::identity);
    [T: Arbitrary + 'static, const MAX: usize] OneOrMany<T, MAX>
        => collection::<T, _>(0, MAX, std::convert::identity);
    [K: Arbitrary + Clone + Eq + Hash + 'static, V: Arbitrary + 'static, const MAX: usize] UniqueMap<K, V, MAX>
        => collection::<(K, V), _>(0, MAX, distinct);
    [T: Arbitrary + 'static] Secret<T> => any::<T>().prop_map(Self::new).boxed();
    [S: Arbitrary + 'static, T: Arbitrary + 'static] TextOr<S, T>
        => prop_oneof![any::<S>().prop_map(Self::Text), any::<T>().prop_map(Self::Other)].boxed();
}
