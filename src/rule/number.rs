//! The rule for numbers. It is `const`, so `literal!` runs the same check at compile time.

use std::cmp::Ordering;
use std::fmt;
use std::ops::Bound::{self, Excluded, Included, Unbounded};

use crate::error::ValidationError;

/// A number of any primitive type, with nothing lost.
#[derive(Clone, Copy, Debug)]
pub enum Scalar {
    /// An integer.
    Whole(i128),
    /// A float.
    Float(f64),
}

impl Scalar {
    /// Exact, also between the two kinds. `None` if either is NaN.
    #[inline(always)]
    const fn compare(self, other: Self) -> Option<Ordering> {
        let (a, b) = match (self, other) {
            (Self::Whole(a), Self::Whole(b)) => (a, b),
            _ if self.float() < other.float() => return Some(Ordering::Less),
            _ if self.float() > other.float() => return Some(Ordering::Greater),
            _ if self.float() != other.float() => return None,
            // Equal as floats, but an integer may have been rounded to become so.
            (a, b) => (a.whole(), b.whole()),
        };
        Some(match (a < b, a > b) {
            (true, _) => Ordering::Less,
            (_, true) => Ordering::Greater,
            _ => Ordering::Equal,
        })
    }

    #[inline(always)]
    const fn is_at_most(self, other: Self) -> bool {
        matches!(self.compare(other), Some(Ordering::Less | Ordering::Equal))
    }

    #[inline(always)]
    pub(crate) const fn float(self) -> f64 {
        match self {
            Self::Whole(whole) => whole as f64,
            Self::Float(float) => float,
        }
    }

    #[inline(always)]
    pub(crate) const fn whole(self) -> i128 {
        match self {
            Self::Whole(whole) => whole,
            Self::Float(float) => float as i128,
        }
    }
}

/// The numbers that a primitive type can hold.
#[derive(Clone, Copy, Debug)]
pub enum Width {
    /// The integers from the first to the second.
    Integer(i128, i128),
    /// Those of `f32`.
    Single,
    /// Those of `f64`.
    Double,
}

/// What a number type accepts: the finite numbers of its primitive that lie within its bounds.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct NumberRule {
    pub(crate) width: Width,
    pub(crate) min: Bound<Scalar>,
    pub(crate) max: Bound<Scalar>,
    pub(crate) default: Option<Scalar>,
    /// A builder's complaint, kept so that no builder has to panic.
    mistake: Option<&'static str>,
}

// Each builder has the name of its key in `number_type!`.
impl NumberRule {
    pub(crate) const fn any(width: Width) -> Self {
        Self { width, min: Unbounded, max: Unbounded, default: None, mistake: None }
    }

    /// Sets a lower bound that is included.
    pub const fn at_least(self, min: Scalar) -> Self {
        self.with_min(Included(min))
    }

    /// Sets a lower bound that is left out.
    pub const fn above(self, min: Scalar) -> Self {
        self.with_min(Excluded(min))
    }

    /// Sets an upper bound that is included.
    pub const fn at_most(self, max: Scalar) -> Self {
        self.with_max(Included(max))
    }

    /// Sets an upper bound that is left out.
    pub const fn below(self, max: Scalar) -> Self {
        self.with_max(Excluded(max))
    }

    /// Sets the default.
    pub const fn default(mut self, default: Scalar) -> Self {
        self.default = Some(default);
        self
    }

    const fn with_min(mut self, min: Bound<Scalar>) -> Self {
        if !matches!(self.min, Unbounded) {
            self.mistake = Some("a number has one lower bound: give at_least or above, once");
        }
        Self { min, ..self }
    }

    const fn with_max(mut self, max: Bound<Scalar>) -> Self {
        if !matches!(self.max, Unbounded) {
            self.mistake = Some("a number has one upper bound: give at_most or below, once");
        }
        Self { max, ..self }
    }

    /// Why this rule cannot make a type, if it cannot.
    pub const fn mistake(&self) -> Option<&'static str> {
        const fn is_finite(bound: Bound<Scalar>) -> bool {
            !matches!(bound, Included(at) | Excluded(at) if !at.float().is_finite())
        }
        match self.default {
            _ if self.mistake.is_some() => self.mistake,
            _ if !is_finite(self.min) || !is_finite(self.max) => {
                Some("a bound must be finite; leave it out to have none")
            }
            _ if !self.span().holds(self.span().least) => {
                Some("the bounds are crossed, so no number lies within them")
            }
            Some(default) if !self.span().holds(default) => {
                Some("the default is outside the bounds")
            }
            _ => None,
        }
    }

    pub(crate) const fn is_whole(&self) -> bool {
        matches!(self.width, Width::Integer(..))
    }

    /// The least and the greatest number that pass.
    pub(crate) const fn span(&self) -> Span {
        use Scalar::{Float, Whole};
        let least = match (self.min, self.width) {
            (Included(min), _) => min,
            (Excluded(min), Width::Integer(..)) => Whole(min.whole().saturating_add(1)),
            (Excluded(min), Width::Single) => Float((min.float() as f32).next_up() as f64),
            (Excluded(min), Width::Double) => Float(min.float().next_up()),
            (Unbounded, Width::Integer(min, _)) => Whole(min),
            (Unbounded, Width::Single) => Float(f32::MIN as f64),
            (Unbounded, Width::Double) => Float(f64::MIN),
        };
        let greatest = match (self.max, self.width) {
            (Included(max), _) => max,
            (Excluded(max), Width::Integer(..)) => Whole(max.whole().saturating_sub(1)),
            (Excluded(max), Width::Single) => Float((max.float() as f32).next_down() as f64),
            (Excluded(max), Width::Double) => Float(max.float().next_down()),
            (Unbounded, Width::Integer(_, max)) => Whole(max),
            (Unbounded, Width::Single) => Float(f32::MAX as f64),
            (Unbounded, Width::Double) => Float(f64::MAX),
        };
        Span { least, greatest }
    }

    /// `number` as a person writes it: the `f32` nearest to 0.1 is 0.1, not 0.10000000149.
    pub(crate) fn written(&self, number: Scalar) -> Scalar {
        match (number, self.width) {
            (Scalar::Float(float), Width::Single) => {
                Scalar::Float((float as f32).to_string().parse().unwrap_or(float))
            }
            _ => number,
        }
    }

    fn spell(&self, bound: Bound<Scalar>) -> Bound<String> {
        // Unlike `Display`, `Debug` gives a long number an exponent.
        bound.map(|at| format!("{:?}", self.written(at).float()).trim_end_matches(".0").to_owned())
    }

    /// The error for a number that does not pass.
    #[cold]
    pub(crate) fn refusal(&self) -> ValidationError {
        match self.span() {
            Span { least: Scalar::Whole(min), greatest: Scalar::Whole(max) } => {
                ValidationError::OutOfBounds { min, max }
            }
            _ => ValidationError::OutOfInterval {
                min: self.spell(self.min),
                max: self.spell(self.max),
            },
        }
    }

    /// A plain number that passes.
    pub(crate) fn sample(&self) -> Scalar {
        let span @ Span { least, greatest } = self.span();
        match (self.default, least, greatest) {
            (Some(default), ..) => self.written(default),
            (None, Scalar::Whole(min), Scalar::Whole(max)) => Scalar::Whole(0.max(min).min(max)),
            _ => [0, 1, -1]
                .map(Scalar::Whole)
                .into_iter()
                .find(|&plain| span.holds(plain))
                .unwrap_or(Scalar::Float(least.float().midpoint(greatest.float()))),
        }
    }
}

/// What the rule expects, such as `a number that is above 0 and at most 1`.
impl fmt::Display for NumberRule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Span { least: Scalar::Whole(min), greatest: Scalar::Whole(max) } = self.span() {
            let whole = if self.is_whole() { "whole " } else { "" };
            // The edge of a wide primitive is not a limit that anyone chose.
            let (open_below, open_above) = match self.width {
                Width::Integer(least, greatest) if greatest > i128::from(u16::MAX) => {
                    (min == least && least < 0, max == greatest)
                }
                _ => (false, false),
            };
            return match (open_below, open_above) {
                (false, true) => write!(f, "a whole number that is at least {min}"),
                (true, false) => write!(f, "a whole number that is at most {max}"),
                _ => write!(f, "a {whole}number from {min} to {max}"),
            };
        }
        ValidationError::interval(&self.spell(self.min), &self.spell(self.max), f)
    }
}

/// The numbers from one to another, both included.
#[derive(Clone, Copy)]
pub(crate) struct Span {
    pub(crate) least: Scalar,
    pub(crate) greatest: Scalar,
}

impl Span {
    /// Inlined so that, for a `const` span, two comparisons are left.
    #[inline(always)]
    pub(crate) const fn holds(self, number: Scalar) -> bool {
        self.least.is_at_most(number) && number.is_at_most(self.greatest)
    }
}
