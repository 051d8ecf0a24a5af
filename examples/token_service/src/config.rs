//! The config file.

use input_validation::{HexDigest, Port, UniqueMap};
use serde::Deserialize;

use crate::types::{ClientId, Key, KeyId, Scopes, ServiceType};

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Config {
    pub port: Port,
    pub key_id: KeyId,
    pub signing_key: Key,
    pub log_key: Key,
    pub clients: UniqueMap<ClientId, Client, 1000>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Client {
    /// A fast hash suits long random secrets. Passwords would need a slow one.
    pub secret_sha256: HexDigest<64>,
    pub service_type: ServiceType,
    pub scopes: Scopes,
}
