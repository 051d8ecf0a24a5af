//! Paths that stay inside a root folder.

mod contained;
mod named;
#[cfg(feature = "open")]
mod open;
mod relative;
mod resolve;
mod root;
mod spelling;
mod walk;

pub use contained::ContainedPath;
pub use named::{NamedRoot, RootCell};
pub use relative::RelativePath;
pub(crate) use resolve::canonical_inside;
pub use root::Root;
#[cfg(any(
    feature = "schemars",
    feature = "utoipa",
    feature = "arbitrary",
    feature = "proptest"
))]
pub(crate) use spelling::MAX_BYTES;
