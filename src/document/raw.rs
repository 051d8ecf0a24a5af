//! A value as JSON text, for serde_json's `RawValue`.

use std::fmt::Write as _;

use super::reader::Reader;
use super::scalar::Scalar;
use super::tree::{Dialect, Kind};

pub(super) fn json(value: Reader<'_, '_>) -> String {
    let mut json = String::new();
    write(value, &mut json);
    json
}

fn write(value: Reader<'_, '_>, json: &mut String) {
    let (kind, text) = (value.kind(), value.text());
    value.session.spend((text.len() / 64).saturating_add(1));
    let scalar = match kind {
        Kind::Null => return json.push_str("null"),
        Kind::Bool | Kind::Number if value.dialect == Dialect::Json => return json.push_str(&text),
        Kind::Bool | Kind::Number => Scalar::core(&text),
        Kind::Untyped if value.dialect == Dialect::Yaml => Scalar::core(&text),
        _ if kind.is_container() => return write_parts(value, json),
        _ => None,
    };
    // Writing to a `String` cannot fail.
    let _ = match scalar {
        Some(Scalar::Bool(value)) => write!(json, "{value}"),
        Some(Scalar::Unsigned(value)) => write!(json, "{value}"),
        Some(Scalar::Signed(value)) => write!(json, "{value}"),
        Some(Scalar::Float(value)) if value.is_finite() => write!(json, "{value:?}"),
        _ => return quote(&text, json),
    };
}

fn write_parts(container: Reader<'_, '_>, json: &mut String) {
    let reader = |view| Reader::new(container.session, view, container.dialect);
    let (open, close) = if container.kind().is_map() { ('{', '}') } else { ('[', ']') };
    json.push(open);
    for (position, (key, value)) in container.parts().enumerate() {
        json.extend((position > 0).then_some(','));
        if let Some(key) = key {
            quote(&reader(key).text(), json);
            json.push(':');
        }
        write(reader(value), json);
    }
    json.push(close);
}

fn quote(text: &str, json: &mut String) {
    json.push('"');
    for char in text.chars() {
        match char {
            '"' | '\\' | '\0'..' ' => json.push_str(&format!("\\u{:04x}", u32::from(char))),
            _ => json.push(char),
        }
    }
    json.push('"');
}
