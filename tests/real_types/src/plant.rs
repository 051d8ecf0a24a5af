//! The faults that can be planted in a valid document.

use serde_json::{Value, json};

/// Every planted string holds this.
pub(crate) const SECRET: &str = "hunter2";
/// A key that no struct has, and that is no identifier.
const STRANGE_KEY: &str = "k 9";

/// Another value for the one at `pointer`, or with `None` the removal of that field.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    pub(crate) pointer: String,
    pub(crate) value: Option<Value>,
}

/// Adds each fault below `value`: a value of another kind, bad text, or a removed field.
pub(crate) fn faults_of(value: &Value, pointer: &str, has_null: bool, faults: &mut Vec<Fault>) {
    let children: Vec<(String, &Value)> = match value {
        Value::Array(items) => items.iter().enumerate().map(|(i, v)| (i.to_string(), v)).collect(),
        Value::Object(entries) => {
            entries.iter().map(|(k, v)| (k.replace('~', "~0").replace('/', "~1"), v)).collect()
        }
        _ => return,
    };
    for (step, child) in children {
        let pointer = format!("{pointer}/{step}");
        let others = [json!(null), json!(true), json!(-4242.5), json!(4242), json!([]), json!({})];
        let others = others.into_iter().filter(|other| {
            std::mem::discriminant(other) != std::mem::discriminant(child)
                && (has_null || !other.is_null())
        });
        let values = others.chain([json!(format!("{SECRET} !"))]).map(Some);
        let values = values.chain(value.is_object().then_some(None));
        faults.extend(values.map(|value| Fault { pointer: pointer.clone(), value }));
        faults_of(child, &pointer, has_null, faults);
    }
}

/// Adds a fault for each object in `value`: its last value again, under a strange key.
pub(crate) fn strange_keys(value: &Value, pointer: &str, faults: &mut Vec<Fault>) {
    match value {
        Value::Array(items) => {
            for (index, item) in items.iter().enumerate() {
                strange_keys(item, &format!("{pointer}/{index}"), faults);
            }
        }
        Value::Object(entries) => {
            let value = entries.values().next_back().cloned();
            let pointer_to_key = format!("{pointer}/{STRANGE_KEY}");
            faults.extend(value.is_some().then_some(Fault { pointer: pointer_to_key, value }));
            for (key, entry) in entries {
                strange_keys(entry, &format!("{pointer}/{key}"), faults);
            }
        }
        _ => {}
    }
}

pub(crate) fn plant(document: &Value, faults: &[&Fault]) -> Value {
    let mut document = document.clone();
    for Fault { pointer, value } in faults {
        let (parent, key) = pointer.rsplit_once('/').unwrap();
        let key = key.replace("~1", "/").replace("~0", "~");
        match (document.pointer_mut(parent).unwrap(), value.clone()) {
            (Value::Array(items), Some(value)) => items[key.parse::<usize>().unwrap()] = value,
            (object, Some(value)) => object[key] = value,
            (object, None) => drop(object.as_object_mut().unwrap().remove(&key)),
        }
    }
    document
}

pub(crate) fn is_within(inner: &str, outer: &str) -> bool {
    inner.strip_prefix(outer).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}

pub(crate) fn is_related(one: &str, other: &str) -> bool {
    is_within(one, other) || is_within(other, one)
}
