//! Extractors for web frameworks. A framework's folder holds its glue, and nothing else.

#[cfg(feature = "axum")]
pub mod axum;
mod body;
mod rejection;

pub use rejection::Rejection;
