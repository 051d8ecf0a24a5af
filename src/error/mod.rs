//! The errors, how text is written into them, and how they pass through serde.

pub(crate) mod display;
pub(crate) mod escape;
mod field;
pub(crate) mod handoff;
mod validation;

use std::any::Any;

pub use field::FieldError;
#[cfg(feature = "_reports")]
#[allow(unused_imports)]
pub(crate) use field::{Claim, Hop};
pub use validation::ValidationError;

/// `error` as an `Ours`, if that is its type, and otherwise itself. Generic code uses it to tell
/// our errors, which are safe to show, from those of other crates.
pub(crate) fn downcast<Ours: Any>(error: Box<dyn Any>) -> Result<Ours, Box<dyn Any>> {
    error.downcast().map(|ours| *ours)
}
