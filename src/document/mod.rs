//! What all formats have in common.

mod limits;

pub use limits::Limits;
