//! `RelativePath`.

use std::fmt;

use super::spelling;
use crate::error::ValidationError;
use crate::error::escape::OneLine;
use crate::types::visitor::{Example, Expectation};

/// A name below some root, for a file that does not exist yet or a root that is not known
/// yet. It touches no disk.
///
/// It is 1 to 4,096 bytes, not absolute, with no `..` part, backslash, drive or control
/// character. A link could still lead out of the root, so it has no `AsRef<Path>`: use
/// `Root::create`, or make a [`ContainedPath`](crate::ContainedPath) of it.
///
/// ```
/// use input_validation::RelativePath;
///
/// assert!(RelativePath::try_from("uploads/2026/a.bin").is_ok());
/// assert!(RelativePath::try_from("uploads/../a.bin").is_err());
/// assert!(RelativePath::try_from("/etc/passwd").is_err());
/// ```
#[derive(Clone, Debug)]
pub struct RelativePath(String);

impl TryFrom<String> for RelativePath {
    type Error = ValidationError;

    fn try_from(path: String) -> Result<Self, ValidationError> {
        check(&path).map(|()| Self(path))
    }
}

impl TryFrom<&str> for RelativePath {
    type Error = ValidationError;

    fn try_from(path: &str) -> Result<Self, ValidationError> {
        check(path).map(|()| Self(path.to_owned()))
    }
}

fn check(path: &str) -> Result<(), ValidationError> {
    spelling::check(path.as_bytes())?;
    if path.split(['/', '\\']).any(|part| part == "..") {
        return Err(ValidationError::PathTraversal);
    }
    if let Some(char) = path.chars().find(|&c| c == '\\' || c.is_control()) {
        return Err(ValidationError::InvalidCharacters { found: char.into() });
    }
    if matches!(path.as_bytes(), [b'/', ..] | [b'A'..=b'Z' | b'a'..=b'z', b':', ..]) {
        return Err(ValidationError::PathOutsideRoot { path: path.to_owned() });
    }
    path.split('/').try_for_each(|name| spelling::check_name(name.as_ref()))
}

impl RelativePath {
    /// The path, exactly as it was given.
    #[must_use]
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl From<RelativePath> for String {
    fn from(path: RelativePath) -> Self {
        path.0
    }
}

/// Always one line: U+2028 and U+2029 are written as escapes.
impl fmt::Display for RelativePath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&OneLine(&self.0).to_string())
    }
}

impl Expectation for RelativePath {
    const NAME: &'static str = "RelativePath";

    fn expected(f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a relative path with no '..', backslash or control character")
    }

    fn example() -> Example {
        Example::Text("a".to_owned())
    }
}

crate::__reads_as_str!([] RelativePath);
crate::__equals_str!([] RelativePath, PartialEq::eq);
crate::__travels_as_str!([] RelativePath);
