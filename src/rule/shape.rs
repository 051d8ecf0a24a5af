//! The forms that some text must have, beyond its characters and its length.
//!
//! Each function takes UTF-8, and is `const` so that `literal!` can run it.

/// The most characters between two dots of a host name.
pub(crate) const LONGEST_LABEL: usize = 63;

/// Whether `rest` is all Unicode `White_Space`.
pub(super) const fn is_blank(mut rest: &[u8]) -> bool {
    loop {
        rest = match rest {
            [] => return true,
            [b'\t'..=b'\r' | b' ', tail @ ..]
            | [0xc2, 0x85 | 0xa0, tail @ ..]
            | [0xe1, 0x9a, 0x80, tail @ ..]
            | [0xe2, 0x80, 0x80..=0x8a | 0xa8 | 0xa9 | 0xaf, tail @ ..]
            | [0xe2, 0x81, 0x9f, tail @ ..]
            | [0xe3, 0x80, 0x80, tail @ ..] => tail,
            _ => return false,
        };
    }
}

/// Whether there are three parts, none empty and none of a length that base64 lacks.
pub(super) const fn is_three_parts(mut rest: &[u8]) -> bool {
    let (mut dots, mut length) = (0usize, 0usize);
    loop {
        match rest {
            [] | [b'.', ..] if length == 0 || length % 4 == 1 => return false,
            [] => return dots == 2,
            [b'.', tail @ ..] => (dots, length, rest) = (dots.saturating_add(1), 0, tail),
            [_, tail @ ..] => (length, rest) = (length.saturating_add(1), tail),
        }
    }
}

/// Whether each label between the dots has 1 to 63 characters, and no `-` first or last.
pub(super) const fn is_labels(mut rest: &[u8]) -> bool {
    let mut length = 0usize;
    loop {
        match rest {
            [] | [b'.' | b'-', ..] if length == 0 => return false,
            [] => return true,
            [b'-'] | [b'-', b'.', ..] => return false,
            [b'.', tail @ ..] => (length, rest) = (0, tail),
            _ if length == LONGEST_LABEL => return false,
            [_, tail @ ..] => (length, rest) = (length.saturating_add(1), tail),
        }
    }
}

/// Whether there is a name, one `@` and a host name. The rule's set decides what the name holds.
pub(super) const fn is_email(bytes: &[u8]) -> bool {
    let mut rest = bytes;
    while let [byte, tail @ ..] = rest {
        if *byte == b'@' {
            return rest.len() < bytes.len() && is_host_characters(tail) && is_labels(tail);
        }
        rest = tail;
    }
    false
}

const fn is_host_characters(mut rest: &[u8]) -> bool {
    while let [b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'.' | b'-', tail @ ..] = rest {
        rest = tail;
    }
    rest.is_empty()
}

/// The names that Windows reserves for devices, in any letter case.
pub(crate) const DEVICES: [&str; 6] = ["CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$"];
/// The names that it reserves when a digit, `¹`, `²` or `³` follows.
pub(crate) const PORTS: [&str; 2] = ["COM", "LPT"];
pub(crate) const NO_DEVICE: &str = "a name that is no Windows device";

/// Whether Windows would open a device for the file `name`.
pub(crate) const fn is_device(name: &[u8]) -> bool {
    let (mut devices, mut ports): (&[&str], &[&str]) = (&DEVICES, &PORTS);
    while let [device, others @ ..] = devices {
        if let Some(rest) = after(name, device)
            && ends_stem(rest)
        {
            return true;
        }
        devices = others;
    }
    while let [port, others @ ..] = ports {
        if let Some([b'0'..=b'9', rest @ ..] | [0xc2, 0xb9 | 0xb2 | 0xb3, rest @ ..]) =
            after(name, port)
        {
            return ends_stem(rest);
        }
        ports = others;
    }
    false
}

/// What follows `prefix` in `name`, if `name` starts with it in any letter case.
const fn after<'a>(mut name: &'a [u8], prefix: &str) -> Option<&'a [u8]> {
    let mut prefix = prefix.as_bytes();
    loop {
        (name, prefix) = match (name, prefix) {
            (_, []) => return Some(name),
            ([a, name @ ..], [b, prefix @ ..]) if a.eq_ignore_ascii_case(b) => (name, prefix),
            _ => return None,
        };
    }
}

/// Windows ignores an extension, and the spaces before it, when it looks for a device.
const fn ends_stem(mut rest: &[u8]) -> bool {
    while let [b' ', tail @ ..] = rest {
        rest = tail;
    }
    matches!(rest, [] | [b'.', ..])
}
