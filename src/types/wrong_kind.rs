//! Refuses a value of the wrong kind without printing it, as serde's own wording would.

use std::fmt;

use serde::de::{Error, Expected, Unexpected};

use crate::error::handoff;
use crate::types::visitor::Lent;

/// Visitor methods that refuse each of these kinds: `numbers`, `booleans`, `text`.
macro_rules! refuse_unseen {
    (numbers) => {
        $crate::types::wrong_kind::refuse_unseen! { "a number":
            visit_i64(i64) visit_i128(i128) visit_u64(u64) visit_u128(u128) visit_f64(f64)
        }
    };
    (booleans) => {
        $crate::types::wrong_kind::refuse_unseen!("a boolean": visit_bool(bool));
    };
    (text) => {
        fn visit_str<E: serde::de::Error>(self, text: &str) -> Result<Self::Value, E> {
            Err($crate::types::wrong_kind::wrong_text(text, &self))
        }
    };
    ($found:literal: $($method:ident($type:ty))+) => {$(
        fn $method<E: serde::de::Error>(self, _: $type) -> Result<Self::Value, E> {
            Err(E::invalid_type(serde::de::Unexpected::Other($found), &self))
        }
    )+};
    ($first:ident, $($kind:ident),+) => {
        $crate::types::wrong_kind::refuse_unseen!($first);
        $crate::types::wrong_kind::refuse_unseen!($($kind),+);
    };
}
pub(crate) use refuse_unseen;

/// The error for text where another kind belongs.
#[cold]
pub(crate) fn wrong_text<E: Error>(text: &str, expected: &dyn Expected) -> E {
    E::invalid_type(Unexpected::Other("text"), &InsteadOf(text, expected))
}

/// What is expected instead of some text. It offers the text's address, by which our readers
/// find its place in the document, and prints nothing of the text.
pub(super) struct InsteadOf<'a>(pub(super) &'a str, pub(super) &'a dyn Expected);

impl Expected for InsteadOf<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        handoff::offer(|| Lent(self.0.as_ptr().addr()));
        Expected::fmt(self.1, f)
    }
}

/// The kind of value that `found` starts by quoting, in serde's wording: `string "…"`.
pub(super) fn quoted_kind(found: &str) -> Option<&'static str> {
    match found.split_once(' ')?.0 {
        "string" | "character" => Some("text"),
        "integer" | "floating" => Some("a number"),
        "boolean" => Some("a boolean"),
        _ => None,
    }
}

/// Takes the value out of `invalid type: string "…", expected …`, if that is what `visitor`
/// expects. An error from further in, such as from a list's item, is left as it is.
///
/// serde_json and serde's buffers word this error without a call to the visitor. What follows
/// the value is kept, and serde_json reads its line and column back from that.
#[cold]
pub(crate) fn unquoted<E: Error>(error: E, visitor: &dyn Expected) -> E {
    let message = error.to_string();
    let Some(found) = message.strip_prefix("invalid type: ").and_then(quoted_kind) else {
        return error;
    };
    let expected = format!(", expected {visitor}");
    match message.rsplit_once(&expected) {
        Some((_, place)) => E::custom(format_args!("invalid type: {found}{expected}{place}")),
        None => error,
    }
}
