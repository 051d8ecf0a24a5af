//! `Bounded`, `Port` and `Timeout`.

use std::collections::BTreeMap;
use std::time::Duration;

use input_validation::ValidationError::*;
use input_validation::{Bounded, Port, Timeout};
use naive_model::agree;
use proptest::prelude::*;
use type_tests::for_all;

use crate::{each_way, refused};

#[test]
fn a_number_hashes_as_its_primitive_does() {
    use std::hash::{BuildHasher, RandomState};

    let hasher = RandomState::new();
    assert_eq!(
        hasher.hash_one(input_validation::Port::try_from(80).unwrap()),
        hasher.hash_one(80_u16)
    );
}

#[test]
fn whole_numbers_agree_with_the_model() {
    for edge in (0..127).map(|bits| 1i128 << bits).chain([7, 300]) {
        [edge - 1, edge, edge + 1].into_iter().flat_map(|n| [n, -n]).for_each(agree::wholes);
    }
    for_all(500, (any::<i128>(), 0..128), |(value, shift)| agree::wholes(value >> shift));
}

#[test]
fn floats_agree_with_the_model() {
    for edge in [-1.0, 0.0, 1e-9, 2.0, 1e9, f64::MAX, f64::MIN, f64::NAN] {
        for value in [edge.next_down(), edge, edge.next_up()] {
            agree::floats(value, 0.0, 2.0);
        }
    }
    let float = prop_oneof![prop::num::f64::ANY, -2.0..3.0, 0.0..2e7, 0.0..2e9];
    for_all(2000, prop::array::uniform3(float), |[value, min, max]| agree::floats(value, min, max));
}

#[test]
fn text_that_is_no_number_is_refused() {
    let malformed = |expected| Some(Malformed { expected });
    for (error, expected) in [
        ("".parse::<Port>().err(), Some(Empty)),
        (" 80".parse::<Port>().err(), malformed("a whole number")),
        ("80.5".parse::<Port>().err(), malformed("a whole number")),
        ("inf".parse::<Port>().err(), malformed("a whole number")),
        ("80.000000000000000001".parse::<Port>().err(), malformed("a whole number")),
        ("1e-400".parse::<Bounded<u8, 0, 1>>().err(), malformed("a whole number")),
        ("9".repeat(50).parse::<Port>().err(), Some(OutOfBounds { min: 1, max: 65535 })),
        ("1,5".parse::<Bounded<f32, 0, 2>>().err(), malformed("a number")),
        ("NaN".parse::<Bounded<f32, 0, 2>>().err(), Some(OutOfBounds { min: 0, max: 2 })),
        ("".parse::<Timeout>().err(), Some(Empty)),
        ("inf".parse::<Timeout>().err(), Some(InvalidTimeout)),
    ] {
        assert_eq!(error, expected);
    }
}

#[test]
fn json_of_another_kind_is_not_a_number() {
    for input in [r#""5""#, "5.5", "true", "null", "[5]"] {
        refused::<Port>(input, "invalid type");
    }
}

type Huge = Bounded<i64, { i64::MIN as i128 }, { i64::MAX as i128 }>;

#[test]
fn a_whole_float_is_an_integer() {
    for (text, whole) in [
        ("256.0", 256),
        ("1e3", 1000),
        ("2.50E+1", 25),
        ("1200e-2", 12),
        ("-0.0", 0),
        ("-7.000000000000000000000", -7),
        ("999999999999999.0", 999_999_999_999_999),
        ("-1e15", -1_000_000_000_000_000),
    ] {
        assert_eq!(text.parse::<Huge>().unwrap().get(), whole, "{text}");
        for read in each_way::<Huge>(text) {
            assert_eq!(read.unwrap().get(), whole, "{text}");
        }
        let toml: BTreeMap<String, Huge> = toml::from_str(&format!("a = {text}")).unwrap();
        assert_eq!(toml["a"].get(), whole, "{text}");
    }
}

#[test]
fn a_float_that_is_not_whole_or_may_be_rounded_is_no_integer() {
    for (text, reason) in [
        ("1.5", "a decimal number"),
        ("999999999999999.5", "a decimal number"),
        ("1000000000000001.0", "digits alone"),
        ("4503599627370496.5", "digits alone"),
        ("9007199254740991.0", "digits alone"),
        ("-9007199254740993.0", "digits alone"),
        ("1e18", "digits alone"),
        ("1e19", "out of bounds"),
        ("-9223372036854775809", "out of bounds"),
    ] {
        assert!(text.parse::<Huge>().is_err(), "{text}");
        for read in each_way::<Huge>(text) {
            assert!(read.as_ref().is_err_and(|error| error.contains(reason)), "{text}: {read:?}");
        }
    }
    refused::<Port>("65536.0", "out of bounds");
    let single = |float: f32| rmp_serde::from_slice::<Huge>(&rmp_serde::to_vec(&float).unwrap());
    assert_eq!(single(256.0).unwrap().get(), 256);
    assert!(single(16_777_217.0).is_err());
}

#[test]
fn a_float_bound_that_prints_rounded_reads_again() {
    type Narrow = Bounded<f32, { 1 << 30 }, { 1 << 32 }>;
    for bound in [1u64 << 30, 1 << 32] {
        let value = Narrow::try_from(bound as f32).unwrap();
        assert_eq!(value.to_string().parse(), Ok(value));
        let json = serde_json::to_string(&value).unwrap();
        assert_eq!(serde_json::from_str::<Narrow>(&json).unwrap(), value);
    }
    refused::<Narrow>("4294967297", "out of bounds");

    let wide = Bounded::<f64, 0, { 1 << 60 }>::try_from((1u64 << 60) as f64).unwrap();
    assert_eq!(wide.to_string().parse(), Ok(wide));
}

#[test]
fn a_timeout_is_written_as_it_was_read() {
    for millis in 1..=5000 {
        let seconds = millis as f64 / 1000.0;
        let timeout = Timeout::try_from(seconds).unwrap();
        assert_eq!(Duration::from(timeout), Duration::from_millis(millis));
        assert_eq!(serde_json::json!(timeout), seconds);
    }
}
