//! `Loader`.

use std::ffi::{OsStr, OsString};
use std::fmt;
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;

use super::file;
use super::load::{self, Warnings};
use super::source::{Prefix, Source, Variables};
use crate::document::Limits;
use crate::report::{Report, Violation};

/// Reads a config from files, environment variables and overrides.
///
/// Each call adds a layer, and a later layer wins. Maps merge, all else is replaced, and `null`
/// removes what the layers below it set. Only the result is checked, and each fault names its
/// [source](Violation::source). Nothing is read until [`load`](Self::load).
///
/// ```
/// use input_validation::{Port, config::Loader};
///
/// #[derive(Debug, serde::Deserialize)]
/// struct Config { db: Db }
///
/// #[derive(Debug, serde::Deserialize)]
/// struct Db { port: Port, password: String }
///
/// let loader = Loader::new()
///     .optional_file("local.yaml")
///     .vars("APP", [("APP_DB__PORT", "0"), ("APP_DB__PASSWORD", "007")]);
///
/// let report = loader.load::<Config>().unwrap_err();
/// assert_eq!(report.to_string(), "APP_DB__PORT: db.port: is out of bounds; expected 1 to 65535");
///
/// let config: Config = loader.set("db.port", "5433").load()?;
/// assert_eq!((config.db.port.get(), &*config.db.password), (5433, "007"));
/// # Ok::<(), input_validation::Report>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Loader {
    layers: Vec<Layer>,
    limits: Limits,
    denies_warnings: bool,
    reads_secret_files: bool,
}

#[derive(Clone, Debug)]
enum Layer {
    File(PathBuf),
    OptionalFile(PathBuf),
    Env(Prefix),
    Vars(Prefix, Vec<(OsString, Hidden<OsString>)>),
    Override(String, Hidden<String>),
}

/// A value that may be a secret.
#[derive(Clone)]
struct Hidden<T>(T);

impl<T> fmt::Debug for Hidden<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}

impl Loader {
    /// A loader with no layers, and the default [`Limits`].
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a file that must exist. [`from_path`](super::from_path) tells which ones can be read.
    pub fn file(self, path: impl AsRef<Path>) -> Self {
        self.with(Layer::File(path.as_ref().to_owned()))
    }

    /// Adds a file that may be absent. One that is there but cannot be read is a fault.
    pub fn optional_file(self, path: impl AsRef<Path>) -> Self {
        self.with(Layer::OptionalFile(path.as_ref().to_owned()))
    }

    /// Adds the process's variables that start with `prefix` and `_`, or all if it is empty.
    ///
    /// With the prefix `APP`, `APP_DB__MAX_SIZE` sets `db.max_size`, `db.maxSize` or
    /// `db.max-size`. A value stays as typed until the type asks for a number, a boolean or a
    /// list, whose items commas separate. An empty value is a value. `APP_SERVERS__0__PORT`
    /// changes the first item of a list that a file gives.
    pub fn env(self, prefix: impl AsRef<str>) -> Self {
        self.with(Layer::Env(Prefix::new(prefix.as_ref())))
    }

    /// As [`env`](Self::env), with these pairs of a name and a value in place of the process's.
    pub fn vars(
        self,
        prefix: impl AsRef<str>,
        variables: impl IntoIterator<Item = (impl AsRef<OsStr>, impl AsRef<OsStr>)>,
    ) -> Self {
        let prefix = Prefix::new(prefix.as_ref());
        let variables = covered(&prefix, variables);
        self.with(Layer::Vars(prefix, variables))
    }

    /// Adds one setting, as from a command line. Dots divide `path`, as in `db.port`. Put a key
    /// that holds a dot in quotes, as in `models."gpt-4.1".limit`.
    ///
    /// Its names and value are read as a variable's are, but one that matches nothing is a
    /// fault. Its source is named `override`.
    pub fn set(self, path: impl AsRef<str>, value: impl AsRef<str>) -> Self {
        self.with(Layer::Override(path.as_ref().to_owned(), Hidden(value.as_ref().to_owned())))
    }

    /// Lets a variable whose name ends in `_FILE` give a setting as the path of a file, in every
    /// layer of variables. That is how Docker and Kubernetes hand out secrets.
    ///
    /// The setting is the file's text, less one final line break. A real field whose name ends in
    /// `_file` gets the path. A file that cannot be read is a fault of its variable.
    ///
    /// ```
    /// # use input_validation::{Line, Secret, config::Loader};
    /// # let path = std::env::temp_dir().join(format!("db-password-{}", std::process::id()));
    /// #[derive(serde::Deserialize)]
    /// struct Config { password: Secret<Line<1, 128>> }
    ///
    /// std::fs::write(&path, "hunter2\n")?;
    /// let loader = Loader::new().vars("APP", [("APP_PASSWORD_FILE", &path)]).secret_files();
    /// assert!(loader.load::<Config>()?.password == "hunter2");
    /// # std::fs::remove_file(path)?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn secret_files(self) -> Self {
        Self { reads_secret_files: true, ..self }
    }

    /// Sets the limits. Those of size and depth hold for each file, variable and override.
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Makes a fault of each [warning](Self::load_with_warnings).
    pub fn deny_warnings(self) -> Self {
        Self { denies_warnings: true, ..self }
    }

    /// Reads the layers, merges them, and gives the `T` that they make.
    ///
    /// # Errors
    ///
    /// A [`Report`] of every source that cannot be read. If all can, one of every fault found
    /// in the result, by layer and then by position.
    pub fn load<T: DeserializeOwned>(&self) -> Result<T, Report> {
        self.run(Warnings::Unwanted).map(|(config, _)| config)
    }

    /// As [`load`](Self::load), with a warning for each variable that matches nothing, each key or
    /// YAML tag that the type ignores, and each YAML key that removes a section by having no value.
    /// There are at most as many as a report may hold.
    ///
    /// # Errors
    ///
    /// Those of [`load`](Self::load).
    ///
    /// ```
    /// # use input_validation::{Port, config::Loader};
    /// #[derive(serde::Deserialize)]
    /// struct Config { port: Option<Port> }
    ///
    /// let loader = Loader::new().vars("APP", [("APP_PROT", "80")]);
    /// let (_, warnings) = loader.load_with_warnings::<Config>()?;
    /// assert_eq!(warnings[0].message(), "is not a known field; did you mean APP_PORT?");
    /// # Ok::<(), input_validation::Report>(())
    /// ```
    pub fn load_with_warnings<T: DeserializeOwned>(&self) -> Result<(T, Vec<Violation>), Report> {
        self.run(Warnings::Wanted)
    }

    fn with(mut self, layer: Layer) -> Self {
        self.layers.push(layer);
        self
    }

    fn run<T: DeserializeOwned>(&self, warnings: Warnings) -> Result<(T, Vec<Violation>), Report> {
        let warnings = if self.denies_warnings { Warnings::Denied } else { warnings };
        let prefix = self.layers.iter().rev().find_map(|layer| match layer {
            Layer::Env(prefix) | Layer::Vars(prefix, _) => Some(prefix),
            _ => None,
        });
        load::load(self.sources()?, prefix, warnings, &self.limits)
    }

    fn sources(&self) -> Result<Vec<Source>, Report> {
        let (limits, mut read) = (&self.limits, Vec::new());
        for (index, layer) in self.layers.iter().enumerate() {
            let variables = |prefix: &Prefix, pairs: &[(OsString, Hidden<OsString>)]| {
                let (prefix, may_name_files) = (prefix.clone(), self.reads_secret_files);
                let variables = Variables { layer: index, prefix, may_name_files };
                Vec::from_iter(pairs.iter().map(|(name, Hidden(value))| {
                    Source::variable(&variables, (name, value), limits)
                }))
            };
            match layer {
                Layer::OptionalFile(path) if file::is_absent(path) => {}
                Layer::File(path) | Layer::OptionalFile(path) => {
                    read.push(Source::file(path, limits));
                }
                Layer::Env(prefix) => {
                    read.extend(variables(prefix, &covered(prefix, std::env::vars_os())));
                }
                Layer::Vars(prefix, pairs) => read.extend(variables(prefix, pairs)),
                Layer::Override(path, Hidden(value)) => {
                    read.push(Source::overriding(path, value, limits));
                }
            }
        }
        let unread = read.iter().filter_map(|source| source.as_ref().err().cloned());
        match Report::join(unread.take(limits.violations)) {
            Some(report) => Err(report),
            None => read.into_iter().collect(),
        }
    }
}

/// The variables that have the prefix, by name, since the environment has no order.
fn covered(
    prefix: &Prefix,
    variables: impl IntoIterator<Item = (impl AsRef<OsStr>, impl AsRef<OsStr>)>,
) -> Vec<(OsString, Hidden<OsString>)> {
    let variables = variables.into_iter().filter(|(name, _)| prefix.covers(name.as_ref()));
    let mut pairs = Vec::from_iter(
        variables
            .map(|(name, value)| (name.as_ref().to_owned(), Hidden(value.as_ref().to_owned()))),
    );
    pairs.sort_by(|(a, _), (b, _)| a.cmp(b));
    pairs
}
