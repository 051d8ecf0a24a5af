//! Durations with units, such as `1h30m`.

use std::time::Duration;

use crate::error::ValidationError;

const NO_DURATION: ValidationError = ValidationError::Malformed {
    expected: "a number of seconds, or a duration such as 30s, 250ms or 1h30m",
};
const BAD_UNIT: ValidationError =
    ValidationError::Malformed { expected: "a unit of fixed length: ns, us, ms, s, m, h, d or w" };

/// The longer ones, months and years, vary.
const LONGEST_UNIT: Duration = Duration::from_secs(7 * 24 * 60 * 60);

/// The sum of terms that are each a number and a unit, with at most one space after either.
///
/// humantime sees one term at a time. Given the whole, it reads `1 5s` as 15 seconds, and
/// panics on `18446744073709551615s 1000ms`.
pub(super) fn parse(mut rest: &str) -> Result<Duration, ValidationError> {
    let mut sum = Duration::ZERO;
    while !rest.is_empty() {
        let (number, unit);
        (number, rest) = word(rest, |c| c.is_ascii_digit() || c == '.');
        (unit, rest) = word(rest, char::is_alphabetic);
        if number.is_empty() || unit.is_empty() {
            return Err(NO_DURATION);
        }
        if !humantime::parse_duration(&format!("1{unit}")).is_ok_and(|one| one <= LONGEST_UNIT) {
            return Err(BAD_UNIT);
        }
        sum = sum.saturating_add(match humantime::parse_duration(&format!("{number}{unit}")) {
            Ok(term) => term,
            // With a point, this error stands for a fraction that is too fine.
            Err(humantime::DurationError::NumberOverflow) if !number.contains('.') => Duration::MAX,
            Err(_) => return Err(NO_DURATION),
        });
    }
    Ok(sum)
}

/// The leading characters that `belong`, and what follows them and one space.
fn word(text: &str, belong: impl Fn(char) -> bool) -> (&str, &str) {
    let rest = text.trim_start_matches(belong);
    let word = text.strip_suffix(rest).unwrap_or_default();
    (word, rest.strip_prefix(' ').filter(|rest| !rest.is_empty()).unwrap_or(rest))
}
