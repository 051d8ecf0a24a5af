//! Paths on a real folder.

use std::fs;

use input_validation::validate_path;
use strict_path::PathBoundary;

use crate::timing::{compare, heading, side};

pub fn run() {
    heading("Paths");
    let folder = tempfile::tempdir().unwrap();
    let root = fs::canonicalize(folder.path()).unwrap().join("models");
    for made in ["org/llama", "snapshots/rev", "blobs"] {
        fs::create_dir_all(root.join(made)).unwrap();
    }
    for file in ["org/llama/w.gguf", "blobs/hash"] {
        fs::write(root.join(file), "").unwrap();
    }
    let mut cases = vec![("three deep, no links", root.clone(), "org/llama/w.gguf", Some(0.6))];
    #[cfg(unix)]
    {
        let current = root.with_file_name("current");
        std::os::unix::fs::symlink("../../blobs/hash", root.join("snapshots/rev/w.gguf")).unwrap();
        std::os::unix::fs::symlink("models", &current).unwrap();
        cases.push(("a link to `../../blobs`", root, "snapshots/rev/w.gguf", None));
        cases.push(("a root that is a link", current, "org/llama/w.gguf", None));
    }
    for (case, root, name, target) in cases {
        let (whole, boundary) = (root.join(name), PathBoundary::<()>::try_new(&root).unwrap());
        let peers = vec![
            ("`fs::canonicalize`", side(&whole, |whole| fs::canonicalize(whole).is_ok()), target),
            ("strict-path", side(name, |name| boundary.strict_join(name).is_ok()), None),
        ];
        compare(
            &format!("`validate_path`, {case}"),
            side(name, |name| validate_path(name, &root).is_ok()),
            peers,
        );
    }
}
