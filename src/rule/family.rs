//! What a text rule asks beyond its character set and its lengths.

use super::shape;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Family {
    Ascii,
    Identifier,
    ModelRef,
    Jwt,
    Email,
    Hostname,
    Prompt,
    NonBlank,
    Sanitized,
    Text,
    Line,
    FileName,
}

pub(super) const JWT_FORM: &str = "three base64url parts joined by '.'";
pub(super) const EMAIL_FORM: &str = "an email address such as name@example.com";
pub(super) const HOSTNAME_FORM: &str =
    "a host name such as db-1.example.com, with 1 to 63 characters between dots";

impl Family {
    /// Whether it refuses every character outside ASCII.
    pub(crate) const fn is_ascii(self) -> bool {
        !matches!(self, Self::Prompt | Self::NonBlank) && !self.is_sanitized()
    }

    /// Whether it refuses the C1 controls and the bidirectional overrides.
    pub(crate) const fn is_sanitized(self) -> bool {
        matches!(self, Self::Sanitized | Self::Text) || self.is_one_line()
    }

    /// Whether it also refuses U+2028 and U+2029.
    pub(crate) const fn is_one_line(self) -> bool {
        matches!(self, Self::Line | Self::FileName)
    }

    /// Whether its wording and its schema's pattern list the rule's whole set.
    pub(crate) const fn lists_its_set(self) -> bool {
        matches!(self, Self::Ascii | Self::Identifier | Self::ModelRef)
    }

    /// The form that `text` should have, if it has another.
    #[inline(always)]
    pub(super) const fn missed_form(self, text: &[u8]) -> Option<&'static str> {
        match self {
            Self::Jwt if !shape::is_three_parts(text) => Some(JWT_FORM),
            Self::Email if !shape::is_email(text) => Some(EMAIL_FORM),
            Self::Hostname if !shape::is_labels(text) => Some(HOSTNAME_FORM),
            // Windows would drop it, and so open another file.
            Self::FileName if matches!(text, [.., b'.' | b' ']) => {
                Some("a name that does not end in a dot or a space")
            }
            Self::FileName if shape::is_device(text) => Some(shape::NO_DEVICE),
            _ => None,
        }
    }
}
