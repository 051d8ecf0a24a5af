//! Each layer of `src` imports only from those above it, and never through the crate root.

mod manual;
mod scan;
mod search;

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use scan::scan;

/// The top-level modules, from the top. `docs/architecture.md` describes them.
const LAYERS: [&str; 12] = [
    "error",
    "convert",
    "rule",
    "types",
    "check",
    "report",
    "document",
    "search",
    "format",
    "config",
    "integration",
    "manual",
];

/// The text of each file, by its path within `src`.
type Sources = BTreeMap<String, String>;

fn rank(name: &str) -> Option<usize> {
    LAYERS.iter().position(|layer| *layer == name)
}

fn module_of(file: &str) -> Vec<String> {
    let path = file.trim_end_matches(".rs").trim_end_matches("/mod");
    if path == "lib" { Vec::new() } else { path.split('/').map(str::to_owned).collect() }
}

fn faults(sources: &Sources) -> Vec<String> {
    let files = Vec::from_iter(sources.iter().map(|(file, source)| {
        let module = module_of(file);
        (file, module.first().cloned(), scan(&module, source))
    }));
    // An exported macro has no path but the root's, so it counts as the layer that defines it.
    let owner = |name: &String| {
        let defines = files.iter().find(|(.., found)| found.exported.contains(name));
        rank(name).or_else(|| rank(defines?.1.as_ref()?))
    };

    let mut faults = Vec::new();
    for (file, layer, found) in &files {
        let Some(layer) = layer else {
            let names = found.modules.iter().filter_map(|module| module.first());
            let strays = names.filter(|name| rank(name).is_none() && *name != "__private");
            faults.extend(strays.map(|name| format!("{file}: `{name}` has no place in LAYERS")));
            continue;
        };
        let Some(own) = rank(layer) else {
            faults.push(format!("{file}: `{layer}` has no place in LAYERS"));
            continue;
        };
        for (line, path) in &found.paths {
            let fault = match path.first().and_then(owner) {
                Some(other) if other <= own => continue,
                Some(other) => format!("is in `{}`, below `{layer}`", LAYERS[other]),
                None => "goes through the crate root".to_owned(),
            };
            faults.push(format!("{file}:{line}: `crate::{}` {fault}", path.join("::")));
        }
    }
    faults
}

fn read(folder: &Path, prefix: &str) -> Sources {
    let mut sources = Sources::new();
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let name = format!("{prefix}{}", entry.file_name().display());
        if entry.path().is_dir() {
            sources.extend(read(&entry.path(), &format!("{name}/")));
        } else if name.ends_with(".rs") {
            sources.insert(name, fs::read_to_string(entry.path()).unwrap());
        }
    }
    sources
}

fn library() -> Sources {
    read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../../src"), "")
}

/// The faults of a crate that has `file`, and an exported macro in `error` and in `format`.
fn faults_with(file: &str, source: &str) -> Vec<String> {
    let files = [
        ("error/macros.rs", "#[macro_export] macro_rules! high { () => {} }"),
        ("format/macros.rs", "#[macro_export] #[doc(hidden)] macro_rules! low { () => {} }"),
        (file, source),
    ];
    faults(&files.map(|(file, source)| (file.to_owned(), source.to_owned())).into())
}

#[test]
fn the_library_keeps_to_its_layers() {
    let sources = library();
    for layer in LAYERS {
        let mut modules = sources.keys().map(|file| module_of(file));
        assert!(modules.any(|module| module == [layer]), "src has no `{layer}`");
    }
    let faults = faults(&sources);
    assert!(faults.is_empty(), "\nsrc/{}\n", faults.join("\nsrc/"));
}

#[test]
fn a_path_into_a_lower_layer_is_a_fault() {
    for (file, source, path) in [
        ("rule/a.rs", "use crate::types::A;", "types::A"),
        ("rule/a.rs", "pub(crate) use crate::types as t;", "types"),
        ("rule/a.rs", "use crate::{error::E, types::{text::{A}},};", "types::text::A"),
        ("rule/a.rs", "use {std::fmt, crate::types::*};", "types"),
        ("rule/a.rs", "fn f(a:crate::types::A) {}", "types::A"),
        ("rule/a.rs", "fn f() { g::<crate::types::A>() }", "types::A"),
        ("rule/a.rs", "fn f() { assert!(crate :: types :: g::<u8>()) }", "types::g"),
        ("rule/a.rs", "#[error(fmt = crate::types::g)] struct E;", "types::g"),
        ("rule/a.rs", "use super::super::types::A;", "types::A"),
        ("rule/a.rs", "use super::{B, super::types::A};", "types::A"),
        ("rule/mod.rs", "use self::super::types::A;", "types::A"),
        ("rule.rs", "mod a {} use super::types::A;", "types::A"),
        ("rule.rs", "#[cfg(test)] mod tests { use super::super::types::A; }", "types::A"),
        ("rule/a.rs", "macro_rules! m { () => { $crate::types::A } }", "types::A"),
        ("rule/a.rs", "#[macro_export] macro_rules! m { () => { crate::types::A } }", "types::A"),
    ] {
        let expected = format!("{file}:1: `crate::{path}` is in `types`, below `rule`");
        assert_eq!(faults_with(file, source), [expected], "{source}");
    }
    let expected = "rule/a.rs:2: `crate::low` is in `format`, below `rule`";
    assert_eq!(faults_with("rule/a.rs", "\ncrate::low!();"), [expected]);
}

#[test]
fn a_path_through_the_crate_root_is_a_fault() {
    let after_an_export =
        "#[macro_export] macro_rules! m {} macro_rules! n { () => { $crate::A } }";
    for (source, path) in [
        ("use crate::Report;", "Report"),
        ("use crate::{error::E, json::from_str};", "json::from_str"),
        ("fn f() -> crate::__private::Result<()> {}", "__private::Result"),
        ("use super::Report;", "Report"),
        ("use super::*;", ""),
        ("use crate as root;", ""),
        ("use crate::{self as root};", ""),
        ("extern crate self as root;", ""),
        (after_an_export, "A"),
    ] {
        let expected = format!("config/mod.rs:1: `crate::{path}` goes through the crate root");
        assert_eq!(faults_with("config/mod.rs", source), [expected], "{source}");
    }
}

#[test]
fn a_module_outside_the_list_is_a_fault() {
    for (file, source) in [("util.rs", ""), ("util/a.rs", ""), ("lib.rs", "mod util {}")] {
        assert_eq!(faults_with(file, source), [format!("{file}: `util` has no place in LAYERS")]);
    }
}

#[test]
fn paths_upward_or_within_a_layer_and_mere_mentions_pass() {
    for (file, source) in [
        ("rule/a.rs", "use crate::{error::E, rule::{self, b::B}};"),
        ("rule/a.rs", "use super::{super::error::E, types::A, *};"),
        ("rule/a/b.rs", "use super::super::types::A;"),
        ("rule.rs", "mod tests { use super::*; }"),
        ("rule/a.rs", "pub(crate) struct A(pub(super) u8);"),
        ("rule/a.rs", "crate::high!();"),
        (
            "rule/a.rs",
            "//! [`A`](crate::A)\n/// crate::A\n/* crate::A */ const A: &str = \"crate::A\";",
        ),
        ("rule/a.rs", "#[macro_export] macro_rules! m { () => { $crate::A($crate::low!()) } }"),
        ("lib.rs", "mod rule; pub mod __private { pub use crate::types::A; }"),
    ] {
        assert_eq!(faults_with(file, source), [""; 0], "{source}");
    }
}
