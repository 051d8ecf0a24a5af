//! YAML, and config in layers.

mod layers;
mod limits;
mod secrets;
mod variables;
mod warnings;
mod yaml;

use std::path::PathBuf;

use input_validation::config::Loader;
use input_validation::{Identifier, Port, Report, Violation};
use serde::Deserialize;
use tempfile::TempDir;

#[derive(Debug, PartialEq, Deserialize)]
struct Config {
    name: Identifier,
    db: Db,
    #[serde(default)]
    debug: bool,
    #[serde(default)]
    hosts: Vec<Identifier>,
}

#[derive(Debug, PartialEq, Deserialize)]
struct Db {
    host: String,
    port: Port,
    password: Option<String>,
}

const BASE: (&str, &str) = ("app.toml", "name = 'app'\n[db]\nhost = 'h'\nport = 1\n");

/// Files in a folder that lasts as long as this does.
struct Files {
    folder: TempDir,
    paths: Vec<PathBuf>,
}

impl Files {
    fn new(files: &[(&str, impl AsRef<[u8]>)]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let paths = Vec::from_iter(files.iter().map(|(name, _)| folder.path().join(name)));
        for (path, (_, content)) in paths.iter().zip(files) {
            std::fs::write(path, content).unwrap();
        }
        Self { folder, paths }
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// A layer for each file.
    fn loader(&self) -> Loader {
        self.paths.iter().fold(Loader::new(), Loader::file)
    }
}

/// `SOURCE:LINE:COLUMN POINTER CODE` for each, with what it has of those, and no folder.
fn places(violations: &[Violation]) -> Vec<String> {
    let place = |violation: &Violation| {
        let file = violation.source().and_then(|name| name.rsplit(['/', '\\']).next());
        let at = [file.map(str::to_owned), violation.location().map(|at| at.to_string())];
        let at = Vec::from_iter(at.into_iter().flatten()).join(":");
        let words = [&at, violation.pointer(), violation.code()];
        Vec::from_iter(words.into_iter().filter(|word| !word.is_empty())).join(" ")
    };
    violations.iter().map(place).collect()
}

#[track_caller]
fn faults<T>(outcome: Result<T, Report>) -> Vec<String> {
    places(outcome.err().expect("it was accepted").violations())
}
