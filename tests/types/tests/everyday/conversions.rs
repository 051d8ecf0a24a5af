//! `convert`.

use input_validation::convert::{all, each, field, optional, required};
use input_validation::*;
use serde::Deserialize;
use serde_json::json;

use crate::faults;

#[derive(Clone, Deserialize)]
struct RawItem {
    sku: String,
    sizes: Vec<u32>,
}

#[derive(Deserialize)]
struct RawAddress {
    city: Option<String>,
}

#[derive(Deserialize)]
struct RawOrder {
    id: String,
    note: Option<String>,
    address: Option<RawAddress>,
    items: Vec<RawItem>,
}

#[derive(Debug)]
struct Item {
    sku: Identifier,
    sizes: Vec<u8>,
}

#[derive(Debug)]
struct Address {
    city: Line<1, 9>,
}

#[derive(Debug, Deserialize)]
#[serde(try_from = "RawOrder")]
struct Order {
    id: Identifier,
    note: Option<Line<1, 3>>,
    address: Address,
    items: Vec<Item>,
}

impl TryFrom<RawItem> for Item {
    type Error = FieldError;

    fn try_from(raw: RawItem) -> Result<Self, FieldError> {
        let (sku, sizes) = all((field("sku", raw.sku), each("sizes", raw.sizes)))?;
        Ok(Self { sku, sizes })
    }
}

impl TryFrom<RawAddress> for Address {
    type Error = FieldError;

    fn try_from(raw: RawAddress) -> Result<Self, FieldError> {
        Ok(Self { city: required("city", raw.city)? })
    }
}

impl TryFrom<RawOrder> for Order {
    type Error = FieldError;

    fn try_from(raw: RawOrder) -> Result<Self, FieldError> {
        let (id, note, address, items) = all((
            field("id", raw.id),
            optional("note", raw.note),
            required("address", raw.address),
            each("items", raw.items),
        ))?;
        Ok(Self { id, note, address, items })
    }
}

fn convert(body: &str) -> Result<Order, FieldError> {
    serde_json::from_str::<RawOrder>(body).unwrap().try_into()
}

const BAD: &str = r#"{
"id": "",
"note": "four",
"address": {},
"items": [{"sku": "a", "sizes": []},
{"sku": "a b",
"sizes": [1, 300]}]}"#;

const FAULTS: [&str; 5] = [
    "/id empty",
    "/note too_long",
    "/address/city missing_field",
    "/items/1/sku invalid_characters",
    "/items/1/sizes/1 invalid",
];

#[test]
fn good_input_keeps_every_value_in_its_place() {
    let body =
        r#"{"id": "o", "address": {"city": "Oslo"}, "items": [{"sku": "s", "sizes": [3, 1]}]}"#;
    let Order { id, note, address, items } = convert(body).unwrap();
    assert_eq!((&*id, note, &*address.city), ("o", None, "Oslo"));
    assert_eq!((&*items[0].sku, &*items[0].sizes, items.len()), ("s", &[3, 1][..], 1));
}

#[test]
fn the_message_gives_every_fault_with_its_path() {
    assert_eq!(
        convert(BAD).unwrap_err().to_string(),
        "id: is empty; give a value; note: is too long: its length is 4, the most is 3; \
         address.city: is missing; add it; \
         items[1].sku: holds ' ' where it is not allowed; remove or replace it; \
         items[1].sizes[1]: is not valid"
    );
}

#[test]
fn a_report_from_the_error_has_nested_pointers_and_params() {
    let report = Report::from(convert(BAD).unwrap_err());
    assert_eq!((faults(&report), report.is_truncated()), (FAULTS.map(String::from).into(), false));
    assert_eq!(json!(report.violations()[1].params()), json!({"max": 3, "actual": 4}));
}

#[test]
fn behind_serde_try_from_each_fault_has_its_pointer_and_line() {
    let report = json::from_str::<Vec<Order>>(&format!("[{BAD}]")).unwrap_err();
    assert_eq!(faults(&report), FAULTS.map(|fault| format!("/0{fault}")));
    let lines = report.violations().iter().map(|fault| fault.location().unwrap().line());
    assert_eq!(lines.collect::<Vec<_>>(), [2, 3, 4, 6, 7]);
}

#[test]
fn a_list_stops_at_100_faults_and_says_so() {
    for (count, truncated) in [(100, false), (101, true)] {
        let report = Report::from(each::<Port, u16>("ports", vec![0; count]).unwrap_err());
        assert_eq!((report.violations().len(), report.is_truncated()), (100, truncated));
    }
    // The list has no end, and each of its items has 60 faults.
    let item = RawItem { sku: "a".to_owned(), sizes: vec![999; 60] };
    let error = each::<Item, _>("items", std::iter::repeat(item)).unwrap_err();
    let joined = all((field::<Port, u16>("port", 0), Err::<(), _>(error))).unwrap_err();
    assert!(
        joined.to_string().ends_with("items[1].sizes[39]: is not valid (there may be more faults)")
    );
}

#[test]
fn another_crates_error_loses_its_words() {
    let error = field::<uuid::Uuid, _>("id", "hunter2").unwrap_err();
    assert_eq!(error.to_string(), "id: is not valid");
    assert!(!format!("{error:?}").contains("invalid character"));
}

#[test]
#[rustfmt::skip]
fn sixteen_results_keep_their_order() {
    let n = |number: u32| field::<u8, _>("n", number);
    let values = all((n(0), n(1), n(2), n(3), n(4), n(5), n(6), n(7), n(8), n(9), n(10), n(11), n(12), n(13), n(14), n(15)));
    assert!(matches!(values, Ok((0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15))));
}
