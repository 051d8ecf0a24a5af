//! JSON's strings and numbers (RFC 8259). Each function takes the text from where one starts, and
//! gives `None` if it is malformed.

/// A string's content, and the text after its closing quote.
pub(super) struct Unquoted<'a, 'b> {
    pub(super) content: &'b str,
    /// It held half of a surrogate pair, which is U+FFFD in `content`.
    pub(super) is_broken: bool,
    pub(super) rest: &'a str,
}

/// `text` follows the opening quote. A string with escapes is decoded into `scratch`.
#[inline]
pub(super) fn string<'a: 'b, 'b>(
    text: &'a str,
    scratch: &'b mut String,
) -> Option<Unquoted<'a, 'b>> {
    let (content, rest) = text.split_at_checked(plain_length(text.as_bytes()))?;
    match rest.strip_prefix('"') {
        Some(rest) => Some(Unquoted { content, is_broken: false, rest }),
        None => {
            content.clone_into(scratch);
            unescape(rest, scratch)
        }
    }
}

/// Adds the rest of a string to `content`, from its first escape on.
fn unescape<'a, 'b>(mut rest: &'a str, content: &'b mut String) -> Option<Unquoted<'a, 'b>> {
    let mut is_broken = false;
    while let Some(escape) = rest.strip_prefix('\\') {
        let (char, after) = escaped(escape)?;
        is_broken |= char.is_none();
        content.push(char.unwrap_or(char::REPLACEMENT_CHARACTER));
        let plain;
        (plain, rest) = after.split_at_checked(plain_length(after.as_bytes()))?;
        content.push_str(plain);
    }
    Some(Unquoted { content, is_broken, rest: rest.strip_prefix('"')? })
}

/// Decodes what follows a backslash. Gives the character, or `None` for half of a surrogate pair,
/// and the text after it.
fn escaped(text: &str) -> Option<(Option<char>, &str)> {
    let (letter, rest) = text.split_at_checked(1)?;
    let char = match letter.bytes().next()? {
        same @ (b'"' | b'\\' | b'/') => same.into(),
        b'b' => '\u{8}',
        b'f' => '\u{c}',
        b'n' => '\n',
        b'r' => '\r',
        b't' => '\t',
        b'u' => {
            let (first, rest) = code_unit(rest)?;
            if let Some(char) = char::from_u32(first.into()) {
                return Some((Some(char), rest));
            }
            let pair = rest.strip_prefix("\\u").and_then(code_unit).and_then(|(second, rest)| {
                Some((Some(char::decode_utf16([first, second]).next()?.ok()?), rest))
            });
            return Some(pair.unwrap_or((None, rest)));
        }
        _ => return None,
    };
    Some((Some(char), rest))
}

/// The four hex digits after `\u`, and the text after them.
fn code_unit(text: &str) -> Option<(u16, &str)> {
    let (digits, rest) = text.split_at_checked(4)?;
    let unit = digits
        .bytes()
        .try_fold(0, |unit, digit| Some(unit << 4 | char::from(digit).to_digit(16)?))?;
    Some((unit.try_into().ok()?, rest))
}

/// How many bytes come before the first quote, backslash or control character. It tests eight
/// bytes at a time.
#[inline]
fn plain_length(bytes: &[u8]) -> usize {
    const fn each(byte: u8) -> u64 {
        u64::from_le_bytes([byte; 8])
    }
    // The lowest bit that this sets is the top bit of the first byte that is below `bound`.
    let below = |word: u64, bound| word.wrapping_sub(each(bound)) & !word & each(0x80);
    let (words, tail) = bytes.as_chunks();
    let mut length = 0usize;
    for word in words.iter().copied().map(u64::from_le_bytes) {
        let ends = below(word, b' ') | below(word ^ each(b'"'), 1) | below(word ^ each(b'\\'), 1);
        if ends != 0 {
            return length.saturating_add(ends.trailing_zeros() as usize / 8);
        }
        length = length.wrapping_add(8);
    }
    let is_plain = |byte: &&u8| !matches!(byte, ..b' ' | b'"' | b'\\');
    length.saturating_add(tail.iter().take_while(is_plain).count())
}

/// A number, and the text after it.
#[inline]
pub(super) fn number(text: &str) -> Option<(&str, &str)> {
    fn digits(bytes: &[u8]) -> Option<&[u8]> {
        let count = bytes.iter().take_while(|byte| byte.is_ascii_digit()).count();
        bytes.get(count..).filter(|_| count > 0)
    }
    let ([b'-', unsigned @ ..] | unsigned) = text.as_bytes();
    let mut rest = if let [b'0', rest @ ..] = unsigned { rest } else { digits(unsigned)? };
    if let [b'.', fraction @ ..] = rest {
        rest = digits(fraction)?;
    }
    if let [b'e' | b'E', b'+' | b'-', exponent @ ..] | [b'e' | b'E', exponent @ ..] = rest {
        rest = digits(exponent)?;
    }
    text.split_at_checked(text.len().saturating_sub(rest.len()))
}

/// Whether `text`, which is valid JSON, has at most `levels` of lists and objects.
pub(super) fn nests_within(text: &str, mut levels: u32) -> bool {
    let mut rest = text.as_bytes();
    while let [first, after @ ..] = rest {
        rest = after;
        match first {
            b'[' | b'{' if levels == 0 => return false,
            b'[' | b'{' => levels = levels.saturating_sub(1),
            b']' | b'}' => levels = levels.saturating_add(1),
            b'"' => loop {
                match rest.get(plain_length(rest)..).unwrap_or_default() {
                    [b'\\', _, after @ ..] => rest = after,
                    [_, after @ ..] | after => break rest = after,
                }
            },
            _ => {}
        }
    }
    true
}
