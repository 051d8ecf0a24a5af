//! Checks a process supervisor's unit files, and prints every fault of each.

mod file;
mod unit;

use std::env;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

const USAGE: &str = "usage: unit_check FILE...   (each a .toml or .json unit file)";

// `println!` panics on a closed pipe. Here a failed write is ignored, since the exit status
// still gives the verdict.
fn main() -> ExitCode {
    let paths: Vec<PathBuf> = env::args_os().skip(1).map(PathBuf::from).collect();
    if paths.is_empty() || paths.iter().any(|path| path == Path::new("--help")) {
        let _ = writeln!(io::stderr(), "{USAGE}");
        return ExitCode::from(2);
    }
    let mut status = ExitCode::SUCCESS;
    for report in paths.iter().filter_map(|path| file::check(path).err()) {
        let _ = writeln!(io::stdout(), "{report}");
        status = ExitCode::FAILURE;
    }
    status
}
