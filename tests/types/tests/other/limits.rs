//! Each stated limit: at it, one over, and at 100 times it. Those of paths on a disk are with
//! the other tests of paths.

use std::fmt::Debug;

use input_validation::*;
use serde::de::DeserializeOwned;
use serde_json::json;

use crate::heap::measure;

/// `input(size)` passes up to `limit`, and beyond it is refused for `reason`, with no more
/// memory at 100 times the limit than just over it.
#[track_caller]
fn holds<T: DeserializeOwned + Debug>(
    limit: usize,
    reason: &str,
    input: impl Fn(usize) -> serde_json::Value,
) {
    let read = |size| {
        let json = input(size).to_string();
        measure(|| serde_json::from_str::<T>(&json).map(drop).map_err(|error| error.to_string()))
    };
    assert_eq!(read(limit).0, Ok(()));
    let [(over, bytes), (far_over, far_bytes)] = [limit + 1, limit * 100].map(read);
    for message in [over.unwrap_err(), far_over.unwrap_err()] {
        assert!(message.contains(reason), "{message}");
    }
    // The allowance is for a longer number in the message.
    assert!(far_bytes <= bytes + 512, "{bytes} bytes grew to {far_bytes}");
}

#[track_caller]
fn text<T: DeserializeOwned + Debug>(limit: usize, start: &str, filler: &str) {
    let input = |size: usize| json!(start.to_owned() + &filler.repeat(size - start.len()));
    holds::<T>(limit, &format!("the most is {limit}"), input);
}

#[test]
fn text_is_held_to_its_length() {
    text::<Identifier>(256, "", "a");
    text::<ModelRef>(512, "", "a");
    text::<ProviderModelRef>(512, "", "@");
    text::<Prompt>(100_000, "", "é");
    text::<SanitizedText>(100_000, "", "a");
    text::<NonBlank>(100_000, "a", " ");
    text::<EnvName>(256, "", "_");
    text::<Scope>(256, "", "a");
    text::<Jwt>(4096, "aa.aa.", "a");
    text::<RelativePath>(4096, "", "a");
    text::<HttpUrl>(8192, "https://example.com/", "a");
    holds::<HexDigest<64>>(64, "expected 64 hex digits", |size| json!("a".repeat(size)));
}

#[test]
fn collections_are_held_to_their_count() {
    let list = |size| json!(vec!["a"; size]);
    holds::<BoundedVec<Identifier, 0, 50>>(50, "the most is 50", list);
    holds::<OneOrMany<Identifier, 50>>(50, "the most is 50", list);
    holds::<ScopeSet>(1024, "the most is 1024", list);
    holds::<ScopeSet>(1024, "the most is 1024", |size| json!(vec!["a"; size].join(" ")));
    let map = |size| (0..size).map(|key: usize| (key.to_string(), 0)).collect();
    holds::<UniqueMap<Identifier, u8, 50>>(50, "the most is 50", map);
}

#[test]
#[cfg(target_pointer_width = "64")]
fn numbers_are_held_to_their_bounds() {
    holds::<Port>(65_535, "expected 1 to 65535", |size| json!(size));
    holds::<Timeout>(1_000_000_000, "to 1000000000 seconds", |size| json!(size));
}
