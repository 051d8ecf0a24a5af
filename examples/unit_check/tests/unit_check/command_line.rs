use std::io;

use crate::{check, unit_check};

#[test]
fn the_good_samples_pass_in_silence() {
    let output = unit_check().args(["samples/web.toml", "samples/session.json"]).output().unwrap();
    assert_eq!((output.status.code(), output.stdout), (Some(0), Vec::new()));
}

#[test]
fn each_fault_of_each_file_has_its_path_line_and_column() {
    let files = ["faulty.json", "absent.toml", ".", "faulty.toml", "web.toml"];
    let output = unit_check().current_dir("samples").args(files).output().unwrap();
    let printed = String::from_utf8(output.stdout).unwrap();
    let places: Vec<_> = printed.lines().map(|line| line.split_once(": ").unwrap().0).collect();

    let json = ["3:5", "4:5", "4:13", "4:41", "5:52", "5:61"].map(|at| format!("faulty.json:{at}"));
    let unread = ["absent.toml", "."].map(String::from);
    let toml = ["2:11", "3:11", "4:22", "5:19", "6:27", "8:15", "11:1", "13:1"]
        .map(|at| format!("faulty.toml:{at}"));
    assert_eq!(places, [&json[..], &unread, &toml].concat());
    assert_eq!(output.status.code(), Some(1));
}

#[test]
fn a_file_that_is_no_unit_file_is_one_fault() {
    let binary: Vec<u8> = (0..=255).collect();
    let deep = format!("{{\"units\": {}", "[".repeat(100_000));
    for (name, content) in [
        ("u.toml", &binary[..]),
        ("u.json", &binary),
        ("u.toml", b""),
        ("u.toml", b"id = "),
        ("u.json", b"null"),
        ("u.json", deep.as_bytes()),
        ("u.yaml", b"id: a"),
    ] {
        let lines = check(name, content);
        assert!(matches!(&lines[..], [line] if line.starts_with(name)), "{lines:?}");
    }
}

#[cfg(unix)]
#[test]
fn an_odd_file_name_stays_on_one_line() {
    use std::{ffi::OsStr, os::unix::ffi::OsStrExt};

    for name in [&b"a\nb.toml"[..], b"\xff.json", b"\x1b[2J.toml", b""] {
        let output = unit_check().arg(OsStr::from_bytes(name)).output().unwrap();
        let printed = String::from_utf8(output.stdout).unwrap();
        assert_eq!(printed.matches(char::is_control).collect::<String>(), "\n");
        assert_eq!(output.status.code(), Some(1));
    }
}

#[test]
fn a_closed_output_leaves_the_exit_status_as_it_is() {
    for (arguments, code) in [(&["samples/faulty.toml"][..], 1), (&[], 2)] {
        let (_, closed) = io::pipe().unwrap();
        let mut command = unit_check();
        command.args(arguments).stdout(closed.try_clone().unwrap()).stderr(closed);
        assert_eq!(command.status().unwrap().code(), Some(code));
    }
}

#[test]
fn no_file_or_a_call_for_help_prints_the_usage() {
    for arguments in [&[][..], &["--help"]] {
        let output = unit_check().args(arguments).output().unwrap();
        assert!(output.stderr.starts_with(b"usage: unit_check FILE..."));
    }
}
