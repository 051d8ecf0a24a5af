//! `Multipart`.

use std::error::Error;
use std::future::poll_fn;
use std::iter::successors;
use std::pin::Pin;

use axum::RequestExt as _;
use axum::extract::{FromRequest, OptionalFromRequest, Request};
use axum::http::header::{CONTENT_ENCODING, CONTENT_TYPE};
use futures_core::Stream as _;
use http_body_util::LengthLimitError;
use serde::de::DeserializeOwned;

use super::{Rejection, limits};
use crate::integration::http::body::{broken, too_large};
use crate::integration::http::multipart::Receiver;

/// A form in `multipart/form-data`, read into a struct. Needs the `multipart` feature.
///
/// Text parts are read as a [`Form`](super::Form)'s values are, and a file fills an
/// [`Upload`](super::Upload). It refuses invalid content with 422, a malformed body with 400, and
/// another content type with 415. A body past axum's `DefaultBodyLimit`, which is 2 MiB until
/// set, or with more than 1,000 parts, gets 413.
///
/// ```
/// use axum::{Router, extract::DefaultBodyLimit, routing::post};
/// use input_validation::axum::Multipart;
/// use input_validation::{ModelRef, Upload};
///
/// #[derive(serde::Deserialize)]
/// struct Transcribe { model: ModelRef, file: Upload<25_000_000> }
///
/// async fn transcribe(Multipart(form): Multipart<Transcribe>) -> String {
///     format!("{} bytes for {}", form.file.bytes().len(), form.model)
/// }
/// let route = post(transcribe).layer(DefaultBodyLimit::max(26_000_000));
/// let app: Router = Router::new().route("/transcriptions", route);
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Multipart<T>(pub T);

impl<T: DeserializeOwned, S: Send + Sync> FromRequest<S> for Multipart<T> {
    type Rejection = Rejection;

    async fn from_request(request: Request, _: &S) -> Result<Self, Rejection> {
        let [kind, coding] = [CONTENT_TYPE, CONTENT_ENCODING]
            .map(|name| request.headers().get(name).map(|value| value.as_bytes()));
        let mut receiver = Receiver::new(kind, coding, limits(request.extensions()))?;
        let mut body = request.into_limited_body().into_data_stream();
        while let Some(chunk) = poll_fn(|context| Pin::new(&mut body).poll_next(context)).await {
            receiver.push(chunk.map_err(|error| refusal(&error))?)?;
        }
        receiver.finish().map(Self)
    }
}

/// As with axum's, `Option<Multipart<T>>` is `None` for a request with no content type.
impl<T: DeserializeOwned, S: Send + Sync> OptionalFromRequest<S> for Multipart<T> {
    type Rejection = Rejection;

    async fn from_request(request: Request, state: &S) -> Result<Option<Self>, Rejection> {
        if !request.headers().contains_key(CONTENT_TYPE) {
            return Ok(None);
        }
        <Self as FromRequest<S>>::from_request(request, state).await.map(Some)
    }
}

fn refusal(error: &(dyn Error + 'static)) -> Rejection {
    let mut causes = successors(Some(error), |&error| error.source());
    if causes.any(|cause| cause.is::<LengthLimitError>()) { too_large() } else { broken() }
}
