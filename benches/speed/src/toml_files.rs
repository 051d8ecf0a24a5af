//! A valid TOML file, read into the same type by this crate and by the toml crate.

use std::collections::BTreeMap;

use input_validation::{Identifier, Port};
use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::timing::{compare, heading, side};

#[derive(PartialEq, Deserialize)]
struct Config {
    name: Identifier,
    services: BTreeMap<Identifier, Service>,
}

#[derive(PartialEq, Deserialize)]
struct Service {
    host: String,
    port: Port,
    enabled: bool,
    weight: f64,
    tags: Vec<Identifier>,
    retry: Retry,
}

#[derive(PartialEq, Deserialize)]
struct Retry {
    attempts: u8,
    delay_ms: u32,
}

fn config(services: usize) -> String {
    let service = |n| {
        format!(
            "\n[services.worker-{n}]\nhost = \"worker-{n}.internal\"\nport = {}\nenabled = true\n\
             weight = 0.5\ntags = [\"gpu\", \"eu-west\"]\nretry = {{ attempts = 3, delay_ms = 250 }}\n",
            8000 + n
        )
    };
    String::from("name = \"fleet\"\n") + &String::from_iter((0..services).map(service))
}

fn row<T: DeserializeOwned + PartialEq>(work: &str, text: &str) {
    let ours = |text: &str| input_validation::toml::from_str::<T>(text).ok();
    let theirs = |text: &str| toml::from_str::<T>(text).ok();
    assert!(ours(text) == theirs(text), "the two read different values");
    compare(
        &format!("{work}, {:.1} KB", text.len() as f64 / 1e3),
        side(text, |text| ours(text).is_some()),
        vec![("the toml crate", side(text, |text| theirs(text).is_some()), Some(1.5))],
    );
}

pub fn run() {
    heading("A valid TOML file");
    row::<Config>("3 services", &config(3));
    row::<Config>("500 services", &config(500));
    row::<toml::Table>("500 services as a `toml::Table`", &config(500));
    let numbers = format!("sizes = {:?}", Vec::from_iter(0..10_000));
    row::<BTreeMap<String, Vec<u32>>>("a list of 10,000 numbers", &numbers);
}
