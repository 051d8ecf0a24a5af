//! Serves `toml::Spanned<T>`, which asks the deserializer where its value is written.

use serde::de::{Deserializer, IntoDeserializer, Visitor};
use serde_spanned::de::{SpannedDeserializer, is_spanned};

use super::tree::{Dialect, Span};

/// Whether the struct called `name` is a `Spanned`, and a value in `dialect` can fill it.
///
/// A variable can, so that it may override a setting from a TOML file. Its span is `0..0`.
#[inline]
pub(super) fn is_wanted(name: &'static str, dialect: Dialect) -> bool {
    is_spanned(name) && matches!(dialect, Dialect::Toml | Dialect::Variable)
}

/// Gives the visitor of a `Spanned` its `span`, and then `value` to read the `T` from.
pub(super) fn visit<'de, D: Deserializer<'de>, V: Visitor<'de>>(
    value: D,
    span: Span,
    visitor: V,
) -> Result<V::Value, D::Error> {
    let span = span.start as usize..span.end as usize;
    visitor.visit_map(SpannedDeserializer::new(Inner(value), span))
}

/// serde_spanned takes an `IntoDeserializer`, and not a `Deserializer`.
struct Inner<D>(D);

impl<'de, D: Deserializer<'de>> IntoDeserializer<'de, D::Error> for Inner<D> {
    type Deserializer = D;

    fn into_deserializer(self) -> D {
        self.0
    }
}
