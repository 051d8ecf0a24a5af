//! These hold with serde_json's `arbitrary_precision` and without it. To run them with it:
//! `cargo test -p type-tests --features serde_json/arbitrary_precision --test other any_precision`

use std::collections::BTreeMap;
use std::fmt::Debug;

use input_validation::*;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::each_way;

type Share = Bounded<f64, 0, 1>;

#[track_caller]
fn reads<T: DeserializeOwned + Debug>(input: &str, expected: Option<&str>) {
    for read in each_way::<T>(input) {
        let shown = read.as_ref().ok().map(|value| format!("{value:?}"));
        assert_eq!(shown.as_deref(), expected, "{input}: {read:?}");
    }
}

#[derive(Debug, Deserialize)]
struct Options {
    #[expect(dead_code, reason = "only `Debug` reads it")]
    retries: Option<u8>,
}

#[test]
fn a_float_is_a_number_wherever_it_is_read() {
    reads::<Share>("0.5", Some("0.5"));
    reads::<Share>("1.5", None);
    reads::<Port>("8e1", Some("80"));
    reads::<Timeout>("0.25", Some("Timeout(250ms)"));
    reads::<OneOrMany<Share, 2>>("0.5", Some("[0.5]"));
    reads::<OneOrMany<Share, 2>>("[0.5]", Some("[0.5]"));
    reads::<OneOrMany<Option<f32>, 2>>("0.5", Some("[Some(0.5)]"));
    reads::<OneOrMany<Timeout, 2>>("0.25", Some("[Timeout(250ms)]"));
    reads::<TextOr<Identifier, f64>>("-1e2", Some("Other(-100.0)"));
    reads::<TextOr<Identifier, f64>>("1e999", None);
    reads::<TextOr<Identifier, Value>>("0.5", Some("Other(Number(0.5))"));

    #[derive(Debug, Deserialize)]
    #[serde(untagged)]
    enum Untagged {
        Only(Share),
    }
    let Untagged::Only(share) = serde_json::from_str("0.5").unwrap();
    assert_eq!(share.get(), 0.5);
}

#[test]
fn a_float_is_no_object() {
    reads::<TextOr<Identifier, Options>>("0.5", None);
    reads::<TextOr<Identifier, BTreeMap<String, String>>>("0.5", None);
    reads::<OneOrMany<Options, 2>>("0.5", None);
    reads::<UniqueMap<String, String, 2>>("0.5", None);
    reads::<TextOr<Identifier, Options>>("{}", Some("Other(Options { retries: None })"));
}

#[test]
fn an_object_keeps_the_type_of_its_keys() {
    let read: TextOr<Identifier, BTreeMap<u16, bool>> =
        serde_json::from_str(r#"{"80": true}"#).unwrap();
    assert_eq!(read, TextOr::Other(BTreeMap::from([(80, true)])));
}

#[test]
fn an_object_that_spells_a_number_stays_an_object() {
    let spelled = |value: &str| format!(r#"{{"$serde_json::private::Number": {value}}}"#);
    let half = spelled(r#""0.5""#);
    reads::<Share>(&half, None);
    reads::<Timeout>(&half, None);
    reads::<OneOrMany<f64, 2>>(&half, None);
    let as_given = format!("Other({half})");
    reads::<TextOr<Identifier, BTreeMap<String, String>>>(&half, Some(&as_given));

    // An escape makes the text a copy, as a number's is. No number could give these.
    for value in [r#""Na\u004e""#, r#""in\u0066""#, r#""0\u002e5", "more": 1"#, "0.5"] {
        reads::<OneOrMany<f64, 2>>(&spelled(value), None);
    }
    reads::<Share>(&spelled(r#""1\u002e5""#), None);
}

#[test]
fn a_float_that_is_respelt_costs_its_neighbour_no_digit() {
    #[derive(Deserialize)]
    #[serde(tag = "kind")]
    enum Sample {
        Mixed { shares: Vec<f64>, exact: Value },
    }
    let long = "0.1234567890123456789012345";
    let text = format!(r#"{{"kind": "Mixed", "shares": [0.50], "exact": {long}}}"#);
    let value = serde_json::from_str(&text).unwrap();
    for read in [json::from_str(&text), json::from_value(value)] {
        let Sample::Mixed { shares, exact } = read.unwrap();
        assert_eq!((shares, exact), (vec![0.5], serde_json::from_str(long).unwrap()));
    }
}
