//! The error of a rule that spans fields.

use std::fmt;

use crate::error::ValidationError;
use crate::error::escape::Escaped;
use crate::error::handoff;

/// A fault that a cross-field rule found, with the field to blame.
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
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct FieldError {
    /// Never empty.
    pub(crate) claims: Vec<Claim>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Claim {
    pub(crate) field: &'static str,
    pub(crate) item: Option<usize>,
    pub(crate) code: &'static str,
    pub(crate) message: String,
    /// The error of ours that it was made from, if it was.
    pub(crate) error: Option<ValidationError>,
    /// The other fields that the rule read. `None` stands for all of them.
    pub(crate) reads: Option<&'static [&'static str]>,
}

impl FieldError {
    /// Blames `field`, by its name on the wire, with a `code` of your own.
    #[must_use]
    pub fn new(field: &'static str, code: &'static str, message: &'static str) -> Self {
        let message = Escaped(message).to_string();
        let claims = vec![Claim { field, item: None, code, message, error: None, reads: None }];
        Self { claims }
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
        let claims: Vec<Claim> = errors.into_iter().flat_map(|error| error.claims).collect();
        if claims.is_empty() { Ok(()) } else { Err(Self { claims }) }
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
        let (code, message) = (self.code(), self.to_string());
        let error = Some(self);
        FieldError { claims: vec![Claim { field, item: None, code, message, error, reads: None }] }
    }
}

// Written out, since a report needs the hand-off.
impl fmt::Display for FieldError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        handoff::offer(|| self.clone());
        let mut separator = "";
        for claim in &self.claims {
            write!(f, "{separator}{}", Escaped(claim.field))?;
            if let Some(index) = claim.item {
                write!(f, "[{index}]")?;
            }
            write!(f, ": {}", claim.message)?;
            separator = "; ";
        }
        Ok(())
    }
}
