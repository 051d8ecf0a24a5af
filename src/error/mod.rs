//! The errors, how text is written into them, and how they pass through serde.

pub(crate) mod escape;
mod field;
pub(crate) mod handoff;
mod validation;

#[cfg(feature = "_reports")]
pub(crate) use field::Claim;
pub use field::FieldError;
pub use validation::ValidationError;
