//! Opens and creates files with cap-std, which no race can lead out of a folder.
//!
//! cap-std refuses absolute links, so each name is resolved first, and cap-std gets the
//! result. If a link changes in between, cap-std keeps the lookup inside all the same.

use std::fs::File;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use cap_std::ambient_authority;
use cap_std::fs::{Dir, OpenOptions};

use super::resolve::{resolve, retry};
use crate::error::ValidationError;
use crate::types::path::{ContainedPath, RelativePath, Root};

impl<R> ContainedPath<R> {
    /// Opens the file for reading. Needs the `open` feature.
    ///
    /// The name is resolved again from the root as configured, so a rotated secret or a
    /// retargeted link is followed, and no race can lead outside.
    ///
    /// # Errors
    ///
    /// `NotFound` if it is gone, `PermissionDenied` if it now leads outside, `InvalidInput`
    /// if it is no regular file (a FIFO does not block), or the system's own error.
    ///
    /// ```
    /// use input_validation::{ContainedPath, Root};
    ///
    /// let root = Root::try_from(".")?;
    /// assert!(ContainedPath::try_from((&root, "Cargo.toml"))?.open().is_ok());
    /// assert!(ContainedPath::try_from((&root, "src"))?.open().is_err());
    /// # Ok::<(), input_validation::ValidationError>(())
    /// ```
    pub fn open(&self) -> io::Result<File> {
        let attempt = || {
            let (folder, name) = enter(&self.root, self.relative())?;
            open_regular(&folder, &name)
        };
        retry(attempt, |error| error.kind() == ErrorKind::NotFound)
    }
}

impl Root {
    /// Creates a new file inside this root for writing, and any folders that it needs.
    /// Needs the `open` feature.
    ///
    /// # Errors
    ///
    /// `AlreadyExists` if anything has that name, since it never overwrites;
    /// `PermissionDenied` if a link leads outside; or the system's own error.
    ///
    /// ```
    /// use input_validation::{RelativePath, Root};
    ///
    /// let taken = Root::try_from(".")?.create(&RelativePath::try_from("Cargo.toml")?);
    /// assert_eq!(taken.unwrap_err().kind(), std::io::ErrorKind::AlreadyExists);
    /// # Ok::<(), input_validation::ValidationError>(())
    /// ```
    pub fn create(&self, path: &RelativePath) -> io::Result<File> {
        let (parent, name) = path.rsplit_once('/').unwrap_or(("", path));
        if matches!(name, "" | ".") {
            return Err(io::Error::new(ErrorKind::InvalidInput, "the path names no file"));
        }
        let (folder, mut place) = enter(self, Path::new("."))?;
        for part in Path::new(parent) {
            place.push(part);
            match folder.create_dir(&place) {
                Err(error) if error.kind() == ErrorKind::AlreadyExists => {
                    // Resolving at every part would take time cubic in the depth.
                    if folder.symlink_metadata(&place)?.is_symlink() {
                        place = enter(self, &place)?.1;
                    }
                }
                made => made?,
            }
        }
        let file =
            folder.open_with(place.join(name), OpenOptions::new().write(true).create_new(true));
        Ok(file?.into_std())
    }
}

/// The root, opened, and the link-free name of `path` below it.
fn enter(root: &Root, path: &Path) -> io::Result<(Dir, PathBuf)> {
    let resolved = resolve(root.as_path(), path).map_err(to_io)?;
    let name = resolved.canonical.strip_prefix(&resolved.root).map_err(io::Error::other)?;
    Ok((Dir::open_ambient_dir(&resolved.root, ambient_authority())?, Path::new(".").join(name)))
}

fn to_io(error: ValidationError) -> io::Error {
    let mut kinds =
        [ErrorKind::NotFound, ErrorKind::NotADirectory, ErrorKind::PermissionDenied].into_iter();
    let kind = match error {
        ValidationError::Io(_) => kinds.find(|&kind| error == ValidationError::io(kind)),
        _ => Some(ErrorKind::PermissionDenied),
    };
    io::Error::new(kind.unwrap_or(ErrorKind::Other), error)
}

fn open_regular(folder: &Dir, name: &Path) -> io::Result<File> {
    let regular = |is_file: bool| {
        is_file
            .then_some(())
            .ok_or_else(|| io::Error::new(ErrorKind::InvalidInput, "not a regular file"))
    };
    // Asked before, because opening a device can act on it, and after, because of races.
    regular(folder.metadata(name)?.is_file())?;
    let file = open_without_waiting(folder, name)?;
    regular(file.metadata()?.is_file())?;
    Ok(file)
}

#[cfg(unix)]
fn open_without_waiting(folder: &Dir, name: &Path) -> io::Result<File> {
    use cap_std::fs::OpenOptionsExt as _;
    use rustix::fs::{OFlags, fcntl_setfl};

    let flags = OFlags::NONBLOCK.union(OFlags::NOCTTY).bits().cast_signed();
    let file = folder.open_with(name, OpenOptions::new().read(true).custom_flags(flags))?;
    fcntl_setfl(&file, OFlags::empty())?;
    Ok(file.into_std())
}

#[cfg(not(unix))]
fn open_without_waiting(folder: &Dir, name: &Path) -> io::Result<File> {
    Ok(folder.open(name)?.into_std())
}
