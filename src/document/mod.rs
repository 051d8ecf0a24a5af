//! What all formats have in common: one tree, its limits, and reading a type from it.
//!
//! | File | Job |
//! | --- | --- |
//! | `tree` | the document |
//! | `value` | made-up values and edits, which only the search uses |
//! | `session` | the two ways in: `read` gives a value, and `Session::run` gives only errors |
//! | `reader`, `access`, `scalar`, `raw` | the `Deserializer` |
//! | `retype` | loose text under `flatten` and tags |
//! | `fault` | the error type, and the log of errors |

mod access;
pub(crate) mod fault;
mod limits;
mod raw;
mod reader;
mod retype;
pub(crate) mod scalar;
mod session;
pub(crate) mod tree;
pub(crate) mod value;

pub(crate) use access::RESERVED_KEY;
pub use limits::Limits;
pub(crate) use session::{Session, read};
