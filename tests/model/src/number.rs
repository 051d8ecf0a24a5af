//! Numbers.

use input_validation::ValidationError::*;

use crate::Verdict;

pub fn whole(value: i128, min: i128, max: i128) -> Verdict<i128> {
    if value < min || value > max { Err(OutOfBounds { min, max }) } else { Ok(value) }
}

pub fn float(value: f64, min: i32, max: i32) -> Verdict<f64> {
    if value.is_nan() || value < min.into() || value > max.into() {
        return Err(OutOfBounds { min: min.into(), max: max.into() });
    }
    Ok(value)
}

pub fn range(value: f64, min: f64, max: f64) -> Verdict {
    if value.is_nan() || min.is_nan() || max.is_nan() || value < min || value >= max {
        let (value, min, max) = (value.to_string(), min.to_string(), max.to_string());
        return Err(OutOfRange { value, min, max });
    }
    Ok(())
}

pub fn timeout(seconds: f64) -> Verdict {
    if (0.000_000_001..=1_000_000_000.0).contains(&seconds) { Ok(()) } else { Err(InvalidTimeout) }
}
