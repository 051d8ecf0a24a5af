//! `HexDigest` and `validate_hex_string`.

#![no_main]

use libfuzzer_sys::fuzz_target;
use naive_model::agree;

fuzz_target!(|text: &str| agree::hex_digest(text));
