//! What must hold of YAML, whatever the text. The tests and the fuzz target share it.

use std::collections::BTreeMap;

use input_validation::{Identifier, Limits, Port, Report, yaml};
use serde::Deserialize;
use serde_json::Value;

/// A value that no message may show.
pub const SECRET: &str = "hunter2-SECRET";

/// Pieces of YAML that together reach aliases, merges and tags far sooner than bytes do.
const PIECES: [&str; 32] = [
    "\n", "\n  ", "\n    ", "- ", ": ", "? ", ", ", "[", "]", "{", "}", "&a ", "&b ", "*a ", "*b ",
    "<<: ", "!Tcp ", "!!str ", "name: ", "port: ", "nodes: ", "link: ", "80", "0", "no", "~", "\"",
    "'", " #", "|", "\n---\n", SECRET,
];

#[derive(Debug, Deserialize)]
#[expect(dead_code, reason = "only the verdict counts")]
struct Node {
    name: Option<Identifier>,
    link: Option<Link>,
    #[serde(default)]
    nodes: Vec<Node>,
    #[serde(flatten)]
    ports: BTreeMap<String, Port>,
}

#[derive(Debug, Deserialize)]
#[expect(dead_code, reason = "only the verdict counts")]
enum Link {
    Off,
    Tcp { port: Port },
}

/// A text of the pieces that `dice` pick.
pub fn pieces(dice: &[u8]) -> String {
    dice.iter().map(|&die| PIECES[usize::from(die) % PIECES.len()]).collect()
}

/// `text` gives a value or a sound report. A value reads back the same from its JSON.
pub fn survives(text: &str) {
    let limits = Limits::new().max_bytes(1 << 16).max_depth(32);
    if let Err(report) = yaml::from_str_with::<Node>(text, limits) {
        is_sound(&report, text);
    }
    match yaml::from_str_with::<Value>(text, limits) {
        Err(report) => is_sound(&report, text),
        Ok(value) => {
            let json = format!("{value:#}");
            // YAML allows no key this long, nor some characters that JSON leaves unescaped.
            if json.lines().all(|line| line.len() < 1024) && json.bytes().all(|byte| byte < 0x7f) {
                assert_eq!(yaml::from_str::<Value>(&json), Ok(value), "{text}");
            }
        }
    }
}

/// Not empty, in order, located in the text, one clean line a fault, and no echo.
fn is_sound(report: &Report, text: &str) {
    let (violations, printed) = (report.violations(), report.to_string());
    assert_ne!(violations, [], "{text}");
    assert_eq!(printed.lines().count(), violations.len(), "{text}");
    assert!(!printed.contains(|c: char| c.is_control() && c != '\n'), "{text}");
    assert!(violations.iter().all(|v| !v.message().contains(SECRET)), "{text}");
    let locations = Vec::from_iter(violations.iter().filter_map(|v| v.location()));
    assert!(locations.len() == violations.len() || text.len() > 1 << 16, "{text}");
    assert!(locations.is_sorted(), "{text}");
    assert!(locations.iter().all(|at| at.line() <= text.split(['\n', '\r']).count()), "{text}");
}
