//! What a type tells serde that it expects, in words for whoever wrote the document.

use crate::error::escape::Escaped;

/// A kind of value, as JSON Schema names them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sort {
    Null,
    Boolean,
    Integer,
    Number,
    String,
    Array,
    Object,
}

impl Sort {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Null => "null",
            Self::Boolean => "boolean",
            Self::Integer => "integer",
            Self::Number => "number",
            Self::String => "string",
            Self::Array => "array",
            Self::Object => "object",
        }
    }
}

const PAYLOAD: &str = "an object that gives this choice its value";
const CHOICE: &str = "the name of a choice";

/// Whether serde's derive says this of a struct, which it would also fill from a list.
pub(crate) fn is_struct(expected: &str) -> bool {
    let starts = ["struct ", "internally tagged ", "adjacently tagged "];
    starts.iter().any(|start| expected.starts_with(start))
}

/// Whether serde says this of a list of any length.
pub(crate) fn is_sequence(expected: &str) -> bool {
    expected == "a sequence"
}

/// Whether these are words of serde or its derives, which [`plain`] replaces with ours.
pub(crate) fn is_from_serde(expected: &str) -> bool {
    translate(expected).is_some()
}

/// Takes the Rust out of what serde and its derives say.
pub(crate) fn plain(expected: &str) -> String {
    translate(expected).unwrap_or_else(|| Escaped(expected).to_string())
}

fn translate(expected: &str) -> Option<String> {
    let starts = |starts: &[&str]| starts.iter().any(|start| expected.starts_with(start));
    let last_count = || expected.rsplit(' ').find_map(|word| word.parse::<usize>().ok());
    if let Some(whole) = whole_number(expected) {
        return Some(whole);
    }
    if let Some(whole) = expected.strip_prefix("a nonzero ").and_then(whole_number) {
        return Some(format!("{whole}, but not 0"));
    }
    let words = match expected {
        "f32" | "f64" | "a JSON number" => "a number",
        "a string" | "a borrowed string" | "path string" => "text",
        "a character" => "text of one character",
        "a boolean" => "true or false",
        "a sequence" => "a list",
        "a map" => "an object",
        "an empty array" => "an empty list",
        "field identifier" => "the name of a field",
        "variant identifier" | "string or map" | "map with a single key" => CHOICE,
        "newtype variant" | "tuple variant" | "struct variant" | PAYLOAD => PAYLOAD,
        _ if starts(&["enum ", "variant of enum ", "variant index "]) => CHOICE,
        _ if expected == "unit" || starts(&["unit struct ", "unit variant"]) => "null",
        _ if is_struct(expected) => "an object",
        _ if starts(&["tuple ", "a tuple of size ", "an array of "])
            || expected.ends_with(" in sequence") =>
        {
            return Some(match last_count() {
                Some(1) => "a list of 1 item".to_owned(),
                Some(count) => format!("a list of {count} items"),
                None => "a list".to_owned(),
            });
        }
        _ => return None,
    };
    Some(words.to_owned())
}

/// The range of the integer type that has this name.
pub(crate) fn range(name: &str) -> Option<(i128, i128)> {
    Some(match name {
        "u8" => (0, u8::MAX.into()),
        "u16" => (0, u16::MAX.into()),
        "u32" => (0, u32::MAX.into()),
        "u64" | "usize" => (0, u64::MAX.into()),
        "i8" => (i8::MIN.into(), i8::MAX.into()),
        "i16" => (i16::MIN.into(), i16::MAX.into()),
        "i32" => (i32::MIN.into(), i32::MAX.into()),
        "i64" | "isize" => (i64::MIN.into(), i64::MAX.into()),
        _ => return None,
    })
}

fn whole_number(name: &str) -> Option<String> {
    Some(match name {
        "u64" | "usize" => "a whole number of up to 64 bits, not negative".to_owned(),
        "i64" | "isize" => "a whole number of up to 64 bits".to_owned(),
        "u128" => "a whole number of up to 128 bits, not negative".to_owned(),
        "i128" => "a whole number of up to 128 bits".to_owned(),
        _ => range(name).map(|(min, max)| format!("a whole number from {min} to {max}"))?,
    })
}

/// The kind of value that is expected, if the words start by naming one.
pub(crate) fn sort(expected: &str) -> Option<Sort> {
    let words = plain(expected);
    let words =
        ["a ", "an "].iter().find_map(|article| words.strip_prefix(article)).unwrap_or(&words);
    let sorts: [(&[&str], Sort); 7] = [
        (&["null"], Sort::Null),
        (&["true or false", "bool"], Sort::Boolean),
        (&["whole number", "integer"], Sort::Integer),
        (&["number", "finite number", "float"], Sort::Number),
        (&["text", CHOICE], Sort::String),
        (&["list", "empty list", "sequence", "array", "set"], Sort::Array),
        (&["object", "map"], Sort::Object),
    ];
    let fits = |starts: &[&str]| starts.iter().any(|start| words.starts_with(start));
    sorts.iter().find(|(starts, _)| fits(starts)).map(|(_, sort)| *sort)
}
