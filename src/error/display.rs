//! Small helpers for writing messages.

use std::fmt;

/// Displays as whatever `write` writes. It stands in for `fmt::from_fn`, which Rust 1.88 lacks.
pub(crate) fn from_fn(write: impl Fn(&mut fmt::Formatter<'_>) -> fmt::Result) -> impl fmt::Display {
    struct FromFn<F>(F);

    impl<F: Fn(&mut fmt::Formatter<'_>) -> fmt::Result> fmt::Display for FromFn<F> {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            (self.0)(f)
        }
    }

    FromFn(write)
}

/// Words the bounds of a length or a count: `8`, `up to 8`, `at least 1` or `1 to 8`.
pub(crate) fn count(min: usize, max: usize) -> impl fmt::Display {
    from_fn(move |f| match (min, max) {
        _ if min == max => write!(f, "{max}"),
        (_, usize::MAX) => write!(f, "at least {min}"),
        (0, _) => write!(f, "up to {max}"),
        _ => write!(f, "{min} to {max}"),
    })
}

/// Words the bounds of an integer.
///
/// Where one is only the edge of a 32-bit or 64-bit type, the other is the one that matters, and
/// comes first. The edge is still given, since the refused number may lie beyond it.
pub(crate) fn bounds(min: i128, max: i128) -> impl fmt::Display {
    let power = |edge: u128| [31, 32, 63, 64].into_iter().find(|bits| edge == 1u128 << bits);
    let top = power(max.saturating_add(1).unsigned_abs()).filter(|_| max > 0);
    let bottom = power(min.unsigned_abs()).filter(|_| min < 0);
    from_fn(move |f| match (bottom, top) {
        (None, Some(bits)) => write!(f, "at least {min} (and below 2^{bits})"),
        (Some(bits), None) => write!(f, "at most {max} (and at least -2^{bits})"),
        _ => write!(f, "{min} to {max}"),
    })
}
