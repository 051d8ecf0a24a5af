//! The config file.

use input_validation::{
    Bounded, ContainedPath, FieldError, Identifier, Port, RelativePath, Root, literal,
};
use serde::Deserialize;

/// A config whose roots and key file exist.
#[derive(Deserialize)]
#[serde(try_from = "Settings")]
pub struct Config {
    pub settings: Settings,
    pub api_key: ContainedPath,
}

/// The keys of the file.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Settings {
    pub pool_id: Identifier,
    pub node_id: Identifier,
    #[serde(default = "default_port")]
    pub port: Port,
    pub gpu_count: Bounded<u32, 1, 1024>,
    pub models_root: Root,
    pub secrets_root: Root,
    pub api_key_file: RelativePath,
}

fn default_port() -> Port {
    literal!(Port, 8417)
}

impl TryFrom<Settings> for Config {
    type Error = FieldError;

    fn try_from(settings: Settings) -> Result<Self, FieldError> {
        let api_key = ContainedPath::try_from((&settings.secrets_root, &*settings.api_key_file))
            .map_err(|error| error.at("api_key_file").reading(&["secrets_root"]))?;
        Ok(Self { settings, api_key })
    }
}
