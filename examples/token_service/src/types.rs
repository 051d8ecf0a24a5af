//! Each rule on a single value. Config, requests, rows and claims all use these types.

use input_validation::{Bounded, BoundedVec, Secret, TextRule, text_type};
use serde::{Deserialize, Serialize};

text_type! {
    /// Hidden from `Debug`, since logs must not hold it.
    pub struct ClientId = TextRule::IDENTIFIER.max_chars(64).secret();

    /// Any guess is well-formed, so that a refusal says nothing of the real secret.
    pub struct ClientSecret = TextRule::PROMPT.max_chars(256);

    /// The `kid` of a token's header.
    pub struct KeyId = TextRule::ascii("A-Za-z0-9-").max_chars(64);

    /// RFC 7518 wants a key to be no shorter than the hash.
    struct KeyText = TextRule::ascii("!-~").min_chars(32);

    /// Narrower than the library's `Scope`, which is any OAuth scope.
    pub struct Scope = TextRule::IDENTIFIER
        .allow(":")
        .max_chars(64)
        .satisfies(has_two_parts, "namespace:action")
        .example("invoices:read");
}

fn has_two_parts(scope: &str) -> bool {
    scope.split(':').map(str::is_empty).eq([false, false])
}

/// An HMAC-SHA-256 key. As a `Secret`, it cannot be printed or serialized by mistake.
#[derive(Debug, Deserialize)]
#[serde(transparent)]
pub struct Key(Secret<KeyText>);

impl Key {
    pub fn as_str(&self) -> &str {
        self.0.expose()
    }

    pub fn as_bytes(&self) -> &[u8] {
        self.as_str().as_bytes()
    }
}

/// Few enough that the longest token we issue is under the 4 KB that we accept.
pub type Scopes = BoundedVec<Scope, 1, 32>;

/// Seconds from `iat` to `exp`: up to 24 hours.
pub type Lifetime = Bounded<i64, 1, { 24 * 60 * 60 }>;

#[derive(Clone, Copy, Debug, Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum ServiceType {
    Api,
    Worker,
    Scheduler,
}
