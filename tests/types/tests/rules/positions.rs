//! The quick scans work in blocks, so a fault is put at every place in and across them.

use input_validation::ValidationError::*;
use input_validation::*;
use naive_model::rule::Base;
use naive_model::{Verdict, text};

use crate::errors::invalid;

/// Puts each piece after 0 to 200 bytes of `filler`, with every count up to 200 in all.
fn everywhere(check: impl Fn(&str) -> Verdict, filler: char, cases: &[(&str, Verdict)]) {
    // Padded with ASCII, so that wide fillers meet every alignment too.
    let run = |bytes: usize| {
        let width = filler.len_utf8();
        "a".repeat(bytes % width) + &filler.to_string().repeat(bytes / width)
    };
    let runs: Vec<String> = (0..=200).map(run).collect();
    for (piece, expected) in cases {
        for (position, before) in runs.iter().enumerate() {
            for after in &runs[..=200 - position] {
                let text = format!("{before}{piece}{after}");
                assert_eq!(&check(&text), expected, "{text:?}");
            }
        }
    }
}

#[test]
fn a_fault_in_a_name_is_found_at_every_position() {
    let shared = [("_", Ok(())), ("\0", Err(NullByte)), (" ", invalid(' ')), ("é", invalid('é'))];
    let identifier = |text: &str| Identifier::try_from(text).map(drop);
    everywhere(identifier, 'a', &shared);
    everywhere(identifier, 'a', &[(".\\", Err(PathTraversal))]);
    let dotted = TextRule::IDENTIFIER.allow("./");
    everywhere(|text| dotted.validate(text), 'a', &[("./", Err(PathTraversal))]);
    everywhere(validate_model_ref, 'a', &shared);
    let shell = Err(ShellMetacharacter { char: '`' });
    let cases = [("`", shell), ("../", Err(PathTraversal)), (":..:", Err(PathTraversal))];
    everywhere(validate_model_ref, 'a', &cases);
}

#[test]
fn a_fault_in_hex_is_found_at_every_position() {
    let bad = |char| Err(InvalidHex { char });
    let cases = [("F", Ok(())), ("\0", Err(NullByte)), ("g", bad('g')), ("é", bad('é'))];
    everywhere(|text| validate_hex_string(text, text.chars().count()), '0', &cases);
}

#[test]
fn a_fault_in_prose_is_found_at_every_position() {
    let prompt = |text: &str| Prompt::try_from(text).map(drop);
    everywhere(prompt, 'a', &[("\x1b", Ok(())), ("\0", Err(NullByte))]);
    everywhere(|text| NonBlank::try_from(text).map(drop), ' ', &[("a", Ok(()))]);
}

#[test]
fn a_control_character_is_found_at_every_position() {
    let control = |char| Err(ControlCharacter { char });
    let cases = [
        ("\u{9f}", control('\u{9f}')),
        ("\u{202e}", control('\u{202e}')),
        ("\x1b", Err(AnsiEscape)),
        ("\0", Err(NullByte)),
        ("\x7f", control('\x7f')),
        ("\u{2066}", control('\u{2066}')),
        ("\n\u{a0}\u{2029}", Ok(())),
    ];
    let sanitized = |text: &str| SanitizedText::try_from(text).map(drop);
    everywhere(sanitized, 'a', &cases);
    // A dash starts with the same two bytes as an override.
    everywhere(sanitized, '—', &cases[..3]);
}

#[test]
fn every_unicode_scalar_gets_the_verdict_of_the_model() {
    let rules = [
        (Identifier::RULE, Base::Identifier.rule()),
        (SanitizedText::RULE, Base::SanitizedText.rule()),
        (NonBlank::RULE, Base::NonBlank.rule()),
        (ModelRef::RULE, Base::ModelRef.rule()),
        (Prompt::RULE, Base::Prompt.rule()),
        (Scope::RULE, Base::Scope.rule()),
        (EnvName::RULE, Base::EnvName.rule()),
        (Jwt::RULE, Base::Jwt.rule()),
    ];
    for char in char::MIN..=char::MAX {
        let text = &char.to_string();
        // Beyond the last white space, the other rules would only repeat these three.
        for (rule, model) in &rules[..if char <= '\u{3000}' { rules.len() } else { 3 }] {
            assert_eq!(rule.validate(text), model.check(text), "{char:?}");
        }
        assert_eq!(validate_hex_string(text, 1), text::hex(text, 1));
    }
}
