//! Valid values for tests, written once for arbitrary and proptest.
//!
//! Either library draws a [`Recipe`], and a plain function turns it into a value through
//! `TryFrom`. Smaller recipes give plainer values, so whatever shrinks stays valid.

#[cfg(feature = "arbitrary")]
pub(crate) mod arbitrary;
#[cfg(feature = "proptest")]
pub(crate) mod proptest;
mod text;

use std::ops::Bound::Unbounded;

use crate::rule::TextRule;
use crate::rule::number::{Scalar, Span};
use crate::types::collection::ScopeSet;
use crate::types::digest::HexDigest;
use crate::types::number::Timeout;
use crate::types::number::convert::{FromNumber, from_scalar};
use crate::types::path::{MAX_BYTES, RelativePath};
use crate::types::text::{Scope, TextType};

/// The most picks in a recipe. Longer text repeats them.
const MOST_PICKS: usize = 64;
/// A collection gets at most this many items over its minimum.
const MOST_EXTRA_ITEMS: usize = 1024;

/// The choices behind one value.
#[derive(Clone, Debug)]
pub struct Recipe {
    /// Decides whether to aim at a boundary.
    aim: u8,
    /// A point between the boundaries.
    scale: u64,
    /// The choices of characters.
    picks: Vec<u32>,
}

impl Recipe {
    /// A number from 0 to `span`. Mostly it is `usual`, and now and then a boundary.
    fn within(&self, span: u64, usual: u64) -> u64 {
        match self.aim % 16 {
            0..=10 => usual.min(span),
            11 | 12 => 0,
            13 => self.anywhere(span),
            _ => span,
        }
    }

    /// A number from 0 to `span` that rises with `scale`.
    fn anywhere(&self, span: u64) -> u64 {
        (u128::from(self.scale).saturating_mul(u128::from(span).saturating_add(1)) >> 64) as u64
    }

    fn length(&self, min: usize, max: usize, usual: usize) -> usize {
        min.saturating_add(self.within(max.saturating_sub(min) as u64, usual as u64) as usize)
    }

    /// A number from `min` to `max`.
    fn between(&self, min: f64, max: f64) -> f64 {
        let share = self.within(u64::MAX, self.scale) as f64 / u64::MAX as f64;
        (min * (1.0 - share) + max * share).max(min).min(max)
    }

    /// As `between`, but mostly of an everyday size. Evenly spread, all would be near 10^308.
    fn of_any_size(&self, min: f64, max: f64) -> f64 {
        let usual = (self.scale as f64 / u64::MAX as f64 - 0.5) * 32.0;
        match self.within(2, 1) {
            0 => min,
            1 if min > usual.sinh() => (min + usual.exp()).min(max),
            1 if max < usual.sinh() => (max - usual.exp()).max(min),
            1 => usual.sinh(),
            _ => max,
        }
    }
}

/// A type that a `Recipe` can make.
pub trait Generate: Sized {
    /// `None` only if a rule's function refuses even the rule's example.
    fn generate(recipe: &Recipe) -> Option<Self>;
}

impl<T: TextType + TryFrom<String>> Generate for T {
    fn generate(recipe: &Recipe) -> Option<Self> {
        text::generate(T::RULE, recipe)
    }
}

impl<const N: usize> Generate for HexDigest<N> {
    fn generate(recipe: &Recipe) -> Option<Self> {
        text::generate(&Self::DIGITS, recipe)
    }
}

impl Generate for RelativePath {
    fn generate(recipe: &Recipe) -> Option<Self> {
        let alphabet = match recipe.scale % 4 {
            3 => TextRule::SANITIZED_TEXT.min_chars(1),
            _ => TextRule::ascii("a-e0-1./_-"),
        };
        text::generate(&alphabet.max_chars(MAX_BYTES), recipe)
    }
}

#[cfg(feature = "url")]
impl Generate for crate::types::url::HttpUrl {
    fn generate(recipe: &Recipe) -> Option<Self> {
        let example = if recipe.scale % 2 == 1 { "http://a/" } else { "https://example.com/a" };
        let alphabet =
            TextRule::ascii("A-Za-z0-9/?#@:=&._~-").min_chars(9).max_chars(Self::TEXT.max);
        text::generate(&alphabet.example(example), recipe)
    }
}

#[cfg(feature = "base64")]
impl<const MAX: usize> Generate for crate::types::base64::Base64<MAX> {
    fn generate(recipe: &Recipe) -> Option<Self> {
        let length = recipe.length(0, MAX.min(text::MOST_EXTRA_CHARS), recipe.picks.len());
        let bytes = recipe.picks.iter().cycle().map(|pick| (pick >> 24) as u8);
        Self::try_from(bytes.chain(std::iter::repeat(0)).take(length).collect::<Vec<u8>>()).ok()
    }
}

impl Generate for ScopeSet {
    fn generate(recipe: &Recipe) -> Option<Self> {
        let count = recipe.length(0, Self::MAX, recipe.picks.len() / 8);
        let mut picks = recipe.picks.chunks(8).cycle();
        let scopes = (0..count).map(|serial| {
            let picks = picks.next().unwrap_or_default().to_vec();
            let stem: Scope = Scope::generate(&Recipe { aim: 0, scale: 0, picks })?;
            Scope::try_from(format!("{stem}{serial}")).ok()
        });
        Self::try_from(scopes.collect::<Option<Vec<_>>>()?).ok()
    }
}

#[doc(hidden)]
#[macro_export]
macro_rules! __generate_number {
    ([$($generics:tt)*] $type:ty, $primitive:ty) => {
        impl<$($generics)*> $crate::__private::Generate for $type
        where
            Self: ::core::convert::TryFrom<$primitive, Error = $crate::ValidationError>,
        {
            fn generate(recipe: &$crate::__private::Recipe) -> ::core::option::Option<Self> {
                $crate::__private::generate_number(recipe)
            }
        }
    };
}

/// A number from the least that `T` accepts to the greatest.
pub fn number<T: FromNumber>(recipe: &Recipe) -> Option<T> {
    let Span { least, greatest } = T::RULE.span();
    let number = if T::RULE.is_whole() {
        let span = u64::try_from(greatest.whole().abs_diff(least.whole())).ok()?;
        Scalar::Whole(
            least.whole().saturating_add(recipe.within(span, recipe.anywhere(span)).into()),
        )
    } else if let (Unbounded, _) | (_, Unbounded) = (T::RULE.min, T::RULE.max) {
        Scalar::Float(recipe.of_any_size(least.float(), greatest.float()))
    } else {
        Scalar::Float(recipe.between(least.float(), greatest.float()))
    };
    from_scalar(number).ok()
}

impl Generate for Timeout {
    fn generate(recipe: &Recipe) -> Option<Self> {
        // Even on a log scale, so that nanoseconds are as likely as years.
        let seconds = 10f64.powf(recipe.between(Self::MIN.log10(), Self::MAX.log10()));
        Self::try_from(seconds.clamp(Self::MIN, Self::MAX)).ok()
    }
}

macro_rules! both {
    ($($generics:tt $type:ty;)+) => {$(
        crate::__arbitrary!($generics $type);
        crate::__proptest!($generics $type);
    )+};
}

both! {
    [] ScopeSet;
    [] Timeout;
}

#[cfg(feature = "base64")]
both! {
    [const MAX: usize] crate::types::base64::Base64<MAX>;
}

/// Keeps the first entry of each key.
fn distinct<K: Clone + Eq + std::hash::Hash, V>(mut entries: Vec<(K, V)>) -> Vec<(K, V)> {
    let mut seen = std::collections::HashSet::new();
    entries.retain(|(key, _)| seen.insert(key.clone()));
    entries
}
