//! Every mix of a few parameters, against what each of them means alone.

use std::collections::BTreeSet;

use input_validation::actix::Query;
use input_validation::{Identifier, Port};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

use crate::both::Mirrored;
use crate::parameters::Flat;

#[derive(Deserialize, Serialize)]
struct Fields {
    id: Identifier,
    port: Port,
    all: Option<bool>,
    q: Option<String>,
    #[serde(default)]
    via: Vec<Port>,
}

/// Ways to give a field, each with its value or the code of its fault.
type Ways = Vec<(&'static str, Result<Value, &'static str>)>;

fn fields() -> [(&'static str, Ways); 5] {
    let id = vec![
        ("id=007", Ok(json!("007"))),
        ("", Err("missing_field")),
        ("id=", Err("empty")),
        ("id=a&id=b", Err("duplicate_field")),
    ];
    let port = vec![
        ("port=007", Ok(json!(7))),
        ("", Err("missing_field")),
        ("port=", Err("wrong_type")),
        ("port=0", Err("out_of_bounds")),
        ("port=1&port=2", Err("duplicate_field")),
        ("port=&port=2", Err("duplicate_field")),
    ];
    let all =
        vec![("all=on", Ok(json!(true))), ("all=", Ok(json!(null))), ("all=x", Err("wrong_type"))];
    let q = vec![("", Ok(json!(null))), ("q=", Ok(json!("")))];
    let via = vec![
        ("via=", Ok(json!([]))),
        ("via=1", Ok(json!([1]))),
        ("via=1&via=2", Ok(json!([1, 2]))),
        ("via=1&via=0", Err("out_of_bounds")),
    ];
    [("id", id), ("port", port), ("all", all), ("q", q), ("via", via)]
}

/// The value, or each fault as a name and a code.
type Outcome = Result<Value, BTreeSet<String>>;

fn read<T: Mirrored>(query: &str) -> Outcome {
    Query::<T>::from_query(query).map(|query| json!(query.0)).map_err(|rejection| {
        let faults = rejection.report().violations().iter();
        faults
            .map(|v| format!("{} {}", v.pointer().split('/').nth(1).unwrap_or(""), v.code()))
            .collect()
    })
}

#[test]
fn a_parameter_means_the_same_beside_any_others() {
    let fields = fields();
    let mut wrong = Vec::new();
    for mut mix in 0..fields.iter().map(|(_, ways)| ways.len()).product() {
        let (mut texts, mut values, mut faults) = (Vec::new(), Map::new(), BTreeSet::new());
        for (name, ways) in &fields {
            let (text, meaning) = &ways[mix % ways.len()];
            mix /= ways.len();
            texts.push(*text);
            match meaning {
                Ok(value) => drop(values.insert((*name).to_owned(), value.clone())),
                Err(code) => drop(faults.insert(format!("{name} {code}"))),
            }
        }
        let expected: Outcome = if faults.is_empty() { Ok(values.into()) } else { Err(faults) };
        let forward = texts.join("&");
        texts.reverse();
        for query in [forward, texts.join("&")] {
            for (kind, found) in
                [("plain", read::<Fields>(&query)), ("flattened", read::<Flat<Fields>>(&query))]
            {
                if found != expected {
                    wrong.push(format!("{kind} {query}: {found:?}"));
                }
            }
        }
    }
    assert!(wrong.is_empty(), "{} are wrong:\n{}", wrong.len(), wrong.join("\n"));
}
