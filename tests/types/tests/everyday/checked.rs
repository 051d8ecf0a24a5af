//! `checked_type!`.

use std::collections::HashSet;
use std::net::IpAddr;

use input_validation::*;
use serde::Deserialize;

use crate::faults;

checked_type! {
    struct Loopback(IpAddr) { check: IpAddr::is_loopback, expected: "a loopback address" }
    struct Https(HttpUrl) { check: |url| url.as_url().scheme() == "https", expected: "an https:// URL" }
    struct Tags(BoundedVec<Identifier, 0, 8>) {
        check: |tags| tags.iter().collect::<HashSet<_>>().len() == tags.len(),
        expected: "no tag twice",
    }
}

#[derive(Debug, Deserialize)]
struct Hook {
    bind: Loopback,
    url: Https,
    tags: Tags,
    port: Port,
}

#[derive(Debug, Deserialize)]
struct Flat {
    #[serde(flatten)]
    hook: Hook,
}

#[test]
fn a_report_has_the_refusal_of_each_check_and_of_each_inner_type() {
    for (body, expected) in [
        (
            r#"{"bind": "10.0.0.1", "url": "http://a/", "tags": ["a", "a"], "port": 0}"#,
            ["/bind malformed", "/url malformed", "/tags malformed", "/port out_of_bounds"],
        ),
        (
            r#"{"bind": 1, "url": "", "tags": ["", "a", ""], "port": 1}"#,
            ["/bind wrong_type", "/url empty", "/tags/0 empty", "/tags/2 empty"],
        ),
    ] {
        assert_eq!(faults(&json::from_str::<Hook>(body).unwrap_err()), expected);
    }
}

#[test]
fn a_report_under_flatten_has_no_false_fault_and_says_if_it_is_short() {
    let body = r#"{"bind": "10.0.0.1", "url": "http://a/", "tags": ["a", "a"], "port": 0}"#;
    let all = faults(&json::from_str::<Hook>(body).unwrap_err());
    let report = json::from_str::<Flat>(body).unwrap_err();
    assert!(faults(&report).iter().all(|fault| all.contains(fault)), "{report}");
    assert!(faults(&report) == all || report.is_truncated(), "{report}");
}

#[test]
fn every_way_in_runs_the_check() {
    let refusal = ValidationError::Malformed { expected: "a loopback address" };
    assert_eq!(Loopback::try_from(IpAddr::from([10, 0, 0, 1])), Err(refusal.clone()));
    assert_eq!("10.0.0.1".parse::<Loopback>(), Err(refusal.clone()));
    assert_eq!("hunter2".parse::<Loopback>(), Err(refusal));
    assert_eq!("".parse::<Https>(), Err(ValidationError::Empty));
    let error = serde_json::from_str::<Loopback>(r#""10.0.0.1""#).unwrap_err().to_string();
    assert_eq!(error, "invalid Loopback: has the wrong form; expected a loopback address");
}

#[test]
fn it_prints_and_compares_as_its_inner_type_does() {
    let url: Https = "https://a.example/s3cret".parse().unwrap();
    assert_eq!(format!("{url:?}"), r#"Https(HttpUrl("https://a.example/…"))"#);
    assert_eq!(serde_json::json!(url), url.to_string());
    assert_eq!(HashSet::from([url.clone(), url.clone()]).len(), 1);
    assert_eq!(url.into_inner(), "https://a.example/s3cret");
}
