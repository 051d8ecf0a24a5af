//! Text as a number or a boolean.

use serde::de::{Error as _, Unexpected, Visitor};

use super::complaint::Seen;
use super::fault::Fault;
use super::tree::Dialect;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Scalar {
    Bool(bool),
    Unsigned(u64),
    Signed(i64),
    WideUnsigned(u128),
    WideSigned(i128),
    Float(f64),
    /// A number that no float can hold.
    Overflow(f64),
}

impl Scalar {
    /// Reads decimal `text`. Unless `wide`, a whole number past 64 bits is a float, as is `-0`.
    #[inline]
    pub(super) fn number(text: &str, wide: bool) -> Option<Self> {
        if let Ok(unsigned) = text.parse() {
            return Some(Self::Unsigned(unsigned));
        }
        Some(match (text.parse::<i128>(), text.parse::<u128>()) {
            (Ok(0), _) if !wide => Self::Float(-0.0),
            (Ok(whole), _) if i64::try_from(whole).is_ok() => Self::Signed(whole.try_into().ok()?),
            (Ok(whole), _) if wide => Self::WideSigned(whole),
            (_, Ok(whole)) if wide => Self::WideUnsigned(whole),
            _ => match text.parse::<f64>().ok()? {
                float if float.is_infinite() && !text.contains("inf") => Self::Overflow(float),
                float => Self::Float(float),
            },
        })
    }

    /// Reads untyped text as a number. Words such as `inf` are none, but YAML has its own.
    pub(crate) fn untyped_number(text: &str, dialect: Dialect, wide: bool) -> Option<Self> {
        let radix = |prefix: &str, radix: u32| {
            let digits = text.strip_prefix(prefix).filter(|digits| !digits.starts_with('+'))?;
            Self::number(&u128::from_str_radix(digits, radix).ok()?.to_string(), wide)
        };
        let yaml = || match (text, text.strip_prefix(['+', '-']).unwrap_or(text)) {
            (".nan" | ".NaN" | ".NAN", _) => Some(Self::Float(f64::NAN)),
            (_, ".inf" | ".Inf" | ".INF") => {
                Self::number(&text.replace('.', "").to_lowercase(), wide)
            }
            _ => radix("0x", 16).or_else(|| radix("0o", 8)),
        };
        match text.as_bytes() {
            b"-0" => Some(Self::Unsigned(0)),
            [b'0'..=b'9' | b'+' | b'-' | b'.', ..] => {
                let has_digit = text.bytes().any(|byte| byte.is_ascii_digit());
                let decimal = has_digit.then(|| Self::number(text, wide)).flatten();
                decimal.or_else(|| (dialect == Dialect::Yaml).then(yaml)?)
            }
            _ => None,
        }
    }

    pub(super) fn untyped_bool(text: &str) -> Option<Self> {
        let is = |words: [&str; 4]| words.iter().any(|word| word.eq_ignore_ascii_case(text));
        let value = is(["true", "yes", "on", "1"]);
        (value || is(["false", "no", "off", "0"])).then_some(Self::Bool(value))
    }

    /// What YAML 1.2's core schema makes of a plain scalar, unless that is text. `0644` stays
    /// text too, since it [may be octal](may_be_octal).
    pub(crate) fn core(text: &str) -> Option<Self> {
        match text {
            "true" | "True" | "TRUE" => Some(Self::Bool(true)),
            "false" | "False" | "FALSE" => Some(Self::Bool(false)),
            // A digest such as `12e4567` is no number that anybody meant.
            _ => Self::untyped_number(text, Dialect::Yaml, false)
                .filter(|number| !matches!(number, Self::Overflow(_)) && !may_be_octal(text)),
        }
    }

    /// How an error may name it: by its value, or by its kind alone.
    pub(super) fn ways_seen(self) -> [Seen; 2] {
        let value = match self {
            Self::Bool(value) => return [Seen::Bool(value), Seen::SomeBool],
            Self::Unsigned(value) => Seen::Whole(value),
            Self::Signed(value) => Seen::Whole(value.cast_unsigned()),
            Self::Float(value) | Self::Overflow(value) => Seen::Float(value.to_bits()),
            Self::WideUnsigned(_) | Self::WideSigned(_) => Seen::SomeNumber,
        };
        [value, Seen::SomeNumber]
    }

    #[inline]
    pub(super) fn visit<'de, V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        match self {
            Self::Bool(value) => visitor.visit_bool(value),
            Self::Unsigned(value) => visitor.visit_u64(value),
            Self::Signed(value) => visitor.visit_i64(value),
            Self::WideUnsigned(value) => visitor.visit_u128(value),
            Self::WideSigned(value) => visitor.visit_i128(value),
            Self::Float(value) => visitor.visit_f64(value),
            // The type's own refusal, if it has one, names its bounds.
            Self::Overflow(value) => visitor.visit_f64(value).and_then(|_| {
                Err(Fault::invalid_value(Unexpected::Float(value), &"a smaller number"))
            }),
        }
    }
}

/// Whether YAML 1.1 reads `text` as an octal number, and YAML 1.2 as another, decimal one.
pub(super) fn may_be_octal(text: &str) -> bool {
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
    digits.starts_with('0')
        && digits.trim_start_matches('0').len() > 1
        && digits.bytes().all(|digit| matches!(digit, b'0'..=b'7'))
}
