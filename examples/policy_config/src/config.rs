//! The settings, and the layers that change them.

use std::ffi::OsString;
use std::fmt;
use std::path::Path;

use input_validation::config::Loader;
use input_validation::{Report, ValidationError, literal};
use serde::Deserialize;

use crate::Role;

/// What happens to a request that no policy covers.
// A derived enum would also take the table `{ deny = {} }`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(try_from = "String")]
pub enum OnMissingPolicy {
    Deny,
    Raise,
}

impl TryFrom<String> for OnMissingPolicy {
    type Error = ValidationError;

    fn try_from(text: String) -> Result<Self, ValidationError> {
        match text.as_str() {
            "deny" => Ok(Self::Deny),
            "raise" => Ok(Self::Raise),
            _ => Err(ValidationError::Malformed { expected: "`deny` or `raise`" }),
        }
    }
}

/// The settings. Each merge parses its whole layer first, so one that fails changes nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Config {
    pub on_missing_policy: OnMissingPolicy,
    /// The role of a caller who has not signed in.
    pub guest_role: Role,
}

/// Every source is parsed into this one type, so none can have looser rules.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Layer {
    on_missing_policy: Option<OnMissingPolicy>,
    guest_role: Option<Role>,
}

impl Default for Config {
    fn default() -> Self {
        Self { on_missing_policy: OnMissingPolicy::Deny, guest_role: literal!(Role, "guest") }
    }
}

impl Config {
    /// Merges a `.toml` or `.json` file.
    pub fn merge_file(&mut self, path: impl AsRef<Path>) -> Result<(), Report> {
        self.merge(Loader::new().file(path))
    }

    /// Merges the `POLICY_CONFIG_*` variables among `variables`.
    pub fn merge_env(
        &mut self,
        variables: impl IntoIterator<Item = (OsString, OsString)>,
    ) -> Result<(), LayerError> {
        let loader = Loader::new().vars("POLICY_CONFIG", variables);
        self.merge(loader).map_err(|report| LayerError { layer: "environment", report })
    }

    /// Merges pairs of a setting's name and its value.
    pub fn merge_overrides<'a>(
        &mut self,
        overrides: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> Result<(), LayerError> {
        // As one layer, where a repeat is refused. With `set`, the last would win.
        let loader = Loader::new().vars("", overrides);
        self.merge(loader).map_err(|report| LayerError { layer: "overrides", report })
    }

    /// A load for each layer, so that a later one cannot cover its faults.
    fn merge(&mut self, loader: Loader) -> Result<(), Report> {
        let Layer { on_missing_policy, guest_role } = loader.deny_warnings().load()?;
        self.on_missing_policy = on_missing_policy.unwrap_or(self.on_missing_policy);
        if let Some(role) = guest_role {
            self.guest_role = role;
        }
        Ok(())
    }
}

/// The faults of the environment or of the overrides, which have no lines to point at.
#[derive(Debug)]
pub struct LayerError {
    layer: &'static str,
    report: Report,
}

impl fmt::Display for LayerError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines = self.report.violations().iter().map(|violation| {
            let key = violation.pointer().trim_start_matches('/').escape_debug();
            format!("{}: {key}: {}", self.layer, violation.message())
        });
        f.write_str(&lines.collect::<Vec<_>>().join("\n"))
    }
}

impl std::error::Error for LayerError {}
