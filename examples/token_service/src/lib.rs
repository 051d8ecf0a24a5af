//! Issues and checks service tokens. Start at [`types`], which holds the input rules.

pub mod config;
mod log;
mod routes;
mod store;
pub mod token;
pub mod types;

pub use routes::app;
