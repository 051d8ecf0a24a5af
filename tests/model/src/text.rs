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
