//! A large value is decided a piece at a time, with the same result as if it were read whole.

use std::collections::BTreeMap;

use input_validation::{BoundedVec, Limits, yaml};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::{Flat, faults, query, vars};

#[derive(Debug, Deserialize)]
#[serde(untagged)]
enum Code {
    Flag(bool),
    Text(String),
}

#[derive(Debug, Deserialize)]
struct Area<Codes> {
    codes: Codes,
    anything: Value,
    name: String,
    size: u16,
}

const COUNT: usize = 200;

fn codes() -> Vec<String> {
    (0..COUNT).map(|n| format!("{}", n % 150)).collect()
}

#[test]
fn each_item_of_a_long_list_gets_its_own_form() {
    let list = codes().join(", ");
    let text = format!("{{codes: [{list}, true], anything: [{list}], name: 7, size: 7}}");
    let numbers = json!(Vec::from_iter((0..COUNT).map(|n| n % 150)));
    for limits in [Limits::new(), Limits::new().without_search()] {
        let read = yaml::from_str_with::<Flat<Option<Area<Vec<Code>>>>>(&text, limits);
        let Area { codes: read, anything, name, size } = read.unwrap().inner.unwrap();
        assert_eq!((&anything, &*name, size), (&numbers, "7", 7));
        assert!(matches!(read[COUNT], Code::Flag(true)));
        assert!(
            read.iter()
                .zip(codes())
                .all(|(read, code)| matches!(read, Code::Text(it) if *it == code))
        );
    }
}

#[test]
fn a_list_with_a_least_length_reads_though_its_pieces_are_too_short() {
    fn check<const LEAST: usize>() {
        let text = format!("{{codes: [{}], anything: 7, name: 7, size: 7}}", codes().join(", "));
        let read = yaml::from_str::<Flat<Option<Area<BoundedVec<String, LEAST, COUNT>>>>>(&text);
        let area = read.unwrap().inner.unwrap();
        assert!(*area.codes == *codes() && area.anything == 7 && area.name == "7");
    }
    check::<3>();
    check::<100>();
}

#[test]
fn a_long_list_of_numbers_reads_from_a_variable_and_from_a_query() {
    type Numbers = Flat<Option<Area<Vec<u8>>>>;
    let layers =
        vars(&[("CODES", &codes().join(",")), ("ANYTHING", "7"), ("NAME", "7"), ("SIZE", "7")]);
    let text = format!("anything=7&codes={}&name=7&size=7", codes().join("&codes="));
    for read in [layers.loader.load::<Numbers>().unwrap(), query(&text).unwrap()] {
        let area = read.inner.unwrap();
        assert!(area.codes.iter().map(u8::to_string).eq(codes()));
        assert_eq!((area.anything, &*area.name, area.size), (json!("7"), "7", 7));
    }
}

#[test]
fn a_large_map_leaves_out_its_empty_inputs_and_takes_the_last_of_a_repeat() {
    let text = String::from_iter((0..COUNT).map(|n| format!("e{n}=&k{n}={n}&"))) + "k0=9";
    let mut expected = BTreeMap::from_iter((0..COUNT).map(|n| (format!("k{n}"), n)));
    expected.insert("k0".to_owned(), 9);
    assert_eq!(query(&text).as_ref(), Ok(&expected));
    assert_eq!(query(&text), Ok(Flat { inner: expected }));
}

#[test]
fn past_the_budget_a_document_is_refused_and_not_misread() {
    let list = Vec::from_iter((0..4000).map(|n| format!("{n}"))).join(", ");
    let text = format!("{{codes: [{list}], anything: 7, name: x, size: 7}}");
    let limits = Limits::new().without_search();
    let read = yaml::from_str_with::<Flat<Option<Area<Vec<String>>>>>(&text, limits);
    assert_eq!(faults(&read.unwrap_err()), [" too_large"]);
}
