//! Misuse does not compile, and the compiler says why.
//!
//! Each case looks for our own words or an error code, and not for the compiler's layout,
//! which changes between versions.

use std::env;
use std::io::Write as _;
use std::path::Path;
use std::process::{Command, Stdio};

/// Code with a hole, what compiles in the hole, what does not, and the reason for that.
#[rustfmt::skip]
const CASES: &[(&str, &str, &str, &str)] = &[
    ("text_type! { struct T = TextRule::IDENTIFIER.min_chars(?).max_chars(8); }", "8", "9", "min_chars is above its max_chars"),
    ("text_type! { struct T = TextRule::ascii(?); }", r#""a-z""#, r#""z-a""#, "runs backwards"),
    (r#"text_type! { struct T = TextRule::ascii("a-z").starts_with(?); }"#, r#""a""#, r#""0""#, "starts_with names a character"),
    (r#"text_type! { struct T = TextRule::IDENTIFIER.satisfies(|_| true, "any")?; }"#, r#".example("a")"#, "", "needs .example"),
    ("literal!(Identifier, ?);", r#""a-b""#, r#""a b""#, "the literal holds a character"),
    ("literal!(ModelRef, ?);", r#""a/b""#, r#""../b""#, "the literal holds a path traversal"),
    ("literal!(Port, ?);", "1", "0", "outside the type's bounds"),
    ("number_type! { struct T(f64) { above: 0.0 } } literal!(T, ?);", "0.1", "0.0", "outside the type's bounds"),
    ("literal!(?, \"a\");", "Identifier", "RelativePath", "use `try_from`"),
    ("number_type! { struct T(u8) { above: 1, below: ? } }", "3", "2", "the bounds are crossed"),
    ("number_type! { struct T(f32) { at_least: 1.0, ?: 1.0 } }", "at_most", "below", "the bounds are crossed"),
    ("number_type! { struct T(f64) { at_most: ? } }", "1.0", "f64::NAN", "must be finite"),
    ("number_type! { struct T(u8) { at_least: 1, ?: 2 } }", "below", "above", "one lower bound"),
    ("number_type! { struct T(u8) { at_most: 9, ?: 2 } }", "above", "below", "one upper bound"),
    ("number_type! { struct T(u8) { below: 9, default: ? } }", "8", "9", "the default is outside"),
    ("number_type! { struct T(u8) { ? } } T::default();", "default: 1", "", "E0599"),
    ("number_type! { struct T(?) {} }", "u64", "u128", "an integer of up to 64 bits"),
    (r#"literal!(Line<1, ?>, "abc");"#, "3", "2", "the literal is longer"),
    ("literal!(Email, ?);", r#""a@b.c""#, r#""a@b..c""#, "does not have the form"),
    (r#"Text::<?, 1>::try_from("a");"#, "1", "2", "at least MIN"),
    // A warning, which this program turns into an error.
    ("#[deny(deprecated)] mod m { use super::*; text_type! { struct T = TextRule::ascii(?); } }", r#""a-z_-""#, r#"r"a-z\-_""#, "looks like a regular expression"),
    ("|secret: Secret<String>| ?.to_string();", "secret.expose()", "secret", "E0599"),
    ("|secret: Secret<String>| ?.len();", "secret.expose()", "secret", "E0599"),
    ("fn write(_: impl __private::serde::Serialize) {} |value: ?| write(value);", "Email", "Secret<Email>", "E0277"),
    (r#"checked_type! { struct T(?) { check: |_| true, expected: "" } } |t: T| t.cmp(&t);"#, "u8", "f32", "E0599"),
    // Forging, from the module that defines the type and so can reach its field.
    ("text_type! { struct T = TextRule::IDENTIFIER; } |t: T| T(?);", "t.0", "String::new()", "E0308"),
    ("text_type! { struct T = TextRule::IDENTIFIER; } |t: T| T(?);", "t.0", "Default::default()", "E0277"),
    ("text_type! { struct T = TextRule::IDENTIFIER; } |t: T| ?;", "t.0", "t.0.0", "E0616"),
    ("text_type! { struct T = TextRule::IDENTIFIER; struct U = TextRule::PROMPT; } |u: ?| T(u.0);", "T", "U", "E0308"),
    ("number_type! { struct T(u8) {} } |t: T| T(?);", "t.0", "0", "E0308"),
    ("number_type! { struct T(u8) {} } |t: T| ?;", "t.0", "t.0.0", "E0616"),
    ("number_type! { struct T(u8) {} struct U(u8) {} } |u: ?| T(u.0);", "T", "U", "E0308"),
    (r#"checked_type! { struct T(u8) { check: |_| false, expected: "" } } |t: T| T(?);"#, "t.0", "0", "E0308"),
    (r#"checked_type! { struct T(u8) { check: |_| false, expected: "" } } |t: T| ?;"#, "t.0", "t.0.0", "E0616"),
    (r#"checked_type! { struct T(Vec<u8>) { check: |_| true, expected: "" } } |mut t: T| { t.?(); };"#, "len", "clear", "E0596"),
    ("|mut id: Identifier| id.?();", "to_ascii_uppercase", "make_ascii_uppercase", "E0596"),
    (r#"HexDigest::<?>::try_from("");"#, "1", "0", "needs at least one digit"),
    (r#"HexDigest::<4>::try_from("").map(|digest| digest.to_bytes::<?>());"#, "2", "3", "has N / 2 bytes"),
    ("Bounded::<u8, ?, 1>::try_from(1);", "1", "2", "MIN is above its MAX"),
    ("Bounded::<u8, 0, ?>::try_from(1);", "255", "256", "bounds do not fit"),
    (r#""1".parse::<Bounded<u8, ?, 1>>();"#, "0", "-1", "bounds do not fit"),
    ("Bounded::<f32, 0, ?>::try_from(1.0);", "16777216", "16777217", "bounds do not fit"),
    ("BoundedVec::<u8, ?, 1>::try_from(vec![]);", "1", "2", "MIN is above its MAX"),
    ("OneOrMany::<u8, ?>::try_from(vec![]);", "1", "0", "room for one"),
    ("named_root! { struct R; } fn read<'a, T: __private::serde::Deserialize<'a>>() {} read::<ContainedPath<?>>();", "R", "Root", "is not a `NamedRoot`"),
    ("|path: ?| std::fs::read(&path);", "ContainedPath", "RelativePath", "E0277"),
];

/// The compiler's complaints about `body`, if it has any.
fn complaints(target: &Path, body: &str) -> Option<String> {
    let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()))
        // An object file, since a check alone does not evaluate generic constants.
        .args(["-", "--edition=2024", "--emit=obj", "-Aunused", "--error-format=short"])
        .args(["--extern=input_validation=debug/libinput_validation.rlib", "-Ldebug/deps"])
        .current_dir(target)
        .stdin(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    write!(rustc.stdin.take().unwrap(), "use input_validation::*; fn main() {{ {body} }}").unwrap();
    let output = rustc.wait_with_output().unwrap();
    (!output.status.success()).then(|| String::from_utf8(output.stderr).unwrap())
}

#[test]
fn misuse_does_not_compile_and_the_message_gives_the_reason() {
    // A folder of its own holds one build of the library, under a name that is known.
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).join("compile-fail");
    let built = Command::new(env!("CARGO"))
        .args(["build", "--offline", "-p", "input-validation", "--no-default-features"])
        .env("CARGO_TARGET_DIR", &target)
        .output()
        .unwrap();
    assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stderr));

    let mended = CASES.iter().map(|(code, good, ..)| format!("{{ {} }}", code.replace('?', good)));
    assert_eq!(complaints(&target, &mended.collect::<String>()), None);
    for (code, _, bad, reason) in CASES {
        let code = code.replace('?', bad);
        let message = complaints(&target, &code).unwrap_or_else(|| panic!("compiles: {code}"));
        assert!(message.contains(reason), "{code}\n{message}");
    }
}
