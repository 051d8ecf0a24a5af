//! Did-you-mean.

/// Longer text is no misspelt name, and is not compared.
const LONGEST: usize = 64;
const SEPARATORS: [char; 3] = ['_', '-', ' '];

/// What is left of a name without its letter case and separators.
pub(crate) fn letters(name: &str) -> impl Iterator<Item = char> + '_ {
    name.chars().filter(|char| !SEPARATORS.contains(char)).flat_map(char::to_lowercase)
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

/// `name`, and how each of serde's `rename_all` rules may spell it. One word may also be two.
pub(crate) fn spellings(name: &str) -> Vec<String> {
    let mut all = vec![name.to_owned()];
    if name.len() <= LONGEST {
        let divided = divided(name).to_lowercase();
        let words = Vec::from_iter(divided.split('_').filter(|word| !word.is_empty()));
        all.extend(styles(&words));
        if let [word] = *words {
            let halves = (1..word.len()).filter_map(|at| word.split_at_checked(at));
            all.extend(halves.flat_map(|(start, end)| styles(&[start, end])));
        }
    }
    let mut seen = std::collections::HashSet::new();
    all.retain(|spelling| seen.insert(spelling.clone()));
    all
}

/// `name` with a `_` for each separator, and before each capital that follows a small letter.
pub(crate) fn divided(name: &str) -> String {
    let (mut divided, mut after_lower) = (String::new(), false);
    for char in name.chars() {
        divided.extend((after_lower && char.is_uppercase()).then_some('_'));
        divided.push(if SEPARATORS.contains(&char) { '_' } else { char });
        after_lower = char.is_lowercase();
    }
    divided
}

fn styles(words: &[&str]) -> [String; 8] {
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
