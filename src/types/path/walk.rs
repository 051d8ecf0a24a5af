//! The portable way to resolve a path: one part at a time.
//!
//! `fs::canonicalize` would not do, because its errors tell whether a file outside the
//! root exists.

use std::fs;
use std::io::ErrorKind;
use std::path::{Component, Path, PathBuf, is_separator};

/// Linux's own limit for one lookup.
const MAX_LINKS: u32 = 40;

/// Why a walk ended early.
#[derive(Debug, PartialEq)]
pub(super) enum Stop {
    Climbed,
    Outside,
    TooManyLinks,
    Io(ErrorKind),
}

/// The canonical form of `below`, which starts at the canonical folder `root`.
///
/// A link's target may pass outside the root on its way back in. The caller's own parts
/// are looked up only from inside, so they can probe nothing beyond it.
pub(super) fn walk(root: &Path, below: &Path, wants_folder: bool) -> Result<PathBuf, Stop> {
    let mut walker = Walker { root, at: root.to_owned(), at_folder: true, links: 0 };
    for part in below.components() {
        if part == Component::ParentDir && walker.at == root {
            return Err(Stop::Climbed);
        }
        let step = walker.step(part);
        if !walker.is_inside() {
            return Err(Stop::Outside);
        }
        step?;
    }
    if wants_folder {
        walker.need_folder()?;
    }
    Ok(walker.at)
}

/// Whether `path` ends in `/` or `/.`, which `Path::components` drops.
pub(super) fn wants_folder(path: &Path) -> bool {
    match path.as_os_str().as_encoded_bytes() {
        [.., last, b'.'] | [.., last] => is_separator(char::from(*last)),
        [] => false,
    }
}

struct Walker<'a> {
    root: &'a Path,
    /// Always canonical.
    at: PathBuf,
    at_folder: bool,
    links: u32,
}

impl Walker<'_> {
    fn is_inside(&self) -> bool {
        self.at.starts_with(self.root)
    }

    fn need_folder(&self) -> Result<(), Stop> {
        if self.at_folder { Ok(()) } else { Err(Stop::Io(ErrorKind::NotADirectory)) }
    }

    fn step(&mut self, part: Component<'_>) -> Result<(), Stop> {
        self.need_folder()?;
        match part {
            Component::CurDir => {}
            Component::ParentDir => drop(self.at.pop()),
            Component::Prefix(_) | Component::RootDir => self.at.push(part),
            Component::Normal(name) => {
                self.at.push(name);
                let found = fs::symlink_metadata(&self.at).map_err(|e| Stop::Io(e.kind()))?;
                if found.is_symlink() {
                    return self.follow();
                }
                self.at_folder = found.is_dir();
            }
        }
        Ok(())
    }

    fn follow(&mut self) -> Result<(), Stop> {
        let outside = !self.is_inside();
        // A loop that passes a link outside must not show that this link exists.
        let hide = |stop| if outside && stop == Stop::TooManyLinks { Stop::Outside } else { stop };
        self.links = self.links.saturating_add(1);
        if self.links > MAX_LINKS {
            return Err(hide(Stop::TooManyLinks));
        }
        let target = fs::read_link(&self.at).map_err(|e| Stop::Io(e.kind()))?;
        self.at.pop();
        target.components().try_for_each(|part| self.step(part)).map_err(hide)?;
        if cfg!(windows) {
            // A target's drive and letter case need not be spelled as the root's are.
            self.at = fs::canonicalize(&self.at).map_err(|e| Stop::Io(e.kind()))?;
        }
        if wants_folder(&target) { self.need_folder() } else { Ok(()) }
    }
}
