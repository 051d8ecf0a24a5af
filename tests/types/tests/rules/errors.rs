//! Which error each bad input gets, written out and not taken from the model.

use input_validation::ValidationError::*;
use input_validation::*;
use naive_model::Verdict;
use naive_model::agree::Text;

pub fn invalid(char: char) -> Verdict {
    Err(InvalidCharacters { found: char.to_string() })
}

fn verdicts<T: Text>(cases: &[(&str, Verdict)]) {
    for (text, expected) in cases {
        assert_eq!(&T::try_from(*text).map(drop), expected, "{text:?}");
    }
}

#[test]
fn an_identifier_gets_the_earliest_error_that_applies() {
    verdicts::<Identifier>(&[
        ("a", Ok(())),
        ("-AZaz09_", Ok(())),
        ("", Err(Empty)),
        (&"\0".repeat(257), Err(TooLong { actual: 257, max: 256 })),
        (&"é".repeat(256), invalid('é')),
        ("a b./\0", Err(NullByte)),
        ("a b./", Err(PathTraversal)),
        ("..\\a", Err(PathTraversal)),
        ("..", invalid('.')),
        ("a/.", invalid('/')),
        ("a;b", invalid(';')),
        (" a", invalid(' ')),
        ("a\n", invalid('\n')),
    ]);
}

#[test]
fn a_model_ref_gets_the_earliest_error_that_applies() {
    verdicts::<ModelRef>(&[
        ("hf:meta-llama/Llama-3.1_8B", Ok(())),
        ("./a..b/..c/.../x", Err(PathTraversal)),
        ("./a..b/..c:d..:...", Ok(())),
        ("", Err(Empty)),
        ("../;\0", Err(NullByte)),
        (";a../b", Err(PathTraversal)),
        ("a..\\b", Err(PathTraversal)),
        ("..", Err(PathTraversal)),
        ("a/..", Err(PathTraversal)),
        ("a:..:b", Err(PathTraversal)),
        ("a; b", Err(ShellMetacharacter { char: ';' })),
        ("a ;b", invalid(' ')),
        ("a.\\b", invalid('\\')),
        ("a@b", invalid('@')),
    ]);
    verdicts::<ProviderModelRef>(&[
        ("vertex_ai/claude-3-5-sonnet@20240620", Ok(())),
        ("a/../b@c", Err(PathTraversal)),
        ("a@$b", Err(ShellMetacharacter { char: '$' })),
        ("a/*", invalid('*')),
    ]);
}

#[test]
fn prose_is_refused_only_for_what_its_type_names() {
    verdicts::<Prompt>(&[("", Ok(())), ("\x1b[0m\x1c\u{202e}", Ok(())), ("a\0", Err(NullByte))]);
    verdicts::<SanitizedText>(&[
        ("", Ok(())),
        ("a\tb\r\n", Ok(())),
        ("👩\u{200d}💻 می\u{200c}خواهم \u{200f} 🏴\u{e0067}\u{e007f}", Ok(())),
        ("\x1b\x07\0", Err(NullByte)),
        ("\x1b\x07", Err(AnsiEscape)),
        ("\x07\x1b", Err(ControlCharacter { char: '\x07' })),
        ("it\u{92}s", Err(ControlCharacter { char: '\u{92}' })),
    ]);
    verdicts::<NonBlank>(&[
        (" a ", Ok(())),
        ("", Err(Empty)),
        (" \0", Err(NullByte)),
        (" \t\n\u{a0}\u{3000}", Err(Blank)),
    ]);
}

#[test]
fn names_and_tokens_keep_to_their_grammars() {
    verdicts::<EnvName>(&[("_a1", Ok(())), ("1a-", invalid('1')), ("A=B", invalid('='))]);
    verdicts::<Scope>(&[("!#[]~", Ok(())), ("a\"", invalid('"')), ("a\\", invalid('\\'))]);
    let malformed = || Err(Malformed { expected: "three base64url parts joined by '.'" });
    verdicts::<Jwt>(&[
        ("aa.b-_.cccc", Ok(())),
        ("", Err(Empty)),
        (&"é".repeat(2049), Err(TooLong { actual: 4098, max: 4096 })),
        ("aa.bb.cc==", invalid('=')),
        ("aa.bb", malformed()),
        ("aa.bb.", malformed()),
        ("aa..cc", malformed()),
        ("aa.bb.cc.dd", malformed()),
        ("aa.bbbbb.cc", malformed()),
    ]);
}

#[test]
fn the_functions_take_their_limit_from_the_caller() {
    for (verdict, expected) in [
        (validate_identifier(&"a".repeat(300), 300), Ok(())),
        (validate_identifier("abc", 2), Err(TooLong { actual: 3, max: 2 })),
        (validate_identifier("", 0), Err(Empty)),
        (validate_prompt("", 0), Ok(())),
        (validate_prompt("日本語", 3), Ok(())),
        (validate_prompt("日本語\0", 3), Err(TooLong { actual: 4, max: 3 })),
        (validate_prompt(&"a".repeat(100_001), usize::MAX), Ok(())),
        (sanitize_string(&"a".repeat(100_001)).map(drop), Ok(())),
        (validate_hex_string("", 0), Ok(())),
        (validate_hex_string("", 2), Err(WrongLength { actual: 0, expected: 2 })),
        (validate_hex_string("é", 2), Err(WrongLength { actual: 1, expected: 2 })),
        (validate_hex_string("aé", 2), Err(InvalidHex { char: 'é' })),
        (validate_hex_string("x\0", 2), Err(NullByte)),
        (validate_hex_string("0xg", 3), Err(InvalidHex { char: 'x' })),
    ] {
        assert_eq!(verdict, expected);
    }
}

#[test]
fn a_range_is_half_open_and_refuses_nan() {
    for (value, inside) in
        [(0.0, true), (7.9, true), (8.0, false), (-0.1, false), (f64::NAN, false)]
    {
        let refusal = OutOfRange { value: value.to_string(), min: "0".into(), max: "8".into() };
        assert_eq!(validate_range(value, 0.0, 8.0).err(), (!inside).then_some(refusal));
    }
}

#[test]
fn an_at_sign_divides_the_parts_of_a_provider_model_ref() {
    use input_validation::{ModelRef, ProviderModelRef};
    for text in ["repo@..", "..@main", "a/..@b", "a@..:b", "a@..@b"] {
        assert_eq!(ProviderModelRef::try_from(text), Err(PathTraversal), "{text}");
        assert_eq!(ModelRef::try_from(text).unwrap_err().code(), "invalid_characters", "{text}");
    }
    for text in ["a..b@v1..2", "a@...", "a..@..b", ".@."] {
        assert!(ProviderModelRef::try_from(text).is_ok(), "{text}");
    }
}
