//! Each rule again, as slow and as plain as it can be written, for the property tests and
//! the fuzz targets to compare the library with.
//!
//! The models take nothing from the library but its error type. [`agree`] holds the
//! comparisons.

pub mod agree;
#[cfg(unix)]
pub mod disk;
pub mod number;
pub mod path;
pub mod rule;
pub mod text;

/// What a check says.
pub type Verdict<T = ()> = Result<T, input_validation::ValidationError>;
