//! What serde_json passes through serde as a map of one entry, once any crate in the build turns
//! on a feature: a number under `arbitrary_precision`, and a `RawValue` under `raw_value`.

use std::any::type_name;
use std::sync::LazyLock;
use std::{fmt, iter};

use serde::de::value::{BorrowedStrDeserializer, MapDeserializer};
use serde::de::{Deserializer, Error, IgnoredAny, MapAccess, Visitor};

use super::scan;
use crate::document::JSON_RAW_VALUE;

/// The name of the type that presents a number as a map, if this build has one.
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

/// Whether a map of type `A` is a number. Its key would not tell: a document can spell the same
/// one, and a key that was looked at cannot be put back.
#[inline]
pub(super) fn is_number<A>() -> bool {
    *NUMBER_MAP == Some(type_name::<A>())
}

/// Gives the number in `map` as a float where that keeps its spelling, so that it is one in serde's
/// buffer. With `respells` it is enough to keep its value, as `0.50` does.
pub(super) fn visit_number<'de, A: MapAccess<'de>, V: Visitor<'de>>(
    mut map: A,
    visitor: V,
    respells: bool,
) -> Result<V::Value, A::Error> {
    let (key, text): (&str, String) =
        map.next_entry()?.ok_or_else(|| A::Error::custom("no number"))?;
    match as_float(&text) {
        Some((float, is_respelt)) if respells || !is_respelt => visitor.visit_f64(float),
        _ => {
            let entry = (BorrowedStrDeserializer::new(key), text);
            visitor.visit_map(MapDeserializer::new(iter::once(entry)))
        }
    }
}

/// Whether `respells` changes how `number` is given.
pub(super) fn can_respell(number: &str) -> bool {
    NUMBER_MAP.is_some()
        && number.parse::<i64>().is_err()
        && as_float(number).is_some_and(|(_, is_respelt)| is_respelt)
}

/// The float that is written with the digits of `text`, and whether it is spelt another way.
fn as_float(text: &str) -> Option<(f64, bool)> {
    let digits = |text: &str| {
        let mantissa = text.split(['e', 'E']).next().unwrap_or_default();
        mantissa.replace(['-', '.'], "").trim_matches('0').to_owned()
    };
    let float = text.parse().ok()?;
    let written = serde_json::Number::from_f64(float)?.to_string();
    (written == text || digits(&written) == digits(text)).then_some((float, written != text))
}

/// A `RawValue`'s visitor, which is given nothing that nests more than `levels` deep.
pub(super) struct RawWithin<V> {
    pub(super) visitor: V,
    pub(super) levels: Option<u32>,
}

impl<'de, V: Visitor<'de>> Visitor<'de> for RawWithin<V> {
    type Value = V::Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.visitor.expecting(f)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<V::Value, A::Error> {
        let Some(levels) = self.levels else { return self.visitor.visit_map(map) };
        match map.next_entry::<IgnoredAny, &str>()? {
            Some((_, raw)) if scan::nests_within(raw, levels) => {
                let entry = (JSON_RAW_VALUE, BorrowedStrDeserializer::new(raw));
                self.visitor.visit_map(MapDeserializer::new(iter::once(entry)))
            }
            _ => Err(A::Error::custom("too deep")),
        }
    }
}
