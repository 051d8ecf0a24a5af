//! `RelativePath`.

use input_validation::RelativePath;
use input_validation::ValidationError::*;

use crate::outside;

#[test]
fn a_name_that_could_leave_any_root_is_refused() {
    let invalid = |found: &str| Some(InvalidCharacters { found: found.to_owned() });
    for (name, error) in [
        ("uploads/..a/b../c d.bin", None),
        ("ab:c", None),
        (&"é".repeat(2048), None),
        (&"é".repeat(2049), Some(TooLong { actual: 4098, max: 4096 })),
        ("", Some(Empty)),
        ("/..\0", Some(NullByte)),
        ("a/../a", Some(PathTraversal)),
        ("a\\..", Some(PathTraversal)),
        ("a\\b", invalid("\\")),
        ("a\u{85}", invalid("\u{85}")),
        ("/a", Some(outside("/a"))),
        ("c:a", Some(outside("c:a"))),
    ] {
        assert_eq!(RelativePath::try_from(name).err(), error, "{name:?}");
    }
}

#[test]
fn a_name_prints_on_one_line() {
    assert_eq!(RelativePath::try_from("a/\u{2028}").unwrap().to_string(), r"a/\u{2028}");
}
