//! `number_type!`.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::fmt::{Debug, Display};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::ops::Bound::*;
use std::str::FromStr;

use input_validation::ValidationError::*;
use input_validation::{Bounded, Port, ValidationError, json, literal, number_type};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::each_way;

type Seconds = u16;

number_type! {
    struct TopP(f64) { above: 0.0, at_most: 1.0, default: 1.0 }
    struct MaxTokens(u32) { default: 256, at_most: 4096, at_least: 1, }
    struct Offset(i8) { above: -3, below: 3 }
    struct Pause(Seconds) { at_least: 60 * 60 }
    struct Dropout(f32) { at_least: 0.1, at_most: 0.9 }
    struct Rate(f32) { above: 0.0, below: 1.0 }
    struct Loss(f64) { below: -1e-7 }
    struct Finite(f64) {}
}

/// `T` gives each text the same verdict by `FromStr` and in JSON, and reads what it writes.
#[track_caller]
fn bounds<T>(good: &[&str], bad: &[&str], expected: &str)
where
    T: FromStr<Err = ValidationError> + Serialize + DeserializeOwned + Display + Debug + Eq,
{
    for text in good {
        let value: T = text.parse().unwrap_or_else(|error| panic!("{text}: {error}"));
        each_way::<T>(text).into_iter().for_each(|read| assert_eq!(read.unwrap(), value));
        assert_eq!(value.to_string().parse::<T>().unwrap(), value);
        assert_eq!(T::deserialize(serde_json::json!(value)).unwrap(), value);
        let bytes = postcard::to_allocvec(&value).unwrap();
        assert_eq!(postcard::from_bytes::<T>(&bytes).unwrap(), value);
    }
    for text in bad {
        let error = text.parse::<T>().unwrap_err();
        assert_eq!(error.code(), "out_of_bounds", "{text}");
        assert_eq!(error.to_string(), format!("is out of bounds; expected {expected}"));
        assert!(each_way::<T>(text).iter().all(Result::is_err), "{text}");
    }
}

#[test]
#[rustfmt::skip]
fn each_bound_is_open_or_closed_as_its_key_says() {
    bounds::<TopP>(&["5e-324", "0.9", "1"], &["0", "-0.0", "1.0000000000000002", "NaN"], "a number that is above 0 and at most 1");
    bounds::<MaxTokens>(&["1", "4096", "1e3"], &["0", "4097", "-1", "4294967297"], "1 to 4096");
    bounds::<Offset>(&["-2", "2"], &["-3", "3", "254"], "-2 to 2");
    bounds::<Pause>(&["3600", "65535"], &["3599", "65536"], "3600 to 65535");
    bounds::<Dropout>(&["0.1", "0.1000000001", "0.9"], &["0.09999999", "0.9000001"], "a number that is at least 0.1 and at most 0.9");
    bounds::<Rate>(&["1e-45", "0.99999994"], &["0", "1e-50", "0.999999999", "1"], "a number that is above 0 and below 1");
    bounds::<Loss>(&["-1e300", "-2e-7"], &["-1e-7", "0", "-inf"], "a finite number that is below -1e-7");
    bounds::<Finite>(&["-1e300", "0", "1e300"], &["inf", "-inf", "NaN", "1e999"], "a finite number");
}

#[test]
fn an_error_holds_the_bounds() {
    assert_eq!(Offset::try_from(3), Err(OutOfBounds { min: -2, max: 2 }));
    let (min, max) = (Excluded("0".to_owned()), Included("1".to_owned()));
    assert_eq!(TopP::try_from(f64::NAN), Err(OutOfInterval { min, max }));
}

#[test]
fn a_default_fills_an_absent_field_and_a_literal_is_its_number() {
    #[derive(Deserialize)]
    struct Sampling {
        #[serde(default)]
        top_p: TopP,
        #[serde(default)]
        max_tokens: MaxTokens,
    }
    let Sampling { top_p, max_tokens } = serde_json::from_str("{}").unwrap();
    assert_eq!((f64::from(top_p), max_tokens.get()), (1.0, 256));
    assert_eq!(format!("{:.2} {:?}", literal!(TopP, 0.9), literal!(Offset, -2)), "0.90 -2");
    assert_eq!((literal!(Port, 443).get(), literal!(Bounded<f32, 0, 2>, 0.5).get()), (443, 0.5));
}

#[test]
fn floats_are_ordered_and_hashed_as_numbers() {
    let values = [1.5, -0.0, -2.0, 0.0].map(|float| Finite::try_from(float).unwrap());
    assert_eq!(HashSet::from(values).len(), 3);
    assert!(BTreeSet::from(values).into_iter().map(f64::from).eq([-2.0, 0.0, 1.5]));
}

#[test]
fn a_report_lists_every_refused_number() {
    type Row = (TopP, Rate, Loss, Dropout, BTreeMap<Offset, MaxTokens>);
    let report = json::from_str::<Row>(r#"[0, 1, 0, "0.5", {"1": 0}]"#).unwrap_err();
    let found: Vec<_> = report.violations().iter().map(|v| (v.pointer(), v.code())).collect();
    let (bounds, kind) = ("out_of_bounds", "wrong_type");
    assert_eq!(
        found,
        [("/0", bounds), ("/1", bounds), ("/2", bounds), ("/3", kind), ("/4/1", bounds)]
    );
}

#[test]
fn the_example_that_a_report_stands_in_is_valid() {
    use input_validation::__private::{Example, Expectation};

    fn valid<T: Expectation + FromStr>() -> bool {
        match T::example() {
            Example::Text(text) => text.parse::<T>().is_ok(),
            Example::Number(whole) => whole.to_string().parse::<T>().is_ok(),
            Example::Float(float) => format!("{float:?}").parse::<T>().is_ok(),
        }
    }
    number_type! {
        struct Tiny(f32) { above: 0.0, below: 3e-45 }
        struct Vast(f64) { above: 1e308 }
        struct Only(f32) { at_least: 0.1, at_most: 0.1 }
        struct Last(u64) { at_least: u64::MAX }
    }
    macro_rules! each {
        ($($type:ty),+) => { $(assert!(valid::<$type>(), stringify!($type));)+ };
    }
    each!(TopP, MaxTokens, Offset, Pause, Dropout, Rate, Loss, Finite, Tiny, Vast, Only, Last);
    each!(Port, Bounded<f32, -9, -2>, input_validation::Timeout);
}

#[test]
fn unequal_numbers_hash_and_show_as_unequal() {
    let hasher = BuildHasherDefault::<DefaultHasher>::default();
    let [one, two] = [1.0, 2.0].map(|value| Finite::try_from(value).unwrap());
    assert_ne!(hasher.hash_one(one), hasher.hash_one(two));
    assert_eq!(format!("{one:?}"), "1.0");
}
