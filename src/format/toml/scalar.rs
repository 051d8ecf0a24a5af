//! Checks a TOML scalar, and gives its text in the form that the tree takes.

use std::borrow::Cow;

use toml_datetime::Datetime;
use toml_parser::decoder::{IntegerRadix, ScalarKind};
use toml_parser::{ParseError, Raw, Span};

/// Decodes `raw`, which is written `at`. It fails if that is malformed, so a field that the type
/// ignores is checked like any other.
pub(super) fn decode(raw: Raw<'_>, at: Span) -> Result<(ScalarKind, Cow<'_, str>), ParseError> {
    let (mut text, mut error) = (Cow::Borrowed(""), None);
    let kind = raw.decode_scalar(&mut text, &mut error);
    error.map_or(Ok(()), Err)?;
    // toml_parser leaves dates and some integers to be checked by whoever converts them.
    let text = match kind {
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

/// An integer in plain decimal, or `None` if it has no digits or holds anything else. toml_parser
/// has taken out its prefix and its underscores.
fn decimal(integer: Cow<'_, str>, radix: IntegerRadix) -> Option<Cow<'_, str>> {
    let radix = radix.value();
    let digits = integer.strip_prefix(['+', '-']).unwrap_or(&integer);
    if digits.is_empty() || !digits.chars().all(|char| char.is_digit(radix)) {
        return None;
    }
    let text = match (i128::from_str_radix(&integer, radix), u128::from_str_radix(&integer, radix))
    {
        (Ok(_), _) if radix == 10 && digits == integer => return Some(integer),
        (Ok(signed), _) => signed.to_string(),
        (_, Ok(unsigned)) => unsigned.to_string(),
        // Its own digits would pass for a float, and TOML never rounds an integer. No type takes this.
        _ => "1e999".to_owned(),
    };
    Some(text.into())
}
