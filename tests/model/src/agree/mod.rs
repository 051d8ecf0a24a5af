//! Comparisons of the library with the models. Each takes any input, and panics on a
//! difference, a failed round trip or an echo.

mod collection;
mod number;
#[cfg(unix)]
mod path;
mod rule;
mod text;

use std::fmt::Debug;

use serde::Serialize;
use serde::de::DeserializeOwned;

pub use collection::collections;
pub use number::{floats, wholes};
#[cfg(unix)]
pub use path::resolution;
pub use rule::{Recipe, rule};
pub use text::*;

fn round_trip<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: &T) {
    let written = serde_json::to_value(value).unwrap();
    assert_eq!(&serde_json::from_value::<T>(written).unwrap(), value);
}
