//! Rules with any character sets and lengths.

#![no_main]

use libfuzzer_sys::fuzz_target;
use naive_model::agree;

type Lengths = (Option<(u8, u8)>, Option<u8>);

fuzz_target!(|input: (u8, Lengths, String, [Option<String>; 3], &str)| {
    let (base, (lengths, max_bytes), allow, [forbid, starts_with, ends_with], text) = input;
    let recipe = agree::Recipe { base, allow, forbid, starts_with, ends_with, max_bytes, lengths };
    agree::rule(&recipe, text);
});
