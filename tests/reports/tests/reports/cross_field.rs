use input_validation::*;
use serde::Deserialize;

use crate::{Email, check, refuse};

#[derive(Deserialize)]
struct Raw {
    min: Port,
    max: Option<Port>,
    #[serde(default)]
    skip: Vec<Port>,
    name: Option<Identifier>,
    owner: Option<Email>,
}

macro_rules! rule {
    ($name:ident, $error:ty, $rule:expr) => {
        #[derive(Deserialize)]
        #[serde(try_from = "Raw")]
        struct $name;

        impl TryFrom<Raw> for $name {
            type Error = $error;

            fn try_from(raw: Raw) -> Result<Self, $error> {
                let rule: fn(Raw) -> Result<(), $error> = $rule;
                rule(raw).map(|()| Self)
            }
        }
    };
}

fn below_min(raw: &Raw) -> Option<FieldError> {
    (raw.max < Some(raw.min)).then(|| FieldError::new("max", "below_min", "must be at least min"))
}

rule!(Range, FieldError, |raw| FieldError::all(below_min(&raw)));
rule!(Declared, FieldError, |raw| {
    let skipped = raw.skip.iter().position(|port| *port == raw.min);
    let skipped = skipped.map(|at| FieldError::new("skip", "skips_min", "is min").item(at));
    FieldError::all(below_min(&raw).into_iter().chain(skipped)).map_err(|e| e.reading(&["min"]))
});
rule!(Foreign, String, |raw| below_min(&raw)
    .map_or(Ok(()), |_| Err(format!("{} is big", raw.min))));
rule!(ItemOfNoList, FieldError, |_| Err(FieldError::new("map", "odd", "is odd").item(0)));
rule!(Ours, ValidationError, |raw| validate_range(raw.min.get(), 2, 8));
rule!(OursAt, FieldError, |raw| validate_range(raw.min.get(), 2, 8).map_err(|e| e.at("min")));

#[test]
fn a_rule_is_located_like_any_other_fault() {
    let report = refuse::<Vec<Range>>(
        "[{\"min\": 5,\n  \"max\": 4}, {\"min\": 1, \"max\": 1}, {\"min\": 5}]",
    );
    assert_eq!(
        report.to_string(),
        "2:10: [0].max: must be at least min\n2:36: [2].max: must be at least min"
    );
    check::<Range>(r#"{"min": 5, "max": 4}"#, &["/max below_min"]);
    check::<Declared>(
        r#"{"min": 5, "max": 4, "skip": [1, 5]}"#,
        &["/max below_min", "/skip/1 skips_min"],
    );
    check::<Foreign>(r#"{"min": 5, "max": 4}"#, &[" invalid"]);
    check::<ItemOfNoList>(r#"{"min": 9, "map": {"key": 1}}"#, &["/map odd"]);
    check::<Ours>(r#"{"min": 9}"#, &[" out_of_range"]);
    check::<OursAt>(r#"{"min": 9}"#, &["/min out_of_range"]);
}

#[test]
fn a_rule_does_not_fire_because_of_a_stand_in() {
    let bad_max = r#"{"min": 5, "max": 0}"#;
    check::<Range>(bad_max, &["/max out_of_bounds", "…"]);
    check::<Declared>(bad_max, &["/max out_of_bounds", "…"]);
    check::<Foreign>(bad_max, &["/max out_of_bounds", "…"]);
    check::<Ours>("{}", &["/min missing_field", "…"]);
    check::<Declared>(r#"{"min": 0, "max": 4, "skip": [1]}"#, &["/min out_of_bounds", "…"]);
    check::<Declared>(r#"{"min": 1, "max": 4, "skip": [0]}"#, &["/skip/0 out_of_bounds", "…"]);
    check::<Declared>(r#"{"min": 5, "min": 1, "max": 4}"#, &["/min duplicate_field", "…"]);
}

#[test]
fn a_rule_that_names_what_it_read_fires_beside_other_faults() {
    let body = r#"{"min": 5, "max": 4, "name": "", "owner": "x"}"#;
    check::<Range>(body, &["/name empty", "/owner invalid", "…"]);
    check::<Declared>(
        r#"{"min": 5, "max": 5, "skip": [0, 5]}"#,
        &["/skip/0 out_of_bounds", "/skip/1 skips_min"],
    );
    check::<Declared>(body, &["/max below_min", "/name empty", "/owner invalid"]);
}

#[test]
fn a_rule_is_found_under_an_internal_tag() {
    #[derive(Deserialize)]
    #[serde(tag = "type")]
    enum Tagged {
        A { range: Range, port: Port },
    }
    check::<Tagged>(
        r#"{"type": "A", "range": {"min": 5, "max": 4}, "port": 1}"#,
        &["/range/max below_min", "…"],
    );
}

#[test]
fn errors_convert_into_reports() {
    let report = Report::from(FieldError::new("a/b", "odd", "is odd").item(2));
    assert_eq!(crate::summary(&report), ["/a~1b/2 odd"]);
    assert_eq!(Report::from(ValidationError::Empty).to_string(), "is empty; give a value");
}

#[test]
fn the_paths_of_a_nested_conversion_are_kept() {
    use input_validation::convert::{all, each, field, required};

    #[derive(Deserialize)]
    struct RawItem {
        sku: Option<String>,
    }
    #[derive(Deserialize)]
    struct RawOrder {
        id: String,
        items: Vec<RawItem>,
        #[serde(default = "one_blank_item")]
        gifts: Vec<RawItem>,
    }
    fn one_blank_item() -> Vec<RawItem> {
        vec![RawItem { sku: None }]
    }

    struct Item(Identifier);
    impl TryFrom<RawItem> for Item {
        type Error = FieldError;

        fn try_from(raw: RawItem) -> Result<Self, FieldError> {
            required("sku", raw.sku).map(Self)
        }
    }

    #[derive(Deserialize)]
    #[serde(try_from = "RawOrder")]
    struct Order(Identifier, Vec<Item>, Vec<Item>);
    impl TryFrom<RawOrder> for Order {
        type Error = FieldError;

        fn try_from(raw: RawOrder) -> Result<Self, FieldError> {
            let (id, items, gifts) =
                all((field("id", raw.id), each("items", raw.items), each("gifts", raw.gifts)))?;
            Ok(Self(id, items, gifts))
        }
    }

    #[derive(Deserialize)]
    #[serde(tag = "type")]
    enum Event {
        Placed { order: Order },
    }

    let text = r#"{"id": "", "items": [{"sku": "a"}, {"sku": ""}, {}]}"#;
    let faults = [
        "/gifts/0/sku missing_field",
        "/id empty",
        "/items/1/sku empty",
        "/items/2/sku missing_field",
    ];
    check::<Order>(text, &faults);
    assert_eq!(refuse::<Order>(text).violations()[2].location().unwrap().column(), 44);
    let below = faults.map(|fault| format!("/order{fault}"));
    let event = format!(r#"{{"type": "Placed", "order": {text}}}"#);
    assert_eq!(crate::summary(&refuse::<Event>(&event))[..4], below);

    // `each` stops at 100 faults, so the report cannot be whole.
    let text = format!(r#"{{"id": "a", "gifts": [], "items": [{}]}}"#, ["{}"; 150].join(","));
    let report =
        json::from_str_with::<Order>(&text, Limits::new().max_violations(500)).err().unwrap();
    assert_eq!((report.violations().len(), report.is_truncated()), (100, true));
}
