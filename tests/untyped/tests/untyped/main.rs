//! Untyped text gives the value that its writer meant, as YAML, as variables and as a query.

mod composed;
mod edges;
mod every_form;
mod hidden;
mod large;
mod limits;
mod names;
mod shapes;
mod spellings;
mod values;
mod variants;
mod warnings;
mod writing;

use std::fmt::Debug;

use input_validation::Report;
use input_validation::axum::Query;
use input_validation::config::Loader;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use tempfile::NamedTempFile;

#[derive(Debug, PartialEq, Deserialize)]
struct Flat<T> {
    #[serde(flatten)]
    inner: T,
}

#[derive(Debug, PartialEq, Deserialize)]
struct Holder<T> {
    a: T,
}

/// A loader, and the files that it reads.
#[derive(Default)]
struct Layers {
    loader: Loader,
    files: Vec<NamedTempFile>,
}

impl Layers {
    fn file(mut self, extension: &str, text: &str) -> Self {
        let file = NamedTempFile::with_suffix(format!(".{extension}")).unwrap();
        std::fs::write(&file, text).unwrap();
        self.loader = self.loader.file(&file);
        self.files.push(file);
        self
    }

    /// Each name is without its prefix `APP_`.
    fn vars(self, pairs: &[(impl AsRef<str>, impl AsRef<str>)]) -> Self {
        let pairs =
            pairs.iter().map(|(name, value)| (format!("APP_{}", name.as_ref()), value.as_ref()));
        self.with(|loader| loader.vars("APP", pairs))
    }

    fn with(self, change: impl FnOnce(Loader) -> Loader) -> Self {
        Self { loader: change(self.loader), ..self }
    }

    /// The value, which must come with no warning.
    #[track_caller]
    fn value<T: DeserializeOwned + Debug>(&self) -> T {
        let (value, warnings) = self.warned();
        assert_eq!(warnings, [""; 0], "{value:?}");
        value
    }

    /// The value, and `POINTER CODE` for each warning.
    #[track_caller]
    fn warned<T: DeserializeOwned>(&self) -> (T, Vec<String>) {
        let (value, warnings) = self.loader.load_with_warnings().unwrap();
        (value, warnings.iter().map(|it| format!("{} {}", it.pointer(), it.code())).collect())
    }

    #[track_caller]
    fn report<T: DeserializeOwned + Debug>(&self) -> Report {
        self.loader.load::<T>().unwrap_err()
    }
}

/// How many cases a seeded test takes. Set `UNTYPED_CASES` for a longer run.
fn cases() -> usize {
    std::env::var("UNTYPED_CASES").map_or(60, |cases| cases.parse().unwrap())
}

fn file(extension: &str, text: &str) -> Layers {
    Layers::default().file(extension, text)
}

fn vars(pairs: &[(&str, &str)]) -> Layers {
    Layers::default().vars(pairs)
}

fn query<T: DeserializeOwned>(text: &str) -> Result<T, String> {
    let uri = format!("/?{text}").parse().unwrap();
    Query::try_from_uri(&uri).map(|query| query.0).map_err(|rejection| rejection.to_string())
}

/// `POINTER CODE` for each violation.
fn faults(report: &Report) -> Vec<String> {
    report.violations().iter().map(|it| format!("{} {}", it.pointer(), it.code())).collect()
}
