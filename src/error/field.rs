//! The error of a rule that spans fields, and of a conversion of many fields.

use std::fmt;

use crate::error::ValidationError;
use crate::error::escape::Escaped;
use crate::error::handoff;

/// One or more faults, each with the field to blame. A rule across fields makes one with
/// [`new`](Self::new), and the functions of [`convert`](crate::convert) return one.
///
/// Return it from the `TryFrom` behind `#[serde(try_from)]`, and a report gives it a
/// pointer, line and column like any other fault. Its text is `'static`, so it
/// cannot echo input.
///
/// ```
/// use input_validation::FieldError;
///
/// fn check(min: u32, max: u32) -> Result<(), FieldError> {
///     if min > max {
///         return Err(FieldError::new("max", "below_min", "must be at least min"));
///     }
///     Ok(())
/// }
/// assert_eq!(check(2, 1).unwrap_err().to_string(), "max: must be at least min");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FieldError {
    /// Never empty.
    pub(crate) claims: Vec<Claim>,
    /// A list had too many faults, so the rest of it was not converted.
    pub(crate) truncated: bool,
}

/// One fault.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Claim {
    pub(crate) field: &'static str,
    pub(crate) item: Option<usize>,
    /// The path on from `field` and `item`, innermost first.
    below: Vec<Hop>,
    pub(crate) code: &'static str,
    pub(crate) message: String,
    /// The error of ours that it was made from, if it was.
    pub(crate) error: Option<ValidationError>,
    /// The other fields that the rule read. `None` stands for all of them.
    pub(crate) reads: Option<&'static [&'static str]>,
}

/// A step from a value into one that it holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Hop {
    Field(&'static str),
    Item(usize),
}

impl Claim {
    /// The whole path to the fault, starting with `field`.
    pub(crate) fn path(&self) -> impl Iterator<Item = Hop> + '_ {
        std::iter::once(Hop::Field(self.field)).chain(self.item.map(Hop::Item)).chain(self.below())
    }

    /// The rest of the path, after `field` and `item`.
    pub(crate) fn below(&self) -> impl Iterator<Item = Hop> + '_ {
        self.below.iter().rev().copied()
    }
}

impl FieldError {
    /// Blames `field`, by its name on the wire, with a `code` of your own.
    #[must_use]
    pub fn new(field: &'static str, code: &'static str, message: &'static str) -> Self {
        Self::single(field, code, Escaped(message).to_string(), None)
    }

    fn single(
        field: &'static str,
        code: &'static str,
        message: String,
        error: Option<ValidationError>,
    ) -> Self {
        let claim =
            Claim { field, item: None, below: Vec::new(), code, message, error, reads: None };
        Self { claims: vec![claim], truncated: false }
    }

    /// Blames one item of the field, where the field is a list.
    #[must_use]
    pub fn item(mut self, index: usize) -> Self {
        self.claims.iter_mut().for_each(|claim| claim.item = Some(index));
        self
    }

    /// Names every other field that the rule read.
    ///
    /// A reader replaces refused values with stand-ins to look further, so it holds
    /// back a cross-field error while any field of the struct is at fault. With this,
    /// it does so only while the blamed field or item, or one of `fields`, is. List aliases
    /// too, and the blamed list itself if the rule compared its items.
    #[must_use]
    pub fn reading(mut self, fields: &'static [&'static str]) -> Self {
        self.claims.iter_mut().for_each(|claim| claim.reads = Some(fields));
        self
    }

    /// Joins the errors of several rules, so that a report shows them all.
    ///
    /// # Errors
    ///
    /// All of `errors` as one, unless there are none.
    ///
    /// ```
    /// use input_validation::FieldError;
    ///
    /// assert!(FieldError::all([]).is_ok());
    /// let both = ["a", "b"].map(|field| FieldError::new(field, "taken", "is taken"));
    /// assert_eq!(FieldError::all(both).unwrap_err().to_string(), "a: is taken; b: is taken");
    /// ```
    pub fn all(errors: impl IntoIterator<Item = Self>) -> Result<(), Self> {
        errors.into_iter().reduce(|all, next| Self::join(Some(all), next)).map_or(Ok(()), Err)
    }

    /// The faults of `earlier`, if any, and then those of `later`.
    pub(crate) fn join(earlier: Option<Self>, later: Self) -> Self {
        let Some(mut all) = earlier else { return later };
        all.claims.extend(later.claims);
        all.truncated |= later.truncated;
        all
    }

    /// The same faults, as the struct that holds this one in `field` sees them.
    pub(crate) fn within(mut self, field: &'static str) -> Self {
        for claim in &mut self.claims {
            claim.below.extend(claim.item.take().map(Hop::Item));
            claim.below.push(Hop::Field(claim.field));
            // What it read were fields of the inner struct.
            (claim.field, claim.reads) = (field, None);
        }
        self
    }

    /// The same faults, with no character and no length of the input.
    pub(crate) fn concealed(mut self) -> Self {
        for claim in &mut self.claims {
            if let Some(error) = claim.error.take().map(ValidationError::concealed) {
                (claim.message, claim.error) = (error.to_string(), Some(error));
            }
        }
        self
    }
}

impl ValidationError {
    /// Blames `field` for this error, which keeps its code and message.
    ///
    /// ```
    /// let error = input_validation::validate_range(9, 0, 8).unwrap_err().at("gpu");
    /// assert!(error.to_string().starts_with("gpu: is out of range"));
    /// ```
    #[must_use]
    pub fn at(self, field: &'static str) -> FieldError {
        FieldError::single(field, self.code(), self.to_string(), Some(self))
    }
}

// Written out, since a report needs the hand-off.
impl fmt::Display for FieldError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        handoff::offer(|| self.clone());
        let mut separator = "";
        for claim in &self.claims {
            for hop in claim.path() {
                match hop {
                    Hop::Field(name) => write!(f, "{separator}{}", Escaped(name))?,
                    Hop::Item(index) => write!(f, "[{index}]")?,
                }
                separator = ".";
            }
            write!(f, ": {}", claim.message)?;
            separator = "; ";
        }
        if self.truncated {
            f.write_str(" (there may be more faults)")?;
        }
        Ok(())
    }
}

impl std::error::Error for FieldError {}
