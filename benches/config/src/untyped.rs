//! The costliest YAML that we know: many scalars that serde buffers and the type then refuses.

#![expect(dead_code, reason = "the fields are only read by serde")]

use std::collections::BTreeMap;

use input_validation::{Identifier, Port, yaml};
use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::timing::{compare, heading, side};

#[derive(Deserialize)]
#[serde(untagged)]
enum Any {
    Bool(bool),
    Port(Port),
    Name(Identifier),
    List(Vec<Any>),
    Map(BTreeMap<String, Any>),
}

#[derive(Deserialize)]
#[serde(tag = "kind")]
enum Area {
    Zips { codes: Vec<String> },
}

/// serde_yaml can give these types no verdict that is right, so it reads its own `Value`.
fn row<T: DeserializeOwned>(work: &str, is_valid: bool, count: usize, text: fn(usize) -> String) {
    let (usual, large) = (text(count), text(count * 10));
    let ours = |text: &str| yaml::from_str::<T>(text).is_ok() == is_valid;
    let plain = |text: &str| serde_yaml::from_str::<serde_yaml::Value>(text).is_ok();
    let peers = vec![("serde_yaml", side(&*usual, plain), Some(100.0))];
    compare(&format!("{count} {work}"), side(&*usual, ours), peers);
    compare("ten times as many", side(&*large, ours), vec![("those", side(&*usual, ours), None)]);
}

pub fn run() {
    heading("Scalars that serde buffers");
    row::<Any>("numbers and a null, for a recursive untagged enum", false, 5000, |count| {
        format!("[{}[null]]", String::from_iter((1..=count).map(|n| format!("{n},"))))
    });
    row::<Area>("zip codes under a tag", true, 1500, |count| {
        let codes = String::from_iter((0..count).map(|n| format!("- {}\n", 10_000 + n)));
        format!("kind: Zips\ncodes:\n{codes}")
    });
}
