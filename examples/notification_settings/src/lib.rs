//! Security notification settings over a table of providers. Start at [`settings`], which
//! holds the input rules.

pub mod config;
pub mod migration;
mod routes;
pub mod settings;
pub mod store;

pub use routes::app;
