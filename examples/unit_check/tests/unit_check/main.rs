//! Runs the built program on files, as a user would.

mod command_line;
mod rules;

use std::fs;
use std::process::Command;

fn unit_check() -> Command {
    Command::new(env!("CARGO_BIN_EXE_unit_check"))
}

/// The lines printed for a file, once the exit status is seen to agree with them.
fn check(name: &str, content: impl AsRef<[u8]>) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(name), content).unwrap();
    let output = unit_check().current_dir(&folder).arg(name).output().unwrap();
    let lines: Vec<_> = str::from_utf8(&output.stdout).unwrap().lines().map(String::from).collect();
    assert_eq!(output.status.code(), Some(i32::from(!lines.is_empty())), "{output:?}");
    lines
}

/// The key that each printed line blames.
fn blamed(name: &str, content: &str) -> Vec<String> {
    check(name, content).iter().map(|line| line.split(": ").nth(1).unwrap().to_owned()).collect()
}
