//! A rule as regular expressions, in what ECMA 262, RE2 and Python all read.
//! There is no look-ahead, so what a rule forbids is a second pattern, for `not`. They share no
//! escape above `\xff`, so such a character stands for itself.

use crate::rule::set::AsciiSet;
use crate::rule::{Family, TextRule};

/// What valid text matches. Lengths are left to `minLength` and `maxLength`.
pub(super) fn required(rule: &TextRule) -> String {
    let each = match rule.family {
        Family::Ascii | Family::Identifier | Family::ModelRef => class(&rule.set, |_| true),
        Family::Prompt | Family::NonBlank => r"[^\x00]".to_owned(),
        Family::Sanitized => {
            let controls = (0..=0x7f).filter(|&byte| !rule.set.has(byte)).map(spell);
            format!(
                "[^{}\\x80-\\x9f\u{202a}-\u{202e}\u{2066}-\u{2069}]",
                controls.collect::<String>()
            )
        }
        Family::Jwt => {
            let digit = class(&rule.set, |&byte| byte != b'.');
            let part = format!("(?:{digit}{{4}})*{digit}{{2,4}}");
            return format!(r"^(?:{part}\.{part}\.{part})?$");
        }
    };
    format!("^{each}*$")
}

/// What valid text does not match.
pub(super) fn forbidden(rule: &TextRule) -> Option<String> {
    let of_family = match rule.family {
        Family::Identifier if rule.set.has(b'.') => Some(r"\.[/\\]"),
        Family::ModelRef if rule.ends_part(b'@') => Some(r"\.\.[/\\]|(?:^|[/:@])\.\.(?:[:@]|$)"),
        Family::ModelRef => Some(r"\.\.[/\\]|(?:^|[/:])\.\.(?::|$)"),
        // Unicode's `White_Space`, which `\s` is not.
        Family::NonBlank => Some(
            "^[\\x09-\\x0d \\x85\\xa0\u{1680}\u{2000}-\u{200a}\u{2028}\u{2029}\u{202f}\u{205f}\u{3000}]+$",
        ),
        _ => None,
    };
    let bad_start = rule.first.map(|first| format!("^[^{}]", members(&first, |_| true)));
    let patterns: Vec<String> = of_family.map(String::from).into_iter().chain(bad_start).collect();
    (!patterns.is_empty()).then(|| patterns.join("|"))
}

/// `group`, `count` times. RE2 refuses a count above 1,000, nested counts multiplied.
pub(super) fn repeated(group: &str, count: usize) -> String {
    let thousands = format!("(?:{group}){{1000}}").repeat(count / 1000);
    format!("{thousands}(?:{group}){{{}}}", count % 1000)
}

pub(super) fn class(set: &AsciiSet, keep: impl Fn(&u8) -> bool) -> String {
    format!("[{}]", members(set, keep))
}

fn members(set: &AsciiSet, keep: impl Fn(&u8) -> bool) -> String {
    let runs = set.runs(keep).into_iter().map(|(low, high)| match low == high {
        true => spell(low),
        false => format!("{}-{}", spell(low), spell(high)),
    });
    runs.collect()
}

/// One character inside brackets. `&` and `~` are operators there in some engines.
fn spell(byte: u8) -> String {
    match byte {
        b'\\' | b']' | b'[' | b'^' | b'-' => format!("\\{}", char::from(byte)),
        b' '..=b'}' if byte != b'&' => char::from(byte).to_string(),
        _ => format!("\\x{byte:02x}"),
    }
}
