//! `Bounded`, `Timeout` and `validate_range`.

#![no_main]

use libfuzzer_sys::fuzz_target;
use naive_model::agree;

fuzz_target!(|input: (i128, u8, [f64; 3])| {
    let (whole, shift, [value, min, max]) = input;
    // Shifted, since nearly every `i128` is beyond all bounds.
    agree::wholes(whole >> (shift % 128));
    agree::floats(value, min, max);
});
