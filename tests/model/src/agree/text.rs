//! The types that are built from a string, and the functions that share their rules.

use std::fmt::Debug;
use std::str::FromStr;

use input_validation::*;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::round_trip;
use crate::rule::{Base, Rule};
use crate::{Verdict, path, text as model};

/// All the ways in and out that a type built from a string has.
pub trait Text:
    for<'a> TryFrom<&'a str, Error = ValidationError>
    + TryFrom<String, Error = ValidationError>
    + FromStr<Err = ValidationError>
    + Into<String>
    + Serialize
    + DeserializeOwned
    + Eq
    + Debug
{
}

impl<T> Text for T where
    T: for<'a> TryFrom<&'a str, Error = ValidationError>
        + TryFrom<String, Error = ValidationError>
        + FromStr<Err = ValidationError>
        + Into<String>
        + Serialize
        + DeserializeOwned
        + Eq
        + Debug
{
}

/// Every way in gives `expected`: the value's text, or the error.
fn gives<T: Text>(text: &str, expected: Verdict<String>) {
    let built = T::try_from(text);
    assert_eq!(T::try_from(text.to_owned()), built);
    assert_eq!(text.parse(), built);
    let read = serde_json::from_str::<T>(&serde_json::to_string(text).unwrap());
    assert_eq!(read.ok().as_ref(), built.as_ref().ok());
    if let Ok(value) = &built {
        round_trip(value);
    }
    assert_eq!(built.map(Into::into), expected, "{text:?}");
    never_echoes::<T>(text);
}

/// Any input can match a message's own wording by chance, so this looks for a marker. It is
/// hex, which every alphabet holds, and it overwrites so that the length stays.
fn never_echoes<T: Text>(text: &str) {
    const MARKER: &str = "fa11edc0de";
    let head: String = text.chars().take(text.chars().count().saturating_sub(10)).collect();
    let tail: String = text.chars().skip(10).collect();
    for marked in [text.to_owned(), format!("{head}{MARKER}"), format!("{MARKER}{tail}")] {
        let Err(error) = T::try_from(marked.as_str()) else { continue };
        let by_serde = serde_json::from_value::<T>(marked.into()).unwrap_err();
        let shown = format!("{error} {error:?} {by_serde}");
        assert!(!shown.contains(MARKER), "{shown}");
        assert!(!shown.contains(|c: char| c.is_control() || c == '\u{2028}'), "{shown:?}");
    }
}

/// `T` keeps what `rule` accepts unchanged, and refuses the rest with the same error.
pub fn follows<T: Text>(rule: &Rule, text: &str) {
    gives::<T>(text, rule.check(text).map(|()| text.to_owned()));
}

pub fn identifier(text: &str, max: usize) {
    follows::<Identifier>(&Base::Identifier.rule(), text);
    assert_eq!(validate_identifier(text, max), Rule { max, ..Base::Identifier.rule() }.check(text));
}

pub fn model_ref(text: &str) {
    follows::<ModelRef>(&Base::ModelRef.rule(), text);
    follows::<ProviderModelRef>(&Rule::provider_model_ref(), text);
    assert_eq!(validate_model_ref(text), Base::ModelRef.rule().check(text));
}

pub fn hex_digest(text: &str) {
    fn digits<const N: usize>(text: &str) {
        gives::<HexDigest<N>>(text, model::hex(text, N).map(|()| text.to_lowercase()));
    }
    digits::<1>(text);
    digits::<7>(text);
    digits::<40>(text);
    digits::<64>(text);
    for length in [text.len(), text.chars().count()] {
        assert_eq!(validate_hex_string(text, length), model::hex(text, length));
    }
    if let Ok(digest) = HexDigest::<64>::try_from(text) {
        let bytes: [u8; 32] = digest.to_bytes();
        assert_eq!(bytes.map(|byte| format!("{byte:02x}")).concat(), text.to_lowercase());
        assert_eq!(HexDigest::try_from(bytes), Ok(digest));
    }
}

pub fn prompt(text: &str, max: usize) {
    follows::<Prompt>(&Base::Prompt.rule(), text);
    assert_eq!(validate_prompt(text, max), Rule { max, ..Base::Prompt.rule() }.check(text));
}

pub fn sanitized_text(text: &str) {
    follows::<SanitizedText>(&Base::SanitizedText.rule(), text);
    let unlimited = Rule { max: usize::MAX, ..Base::SanitizedText.rule() };
    assert_eq!(sanitize_string(text), unlimited.check(text).map(|()| model::one_line(text)));
    if let Ok(value) = SanitizedText::try_from(text) {
        assert_eq!(value.to_string(), model::one_line(text));
    }
}

/// `NonBlank`, `EnvName`, `Scope`, `ScopeSet` and `Jwt`.
pub fn config_and_auth(text: &str) {
    follows::<NonBlank>(&Base::NonBlank.rule(), text);
    follows::<EnvName>(&Base::EnvName.rule(), text);
    follows::<Scope>(&Base::Scope.rule(), text);
    follows::<Jwt>(&Base::Jwt.rule(), text);
    gives::<ScopeSet>(text, model::scope_set(text).map(|set| Vec::from_iter(set).join(" ")));
}

/// `Text`, `Line`, `Email`, `Hostname` and `FileName`, each bare and in a `Secret`.
pub fn everyday(text: &str) {
    fn both<T: Text>(rule: &Rule, text: &str) {
        follows::<T>(rule, text);
        let secret = Secret::<T>::try_from(text).map(drop).map_err(|error| error.code());
        assert_eq!(secret, rule.check(text).map_err(|error| error.code()));
        let read = serde_json::from_value::<Secret<T>>(text.into()).ok();
        assert_eq!(read.as_ref().map(Secret::expose), T::try_from(text).ok().as_ref());
    }
    let between = |base: Base, min, max| Rule { min, max, ..base.rule() };
    both::<input_validation::Text<0, 300>>(&between(Base::Text, 0, 300), text);
    both::<input_validation::Text<2, 40>>(&between(Base::Text, 2, 40), text);
    both::<Line<0, 40>>(&between(Base::Line, 0, 40), text);
    both::<Line<1, 300>>(&between(Base::Line, 1, 300), text);
    both::<Email>(&Base::Email.rule(), text);
    both::<Hostname>(&Base::Hostname.rule(), text);
    both::<FileName>(&Base::FileName.rule(), text);
}

pub fn base64(text: &str) {
    fn up_to<const MAX: usize>(text: &str) {
        let built = Base64::<MAX>::try_from(text);
        match model::base64(text) {
            Some(bytes) if bytes.len() > MAX => {
                assert_eq!(built, Err(ValidationError::TooLong { actual: bytes.len(), max: MAX }));
            }
            expected => assert_eq!(built.clone().ok().map(Vec::from), expected, "{text:?}"),
        }
        assert_eq!(serde_json::from_value(text.into()).ok(), built.clone().ok());
        if let Ok(value) = built {
            round_trip(&value);
            let written = value.to_string();
            assert!(written.len().is_multiple_of(4) && !written.contains(['-', '_']));
            assert_eq!(model::base64(&written), Some(value.into()));
        }
    }
    up_to::<4>(text);
    up_to::<1000>(text);
}

pub fn relative_path(text: &str) {
    gives::<RelativePath>(text, path::relative(text).map(|()| text.to_owned()));
}

pub fn http_url(text: &str) {
    let built = HttpUrl::try_from(text);
    if let Ok(url) = &built {
        let host = url.as_url().host_str().unwrap();
        let port = url.as_url().port().map(|port| format!(":{port}")).unwrap_or_default();
        let origin = format!("{}://{host}{port}", url.as_url().scheme());
        assert_eq!(format!("{url:?}"), format!("HttpUrl({:?})", origin + "/…"));
    }
    // The model leaves the host's grammar and the normal form to the url crate.
    gives::<HttpUrl>(text, model::http_url_outline(text).and(built.map(String::from)));
}
