//! Reports on YAML: raw bytes, and texts made of its punctuation.

#![no_main]

use config_tests::{pieces, survives};
use libfuzzer_sys::fuzz_target;

fuzz_target!(|bytes: &[u8]| {
    survives(&String::from_utf8_lossy(bytes));
    survives(&pieces(bytes));
});
