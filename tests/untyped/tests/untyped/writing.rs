//! Writes a JSON document as a person would write it in an untyped format: with no quotes.

use serde_json::{Map, Value};

fn plain(scalar: &Value) -> String {
    scalar.as_str().map_or_else(|| scalar.to_string(), str::to_owned)
}

pub fn yaml(value: &Value) -> String {
    match value {
        Value::Array(items) => format!("[{}]", Vec::from_iter(items.iter().map(yaml)).join(", ")),
        Value::Object(map) => {
            let entries = map.iter().map(|(key, value)| format!("{key}: {}", yaml(value)));
            format!("{{{}}}", Vec::from_iter(entries).join(", "))
        }
        scalar => plain(scalar),
    }
}

/// There is none for a document with a map inside it.
pub fn query(map: &Map<String, Value>) -> Option<String> {
    let mut pairs = Vec::new();
    for (name, value) in map {
        for item in value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice) {
            pairs.push((!item.is_object()).then(|| format!("{name}={}", plain(item)))?);
        }
    }
    Some(pairs.join("&"))
}

/// One setting of a document.
pub struct Variable {
    pub pointer: String,
    pub name: String,
    pub text: String,
}

/// A list of maps is one variable that holds JSON, unless `by_index`.
pub fn variables(value: &Value, by_index: bool) -> Vec<Variable> {
    let leaf = |text| vec![Variable { pointer: String::new(), name: String::new(), text }];
    let parts = match value {
        Value::Object(map) => Vec::from_iter(map.iter().map(|(key, part)| (key.clone(), part))),
        Value::Array(items) if !items.iter().any(Value::is_object) => {
            return leaf(Vec::from_iter(items.iter().map(plain)).join(","));
        }
        Value::Array(items) if by_index => (0..).map(|at| format!("{at}")).zip(items).collect(),
        Value::Array(_) => return leaf(value.to_string()),
        scalar => return leaf(plain(scalar)),
    };
    let mut all = Vec::new();
    for (key, part) in parts {
        let words = String::from_iter(key.char_indices().flat_map(|(at, char)| {
            (at > 0 && char.is_uppercase()).then_some('_').into_iter().chain(char.to_uppercase())
        }));
        all.extend(variables(part, by_index).into_iter().map(|inner| Variable {
            pointer: format!("/{key}{}", inner.pointer),
            name: if inner.name.is_empty() {
                words.clone()
            } else {
                words.clone() + "__" + &inner.name
            },
            text: inner.text,
        }));
    }
    all
}
