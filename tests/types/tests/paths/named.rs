//! Named roots, and paths read by serde.

use std::path::PathBuf;
use std::sync::OnceLock;

use input_validation::ValidationError::*;
use input_validation::{ContainedPath, NamedRoot as _, RelativePath, Root, named_root};
use naive_model::disk::Disk;
use serde_json::{from_value, json};

use crate::{io, read};

#[test]
fn a_root_refuses_everything_until_it_is_set_and_is_set_once() {
    named_root! { struct Models; }
    let (disk, other) = (Disk::default(), Disk::default());
    for (name, error) in [("f", RootNotSet), (".", RootNotSet), ("", Empty), ("\0", NullByte)] {
        assert_eq!(ContainedPath::<Models>::try_from(name), Err(error));
    }
    assert_eq!(Models::set(disk.root.clone()), Ok(()));
    assert_eq!(Models::set(other.root.clone()), Err(RootAlreadySet));
    assert_eq!("f".parse::<ContainedPath<Models>>().unwrap().as_path(), disk.at("root/f"));
}

#[test]
fn a_fixed_root_may_appear_after_its_first_use() {
    static PLACE: OnceLock<PathBuf> = OnceLock::new();
    named_root! { struct Secrets = PLACE.get().unwrap(); }
    let disk = Disk::default();
    PLACE.set(disk.at("mounted")).unwrap();
    assert_eq!(Secrets::root(), Err(io("no such file")));
    disk.write("mounted/key", "key");
    assert_eq!(read(&ContainedPath::<Secrets>::try_from("key").unwrap()), "key");
}

#[test]
fn serde_reads_through_the_check_and_writes_the_name_below_the_root() {
    named_root! { struct Models; }
    let disk = Disk::default();
    Models::set(from_value(json!(disk.root)).unwrap()).unwrap();
    for name in [json!("d/f"), json!(disk.at("root/d/f"))] {
        assert_eq!(json!(from_value::<ContainedPath<Models>>(name).unwrap()), "d/f");
    }
    for (message, part) in [
        (refusal::<ContainedPath<Models>>(json!("../f")), "invalid ContainedPath: could climb"),
        (refusal::<ContainedPath<Models>>(json!(disk.at("outside/f"))), "leads outside"),
        (refusal::<ContainedPath<Models>>(json!(7)), "an existing file or folder inside"),
        (refusal::<Root>(json!(disk.at("none"))), "invalid Root: no such file"),
        (refusal::<Root>(json!(7)), "the path of an existing folder"),
        (refusal::<RelativePath>(json!(7)), "a relative path with no '..'"),
    ] {
        assert!(message.contains(part) && !message.contains('/'), "{message}");
    }
}

fn refusal<T: serde::de::DeserializeOwned + std::fmt::Debug>(input: serde_json::Value) -> String {
    from_value::<T>(input).unwrap_err().to_string()
}
