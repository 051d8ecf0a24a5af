//! Reports on JSON: planted faults, damaged documents and raw bytes.

#![no_main]

use libfuzzer_sys::fuzz_target;
use report_tests::{Edit, Format};

fuzz_target!(|input: (u8, Vec<Edit<'_>>, &[u8])| {
    let (mode, edits, bytes) = input;
    match mode % 3 {
        0 => Format::Json.finds_what_was_planted(bytes),
        1 => Format::Json.survives_damage(bytes, &edits),
        _ => Format::Json.survives(bytes),
    }
});
