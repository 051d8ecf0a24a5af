//! Newtypes for untrusted input that can only hold valid values.
//!
//! `TryFrom` is the only way in, and `Deserialize` goes through it, so whoever holds a value
//! never checks it again. No error prints the value that it refused.
//!
//! ```
//! use input_validation::{Bounded, Identifier, ModelRef};
//!
//! #[derive(serde::Deserialize)]
//! struct Task { id: Identifier, model: ModelRef, max_tokens: Bounded<u32, 1, 4096> }
//!
//! let body = r#"{"id": "task-42", "model": "llama3:8b", "max_tokens": 256}"#;
//! assert_eq!(serde_json::from_str::<Task>(body)?.id, "task-42");
//! assert!(serde_json::from_str::<Task>(&body.replace("llama3", "..")).is_err());
//! # Ok::<(), serde_json::Error>(())
//! ```
//!
//! | For | Use |
//! | --- | --- |
//! | names | [`Identifier`], [`ModelRef`], [`ProviderModelRef`], [`EnvName`] |
//! | addresses and files | [`Email`], [`Hostname`], [`FileName`] |
//! | free text | [`Line`], [`Text`], [`Prompt`], [`SanitizedText`], [`NonBlank`] |
//! | digests and auth | [`Secret`], [`HexDigest`], [`Jwt`], [`Scope`], [`ScopeSet`] |
//! | numbers | [`Bounded`], [`Port`], [`Timeout`] |
//! | paths | [`ContainedPath`], [`Root`], [`named_root!`], [`RelativePath`] |
//! | collections | [`BoundedVec`], [`UniqueMap`], [`OneOrMany`], [`TextOr`] |
//! | a type of your own | [`text_type!`], [`TextRule`], [`number_type!`], [`checked_type!`], [`literal!`] |
//! | every bad field of a `TryFrom` at once | the module [`convert`] |
//! | plain strings | [`validate_identifier`] and the other [functions](#functions) |
//! | every fault of a document at once | the modules `json`, `toml`, `yaml` and `config` |
//!
//! The default features are `json` and `open` (confined file access). The others are `toml`,
//! `yaml`, `url` (for `HttpUrl`), `base64` (for `Base64`), `axum`, `actix-web`, `multipart`,
//! `tonic`, `schemars`, `utoipa`, `sqlx`, `arbitrary` and `proptest`.
//!
//! The [`manual`] has a page for each subject.

#![forbid(unsafe_code)]
#![deny(clippy::unwrap_used, clippy::expect_used, clippy::panic, clippy::todo)]
#![warn(clippy::indexing_slicing, clippy::string_slice, clippy::arithmetic_side_effects)]
#![warn(clippy::missing_errors_doc, missing_docs)]

mod check;
#[cfg(feature = "_reports")]
pub mod config;
pub mod convert;
#[cfg(feature = "_reports")]
mod document;
mod error;
#[cfg(feature = "_reports")]
mod format;
mod integration;
// Its snippets need other crates, so `tests/integrations` runs them.
#[cfg(all(doc, not(doctest)))]
pub mod manual;
#[cfg(feature = "_reports")]
mod report;
mod rule;
#[cfg(feature = "_reports")]
mod search;
mod types;

pub use check::{
    sanitize_string, validate_hex_string, validate_identifier, validate_model_ref, validate_path,
    validate_prompt, validate_range,
};
#[cfg(feature = "_reports")]
pub use document::Limits;
pub use error::{FieldError, ValidationError};
#[cfg(feature = "_reports")]
pub use format::deserializer::{from_deserializer, from_deserializer_with};
#[cfg(feature = "json")]
pub use format::json;
#[cfg(feature = "toml")]
pub use format::toml;
#[cfg(feature = "yaml")]
pub use format::yaml;
#[cfg(feature = "actix-web")]
pub use integration::http::actix;
#[cfg(feature = "axum")]
pub use integration::http::axum;
#[cfg(feature = "_http")]
pub use integration::http::bearer::Bearer;
#[cfg(all(feature = "_http", feature = "multipart"))]
pub use integration::http::multipart::Upload;
#[cfg(feature = "_reports")]
pub use report::{Location, Params, Report, Violation};
pub use rule::TextRule;
#[cfg(feature = "base64")]
pub use types::base64::Base64;
pub use types::collection::{BoundedVec, OneOrMany, ScopeSet, TextOr, UniqueMap};
pub use types::digest::HexDigest;
pub use types::number::{Bounded, Port, Timeout};
pub use types::path::{ContainedPath, NamedRoot, RelativePath, Root};
pub use types::secret::Secret;
pub use types::text::{
    Email, EnvName, FileName, Hostname, Identifier, Jwt, Line, ModelRef, NonBlank, Prompt,
    ProviderModelRef, SanitizedText, Scope, Text,
};
#[cfg(feature = "url")]
pub use types::url::HttpUrl;

/// What the macros expand to. It is not part of the API, and changes without notice.
#[doc(hidden)]
pub mod __private {
    pub use serde;

    pub use crate::rule::number::NumberRule;
    pub use crate::rule::{CharacterSet, has_regex, literal_mistake, rule_mistake};
    pub use crate::types::checked::{
        CheckedType, CheckedValue, deserialize as deserialize_checked, parse as parse_checked,
    };
    pub use crate::types::literal::{Constant, Literal};
    pub use crate::types::number::convert::{example as number_example, parse as parse_number};
    pub use crate::types::number::{
        CheckedNumber, Number, NumberType, deserialize as deserialize_number,
    };
    pub use crate::types::path::RootCell;
    pub use crate::types::text::{Checked, TextType};
    pub use crate::types::visitor::{Example, Expectation, FromText, text as deserialize_text};

    #[cfg(any(feature = "arbitrary", feature = "proptest"))]
    pub use crate::integration::generate::{Generate, Recipe, number as generate_number};
    #[cfg(feature = "arbitrary")]
    pub use {crate::integration::generate::arbitrary::from_unstructured, arbitrary};
    #[cfg(feature = "proptest")]
    pub use {crate::integration::generate::proptest::strategy, proptest};
    #[cfg(any(feature = "schemars", feature = "utoipa"))]
    pub use {
        crate::integration::schema::Describe,
        crate::integration::schema::number::{
            constraints as number_constraints, unsaid as number_unsaid,
        },
        serde_json::Value as JsonValue,
    };
    #[cfg(feature = "schemars")]
    pub use {
        crate::integration::schema::schemars::{checked_json_schema, json_schema},
        schemars,
    };
    #[cfg(feature = "utoipa")]
    pub use {
        crate::integration::schema::utoipa::{
            OpenApiSchema, checked_openapi_schema, join_namesakes, openapi_schema,
        },
        utoipa,
    };
    #[cfg(feature = "sqlx")]
    pub use {
        crate::integration::sqlx::{Stored, decode_number, decode_present, encode_number},
        sqlx,
    };

    pub type Result<T> = core::result::Result<T, crate::error::ValidationError>;
}
