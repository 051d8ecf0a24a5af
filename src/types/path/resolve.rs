//! Decides whether a path lies inside a root, by the quick route or the portable one.

use std::borrow::Cow;
use std::io::ErrorKind;
use std::path::{Component, Path, PathBuf};
use std::{fs, path};

use super::spelling;
use super::walk::{Stop, walk, wants_folder};
use crate::error::ValidationError;

/// A path that was inside its root a moment ago.
#[derive(Debug, PartialEq)]
pub(super) struct Resolved<'a> {
    /// The root's canonical form.
    pub(super) root: Cow<'a, Path>,
    /// The caller's spelling, less the root.
    pub(super) below: &'a Path,
    pub(super) canonical: PathBuf,
}

pub(crate) fn canonical_inside(root: &Path, path: &Path) -> Result<PathBuf, ValidationError> {
    if root.is_absolute() {
        return Ok(resolve(root, path)?.canonical);
    }
    let root = path::absolute(root).map_err(|error| ValidationError::io(error.kind()))?;
    Ok(resolve(&root, path)?.canonical)
}

/// Resolves `path` from the absolute `root`, as the disk is now.
pub(super) fn resolve<'a>(root: &'a Path, path: &'a Path) -> Result<Resolved<'a>, ValidationError> {
    spelling::check(path.as_os_str().as_encoded_bytes())?;
    #[cfg(target_os = "linux")]
    if let Some(resolved) = without_links(root, path) {
        return Ok(resolved);
    }
    // A link that is rotated takes its old target away, perhaps in the middle of a walk.
    retry(|| portable(root, path), |error| *error == ValidationError::io(ErrorKind::NotFound))
}

/// Runs `attempt` up to three times, while it fails because something is `missing`.
pub(super) fn retry<T, E>(
    attempt: impl Fn() -> Result<T, E>,
    missing: impl Fn(&E) -> bool,
) -> Result<T, E> {
    let again = |error| if missing(&error) { attempt() } else { Err(error) };
    attempt().or_else(again).or_else(again)
}

/// The canonical form of the folder `root`.
pub(super) fn canonical_root(root: &Path) -> Result<PathBuf, ValidationError> {
    let canonical = fs::canonicalize(root).map_err(|error| ValidationError::io(error.kind()))?;
    if canonical.is_dir() {
        Ok(canonical)
    } else {
        Err(ValidationError::io(ErrorKind::NotADirectory))
    }
}

/// One system call shows that a path with no `..` and no link exists, and so is canonical.
/// Any failure, such as a seccomp filter's, leaves the verdict to [`portable`].
#[cfg(target_os = "linux")]
fn without_links<'a>(root: &'a Path, path: &'a Path) -> Option<Resolved<'a>> {
    use rustix::fs::{CWD, Mode, OFlags, ResolveFlags, openat2};
    use std::os::unix::ffi::OsStrExt as _;

    let below = if path.is_absolute() { path.strip_prefix(root).ok()? } else { path };
    if wants_folder(path) || below.as_os_str().is_empty() {
        return None;
    }
    let (root_bytes, below_bytes) = (root.as_os_str().as_bytes(), below.as_os_str().as_bytes());
    let mut canonical = Vec::with_capacity(root_bytes.len().saturating_add(below_bytes.len()) | 1);
    let parts = root_bytes.split(|&b| b == b'/').chain(below_bytes.split(|&b| b == b'/'));
    for part in parts {
        match part {
            b"" | b"." => {}
            b".." => return None,
            name => {
                canonical.push(b'/');
                canonical.extend_from_slice(name);
            }
        }
    }
    let canonical =
        PathBuf::from(<std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(canonical));
    // Only `.` is left to name the root itself, which must be a folder.
    let folder = if below_bytes == b"." { OFlags::DIRECTORY } else { OFlags::empty() };
    let flags = OFlags::PATH.union(OFlags::CLOEXEC).union(folder);
    openat2(CWD, &canonical, flags, Mode::empty(), ResolveFlags::NO_SYMLINKS).ok()?;
    Some(Resolved { root: Cow::Borrowed(root), below, canonical })
}

fn portable<'a>(configured: &Path, path: &'a Path) -> Result<Resolved<'a>, ValidationError> {
    let outside = || ValidationError::PathOutsideRoot { path: path.to_string_lossy().into_owned() };
    let root = canonical_root(configured)?;
    let below = match path.components().next() {
        Some(Component::Prefix(_) | Component::RootDir) => {
            (path.strip_prefix(configured).or(path.strip_prefix(&root))).map_err(|_| outside())?
        }
        _ => path,
    };
    below.iter().try_for_each(spelling::check_name)?;
    let canonical = walk(&root, below, wants_folder(path)).map_err(|stop| match stop {
        Stop::Climbed => ValidationError::PathTraversal,
        _ if climbs_as_written(below) => ValidationError::PathTraversal,
        Stop::Outside => outside(),
        Stop::TooManyLinks => ValidationError::Io("too many symbolic links".to_owned()),
        Stop::Io(kind) => ValidationError::io(kind),
    })?;
    let below = if below.as_os_str().is_empty() { Path::new(".") } else { below };
    Ok(Resolved { root: Cow::Owned(root), below, canonical })
}

/// Whether the `..` parts would leave the root even if every other part were a folder.
fn climbs_as_written(below: &Path) -> bool {
    let depth = below.components().try_fold(0usize, |depth, part| match part {
        Component::ParentDir => depth.checked_sub(1),
        Component::Normal(_) => depth.checked_add(1),
        _ => Some(depth),
    });
    depth.is_none()
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn the_quick_route_gives_only_answers_that_the_portable_one_gives() {
        let base = fs::canonicalize(std::env::temp_dir()).unwrap();
        let base = base.join(format!("input-validation-routes-{}", std::process::id()));
        let root = base.join("root");
        fs::create_dir_all(root.join("d/d")).unwrap();
        for file in ["f", "d/f", "d/d/f", "../f"] {
            fs::write(root.join(file), "").unwrap();
        }
        for (link, target) in [("in", "d"), ("out", ".."), ("../link", "root")] {
            std::os::unix::fs::symlink(target, root.join(link)).unwrap();
        }
        let parts = ["d", "f", "in", "out", "none", ".", "..", ""];
        let mut names = parts.map(String::from).to_vec();
        for _ in 0..2 {
            let longer = names.iter().flat_map(|name| parts.map(|part| format!("{name}/{part}")));
            names.extend(longer.collect::<Vec<_>>());
        }
        let roots = ["root", "root/", "root/.", "link", "root/d/..", "f"].map(|r| base.join(r));
        for configured in &roots {
            for name in names.iter().filter(|name| !name.is_empty()) {
                for path in [PathBuf::from(name), configured.join(name)] {
                    if let Some(quick) = without_links(configured, &path) {
                        let slow = portable(configured, &path).unwrap();
                        assert_eq!(quick.canonical.as_os_str(), slow.canonical.as_os_str());
                        assert_eq!(quick, slow, "{path:?} in {configured:?}");
                    }
                }
            }
        }
        for plain in [PathBuf::from("d/d/f"), root.join("d/f"), PathBuf::from("./d")] {
            assert!(without_links(&root, &plain).is_some(), "{plain:?} takes the quick route");
        }
        fs::remove_dir_all(base).unwrap();
    }
}
