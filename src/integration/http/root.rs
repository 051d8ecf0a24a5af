//! What the crate root exports of the web features.
