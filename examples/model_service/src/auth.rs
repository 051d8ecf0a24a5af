//! The API key.

use std::error::Error;
use std::io::{self, Read};
use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::StatusCode;
use axum::http::header::{AUTHORIZATION, WWW_AUTHENTICATE};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use input_validation::{ContainedPath, HexDigest, TextRule, ValidationError, text_type};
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
    fn read(file: &ContainedPath) -> Result<Self, Box<dyn Error + Send + Sync>> {
        Ok(io::read_to_string(file.open()?.take(4096))?.trim_end().parse()?)
    }

    fn sent_with(request: &Request) -> Option<Self> {
        let (scheme, key) = request.headers().get(AUTHORIZATION)?.to_str().ok()?.split_once(' ')?;
        key.parse().ok().filter(|_| scheme.eq_ignore_ascii_case("bearer"))
    }

    /// Digests have one length, so the time taken tells nothing of the key.
    fn matches(&self, other: &Self) -> bool {
        matches!((self.digest(), other.digest()), (Ok(a), Ok(b)) if a.ct_eq(&b))
    }

    fn digest(&self) -> Result<HexDigest<64>, ValidationError> {
        Sha256::digest(self.as_str()).as_slice().try_into()
    }
}

pub async fn require_key(
    State(config): State<Arc<Config>>,
    request: Request,
    next: Next,
) -> Response {
    let sent = ApiKey::sent_with(&request);
    match blocking(move || ApiKey::read(&config.api_key)).await {
        Ok(key) if sent.is_some_and(|sent| sent.matches(&key)) => next.run(request).await,
        Ok(_) => (StatusCode::UNAUTHORIZED, [(WWW_AUTHENTICATE, "Bearer")]).into_response(),
        Err(error) => {
            eprintln!("api_key_file: {error}");
            StatusCode::SERVICE_UNAVAILABLE.into_response()
        }
    }
}

/// Declares the key in the OpenAPI document.
pub struct Bearer;

impl utoipa::Modify for Bearer {
    fn modify(&self, api: &mut OpenApi) {
        let scheme = SecurityScheme::Http(Http::new(HttpAuthScheme::Bearer));
        api.components.get_or_insert_default().add_security_scheme("api_key", scheme);
    }
}
