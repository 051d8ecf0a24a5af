//! No value depends on the search. It has one way in, which gives only findings, and each caller
//! has given up on a value before it calls.

use crate::scan::scan;
use crate::{Sources, library, module_of};

const WAY_IN: &str =
    "pub(crate) fn explain<T: DeserializeOwned>(tree: &Tree, limits: &Limits) -> Findings {";

/// The files that may name the search. Each is reviewed for that, so keep the list short.
const CALLERS: [&str; 2] = ["config/explain/", "format/explain.rs"];

fn faults(sources: &Sources) -> Vec<String> {
    let mut faults = Vec::new();
    for (file, source) in sources {
        let may_call = file.starts_with("search/") || CALLERS.iter().any(|it| file.starts_with(it));
        let mut paths = scan(&module_of(file), source).paths.into_iter();
        let call = paths.find(|(_, path)| path.first().is_some_and(|first| first == "search"));
        faults.extend(call.filter(|_| !may_call).map(|(line, _)| format!("{file}:{line}")));
    }
    let lines = sources["search/mod.rs"].lines();
    let exports = lines.filter(|line| line.starts_with("pub") && *line != WAY_IN);
    faults.extend(exports.map(str::to_owned));
    faults
}

#[test]
fn only_the_code_that_words_a_refusal_calls_the_search() {
    assert_eq!(faults(&library()), [""; 0]);
}

#[test]
fn another_caller_or_another_way_in_is_a_fault() {
    let sources = [
        ("search/mod.rs", "pub(crate) mod lab;"),
        ("config/names.rs", "use crate::search;"),
        ("config/explain/mod.rs", "use crate::search;"),
    ];
    let sources = sources.map(|(file, source)| (file.to_owned(), source.to_owned()));
    assert_eq!(faults(&sources.into()), ["config/names.rs:1", "pub(crate) mod lab;"]);
}
