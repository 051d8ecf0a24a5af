//! Numbers with limits.

mod bounded;
mod primitive;
mod timeout;
mod visitor;

pub use bounded::{Bounded, Port};
#[cfg(any(
    feature = "schemars",
    feature = "utoipa",
    feature = "arbitrary",
    feature = "proptest",
    feature = "sqlx"
))]
pub(crate) use primitive::Number;
pub use timeout::Timeout;
#[cfg(any(feature = "arbitrary", feature = "proptest", feature = "sqlx"))]
pub(crate) use visitor::FromNumber;
