//! `HttpUrl`.

use std::cell::Cell;
use std::fmt;

use url::{SyntaxViolation, Url};

use crate::error::ValidationError;
use crate::rule::TextRule;
use crate::types::visitor::{Example, Expectation};

/// An `http` or `https` URL with a host, of up to 8,192 characters. Needs the `url` feature.
///
/// It is **no defence against SSRF**: `http://localhost` is valid. Check the address when
/// you connect.
///
/// The url crate parses it, and the value is that crate's normal form, with a lower-case
/// host and percent-encoding. What that crate would silently mend is refused: control
/// characters, outer spaces, a backslash for a slash, and anything but `//` after the
/// scheme. `Debug` hides credentials, path and query, since webhook URLs are secrets.
/// `Display` and `Serialize` give the whole URL.
///
/// ```
/// use input_validation::HttpUrl;
///
/// let hook = HttpUrl::try_from("https://hooks.example.com/T0/s3cret")?;
/// assert_eq!(format!("{hook:?}"), r#"HttpUrl("https://hooks.example.com/…")"#);
/// assert!(HttpUrl::try_from("file:///etc/passwd").is_err());
/// # Ok::<(), input_validation::ValidationError>(())
/// ```
#[derive(Clone)]
pub struct HttpUrl(Url);

impl TryFrom<&str> for HttpUrl {
    type Error = ValidationError;

    fn try_from(text: &str) -> Result<Self, ValidationError> {
        Self::TEXT.validate(text)?;
        let outer_space = (text.starts_with(' ') || text.ends_with(' ')).then_some(' ');
        if let Some(char) = text.chars().find(|c| c.is_control()).or(outer_space) {
            return Err(ValidationError::InvalidCharacters { found: char.into() });
        }
        let mended = Cell::new(false);
        let notice = |violation| {
            if matches!(
                violation,
                SyntaxViolation::Backslash | SyntaxViolation::ExpectedDoubleSlash
            ) {
                mended.set(true);
            }
        };
        match Url::options().syntax_violation_callback(Some(&notice)).parse(text) {
            Ok(url) if !mended.get() && matches!(url.scheme(), "http" | "https") => {
                // Percent-encoding lengthens it, and what we write must read again.
                Self::TEXT.validate(url.as_str()).map(|()| Self(url))
            }
            _ => Err(ValidationError::Malformed { expected: FORM }),
        }
    }
}

const FORM: &str = "an http:// or https:// URL with a host";

impl TryFrom<String> for HttpUrl {
    type Error = ValidationError;

    fn try_from(text: String) -> Result<Self, ValidationError> {
        Self::try_from(text.as_str())
    }
}

impl HttpUrl {
    pub(crate) const TEXT: TextRule = TextRule::PROMPT.min_chars(1).max_chars(8192);

    /// The URL in its normal form.
    #[must_use]
    pub fn as_str(&self) -> &str {
        self.0.as_str()
    }

    /// The parsed URL, for its parts. Its own `Debug` hides nothing.
    #[must_use]
    pub fn as_url(&self) -> &Url {
        &self.0
    }
}

impl From<HttpUrl> for Url {
    fn from(url: HttpUrl) -> Self {
        url.0
    }
}

impl From<HttpUrl> for String {
    fn from(url: HttpUrl) -> Self {
        url.0.into()
    }
}

impl fmt::Display for HttpUrl {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl fmt::Debug for HttpUrl {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Escaped, since the url crate lets a host hold a quote.
        write!(f, "HttpUrl({:?})", self.0.origin().ascii_serialization() + "/…")
    }
}

impl Expectation for HttpUrl {
    const NAME: &'static str = "HttpUrl";
    const KEEPS_STRING: bool = false;

    fn expected(f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(FORM)
    }

    fn example() -> Example {
        Example::Text("https://example.com/".to_owned())
    }
}

crate::__reads_as_str!([] HttpUrl);
crate::__equals_str!([] HttpUrl, PartialEq::eq);
crate::__travels_as_str!([] HttpUrl);
