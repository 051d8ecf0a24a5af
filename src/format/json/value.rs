//! Reads a type from a `serde_json::Value`.

use serde::de::DeserializeOwned;
use serde_json::Value;

use super::guard::Settings;
use super::private_maps;
use crate::document::Limits;
use crate::document::tree::{Dialect, Kind, Origin, Tree};
use crate::format::{self, tally::Tally};
use crate::report::Report;

/// Reads a `T` from JSON that is already parsed, such as the arguments of a tool call.
///
/// # Errors
///
/// A [`Report`] of every fault found, within the default [`Limits`]. Its violations have no
/// locations, and come in the order of the value's own keys.
///
/// ```
/// use input_validation::{Identifier, Port, json};
///
/// #[derive(Debug, serde::Deserialize)]
/// struct Node { id: Identifier, port: Port }
///
/// let report = json::from_value::<Node>(serde_json::json!({"id": "a b", "port": 0})).unwrap_err();
/// let pointers: Vec<&str> = report.violations().iter().map(|v| v.pointer()).collect();
/// assert_eq!(pointers, ["/id", "/port"]);
/// ```
pub fn from_value<T: DeserializeOwned>(value: Value) -> Result<T, Report> {
    from_value_with(value, Limits::new())
}

/// [`from_value`] with limits of your own.
///
/// A key or string counts as its bytes and one more, and any other value as two bytes. So a value
/// is within `max_bytes` if its JSON is.
///
/// # Errors
///
/// A [`Report`] of every fault found, within `limits`.
///
/// ```
/// # use input_validation::{Limits, json};
/// let value = serde_json::json!([[1]]);
/// let report = json::from_value_with::<[[u8; 1]; 1]>(value, Limits::new().max_depth(1)).unwrap_err();
/// assert_eq!(report.violations()[0].code(), "too_deep");
/// ```
pub fn from_value_with<T: DeserializeOwned>(value: Value, limits: Limits) -> Result<T, Report> {
    if let Err(report) = measure(&value, 0, &mut Tally::new(&limits)) {
        drop_without_recursion(value);
        return Err(report);
    }
    let settings = Settings { depth_is_checked: true, ..Settings::new(&limits) };
    let read = |settings: Settings| T::deserialize(settings.guard(&value)).ok();
    read(settings)
        .or_else(|| {
            can_respell(&value).then(|| read(Settings { may_respell: true, ..settings }))?
        })
        .ok_or_else(|| {
            let mut tree = Tree::default();
            add(&value, &mut tree);
            format::explain::<T>(&tree, None, &limits)
        })
}

/// Checks `value`, which is at `level`, against the limits of size and depth.
fn measure(value: &Value, level: usize, tally: &mut Tally<'_>) -> Result<(), Report> {
    tally.count(value.as_str().map_or(0, str::len))?;
    match value {
        Value::Array(items) => {
            let level = tally.inside(level)?;
            items.iter().try_for_each(|item| measure(item, level, tally))
        }
        Value::Object(entries) => {
            let level = tally.inside(level)?;
            entries.iter().try_for_each(|(key, value)| {
                tally.count(key.len()).and_then(|()| measure(value, level, tally))
            })
        }
        _ => Ok(()),
    }
}

/// Drops a value of any depth. Its own `Drop` takes stack for each level.
fn drop_without_recursion(value: Value) {
    let holds_more = |value: &Value| value.is_array() || value.is_object();
    let mut left = vec![value];
    while let Some(value) = left.pop() {
        match value {
            Value::Array(items) => left.extend(items.into_iter().filter(holds_more)),
            Value::Object(entries) => left.extend(entries.into_values().filter(holds_more)),
            _ => {}
        }
    }
}

fn can_respell(value: &Value) -> bool {
    match value {
        Value::Number(number) => private_maps::can_respell(&number.to_string()),
        Value::Array(items) => items.iter().any(can_respell),
        Value::Object(entries) => entries.values().any(can_respell),
        _ => false,
    }
}

/// Adds `value` to the tree that the search needs.
fn add(value: &Value, tree: &mut Tree) {
    let origin = Origin::new(Dialect::Json, 0);
    let (kind, text): (Kind, &str) = match value {
        Value::Array(items) => {
            tree.open(Kind::List, "", origin);
            items.iter().for_each(|item| add(item, tree));
            return tree.close();
        }
        Value::Object(entries) => {
            tree.open(Kind::Map, "", origin);
            for (key, value) in entries {
                tree.push(Kind::Text, key, origin);
                add(value, tree);
            }
            return tree.close();
        }
        Value::Null => (Kind::Null, "null"),
        Value::Bool(value) => (Kind::Bool, if *value { "true" } else { "false" }),
        Value::Number(number) => (Kind::Number, &number.to_string()),
        Value::String(text) => (Kind::Text, text),
    };
    tree.push(kind, text, origin);
}
