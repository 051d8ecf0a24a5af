//! What a YAML tag means for its node.
//!
//! A password that starts with `!!` and lacks its quotes is a tag with no value. So we refuse a
//! `!!` tag that YAML does not define, and one whose value does not fit it.

use std::borrow::Cow;

use granit_parser::Tag;

use crate::document::tree::Kind;

/// Why a tag is refused. It names neither the tag nor the value, since they may be a secret.
type Reason = &'static str;

const UNKNOWN: Reason = "YAML defines no such tag; quote text that starts with `!`";
const MISFIT: Reason =
    "the value does not fit its `!!` tag; correct it, or quote text that starts with `!`";

/// The name in `!!name`, however the tag is spelled.
fn standard(tag: &Tag) -> Option<Cow<'_, str>> {
    tag.suffix_in_namespace("tag:yaml.org,2002:")
}

/// The name in a local tag, such as `!Variant`.
pub(super) fn variant(tag: Option<&Tag>) -> Option<&str> {
    tag.filter(|tag| tag.handle() == "!" && !tag.suffix().is_empty()).map(Tag::suffix)
}

pub(super) fn is_merge(tag: &Tag) -> bool {
    standard(tag).is_some_and(|name| name == "merge")
}

/// The kind of node that a standard tag is for. Those of YAML 1.1 are known too.
fn kind_for(name: &str) -> Result<Kind, Reason> {
    match name {
        "null" => Ok(Kind::Null),
        "bool" | "int" | "float" => Ok(Kind::Untyped),
        "str" | "binary" | "timestamp" | "merge" | "value" => Ok(Kind::Text),
        "seq" | "omap" | "pairs" => Ok(Kind::List),
        "map" | "set" => Ok(Kind::Map),
        _ => Err(UNKNOWN),
    }
}

/// Checks the tag of a list or map.
pub(super) fn check_container(kind: Kind, tag: Option<&Tag>) -> Result<(), Reason> {
    match tag.and_then(standard) {
        Some(name) if kind_for(&name)? != kind => Err(MISFIT),
        _ => Ok(()),
    }
}

/// A scalar's kind and text in the tree. A plain scalar is one with no quotes, `|` or `>`.
#[inline]
pub(super) fn scalar<'a>(
    value: &'a str,
    is_plain: bool,
    tag: Option<&Tag>,
) -> Result<(Kind, &'a str), Reason> {
    if let Some(tag) = tag {
        if let Some(name) = standard(tag) {
            return standard_scalar(&name, value);
        }
        // A bare `!` asks for text.
        if tag.parts() == ("", "!") {
            return Ok((Kind::Text, value));
        }
        // `!<hunter2>` is a tag too. It names no variant, so nothing of it would be left.
        if is_plain && value.is_empty() && variant(Some(tag)).is_none() {
            return Err(UNKNOWN);
        }
    }
    let kind = match is_plain {
        true if is_null(value) => Kind::Null,
        true => Kind::Untyped,
        false => Kind::Text,
    };
    Ok((kind, value))
}

fn standard_scalar<'a>(name: &str, value: &'a str) -> Result<(Kind, &'a str), Reason> {
    let kind = kind_for(name)?;
    let fits = match (name, value) {
        // Without its tag, such a word would be text for a type that takes anything.
        ("bool", "yes" | "Yes" | "YES" | "on" | "On" | "ON") => return Ok((Kind::Bool, "true")),
        ("bool", "no" | "No" | "NO" | "off" | "Off" | "OFF") => return Ok((Kind::Bool, "false")),
        ("bool", "true" | "True" | "TRUE" | "false" | "False" | "FALSE") => true,
        ("str", _) | ("merge", "<<") | ("value", "=") => true,
        ("null", _) => is_null(value),
        ("int", _) => is_integer(value),
        ("float", _) => is_float(value),
        ("binary", _) => value.bytes().all(is_base64_or_space),
        ("timestamp", _) => starts_with_date(value),
        _ => false,
    };
    if fits { Ok((kind, value)) } else { Err(MISFIT) }
}

fn is_null(value: &str) -> bool {
    matches!(value, "" | "~" | "null" | "Null" | "NULL")
}

fn unsigned(value: &str) -> &str {
    value.strip_prefix(['+', '-']).unwrap_or(value)
}

fn is_digits(text: &str, radix: u32) -> bool {
    !text.is_empty() && text.chars().all(|char| char.is_digit(radix))
}

fn is_integer(value: &str) -> bool {
    match value.split_at_checked(2) {
        Some(("0x", digits)) => is_digits(digits, 16),
        Some(("0o", digits)) => is_digits(digits, 8),
        _ => is_digits(unsigned(value), 10),
    }
}

fn is_float(value: &str) -> bool {
    value.parse().is_ok_and(f64::is_finite)
        || matches!(unsigned(value), ".inf" | ".Inf" | ".INF")
        || matches!(value, ".nan" | ".NaN" | ".NAN")
}

fn is_base64_or_space(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte.is_ascii_whitespace() || b"+/=".contains(&byte)
}

/// The type that reads a timestamp gets it as text, and judges the rest.
fn starts_with_date(value: &str) -> bool {
    let date = value.split(['T', 't', ' ', '\t']).next().unwrap_or_default();
    date.split('-').map(|part| is_digits(part, 10)).eq([true; 3])
}
