//! An authorization config that is built in layers, and a registry of policies.

mod config;
mod names;
mod registry;

pub use config::{Config, LayerError, OnMissingPolicy};
pub use names::{Action, Resource, Role};
pub use registry::{AlreadyRegistered, NoPolicy, Registry};
