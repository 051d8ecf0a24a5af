//! `Params`.

use std::ops::Bound;

use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::error::ValidationError;
use crate::types::number::Timeout;

/// The facts behind a violation's message, for a client that translates it or marks a form.
///
/// None of them holds input. It serializes as an object of those that apply.
///
/// ```
/// # #[cfg(feature = "json")] {
/// use input_validation::{Port, json};
///
/// let report = json::from_str::<Port>("0").unwrap_err();
/// let params = report.violations()[0].params();
/// assert_eq!((params.min(), params.max()), (Some(1.0), Some(65535.0)));
/// assert_eq!(serde_json::json!(params), serde_json::json!({"min": 1, "max": 65535}));
/// # }
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Params {
    pub(crate) min: Option<Number>,
    pub(crate) max: Option<Number>,
    pub(crate) actual: Option<usize>,
    pub(crate) expected: Option<String>,
    pub(crate) found: Option<&'static str>,
    pub(crate) choices: Vec<String>,
    pub(crate) suggestion: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Number {
    Whole(i128),
    /// The bits of a finite `f64`.
    Float(u64),
}

impl Number {
    fn count(count: usize) -> Option<Self> {
        count.try_into().ok().map(Self::Whole)
    }

    fn parse(text: &str) -> Option<Self> {
        let float = || text.parse().ok().filter(|float: &f64| float.is_finite());
        text.parse().ok().map(Self::Whole).or_else(|| Some(Self::Float(float()?.to_bits())))
    }

    fn get(self) -> f64 {
        match self {
            Self::Whole(whole) => whole as f64,
            Self::Float(bits) => f64::from_bits(bits),
        }
    }
}

impl Params {
    /// The lower bound of a number, a length or a count. The message says if it is excluded.
    #[must_use]
    pub fn min(&self) -> Option<f64> {
        self.min.map(Number::get)
    }

    /// The upper bound of a number, a length or a count. The message says if it is excluded.
    #[must_use]
    pub fn max(&self) -> Option<f64> {
        self.max.map(Number::get)
    }

    /// The length or count that the input has. A refused number is never given.
    #[must_use]
    pub fn actual(&self) -> Option<usize> {
        self.actual
    }

    /// The kind of value that would do: `null`, `boolean`, `integer`, `number`, `string`,
    /// `array` or `object`. Several are joined by ` or `.
    #[must_use]
    pub fn expected(&self) -> Option<&str> {
        self.expected.as_deref()
    }

    /// The kind of value that the input has: one of those kinds, `date` or `bytes`.
    #[must_use]
    pub fn found(&self) -> Option<&str> {
        self.found
    }

    /// An enum's choices, or a struct's fields.
    #[must_use]
    pub fn choices(&self) -> &[String] {
        &self.choices
    }

    /// The choice that was most likely meant, if any is near.
    #[must_use]
    pub fn suggestion(&self) -> Option<&str> {
        self.suggestion.as_deref()
    }

    pub(crate) fn of(error: &ValidationError) -> Self {
        use ValidationError as E;

        let bound = |bound: &Bound<String>| match bound {
            Bound::Included(at) | Bound::Excluded(at) => Number::parse(at),
            Bound::Unbounded => None,
        };
        let count = Number::count;
        let (min, max, actual) = match *error {
            E::TooLong { actual, max } => (None, count(max), Some(actual)),
            E::TooShort { actual, min } | E::TooFewItems { actual, min } => {
                (count(min), None, Some(actual))
            }
            E::WrongLength { actual, expected } => (count(expected), count(expected), Some(actual)),
            E::TooManyItems { max } => (None, count(max), None),
            E::OutOfBounds { min, max } => {
                (Some(Number::Whole(min)), Some(Number::Whole(max)), None)
            }
            E::OutOfInterval { ref min, ref max } => (bound(min), bound(max), None),
            E::OutOfRange { ref min, ref max, .. } => {
                (Number::parse(min), Number::parse(max), None)
            }
            E::InvalidTimeout => {
                let seconds = |seconds: f64| Number::parse(&seconds.to_string());
                (seconds(Timeout::MIN), seconds(Timeout::MAX), None)
            }
            E::Concealed { min, max, .. } => (min.and_then(count), max.and_then(count), None),
            _ => (None, None, None),
        };
        Self { min, max, actual, ..Self::default() }
    }
}

impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self::Whole(whole) = *self else { return serializer.serialize_f64(self.get()) };
        match (u64::try_from(whole), i64::try_from(whole)) {
            (Ok(whole), _) => serializer.serialize_u64(whole),
            (_, Ok(whole)) => serializer.serialize_i64(whole),
            // Not every format has wider integers.
            _ => serializer.serialize_f64(self.get()),
        }
    }
}

impl Serialize for Params {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        macro_rules! those_that_apply {
            ($($name:literal: $value:expr,)+) => {{
                let count = [$($value.is_some()),+].into_iter().filter(|applies| *applies).count();
                let mut params = serializer.serialize_map(Some(count))?;
                $(if let Some(value) = $value {
                    params.serialize_entry($name, &value)?;
                })+
                params.end()
            }};
        }
        those_that_apply! {
            "min": self.min,
            "max": self.max,
            "actual": self.actual,
            "expected": self.expected(),
            "found": self.found,
            "choices": Some(&self.choices).filter(|choices| !choices.is_empty()),
            "suggestion": self.suggestion(),
        }
    }
}
