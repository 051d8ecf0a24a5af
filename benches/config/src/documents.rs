//! One service's config, in each form that is timed.

use std::collections::BTreeMap;

use input_validation::{Identifier, Port};
use serde::Deserialize;

#[derive(Debug, PartialEq, Deserialize)]
pub struct Config {
    name: Identifier,
    debug: bool,
    db: Db,
    services: BTreeMap<String, Service>,
}

#[derive(Debug, PartialEq, Deserialize)]
struct Db {
    host: String,
    port: Port,
    pool_size: u32,
    password: Option<String>,
}

#[derive(Debug, PartialEq, Deserialize)]
struct Service {
    image: String,
    port: Port,
    weight: f64,
    restart: Restart,
    command: Vec<String>,
}

#[derive(Debug, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Restart {
    Always,
    Never,
}

pub const VARIABLES: [(&str, &str); 4] = [
    ("SPEED_DB__PASSWORD", "correct-horse"),
    ("SPEED_DB__POOL_SIZE", "32"),
    ("SPEED_DEBUG", "true"),
    ("SPEED_SERVICES__WEB0__PORT", "8443"),
];

const HEAD: &str = "\
# The shop, as it is deployed.
name: shop
debug: false
db:
  host: db.internal
  port: 5432
  pool_size: 8
";

const SHARED: &str = "
    weight: 0.5
    restart: always
    command:
      - serve
      - \"--workers=4\"
";

fn each(services: usize, write: impl Fn(usize) -> String) -> String {
    (0..services).map(write).collect()
}

fn own(n: usize) -> String {
    format!("  web{n}:\n    image: registry.example/web:1.{n}\n    port: {}", 8000 + n)
}

pub fn yaml(services: usize) -> String {
    format!("{HEAD}services:\n{}", each(services, |n| own(n) + SHARED))
}

pub fn merged_yaml(services: usize) -> String {
    let services = each(services, |n| own(n) + "\n    <<: *shared\n");
    format!("{HEAD}x-shared: &shared{SHARED}services:\n{services}")
}

pub fn toml(services: usize) -> String {
    let head = "name = 'shop'\ndebug = false\n[db]\nhost = 'db'\nport = 5432\npool_size = 8\n";
    let service = |n| {
        format!(
            "[services.web{n}]\nimage = 'registry.example/web:1.{n}'\nport = {}\nweight = 0.5\n\
             restart = 'always'\ncommand = ['serve', '--workers=4']\n",
            8000 + n
        )
    };
    head.to_owned() + &each(services, service)
}

/// Changes one setting of each service.
pub fn local_yaml(services: usize) -> String {
    let services = each(services, |n| format!("  web{n}:\n    restart: never\n"));
    format!("db:\n  host: localhost\nservices:\n{services}")
}
