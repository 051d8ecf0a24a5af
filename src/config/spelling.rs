//! How closely a variable's name matches a key, and how a type may have spelled that name.

use std::collections::HashSet;

const SEPARATORS: [char; 4] = ['_', '-', '.', ' '];
/// A longer name is only tried as it is.
const LONGEST: usize = 64;
/// In a name of up to this many words, any of them may be an acronym, as in `requireTLS`.
const MOST_WORDS_WITH_ACRONYMS: usize = 5;

/// From best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Closeness {
    Exact,
    /// Exact, once the variable's capitals are taken for small letters.
    InLowerCase,
    /// `REQUIRE_TLS` and `requireTLS`, or `GPT_4_1` and `gpt-4.1`.
    SameWords,
    /// `MYSERVICE` and `myService`, but not `14b` and `1-4b`.
    SameLetters,
}

pub(super) fn closeness(name: &str, key: &str) -> Option<Closeness> {
    if name == key {
        return Some(Closeness::Exact);
    } else if !may_match(name, key) {
        return None;
    } else if name.to_lowercase() == key {
        return Some(Closeness::InLowerCase);
    }
    let (name, key) = (words(name), words(key));
    match () {
        () if name.is_empty() => None,
        () if name == key => Some(Closeness::SameWords),
        () => (join(&name) == join(&key)).then_some(Closeness::SameLetters),
    }
}

/// A quick test that most pairs of names fail.
fn may_match(name: &str, key: &str) -> bool {
    fn plain(name: &str) -> impl Iterator<Item = u8> {
        name.bytes().filter(u8::is_ascii_alphanumeric).map(|byte| byte.to_ascii_lowercase())
    }
    !name.is_ascii() || !key.is_ascii() || plain(name).eq(plain(key))
}

/// What is left of a name without its letter case and separators. Names that match have the same.
pub(super) fn letters(name: &str) -> String {
    join(&words(name))
}

/// Two numbers stay apart.
fn join(words: &[String]) -> String {
    let mut joined = String::new();
    for word in words {
        if joined.ends_with(char::is_numeric) && word.starts_with(char::is_numeric) {
            joined.push('_');
        }
        joined.push_str(word);
    }
    joined
}

/// The words of a name, in lower case. A minus before a leading digit belongs to that number.
pub(super) fn words(name: &str) -> Vec<String> {
    let has_small_letters = name.contains(char::is_lowercase);
    let (mut words, mut word, mut before) = (Vec::new(), String::new(), None);
    let mut chars = name.chars().peekable();
    while let Some(char) = chars.next() {
        let after = chars.peek().copied();
        let is_sign = char == '-' && before.is_none() && after.is_some_and(char::is_numeric);
        let is_separator = SEPARATORS.contains(&char) && !is_sign;
        // In `HTTPServer`, the last capital of the run starts a word.
        let starts_a_word = has_small_letters
            && char.is_uppercase()
            && (!before.is_some_and(char::is_uppercase) || after.is_some_and(char::is_lowercase));
        if (is_separator || starts_a_word) && !word.is_empty() {
            words.push(std::mem::take(&mut word));
        }
        if !is_separator {
            word.extend(char.to_lowercase());
        }
        before = Some(char);
    }
    words.extend((!word.is_empty()).then_some(word));
    words
}

/// `name`, and its words in each style that serde's `rename_all` has.
pub(super) fn usual_spellings(name: &str) -> Vec<String> {
    let mut all = vec![name.to_owned(), name.to_lowercase()];
    if name.len() <= LONGEST {
        all.extend(styles(&words(name)));
    }
    distinct(all)
}

/// The same, and for a name of one word each way to read it as two.
pub(super) fn spellings(name: &str) -> Vec<String> {
    let mut all = usual_spellings(name);
    if let ([word], true) = (words(name).as_slice(), name.len() <= LONGEST) {
        for (start, end) in (1..word.len()).filter_map(|at| word.split_at_checked(at)) {
            all.extend(styles(&[start.to_owned(), end.to_owned()]));
        }
    }
    distinct(all)
}

pub(super) fn distinct(mut names: Vec<String>) -> Vec<String> {
    let mut seen = HashSet::new();
    names.retain(|name| seen.insert(name.clone()));
    names
}

fn styles(words: &[String]) -> Vec<String> {
    let lower = ["_", "-", ".", ""].map(|separator| words.join(separator));
    let upper = lower.clone().map(|name| name.to_uppercase());
    let capitalized = |word: &String| {
        let mut chars = word.chars();
        String::from_iter(chars.next().into_iter().flat_map(char::to_uppercase).chain(chars))
    };
    // camelCase and PascalCase, word by word.
    let mut mixed = vec![String::new()];
    for (index, word) in words.iter().enumerate() {
        let mut forms = vec![capitalized(word)];
        forms.extend((index == 0).then(|| word.clone()));
        forms.extend((words.len() <= MOST_WORDS_WITH_ACRONYMS).then(|| word.to_uppercase()));
        let longer =
            mixed.iter().flat_map(|start| forms.iter().map(move |end| format!("{start}{end}")));
        mixed = longer.collect();
    }
    lower.into_iter().chain(upper).chain(mixed).collect()
}

/// `maxSize` and `max-size` as `MAX_SIZE`, if a shell could name that.
pub(super) fn shout(key: &str) -> Option<String> {
    let words = words(key);
    let is_plain = |word: &String| word.bytes().all(|byte| byte.is_ascii_alphanumeric());
    (!words.is_empty() && words.iter().all(is_plain)).then(|| words.join("_").to_ascii_uppercase())
}

/// The index that `name` is, if it is all digits.
pub(super) fn index_in(name: &str) -> Option<usize> {
    let is_index = !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_digit());
    is_index.then(|| name.parse().unwrap_or(usize::MAX))
}
