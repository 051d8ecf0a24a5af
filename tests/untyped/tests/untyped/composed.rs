//! Compares each untyped reader with serde_json, which gets the same document with its types.

use proptest::test_runner::{RngAlgorithm, TestRng};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::shapes::{CHOSEN, Composed, Documents, SHAPES};
use crate::writing::{self, Variable};
use crate::{Layers, file, query};

/// Gives `check` seeded types, each with a document. It answers with what went wrong.
fn for_each_case(is_sloppy: bool, mut check: impl FnMut(Value, &mut Documents) -> Vec<String>) {
    let rng = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    let (mut documents, mut wrong) = (Documents { rng, is_sloppy }, Vec::new());
    for _ in 0..crate::cases() {
        CHOSEN.set([(); 3].map(|()| SHAPES[documents.below(SHAPES.len())]));
        let document = Value::Object(documents.make(0));
        let case = format!("{:?} {document}", CHOSEN.get());
        wrong.extend(check(document, &mut documents).iter().map(|what| format!("{case}\n{what}")));
    }
    wrong.sort_by_key(String::len);
    assert!(
        wrong.is_empty(),
        "{} are wrong:\n{}",
        wrong.len(),
        wrong[..wrong.len().min(6)].join("\n\n")
    );
}

fn pairs(variables: &[Variable]) -> Vec<(&str, &str)> {
    variables.iter().map(|variable| (&*variable.name, &*variable.text)).collect()
}

fn load(layers: Layers) -> Result<Composed, String> {
    layers.loader.load().map_err(|report| report.to_string())
}

/// Each way to give `document`, with what it reads as.
fn readings(document: &Value, dice: &mut Documents) -> Vec<(String, Result<Composed, String>)> {
    let yaml = writing::yaml(document);
    let mut all = vec![
        ("YAML".to_owned(), input_validation::yaml::from_str(&yaml).map_err(|it| it.to_string())),
        (
            "variables".to_owned(),
            load(Layers::default().vars(&pairs(&writing::variables(document, false)))),
        ),
    ];
    let as_query = writing::query(document.as_object().unwrap());
    all.extend(as_query.map(|text| ("a query".to_owned(), query(&text))));

    // A few settings move from a file to variables. The file keeps another value, or none.
    let (mut lower, mut moved) = (document.clone(), writing::variables(document, true));
    moved.retain(|_| dice.below(3) == 0);
    for Variable { pointer, .. } in &moved {
        let (map, key) = pointer.rsplit_once('/').unwrap();
        let map = lower.pointer_mut(map).unwrap().as_object_mut().unwrap();
        match (map.remove(key).unwrap(), dice.below(2)) {
            (Value::Number(_), 0) => drop(map.insert(key.to_owned(), json!(2))),
            (Value::Bool(old), 0) => drop(map.insert(key.to_owned(), json!(!old))),
            (Value::String(_), 0) => drop(map.insert(key.to_owned(), json!("old"))),
            _ => {}
        }
    }
    for (format, text) in [("json", lower.to_string()), ("yaml", writing::yaml(&lower))] {
        let name = format!("{text} under {:?}", pairs(&moved));
        all.push((name, load(file(format, &text).vars(&pairs(&moved)))));
    }
    all
}

fn compare(document: Value, dice: &mut Documents) -> Vec<String> {
    let expected = Composed::deserialize(&document).ok();
    assert!(expected.is_some() || dice.is_sloppy, "{:?} {document}", CHOSEN.get());
    let readings = readings(&document, dice).into_iter();
    let wrong = readings.filter(|(_, read)| read.as_ref().ok() != expected.as_ref());
    wrong.map(|(way, read)| format!("as {way}\ngave {read:?}\nnot {expected:?}")).collect()
}

#[test]
fn a_valid_document_reads_as_serde_json_reads_it() {
    for_each_case(false, compare);
}

#[test]
fn a_bad_value_is_refused_or_passed_over_just_where_serde_json_does_that() {
    for_each_case(true, compare);
}

/// The pointer of each map in `value` whose keys are fields.
fn structs(value: &Value, pointer: &str) -> Vec<String> {
    let parts = match value {
        Value::Object(map) => Vec::from_iter(map.iter().map(|(key, part)| (key.clone(), part))),
        Value::Array(items) => (0..).map(|at| format!("{at}")).zip(items).collect(),
        _ => Vec::new(),
    };
    let is_struct = parts.iter().any(|(key, _)| key == "port" || key.ends_with("Name"));
    let inner = parts.iter().flat_map(|(key, part)| structs(part, &format!("{pointer}/{key}")));
    is_struct.then(|| pointer.to_owned()).into_iter().chain(inner).collect()
}

#[test]
fn a_stray_key_is_the_only_warning() {
    for_each_case(false, |mut document, dice| {
        let maps = structs(&document, "");
        let map = &maps[dice.below(maps.len())];
        let expected = Composed::deserialize(&document).unwrap();
        let variables = writing::variables(&document, false);
        let mut ways = vec![(Layers::default().vars(&pairs(&variables)), Vec::new())];
        for is_planted in [false, true] {
            let warning = is_planted.then(|| format!("{map}/stray unknown_field"));
            if is_planted {
                document.pointer_mut(map).unwrap()["stray"] = json!(1);
            }
            for (format, text) in
                [("json", document.to_string()), ("yaml", writing::yaml(&document))]
            {
                ways.push((file(format, &text), Vec::from_iter(warning.clone())));
            }
        }
        let wrong = ways.iter().enumerate().filter_map(|(way, (layers, warnings))| {
            let read = layers.warned::<Composed>();
            ((&read.0, &read.1) != (&expected, warnings))
                .then(|| format!("way {way} gave {read:?}\nnot {warnings:?}"))
        });
        wrong.collect()
    });
}
