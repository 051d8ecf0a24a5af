//! Ten times the usual size, and far past the limit.

use std::hint::black_box;

use input_validation::{Prompt, TextRule, text_type};

use crate::bodies::prose;
use crate::memory::peak;
use crate::timing::{compare, heading, side};

text_type! {
    struct LongPrompt = TextRule::PROMPT.max_chars(1_000_000);
    struct LongText = TextRule::SANITIZED_TEXT.max_chars(1_000_000);
    struct LongId = TextRule::IDENTIFIER.max_chars(1_000_000);
}

/// Prints the times, and returns the row of peaks.
fn tenfold<T: for<'a> TryFrom<&'a str>>(name: &str, large: &str) -> String {
    let usual = &large[..large.len() / 10];
    let build = |text: &str| black_box(T::try_from(text)).is_ok();
    compare(
        &format!("{name}, 1 MB"),
        side(large, build),
        vec![("100 KB", side(usual, build), None)],
    );
    format!("| {name} | {} | {} |", peak(|| build(usual)), peak(|| build(large)))
}

pub fn run() {
    heading("Ten times the size");
    let text = prose(1_000_000);
    let peaks = [
        tenfold::<LongPrompt>("a prompt", &text),
        tenfold::<LongText>("sanitized text", &text),
        tenfold::<LongId>("an identifier", &"a".repeat(1_000_000)),
    ];
    let huge = &*prose(10_000_000);
    let copy = side(huge, |huge| !black_box(huge.to_owned()).is_empty());
    compare(
        "refusing a 10 MB `Prompt`",
        side(huge, |huge| Prompt::try_from(huge).is_err()),
        vec![("one copy of it", copy, None)],
    );
    println!("\n| Peak heap, bytes | 100 KB | 1 MB |\n| --- | ---: | ---: |\n{}", peaks.join("\n"));
    println!("\nRefusing a 10 MB `Prompt` allocates {} bytes.", peak(|| Prompt::try_from(huge)));
}
