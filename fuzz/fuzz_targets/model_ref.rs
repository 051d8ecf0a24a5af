//! `ModelRef`, `ProviderModelRef` and `validate_model_ref`.

#![no_main]

use libfuzzer_sys::fuzz_target;
use naive_model::agree;

fuzz_target!(|text: &str| agree::model_ref(text));
