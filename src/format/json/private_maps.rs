//! Values that serde_json gives to `visit_map`, as one entry with a private key.
//!
//! It does that to a number under `arbitrary_precision`, and to a `RawValue` under `raw_value`.
//! Any crate in the build can turn those features on.

use std::any::type_name;
use std::sync::LazyLock;
use std::{fmt, iter};

use serde::de::value::{BorrowedStrDeserializer, MapDeserializer};
use serde::de::{Deserializer, Error, IgnoredAny, MapAccess, Visitor};

use super::tokens;
use crate::document::JSON_RAW_VALUE;

/// The name of the `MapAccess` type that serde_json uses for a number, if this build has one. That
/// type has no generic arguments, so no user's type is part of the name.
static NUMBER_MAP: LazyLock<Option<&str>> = LazyLock::new(|| {
    struct MapType;

    impl<'de> Visitor<'de> for MapType {
        type Value = &'static str;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("a map")
        }

        fn visit_map<A: MapAccess<'de>>(self, _: A) -> Result<&'static str, A::Error> {
            Ok(type_name::<A>())
        }
    }

    let of = |text| serde_json::Deserializer::from_str(text).deserialize_any(MapType).ok();
    of("0.5").filter(|&number| Some(number) != of("{}"))
});

/// Whether a map of type `A` is a number. We cannot go by its key, since a document can spell the
/// same one, and a key that has been read cannot be put back.
#[inline]
pub(super) fn is_number<A>() -> bool {
    *NUMBER_MAP == Some(type_name::<A>())
}

/// Calls `visit_f64` with the number in `map`, so that an `f64` under `flatten` or a tag gets it.
///
/// A `serde_json::Value` would lose the number's spelling by that. So the map is passed on as it
/// came, unless the float prints the same. With `may_respell`, the same digits are enough, and
/// `0.50` becomes the float `0.5`.
pub(super) fn visit_number<'de, A: MapAccess<'de>, V: Visitor<'de>>(
    mut map: A,
    visitor: V,
    may_respell: bool,
) -> Result<V::Value, A::Error> {
    let (key, text): (&str, String) =
        map.next_entry()?.ok_or_else(|| A::Error::custom("no number"))?;
    match as_float(&text) {
        Some((float, is_respelt)) if may_respell || !is_respelt => visitor.visit_f64(float),
        _ => {
            let entry = (BorrowedStrDeserializer::new(key), text);
            visitor.visit_map(MapDeserializer::new(iter::once(entry)))
        }
    }
}

/// Whether `may_respell` changes how `number` is given.
pub(super) fn can_respell(number: &str) -> bool {
    NUMBER_MAP.is_some()
        && number.parse::<i64>().is_err()
        && as_float(number).is_some_and(|(_, is_respelt)| is_respelt)
}

/// `text` as a float, unless that loses a digit, and whether the float prints in another way.
fn as_float(text: &str) -> Option<(f64, bool)> {
    let digits = |text: &str| {
        let mantissa = text.split(['e', 'E']).next().unwrap_or_default();
        mantissa.replace(['-', '.'], "").trim_matches('0').to_owned()
    };
    let float = text.parse().ok()?;
    let written = serde_json::Number::from_f64(float)?.to_string();
    (written == text || digits(&written) == digits(text)).then_some((float, written != text))
}

/// Wraps the visitor of a `RawValue`, and refuses text that nests more than `levels` deep.
pub(super) struct RawValueVisitor<V> {
    pub(super) visitor: V,
    pub(super) levels: Option<u32>,
}

impl<'de, V: Visitor<'de>> Visitor<'de> for RawValueVisitor<V> {
    type Value = V::Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.visitor.expecting(f)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<V::Value, A::Error> {
        let Some(levels) = self.levels else { return self.visitor.visit_map(map) };
        match map.next_entry::<IgnoredAny, &str>()? {
            Some((_, raw)) if tokens::nests_within(raw, levels) => {
                let entry = (JSON_RAW_VALUE, BorrowedStrDeserializer::new(raw));
                self.visitor.visit_map(MapDeserializer::new(iter::once(entry)))
            }
            _ => Err(A::Error::custom("too deep")),
        }
    }
}
