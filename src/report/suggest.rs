//! Did-you-mean.

/// Longer text is no misspelt name, and is not compared.
const LONGEST: usize = 64;
const SEPARATORS: [char; 3] = ['_', '-', ' '];

/// What is left of a name without its letter case and separators.
fn letters(name: &str) -> impl Iterator<Item = char> + '_ {
    name.chars().filter(|char| !SEPARATORS.contains(char)).flat_map(char::to_lowercase)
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
