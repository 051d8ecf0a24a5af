//! The two shapes of a file: one unit, or a `units` list.

#![expect(dead_code, reason = "a supervisor would use the values; a checker only parses them")]

use std::path::Path;

use input_validation::{Limits, Report, TextOr, config};
use serde::Deserialize;
use serde::de::IgnoredAny;

use crate::unit::{Command, Unit, UnitId};

const LIMITS: Limits = Limits::new().max_violations(10_000);

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct UnitList {
    units: Vec<TextOr<Command, Unit<Option<UnitId>>>>,
}

pub fn check(path: &Path) -> Result<(), Report> {
    if is_one_unit(path) {
        config::from_path_with::<Unit<UnitId>>(path, LIMITS).map(drop)
    } else {
        config::from_path_with::<UnitList>(path, LIMITS).map(drop)
    }
}

/// An untagged enum of the two shapes would say only that neither matched.
fn is_one_unit(path: &Path) -> bool {
    #[derive(Deserialize)]
    struct HasUnits {
        units: IgnoredAny,
    }

    config::from_path_with::<HasUnits>(path, LIMITS)
        .is_err_and(|report| report.violations().iter().any(|v| v.code() == "missing_field"))
}
