//! `ContainedPath`.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::resolve::resolve;
use super::root::from_paths;
use super::spelling;
use crate::error::ValidationError;
use crate::types::path::{NamedRoot, Root};
use crate::types::visitor::{Example, Expectation, FromText};

/// An existing file or folder inside a root.
///
/// A relative path starts at the root. An absolute one may spell the root as configured or
/// canonically. `..` is followed while it stays inside, and a symlink is fine if it ends
/// inside. The limit is 4,096 bytes.
///
/// `R` is [`Root`] for a root known at run time. `Deserialize` needs a [`NamedRoot`], as
/// in `ContainedPath<Models>`. Two values are equal when they have the same root and name.
///
/// ```
/// use input_validation::{ContainedPath, Root, ValidationError};
///
/// let root = Root::try_from("src")?;
/// let file = ContainedPath::try_from((&root, "lib.rs"))?;
/// assert!(file.as_path().is_absolute());
///
/// let escape = ContainedPath::try_from((&root, "../Cargo.toml"));
/// assert_eq!(escape.unwrap_err(), ValidationError::PathTraversal);
/// # Ok::<(), ValidationError>(())
/// ```
pub struct ContainedPath<R = Root> {
    pub(super) root: Root,
    relative: PathBuf,
    canonical: PathBuf,
    named: PhantomData<fn() -> R>,
}

impl<P: AsRef<Path>> TryFrom<(&Root, P)> for ContainedPath {
    type Error = ValidationError;

    fn try_from((root, path): (&Root, P)) -> Result<Self, ValidationError> {
        let resolved = resolve(root.as_path(), path.as_ref())?;
        let (relative, canonical) = (resolved.below.to_owned(), resolved.canonical);
        Ok(Self { root: root.clone(), relative, canonical, named: PhantomData })
    }
}

impl<R: NamedRoot> TryFrom<&Path> for ContainedPath<R> {
    type Error = ValidationError;

    fn try_from(path: &Path) -> Result<Self, ValidationError> {
        // A fault in the spelling comes before a missing root, as the errors are listed.
        spelling::check(path.as_os_str().as_encoded_bytes())?;
        let ContainedPath { root, relative, canonical, .. } =
            ContainedPath::<Root>::try_from((&R::root()?, path))?;
        Ok(Self { root, relative, canonical, named: PhantomData })
    }
}

from_paths!([R: NamedRoot] ContainedPath<R>);

impl<R> ContainedPath<R> {
    /// The canonical, absolute path, as it was when this value was made.
    ///
    /// Links may have changed since. To read the file, use `open`, which looks again.
    #[must_use]
    pub fn as_path(&self) -> &Path {
        &self.canonical
    }

    /// The path as it was named, below the root. `Serialize` writes this.
    #[must_use]
    pub fn relative(&self) -> &Path {
        &self.relative
    }
}

impl<R> AsRef<Path> for ContainedPath<R> {
    fn as_ref(&self) -> &Path {
        &self.canonical
    }
}

// These are not derived, since that would ask the same of `R`.
impl<R> Clone for ContainedPath<R> {
    fn clone(&self) -> Self {
        let (relative, canonical) = (self.relative.clone(), self.canonical.clone());
        Self { root: self.root.clone(), relative, canonical, named: PhantomData }
    }
}

impl<R> PartialEq for ContainedPath<R> {
    fn eq(&self, other: &Self) -> bool {
        (&self.root, &self.relative) == (&other.root, &other.relative)
    }
}

impl<R> Eq for ContainedPath<R> {}

impl<R> Hash for ContainedPath<R> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.root, &self.relative).hash(state);
    }
}

/// Shows the name below the root, and nothing of the server's layout.
impl<R> fmt::Debug for ContainedPath<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "ContainedPath({:?})", self.relative)
    }
}

impl<R> Expectation for ContainedPath<R> {
    const NAME: &'static str = "ContainedPath";

    fn expected(f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an existing file or folder inside the root folder")
    }

    fn example() -> Example {
        Example::Text(".".to_owned())
    }
}

impl<R> Serialize for ContainedPath<R> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.relative.serialize(serializer)
    }
}
