//! What all formats have in common: one tree, its limits, and reading a type from it.
//!
//! A format parses its text into a `Tree`, and [`read`] deserializes a `T` from that. To learn what
//! a type wants, other code also runs **trials**: readings whose value is thrown away, and whose
//! errors are kept. A **probe** is a function that runs a trial for one type. We get one wherever
//! serde names a type, as in `next_value::<T>()`.
//!
//! | File | Job |
//! | --- | --- |
//! | `tree`, `limits` | the document, and how large it may be |
//! | `session` | the ways in: `read` gives a value, and the methods of `Session` give only errors |
//! | `reader`, `access`, `scalar`, `raw`, `spanned` | the `Deserializer` |
//! | `untyped` | decides whether a text such as `8443` is a number, where serde does not say |
//! | `fault` | the `Deserializer`'s error type |
//! | `complaint` | what each error of a reading is about, with none of its words |
//! | `value`, `junk`, `outline` | what a trial may show a type in place of the document |
//!
//! No value depends on the rest, which serves warnings and reports:
//!
//! | File | Job |
//! | --- | --- |
//! | `ignored` | finds the values that a type passes over |
//! | `log` | the errors of one reading, with their words |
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
pub(crate) use findings::{Finding, Findings, SourceText};
pub use limits::Limits;
#[cfg(feature = "json")]
pub(crate) use reader::JSON_RAW_VALUE;
#[cfg(feature = "_http")]
pub(crate) use session::counting_errors;
pub(crate) use session::{Session, Trial, read};
