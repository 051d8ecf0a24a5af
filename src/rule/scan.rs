//! Quick passes that clear good text. A `true` is final. A `false` only sends the text
//! on to the exact check in `diagnose`.
//!
//! Loops over a block fold with `&` and `|` and never leave early, so they vectorise.

use super::diagnose::starts_wide_control;
use super::set::Ranges;
use super::shape::is_blank;
use super::{Family, TextRule};

impl TextRule {
    /// Whether the byte length alone settles the length of clean text.
    #[inline(always)]
    pub(super) fn surely_fits(&self, text: &str, max: usize) -> bool {
        let fewest_chars = if self.family.is_ascii() { text.len() } else { text.len().div_ceil(4) };
        text.len() <= max.min(self.max_bytes) && fewest_chars >= self.min
    }

    #[inline(always)]
    pub(super) fn surely_clean(&self, text: &str) -> bool {
        let bytes = text.as_bytes();
        let has_no_forbidden = || self.forbidden.is_none() || self.ascii_in_set(bytes);
        self.starts_well(bytes)
            && self.ends_well(bytes)
            && match self.family {
                Family::Ascii | Family::Jwt | Family::Email | Family::Hostname => {
                    self.in_set(bytes, |_, _| false)
                }
                Family::Identifier => {
                    let has_dot = self.set.has(b'.');
                    self.in_set(bytes, |a, b| has_dot & (a == b'.') & ((b == b'/') | (b == b'\\')))
                }
                Family::ModelRef => {
                    self.is_short_and_plain(bytes)
                        || self.in_set(bytes, |a, b| (a == b'.') & (b == b'.'))
                }
                Family::Prompt | Family::NonBlank => {
                    memchr::memchr(0, bytes).is_none() && has_no_forbidden()
                }
                Family::Sanitized | Family::Text => {
                    !has_control::<false>(bytes) && has_no_forbidden()
                }
                Family::Line => !has_control::<true>(bytes) && has_no_forbidden(),
                // Only a rule that allows a separator can hold a traversal that has a good form.
                Family::FileName => {
                    let has_separator = self.set.has(b'/') || self.set.has(b'\\');
                    !has_separator && !has_control::<true>(bytes) && self.ascii_in_set(bytes)
                }
            }
            && !(self.refuses_blank() && is_blank(bytes))
            && self.family.missed_form(bytes).is_none()
    }

    /// Whether every ASCII character is in the set.
    #[inline(always)]
    fn ascii_in_set(&self, bytes: &[u8]) -> bool {
        bytes.iter().fold(true, |all, &byte| all & (!byte.is_ascii() | self.set.has(byte)))
    }

    /// Whether `bytes` is too short for vector code, in the set, and has at most one dot.
    #[inline(always)]
    fn is_short_and_plain(&self, bytes: &[u8]) -> bool {
        bytes.len() <= LANES
            && bytes.iter().fold(0u8, |sum, &byte| sum.wrapping_add(self.set.weight(byte))) <= 1
    }

    /// Whether every byte is in the set, and no two neighbours are `suspect`.
    #[inline(always)]
    fn in_set(&self, bytes: &[u8], suspect: impl Fn(u8, u8) -> bool) -> bool {
        let (Some((&last, these)), Some(nexts)) = (bytes.split_last(), bytes.get(1..)) else {
            return true;
        };
        let by_blocks = match &self.set.ranges {
            Some(ranges) => in_ranges(these, nexts, ranges, &suspect),
            None => None,
        };
        let by_table = || these.iter().zip(nexts).all(|(&a, &b)| self.set.has(a) && !suspect(a, b));
        self.set.has(last) & by_blocks.unwrap_or_else(by_table)
    }
}

const LANES: usize = 16;

/// The end of `bytes` as a block. It overlaps the block before it, which spares a loop over the
/// remainder. Where there is only half a block or more, its two halves overlap.
#[inline(always)]
fn last_block(bytes: &[u8]) -> Option<[u8; LANES]> {
    if let Some(block) = bytes.last_chunk() {
        return Some(*block);
    }
    let halves: [[u8; LANES / 2]; 2] = [*bytes.first_chunk()?, *bytes.last_chunk()?];
    halves.as_flattened().try_into().ok()
}

/// `None` if there is less than half a block.
#[inline(always)]
fn in_ranges(
    these: &[u8],
    nexts: &[u8],
    ranges: &Ranges,
    suspect: impl Fn(u8, u8) -> bool,
) -> Option<bool> {
    let mut faults = [0; LANES];
    mark_faults(&mut faults, &last_block(these)?, &last_block(nexts)?, ranges, &suspect);
    for (block, next_block) in these.as_chunks().0.iter().zip(nexts.as_chunks().0) {
        mark_faults(&mut faults, block, next_block, ranges, &suspect);
    }
    Some(faults == [0; LANES])
}

#[inline(always)]
fn mark_faults(
    faults: &mut [u8; LANES],
    these: &[u8; LANES],
    nexts: &[u8; LANES],
    ranges: &Ranges,
    suspect: impl Fn(u8, u8) -> bool,
) {
    for ((fault, &a), &b) in faults.iter_mut().zip(these).zip(nexts) {
        let inside = ranges
            .iter()
            .fold(false, |inside, &(low, width)| inside | (a.wrapping_sub(low) < width));
        *fault |= u8::from(!inside | suspect(a, b));
    }
}

const BLOCK: usize = 64;
/// A block, and the two bytes that can finish its last character.
const WINDOW: usize = BLOCK + 2;

/// Whether `bytes` holds a control character. For `ONE_LINE`, tabs and line breaks count too.
fn has_control<const ONE_LINE: bool>(mut bytes: &[u8]) -> bool {
    while let Some(window) = bytes.first_chunk::<WINDOW>() {
        if block_has_control::<ONE_LINE>(window) {
            return true;
        }
        bytes = bytes.get(BLOCK..).unwrap_or_default();
    }
    // Less than a window is left, as is usual for a name or a title.
    if !may_have_control::<ONE_LINE>(bytes) {
        return false;
    }
    // Pad it with spaces to two blocks' worth.
    let mut padded = [b' '; BLOCK + WINDOW];
    padded.iter_mut().zip(bytes).for_each(|(slot, byte)| *slot = *byte);
    padded.first_chunk().is_some_and(block_has_control::<ONE_LINE>)
        || (bytes.len() > BLOCK && padded.last_chunk().is_some_and(block_has_control::<ONE_LINE>))
}

#[inline(always)]
fn is_narrow_control<const ONE_LINE: bool>(byte: u8) -> bool {
    let is_layout = (byte == b'\t') | (byte == b'\n') | (byte == b'\r');
    ((byte < b' ') & (ONE_LINE | !is_layout)) | (byte == 0x7f)
}

/// Whether a byte is a control character, or is 0xc2 or 0xe2 and so may start one.
#[inline(always)]
fn may_have_control<const ONE_LINE: bool>(bytes: &[u8]) -> bool {
    let any = |bytes: &[u8]| {
        bytes
            .iter()
            .fold(false, |found, &a| found | is_narrow_control::<ONE_LINE>(a) | (a | 0x20 == 0xe2))
    };
    match last_block(bytes) {
        Some(last) => any(&last) || bytes.as_chunks::<LANES>().0.iter().any(|block| any(block)),
        None => any(bytes),
    }
}

#[inline]
fn block_has_control<const ONE_LINE: bool>(window: &[u8; WINDOW]) -> bool {
    let ([a @ .., _, _], [_, b @ .., _], [_, _, c @ ..]) = (window, window, window);
    let any = |test: fn(u8) -> bool| a.iter().fold(false, |found, &a| found | test(a));
    let triples = || a.iter().zip(b).zip(c).map(|((&a, &b), &c)| (a, b, c));
    // Each test for a wide control is dearer than the last, and clears most of what the last
    // could not. One starts with 0xc2, or has 0xe2 first and 0xa6 to 0xae third.
    any(is_narrow_control::<ONE_LINE>)
        || (any(|a| a | 0x20 == 0xe2)
            && triples().fold(false, |found, (a, _, c)| {
                found | (a == 0xc2) | ((a == 0xe2) & (c.wrapping_sub(0xa6) < 9))
            })
            && triples()
                .fold(false, |found, (a, b, c)| found | starts_wide_control(a, b, c, ONE_LINE)))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A scan that cleared nothing would still give right answers, only slowly.
    #[test]
    fn ordinary_text_never_needs_the_exact_check() {
        let many_ranges = TextRule::ascii("acegikmo");
        for (rule, piece) in [
            (TextRule::IDENTIFIER, "aZ0_-"),
            (TextRule::IDENTIFIER.allow("./\\"), "a.b/c\\"),
            (TextRule::MODEL_REF, "hf:a/b-3.1"),
            (TextRule::MODEL_REF, "a."),
            (many_ranges, "ace"),
            (TextRule::PROMPT, "a\x1bé"),
            (TextRule::NON_BLANK, "a é"),
            (TextRule::TEXT.min_chars(1), "a\t\n ~¡語\u{2028}…😀"),
            (TextRule::LINE.min_chars(1), "a ~¡語\u{200d}\u{2027}\u{202f}…😀"),
            (TextRule::LINE.forbid("<>"), "a é="),
            (TextRule::SANITIZED_TEXT, "a\t\r\n ~¡語\u{200d}\u{2029}\u{202f}\u{206a}…⨪😀"),
        ] {
            for length in 1..=200 {
                let text: String = piece.chars().cycle().take(length).collect();
                assert!(rule.surely_fits(&text, rule.max) && rule.surely_clean(&text), "{text:?}");
            }
        }
        assert!(TextRule::JWT.surely_clean("eyJhbGciOiJIUzI1NiJ9.e30.c2ln"));
    }

    #[test]
    fn the_usual_sets_take_the_quickest_way() {
        assert!(TextRule::MODEL_REF.is_short_and_plain(b"llama3.1:8b"));
        let ranges = TextRule::IDENTIFIER.set.ranges.unwrap();
        assert_eq!(ranges[..5], [(b'-', 1), (b'0', 10), (b'A', 26), (b'_', 1), (b'a', 26)]);
        assert_eq!(in_ranges(&[b'b'; LANES], &[b'b'; LANES], &ranges, |_, _| false), Some(true));
    }
}
