//! Documents in which many texts need another form. `.ci/limits` caps their time and memory.

use std::collections::{BTreeMap, HashMap};

use input_validation::{Identifier, Port, yaml};
use serde::Deserialize;

use crate::{Flat, Holder, faults, query, vars};

#[test]
fn a_query_may_be_full_of_empty_inputs() {
    let text = String::from_iter((0..9000).map(|n| format!("k{n}=&"))) + "last=1";
    let expected = HashMap::from([("last".to_owned(), 1_u32)]);
    assert_eq!(query(&text).as_ref(), Ok(&expected));
    assert_eq!(query(&text), Ok(Flat { inner: expected }));
}

#[test]
fn a_long_list_for_a_recursive_untagged_enum_gets_its_fault() {
    #[derive(Debug, Deserialize)]
    #[serde(untagged)]
    #[expect(dead_code)]
    enum Any {
        Bool(bool),
        Port(Port),
        Name(Identifier),
        List(Vec<Any>),
        Map(BTreeMap<String, Any>),
    }
    let numbers = String::from_iter((1..=5000).map(|n| format!("{n},")));
    assert!(yaml::from_str::<Any>(&format!("[{numbers}[]]")).is_ok());
    let report = yaml::from_str::<Any>(&format!("[{numbers}[null]]")).unwrap_err();
    assert_eq!(faults(&report), ["/5000/0 wrong_type"]);
}

#[test]
fn a_long_list_of_zip_codes_reads_under_a_tag() {
    #[derive(Deserialize)]
    #[serde(tag = "kind")]
    enum Area {
        Zips { codes: Vec<String> },
    }
    for count in [1500, 15_000] {
        let zips = Vec::from_iter((0..count).map(|n| format!("{:05}", n * 6)));
        let text = format!("kind: Zips\ncodes: [{}]", zips.join(", "));
        let Area::Zips { codes } = yaml::from_str(&text).unwrap();
        assert!(codes == zips);
    }
}

#[test]
fn a_variable_may_hold_thousands_of_numbers_under_flatten() {
    let numbers = Vec::from_iter(1..=3000_u16);
    let text = Vec::from_iter(numbers.iter().map(u16::to_string)).join(",");
    let layers = vars(&[("A", &text)]);
    assert!(layers.value::<Flat<Holder<Vec<u16>>>>().inner.a == numbers);
    assert!(layers.value::<Flat<Option<Holder<Vec<u16>>>>>().inner == Some(Holder { a: numbers }));
    assert!(layers.value::<Flat<Holder<String>>>().inner.a == text);
}
