//! Numbers, collections, URLs, errors, serde formats, the heap and the compiler's messages.

mod collections;
mod compile_fail;
mod formats;
mod golden;
mod heap;
mod limits;
mod messages;
mod numbers;
mod text;
mod url;

use std::fmt::Debug;

use input_validation::named_root;
use serde::de::DeserializeOwned;

named_root! { struct Package = env!("CARGO_MANIFEST_DIR"); }

/// Asserts that JSON `input` is no `T`, with a message that holds `reason`.
#[track_caller]
fn refused<T: DeserializeOwned + Debug>(input: &str, reason: &str) {
    let message = serde_json::from_str::<T>(input).unwrap_err().to_string();
    assert!(message.contains(reason), "{message}");
}
