//! `ContainedPath::open`, when the disk has changed or is changing.

use std::fs;
use std::io::ErrorKind::{self, *};
use std::io::{Write as _, read_to_string};
use std::process::Command;
use std::thread;

use input_validation::RelativePath;
use naive_model::disk::Disk;

use crate::inside;

fn make_fifo(disk: &Disk) {
    assert!(Command::new("mkfifo").arg(disk.at("root/d/f")).status().unwrap().success());
}

fn replace_folder_with_file(disk: &Disk) {
    fs::remove_dir_all(disk.at("root/d")).unwrap();
    disk.write("root/d", "");
}

#[test]
fn only_a_regular_file_that_is_still_inside_opens() {
    type Case = (fn(&Disk), Result<&'static str, ErrorKind>);
    let cases: [Case; 8] = [
        (|disk| disk.link("root/d/f", disk.at("root/f")), Ok("root/f")),
        (|_| {}, Err(NotFound)),
        (|disk| disk.link("root/d/f", "../../outside/f"), Err(PermissionDenied)),
        (|disk| disk.link("root/d/f", "../../outside/none"), Err(PermissionDenied)),
        (|disk| disk.link("root/d/f", "f"), Err(Other)),
        (|disk| disk.write("root/d/f/f", ""), Err(InvalidInput)),
        (make_fifo, Err(InvalidInput)),
        (replace_folder_with_file, Err(NotADirectory)),
    ];
    for (replace, expected) in cases {
        let disk = Disk::default();
        let file = inside(&disk, "d/f");
        fs::remove_file(&file).unwrap();
        replace(&disk);
        let opened = file.open().and_then(read_to_string);
        assert_eq!(opened.as_deref().map_err(|error| error.kind()), expected);
        assert!(!format!("{:?}", opened.err()).contains('/'));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn an_opened_file_is_read_only_and_blocks_as_usual() {
    use rustix::fs::{OFlags, fcntl_getfl};

    let disk = Disk::default();
    let mut file = inside(&disk, "f").open().unwrap();
    assert!(!fcntl_getfl(&file).unwrap().contains(OFlags::NONBLOCK));
    assert!(file.write_all(b"x").is_err());
}

/// Calls `attempt` while another thread swaps two names, until it has both succeeded and
/// failed often, which shows that the two threads did meet.
#[cfg(target_os = "linux")]
fn while_swapping(disk: &Disk, [a, b]: [&str; 2], attempt: impl Fn(usize) -> bool + Sync) {
    use rustix::fs::{CWD, RenameFlags, renameat_with};

    thread::scope(|scope| {
        let attempts = scope.spawn(|| {
            let mut counts = [0; 2];
            while counts[0] < 500 || counts[1] < 500 {
                let round = counts[0] + counts[1];
                assert!(round < 500_000, "only one outcome was seen: {counts:?}");
                counts[usize::from(attempt(round))] += 1;
            }
        });
        let (a, b) = (disk.at(a), disk.at(b));
        while !attempts.is_finished() {
            renameat_with(CWD, &a, CWD, &b, RenameFlags::EXCHANGE).unwrap();
        }
    });
}

#[test]
#[cfg(target_os = "linux")]
fn no_swap_during_open_leads_outside_or_to_a_fifo() {
    type Case = (fn(&Disk), [&'static str; 2]);
    let cases: [Case; 3] = [
        (|disk| disk.link("root/out", "../outside"), ["root/d", "root/out"]),
        (|disk| disk.link("root/out", disk.at("outside/f")), ["root/d/f", "root/out"]),
        (
            |disk| {
                fs::rename(disk.at("root/d/f"), disk.at("root/kept")).unwrap();
                make_fifo(disk);
            },
            ["root/d/f", "root/kept"],
        ),
    ];
    for (prepare, names) in cases {
        let disk = Disk::default();
        let file = inside(&disk, "d/f");
        prepare(&disk);
        while_swapping(&disk, names, |_| {
            let content = file.open().map(|file| read_to_string(file).unwrap());
            content.map(|content| assert_eq!(content, "root/d/f")).is_ok()
        });
    }
}

#[test]
#[cfg(target_os = "linux")]
fn no_swap_during_create_leads_outside() {
    let disk = Disk::default();
    disk.link("root/out", "../outside");
    while_swapping(&disk, ["root/d", "root/out"], |round| {
        disk.root.create(&RelativePath::try_from(format!("d/{round}")).unwrap()).is_ok()
    });
    assert_eq!(disk.count("outside"), 1);
}
