//! The text types of an ordinary form: `Text`, `Line`, `Email`, `Hostname` and `FileName`.

use std::path::Path;

use super::checked::{Checked, TextType};
use crate::error::ValidationError;
use crate::rule::{TextRule, rule_mistake};

/// Free text of `MIN` to `MAX` characters, such as a comment or a description.
///
/// It takes the characters of [`SanitizedText`](crate::SanitizedText), so tabs and line breaks
/// pass and other control characters do not. With `MIN` above 0, it refuses text that is only white
/// space. `Display` writes line breaks as escapes, and `as_str` gives the text unchanged.
///
/// ```
/// use input_validation::Text;
///
/// assert_eq!(Text::<1, 20>::try_from("two\nlines")?.to_string(), r"two\nlines");
/// assert!(Text::<1, 20>::try_from(" \n").is_err());
/// assert!(Text::<0, 20>::try_from("").is_ok());
/// # Ok::<(), input_validation::ValidationError>(())
/// ```
#[derive(Clone)]
pub struct Text<const MIN: usize, const MAX: usize>(Checked<Self>);

/// One line of `MIN` to `MAX` characters, such as a name, a title or a subject.
///
/// It is a [`Text`] with no tab or line break, U+2028 and U+2029 included.
///
/// ```
/// use input_validation::Line;
///
/// assert!(Line::<1, 100>::try_from("Zoë O'Neill").is_ok());
/// assert!(Line::<1, 100>::try_from("Hello\r\nBcc: all@example.com").is_err());
/// ```
///
/// Lengths that are crossed do not compile:
///
/// ```compile_fail,E0080
/// let _ = input_validation::Line::<9, 8>::try_from("");
/// ```
#[derive(Clone)]
pub struct Line<const MIN: usize, const MAX: usize>(Checked<Self>);

macro_rules! with_lengths {
    ($($name:ident = $rule:expr;)+) => {$(
        impl<const MIN: usize, const MAX: usize> $name<MIN, MAX> {
            /// This type's rule, to start another type from.
            pub const RULE: TextRule = {
                let rule = $rule.min_chars(MIN).max_chars(MAX);
                assert!(rule_mistake(&rule).is_none(), "MAX must be at least 1, and at least MIN");
                rule
            };
        }

        impl<const MIN: usize, const MAX: usize> TextType for $name<MIN, MAX> {
            const NAME: &'static str = stringify!($name);
            const PARAMETERS: &'static [usize] = &[MIN, MAX];
            const RULE: &'static TextRule = &Self::RULE;
        }

        crate::__holds_text!([const MIN: usize, const MAX: usize] $name<MIN, MAX>);
    )+};
}

with_lengths! {
    Text = TextRule::TEXT;
    Line = TextRule::LINE;
}

crate::text_type! {
    /// An email address, as a browser's `<input type="email">` takes it, of up to 254 characters.
    ///
    /// That is the WHATWG grammar: ASCII letters, digits and ``.!#$%&'*+/=?^_`{|}~-``, then `@`
    /// and a host name. There are no quotes, comments, spaces or line breaks. A domain in another
    /// script must come in its `xn--` form.
    ///
    /// It keeps its letter case, and `==` minds it. Only a message that arrives shows that an
    /// address exists.
    ///
    /// ```
    /// use input_validation::Email;
    ///
    /// assert!(Email::try_from("Zoe.O'Neill+news@example.com").is_ok());
    /// assert!(Email::try_from("zoe@example.com\nBcc: all@example.com").is_err());
    /// ```
    pub struct Email = TextRule::EMAIL;

    /// A host's name (RFC 1123): up to 253 characters, in labels joined by dots.
    ///
    /// A label is 1 to 63 ASCII letters, digits and `-`, with no `-` first or last. There is no
    /// final dot. It keeps its letter case, and `==` minds it. It is **no defence against SSRF**:
    /// `localhost` and `10.0.0.1` are valid.
    ///
    /// ```
    /// use input_validation::Hostname;
    ///
    /// assert!(Hostname::try_from("db-1.example.com").is_ok());
    /// assert!(Hostname::try_from("db-1.example.com:5432").is_err());
    /// ```
    pub struct Hostname = TextRule::HOSTNAME;

    /// One part of a path that is safe to create on Linux, macOS and Windows.
    ///
    /// It is 1 to 255 bytes in any script. It holds no control character, no bidirectional
    /// override and none of `/ \ : * ? " < > |`. It does not end in a dot or a space, and it is no
    /// Windows device, such as `NUL` or `com1.txt`.
    ///
    /// It may begin with `-` or `.`, and a file or a link of that name may exist already. To create
    /// it where others can write, use `Root::create`.
    ///
    /// ```
    /// use input_validation::FileName;
    ///
    /// assert!(FileName::try_from("résumé (2).pdf").is_ok());
    /// assert!(FileName::try_from("../résumé.pdf").is_err());
    /// assert!(FileName::try_from("aux.txt").is_err());
    /// ```
    pub struct FileName = TextRule::FILE_NAME;
}

impl AsRef<Path> for FileName {
    fn as_ref(&self) -> &Path {
        Path::new(self.as_str())
    }
}

/// `text_type!` cannot give this impl. Callers write `Identifier::try_from(name.as_ref())`, which
/// compiles only while `&str` is the one reference that the type takes.
macro_rules! from_string_reference {
    ($([$($generics:tt)*] $type:ty;)+) => {$(
        impl<$($generics)*> TryFrom<&String> for $type {
            type Error = ValidationError;

            #[inline]
            fn try_from(text: &String) -> Result<Self, ValidationError> {
                Self::try_from(text.as_str())
            }
        }
    )+};
}

from_string_reference! {
    [const MIN: usize, const MAX: usize] Text<MIN, MAX>;
    [const MIN: usize, const MAX: usize] Line<MIN, MAX>;
    [] Email;
    [] Hostname;
    [] FileName;
}
