//! The formats: bytes in, and a value or a `Report` out.

pub(crate) mod encoding;
#[cfg(feature = "json")]
pub mod json;
mod syntax;
#[cfg(feature = "toml")]
pub mod toml;

/// How the keys start by which serde_json passes a raw value or a long number through serde.
const RESERVED: &str = "$serde_json::private::";
