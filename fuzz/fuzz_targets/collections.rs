//! `BoundedVec`, `OneOrMany`, `TextOr` and `UniqueMap`.

#![no_main]

use libfuzzer_sys::fuzz_target;
use naive_model::agree;

fuzz_target!(|text: &str| {
    agree::collections(&text.split_terminator(',').map(String::from).collect::<Vec<_>>());
});
