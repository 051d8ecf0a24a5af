//! Folders as real tools lay them out and change them.

use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::{fs, thread};

use input_validation::{ContainedPath, Root};
use naive_model::disk::Disk;

use crate::{inside, outside, read};

#[test]
fn a_hugging_face_root_must_hold_the_blobs() {
    let disk = Disk::default();
    disk.write("root/blobs/9f86", "weights");
    disk.link("root/snapshots/rev/model.gguf", "../../blobs/9f86");

    let file = inside(&disk, "snapshots/rev/model.gguf");
    assert_eq!(file.as_path(), disk.at("root/blobs/9f86"));
    assert_eq!(file.relative().file_name().unwrap(), "model.gguf");
    assert_eq!(read(&file), "weights");

    let snapshot = Root::try_from(disk.at("root/snapshots/rev")).unwrap();
    assert_eq!(ContainedPath::try_from((&snapshot, "model.gguf")), Err(outside("model.gguf")));
}

/// Mounts version 0 of a secret as the kubelet does. Each version holds its own number.
fn mount_secret(disk: &Disk) -> ContainedPath {
    publish(disk, 0);
    disk.link("root/key", "..data/key");
    inside(disk, "key")
}

fn publish(disk: &Disk, version: usize) {
    disk.write(&format!("root/..{version}/key"), &version.to_string());
    disk.link("root/..data", format!("..{version}"));
    if let Some(old) = version.checked_sub(1) {
        fs::remove_dir_all(disk.at(&format!("root/..{old}"))).unwrap();
    }
}

#[test]
fn open_follows_a_kubernetes_secret_through_a_rotation() {
    let disk = Disk::default();
    let key = mount_secret(&disk);
    assert_eq!(read(&key), "0");
    publish(&disk, 1);
    assert_eq!(read(&key), "1");
    assert_eq!(key.as_path(), disk.at("root/..0/key"));
}

#[test]
fn a_rotation_in_the_middle_of_a_lookup_does_not_fail_it() {
    const LAST: usize = 200;
    let (disk, seen) = (Disk::default(), AtomicUsize::new(0));
    let key = mount_secret(&disk);
    thread::scope(|scope| {
        let reader = scope.spawn(|| {
            while seen.load(SeqCst) < LAST {
                inside(&disk, "key");
                seen.store(read(&key).parse().unwrap(), SeqCst);
            }
        });
        for version in 1..=LAST {
            publish(&disk, version);
            // No lookup meets more than one swap, as with real rotations.
            while seen.load(SeqCst) < version && !reader.is_finished() {
                thread::yield_now();
            }
        }
    });
}

#[test]
fn a_retargeted_root_is_followed() {
    let disk = Disk::default();
    disk.link("current", "root");
    let root = Root::try_from(disk.at("current")).unwrap();
    let files = ["f".into(), disk.at("root/f"), disk.at("current/f")]
        .map(|name| ContainedPath::try_from((&root, name)).unwrap());

    disk.write("release-2/f", "second");
    disk.link("current", "release-2");
    assert_eq!(files.each_ref().map(read), ["second"; 3]);
    assert!(ContainedPath::try_from((&root, "d/f")).is_err());
}
