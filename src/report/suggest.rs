//! Did-you-mean.

/// Longer text is no misspelt name, and is not compared.
const LONGEST: usize = 64;

fn letters(name: &str) -> impl Iterator<Item = char> + '_ {
    name.chars().filter(|char| !matches!(char, '_' | '-' | ' ')).flat_map(char::to_lowercase)
}

/// Whether the names differ only in letter case and separators.
pub(crate) fn same_name(one: &str, other: &str) -> bool {
    letters(one).eq(letters(other))
}

/// The choice that `word` most likely misspells. A name may have one slip from three letters on,
/// two from eight, and three from twelve.
pub(crate) fn nearest<'a>(
    word: &str,
    choices: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    if word.len() > LONGEST {
        return None;
    }
    let typed: String = letters(word).collect();
    let near = choices.into_iter().filter(|choice| *choice != word).filter_map(|choice| {
        let meant: String = letters(choice).collect();
        let allowed = match meant.chars().count() {
            0..3 => 0,
            3..8 => 1,
            length => (length / 4).min(3),
        };
        let slips = strsim::osa_distance(&typed, &meant);
        (slips <= allowed).then_some((slips, choice))
    });
    near.min_by_key(|(slips, _)| *slips).map(|(_, choice)| choice)
}

/// A lower-case name as each of serde's `rename_all` rules would spell it.
pub(crate) fn spellings(name: &str) -> [String; 8] {
    let words: Vec<&str> = name.split(['_', '-']).collect();
    let capital = |word: &&str| {
        let mut letters = word.chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect::<String>()
    };
    let camel =
        words.iter().take(1).map(|&word| word.to_owned()).chain(words.iter().skip(1).map(capital));
    let (snake, kebab) = (words.join("_"), words.join("-"));
    let [upper_snake, upper_kebab] = [&snake, &kebab].map(|name| name.to_uppercase());
    let pascal = words.iter().map(capital).collect();
    [
        snake,
        kebab,
        camel.collect(),
        pascal,
        upper_snake,
        upper_kebab,
        words.concat(),
        words.concat().to_uppercase(),
    ]
}
