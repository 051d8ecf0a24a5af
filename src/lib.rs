//! Newtypes for untrusted input.

#![forbid(unsafe_code)]
#![deny(clippy::unwrap_used, clippy::expect_used, clippy::panic, clippy::todo)]
#![warn(clippy::indexing_slicing, clippy::string_slice, clippy::arithmetic_side_effects)]
#![warn(clippy::missing_errors_doc, missing_docs)]

mod check;
mod de;
mod digest;
mod error;
mod escape;
mod field_error;
mod handoff;
mod number;
mod path;
mod rule;
mod text;

pub use check::{
    sanitize_string, validate_hex_string, validate_identifier, validate_model_ref, validate_path,
    validate_prompt, validate_range,
};
pub use digest::HexDigest;
pub use error::ValidationError;
pub use field_error::FieldError;
pub use number::{Bounded, Port, Timeout};
pub use path::{ContainedPath, NamedRoot, RelativePath, Root};
pub use rule::TextRule;
pub use text::{
    EnvName, Identifier, Jwt, ModelRef, NonBlank, Prompt, ProviderModelRef, SanitizedText, Scope,
};

/// What the macros expand to. It is not part of the API, and changes without notice.
#[doc(hidden)]
pub mod __private {
    pub use serde;

    pub use crate::de::{FromText, text as deserialize_text};
    pub use crate::path::RootCell;
    pub use crate::rule::{literal_mistake, rule_mistake};
    pub use crate::text::{Checked, TextType};

    pub type Result<T> = core::result::Result<T, crate::ValidationError>;
}
