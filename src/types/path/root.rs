//! `Root`.

use std::fmt;
use std::path::{self, Path, PathBuf};
use std::str::FromStr;
use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{resolve, spelling};
use crate::error::ValidationError;
use crate::types::visitor::{Example, Expectation, FromText};

/// An existing folder that paths must stay inside.
///
/// It keeps the path as configured, so a root that is a link follows the link when a
/// deployment retargets it. A relative one starts at the working folder of the moment it
/// is made. It may be any folder, so take it from the operator and never from a client.
/// Clones are cheap.
///
/// ```
/// use input_validation::Root;
///
/// assert!(Root::try_from("src").is_ok());
/// assert!(Root::try_from("Cargo.toml").is_err());
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Root(Arc<Path>);

impl TryFrom<&Path> for Root {
    type Error = ValidationError;

    fn try_from(path: &Path) -> Result<Self, ValidationError> {
        spelling::check(path.as_os_str().as_encoded_bytes())?;
        let path = path::absolute(path).map_err(|error| ValidationError::io(error.kind()))?;
        resolve::canonical_root(&path)?;
        Ok(Self(path.into()))
    }
}

/// Gives a type that has `TryFrom<&Path>` its other conversions, and `Deserialize`.
macro_rules! from_paths {
    ([$($generics:tt)*] $type:ty) => {
        $crate::types::path::root::from_paths!([$($generics)*] $type, &str);
        $crate::types::path::root::from_paths!([$($generics)*] $type, String);
        $crate::types::path::root::from_paths!([$($generics)*] $type, PathBuf);
        $crate::types::path::root::from_paths!([$($generics)*] $type, &PathBuf);

        impl<$($generics)*> FromStr for $type {
            type Err = ValidationError;

            fn from_str(path: &str) -> Result<Self, ValidationError> {
                Self::try_from(path)
            }
        }

        impl<$($generics)*> FromText for $type {}

        impl<'de, $($generics)*> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                $crate::types::visitor::text(deserializer)
            }
        }
    };
    ([$($generics:tt)*] $type:ty, $source:ty) => {
        impl<$($generics)*> TryFrom<$source> for $type {
            type Error = ValidationError;

            fn try_from(path: $source) -> Result<Self, ValidationError> {
                Self::try_from(Path::new(&path))
            }
        }
    };
}
pub(super) use from_paths;

from_paths!([] Root);

impl Root {
    /// The folder as configured, made absolute. Links in it are not resolved.
    #[must_use]
    pub fn as_path(&self) -> &Path {
        &self.0
    }
}

impl AsRef<Path> for Root {
    fn as_ref(&self) -> &Path {
        &self.0
    }
}

impl Expectation for Root {
    const NAME: &'static str = "Root";

    fn expected(f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the path of an existing folder")
    }

    fn example() -> Example {
        Example::Text("/".to_owned())
    }
}

impl Serialize for Root {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(serializer)
    }
}
