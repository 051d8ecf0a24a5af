//! A file's text, and the format that its extension names.

use std::borrow::Cow;
use std::fs::{self, File};
use std::io::{self, Read as _};
use std::path::Path;

use serde::de::DeserializeOwned;

use crate::document::Limits;
use crate::document::tree::Tree;
use crate::error::ValidationError;
use crate::format::{self, encoding};
use crate::report::{Location, Report};

#[derive(Clone, Copy)]
enum Format {
    #[cfg(feature = "json")]
    Json,
    #[cfg(feature = "toml")]
    Toml,
    #[cfg(feature = "yaml")]
    Yaml,
}

impl Format {
    fn of(path: &Path) -> Result<Self, Report> {
        let message = match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            #[cfg(feature = "json")]
            Some("json") => return Ok(Self::Json),
            #[cfg(feature = "toml")]
            Some("toml") => return Ok(Self::Toml),
            #[cfg(feature = "yaml")]
            Some("yaml" | "yml") => return Ok(Self::Yaml),
            Some(other) if ["json", "toml", "yaml", "yml"].contains(&other) => {
                let feature = if other == "yml" { "yaml" } else { other };
                format!(
                    "this program was built without the `{feature}` feature of input-validation"
                )
            }
            _ if is_dotenv(path) => "is a file of variables, which is not read here; read it with \
                the dotenvy crate, and give its pairs to `Loader::vars`"
                .to_owned(),
            _ => "has an unknown extension; expected .json, .toml, .yaml or .yml".to_owned(),
        };
        Err(Report::unread("invalid", message, None))
    }
}

/// `.env`, `.env.local` or `production.env`.
fn is_dotenv(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    name.ends_with(".env") || name.starts_with(".env.")
}

/// A file that has been read and decoded. Its reports do not name it.
pub(super) struct Contents {
    format: Format,
    pub(super) text: String,
}

impl Contents {
    pub(super) fn of(path: &Path, limits: &Limits) -> Result<Self, Report> {
        let size = regular_size(path, limits)?;
        Ok(Self { format: Format::of(path)?, text: read_text(path, size, limits)? })
    }

    pub(super) fn read<T: DeserializeOwned>(&self, limits: &Limits) -> Result<T, Report> {
        let read = match self.format {
            #[cfg(feature = "json")]
            Format::Json => format::json::read,
            #[cfg(feature = "toml")]
            Format::Toml => format::toml::read,
            #[cfg(feature = "yaml")]
            Format::Yaml => format::yaml::read,
        };
        read(&self.text, limits).map_err(|report| self.or_empty(report))
    }

    pub(super) fn parse(&self, limits: &Limits) -> Result<Tree, Report> {
        let parse = match self.format {
            #[cfg(feature = "json")]
            Format::Json => format::json::tree::parse,
            #[cfg(feature = "toml")]
            Format::Toml => format::toml::tree::parse,
            #[cfg(feature = "yaml")]
            Format::Yaml => format::yaml::tree::parse,
        };
        parse(&self.text, limits).map_err(|report| self.or_empty(report))
    }

    /// Empty TOML or YAML is valid, and suits a type whose fields all have defaults.
    fn or_empty(&self, report: Report) -> Report {
        if !self.text.trim().is_empty() {
            return report;
        }
        Report::unread("syntax", "the file is empty; fill it in", Some(Location::of(&self.text, 0)))
    }
}

/// Whether nothing is at `path`. What is there but cannot be read is not absent.
pub(super) fn is_absent(path: &Path) -> bool {
    fs::symlink_metadata(path).is_err_and(|error| error.kind() == io::ErrorKind::NotFound)
}

/// The text of a secret's file, less the line break that an editor or `echo` puts at its end.
pub(super) fn read_secret(path: &Path, limits: &Limits) -> Result<String, Report> {
    let text = read_text(path, regular_size(path, limits)?, limits)?;
    Ok(text.strip_suffix("\r\n").or_else(|| text.strip_suffix('\n')).unwrap_or(&text).to_owned())
}

/// Asked before the file is opened, since opening a FIFO would wait for a writer.
fn regular_size(path: &Path, limits: &Limits) -> Result<usize, Report> {
    let size = match fs::metadata(path).map_err(unreadable)? {
        found if found.is_file() => usize::try_from(found.len()).unwrap_or(usize::MAX),
        found if found.is_dir() => {
            return Err(Report::unread("io", "is a folder; name a file", None));
        }
        _ => return Err(Report::unread("io", "is not a regular file; name one", None)),
    };
    limits.check_size(size).map(|()| size)
}

fn read_text(path: &Path, size: usize, limits: &Limits) -> Result<String, Report> {
    // The file may have grown since its size was asked, so the read is limited too.
    let mut bytes = Vec::with_capacity(size);
    let most = (limits.bytes as u64).saturating_add(1);
    File::open(path)
        .and_then(|file| file.take(most).read_to_end(&mut bytes))
        .map_err(unreadable)?;
    limits.check_size(bytes.len())?;
    encoding::decode(&bytes).map(Cow::into_owned)
}

fn unreadable(error: io::Error) -> Report {
    let error = ValidationError::io(error.kind());
    Report::unread(error.code(), error.to_string(), None)
}
