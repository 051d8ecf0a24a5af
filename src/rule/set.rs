//! Sets of ASCII characters, and the `A-Za-z0-9_-` notation for them.

use std::fmt;

/// A set of ASCII characters.
#[derive(Clone, Copy)]
pub(crate) struct AsciiSet {
    /// Every byte's [`weight`](Self::weight).
    table: [u8; 256],
    /// The same set as ranges, each its lowest byte and its width, if they are this few.
    /// Vector code can compare with ranges, where it cannot look up a table.
    pub(super) ranges: Option<Ranges>,
}

const OUTSIDE: u8 = 2;

pub(super) type Ranges = [(u8, u8); 6];

#[expect(clippy::indexing_slicing, reason = "a `u8` cannot miss a table of 256")]
impl AsciiSet {
    pub(crate) const EMPTY: Self = Self { table: [OUTSIDE; 256], ranges: None };

    #[inline]
    pub(crate) const fn has(&self, byte: u8) -> bool {
        self.weight(byte) < OUTSIDE
    }

    /// 0 for a member, but 1 for a member that is `.`, and 2 for any other byte. So one sum
    /// shows that text is in the set and has no two dots.
    #[inline]
    pub(super) const fn weight(&self, byte: u8) -> u8 {
        self.table[byte as usize]
    }

    const fn insert(&mut self, byte: u8) {
        self.table[byte as usize] = (byte == b'.') as u8;
    }

    const fn remove(&mut self, byte: u8) {
        self.table[byte as usize] = OUTSIDE;
    }
}

impl AsciiSet {
    /// The characters of `notation`, or what is wrong with it.
    pub(crate) const fn parse(notation: &str) -> Result<Self, &'static str> {
        if notation.is_empty() {
            return Err("a character set is empty");
        }
        if !notation.is_ascii() {
            return Err("a character set may hold only ASCII");
        }
        let (mut set, mut rest) = (Self::EMPTY, notation.as_bytes());
        loop {
            let (low, high);
            (low, high, rest) = match rest {
                [low, b'-', high, rest @ ..] => (*low, *high, rest),
                [one, rest @ ..] => (*one, *one, rest),
                [] => return Ok(Self { ranges: set.find_ranges(), ..set }),
            };
            if low > high {
                return Err("a range in a character set runs backwards; put a plain '-' last");
            }
            if low == 0 {
                return Err("a character set may not hold NUL");
            }
            let mut byte = low;
            while byte <= high {
                set.insert(byte);
                byte = byte.wrapping_add(1);
            }
        }
    }

    /// The members of either.
    pub(crate) const fn union(mut self, other: &Self) -> Self {
        let mut byte = 0u8;
        while byte.is_ascii() {
            if other.has(byte) {
                self.insert(byte);
            }
            byte = byte.wrapping_add(1);
        }
        Self { ranges: self.find_ranges(), ..self }
    }

    /// The members that `other` lacks.
    pub(crate) const fn without(mut self, other: &Self) -> Self {
        let mut byte = 0u8;
        while byte.is_ascii() {
            if other.has(byte) {
                self.remove(byte);
            }
            byte = byte.wrapping_add(1);
        }
        Self { ranges: self.find_ranges(), ..self }
    }

    /// Spare places repeat the last range, and the compiler drops the repeats.
    const fn find_ranges(&self) -> Option<Ranges> {
        let mut ranges: Ranges = [(0, 0); 6];
        let (mut spare, mut low, mut byte): (&mut [(u8, u8)], _, _) = (&mut ranges, 0u8, 0u8);
        while byte.is_ascii() {
            let next = byte.wrapping_add(1);
            if !self.has(byte) {
                low = next;
            } else if !self.has(next) {
                let mut rest = &mut *spare;
                while let [range, tail @ ..] = rest {
                    (*range, rest) = ((low, next.wrapping_sub(low)), tail);
                }
                let [_, tail @ ..] = spare else { return None };
                spare = tail;
            }
            byte = next;
        }
        Some(ranges)
    }

    pub(crate) const fn is_subset(&self, other: &Self) -> bool {
        let mut byte = 0u8;
        while byte.is_ascii() {
            if self.has(byte) && !other.has(byte) {
                return false;
            }
            byte = byte.wrapping_add(1);
        }
        true
    }

    pub(crate) const fn is_empty(&self) -> bool {
        self.is_subset(&Self::EMPTY)
    }

    /// The members, plainest first: `a-z`, `A-Z`, `0-9`, punctuation, the rest.
    pub(crate) fn members(&self) -> impl Iterator<Item = char> + '_ {
        let letters_and_digits = ('a'..='z').chain('A'..='Z').chain('0'..='9');
        let punctuation = ('!'..='~').filter(char::is_ascii_punctuation);
        let rest = ('\0'..=' ').rev().chain(['\x7f']);
        letters_and_digits.chain(punctuation).chain(rest).filter(|&c| self.has(c as u8))
    }

    /// The members that pass `keep`, as runs of neighbours in code order.
    pub(crate) fn runs(&self, keep: impl Fn(&u8) -> bool) -> Vec<(u8, u8)> {
        let mut runs: Vec<(u8, u8)> = Vec::new();
        for byte in (0..=0x7f).filter(|byte| self.has(*byte) && keep(byte)) {
            match runs.last_mut() {
                Some((_, high)) if high.wrapping_add(1) == byte => *high = byte,
                _ => runs.push((byte, byte)),
            }
        }
        runs
    }
}

/// Whether `notation` was probably pasted from a regular expression, where it means another set:
/// it has an escape, a `^` first, or brackets around it.
pub(super) const fn looks_like_regex(notation: &str) -> bool {
    let mut rest = notation.as_bytes();
    if let [b'^', _, ..] | [b'[', _, .., b']'] | [b'[', _, .., b']', b'+' | b'*' | b'$'] = rest {
        return true;
    }
    while let [byte, tail @ ..] = rest {
        if let (b'\\', [b'-' | b'.' | b'd' | b's' | b'w', ..]) = (byte, tail) {
            return true;
        }
        rest = tail;
    }
    false
}

/// A set that lacks no more printable characters than this is worded by those that it lacks.
const MOST_EXCEPTIONS: usize = 10;

/// For people: `0-9 A-Z a-z - _`, or `printable ASCII except space`.
impl fmt::Display for AsciiSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = |c: char| match c {
            ' ' => "space".to_owned(),
            '!'..='~' => c.to_string(),
            _ => c.escape_debug().to_string(),
        };
        let lacking: Vec<String> = (' '..='~').filter(|&c| !self.has(c as u8)).map(name).collect();
        let mut words = Vec::new();
        if lacking.len() <= MOST_EXCEPTIONS {
            words.extend(self.members().filter(char::is_ascii_control).map(name));
            words.extend((!words.is_empty()).then(|| "and".to_owned()));
            words.push("printable ASCII".to_owned());
            words.extend((!lacking.is_empty()).then(|| "except".to_owned()));
            words.extend(lacking);
        } else {
            words.extend(self.runs(u8::is_ascii_alphanumeric).into_iter().map(|(low, high)| {
                let (low, high) = (char::from(low), char::from(high));
                if low == high { low.to_string() } else { format!("{low}-{high}") }
            }));
            words.extend(self.members().filter(|c| !c.is_ascii_alphanumeric()).map(name));
        }
        f.write_str(&words.join(" "))
    }
}

impl fmt::Debug for AsciiSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[{self}]")
    }
}
