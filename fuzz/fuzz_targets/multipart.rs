//! `Identifier` and `validate_identifier`.

#![no_main]

use libfuzzer_sys::fuzz_target;
use naive_model::agree;

fuzz_target!(|input: (u8, &str)| agree::identifier(input.1, input.0.into()));
