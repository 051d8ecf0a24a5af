//! Paths, as Unix has them.

use std::fs;
use std::path::{Path, PathBuf};

use input_validation::ValidationError::*;

use crate::Verdict;

pub fn relative(path: &str) -> Verdict {
    if path.is_empty() {
        return Err(Empty);
    }
    if path.len() > 4096 {
        return Err(TooLong { actual: path.len(), max: 4096 });
    }
    if path.contains('\0') {
        return Err(NullByte);
    }
    if format!("/{}/", path.replace('\\', "/")).contains("/../") {
        return Err(PathTraversal);
    }
    for char in path.chars() {
        if char == '\\' || char.is_control() {
            return Err(InvalidCharacters { found: char.to_string() });
        }
    }
    let chars: Vec<char> = path.chars().collect();
    if chars[0] == '/' || (chars[0].is_ascii_alphabetic() && chars.get(1) == Some(&':')) {
        return Err(PathOutsideRoot { path: path.to_owned() });
    }
    Ok(())
}

/// Where `below` leads, if the system finds each of its prefixes inside the canonical `root`.
pub fn contained(root: &Path, below: &str) -> Option<PathBuf> {
    let mut prefix = root.to_str()?.to_owned();
    for part in below.split('/') {
        prefix = format!("{prefix}/{part}");
        // `canonicalize` alone is kinder than the kernel to some names, such as `file/.`.
        fs::metadata(&prefix).ok()?;
        if !fs::canonicalize(&prefix).ok()?.starts_with(root) {
            return None;
        }
    }
    fs::canonicalize(prefix).ok()
}
