//! The settings, and the layers that change them.

use std::ffi::OsString;
use std::fmt;
use std::path::Path;

use input_validation::{Report, ValidationError, config, json, literal};
use serde::Deserialize;
use serde_json::Value;

use crate::Role;

const ENV_PREFIX: &str = "POLICY_CONFIG_";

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
        config::from_path(path).map(|layer| self.apply(layer))
    }

    /// Merges the `POLICY_CONFIG_*` variables among `variables`.
    pub fn merge_env(
        &mut self,
        variables: impl IntoIterator<Item = (OsString, OsString)>,
    ) -> Result<(), LayerError> {
        // What is not Unicode becomes U+FFFD, which no setting accepts.
        let pairs = variables.into_iter().filter_map(|(name, value)| {
            let key = name.to_string_lossy().strip_prefix(ENV_PREFIX)?.to_ascii_lowercase();
            Some((key, value.to_string_lossy().into_owned()))
        });
        self.merge_pairs("environment", pairs)
    }

    /// Merges pairs of a setting's name and its value.
    pub fn merge_overrides<'a>(
        &mut self,
        overrides: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> Result<(), LayerError> {
        self.merge_pairs("overrides", overrides)
    }

    fn merge_pairs(
        &mut self,
        layer: &'static str,
        pairs: impl IntoIterator<Item = (impl Into<Value>, impl Into<Value>)>,
    ) -> Result<(), LayerError> {
        // A map would drop the first value of a repeated key unchecked.
        let entries =
            pairs.into_iter().map(|(key, value)| format!("{}:{}", key.into(), value.into()));
        let document = format!("{{{}}}", entries.collect::<Vec<_>>().join(","));
        self.apply(json::from_str(&document).map_err(|report| LayerError { layer, report })?);
        Ok(())
    }

    fn apply(&mut self, Layer { on_missing_policy, guest_role }: Layer) {
        if let Some(choice) = on_missing_policy {
            self.on_missing_policy = choice;
        }
        if let Some(role) = guest_role {
            self.guest_role = role;
        }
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
