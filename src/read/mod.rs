//! Readers: bytes in, and a value or a `Report` out.

pub mod config;
mod encoding;
mod guard;
#[cfg(feature = "json")]
pub mod json;
#[cfg(feature = "json")]
mod json_tree;
mod limits;
mod syntax;
#[cfg(feature = "toml")]
pub mod toml;
#[cfg(feature = "toml")]
mod toml_tree;

pub use limits::Limits;
