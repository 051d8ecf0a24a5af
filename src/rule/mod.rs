//! Rules for text and numbers. Nothing here knows of serde or of a type.

mod describe;
mod diagnose;
pub(crate) mod hex;
pub(crate) mod number;
mod scan;
pub(crate) mod set;

use crate::error::ValidationError;
pub use diagnose::{literal_mistake, rule_mistake};
use set::AsciiSet;

/// What a text type accepts. One `const` rule gives the type its check, its
/// messages, its JSON Schema and its test generators.
///
/// Start from one of the constants, from [`ascii`](Self::ascii), or from any text
/// type's `RULE`, and hand the result to [`text_type!`](crate::text_type). A rule that
/// contradicts itself does not compile there.
///
/// ```
/// use input_validation::{TextRule, text_type};
///
/// text_type! { pub struct Bucket = TextRule::ascii("a-z0-9-").min_chars(3).max_chars(63); }
///
/// assert!(Bucket::try_from("model-cache").is_ok());
/// assert!(Bucket::try_from("ab").is_err());
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct TextRule {
    pub(crate) family: Family,
    /// The ASCII characters allowed. The family decides on all others.
    pub(crate) set: AsciiSet,
    pub(crate) first: Option<AsciiSet>,
    pub(crate) min: usize,
    pub(crate) max: usize,
    pub(crate) secret: bool,
    pub(crate) function: Option<Function>,
    example: Option<&'static str>,
    /// A builder's complaint, kept so that no builder has to panic.
    mistake: Option<&'static str>,
}

/// What a rule asks beyond its character set and lengths.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Family {
    Ascii,
    Identifier,
    ModelRef,
    Jwt,
    Prompt,
    NonBlank,
    Sanitized,
}

impl Family {
    pub(crate) const fn is_ascii(self) -> bool {
        !matches!(self, Self::Prompt | Self::NonBlank | Self::Sanitized)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Function {
    accepts: fn(&str) -> bool,
    expected: &'static str,
}

impl TextRule {
    /// The rule of [`Identifier`](crate::Identifier): 1 to 256 of `A-Z a-z 0-9 _ -`.
    pub const IDENTIFIER: Self = Self::of(Family::Identifier, "A-Za-z0-9_-");

    /// The rule of [`ModelRef`](crate::ModelRef): 1 to 512 of `A-Z a-z 0-9 _ - / : .`,
    /// with no traversal.
    pub const MODEL_REF: Self = Self::of(Family::ModelRef, "A-Za-z0-9_/:.-").max_chars(512);

    /// The rule of [`Prompt`](crate::Prompt): up to 100,000 characters, any but NUL,
    /// hidden from `Debug`.
    pub const PROMPT: Self = Self::prose(Family::Prompt, "\x01-\x7f").secret();

    /// The rule of [`SanitizedText`](crate::SanitizedText): up to 100,000 characters,
    /// with no control characters but tab, LF and CR, and no bidirectional overrides.
    pub const SANITIZED_TEXT: Self = Self::prose(Family::Sanitized, "\t\n\r -~");

    pub(crate) const NON_BLANK: Self = Self::prose(Family::NonBlank, "\x01-\x7f").min_chars(1);

    pub(crate) const JWT: Self = Self::of(Family::Jwt, "A-Za-z0-9_.-").max_chars(4096).secret();

    const fn of(family: Family, set: &str) -> Self {
        let rule = Self {
            family,
            set: AsciiSet::EMPTY,
            first: None,
            min: 1,
            max: 256,
            secret: false,
            function: None,
            example: None,
            mistake: None,
        };
        rule.allow(set)
    }

    const fn prose(family: Family, set: &str) -> Self {
        Self::of(family, set).min_chars(0).max_chars(100_000)
    }

    /// 1 to 256 characters of `set`.
    ///
    /// A set lists ASCII characters and ranges, as between the brackets of a regular
    /// expression: `"A-Za-z0-9._-"`. There are no escapes and no negation. Put a plain
    /// `-` first or last, because `".-_"` is the range from `.` to `_`.
    pub const fn ascii(set: &str) -> Self {
        Self::of(Family::Ascii, set)
    }

    /// Sets the fewest characters. With 0, empty text passes.
    pub const fn min_chars(mut self, min: usize) -> Self {
        self.min = min;
        self
    }

    /// Sets the most characters.
    pub const fn max_chars(mut self, max: usize) -> Self {
        self.max = max;
        self
    }

    /// Also allows the characters of `set`, written as for [`ascii`](Self::ascii). The
    /// traversal checks of identifiers and model references still hold.
    pub const fn allow(mut self, set: &str) -> Self {
        match self.set.with(set) {
            Ok(set) => self.set = set,
            Err(mistake) => self.mistake = Some(mistake),
        }
        self
    }

    /// Restricts the first character to `set`, written as for [`ascii`](Self::ascii).
    pub const fn starts_with(mut self, set: &str) -> Self {
        match AsciiSet::EMPTY.with(set) {
            Ok(set) => self.first = Some(set),
            Err(mistake) => self.mistake = Some(mistake),
        }
        self
    }

    /// Hides the text from `Debug`, which then shows its length alone.
    pub const fn secret(mut self) -> Self {
        self.secret = true;
        self
    }

    /// Adds a function of your own, which sees only text that passed all the rest.
    ///
    /// When it returns `false`, the error is [`ValidationError::Malformed`] with
    /// `expected`. The rule then needs an [`example`](Self::example).
    pub const fn satisfies(mut self, accepts: fn(&str) -> bool, expected: &'static str) -> Self {
        if self.function.is_some() {
            self.mistake = Some("a rule takes one function; join the two into one");
        }
        self.function = Some(Function { accepts, expected });
        self
    }

    /// Gives a valid value. Generators vary it, and a report stands it in for a
    /// refused value while it looks for further faults.
    pub const fn example(mut self, example: &'static str) -> Self {
        self.example = Some(example);
        self
    }

    /// Checks `text` without making a type of it.
    ///
    /// # Errors
    ///
    /// What a type with this rule would give. A rule with a faulty character set
    /// refuses everything as [`ValidationError::Malformed`].
    ///
    /// ```
    /// use input_validation::TextRule;
    ///
    /// assert!(TextRule::ascii("0-9").validate("42").is_ok());
    /// assert!(TextRule::ascii("0-9").validate("4x").is_err());
    /// ```
    #[inline(always)]
    pub fn validate(&self, text: &str) -> Result<(), ValidationError> {
        self.validate_within(text, self.max)
    }

    /// Inlined so that a `const` rule's branches fold away.
    #[inline(always)]
    pub(crate) fn validate_within(&self, text: &str, max: usize) -> Result<(), ValidationError> {
        if self.mistake.is_some() {
            return Err(ValidationError::Malformed { expected: "a well-formed rule" });
        }
        if !self.surely_fits(text, max) {
            self.check_length(text, max)?;
        }
        if !self.surely_clean(text) {
            self.diagnose(text, max)?;
        }
        match self.function {
            Some(Function { accepts, expected }) if !accepts(text) => {
                Err(ValidationError::Malformed { expected })
            }
            _ => Ok(()),
        }
    }
}
