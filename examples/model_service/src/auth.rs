//! The API key.

use std::error::Error;
use std::io::{self, Read};
use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::StatusCode;
use axum::http::header::WWW_AUTHENTICATE;
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use input_validation::axum::{Headers, Rejection};
use input_validation::{
    Bearer, ContainedPath, HexDigest, Secret, TextRule, ValidationError, text_type,
};
use serde::Deserialize;
use sha2::{Digest, Sha256};
use utoipa::openapi::OpenApi;
use utoipa::openapi::security::{Http, HttpAuthScheme, SecurityScheme};

use crate::{Config, blocking};

text_type! {
    /// The least length keeps an empty key file from letting anyone in.
    struct ApiKey = TextRule::ascii("!-~").min_chars(16).secret();
}

impl ApiKey {
    /// `open` resolves the name again, so it follows a rotated file or link.
    fn read(file: &ContainedPath) -> Result<Secret<Self>, Box<dyn Error + Send + Sync>> {
        Ok(io::read_to_string(file.open()?.take(4096))?.trim_end().parse()?)
    }

    /// Digests have one length, so the time taken does not even tell the key's length.
    fn matches(&self, other: &Self) -> bool {
        matches!((self.digest(), other.digest()), (Ok(a), Ok(b)) if a.ct_eq(&b))
    }

    fn digest(&self) -> Result<HexDigest<64>, ValidationError> {
        Sha256::digest(self.as_str()).as_slice().try_into()
    }
}

#[derive(Deserialize)]
pub struct Caller {
    authorization: Bearer<ApiKey>,
}

/// A header that is missing or malformed gets the same reply as a wrong key.
pub async fn require_key(
    State(config): State<Arc<Config>>,
    caller: Result<Headers<Caller>, Rejection>,
    request: Request,
    next: Next,
) -> Response {
    let has = |key: &ApiKey| {
        caller.as_ref().is_ok_and(|caller| caller.authorization.token().matches(key))
    };
    match blocking(move || ApiKey::read(&config.api_key)).await {
        Ok(key) if has(key.expose()) => next.run(request).await,
        Ok(_) => (StatusCode::UNAUTHORIZED, [(WWW_AUTHENTICATE, "Bearer")]).into_response(),
        Err(error) => {
            eprintln!("api_key_file: {error}");
            StatusCode::SERVICE_UNAVAILABLE.into_response()
        }
    }
}

/// Declares the key in the OpenAPI document.
pub struct KeyScheme;

impl utoipa::Modify for KeyScheme {
    fn modify(&self, api: &mut OpenApi) {
        let scheme = SecurityScheme::Http(Http::new(HttpAuthScheme::Bearer));
        api.components.get_or_insert_default().add_security_scheme("api_key", scheme);
    }
}
