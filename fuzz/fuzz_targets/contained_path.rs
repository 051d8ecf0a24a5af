//! `ContainedPath`, `validate_path`, `open` and `Root::create`, among links in a temporary folder.

#![no_main]

use libfuzzer_sys::fuzz_target;
use naive_model::agree;

fuzz_target!(|input: ([[u8; 4]; 3], u8, &[u8])| agree::resolution(input.0, input.2, input.1));
