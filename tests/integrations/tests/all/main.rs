//! Each integration against the real library, and a marker secret through all of them.

#![allow(dead_code, reason = "most fields here are only read by serde")]

mod arguments;
mod axum_bodies;
mod axum_urls;
mod databases;
mod emails;
mod generators;
mod http;
mod no_echo;
mod openapi;
mod patterns;
mod report_schemas;
mod schemas;
mod tool_calls;

use input_validation::{TextRule, named_root, number_type, text_type};

named_root! { pub struct Package = env!("CARGO_MANIFEST_DIR"); }

// A user's own types, one for each way to build a rule.
text_type! {
    pub struct Pool = TextRule::IDENTIFIER.min_chars(2).max_chars(6);
    pub struct Dotted = TextRule::IDENTIFIER.allow("./\\");
    pub struct Marks = TextRule::ascii("]^[\\&~a-").starts_with("a]").min_chars(0).max_chars(5);
    pub struct Note = TextRule::SANITIZED_TEXT.allow("\x1b").max_chars(4);
    pub struct Slug = TextRule::ascii("a-z0-9-").starts_with("a-z").ends_with("0-9").max_bytes(9);
    pub struct Title = TextRule::LINE.min_chars(2).max_chars(8).forbid("<>_").expected("a title");
    pub struct Pair = TextRule::ascii("a-z:").max_chars(40)
        .satisfies(|text| text.matches(':').count() == 1, "one colon")
        .example("repo:read");
}

number_type! {
    pub struct TopP(f64) { above: 0.0, at_most: 1.0, default: 1.0 }
    pub struct Rate(f32) { at_least: 0.25, below: 1.0 }
    pub struct Loss(f64) { below: -2.0 }
    pub struct Workers(u16) { above: 0, default: 4 }
}

/// Calls `$test::<T>()` for each type that is read from text and needs no disk.
macro_rules! each_text_type {
    ($test:ident) => {{
        use input_validation::*;
        use $crate::{Dotted, Marks, Note, Pair, Pool, Slug, Title};
        $crate::each!($test: Identifier, ModelRef, ProviderModelRef, Prompt, SanitizedText, NonBlank,
            EnvName, Scope, ScopeSet, Jwt, HexDigest<4>, HexDigest<64>, HttpUrl, RelativePath,
            Pool, Dotted, Marks, Note, Pair, Slug, Title, Text<1, 9>, Line<0, 9>, Email, Hostname,
            FileName, Base64<6>);
    }};
}

/// Calls `$test::<T>()` for numbers of each kind.
macro_rules! each_number_type {
    ($test:ident) => {{
        use input_validation::*;
        use $crate::{Loss, Rate, TopP, Workers};
        $crate::each!($test: TopP, Rate, Loss, Workers, Port, Timeout, Bounded<i8, -3, 3>, Bounded<f32, 0, 2>, Bounded<f64, -1, 1>,
            Bounded<u64, 0, { u64::MAX as i128 }>, Bounded<i64, { i64::MIN as i128 }, -1>);
    }};
}

/// Calls `$test::<T>()` for each collection.
macro_rules! each_collection_type {
    ($test:ident) => {{
        use input_validation::*;
        use $crate::Pool;
        $crate::each!($test: BoundedVec<Pool, 1, 3>, OneOrMany<Pool, 2>, TextOr<Pool, Port>,
            UniqueMap<EnvName, Port, 2>);
    }};
}

macro_rules! each {
    ($test:ident: $($type:ty),+) => { $($test::<$type>();)+ };
}

use {each, each_collection_type, each_number_type, each_text_type};
