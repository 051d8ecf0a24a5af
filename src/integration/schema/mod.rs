//! JSON Schemas, written once for schemars and utoipa.
//!
//! A schema is never stricter than its type. Where it is looser, its description says so.

pub(crate) mod number;
mod pattern;
#[cfg(feature = "_reports")]
mod report;
#[cfg(feature = "schemars")]
pub(crate) mod schemars;
#[cfg(feature = "utoipa")]
pub(crate) mod utoipa;

use serde_json::{Map, Value, json};

use crate::error::display::from_fn;
use crate::rule::TextRule;
use crate::types::checked::CheckedType;
use crate::types::collection::ScopeSet;
use crate::types::digest::HexDigest;
use crate::types::number::{Bounded, Number, NumberType, Timeout};
use crate::types::path::{ContainedPath, MAX_BYTES, RelativePath, Root};
use crate::types::text::{Scope, TextType};
use crate::types::visitor::Expectation;

/// A type whose schema refers to no other.
pub trait Describe: Expectation {
    /// Differs where the parameters do.
    fn schema_name() -> String {
        Self::NAME.to_owned()
    }

    /// The keywords that constrain a value.
    fn constraints() -> Value;

    /// What the type checks and the schema cannot say.
    fn unsaid() -> Option<&'static str> {
        None
    }
}

fn schema<T: Describe>() -> Map<String, Value> {
    let mut description = format!("{}: {}.", T::NAME, from_fn(T::expected));
    if let Some(unsaid) = T::unsaid() {
        description.push_str(&format!(
            " This schema is looser than the check, which also covers {unsaid}."
        ));
    }
    let mut schema =
        if let Value::Object(keywords) = T::constraints() { keywords } else { Map::new() };
    schema.insert("description".to_owned(), description.into());
    schema
}

const LOOSE_KEYS: &str = "No key may be given twice. This schema is looser than the check, since it \
    cannot say that, nor the rule of a key that is no string.";

fn text(rule: &TextRule) -> Value {
    let mut keywords = Map::from_iter([
        ("type".to_owned(), "string".into()),
        ("minLength".to_owned(), rule.min.into()),
        ("maxLength".to_owned(), rule.most_chars().into()),
        ("pattern".to_owned(), pattern::required(rule).into()),
    ]);
    keywords.extend(pattern::forbidden(rule).map(|pattern| ("not".to_owned(), not(&pattern))));
    keywords.into()
}

/// With its own `type`, so that it does not refuse the null of a nullable schema.
fn not(pattern: &str) -> Value {
    json!({ "type": "string", "pattern": pattern })
}

/// The description of a `checked_type!`, to go with the keywords of its inner type.
fn checked_description<T: CheckedType>() -> String {
    format!(
        "{}: {}. This schema is looser than the check, which it cannot say.",
        T::NAME,
        T::EXPECTED
    )
}

impl<T: TextType> Describe for T {
    fn schema_name() -> String {
        let name = <T as TextType>::NAME.to_owned();
        T::PARAMETERS.iter().fold(name, |name, parameter| format!("{name}_{parameter}"))
    }

    fn constraints() -> Value {
        text(T::RULE)
    }

    fn unsaid() -> Option<&'static str> {
        match (T::RULE.function.is_some(), T::RULE.limits_bytes()) {
            (true, true) => Some("the length in bytes, and a function of the type's own"),
            (true, false) => Some("a function of the type's own"),
            (false, true) => Some("the length in bytes"),
            (false, false) => None,
        }
    }
}

#[cfg(feature = "base64")]
impl<const MAX: usize> Describe for crate::types::base64::Base64<MAX> {
    fn schema_name() -> String {
        format!("Base64_{MAX}")
    }

    fn constraints() -> Value {
        // The last digit of a short group has no spare bit set.
        let whole = |digit: &str| {
            format!("(?:{digit}{{4}})*(?:{digit}[AQgw](?:==)?|{digit}{{2}}[AEIMQUYcgkosw048]=?)?")
        };
        json!({
            "type": "string",
            "maxLength": MAX.div_ceil(3).saturating_mul(4),
            "pattern": format!("^(?:{}|{})$", whole("[A-Za-z0-9+/]"), whole(r"[A-Za-z0-9_\-]")),
        })
    }

    fn unsaid() -> Option<&'static str> {
        (!MAX.is_multiple_of(3)).then_some("the exact number of bytes")
    }
}

impl<const N: usize> Describe for HexDigest<N> {
    fn schema_name() -> String {
        format!("HexDigest_{N}")
    }

    fn constraints() -> Value {
        text(&Self::DIGITS)
    }
}

impl<T: Number, const MIN: i128, const MAX: i128> Describe for Bounded<T, MIN, MAX> {
    fn schema_name() -> String {
        format!("Bounded_{}_{MIN}_{MAX}", T::NAME).replace('-', "minus")
    }

    fn constraints() -> Value {
        number::constraints(Self::RULE)
    }

    fn unsaid() -> Option<&'static str> {
        number::unsaid(Self::RULE)
    }
}

impl Describe for Timeout {
    fn constraints() -> Value {
        json!({
            "type": ["number", "string"],
            "minimum": Self::MIN,
            "maximum": Self::MAX,
            "pattern": r"^(?:[0-9]+(?:\.[0-9]+)? ?[a-z\xb5]+ ?)+$",
        })
    }

    fn unsaid() -> Option<&'static str> {
        Some("the units and the limits of a duration in text")
    }
}

impl Describe for ScopeSet {
    fn constraints() -> Value {
        let scope =
            format!("{}{{1,{}}}", pattern::class(&Scope::RULE.set, |_| true), Scope::RULE.max);
        // A counted group of 1,024 is more than common regex engines will compile.
        let too_many = format!("^{}", pattern::repeated("[^ ]* ", Self::MAX));
        json!({
            "type": ["string", "array"],
            "pattern": format!("^(?:{scope}(?: {scope})*)?$"),
            "not": not(&too_many),
            "items": text(&Scope::RULE),
            "maxItems": Self::MAX,
        })
    }
}

const PATH: TextRule = TextRule::PROMPT.min_chars(1).max_chars(MAX_BYTES);

impl Describe for RelativePath {
    fn constraints() -> Value {
        json!({
            "type": "string",
            "minLength": PATH.min,
            "maxLength": PATH.max,
            "pattern": r"^[^\x00-\x1f\x7f-\x9f\\]*$",
            "not": not(r"^/|^[A-Za-z]:|(?:^|/)\.\.(?:/|$)"),
        })
    }

    fn unsaid() -> Option<&'static str> {
        Some("the length in bytes, and on Windows the names of devices")
    }
}

impl Describe for Root {
    fn constraints() -> Value {
        text(&PATH)
    }

    fn unsaid() -> Option<&'static str> {
        Some("what is on the disk")
    }
}

impl<R> Describe for ContainedPath<R> {
    fn constraints() -> Value {
        Root::constraints()
    }

    fn unsaid() -> Option<&'static str> {
        Root::unsaid()
    }
}

#[cfg(feature = "url")]
impl Describe for crate::types::url::HttpUrl {
    fn constraints() -> Value {
        // No `format: uri`, which refuses much that the url crate accepts.
        json!({
            "type": "string",
            "maxLength": Self::TEXT.max,
            "pattern": r"^[Hh][Tt][Tt][Pp][Ss]?://[^\x00-\x1f\x7f-\x9f]*[^\x00-\x20\x7f-\x9f]$",
        })
    }

    fn unsaid() -> Option<&'static str> {
        Some("the rest of the URL's syntax")
    }
}

macro_rules! both {
    ($($generics:tt $type:ty;)+) => {$(
        crate::__schemars!($generics $type);
        crate::__utoipa!($generics $type);
    )+};
}

both! {
    [T: Number, const MIN: i128, const MAX: i128] Bounded<T, MIN, MAX>;
    [R] ContainedPath<R>;
    [] Root;
    [] ScopeSet;
    [] Timeout;
}

#[cfg(feature = "base64")]
both! {
    [const MAX: usize] crate::types::base64::Base64<MAX>;
}
