//! What the layers hold: files, and settings that a variable or an override gives.

use std::ffi::OsStr;
use std::path::Path;

use super::file::Contents;
use crate::document::Limits;
use crate::document::tree::{Dialect, Kind, Origin, ROOT, Tree};
use crate::error::escape::Escaped;
use crate::format::repeats;
use crate::report::{Report, Step, Violation, suggest};

/// Between the keys in a variable's name.
pub(super) const NESTING: &str = "__";
/// The most characters of a variable's name that are kept to name it.
const LONGEST_NAME: usize = 256;

pub(super) struct Source {
    pub(super) name: String,
    pub(super) content: Content,
}

pub(super) enum Content {
    File { text: String, tree: Tree },
    Setting(Setting),
}

pub(super) struct Setting {
    pub(super) keys: Vec<String>,
    pub(super) value: String,
    /// The layer of variables that it is one of. An override has none.
    pub(super) layer: Option<(usize, Prefix)>,
    /// Whether its name or value is not UTF-8.
    pub(super) is_garbled: bool,
    /// Whether it is kept out of the merge.
    pub(super) is_left_out: bool,
}

impl Source {
    pub(super) fn file(path: &Path, limits: &Limits) -> Result<Self, Report> {
        let name = path.to_string_lossy().into_owned();
        let contents = Contents::of(path, limits).map_err(|report| report.of_source(&name))?;
        let mut tree = contents.parse(limits).map_err(|report| report.of_source(&name))?;
        match (tree.origin(ROOT).dialect, tree.kind(ROOT), tree.text(ROOT)) {
            // JSON allows a repeat, but a merge would have to guess which one is meant.
            (Dialect::Json, ..) => repeats::mark(&mut tree, Vec::new()),
            // A YAML file of comments changes nothing.
            (Dialect::Yaml, Kind::Null, "") => {
                tree = Tree::default();
                tree.push(Kind::Map, "", Origin::new(Dialect::Yaml, 0));
            }
            _ => {}
        }
        Ok(Self { name, content: Content::File { text: contents.text, tree } })
    }

    /// `name` must be one that `prefix` [`covers`](Prefix::covers).
    pub(super) fn variable(
        prefix: &Prefix,
        layer: usize,
        (name, value): (&OsStr, &OsStr),
        limits: &Limits,
    ) -> Result<Self, Report> {
        let is_nameless = name.to_str().is_none();
        let is_garbled = is_nameless || value.to_str().is_none();
        let name = name.to_string_lossy();
        let shown = match name.char_indices().nth(LONGEST_NAME) {
            Some((end, _)) => format!("{}…", name.get(..end).unwrap_or_default()),
            None => name.to_string(),
        };
        let path = name.get(prefix.0.len()..).unwrap_or_default().to_lowercase();
        let setting = Setting::new(&path, NESTING, &value.to_string_lossy(), limits)
            .map_err(|report| report.of_source(&shown))?;
        let mut setting = Setting { layer: Some((layer, prefix.clone())), is_garbled, ..setting };
        if is_nameless {
            (setting.keys, setting.is_left_out) = (Vec::new(), true);
        }
        Ok(Self { name: shown, content: Content::Setting(setting) })
    }

    pub(super) fn overriding(path: &str, value: &str, limits: &Limits) -> Result<Self, Report> {
        let name = "override";
        let setting =
            Setting::new(path, ".", value, limits).map_err(|report| report.of_source(name))?;
        Ok(Self { name: name.to_owned(), content: Content::Setting(setting) })
    }

    pub(super) fn setting(&self) -> Option<&Setting> {
        match &self.content {
            Content::Setting(setting) => Some(setting),
            Content::File { .. } => None,
        }
    }

    pub(super) fn setting_mut(&mut self) -> Option<&mut Setting> {
        match &mut self.content {
            Content::Setting(setting) => Some(setting),
            Content::File { .. } => None,
        }
    }

    pub(super) fn place(&self) -> crate::document::Source<'_> {
        let text = match &self.content {
            Content::File { text, .. } => Some(text.as_str()),
            Content::Setting(_) => None,
        };
        crate::document::Source { name: Some(&self.name), text }
    }

    /// A fault of a setting, at its first `keys` keys.
    pub(super) fn fault(&self, keys: usize, code: &'static str, message: String) -> Violation {
        let keys = self.setting().into_iter().flat_map(|setting| &setting.keys).take(keys);
        let path = Vec::from_iter(keys.map(|key| Step::Key(key.into())));
        Violation::new(&path, code, message).with_source(&self.name)
    }
}

impl Setting {
    fn new(path: &str, separator: &str, value: &str, limits: &Limits) -> Result<Self, Report> {
        limits.check_size(path.len().saturating_add(value.len()))?;
        if path.split(separator).nth(limits.depth).is_some() {
            return Err(limits.too_deep_at(None));
        }
        let keys = path.split(separator).map(str::to_owned).collect();
        Ok(Self {
            keys,
            value: value.to_owned(),
            layer: None,
            is_garbled: false,
            is_left_out: false,
        })
    }

    /// What it is where a list is asked for.
    pub(super) fn items(&self) -> impl Iterator<Item = &str> {
        self.value.split(',').map(str::trim).filter(|_| !self.value.is_empty())
    }
}

/// What the names of a layer's variables start with: `APP_`, or nothing.
#[derive(Clone, Debug)]
pub(super) struct Prefix(String);

impl Prefix {
    pub(super) fn new(prefix: &str) -> Self {
        let joint = if prefix.is_empty() || prefix.ends_with('_') { "" } else { "_" };
        Self(format!("{prefix}{joint}"))
    }

    pub(super) fn covers(&self, name: &OsStr) -> bool {
        let start = name.as_encoded_bytes().get(..self.0.len());
        start.is_some_and(|start| start.eq_ignore_ascii_case(self.0.as_bytes()))
    }

    /// The variable that sets the value at `keys`, if a shell could name it.
    pub(super) fn variable<'a>(&self, keys: impl IntoIterator<Item = &'a str>) -> Option<String> {
        let words = keys.into_iter().map(shout).collect::<Option<Vec<_>>>()?;
        let name = format!("{}{}", Escaped(&self.0), words.join(NESTING));
        (name.len() <= LONGEST_NAME).then_some(name)
    }
}

/// `maxSize` and `max-size` as `MAX_SIZE`.
fn shout(key: &str) -> Option<String> {
    let divided = suggest::divided(key).to_ascii_uppercase();
    let words = Vec::from_iter(divided.split('_').filter(|word| !word.is_empty()));
    let is_plain = |word: &&str| word.bytes().all(|byte| byte.is_ascii_alphanumeric());
    (!words.is_empty() && words.iter().all(is_plain)).then(|| words.join("_"))
}
