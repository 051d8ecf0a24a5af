//! The code and message for each cause. No part of them comes from the input.

use super::fault::{Cause, Names};
use super::tree::{Id, Kind, Tree};
use crate::error::escape::Escaped;

pub(crate) const DUPLICATE: (&str, &str) = ("duplicate_field", "is given more than once; keep one");

const DATE: &str = "a date or time";

/// For a fault at a node that [`found`] names.
pub(super) fn describe(cause: &Cause, found: &str) -> (&'static str, String) {
    match cause {
        // toml hands a date over as a map with a private key, which is not the writer's concern.
        Cause::Refused(..) | Cause::UnknownField(_) | Cause::Missing(_) if found == DATE => {
            ("wrong_type", format!("expected an object, found {DATE}"))
        }
        Cause::Refused(error, message) => (error.code(), message.clone()),
        Cause::WrongType { expected, .. } => {
            ("wrong_type", format!("expected {}, found {found}", plain(expected)))
        }
        Cause::WrongValue { expected } => {
            ("invalid", format!("is not valid; expected {}", plain(expected)))
        }
        Cause::WrongLength { expected } => {
            ("invalid", format!("has the wrong length; expected {}", plain(expected)))
        }
        Cause::UnknownVariant(allowed) => {
            ("unknown_variant", format!("is not a known choice{}", one_of(allowed)))
        }
        Cause::UnknownField(allowed) => {
            ("unknown_field", format!("is not a known field{}", one_of(allowed)))
        }
        Cause::Missing(_) => ("missing_field", "is missing; add it".to_owned()),
        Cause::Duplicate(_) => (DUPLICATE.0, DUPLICATE.1.to_owned()),
        Cause::Rule(_) | Cause::Foreign(_) | Cause::Opaque | Cause::Interrupt => {
            ("invalid", "is not valid".to_owned())
        }
    }
}

fn one_of(names: Names) -> String {
    let quoted: Vec<String> = names.iter().map(|name| format!("`{}`", Escaped(name))).collect();
    match quoted.as_slice() {
        [] => String::new(),
        [only] => format!("; expected {only}"),
        _ => format!("; expected one of {}", quoted.join(", ")),
    }
}

/// What kind of value `id` is.
pub(super) fn found(tree: &Tree, id: Id) -> &'static str {
    match tree.node(id).kind {
        Kind::Null => "null",
        Kind::Bool => "a boolean",
        Kind::Number if tree.text(id).contains(['.', 'e', 'E']) => "a decimal number",
        Kind::Number => "a number",
        Kind::Text | Kind::Loose => "text",
        Kind::Date => DATE,
        Kind::List => "a list",
        Kind::Map => "an object",
    }
}

/// Puts serde's Rust-flavoured expectations in words for whoever wrote the document.
fn plain(expected: &str) -> String {
    let whole = |min: i64, max: u64| format!("a whole number from {min} to {max}");
    let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| expected.starts_with(prefix));
    match expected {
        "u8" => whole(0, u8::MAX.into()),
        "u16" => whole(0, u16::MAX.into()),
        "u32" => whole(0, u32::MAX.into()),
        "i8" => whole(i8::MIN.into(), 127),
        "i16" => whole(i16::MIN.into(), 32_767),
        "i32" => whole(i32::MIN.into(), 2_147_483_647),
        "u64" | "usize" => "a whole number of up to 64 bits, not negative".to_owned(),
        "i64" | "isize" => "a whole number of up to 64 bits".to_owned(),
        "f32" | "f64" => "a number".to_owned(),
        "a string" => "text".to_owned(),
        "a boolean" => "true or false".to_owned(),
        "a sequence" => "a list".to_owned(),
        "variant identifier" | "string or map" | "map with a single key" => {
            "the name of a choice".to_owned()
        }
        _ if starts(&["enum ", "variant of enum "]) => "the name of a choice".to_owned(),
        _ if expected == "a map"
            || starts(&["struct ", "internally tagged ", "adjacently tagged "]) =>
        {
            "an object".to_owned()
        }
        _ => Escaped(expected).to_string(),
    }
}
