//! Untagged variants that want different forms of the same texts.

#![allow(dead_code, reason = "values are compared through `Debug`")]

use std::collections::BTreeMap;

use input_validation::{OneOrMany, yaml};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::{Flat, query, vars};

#[derive(Debug, Deserialize)]
#[serde(untagged)]
enum Either<A, B> {
    First(A),
    Second(B),
}

#[derive(Debug, Deserialize)]
struct Row<A, B, C> {
    a: A,
    b: B,
    c: C,
}

#[derive(Debug, Deserialize)]
struct Short<A> {
    a: A,
}

/// Reads `a`, `b` and `c` as variables and as a query, and shows the value without the names.
#[track_caller]
fn read<T: DeserializeOwned + std::fmt::Debug>([a, b, c]: [&str; 3]) -> String {
    let loaded = vars(&[("A", a), ("B", b), ("C", c)]).loader.load::<T>().ok();
    let asked = query::<T>(&format!("a={a}&b={b}&c={c}")).ok();
    assert_eq!(format!("{loaded:?}"), format!("{asked:?}"));
    loaded.map_or("refused".to_owned(), short)
}

fn short(value: impl std::fmt::Debug) -> String {
    let noise = ["Row { ", "Short { ", "Flat { inner: ", " }", "a: ", "b: ", "c: "];
    noise.iter().fold(format!("{value:?}"), |shown, noise| shown.replace(noise, ""))
}

#[test]
fn a_change_that_leads_to_no_variant_is_taken_back() {
    type Numbers = Either<Row<u8, u8, bool>, Row<String, String, u8>>;
    assert_eq!(read::<Numbers>(["1", "2", "on"]), "First(1, 2, true)");
    assert_eq!(read::<Numbers>(["1", "2", "3"]), r#"Second("1", "2", 3)"#);
    assert_eq!(read::<Numbers>(["3", "3", "3"]), r#"Second("3", "3", 3)"#);
    assert_eq!(read::<Numbers>(["1", "2", "x"]), "refused");

    type Crossed = Either<Row<u8, String, bool>, Row<bool, u8, u8>>;
    assert_eq!(read::<Crossed>(["1", "1", "on"]), r#"First(1, "1", true)"#);
    assert_eq!(read::<Crossed>(["1", "1", "7"]), "Second(true, 1, 7)");
}

#[test]
fn a_text_that_is_a_number_and_a_boolean_becomes_the_one_that_its_field_takes() {
    assert_eq!(read::<Flat<Row<bool, u8, bool>>>(["1", "1", "1"]), "true, 1, true");
    assert_eq!(read::<Flat<Option<Row<u8, bool, u8>>>>(["0", "0", "0"]), "Some(0, false, 0)");
}

#[test]
fn a_text_that_a_variant_uses_is_not_changed_for_another_variant() {
    assert_eq!(read::<Either<Row<u8, u8, u8>, Short<String>>>(["1", "2", "3"]), r#"Second("1")"#);
    type Mixed = Flat<Option<Row<Either<u8, String>, u8, Value>>>;
    assert_eq!(read::<Mixed>(["1", "1", "1"]), r#"Some(Second("1"), 1, String("1"))"#);
}

#[test]
fn a_variant_that_no_form_can_reach_leaves_the_texts_as_they_were() {
    type Wanted = Either<Row<Value, u8, u8>, Short<Value>>;
    assert_eq!(read::<Wanted>(["1", "1", "x"]), r#"Second(String("1"))"#);
    assert_eq!(read::<Wanted>(["1", "1", "1"]), r#"First(String("1"), 1, 1)"#);
}

#[test]
fn a_field_that_takes_anything_keeps_the_first_form_beside_an_equal_value() {
    let text = "{a: 7, b: 7, c: 7}";
    let read = yaml::from_str::<Flat<Row<Value, String, String>>>(text).unwrap();
    assert_eq!(short(read), r#"Number(7), "7", "7""#);
    let read = yaml::from_str::<Flat<Option<Row<Value, u8, String>>>>(text).unwrap();
    assert_eq!(short(read), r#"Some(Number(7), 7, "7")"#);
    let read = yaml::from_str::<Flat<Row<Either<String, u8>, String, Value>>>(text).unwrap();
    assert_eq!(short(read), r#"Second(7), "7", Number(7)"#);
}

#[test]
fn a_variant_is_found_whose_next_refusal_looks_like_its_last() {
    type Texts = Either<Row<String, String, String>, Row<Vec<u8>, u8, u8>>;
    let read = yaml::from_str::<Flat<Option<Texts>>>("{a: 1, b: 1, c: 1}").unwrap();
    assert_eq!(short(read), r#"Some(First("1", "1", "1"))"#);

    type Flags = Either<Row<bool, bool, bool>, Row<Value, Vec<u8>, String>>;
    let read = yaml::from_str::<Flags>("{a: 0, b: 0, c: 0}").unwrap();
    assert_eq!(short(read), "First(false, false, false)");
}

#[test]
fn equal_texts_that_reach_no_variant_are_not_too_costly() {
    type Lists = Either<Row<Vec<u8>, Vec<u8>, Vec<u8>>, Row<bool, String, Vec<u8>>>;
    assert_eq!(read::<Flat<Option<Lists>>>(["1", "1", "true"]), "None");
}

#[test]
fn many_equal_numbers_that_no_form_would_mend_are_passed_over() {
    #[derive(Debug, Deserialize)]
    struct Nothing {}

    type Items = Flat<Short<Vec<Either<Short<Vec<u8>>, Nothing>>>>;
    for count in [2, 6, 12, 100] {
        let text = format!("a: [{}]", vec!["{a: 0}"; count].join(", "));
        assert_eq!(yaml::from_str::<Items>(&text).unwrap().inner.a.len(), count);
    }
}

/// Two variants that may both be passed over with no error.
type Optional<A, B> = Flat<Option<Either<A, B>>>;

#[test]
fn a_text_is_changed_for_one_variant_though_another_then_refuses_it() {
    type Flags = Optional<Row<u8, bool, bool>, Row<String, u8, u8>>;
    assert_eq!(read::<Flags>(["0", "true", "1"]), "Some(First(0, true, true))");

    type Lists = Optional<Row<Vec<u8>, String, Value>, Row<String, u8, Value>>;
    assert_eq!(read::<Lists>(["1", "1", "1"]), r#"Some(First([1], "1", String("1")))"#);

    type Zeros = Either<Row<u8, String, Option<u8>>, Row<FlagOrList, Short<u8>, Option<u8>>>;
    let read = yaml::from_str::<Zeros>("a: 0\nb: 0\nc:").unwrap();
    assert_eq!(short(read), r#"First(0, "0", None)"#);
}

type FlagOrList = Either<bool, Vec<u8>>;

#[test]
fn of_two_variants_that_fit_the_one_with_the_earlier_forms_wins() {
    type Flag = Optional<Row<bool, String, Value>, Row<Value, Vec<u8>, Value>>;
    assert_eq!(read::<Flag>(["1", "1", "0"]), r#"Some(First(true, "1", String("0")))"#);

    type Number = Optional<Row<Vec<u8>, Option<u8>, Option<u8>>, Row<Option<u8>, Vec<u8>, String>>;
    assert_eq!(read::<Number>(["1", "7", "0"]), r#"Some(Second(Some(1), [7], "0"))"#);
}

#[test]
fn a_variant_that_is_one_change_away_wins_over_a_later_one() {
    type Rows = Either<Row<bool, String, bool>, Row<Value, u8, u8>>;
    let read = query::<Either<Rows, Short<Vec<u8>>>>("a=true&b=1&c=1").unwrap();
    assert_eq!(short(read), r#"First(First(true, "1", true))"#);
}

#[test]
fn a_text_that_the_last_variant_uses_becomes_no_list_for_the_first() {
    type Texts = OneOrMany<String, 9>;
    type Rows = Either<Row<Vec<String>, Texts, Option<String>>, Row<Value, bool, FlagOrList>>;
    let read = query::<Either<Rows, Short<Texts>>>("a=1&b=true&c=").unwrap();
    assert_eq!(short(read), r#"Second(["1"])"#);
}

#[test]
fn lists_are_found_beside_equal_texts_and_empty_keys() {
    assert_eq!(read::<Flat<Row<bool, Vec<u8>, bool>>>(["1", "1", "0"]), "true, [1], false");

    let layers = vars(&[("A", "0"), ("B", "[1,2]"), ("C", "1,1")]);
    let read = layers.value::<Row<Vec<u8>, FlagOrList, Value>>();
    assert_eq!(short(read), r#"[0], Second([1, 2]), String("1,1")"#);

    type Empty = Optional<Row<bool, f64, FlagOrList>, Row<Vec<String>, FlagOrList, Vec<u8>>>;
    let read = yaml::from_str::<Empty>("a: [1, 1]\nb:\nc:").unwrap();
    assert_eq!(short(read), r#"Some(Second(["1", "1"], Second([]), []))"#);
}

#[test]
fn a_variable_in_brackets_is_neither_dropped_nor_taken_as_one_item() {
    type Texts = OneOrMany<String, 9>;
    type Dropped = Optional<Row<Texts, Vec<String>, Vec<u8>>, Row<u8, Either<u8, String>, f64>>;
    assert!(vars(&[("A", "1.5"), ("B", "[a,b]"), ("C", "1.5")]).loader.load::<Dropped>().is_err());

    type Rows =
        Either<Row<FlagOrList, Option<String>, Texts>, Row<Option<u8>, Vec<String>, Option<u8>>>;
    let layers = vars(&[("A", "true"), ("B", ""), ("C", "[1,2]")]);
    assert!(layers.loader.load::<Either<Rows, Short<Vec<u8>>>>().is_err());
}

#[test]
fn a_repeated_parameter_is_a_list_for_the_field_or_variant_that_takes_one() {
    type Ids = Optional<Short<Vec<u8>>, Short<bool>>;
    assert_eq!(short(query::<Ids>("a=1&a=2").unwrap()), "Some(First([1, 2]))");

    type Rows = Either<Row<String, Vec<u8>, String>, Row<String, bool, u8>>;
    let read = query::<Either<Rows, Short<String>>>("a=x&b=1&b=2&c=0").unwrap();
    assert_eq!(short(read), r#"First(First("x", [1, 2], "0"))"#);

    type Lists = Either<Row<Vec<u8>, Vec<u8>, String>, Row<String, Vec<u8>, Vec<u8>>>;
    assert_eq!(short(query::<Lists>("a=1&b=7&b=8&c=x").unwrap()), r#"First([1], [7, 8], "x")"#);

    #[derive(Debug, Deserialize)]
    struct Beside {
        a: Vec<u8>,
        #[serde(flatten)]
        rest: BTreeMap<String, Option<u8>>,
    }
    let read = query::<Beside>("a=1&a=2&b=1&b=1&c=").unwrap();
    assert_eq!((read.a, read.rest), (vec![1, 2], [("b".to_owned(), Some(1))].into()));
}

#[test]
fn two_repeated_parameters_become_lists_together() {
    type Anything = Optional<Row<Value, Value, Value>, Row<u8, u8, Value>>;
    let read = query::<Anything>("a=1&a=2&b=3&c=4&c=5").unwrap();
    assert!(matches!(read.inner, Some(Either::First(_))), "{read:?}");

    type Numbers = Either<Row<String, bool, String>, Row<String, Value, Vec<u8>>>;
    assert!(matches!(query::<Numbers>("a=0&b=1&b=2&c=3&c=4"), Ok(Either::Second(_))));
}

#[test]
fn a_change_for_a_variant_that_lost_is_taken_back() {
    type Late = Optional<Row<u8, String, Value>, Row<Value, String, String>>;
    let read = yaml::from_str::<Late>("{a: 0, b: 0, c: true}").unwrap();
    assert_eq!(short(read), r#"Some(First(0, "0", Bool(true)))"#);

    type Near = Optional<Row<u8, bool, Vec<u8>>, Row<Value, bool, bool>>;
    let read = yaml::from_str::<Near>("{a: 1, b: true, c: 1}").unwrap();
    assert_eq!(short(read), "Some(Second(Number(1), true, true))");

    type Flag = Either<Row<bool, String, u8>, Row<u8, Value, String>>;
    let read = yaml::from_str::<Flag>("{a: 1, b: 7, c: true}").unwrap();
    assert_eq!(short(read), r#"Second(1, Number(7), "true")"#);
}

/// Reads a `Value` first, so serde's errors about the `T` reach us only as messages.
#[derive(Debug)]
struct ThroughValue<T>(T);

impl<'de, T: DeserializeOwned> Deserialize<'de> for ThroughValue<T> {
    fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        T::deserialize(Value::deserialize(from)?).map(Self).map_err(serde::de::Error::custom)
    }
}

#[test]
fn a_type_that_reads_a_json_value_first_gets_the_right_forms() {
    let numbers = read::<ThroughValue<Row<u8, String, bool>>>(["1", "2", "on"]);
    assert_eq!(numbers, r#"ThroughValue(1, "2", true)"#);
    let texts =
        yaml::from_str::<ThroughValue<Row<String, String, Vec<u8>>>>("a: 1.10\nb: true\nc:");
    assert_eq!(short(texts.unwrap()), r#"ThroughValue("1.10", "true", [])"#);
}
