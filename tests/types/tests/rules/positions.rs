//! The quick scans work in blocks, so a fault is put at every place in and across them.

use input_validation::ValidationError::*;
use input_validation::*;
use naive_model::rule::{Base, Rule};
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

/// The first three differ in what they do beyond ASCII.
fn rules() -> [(TextRule, Rule); 9] {
    [
        (Identifier::RULE, Base::Identifier.rule()),
        (SanitizedText::RULE, Base::SanitizedText.rule()),
        (NonBlank::RULE, Base::NonBlank.rule()),
        (ModelRef::RULE, Base::ModelRef.rule()),
        (ProviderModelRef::RULE, Rule::provider_model_ref()),
        (Prompt::RULE, Base::Prompt.rule()),
        (Scope::RULE, Base::Scope.rule()),
        (EnvName::RULE, Base::EnvName.rule()),
        (Jwt::RULE, Base::Jwt.rule()),
    ]
}

#[test]
fn every_unicode_scalar_alone_gets_the_verdict_of_the_model() {
    let rules = rules();
    for char in char::MIN..=char::MAX {
        let text = &char.to_string();
        for (rule, model) in &rules[..3] {
            assert_eq!(rule.validate(text), model.check(text), "{char:?}");
        }
        assert_eq!(validate_hex_string(text, 1), text::hex(text, 1));
    }
}

/// Long text takes other code than short text, with its own idea of where a set ends.
#[test]
fn the_edges_of_each_set_hold_in_short_and_long_text() {
    let (rules, long) = (rules(), "a".repeat(70));
    for char in ('\0'..='\u{100}').chain('\u{2000}'..='\u{2080}') {
        for text in [format!("{char}"), format!("a{char}{long}"), format!("aa.{long}.a{char}")] {
            for (rule, model) in &rules {
                assert_eq!(rule.validate(&text), model.check(&text), "{text:?}");
            }
            let length = text.chars().count();
            assert_eq!(validate_hex_string(&text, length), text::hex(&text, length));
        }
    }
}

#[test]
fn a_set_of_any_number_of_ranges_holds_in_long_text() {
    for count in 1..=12 {
        let members: String = ('A'..='Z').step_by(2).take(count).collect();
        let rule = TextRule::ascii(&members);
        for char in '\x01'..='\x7f' {
            let expected = if members.contains(char) { Ok(()) } else { invalid(char) };
            assert_eq!(rule.validate(&format!("A{char}{}", "A".repeat(40))), expected);
        }
    }
}
