//! The formats: bytes in, and a value or a `Report` out.

pub(crate) mod encoding;
mod guard;
#[cfg(feature = "json")]
pub mod json;
mod syntax;
#[cfg(feature = "toml")]
pub mod toml;
