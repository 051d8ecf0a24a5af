//! `SanitizedText` and `sanitize_string`.

#![no_main]

use libfuzzer_sys::fuzz_target;
use naive_model::agree;

fuzz_target!(|text: &str| agree::sanitized_text(text));
