//! What the layers hold: files, and settings that a variable or an override gives.

use std::ffi::OsStr;
use std::path::Path;

use super::file::{self, Contents};
use super::items::{Items, items};
use super::spelling::shout;
use crate::document::Limits;
use crate::document::tree::{Dialect, Kind, Origin, ROOT, Tree};
use crate::error::escape::Escaped;
use crate::format::repeats;
use crate::report::{Report, Step, Violation};

/// Between the keys in a variable's name.
pub(super) const NESTING: &str = "__";
/// What the name of a variable ends in, if its value is the path of a secret.
const FILE_SUFFIX: &str = "_FILE";
/// The most characters of a variable's name that are kept to name it.
const LONGEST_NAME: usize = 256;

pub(super) struct Source {
    pub(super) name: String,
    pub(super) content: Content,
}

pub(super) enum Content {
    File {
        text: String,
        tree: Tree,
    },
    Setting(Setting),
    /// Junk at these keys, with which a report finds fields.
    Junk(Vec<String>),
}

/// A variable or an override.
pub(super) struct Setting {
    /// The parts of its name, as they were written. There are none if that is not UTF-8.
    pub(super) names: Vec<String>,
    /// The same parts, as the type or a file spells them.
    pub(super) keys: Vec<String>,
    /// Whether it has its place in the config. If not, it is kept out of the merge.
    pub(super) is_placed: bool,
    /// The layer that it is one of. An override has none.
    pub(super) variables: Option<Variables>,
    text: String,
    /// Why that text is not what was given.
    flaw: Option<Flaw>,
    /// If it names a secret's file: that file's text, or why there is none.
    secret: Option<Result<String, Flaw>>,
    limits: Limits,
}

#[derive(Clone)]
pub(super) struct Flaw {
    pub(super) code: &'static str,
    pub(super) message: String,
}

/// One layer of variables.
#[derive(Clone)]
pub(super) struct Variables {
    pub(super) layer: usize,
    pub(super) prefix: Prefix,
    pub(super) may_name_files: bool,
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

    /// `name` must be one that the prefix [`covers`](Prefix::covers).
    pub(super) fn variable(
        variables: &Variables,
        (name, value): (&OsStr, &OsStr),
        limits: &Limits,
    ) -> Result<Self, Report> {
        let is_nameless = name.to_str().is_none();
        let flaw = (is_nameless || value.to_str().is_none()).then(|| Flaw {
            code: "encoding",
            message: "is not UTF-8; set it again in that encoding".to_owned(),
        });
        let name = name.to_string_lossy();
        let shown = match name.char_indices().nth(LONGEST_NAME) {
            Some((end, _)) => format!("{}…", name.get(..end).unwrap_or_default()),
            None => name.to_string(),
        };
        let path = name.get(variables.prefix.0.len()..).unwrap_or_default();
        let names = path.split(NESTING).filter(|_| !is_nameless);
        let setting = Setting::new(path, names, &value.to_string_lossy(), limits)
            .map_err(|report| report.of_source(&shown))?;
        let setting = Setting { variables: Some(variables.clone()), flaw, ..setting };
        Ok(Self { name: shown, content: Content::Setting(setting) })
    }

    pub(super) fn overriding(path: &str, value: &str, limits: &Limits) -> Result<Self, Report> {
        let name = "override";
        let setting = Setting::new(path, split_at_dots(path), value, limits)
            .map_err(|report| report.of_source(name))?;
        Ok(Self { name: name.to_owned(), content: Content::Setting(setting) })
    }

    pub(super) fn junk(keys: Vec<String>) -> Self {
        Self { name: String::new(), content: Content::Junk(keys) }
    }

    /// The work of reading it once.
    pub(super) fn weight(&self) -> usize {
        match &self.content {
            Content::File { tree, .. } => tree.weight(ROOT),
            Content::Setting(Setting { names, .. }) | Content::Junk(names) => names.len(),
        }
    }

    pub(super) fn setting(&self) -> Option<&Setting> {
        match &self.content {
            Content::Setting(setting) => Some(setting),
            _ => None,
        }
    }

    pub(super) fn setting_mut(&mut self) -> Option<&mut Setting> {
        match &mut self.content {
            Content::Setting(setting) => Some(setting),
            _ => None,
        }
    }

    pub(super) fn place(&self) -> crate::document::SourceText<'_> {
        let text = match &self.content {
            Content::File { text, .. } => Some(text.as_str()),
            _ => None,
        };
        crate::document::SourceText { name: Some(&self.name), text }
    }

    /// A fault of a setting, at its first `keys` keys.
    pub(super) fn fault(&self, keys: usize, code: &'static str, message: String) -> Violation {
        let keys = self.setting().into_iter().flat_map(|setting| &setting.keys).take(keys);
        let path = Vec::from_iter(keys.map(|key| Step::Key(key.into())));
        Violation::new(&path, code, message).with_source(&self.name)
    }
}

impl Setting {
    fn new<'a>(
        path: &str,
        names: impl Iterator<Item = &'a str>,
        value: &str,
        limits: &Limits,
    ) -> Result<Self, Report> {
        limits.check_size(path.len().saturating_add(value.len()))?;
        let names = Vec::from_iter(names.take(limits.depth.saturating_add(1)).map(str::to_owned));
        if names.len() > limits.depth {
            return Err(limits.too_deep_at(None));
        }
        let (keys, is_placed, variables, flaw, secret) = Default::default();
        Ok(Self {
            names,
            keys,
            is_placed,
            variables,
            text: value.to_owned(),
            flaw,
            secret,
            limits: *limits,
        })
    }

    pub(super) fn name(&self, level: usize) -> &str {
        self.names.get(level).map_or("", String::as_str)
    }

    pub(super) fn is_last(&self, level: usize) -> bool {
        level.saturating_add(1) == self.names.len()
    }

    /// What to match at `level`: the name, and then the name without `_FILE`, marked with `true`.
    pub(super) fn readings(&self, level: usize) -> impl Iterator<Item = (&str, bool)> {
        let name = self.name(level);
        let may_name_a_file = self.is_last(level)
            && self.variables.as_ref().is_some_and(|layer| layer.may_name_files);
        let halves =
            name.len().checked_sub(FILE_SUFFIX.len()).and_then(|at| name.split_at_checked(at));
        let secret = halves.filter(|(start, end)| {
            may_name_a_file && !start.is_empty() && end.eq_ignore_ascii_case(FILE_SUFFIX)
        });
        [(name, false)].into_iter().chain(secret.map(|(start, _)| (start, true)))
    }

    /// The key that `name` makes where nothing else spells it.
    pub(super) fn new_key(&self, name: &str) -> String {
        if self.variables.is_some() { name.to_lowercase() } else { name.to_owned() }
    }

    /// Makes its value the text of the file that it names, or its own text again. Tells whether
    /// that is a change.
    pub(super) fn take_value_from_file(&mut self, names_a_file: bool) -> bool {
        let is_changed = names_a_file != self.secret.is_some();
        if is_changed {
            self.secret = names_a_file.then(|| self.read_secret());
        }
        is_changed
    }

    /// The message leaves the path out. It may be the secret itself, set under the wrong name.
    fn read_secret(&self) -> Result<String, Flaw> {
        file::read_secret(Path::new(&self.text), &self.limits).map_err(|report| {
            let cause = report.violations().first();
            let words = cause.map_or("", |cause| cause.message());
            let code = cause.map_or("io", |cause| cause.code());
            Flaw { code, message: format!("names a file that cannot be read: {words}") }
        })
    }

    pub(super) fn value(&self) -> &str {
        self.secret.as_ref().map_or(&self.text, |secret| secret.as_deref().unwrap_or(""))
    }

    /// What its value is where a list is asked for.
    pub(super) fn items(&self) -> Items<'_> {
        items(self.value(), &self.limits)
    }

    pub(super) fn flaw(&self) -> Option<&Flaw> {
        self.flaw.as_ref().or_else(|| self.secret.as_ref()?.as_ref().err())
    }
}

/// The keys of an override's path. One in double or single quotes may hold dots.
fn split_at_dots(path: &str) -> impl Iterator<Item = &str> {
    let mut left = Some(path);
    std::iter::from_fn(move || {
        let text = left?;
        let quoted = ['"', '\''].into_iter().find_map(|quote| {
            let (key, after) = text.strip_prefix(quote)?.split_once(quote)?;
            (after.is_empty() || after.starts_with('.')).then(|| (key, after.strip_prefix('.')))
        });
        let plain = || text.split_once('.').map_or((text, None), |(key, rest)| (key, Some(rest)));
        let key;
        (key, left) = quoted.unwrap_or_else(plain);
        Some(key)
    })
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
