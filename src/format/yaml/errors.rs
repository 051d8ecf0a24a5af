//! Says why a text is not one YAML document. No message quotes the text.

use granit_parser::{ErrorKind, ScanError};

use crate::document::Limits;
use crate::format::syntax;
use crate::report::{Location, Report};

pub(super) fn second_document(text: &str, offset: usize) -> Report {
    let reason = "a second document starts here; keep one document in each file";
    Report::unread("syntax", format!("syntax error: {reason}"), Some(Location::of(text, offset)))
}

pub(super) fn endless_alias(text: &str, offset: usize) -> Report {
    let message = "is too large: this alias is inside the value that it names, so it has no end";
    Report::unread("too_large", message, Some(Location::of(text, offset)))
}

pub(super) fn aliases_too_large(text: &str, offset: usize, limits: &Limits) -> Report {
    let message =
        format!("is too large with its aliases written out: the most is {} bytes", limits.bytes);
    Report::unread("too_large", message, Some(Location::of(text, offset)))
}

pub(super) fn template(text: &str, offset: usize) -> Report {
    let reason = "`{{` opens a map inside a map; quote the value, or fill in the template";
    syntax::error(text, offset, reason)
}

/// Words the parser's error ourselves, since its own message may quote the input.
pub(super) fn from_parser(error: &ScanError, text: &str, limits: &Limits) -> Report {
    let offset = error.marker().byte_offset().unwrap_or_default();
    let kind = error.kind();
    if matches!(kind, ErrorKind::RecursionLimitExceeded) {
        return limits.too_deep(text, offset);
    }
    if matches!(kind, ErrorKind::MappingValueNotAllowed | ErrorKind::SimpleKeyExpected)
        && let Some(space) = lookalike_space(text, offset)
    {
        return syntax::error(text, space, "a `:` needs a plain space after it");
    }
    match template_before(text, offset) {
        Some(braces) => template(text, braces),
        None => syntax::error(text, offset, cause(kind)),
    }
}

/// Where an unquoted value starts with `{{`, in the line of `offset` and not after it. The parser
/// fails on `{{ host }}:80` before it gives the events that the builder would refuse.
fn template_before(text: &str, offset: usize) -> Option<usize> {
    let start = text.get(..offset)?.rfind(['\n', '\r']).map_or(0, |end| end.saturating_add(1));
    let (before, _) = text.get(start..)?.split_once("{{")?;
    let braces = start.saturating_add(before.len());
    let starts_value = before.ends_with(' ') && before.trim_end().ends_with([':', '-']);
    (braces <= offset && starts_value && !before.contains(['"', '\''])).then_some(braces)
}

/// Where a non-breaking or wide space follows a `:`, in the line of `offset` or the one before.
/// The parser then takes the whole line for text, and fails only at the next key.
fn lookalike_space(text: &str, offset: usize) -> Option<usize> {
    let (before, after) = text.split_at_checked(offset)?;
    let start = before.rmatch_indices('\n').nth(1).map_or(0, |(at, _)| at);
    let lines = text.get(start..offset.saturating_add(after.find('\n').unwrap_or(after.len())))?;
    let mut spaces = lines.match_indices(|char: char| char.is_whitespace() && !char.is_ascii());
    let (at, _) = spaces.find(|&(at, _)| lines.get(..at).is_some_and(|key| key.ends_with(':')))?;
    Some(start.saturating_add(at))
}

fn cause(kind: &ErrorKind) -> &'static str {
    use ErrorKind as E;
    match kind {
        E::TabNotAllowed
        | E::TabInBlockIndentation
        | E::TabAtBlockScalarStart
        | E::TabInIndentation
        | E::TabInPlainScalar
        | E::InvalidBlockEntryWhitespace
        | E::InvalidMappingValueWhitespace => "a tab cannot indent; use spaces",
        E::InvalidIndentation
        | E::InvalidBlockScalarIndent
        | E::InvalidQuotedScalarIndent
        | E::InvalidFlowScalarIndent => {
            "the indentation is wrong; indent this line more than the key that it belongs to"
        }
        E::ExpectedBlockMappingKey => {
            "expected a key in line with those above; check the indentation and the quotes"
        }
        E::ExpectedBlockSequenceEntry => {
            "expected a `-` in line with those above; check the indentation"
        }
        E::SimpleKeyExpected | E::InvalidSimpleKey => {
            "expected a key; put `:` and a space after it, on the same line"
        }
        E::MappingValueNotAllowed | E::InvalidColonPlacement => {
            "this `:` cannot follow a key here; check the indentation, or quote text that holds it"
        }
        E::MappingKeyNotAllowed => "a `?` cannot start a key here; quote it if it is text",
        E::BlockSequenceEntryNotAllowed | E::BlockEntryInFlowCollection => {
            "a `-` cannot start an item here; start the list on its own line, or quote the text"
        }
        E::PlainScalarStartsWithDashFlowIndicator => "a `-` in brackets needs quotes",
        E::ExpectedNodeContent | E::UnexpectedEndOfPlainScalar => {
            "expected a value; add one, or quote text that starts with punctuation"
        }
        E::UnclosedFlowCollection { open: '[', .. } | E::UnexpectedEofFlowSequence => {
            "a `[` is not closed; add `]`"
        }
        E::UnclosedFlowCollection { .. }
        | E::UnexpectedEofFlowMapping
        | E::UnexpectedEofImplicitFlowMapping => "a `{` is not closed; add `}`",
        E::MismatchedFlowCollectionEnd { .. } | E::MisplacedFlowCollectionEnd => {
            "the brackets do not match; close `[` with `]`, and `{` with `}`"
        }
        E::ExpectedFlowSequenceSeparator => "expected `,` or `]`",
        E::ExpectedFlowMappingSeparator => "expected `,` or `}`",
        E::FlowMappingValueAdjacentCollection | E::ExpectedWhitespace => "expected a space",
        E::UnexpectedEof | E::UnexpectedEofBlockSequence | E::UnexpectedEofBlockMapping => {
            "the document ends too soon"
        }
        E::UnclosedQuotedScalar | E::DocumentIndicatorInQuotedScalar => {
            "a quote is not closed; close it"
        }
        E::InvalidTrailingSingleQuotedScalar | E::InvalidTrailingDoubleQuotedScalar => {
            "more follows a closing quote; quote the whole value, and escape the quotes in it"
        }
        E::UnknownQuotedScalarEscape
        | E::InvalidQuotedScalarHexEscape
        | E::InvalidUnicodeEscape => {
            "a backslash starts no valid escape; double it, or use single quotes"
        }
        E::InvalidLowSurrogateHexEscape
        | E::InvalidLowSurrogate
        | E::MissingLowSurrogate
        | E::UnpairedLowSurrogate => "an escape is half of a surrogate pair; give both",
        E::ZeroBlockScalarIndent | E::InvalidBlockScalarHeader => {
            "text after `|` or `>` starts on the next line; move it there, or quote the value"
        }
        E::CommentInterceptedScalar => {
            "text goes on after a comment; check the indentation, or quote the value"
        }
        E::CommentNotSeparated => "a comment needs a space before its `#`",
        E::UnknownAnchor => {
            "an alias names no anchor above it; add the anchor, or quote text that starts with `*`"
        }
        E::MissingAnchorOrAliasName => {
            "an anchor or alias has no name; quote text that starts with `&` or `*`"
        }
        E::UndeclaredTagHandle
        | E::ExpectedTagBang
        | E::InvalidGlobalTagCharacter
        | E::InvalidTagTerminator
        | E::MissingTagUri
        | E::UnclosedVerbatimTag
        | E::InvalidTagEscape
        | E::InvalidTagUtf8LeadingByte
        | E::InvalidTagUtf8TrailingByte
        | E::InvalidTagUtf8 => "a tag is not valid; quote text that starts with `!`",
        E::UnsupportedYamlMajorVersion => "the `%YAML` version is not 1.x",
        E::DuplicateVersionDirective | E::DuplicateTagDirective => {
            "a `%` directive is given twice; keep one"
        }
        E::MissingDocumentEndBeforeDirective => {
            "a `%` directive is inside a document; quote text that starts with `%`"
        }
        E::ExpectedTagDirectiveBang
        | E::InvalidDirectiveTerminator
        | E::MissingYamlVersionSeparator
        | E::MissingDirectiveName
        | E::InvalidDirectiveName
        | E::DirectiveByteLimitExceeded { .. }
        | E::TooManyReservedDirectiveParams { .. }
        | E::YamlVersionTooLong
        | E::MissingYamlVersion
        | E::InvalidTagDirectiveTerminator => {
            "a `%` directive is not valid; quote text that starts with `%`"
        }
        E::ExpectedDocumentStart => {
            "expected the document's end, or `---` after a directive; check the indentation"
        }
        E::InvalidDocumentEnd => "more follows the `...` that ends the document; remove it",
        E::BomInsideDocument => "a byte-order mark is inside the document; remove it",
        E::UnexpectedCharacter { character, .. } if character.is_ascii_punctuation() => {
            "a value cannot start with this character; quote the value"
        }
        E::UnexpectedCharacter { .. } => "found a control character; remove or escape it",
        _ => "this is not valid YAML",
    }
}
