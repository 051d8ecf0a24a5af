//! `NonBlank`, `EnvName`, `Scope`, `ScopeSet` and `Jwt`.

#![no_main]

use libfuzzer_sys::fuzz_target;
use naive_model::agree;

fuzz_target!(|text: &str| agree::config_and_auth(text));
