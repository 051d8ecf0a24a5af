//! Users store these forms, so a change to one is a breaking change.

use std::fmt::Debug;

use input_validation::*;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::Package;

/// What JSON `input` reads as is written as `json` and as `postcard`, and reads again from both.
#[track_caller]
fn pinned<T: Serialize + DeserializeOwned + PartialEq + Debug>(
    input: &str,
    json: &str,
    postcard: &[u8],
) {
    let value: T = serde_json::from_str(input).unwrap();
    assert_eq!(serde_json::to_string(&value).unwrap(), json);
    assert_eq!(postcard::to_allocvec(&value).unwrap(), postcard);
    assert_eq!(serde_json::from_str::<T>(json).unwrap(), value);
    assert_eq!(postcard::from_bytes::<T>(postcard).unwrap(), value);
}

#[test]
#[rustfmt::skip]
fn every_type_keeps_its_serialized_form() {
    pinned::<Identifier>(r#""Ab-1""#, r#""Ab-1""#, b"\x04Ab-1");
    pinned::<ModelRef>(r#""hf:a\/b""#, r#""hf:a/b""#, b"\x06hf:a/b");
    pinned::<ProviderModelRef>(r#""a@1""#, r#""a@1""#, b"\x03a@1");
    pinned::<HexDigest<4>>(r#""C0FE""#, r#""c0fe""#, b"\x04c0fe");
    pinned::<Prompt>(r#""\u00e9\u001b""#, r#""é\u001b""#, b"\x03\xc3\xa9\x1b");
    pinned::<SanitizedText>(r#""a\n""#, r#""a\n""#, b"\x02a\n");
    pinned::<NonBlank>(r#"" a ""#, r#"" a ""#, b"\x03 a ");
    pinned::<Text<1, 9>>(r#"" a\n""#, r#"" a\n""#, b"\x03 a\n");
    pinned::<Line<1, 9>>(r#"" é""#, r#"" é""#, b"\x03 \xc3\xa9");
    pinned::<Email>(r#""A@B.c""#, r#""A@B.c""#, b"\x05A@B.c");
    pinned::<Hostname>(r#""Db-1.x""#, r#""Db-1.x""#, b"\x06Db-1.x");
    pinned::<FileName>(r#""A b.c""#, r#""A b.c""#, b"\x05A b.c");
    pinned::<Base64<9>>(r#""-_8""#, r#""+/8=""#, b"\x04+/8=");
    checked_type! { struct Odd(u8) { check: |n| n % 2 == 1, expected: "an odd number" } }
    pinned::<Odd>("7", "7", b"\x07");
    pinned::<EnvName>(r#""TZ""#, r#""TZ""#, b"\x02TZ");
    pinned::<Scope>(r#""a:B""#, r#""a:B""#, b"\x03a:B");
    pinned::<ScopeSet>(r#"["b", "a", "b"]"#, r#""a b""#, b"\x03a b");
    pinned::<ScopeSet>("[]", r#""""#, b"\0");
    pinned::<Jwt>(r#""aa.bb.cc""#, r#""aa.bb.cc""#, b"\x08aa.bb.cc");
    pinned::<HttpUrl>(r#""HTTP://A.example""#, r#""http://a.example/""#, b"\x11http://a.example/");
    pinned::<RelativePath>(r#""./a//b""#, r#""./a//b""#, b"\x06./a//b");
    pinned::<ContainedPath<Package>>(r#""src/../src""#, r#""src/../src""#, b"\x0asrc/../src");
    #[cfg(unix)]
    pinned::<Root>(r#""/""#, r#""/""#, b"\x01/");
    pinned::<Port>("443", "443", b"\xbb\x03");
    pinned::<Bounded<u8, 0, 255>>("200", "200", b"\xc8");
    pinned::<Bounded<i64, -9, 9>>("-2", "-2", b"\x03");
    pinned::<Bounded<f32, 0, 2>>("0.7", "0.7", b"\x33\x33\x33\x3f");
    pinned::<Bounded<f64, 0, 2>>("2", "2.0", b"\0\0\0\0\0\0\0\x40");
    pinned::<Timeout>("30", "30.0", b"\0\0\0\0\0\0\x3e\x40");
    pinned::<Timeout>(r#""30s""#, "30.0", b"\0\0\0\0\0\0\x3e\x40");
    number_type! { struct Workers(u16) {} struct Share(f32) {} }
    pinned::<Workers>("443.0", "443", b"\xbb\x03");
    pinned::<Share>("0.7", "0.7", b"\x33\x33\x33\x3f");
    pinned::<BoundedVec<Port, 1, 2>>("[1, 2]", "[1,2]", b"\x02\x01\x02");
    pinned::<OneOrMany<Port, 2>>("7", "[7]", b"\x01\x07");
    pinned::<UniqueMap<EnvName, u8, 2>>(r#"{"Z": 1, "A": 2}"#, r#"{"Z":1,"A":2}"#, b"\x02\x01Z\x01\x01A\x02");
}

#[test]
fn text_or_is_written_with_no_tag() {
    for json in [r#""always""#, "false"] {
        let value: TextOr<Identifier, bool> = serde_json::from_str(json).unwrap();
        assert_eq!(serde_json::to_string(&value).unwrap(), json);
    }
}

#[test]
fn a_relative_root_is_written_as_an_absolute_path() {
    let root = Root::try_from("src").unwrap();
    let absolute = std::env::current_dir().unwrap().join("src");
    assert_eq!(serde_json::json!(root), serde_json::json!(absolute));
}
