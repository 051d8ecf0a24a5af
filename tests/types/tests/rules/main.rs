//! The text rules, `HexDigest` and the string functions.

mod digest;
mod errors;
mod own_rules;
mod positions;
mod properties;
