//! Extractors for web frameworks.

pub mod axum;
