//! Numbers, collections, URLs, errors, serde formats, the heap and the compiler's messages.

mod any_precision;
mod collections;
mod compile_fail;
mod dates;
mod formats;
mod golden;
mod heap;
mod limits;
mod messages;
mod numbers;
mod own_numbers;
mod text;
mod timeouts;
mod url;
mod wrong_kind;

use std::fmt::Debug;

use input_validation::named_root;
use serde::Deserialize;
use serde::de::DeserializeOwned;

named_root! { struct Package = env!("CARGO_MANIFEST_DIR"); }

/// Asserts that JSON `input` is no `T`, with a message that holds `reason`.
#[track_caller]
fn refused<T: DeserializeOwned + Debug>(input: &str, reason: &str) {
    let message = serde_json::from_str::<T>(input).unwrap_err().to_string();
    assert!(message.contains(reason), "{message}");
}

/// Reads JSON `input` as a `T`: alone, and from each of serde's buffers.
fn each_way<T: DeserializeOwned>(input: &str) -> [Result<T, String>; 4] {
    #[derive(Deserialize)]
    struct Field<T> {
        field: T,
    }
    #[derive(Deserialize)]
    struct Flat<T> {
        #[serde(flatten)]
        inner: Field<T>,
    }
    #[derive(Deserialize)]
    #[serde(tag = "type")]
    enum Tagged<T> {
        Only { field: T },
    }
    let object = format!(r#"{{"type": "Only", "field": {input}}}"#);
    [
        serde_json::from_str(input),
        serde_json::from_reader(input.as_bytes()),
        serde_json::from_str(&object).map(|flat: Flat<T>| flat.inner.field),
        serde_json::from_str(&object).map(|Tagged::Only { field }| field),
    ]
    .map(|read| read.map_err(|error| error.to_string()))
}
