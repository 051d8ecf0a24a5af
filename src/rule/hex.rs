//! The rule for hex digests.

use crate::error::ValidationError;

#[inline]
pub(crate) fn validate(text: &str, expected: usize) -> Result<(), ValidationError> {
    if text.len() == expected && all_hex(text.as_bytes()) {
        return Ok(());
    }
    Err(diagnose(text, expected))
}

/// Whether `text` starts with `0x`, or with an algorithm's name and a colon.
pub(crate) fn has_prefix(text: &str) -> bool {
    const LONGEST_NAME: usize = 16;
    let name =
        text.bytes().take(LONGEST_NAME).take_while(|&b| b.is_ascii_alphanumeric() || b == b'-');
    // A name has more than hex digits, unlike the first pair of `ab:cd:ef`.
    let is_name = name.clone().any(|byte| !is_hex(byte));
    matches!(text.as_bytes(), [b'0', b'x' | b'X', ..])
        || (is_name && text.as_bytes().get(name.count()) == Some(&b':'))
}

#[inline]
fn is_hex(byte: u8) -> bool {
    (byte.wrapping_sub(b'0') < 10) | ((byte | 0x20).wrapping_sub(b'a') < 6)
}

#[inline]
fn all_hex(bytes: &[u8]) -> bool {
    let all = |bytes: &[u8]| bytes.iter().fold(true, |ok, &byte| ok & is_hex(byte));
    // Blocks of a fixed size become straight vector code.
    let (blocks, rest) = bytes.as_chunks::<64>();
    blocks.iter().all(|block| all(block)) && all(rest)
}

#[cold]
fn diagnose(text: &str, expected: usize) -> ValidationError {
    let actual = text.chars().count();
    if actual != expected {
        return ValidationError::WrongLength { actual, expected };
    }
    if text.contains('\0') {
        return ValidationError::NullByte;
    }
    let char = text.chars().find(|&c| !u8::try_from(c).is_ok_and(is_hex)).unwrap_or_default();
    ValidationError::InvalidHex { char }
}
