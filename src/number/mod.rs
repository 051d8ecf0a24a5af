//! Numbers with limits.

mod bounded;
mod primitive;
mod timeout;
mod visitor;

pub use bounded::{Bounded, Port};
pub use timeout::Timeout;
