//! Other languages load each pattern of our schemas, and match the same text with it.

use std::collections::BTreeSet;
use std::io::Seek as _;
use std::process::Command;

use input_validation::Timeout;
use schemars::{JsonSchema, schema_for};
use serde_json::json;

use crate::each_text_type;
use crate::openapi::every;

/// Exact matches, near misses, and each character near an edge of some class. None ends in a
/// line feed, before which Python's `$` matches too.
fn texts() -> Vec<String> {
    let edges = ['\u{b5}', '\u{1680}', '\u{3000}', '\u{feff}', '😀'];
    let chars = ('\0'..='\u{a1}').chain('\u{1fff}'..='\u{206f}').chain(edges);
    let each =
        chars.flat_map(|char| [format!("{char} "), format!("a{char}a"), format!("1{char}s")]);
    let words = ["", "a", "c0fe", "aa.bb.cc", "a/../b", "a@..", "./a", "http://a", "1h 30m", "1e3"];
    let everyday = ["a@b.c", "a@b-", "com².txt", "nul", "QQ==", "QR", "a1"];
    let scopes = [1024, 1025].map(|count| vec!["a"; count].join(" "));
    each.chain(words.into_iter().chain(everyday).map(str::to_owned)).chain(scopes).collect()
}

fn engines_agree<T: JsonSchema>() {
    let schema = json!(schema_for!(T));
    let (patterns, texts) = (BTreeSet::from_iter(every("pattern", &schema)), texts());
    let mut expected = Vec::new();
    for pattern in &patterns {
        let validator = jsonschema::draft202012::new(&json!({ "pattern": pattern })).unwrap();
        expected.extend(texts.iter().map(|text| (pattern, text, validator.is_valid(&json!(text)))));
    }
    assert!(expected.iter().any(|(.., matches)| *matches), "{schema}");

    let mut input = tempfile::tempfile().unwrap();
    std::io::Write::write_all(&mut input, json!([patterns, texts]).to_string().as_bytes()).unwrap();
    for engine in ["go run match.go", "python3 match.py", "node match.js", "node match.js u"] {
        input.rewind().unwrap();
        let (program, arguments) = engine.split_once(' ').unwrap();
        let output = Command::new(program)
            .args(arguments.split(' '))
            .current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/engines"))
            .stdin(input.try_clone().unwrap())
            .output()
            .unwrap();
        let errors = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.stdout.len(), expected.len(), "{engine}: {errors}");
        for (digit, (pattern, text, matches)) in output.stdout.iter().zip(&expected) {
            assert_eq!(*digit == b'1', *matches, "{engine}: {pattern:?} on {text:.40?}");
        }
    }
}

#[test]
#[ignore = "needs Go, Python and Node.js: run .ci/patterns"]
fn go_python_and_javascript_read_each_pattern_alike() {
    each_text_type!(engines_agree);
    engines_agree::<Timeout>();
}
