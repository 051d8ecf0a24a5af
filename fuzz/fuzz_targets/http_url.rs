//! `HttpUrl`.

#![no_main]

use libfuzzer_sys::fuzz_target;
use naive_model::agree;

fuzz_target!(|text: &str| {
    agree::http_url(text);
    agree::http_url(&format!("https://{text}"));
});
