//! `Text`, `Line`, `Email`, `Hostname`, `FileName`, `Base64` and `Secret`.

#![no_main]

use libfuzzer_sys::fuzz_target;
use naive_model::agree;

fuzz_target!(|text: &str| {
    agree::everyday(text);
    agree::base64(text);
});
