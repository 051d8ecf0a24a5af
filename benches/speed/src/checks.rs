//! Single checks on strings.

use std::hint::black_box;

use input_validation::*;

use crate::bodies::{DIGEST, ID, MODEL, prose};
use crate::timing::{compare, heading, side};

/// As many whole copies of `text` as fit in 100 KB.
fn fill(text: &str) -> String {
    text.repeat(100_000 / text.len())
}

pub fn has_no_control(text: &str) -> bool {
    !text.chars().any(char::is_control)
}

#[derive(validator::Validate, garde::Validate)]
struct Address<'a> {
    #[validate(email)]
    #[garde(email)]
    text: &'a str,
}

/// The peers' nearest rule to `Line<1, 1000>`. It leaves out the bidirectional overrides and the
/// check for white space alone, which only helps them.
#[derive(validator::Validate, garde::Validate)]
struct Subject<'a> {
    #[validate(length(min = 1, max = 1000), non_control_character)]
    #[garde(length(chars, min = 1, max = 1000), custom(no_control))]
    text: &'a str,
}

fn no_control(text: &str, (): &()) -> garde::Result {
    if has_no_control(text) { Ok(()) } else { Err(garde::Error::new("holds a control character")) }
}

/// Ours builds the type, so its copy of the text counts. The peers check text that they borrow.
fn everyday() {
    use garde::Validate as Garde;
    use validator::Validate as Validator;

    for text in ["zoe@example.com", "firstname.lastname+news@mail.department.example.co.uk"] {
        let peers = vec![
            (
                "validator",
                side(text, |text| Validator::validate(&Address { text }).is_ok()),
                Some(1.0),
            ),
            ("garde", side(text, |text| Garde::validate(&Address { text }).is_ok()), Some(1.0)),
        ];
        let ours = side(text, |text| black_box(Email::try_from(text)).is_ok());
        compare(&format!("`Email`, {} characters", text.len()), ours, peers);
    }
    let long = prose(500).replace('\n', " ");
    for (name, text) in [
        ("an ASCII name", "Ada Lovelace"),
        ("a name with accents", "Zoë Müller-Ødegård"),
        ("a Japanese title", "来週の会議の資料についてのご確認のお願い"),
        ("500 characters", &long),
    ] {
        let peers = vec![
            (
                "validator",
                side(text, |text| Validator::validate(&Subject { text }).is_ok()),
                Some(1.0),
            ),
            ("garde", side(text, |text| Garde::validate(&Subject { text }).is_ok()), Some(1.0)),
        ];
        let ours = side(text, |text| black_box(Line::<1, 1000>::try_from(text)).is_ok());
        compare(&format!("`Line`, {name}"), ours, peers);
    }
    let text = &*prose(100_000).replace('\n', " ");
    for (name, ours) in [
        ("Line", side(text, |text| black_box(Line::<1, 100_000>::try_from(text)).is_ok())),
        ("Text", side(text, |text| black_box(Text::<1, 100_000>::try_from(text)).is_ok())),
    ] {
        let peers = vec![("`chars().any(is_control)`", side(text, has_no_control), Some(0.15))];
        compare(&format!("`{name}`, 100 KB of ASCII"), ours, peers);
    }
}

pub fn run() {
    heading("Single checks");
    for (size, bytes, target) in [("100 bytes", 100, None), ("100 KB", 100_000, Some(1.2))] {
        let text = &*prose(bytes);
        let memchr = side(text, |text| memchr::memchr(0, text.as_bytes()).is_none());
        let ours = side(text, |text| validate_prompt(text, 100_000).is_ok());
        compare(
            &format!("`validate_prompt`, {size}"),
            ours,
            vec![("one memchr pass", memchr, target)],
        );
    }
    for (script, text, target) in [
        ("ASCII", prose(100_000), 0.15),
        ("Chinese", fill("模型会根据“提示”生成一段文字，然后停止。"), 0.5),
        ("Arabic", fill("يكتب النموذج نصا قصيرا ثم يتوقف. "), 0.5),
        ("emoji", fill("😀👩\u{200d}🚀❤\u{fe0f}🎉"), 0.5),
    ] {
        // Building the type, so the copy counts too.
        let ours = side(&*text, |text| black_box(SanitizedText::try_from(text)).is_ok());
        let peers = vec![("`chars().any(is_control)`", side(&*text, has_no_control), Some(target))];
        compare(&format!("`SanitizedText`, 100 KB of {script}"), ours, peers);
    }
    everyday();
    for length in [5, 11, 36, 100] {
        let cycle = |text: &str| text.chars().cycle().take(length).collect::<String>();
        let (id, model) = (cycle("gpu-Pool_01"), cycle("hf:o.1/Llama-3.1-8B"));
        let peers =
            vec![("regex", side(&*id, |id| id.len() <= 256 && ID.is_match(id)), Some(0.25))];
        compare(
            &format!("`validate_identifier`, {length} characters"),
            side(&*id, |id| validate_identifier(id, 256).is_ok()),
            peers,
        );
        // The regex leaves out the traversal check, which only helps it.
        let peers = vec![(
            "regex",
            side(&*model, |model| model.len() <= 512 && MODEL.is_match(model)),
            Some(0.25),
        )];
        compare(
            &format!("`validate_model_ref`, {length} characters"),
            side(&*model, |model| validate_model_ref(model).is_ok()),
            peers,
        );
    }
    let const_hex = side(DIGEST, |digest| digest.len() == 64 && const_hex::check_raw(digest));
    let ours = side(DIGEST, |digest| validate_hex_string(digest, 64).is_ok());
    compare("`validate_hex_string`, 64 digits", ours, vec![("const-hex", const_hex, Some(1.5))]);
}
