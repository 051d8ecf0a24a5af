//! Signs and verifies tokens. `jwt-compact` does the encoding and the cryptography.

use chrono::{DateTime, TimeDelta, Utc};
use input_validation::{FieldError, Jwt};
use jwt_compact::alg::{Hs256, Hs256Key};
use jwt_compact::{AlgorithmExt, Claims, CreationError, Header, UntrustedToken};
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::types::{ClientId, Key, KeyId, Lifetime, Scopes, ServiceType};

const MAX_CLOCK_SKEW: TimeDelta = TimeDelta::minutes(5);

/// What a token says of its bearer.
#[derive(Debug, Deserialize, Serialize)]
pub struct Grant {
    pub sub: ClientId,
    pub service_type: ServiceType,
    pub scopes: Scopes,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub user_id: Option<Uuid>,
}

/// Why a token was refused. It holds nothing of the token, unlike the JWT library's errors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Header,
    UnknownKey,
    SignatureOrClaims,
    Lifetime,
    Early,
    Expired,
}

impl From<Fault> for FieldError {
    fn from(fault: Fault) -> Self {
        let (code, message) = match fault {
            Fault::Header => ("bad_header", "needs a JSON header with alg and a well-formed kid"),
            Fault::UnknownKey => ("unknown_key", "has a kid that is not this service's"),
            Fault::SignatureOrClaims => ("invalid", "has a bad algorithm, signature or claim"),
            Fault::Lifetime => ("bad_lifetime", "needs an exp after iat, by at most 24 hours"),
            Fault::Early => ("early", "has an iat or nbf over 5 minutes ahead"),
            Fault::Expired => ("expired", "has expired; ask for another"),
        };
        Self::new("token", code, message)
    }
}

pub struct Signer {
    key_id: KeyId,
    key: Hs256Key,
}

impl Signer {
    pub fn new(key_id: &KeyId, key: &Key) -> Self {
        Self { key_id: key_id.clone(), key: Hs256Key::new(key.as_bytes()) }
    }

    pub fn sign(
        &self,
        grant: &Grant,
        lifetime: Lifetime,
        now: DateTime<Utc>,
    ) -> Result<String, CreationError> {
        let mut claims = Claims::new(grant);
        claims.issued_at = Some(now);
        claims.expiration = Some(now + TimeDelta::seconds(lifetime.get()));
        Hs256.token(&Header::empty().with_key_id(self.key_id.as_str()), &claims, &self.key)
    }

    /// Takes a `Jwt`, so a token over 4 KB cannot reach the decoder.
    pub fn verify(&self, token: &Jwt, now: DateTime<Utc>) -> Result<Claims<Grant>, Fault> {
        let token = UntrustedToken::new(token.as_str()).map_err(|_| Fault::Header)?;
        let key_id = token.header().key_id.as_deref().unwrap_or_default();
        if KeyId::try_from(key_id).map_err(|_| Fault::Header)? != self.key_id {
            return Err(Fault::UnknownKey);
        }
        let verified = Hs256.validator(&self.key).validate(&token);
        let (_, claims) = verified.map_err(|_| Fault::SignatureOrClaims)?.into_parts();
        check_times(&claims, now)?;
        Ok(claims)
    }
}

/// Only subtracts one `DateTime` from another, which cannot overflow as adding to one can.
fn check_times(claims: &Claims<Grant>, now: DateTime<Utc>) -> Result<(), Fault> {
    let (iat, exp) = claims.issued_at.zip(claims.expiration).ok_or(Fault::Lifetime)?;
    Lifetime::try_from((exp - iat).num_seconds()).map_err(|_| Fault::Lifetime)?;
    let start = claims.not_before.map_or(iat, |nbf| nbf.max(iat));
    if start - now > MAX_CLOCK_SKEW {
        return Err(Fault::Early);
    }
    if exp <= now {
        return Err(Fault::Expired);
    }
    Ok(())
}
