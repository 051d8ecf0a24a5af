//! `Json` and `Form`.

use axum::body::Bytes;
use axum::extract::{FromRequest, OptionalFromRequest, Request};
use axum::http::StatusCode;
use axum::http::header::CONTENT_TYPE;
use axum::response::{IntoResponse, Response};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::{Rejection, limits};
use crate::document::Limits;
use crate::integration::http::body::{self, Media};
use crate::integration::http::url;

/// A JSON body, as an extractor or a response.
///
/// It refuses invalid content with 422, bad syntax, encoding or depth with 400, a body past
/// axum's `DefaultBodyLimit` with 413, and another content type with 415. To set other
/// [`Limits`], add them to the router as an `Extension`.
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct Json<T>(pub T);

/// A form in `application/x-www-form-urlencoded`, as an extractor or a response.
///
/// It is read as a [`Query`](super::Query) is, and for `GET` and `HEAD` it is the query. A body
/// has the statuses and limits of [`Json`].
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct Form<T>(pub T);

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
        Media::Json.read(bytes, Limits::new()).map(Self)
    }
}

impl<T: DeserializeOwned, S: Send + Sync> FromRequest<S> for Json<T> {
    type Rejection = Rejection;

    async fn from_request(request: Request, _: &S) -> Result<Self, Rejection> {
        let limits = limits(request.extensions());
        Media::Json.read(&receive(Media::Json, request).await?, limits).map(Self)
    }
}

/// `Option<Json<T>>` is `None` for a request with no content type, as with axum's, and for an
/// empty body, since many clients always send that header.
impl<T: DeserializeOwned, S: Send + Sync> OptionalFromRequest<S> for Json<T> {
    type Rejection = Rejection;

    async fn from_request(request: Request, _: &S) -> Result<Option<Self>, Rejection> {
        if !request.headers().contains_key(CONTENT_TYPE) {
            return Ok(None);
        }
        let limits = limits(request.extensions());
        let bytes = receive(Media::Json, request).await?;
        (!bytes.is_empty()).then(|| Media::Json.read(&bytes, limits).map(Self)).transpose()
    }
}

impl<T: DeserializeOwned, S: Send + Sync> FromRequest<S> for Form<T> {
    type Rejection = Rejection;

    async fn from_request(request: Request, _: &S) -> Result<Self, Rejection> {
        let limits = limits(request.extensions());
        if url::holds_the_form(request.method().as_str()) {
            return url::query(request.uri().query().unwrap_or_default(), limits).map(Self);
        }
        Media::Form.read(&receive(Media::Form, request).await?, limits).map(Self)
    }
}

async fn receive(media: Media, request: Request) -> Result<Bytes, Rejection> {
    media.check(request.headers().get(CONTENT_TYPE).map(|header| header.as_bytes()))?;
    Bytes::from_request(request, &()).await.map_err(|error| match error.status() {
        StatusCode::PAYLOAD_TOO_LARGE => body::too_large(),
        _ => body::broken(),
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

impl<T: Serialize> IntoResponse for Form<T> {
    fn into_response(self) -> Response {
        axum::Form(self.0).into_response()
    }
}
