//! What all formats have in common: one tree, its limits, and reading a type from it.
//!
//! | File | Job |
//! | --- | --- |
//! | `tree` | the document |
//! | `value` | made-up values and edits, which only the search uses |
//! | `session` | the two ways in: `read` gives a value, and `Session::run` gives only errors |
//! | `reader`, `access`, `scalar`, `raw` | the `Deserializer` |
//! | `retype` | loose text under `flatten` and tags |
//! | `fault`, `log` | the error type, and what the errors of one reading show |
//! | `findings` | faults at nodes, and their report |

mod access;
pub(crate) mod complaint;
pub(crate) mod fault;
mod findings;
pub(crate) mod ignored;
pub(crate) mod junk;
mod limits;
pub(crate) mod log;
mod outline;
mod raw;
mod reader;
pub(crate) mod scalar;
mod session;
#[cfg(feature = "toml")]
mod spanned;
pub(crate) mod tree;
mod untyped;
pub(crate) mod value;

#[cfg(feature = "json")]
pub(crate) use access::RESERVED_KEY;
pub(crate) use findings::{Finding, Findings, Source};
pub use limits::Limits;
#[cfg(feature = "json")]
pub(crate) use reader::JSON_RAW_VALUE;
#[cfg(feature = "_http")]
pub(crate) use session::counting_errors;
pub(crate) use session::{Session, Trial, read};
