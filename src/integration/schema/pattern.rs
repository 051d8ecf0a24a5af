//! A rule as regular expressions, in what ECMA 262, RE2 and Python all read.
//! There is no look-ahead, so what a rule forbids is a second pattern, for `not`. They share no
//! escape above `\xff`, so such a character stands for itself.

use crate::rule::set::AsciiSet;
use crate::rule::shape::{DEVICES, LONGEST_LABEL, PORTS};
use crate::rule::{Family, TextRule};

/// What valid text matches. Lengths are left to `minLength` and `maxLength`.
pub(super) fn required(rule: &TextRule) -> String {
    let each = match rule.family {
        Family::Ascii | Family::Identifier | Family::ModelRef => class(&rule.set, |_| true),
        Family::Prompt | Family::NonBlank => r"[^\x00]".to_owned(),
        Family::Sanitized | Family::Text | Family::Line | Family::FileName => {
            let narrow: String =
                (0..=0x7f).filter(|&byte| !rule.set.has(byte)).map(spell).collect();
            let first_wide = if rule.family.is_one_line() { '\u{2028}' } else { '\u{202a}' };
            format!("[^{narrow}\\x80-\\x9f{first_wide}-\u{202e}\u{2066}-\u{2069}]")
        }
        Family::Jwt => {
            let digit = class(&rule.set, |&byte| byte != b'.');
            let part = format!("(?:{digit}{{4}})*{digit}{{2,4}}");
            return format!(r"^(?:{part}\.{part}\.{part})?$");
        }
        Family::Email => {
            let name = class(&rule.set, |&byte| byte != b'@');
            return format!("^(?:{name}+@{})?$", labels(&TextRule::HOSTNAME.set));
        }
        Family::Hostname => return format!("^(?:{})?$", labels(&rule.set)),
    };
    format!("^{each}*$")
}

/// A host name of the characters in `set`.
fn labels(set: &AsciiSet) -> String {
    let inside = class(set, |&byte| byte != b'.');
    let end = class(set, |&byte| byte != b'.' && byte != b'-');
    let label = format!("{end}(?:{inside}{{0,{}}}{end})?", LONGEST_LABEL - 2);
    format!(r"{label}(?:\.{label})*")
}

/// Text that is all Unicode `White_Space`, which `\s` is not.
const BLANK: &str =
    "^[\\x09-\\x0d \\x85\\xa0\u{1680}\u{2000}-\u{200a}\u{2028}\u{2029}\u{202f}\u{205f}\u{3000}]+$";

/// What valid text does not match.
pub(super) fn forbidden(rule: &TextRule) -> Option<String> {
    let of_family = match rule.family {
        Family::Identifier if rule.set.has(b'.') => Some(r"\.[/\\]".to_owned()),
        Family::ModelRef if rule.ends_part(b'@') => {
            Some(r"\.\.[/\\]|(?:^|[/:@])\.\.(?:[:@]|$)".to_owned())
        }
        Family::ModelRef => Some(r"\.\.[/\\]|(?:^|[/:])\.\.(?::|$)".to_owned()),
        Family::FileName => Some(format!(r"[. ]$|(?:^|[/:])\.\.[/\\]|{}", device())),
        _ => rule.refuses_blank().then(|| BLANK.to_owned()),
    };
    let unlisted = rule.forbidden.filter(|_| !rule.family.lists_its_set());
    let patterns = [
        of_family,
        unlisted.map(|set| class(&set, |_| true)),
        rule.first.map(|first| format!("^[^{}]", members(&first, |_| true))),
        rule.last.map(|last| format!("[^{}]$", members(&last, |_| true))),
    ];
    patterns.into_iter().flatten().reduce(|all, next| format!("{all}|{next}"))
}

/// A file name that Windows takes for a device. The engines share no flag to ignore case.
fn device() -> String {
    let either_case = |c: char| format!("[{c}{}]", c.to_ascii_lowercase());
    let any = |names: &[&str]| {
        let spelled = names.iter().map(|name| name.chars().map(either_case).collect::<String>());
        spelled.collect::<Vec<_>>().join("|")
    };
    format!(r"^(?:{}|(?:{})[0-9\xb9\xb2\xb3]) *(?:\.|$)", any(&DEVICES), any(&PORTS))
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
