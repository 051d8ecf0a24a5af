//! The types of an ordinary form, `Secret`, `checked_type!` and `convert`, as a service uses them.

#![allow(dead_code, reason = "most fields here are only read by serde")]

mod checked;
mod conversions;
mod forms;
mod secrets;

use input_validation::Report;

/// `pointer code` for each fault.
fn faults(report: &Report) -> Vec<String> {
    report
        .violations()
        .iter()
        .map(|fault| format!("{} {}", fault.pointer(), fault.code()))
        .collect()
}
