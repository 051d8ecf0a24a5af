#![allow(dead_code, reason = "most fields here are only read by serde")]

mod buffered;
mod corners;
mod cost;
mod cross_field;
mod facts;
mod files;
mod forms;
mod json_documents;
mod limits;
mod planted;
mod printing;
mod safety;
mod shapes;
mod stack;
mod toml_documents;
mod true_words;
mod values;
mod words;

use input_validation::{Report, json};
use serde::de::DeserializeOwned;

/// `pointer code` for each violation, and then `…` if the report is truncated.
fn summary(report: &Report) -> Vec<String> {
    let lines = report.violations().iter().map(|v| format!("{} {}", v.pointer(), v.code()));
    lines.chain(report.is_truncated().then(|| "…".to_owned())).collect()
}

#[track_caller]
fn refuse<T: DeserializeOwned>(text: &str) -> Report {
    json::from_str::<T>(text).err().expect("the document is refused")
}

#[track_caller]
fn check<T: DeserializeOwned>(text: &str, expected: &[&str]) {
    let report = refuse::<T>(text);
    assert_eq!(summary(&report), expected, "\n{text:.300}\n{report}");
}

#[track_caller]
fn message<T: DeserializeOwned>(text: &str) -> String {
    refuse::<T>(text).violations()[0].message().to_owned()
}

/// Another crate's type that takes no stand-in, and quotes its input.
#[derive(Debug, serde::Deserialize, PartialEq, Eq, Hash)]
#[serde(try_from = "String")]
struct Email;

impl TryFrom<String> for Email {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        if text == "@" { Ok(Self) } else { Err(format!("{text} is no address")) }
    }
}
