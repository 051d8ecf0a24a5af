//! Resolving, opening and creating among generated links, against the system's own lookup.

use std::io::{Write as _, read_to_string};
use std::path::Path;
use std::{fs, iter};

use input_validation::{ContainedPath, RelativePath, Root, validate_path};

use crate::disk::Disk;
use crate::path as model;

const LINKS: [&str; 3] = ["root/a", "root/b", "root/d/a"];
const PARTS: [&str; 12] = ["d", "d", "f", "a", "b", "..", "..", ".", "", "root", "outside", "new"];

fn spell(choices: &[u8]) -> String {
    let parts = choices.iter().map(|&choice| PARTS[usize::from(choice) % PARTS.len()]);
    // A leading empty part would make it absolute, and so leave the temporary folder.
    let parts: Vec<_> = parts.skip_while(|part| part.is_empty()).collect();
    if parts.is_empty() { ".".to_owned() } else { parts.join("/") }
}

/// Each link is a byte for its form and length, then a byte for each part of its target.
/// `name` has a byte for each part. The bits of `form` choose how root and name are spelled.
pub fn resolution(links: [[u8; 4]; 3], name: &[u8], form: u8) {
    let disk = Disk::default();
    for (link, [form, parts @ ..]) in iter::zip(LINKS, links) {
        let target = spell(&parts[..=usize::from(form % 3)]);
        disk.link(link, if form < 192 { target.into() } else { disk.at(&target) });
    }
    disk.link("current", "root");
    let canonical_root = disk.at("root");
    let root = Root::try_from(disk.at(if form & 1 == 0 { "root" } else { "current" })).unwrap();
    let below = spell(&name[..name.len().min(8)]);
    let path = match form >> 1 & 3 {
        0 => root.as_path().join(&below),
        1 => canonical_root.join(&below),
        _ => below.clone().into(),
    };

    let expected = model::contained(&canonical_root, &below);
    let verdict = validate_path(&path, root.as_path());
    let spelled = verdict.as_ref().ok().map(|path| path.as_os_str());
    assert_eq!(spelled, expected.as_deref().map(Path::as_os_str), "{below}: {verdict:?}");
    match ContainedPath::try_from((&root, &path)) {
        Ok(file) => {
            assert_eq!(Ok(file.as_path()), verdict.as_deref());
            assert_eq!(ContainedPath::try_from((&root, file.relative())).as_ref(), Ok(&file));
            assert_eq!(file.open().and_then(read_to_string).ok(), fs::read_to_string(&file).ok());
        }
        Err(error) => {
            assert!(!format!("{error} {error:?}").contains('/'), "{error}");
            assert_eq!(Err(error), verdict);
        }
    }

    let created = RelativePath::try_from(below.as_str()).ok().map(|name| root.create(&name));
    if let Some(Ok(mut file)) = created {
        assert_eq!(expected, None, "{below} was overwritten");
        file.write_all(b"new").unwrap();
        assert_eq!(fs::read(model::contained(&canonical_root, &below).unwrap()).unwrap(), b"new");
    }
    assert_eq!((disk.count(""), disk.count("outside")), (3, 1), "{below} was made outside");
}
