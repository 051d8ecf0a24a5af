#![allow(dead_code, reason = "most fields here are only read by serde")]

mod others;
mod sweep;
