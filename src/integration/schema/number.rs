//! A number's rule as JSON Schema.

use std::ops::Bound::{Excluded, Included, Unbounded};

use serde_json::{Map, Value};

use crate::rule::number::{NumberRule, Scalar, Span, Width};
use crate::types::number::convert::EXACT_IN_F64;

#[doc(hidden)]
#[macro_export]
macro_rules! __describe_number {
    ($type:ty) => {
        impl $crate::__private::Describe for $type {
            fn constraints() -> $crate::__private::JsonValue {
                $crate::__private::number_constraints(<Self as $crate::__private::NumberType>::RULE)
            }

            fn unsaid() -> ::core::option::Option<&'static ::core::primitive::str> {
                $crate::__private::number_unsaid(<Self as $crate::__private::NumberType>::RULE)
            }
        }
    };
}

/// The keywords of `rule`.
pub fn constraints(rule: &NumberRule) -> Value {
    let number = |number: Scalar| match rule.written(number) {
        // Only a float's bound can pass 64 bits.
        Scalar::Whole(whole) => {
            serde_json::Number::from_i128(whole).map_or((whole as f64).into(), Value::from)
        }
        Scalar::Float(float) => float.into(),
    };
    // An integer's primitive sets the bound that its rule leaves out.
    let side = |bound, edge, closed, open| match bound {
        Included(at) => Some((closed, at)),
        Excluded(at) => Some((open, at)),
        Unbounded => rule.is_whole().then_some((closed, edge)),
    };
    let Span { least, greatest } = rule.span();
    let numbers = [
        side(rule.min, least, "minimum", "exclusiveMinimum"),
        side(rule.max, greatest, "maximum", "exclusiveMaximum"),
        rule.default.map(|default| ("default", default)),
    ];
    let kind = if rule.is_whole() { "integer" } else { "number" };
    let mut keywords = Map::from_iter([("type".to_owned(), kind.into())]);
    keywords.extend(numbers.into_iter().flatten().map(|(key, at)| (key.to_owned(), number(at))));
    keywords.into()
}

/// What `rule` checks and its keywords cannot say.
pub fn unsaid(rule: &NumberRule) -> Option<&'static str> {
    let Span { least, greatest } = rule.span();
    match (rule.width, rule.min, rule.max) {
        (Width::Integer(..), ..) if greatest.float().max(-least.float()) > EXACT_IN_F64 => {
            Some("the spelling of a number past 10^15: digits alone, with no point or exponent")
        }
        (Width::Single, Excluded(_) | Unbounded, _)
        | (Width::Single, _, Excluded(_) | Unbounded) => {
            Some("that the number is within the bounds as a 32-bit float")
        }
        _ => None,
    }
}
