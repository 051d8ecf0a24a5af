//! Which names are inside a root, and which error the others get.

use std::collections::HashSet;
use std::ffi::OsStr;
use std::fs;
use std::hash::{BuildHasher as _, RandomState};
use std::os::unix::ffi::OsStrExt as _;
use std::path::Path;

use input_validation::ValidationError::*;
use input_validation::{ContainedPath, Root, validate_path};
use naive_model::Verdict;
use naive_model::disk::Disk;

use crate::{inside, io, outside};

/// A root behind a link takes the portable route, so each case runs on both routes.
fn resolves(disk: &Disk, cases: &[(&str, Verdict<&str>)]) {
    disk.link("current", "root");
    for root in ["root", "current"].map(|name| Root::try_from(disk.at(name)).unwrap()) {
        for (name, expected) in cases {
            let expected = expected.clone().map(|place| disk.at(place));
            let typed = ContainedPath::try_from((&root, name));
            assert_eq!(typed.map(|file| file.as_path().to_owned()), expected, "{name}");
            assert_eq!(validate_path(name, root.as_path()), expected, "{name}");
        }
    }
}

#[test]
fn a_name_starts_at_the_root_and_may_climb_only_inside_it() {
    let cases = [
        ("f", Ok("root/f")),
        ("./d//d/./f", Ok("root/d/d/f")),
        ("d/", Ok("root/d")),
        (".", Ok("root")),
        ("d/d/../../f", Ok("root/f")),
        ("", Err(Empty)),
        ("../\0", Err(NullByte)),
        ("..", Err(PathTraversal)),
        ("../root/f", Err(PathTraversal)),
        ("d/../../outside/f", Err(PathTraversal)),
        ("none/../../outside/f", Err(PathTraversal)),
        ("Cargo.toml", Err(io("no such file"))),
        ("none/../f", Err(io("no such file"))),
        ("f/", Err(io("not a folder"))),
        ("f/.", Err(io("not a folder"))),
        ("f/../f", Err(io("not a folder"))),
        (&"n".repeat(256), Err(io("file name too long or not allowed"))),
    ];
    resolves(&Disk::default(), &cases);
}

#[test]
fn a_link_is_fine_only_if_it_ends_inside() {
    let disk = Disk::default();
    for (link, target) in [
        ("to-file", "d/f"),
        ("to-deep", "d/d"),
        ("to-link", "to-file"),
        ("to-root", "."),
        ("and-back", "../outside/../root/f"),
        ("dangling", "none"),
        ("file-as-folder", "f/"),
        ("loop", "loop"),
        ("up", ".."),
        ("out", "../outside/f"),
    ] {
        disk.link(&format!("root/{link}"), target);
    }
    disk.link("root/absolute", disk.at("current/d"));
    disk.link("root/absolute-out", disk.at("outside"));
    let cases = [
        ("to-file", Ok("root/d/f")),
        ("to-link", Ok("root/d/f")),
        ("to-deep/../f", Ok("root/d/f")),
        ("to-deep/../../f", Ok("root/f")),
        ("and-back", Ok("root/f")),
        ("absolute/f", Ok("root/d/f")),
        ("to-root/..", Err(PathTraversal)),
        ("dangling", Err(io("no such file"))),
        ("file-as-folder", Err(io("not a folder"))),
        ("loop", Err(io("too many symbolic links"))),
        ("out", Err(outside("out"))),
        ("up/root/f", Err(outside("up/root/f"))),
        ("absolute-out/f", Err(outside("absolute-out/f"))),
    ];
    resolves(&disk, &cases);
}

#[test]
fn a_lookup_follows_up_to_forty_links() {
    let disk = Disk::default();
    disk.link("root/s", ".");
    let [most, more] = [40, 41].map(|links| "s/".repeat(links) + "f");
    resolves(&disk, &[(&most, Ok("root/f")), (&more, Err(io("too many symbolic links")))]);
}

#[test]
fn the_error_does_not_tell_what_is_outside() {
    let states: [fn(&Disk); 5] = [
        |_| {},
        |disk| disk.write("outside/x", ""),
        |disk| disk.write("outside/x/f", ""),
        |disk| disk.link("outside/x", "x"),
        |disk| disk.link("outside/x", "../root/out"),
    ];
    for prepare in states {
        let disk = Disk::default();
        prepare(&disk);
        disk.link("root/out", "../outside/x");
        let absolute = disk.at("outside/x/f");
        let names = ["out", "out/", "out/f", "out/../../root/f", absolute.to_str().unwrap()];
        let expected = |name: &str| if name.contains("..") { PathTraversal } else { outside(name) };
        resolves(&disk, &names.map(|name| (name, Err(expected(name)))));
    }
}

#[test]
fn an_absolute_name_may_spell_the_root_either_way() {
    let disk = Disk::default();
    disk.link("current", "root");
    disk.write("root-2/f", "");
    let root = Root::try_from(disk.at("current")).unwrap();
    for (name, below) in [("current/d/f", "d/f"), ("root/d/../f", "d/../f"), ("root", ".")] {
        let file = ContainedPath::try_from((&root, disk.at(name))).unwrap();
        assert_eq!(file.relative().as_os_str(), below);
        assert_eq!(file.as_ref(), fs::canonicalize(disk.at(name)).unwrap());
    }
    let names = ["root-2/f", "outside/../root/f", "root/../outside/f"].map(|name| disk.at(name));
    let [sibling, detour, climb] = names.each_ref().map(|name| name.to_str().unwrap());
    let cases = [
        (sibling, Err(outside(sibling))),
        (detour, Err(outside(detour))),
        (climb, Err(PathTraversal)),
    ];
    resolves(&disk, &cases);
}

#[test]
fn a_path_has_at_most_4096_bytes() {
    let [most, over, far_over] =
        [4096, 4097, 409_600].map(|bytes| format!("d{}f", "/".repeat(bytes - 2)));
    let too_long = |actual| Err(TooLong { actual, max: 4096 });
    let cases = [(&*most, Ok("root/d/f")), (&over, too_long(4097)), (&far_over, too_long(409_600))];
    resolves(&Disk::default(), &cases);
}

#[test]
fn a_root_is_an_existing_folder() {
    let disk = Disk::default();
    for (path, error) in [
        (disk.at("none"), io("no such file")),
        (disk.at("root/f"), io("not a folder")),
        (disk.at("root\0"), NullByte),
        ("".into(), Empty),
    ] {
        assert!(validate_path(".", &path).is_err());
        assert_eq!(Root::try_from(path), Err(error));
    }
}

#[test]
fn a_relative_root_starts_at_the_working_folder() {
    let here = fs::canonicalize(".").unwrap();
    assert_eq!("src".parse::<Root>().unwrap().as_ref(), here.join("src"));
    assert_eq!(validate_path("lib.rs", Path::new("src")), Ok(here.join("src/lib.rs")));
}

#[test]
#[cfg(target_os = "linux")]
fn a_name_that_is_not_utf8_resolves_but_does_not_serialize() {
    let (disk, name) = (Disk::default(), OsStr::from_bytes(b"\xff"));
    fs::write(disk.at("root").join(name), "").unwrap();
    let file = ContainedPath::try_from((&disk.root, name)).unwrap();
    assert_eq!(file.relative(), name);
    assert!(serde_json::to_string(&file).is_err());
}

#[test]
fn a_value_is_its_root_and_its_name() {
    let (disk, other) = (Disk::default(), Disk::default());
    let file = inside(&disk, "d/f");
    assert_eq!(HashSet::from([file.clone(), inside(&disk, "d/f")]).len(), 1);
    let hasher = RandomState::new();
    for different in [inside(&disk, "f"), inside(&other, "d/f")] {
        assert_ne!(file, different);
        assert_ne!(hasher.hash_one(&file), hasher.hash_one(different));
    }
    assert_eq!(format!("{file:?}"), r#"ContainedPath("d/f")"#);
}
