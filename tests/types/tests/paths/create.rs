//! `Root::create`.

use std::fs;
use std::io::ErrorKind::*;
use std::io::Write as _;

use input_validation::{RelativePath, Root};
use naive_model::disk::{Disk, SECRET};

#[test]
fn a_file_is_created_only_where_nothing_is_and_only_inside() {
    let disk = Disk::default();
    disk.link("root/in", disk.at("root/d"));
    disk.link("root/out", "../outside");
    disk.link("root/dangling-out", "../outside/none");
    disk.link("root/dangling", "none");
    for (name, expected) in [
        ("new", Ok("root/new")),
        ("./x//y/./new", Ok("root/x/y/new")),
        ("d/d/new", Ok("root/d/d/new")),
        ("in/x/new", Ok("root/d/x/new")),
        ("f", Err(AlreadyExists)),
        ("d", Err(AlreadyExists)),
        ("dangling", Err(AlreadyExists)),
        ("dangling-out", Err(AlreadyExists)),
        ("dangling/new", Err(NotFound)),
        ("out/new", Err(PermissionDenied)),
        ("out/f", Err(PermissionDenied)),
        ("dangling-out/new", Err(PermissionDenied)),
        ("f/new", Err(NotADirectory)),
        ("z/", Err(InvalidInput)),
        (".", Err(InvalidInput)),
    ] {
        let created = disk.root.create(&RelativePath::try_from(name).unwrap());
        let written = created.and_then(|mut file| file.write_all(name.as_bytes()));
        assert_eq!(written.map_err(|error| error.kind()), expected.map(drop), "{name}");
        if let Ok(place) = expected {
            assert_eq!(fs::read_to_string(disk.at(place)).unwrap(), name);
        }
    }
    assert_eq!(fs::read_to_string(disk.at("root/f")).unwrap(), "root/f");
    assert_eq!(fs::read_to_string(disk.at("outside/f")).unwrap(), SECRET);
    assert_eq!(disk.count("outside"), 1);
}

#[test]
fn a_deep_name_is_created_among_folders_that_exist() {
    let disk = Disk::default();
    disk.link("current", "root");
    let root = Root::try_from(disk.at("current")).unwrap();
    for file in ["first", "second"] {
        let name = RelativePath::try_from("a/".repeat(200) + file).unwrap();
        root.create(&name).unwrap();
        assert!(disk.at("root").join(name.as_str()).is_file());
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_folder_that_is_not_writable_gives_the_systems_own_error() {
    use std::os::unix::fs::PermissionsExt as _;

    use rustix::thread::{CapabilitySet, capabilities, set_capabilities};

    let disk = Disk::default();
    let set_mode = |mode| fs::set_permissions(disk.at("root/d"), fs::Permissions::from_mode(mode));
    set_mode(0o555).unwrap();
    // Root may write anywhere, so a thread of its own gives that right up.
    let create = || {
        let mut rights = capabilities(None).unwrap();
        rights.effective.remove(CapabilitySet::DAC_OVERRIDE);
        set_capabilities(None, rights).unwrap();
        ["d/new", "d/x/new"].map(|name| disk.root.create(&name.parse().unwrap()).err())
    };
    let errors = std::thread::scope(|scope| scope.spawn(create).join().unwrap());
    set_mode(0o755).unwrap();
    assert_eq!(errors.map(|error| error.map(|error| error.kind())), [Some(PermissionDenied); 2]);
}
