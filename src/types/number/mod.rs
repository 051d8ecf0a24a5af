//! Numbers with limits.

mod bounded;
mod checked;
pub(crate) mod convert;
mod macros;
mod primitive;
mod timeout;
mod units;
mod visitor;

pub use bounded::{Bounded, Port};
pub use checked::{CheckedNumber, NumberType};
pub use primitive::Number;
pub use timeout::Timeout;
pub use visitor::deserialize;
