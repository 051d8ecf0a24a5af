//! Text that no `TextRule` describes.

use std::collections::BTreeSet;

use input_validation::ValidationError::*;

use crate::Verdict;
use crate::rule::{Base, Rule};

pub fn hex(text: &str, expected: usize) -> Verdict {
    let actual = text.chars().count();
    if actual != expected {
        return Err(WrongLength { actual, expected });
    }
    if text.contains('\0') {
        return Err(NullByte);
    }
    match text.chars().find(|char| !char.is_ascii_hexdigit()) {
        Some(char) => Err(InvalidHex { char }),
        None => Ok(()),
    }
}

/// The bytes of base64 `text`, read one bit at a time, if it is well formed.
pub fn base64(text: &str) -> Option<Vec<u8>> {
    let digits = text.trim_end_matches('=');
    let padding = text.len() - digits.len();
    if digits.len() % 4 == 1 || (padding > 0 && padding != (4 - digits.len() % 4) % 4) {
        return None;
    }
    let values = |last_two: &str| -> Option<Vec<usize>> {
        let letters = ('A'..='Z').chain('a'..='z').chain('0'..='9');
        let alphabet: Vec<char> = letters.chain(last_two.chars()).collect();
        digits.chars().map(|digit| alphabet.iter().position(|&c| c == digit)).collect()
    };
    let bits: String = values("+/").or(values("-_"))?.iter().map(|v| format!("{v:06b}")).collect();
    let (whole, spare) = bits.split_at(bits.len() / 8 * 8);
    let byte = |at| u8::from_str_radix(&whole[at..at + 8], 2).unwrap();
    (!spare.contains('1')).then(|| (0..whole.len()).step_by(8).map(byte).collect())
}

pub fn one_line(text: &str) -> String {
    let text = text.replace('\n', r"\n").replace('\r', r"\r");
    text.replace('\u{2028}', r"\u{2028}").replace('\u{2029}', r"\u{2029}")
}

/// `scope = scope-token *( SP scope-token )` of RFC 6749, or nothing for the empty set.
pub fn scope_set(text: &str) -> Verdict<BTreeSet<&str>> {
    let mut scopes = BTreeSet::new();
    if text.is_empty() {
        return Ok(scopes);
    }
    for (index, token) in text.split(' ').enumerate() {
        if token.is_empty() {
            return Err(Malformed { expected: "one space between scopes" });
        }
        Base::Scope.rule().check(token)?;
        if index == 1024 {
            return Err(TooManyItems { max: 1024 });
        }
        scopes.insert(token);
    }
    Ok(scopes)
}

/// What a URL must satisfy whatever the url crate makes of its host and path.
pub fn http_url_outline(text: &str) -> Verdict {
    Rule { min: 1, max: 8192, ..Base::Prompt.rule() }.check(text)?;
    if let Some(char) = text.chars().find(|char| char.is_control()) {
        return Err(InvalidCharacters { found: char.to_string() });
    }
    if text.trim_matches(' ') != text {
        return Err(InvalidCharacters { found: " ".to_owned() });
    }
    let lower = text.to_ascii_lowercase();
    let rest = lower.strip_prefix("http://").or(lower.strip_prefix("https://"));
    let before_query = rest.and_then(|rest| rest.split(['?', '#']).next()).unwrap_or("");
    if before_query.is_empty() || before_query.starts_with('/') || before_query.contains('\\') {
        return Err(Malformed { expected: "an http:// or https:// URL with a host" });
    }
    Ok(())
}
