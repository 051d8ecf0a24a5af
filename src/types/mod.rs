//! The types, and the serde visitors that they share.

#[cfg(feature = "base64")]
pub(crate) mod base64;
pub(crate) mod checked;
pub(crate) mod collection;
pub(crate) mod digest;
pub(crate) mod disguise;
pub(crate) mod literal;
pub(crate) mod number;
pub(crate) mod path;
pub(crate) mod secret;
pub(crate) mod text;
#[cfg(feature = "url")]
pub(crate) mod url;
pub(crate) mod visitor;
pub(crate) mod wrong_kind;
