//! Rules with any character sets and lengths.

#![no_main]

use libfuzzer_sys::fuzz_target;
use naive_model::agree;

type Lengths = Option<(u8, u8)>;

fuzz_target!(|input: (u8, Lengths, String, Option<String>, &str)| {
    let (base, lengths, allow, starts_with, text) = input;
    agree::rule(&agree::Recipe { base, allow, starts_with, lengths }, text);
});
