//! `Json`.

use axum::body::Bytes;
use axum::extract::{FromRequest, OptionalFromRequest, Request};
use axum::http::StatusCode;
use axum::http::header::CONTENT_TYPE;
use axum::response::{IntoResponse, Response};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::Rejection;
use crate::document::Limits;
use crate::format::json;

/// A JSON body, as an extractor or a response.
///
/// It refuses invalid content with 422, bad syntax, encoding or depth with 400, a body past
/// axum's `DefaultBodyLimit` with 413, and another content type with 415. To set other
/// [`Limits`], add them to the router as an `Extension`.
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct Json<T>(pub T);

/// axum's body limit is the one that users set, so ours stays out of its way.
const LIMITS: Limits = Limits::new().max_bytes(usize::MAX);

impl<T: DeserializeOwned> Json<T> {
    /// Reads a body that you already hold, as after checking its signature.
    ///
    /// # Errors
    ///
    /// What the extractor would give.
    ///
    /// ```
    /// # use input_validation::{Port, axum::Json};
    /// assert!(Json::<Port>::from_bytes(b"443").is_ok());
    /// assert_eq!(Json::<Port>::from_bytes(b"0").unwrap_err().status(), 422);
    /// ```
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Rejection> {
        Ok(Self(json::from_slice_with(bytes, LIMITS)?))
    }
}

impl<T: DeserializeOwned, S: Send + Sync> FromRequest<S> for Json<T> {
    type Rejection = Rejection;

    async fn from_request(request: Request, state: &S) -> Result<Self, Rejection> {
        if !is_json(&request) {
            let message = "expected the header Content-Type: application/json";
            return Err(Rejection::unread(StatusCode::UNSUPPORTED_MEDIA_TYPE, "invalid", message));
        }
        let limits = request.extensions().get().copied().unwrap_or(LIMITS);
        let bytes =
            Bytes::from_request(request, state).await.map_err(|error| match error.status() {
                status @ StatusCode::PAYLOAD_TOO_LARGE => {
                    Rejection::unread(status, "too_large", "is larger than this server accepts")
                }
                status => Rejection::unread(status, "io", "the body could not be read to its end"),
            })?;
        Ok(Self(json::from_slice_with(&bytes, limits)?))
    }
}

/// As with axum's, `Option<Json<T>>` is `None` for a request with no content type.
impl<T: DeserializeOwned, S: Send + Sync> OptionalFromRequest<S> for Json<T> {
    type Rejection = Rejection;

    async fn from_request(request: Request, state: &S) -> Result<Option<Self>, Rejection> {
        if !request.headers().contains_key(CONTENT_TYPE) {
            return Ok(None);
        }
        <Self as FromRequest<S>>::from_request(request, state).await.map(Some)
    }
}

/// `application/json` or `application/*+json`, as for axum's own extractor.
fn is_json(request: &Request) -> bool {
    let header = request.headers().get(CONTENT_TYPE).and_then(|value| value.to_str().ok());
    header.and_then(|text| text.parse::<mime::Mime>().ok()).is_some_and(|mime| {
        mime.type_() == mime::APPLICATION
            && [Some(mime.subtype()), mime.suffix()].contains(&Some(mime::JSON))
    })
}

impl<T> From<T> for Json<T> {
    fn from(value: T) -> Self {
        Self(value)
    }
}

impl<T: Serialize> IntoResponse for Json<T> {
    fn into_response(self) -> Response {
        axum::Json(self.0).into_response()
    }
}
