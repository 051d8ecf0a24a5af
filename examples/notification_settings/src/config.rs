//! The config file.

use std::path::PathBuf;

use input_validation::Port;
use serde::Deserialize;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Config {
    pub port: Port,
    /// An SQLite file. Without one, the data is in memory.
    pub database: Option<PathBuf>,
    environment: Environment,
    providers_enabled: Option<bool>,
}

/// An enum, so that a misspelt `production` cannot turn the flag on.
#[derive(Debug, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Environment {
    Development,
    Test,
    Staging,
    Production,
}

impl Config {
    pub fn providers_enabled(&self) -> bool {
        self.providers_enabled.unwrap_or(self.environment != Environment::Production)
    }
}
