#![expect(dead_code, reason = "the fields are only read by serde")]

use std::collections::BTreeMap;
use std::net::IpAddr;

use input_validation::{
    Bounded, BoundedVec, EnvName, HexDigest, Identifier, ModelRef, NonBlank, OneOrMany, Port,
    Prompt, ScopeSet, TextOr, Timeout, UniqueMap,
};
use serde::Deserialize;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Document {
    task_id: Identifier,
    model: Option<ModelRef>,
    address: IpAddr,
    retries: u8,
    role: Role,
    scopes: ScopeSet,
    environment: UniqueMap<EnvName, NonBlank, 8>,
    weights: BTreeMap<Identifier, Bounded<f64, 0, 1>>,
    tags: OneOrMany<Identifier, 8>,
    nodes: BoundedVec<Node, 1, 64>,
    messages: Vec<Message>,
    steps: Vec<TextOr<NonBlank, Step>>,
    limit: Limit,
}

#[derive(Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Role {
    User,
    Admin,
}

#[derive(Debug, Deserialize)]
struct Node {
    id: uuid::Uuid,
    #[serde(flatten)]
    place: Place,
    up: bool,
}

#[derive(Debug, Deserialize)]
struct Place {
    pool: Identifier,
    host: IpAddr,
    port: Port,
}

#[derive(Debug, Deserialize)]
#[serde(tag = "type", rename_all = "lowercase", deny_unknown_fields)]
enum Message {
    Text { text: Prompt, tokens: Bounded<u32, 1, 4096> },
    Image { digest: HexDigest<8>, size: (u16, u16), parts: Vec<Step> },
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct Step {
    command: NonBlank,
    timeout: Timeout,
}

#[derive(Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Limit {
    Rate { per: Timeout, most: u32 },
}
