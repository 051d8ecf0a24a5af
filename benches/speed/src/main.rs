//! Prints this crate's speed as ratios to its peers, measured in one run.
//!
//! `cargo run --release -p speed [SECTION...] [DATA_FOLDER]`. The sections are `bodies`,
//! `checks`, `paths`, `reports`, `scale` and `toml`. `docs/performance.md` tells what the folder
//! holds.

mod bodies;
mod chats;
mod checks;
mod memory;
mod paths;
mod real;
mod reports;
mod scale;
mod timing;
mod toml_files;

use std::path::Path;

const SECTIONS: [(&str, fn()); 6] = [
    ("bodies", bodies::run),
    ("checks", checks::run),
    ("paths", paths::run),
    ("reports", reports::run),
    ("scale", scale::run),
    ("toml", toml_files::run),
];

fn main() {
    let is_section = |argument: &String| SECTIONS.iter().any(|(name, _)| name == argument);
    let (chosen, folders): (Vec<String>, Vec<String>) =
        std::env::args().skip(1).partition(is_section);
    if let Some(unknown) = folders.iter().find(|folder| !Path::new(folder).is_dir()) {
        eprintln!("{unknown:?} is neither a section nor a folder");
        std::process::exit(2);
    }
    if cfg!(debug_assertions) {
        eprintln!("These figures mean nothing without --release.");
    }
    for (name, run) in SECTIONS {
        if chosen.is_empty() || chosen.iter().any(|chosen| chosen == name) {
            run();
        }
    }
    folders.iter().for_each(|folder| real::run(Path::new(folder)));
}
