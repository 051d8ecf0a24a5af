//! Checks a TOML scalar, and gives its text in the form that the tree takes.

use std::borrow::Cow;

use toml_datetime::Datetime;
use toml_parser::decoder::{Encoding, IntegerRadix, ScalarKind};
use toml_parser::{ParseError, Raw, Span};

/// Decodes `raw`, which is written `at`. It fails if that is malformed, so a field that the type
/// ignores is checked like any other.
pub(super) fn decode(raw: Raw<'_>, at: Span) -> Result<(ScalarKind, Cow<'_, str>), ParseError> {
    let (mut text, mut error) = (Cow::Borrowed(""), None);
    let kind = raw.decode_scalar(&mut text, &mut error);
    error.map_or(Ok(()), Err)?;
    // toml_parser leaves dates and some integers to be checked by whoever converts them.
    let text = match kind {
        ScalarKind::String if raw.as_str().contains('\r') => Ok(with_plain_line_breaks(raw, at)),
        ScalarKind::String | ScalarKind::Boolean(_) | ScalarKind::Float => Ok(text),
        ScalarKind::Integer(radix) => decimal(text, radix).ok_or_else(|| {
            ParseError::new(format!(
                "{}; quote the value if it is text",
                radix.invalid_description()
            ))
        }),
        ScalarKind::DateTime => match text.parse::<Datetime>() {
            Ok(date) => Ok(date.to_string().into()),
            Err(error) => Err(ParseError::new(error.to_string())),
        },
    };
    text.map(|text| (kind, text)).map_err(|error| error.with_unexpected(at))
}

/// Decodes a valid multi-line string as if its lines ended in LF, which TOML allows. So a value is
/// the same however its file was saved. An escaped `\r` stays.
fn with_plain_line_breaks(raw: Raw<'_>, at: Span) -> Cow<'static, str> {
    let (written, mut text) = (raw.as_str().replace("\r\n", "\n"), String::new());
    let encoding = match written.starts_with('"') {
        true => Encoding::MlBasicString,
        false => Encoding::MlLiteralString,
    };
    let _ = Raw::new_unchecked(&written, Some(encoding), at).decode_scalar(&mut text, &mut ());
    text.into()
}

/// An integer in plain decimal, or `None` if it has no digits or holds anything else. toml_parser
/// has taken out its prefix and its underscores.
fn decimal(integer: Cow<'_, str>, radix: IntegerRadix) -> Option<Cow<'_, str>> {
    let radix = radix.value();
    let digits = integer.strip_prefix(['+', '-']).unwrap_or(&integer);
    if digits.is_empty() || !digits.chars().all(|char| char.is_digit(radix)) {
        return None;
    }
    // Most integers are in that form already. With 38 digits, any of them fits an `i128`.
    if radix == 10 && digits.len() == integer.len() && digits.len() <= 38 {
        return Some(integer);
    }
    let signed = i128::from_str_radix(&integer, radix).map(|whole| whole.to_string());
    let text = signed
        .or_else(|_| u128::from_str_radix(&integer, radix).map(|whole| whole.to_string()))
        // Its own digits would pass for a float, and TOML never rounds. No type takes this.
        .unwrap_or_else(|_| "1e999".to_owned());
    Some(text.into())
}
