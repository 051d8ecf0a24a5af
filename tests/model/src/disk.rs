//! A temporary folder with a root in it, and something worth stealing beside the root.

use std::fs;
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};

use input_validation::Root;
use tempfile::TempDir;

/// The content of every file outside the root. Each other file holds its own name.
pub const SECRET: &str = "secret";

/// Holds `root/{f, d/f, d/d/f}` and `outside/f`.
pub struct Disk {
    pub root: Root,
    base: PathBuf,
    _temp: TempDir,
}

impl Default for Disk {
    fn default() -> Self {
        let temp = TempDir::new().unwrap();
        // Deep enough that no chain of generated `..` links can leave the temporary folder.
        let base = fs::canonicalize(temp.path()).unwrap().join("1/2/3/4/5/6/7");
        fs::create_dir_all(base.join("root")).unwrap();
        let disk = Self { root: Root::try_from(base.join("root")).unwrap(), base, _temp: temp };
        for name in ["root/f", "root/d/f", "root/d/d/f"] {
            disk.write(name, name);
        }
        disk.write("outside/f", SECRET);
        disk
    }
}

impl Disk {
    /// The absolute path of `name`, which starts at the root's parent.
    pub fn at(&self, name: &str) -> PathBuf {
        self.base.join(name)
    }

    pub fn write(&self, name: &str, content: &str) {
        fs::write(self.with_parents(name), content).unwrap();
    }

    /// Makes or retargets a link in one step, as deployment tools do.
    pub fn link(&self, name: &str, target: impl AsRef<Path>) {
        symlink(target, self.at("next-link")).unwrap();
        fs::rename(self.at("next-link"), self.with_parents(name)).unwrap();
    }

    /// How many entries the folder `name` has.
    pub fn count(&self, name: &str) -> usize {
        fs::read_dir(self.at(name)).unwrap().count()
    }

    fn with_parents(&self, name: &str) -> PathBuf {
        let path = self.at(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        path
    }
}
