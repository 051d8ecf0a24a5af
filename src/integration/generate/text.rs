//! Text from a rule's alphabet.

use std::cmp::Ordering;

use super::Recipe;
use crate::rule::TextRule;

/// Generated text is at most this much longer than its rule's minimum.
pub(super) const MOST_EXTRA_CHARS: usize = 1 << 22;

/// Characters of every UTF-8 length, and the neighbours of those that rules refuse.
const WIDE: [char; 16] = [
    'é',
    'я',
    'ع',
    '語',
    '😀',
    '\u{a0}',
    '\u{200d}',
    '\u{200f}',
    '\u{2028}',
    '\u{2029}',
    '\u{202f}',
    '\u{2065}',
    '\u{206a}',
    '\u{feff}',
    '\u{e0067}',
    char::MAX,
];

/// Draws characters at random. If `T` refuses the result, for its shape or by a function,
/// varies the rule's example instead.
pub(super) fn generate<T: TryFrom<String>>(rule: &TextRule, recipe: &Recipe) -> Option<T> {
    let max = rule.most_chars().min(rule.min.saturating_add(MOST_EXTRA_CHARS));
    let length = recipe.length(rule.min, max, recipe.picks.len());
    let wide = WIDE.into_iter().filter(|c| rule.allows_next(c.to_string().as_bytes()));
    let alphabet: Vec<char> = rule.set.members().chain(wide).collect();
    let [firsts, lasts] = [&rule.first, &rule.last]
        .map(|end| end.as_ref().map(|set| set.members().collect::<Vec<char>>()));

    let mut picks = recipe.picks.iter().copied().cycle();
    let drawn = (0..length).map(|position| {
        let first = firsts.as_ref().filter(|_| position == 0);
        let last = lasts.as_ref().filter(|_| position == length.saturating_sub(1));
        choose(first.or(last).unwrap_or(&alphabet), picks.next().unwrap_or(0))
    });
    T::try_from(drawn.collect())
        .ok()
        .or_else(|| vary(&rule.sample(), &alphabet, length, &recipe.picks))
}

/// Rises with `pick`, so that a smaller pick is a plainer choice.
fn index(count: usize, pick: u32) -> usize {
    ((count as u64).saturating_mul(pick.into()) >> 32) as usize
}

fn choose(alphabet: &[char], pick: u32) -> char {
    alphabet.get(index(alphabet.len(), pick)).copied().unwrap_or_default()
}

/// Makes one edit for each pick, then stretches or cuts the text to `length`. It keeps each
/// step only if `T` accepts the result.
fn vary<T: TryFrom<String>>(
    example: &str,
    alphabet: &[char],
    length: usize,
    picks: &[u32],
) -> Option<T> {
    let mut chars: Vec<char> = example.chars().collect();
    let mut value = T::try_from(example.to_owned()).ok();
    let mut attempt =
        |chars: &mut Vec<char>, at: usize, removed: usize, added: usize, char: char| {
            let (head, tail) =
                (chars.iter().take(at), chars.iter().skip(at.saturating_add(removed)));
            let edited: Vec<char> =
                head.chain(std::iter::repeat_n(&char, added)).chain(tail).copied().collect();
            let accepted = T::try_from(edited.iter().collect())
                .map(|new| (value, *chars) = (Some(new), edited));
            accepted.is_ok()
        };
    for &pick in picks {
        let at = index(chars.len().saturating_add(1), pick.rotate_left(12));
        let (removed, added) = match chars.len().cmp(&length) {
            Ordering::Less => (0, 1 << (pick & 1)),
            Ordering::Equal => (1, 1),
            Ordering::Greater => (1, 0),
        };
        attempt(&mut chars, at, removed, added, choose(alphabet, pick));
    }
    let (extra, lacking) = (chars.len().saturating_sub(length), length.saturating_sub(chars.len()));
    let places: Vec<(usize, char)> = chars.iter().copied().enumerate().rev().collect();
    for (at, char) in places {
        if attempt(&mut chars, at, extra, lacking, char) {
            break;
        }
    }
    value
}
