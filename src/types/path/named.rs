//! Roots that are named by a type, so that `Deserialize` can find them.

use std::path::Path;
use std::sync::OnceLock;

use crate::error::ValidationError;
use crate::types::path::Root;

/// A type that names a [`Root`]. Make one with [`named_root!`](crate::named_root).
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a `NamedRoot`, so a `ContainedPath<{Self}>` cannot find its root",
    note = "declare `named_root! {{ pub struct Models; }}` and use `ContainedPath<Models>`",
    note = "or read a `RelativePath`, then call `ContainedPath::try_from((&root, path.as_str()))`"
)]
pub trait NamedRoot {
    /// The root.
    ///
    /// # Errors
    ///
    /// `RootNotSet` before it is set, or `Io` while a fixed root's folder is missing.
    fn root() -> Result<Root, ValidationError>;
}

/// Declares a type that names a root folder, for `ContainedPath<ThatType>`.
///
/// A root is either fixed, or set once at start-up. Until it is set, every path under it
/// is refused.
///
/// ```
/// use input_validation::{ContainedPath, Root, named_root};
///
/// named_root! { pub struct Secrets = "/etc/app/secrets"; }
/// named_root! { pub struct Sources; }
///
/// assert!(ContainedPath::<Sources>::try_from("lib.rs").is_err());
/// Sources::set(Root::try_from("src")?)?;
/// assert!(ContainedPath::<Sources>::try_from("lib.rs").is_ok());
/// # Ok::<(), input_validation::ValidationError>(())
/// ```
#[macro_export]
macro_rules! named_root {
    ($(#[$attribute:meta])* $visibility:vis struct $name:ident = $path:expr;) => {
        $crate::named_root!(@declare $(#[$attribute])* $visibility $name, fixed($path));
    };
    ($(#[$attribute:meta])* $visibility:vis struct $name:ident;) => {
        $crate::named_root!(@declare $(#[$attribute])* $visibility $name, get());

        impl $name {
            /// Sets the root. Call it once, at start-up.
            ///
            /// # Errors
            ///
            /// `RootAlreadySet`, which leaves the first root in force.
            pub fn set(root: $crate::Root) -> $crate::__private::Result<()> {
                Self::__cell().set(root)
            }
        }
    };
    (@declare $(#[$attribute:meta])* $visibility:vis $name:ident, $($lookup:tt)+) => {
        $(#[$attribute])*
        $visibility struct $name;

        impl $name {
            fn __cell() -> &'static $crate::__private::RootCell {
                static CELL: $crate::__private::RootCell = $crate::__private::RootCell::new();
                &CELL
            }
        }

        impl $crate::NamedRoot for $name {
            fn root() -> $crate::__private::Result<$crate::Root> {
                Self::__cell().$($lookup)+
            }
        }

        $crate::__utoipa!(root $name);
    };
}

/// Where [`named_root!`](crate::named_root) keeps a root.
#[derive(Debug, Default)]
pub struct RootCell(OnceLock<Root>);

#[expect(clippy::missing_errors_doc, reason = "documented where the macro forwards")]
impl RootCell {
    /// An empty cell.
    #[must_use]
    pub const fn new() -> Self {
        Self(OnceLock::new())
    }

    /// Fills the cell.
    pub fn set(&self, root: Root) -> Result<(), ValidationError> {
        self.0.set(root).map_err(|_| ValidationError::RootAlreadySet)
    }

    /// The root that was set.
    pub fn get(&self) -> Result<Root, ValidationError> {
        self.0.get().cloned().ok_or(ValidationError::RootNotSet)
    }

    /// The root at `path`. A failure is not kept, since the folder may be mounted later.
    pub fn fixed(&self, path: impl AsRef<Path>) -> Result<Root, ValidationError> {
        self.get().or_else(|_| {
            let root = Root::try_from(path.as_ref())?;
            Ok(self.0.get_or_init(|| root).clone())
        })
    }
}
