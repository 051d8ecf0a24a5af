//! Small types of other crates.

use input_validation::{Identifier, json};
use serde::Deserialize;
use serde::de::DeserializeOwned;

fn faults<T: DeserializeOwned>(text: &str) -> Vec<String> {
    let report = json::from_str::<T>(text).err().unwrap();
    assert!(!report.is_truncated(), "{report}");
    report.violations().iter().map(|v| format!("{} {}", v.pointer(), v.code())).collect()
}

#[derive(Deserialize)]
struct Release {
    #[serde(with = "humantime_serde")]
    wait: std::time::Duration,
    version: semver::Version,
    network: ipnet::IpNet,
    when: chrono::NaiveDateTime,
    id: Identifier,
}

const FIELDS: [&str; 5] = ["wait", "version", "network", "when", "id"];

#[test]
fn every_missing_field_is_named() {
    #[derive(Deserialize)]
    struct Flat {
        #[serde(flatten)]
        release: Release,
    }
    let missing = FIELDS.map(|field| format!("/{field} missing_field"));
    assert_eq!(faults::<Release>("{}"), missing);
    assert_eq!(faults::<Flat>("{}"), missing);
}

#[test]
fn their_messages_say_what_is_wrong_and_quote_nothing() {
    let entries = FIELDS.map(|field| format!(r#""{field}": "hunter2 x""#));
    let report = json::from_str::<Release>(&format!("{{{}}}", entries.join(","))).err().unwrap();
    assert_eq!(report.violations().len(), 5);
    for violation in report.violations() {
        let message = violation.message();
        assert!(message != "is not valid" && !message.contains("hunter"), "{violation}");
    }
}

#[test]
fn serde_withs_one_or_many_keeps_an_items_place() {
    #[serde_with::serde_as]
    #[derive(Deserialize)]
    struct Names(#[serde_as(as = "serde_with::OneOrMany<_>")] Vec<String>);
    assert_eq!(faults::<Names>(r#"["a", 5]"#), ["/1 wrong_type"]);
    assert_eq!(faults::<Names>("5"), [" wrong_type"]);
}

#[test]
fn a_yaml_section_with_no_value_misses_each_of_its_fields() {
    #[derive(Deserialize)]
    struct Config {
        release: Release,
    }
    let report = input_validation::yaml::from_str::<Config>("release:").err().unwrap();
    let pointers = Vec::from_iter(report.violations().iter().map(|v| v.pointer()));
    assert_eq!(pointers, FIELDS.map(|field| format!("/release/{field}")));
}
