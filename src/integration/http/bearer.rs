//! `Bearer`.

use std::fmt;
use std::str::FromStr;

use serde::de::{self, Deserialize, DeserializeOwned, Deserializer, Unexpected, Visitor};

use super::ask::see_through_wrappers;
use crate::error::ValidationError;
use crate::error::handoff::Heard;
use crate::types::secret::Secret;
use crate::types::visitor::{self, Example, Expectation, FromText};

const FORM: &str = "the word Bearer, a space and a token";

/// The value of an `Authorization` header in RFC 6750's form, `Bearer TOKEN`.
///
/// The word may be in any letter case. The token is visible ASCII with no space in it, and must
/// be a valid `T`. It is hidden as a [`Secret`] is: `Debug` shows nothing of it, and no error
/// gives a character or a length of it.
///
/// ```
/// use input_validation::{Bearer, Identifier};
///
/// let sent = Bearer::<Identifier>::try_from("bearer k-1234")?;
/// assert_eq!(sent.token(), "k-1234");
/// assert!(!format!("{sent:?}").contains("1234"));
/// assert!(Bearer::<Identifier>::try_from("Basic k-1234").is_err());
/// # Ok::<(), input_validation::ValidationError>(())
/// ```
#[derive(Clone)]
pub struct Bearer<T>(Secret<T>);

impl<T> Bearer<T> {
    /// The token, without the word before it.
    #[must_use]
    pub fn token(&self) -> &T {
        self.0.expose()
    }
}

impl<T: DeserializeOwned> TryFrom<&str> for Bearer<T> {
    type Error = ValidationError;

    fn try_from(value: &str) -> Result<Self, ValidationError> {
        let malformed = ValidationError::Malformed { expected: FORM };
        let (scheme, token) = value.split_once(' ').unwrap_or_default();
        let token = token.trim_start_matches(' ');
        // RFC 6750 allows fewer characters, but real API keys use others.
        let is_token = !token.is_empty() && token.bytes().all(|byte| byte.is_ascii_graphic());
        if !(scheme.eq_ignore_ascii_case("bearer") && is_token) {
            return Err(malformed);
        }
        let secret = Secret::deserialize(Token(Some(token)));
        secret.map(Self).map_err(|refusal| refusal.error.unwrap_or(malformed))
    }
}

impl<T: DeserializeOwned> TryFrom<String> for Bearer<T> {
    type Error = ValidationError;

    fn try_from(value: String) -> Result<Self, ValidationError> {
        Self::try_from(value.as_str())
    }
}

impl<T: DeserializeOwned> FromStr for Bearer<T> {
    type Err = ValidationError;

    fn from_str(value: &str) -> Result<Self, ValidationError> {
        Self::try_from(value)
    }
}

impl<T: DeserializeOwned> Expectation for Bearer<T> {
    const NAME: &'static str = "Bearer";
    const KEEPS_STRING: bool = false;

    fn expected(f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(FORM)
    }

    fn example() -> Example {
        Example::Text(match T::deserialize(Token(None)).err().and_then(|no| no.example) {
            Some(Example::Text(token)) if !token.is_empty() => format!("Bearer {token}"),
            _ => "Bearer a".to_owned(),
        })
    }
}

impl<T: DeserializeOwned> FromText for Bearer<T> {}

impl<'de, T: DeserializeOwned> Deserialize<'de> for Bearer<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        visitor::text(deserializer)
    }
}

/// Timing-safe, as [`Secret`]'s is.
impl<T> PartialEq for Bearer<T>
where
    Secret<T>: PartialEq,
{
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<T> Eq for Bearer<T> where Secret<T>: Eq {}

impl<T> fmt::Debug for Bearer<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Bearer").finish_non_exhaustive()
    }
}

#[cfg(any(feature = "schemars", feature = "utoipa"))]
impl<T: DeserializeOwned> crate::integration::schema::Describe for Bearer<T> {
    fn constraints() -> serde_json::Value {
        let pattern = "^[Bb][Ee][Aa][Rr][Ee][Rr] +[!-~]+$";
        serde_json::json!({ "type": "string", "pattern": pattern, "writeOnly": true })
    }

    fn unsaid() -> Option<&'static str> {
        Some("the token's own rule")
    }
}

crate::__schemars!([T: DeserializeOwned] Bearer<T>);
crate::__utoipa!([T: DeserializeOwned] Bearer<T>);

/// Gives a token to its type. With no token, the type's error tells what it expects.
struct Token<'a>(Option<&'a str>);

impl<'de> Deserializer<'de> for Token<'_> {
    type Error = Refusal;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Refusal> {
        match self.0 {
            Some(token) => visitor.visit_str(token),
            None => Err(de::Error::invalid_type(Unexpected::Unit, &visitor)),
        }
    }

    see_through_wrappers!();

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf unit
        unit_struct seq tuple tuple_struct map struct enum identifier ignored_any
    }
}

/// What one of our types tells when it refuses. Another crate's words are dropped, since they may
/// quote the token.
#[derive(Debug)]
struct Refusal {
    error: Option<ValidationError>,
    example: Option<Example>,
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the token was refused")
    }
}

impl std::error::Error for Refusal {}

impl de::Error for Refusal {
    fn custom<M: fmt::Display>(message: M) -> Self {
        let mut heard = Heard::from(&message);
        Self { error: heard.take(), example: heard.take() }
    }
}
