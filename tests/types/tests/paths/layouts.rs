//! Folders as real tools lay them out and change them.

use std::fs;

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

#[test]
fn open_follows_a_kubernetes_secret_through_a_rotation() {
    let disk = Disk::default();
    disk.write("root/..2026_01/key", "old");
    disk.link("root/..data", "..2026_01");
    disk.link("root/key", "..data/key");
    let key = inside(&disk, "key");
    assert_eq!(read(&key), "old");

    disk.write("root/..2026_02/key", "new");
    disk.link("root/..data", "..2026_02");
    fs::remove_dir_all(disk.at("root/..2026_01")).unwrap();
    assert_eq!(read(&key), "new");
    assert_eq!(key.as_path(), disk.at("root/..2026_01/key"));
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
