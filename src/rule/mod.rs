//! Rules for text and numbers. Nothing here knows of serde or of a type.

mod describe;
mod diagnose;
mod family;
pub(crate) mod hex;
pub(crate) mod number;
mod scan;
pub(crate) mod set;
pub(crate) mod shape;

use crate::error::ValidationError;
pub use diagnose::{literal_mistake, rule_mistake};
pub(crate) use family::Family;
use set::{AsciiSet, looks_like_regex};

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
    /// What `forbid` has taken out of `set`, if anything.
    pub(crate) forbidden: Option<AsciiSet>,
    pub(crate) first: Option<AsciiSet>,
    pub(crate) last: Option<AsciiSet>,
    pub(crate) min: usize,
    pub(crate) max: usize,
    pub(crate) max_bytes: usize,
    pub(crate) secret: bool,
    pub(crate) function: Option<Function>,
    expected: Option<&'static str>,
    example: Option<&'static str>,
    /// One of its sets looks as if it was pasted from a regular expression.
    has_regex: bool,
    /// A builder's complaint, kept so that no builder has to panic.
    mistake: Option<&'static str>,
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

    /// The rule of [`Line`](crate::Line): as [`SANITIZED_TEXT`](Self::SANITIZED_TEXT), with no tab
    /// or line break. With `min_chars` above 0, it refuses text that is only white space.
    pub const LINE: Self = Self::prose(Family::Line, " -~");

    pub(crate) const TEXT: Self = Self { family: Family::Text, ..Self::SANITIZED_TEXT };

    pub(crate) const EMAIL: Self =
        Self::of(Family::Email, "A-Za-z0-9@.!#$%&'*+/=?^_`{|}~-").max_chars(254);

    pub(crate) const HOSTNAME: Self = Self::of(Family::Hostname, "A-Za-z0-9.-").max_chars(253);

    pub(crate) const FILE_NAME: Self =
        Self::of(Family::FileName, "A-Za-z0-9 !#$%&'()+,.;=@[]^_`{}~-")
            .max_chars(255)
            .max_bytes(255);

    pub(crate) const NON_BLANK: Self = Self::prose(Family::NonBlank, "\x01-\x7f").min_chars(1);

    pub(crate) const JWT: Self = Self::of(Family::Jwt, "A-Za-z0-9_.-").max_chars(4096).secret();

    const fn of(family: Family, set: &str) -> Self {
        let rule = Self {
            family,
            set: AsciiSet::EMPTY,
            forbidden: None,
            first: None,
            last: None,
            min: 1,
            max: 256,
            max_bytes: usize::MAX,
            secret: false,
            function: None,
            expected: None,
            example: None,
            has_regex: false,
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
    ///
    /// [`text_type!`](crate::text_type) warns of a set that looks like a regular expression.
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

    /// Also limits the text's size in UTF-8, as a database column or a password hash may.
    /// The limit on characters still holds.
    pub const fn max_bytes(mut self, max: usize) -> Self {
        self.max_bytes = max;
        self
    }

    /// Also allows the characters of `set`, written as for [`ascii`](Self::ascii). The
    /// traversal checks of identifiers and model references still hold.
    pub const fn allow(mut self, set: &str) -> Self {
        let allowed = self.parse(set);
        self.set = self.set.union(&allowed);
        if let Some(forbidden) = self.forbidden {
            let left = forbidden.without(&allowed);
            self.forbidden = if left.is_empty() { None } else { Some(left) };
        }
        self
    }

    /// Refuses the characters of `set`, written as for [`ascii`](Self::ascii).
    ///
    /// ```
    /// use input_validation::TextRule;
    ///
    /// const TITLE: TextRule = TextRule::LINE.forbid("<>");
    /// assert!(TITLE.validate("Café & bar").is_ok());
    /// assert!(TITLE.validate("<script>").is_err());
    /// ```
    pub const fn forbid(mut self, set: &str) -> Self {
        let forbidden = self.parse(set);
        self.set = self.set.without(&forbidden);
        self.forbidden = Some(match &self.forbidden {
            Some(earlier) => forbidden.union(earlier),
            None => forbidden,
        });
        if let Some(first) = self.first {
            self.first = Some(first.without(&forbidden));
        }
        if let Some(last) = self.last {
            self.last = Some(last.without(&forbidden));
        }
        self
    }

    /// Restricts the first character to `set`, written as for [`ascii`](Self::ascii).
    pub const fn starts_with(mut self, set: &str) -> Self {
        self.first = Some(self.parse(set));
        self
    }

    /// Restricts the last character to `set`, written as for [`ascii`](Self::ascii).
    pub const fn ends_with(mut self, set: &str) -> Self {
        self.last = Some(self.parse(set));
        self
    }

    /// The set that `notation` lists. If something is wrong with it, the rule notes that.
    const fn parse(&mut self, notation: &str) -> AsciiSet {
        self.has_regex |= looks_like_regex(notation);
        match AsciiSet::parse(notation) {
            Ok(set) => set,
            Err(mistake) => {
                self.mistake = Some(mistake);
                AsciiSet::EMPTY
            }
        }
    }

    /// Words what the rule accepts, in place of the wording that is made from its parts.
    ///
    /// The words follow "expected" in serde's errors and in reports, and describe the schema.
    ///
    /// ```
    /// use input_validation::TextRule;
    ///
    /// assert_eq!(TextRule::ascii("0-9").to_string(), "1 to 256 of 0-9");
    /// assert_eq!(TextRule::ascii("0-9").expected("an order number").to_string(), "an order number");
    /// ```
    pub const fn expected(mut self, words: &'static str) -> Self {
        self.expected = Some(words);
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

/// Whether one of the sets of `rule` looks as if it was pasted from a regular expression.
pub const fn has_regex(rule: &TextRule) -> bool {
    rule.has_regex
}

/// Lets `text_type!` give a warning. Its `check` is deprecated only where `HAS_REGEX` is true.
pub struct CharacterSet<const HAS_REGEX: bool>;

impl CharacterSet<false> {
    /// Does nothing.
    pub const fn check() {}
}

impl CharacterSet<true> {
    /// Does nothing.
    #[deprecated = "a character set of this rule looks like a regular expression, but a set has no \
        escapes, negation or brackets: each of \\ ^ [ ] stands for itself. Write \"a-zA-Z0-9_.-\", \
        with a plain '-' last. If you do mean those characters, put them in another order."]
    pub const fn check() {}
}
