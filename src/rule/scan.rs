//! Quick passes that clear good text. A `true` is final. A `false` only sends the text
//! on to the exact check in `diagnose`.
//!
//! The loops fold with `&` and `|` and never leave early, so the compiler can unroll
//! or vectorise them.

use super::diagnose::{is_blank, is_three_parts, starts_wide_control};
use super::{Family, TextRule};

impl TextRule {
    /// Whether the byte length alone settles the length of clean text.
    #[inline(always)]
    pub(super) fn surely_fits(&self, text: &str, max: usize) -> bool {
        let fewest_chars = if self.family.is_ascii() { text.len() } else { text.len().div_ceil(4) };
        text.len() <= max && fewest_chars >= self.min
    }

    #[inline(always)]
    pub(super) fn surely_clean(&self, text: &str) -> bool {
        let bytes = text.as_bytes();
        let in_set = || bytes.iter().fold(true, |ok, &byte| ok & self.set.has(byte));
        let no_nul = || memchr::memchr(0, bytes).is_none();
        self.starts_well(bytes)
            && match self.family {
                Family::Ascii => in_set(),
                Family::Identifier => {
                    in_set() && !(self.set.has(b'.') && has_dot_before(bytes, *b"/\\"))
                }
                Family::ModelRef => in_set() && !has_dot_before(bytes, *b".."),
                Family::Jwt => in_set() && is_three_parts(bytes),
                Family::Prompt => no_nul(),
                Family::NonBlank => no_nul() && !is_blank(bytes),
                Family::Sanitized => !has_control(bytes),
            }
    }
}

#[inline]
fn has_dot_before(bytes: &[u8], [x, y]: [u8; 2]) -> bool {
    let pairs = bytes.iter().zip(bytes.get(1..).unwrap_or_default());
    pairs.fold(false, |found, (&a, &b)| found | ((a == b'.') & ((b == x) | (b == y))))
}

const BLOCK: usize = 64;
/// A block, and the two bytes that can finish its last character.
const WINDOW: usize = BLOCK + 2;

fn has_control(mut bytes: &[u8]) -> bool {
    while let Some(window) = bytes.first_chunk::<WINDOW>() {
        if block_has_control(window) {
            return true;
        }
        bytes = bytes.get(BLOCK..).unwrap_or_default();
    }
    // Less than a window is left. Pad it with spaces to two blocks' worth.
    let mut padded = [b' '; BLOCK + WINDOW];
    padded.iter_mut().zip(bytes).for_each(|(slot, byte)| *slot = *byte);
    padded.first_chunk().is_some_and(block_has_control)
        || (bytes.len() > BLOCK && padded.last_chunk().is_some_and(block_has_control))
}

#[inline]
fn block_has_control(window: &[u8; WINDOW]) -> bool {
    let narrow = |a: u8| ((a < b' ') & (a != b'\t') & (a != b'\n') & (a != b'\r')) | (a == 0x7f);
    let ([a @ .., _, _], [_, b @ .., _], [_, _, c @ ..]) = (window, window, window);
    // 0xc2 and 0xe2, the only bytes that start a wide control, differ in bit 5 alone.
    let suspect = a.iter().fold(false, |found, &a| found | narrow(a) | (a | 0x20 == 0xe2));
    suspect
        && (a.iter().zip(b).zip(c))
            .fold(false, |found, ((&a, &b), &c)| found | narrow(a) | starts_wide_control(a, b, c))
}
