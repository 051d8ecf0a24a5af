//! What the crate root exports of the web features.

pub use super::bearer::Bearer;
#[cfg(feature = "multipart")]
pub use super::multipart::Upload;
