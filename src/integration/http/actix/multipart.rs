//! `Multipart`.

use std::future::{poll_fn, ready};
use std::pin::Pin;

use actix_web::dev::Payload;
use actix_web::error::PayloadError;
use actix_web::http::header::{CONTENT_ENCODING, CONTENT_LENGTH, CONTENT_TYPE};
use actix_web::test::TestRequest;
use actix_web::web::{Bytes, PayloadConfig};
use actix_web::{FromRequest, HttpRequest};
use futures_core::Stream as _;
use serde::de::DeserializeOwned;

use super::body::Extraction;
use super::payload::DEFAULT_LIMIT;
use super::{Rejection, limits, setting};
use crate::integration::http;
use crate::integration::http::body::{broken, too_large};
use crate::integration::http::multipart::Receiver;

/// A form in `multipart/form-data`, read into a struct. Needs the `multipart` feature.
///
/// Text parts are read as a [`Form`](super::Form)'s values are, and a file fills an
/// [`Upload`](super::Upload). It refuses invalid content with 422, a malformed body with 400, and
/// another content type with 415. A body past the limit of the app's `PayloadConfig`, or else
/// past 2 MiB, or with more than 1,000 parts, gets 413.
///
/// ```
/// use actix_web::{App, web};
/// use input_validation::actix::Multipart;
/// use input_validation::{ModelRef, Upload};
///
/// #[derive(serde::Deserialize)]
/// struct Transcribe { model: ModelRef, file: Upload<25_000_000> }
///
/// async fn transcribe(Multipart(form): Multipart<Transcribe>) -> String {
///     format!("{} bytes for {}", form.file.bytes().len(), form.model)
/// }
/// let route = web::resource("/transcriptions").app_data(web::PayloadConfig::new(26_000_000));
/// let app = App::new().service(route.post(transcribe));
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Multipart<T>(pub T);

impl<T: DeserializeOwned + 'static> FromRequest for Multipart<T> {
    type Error = Rejection;
    type Future = Extraction<Self>;

    fn from_request(request: &HttpRequest, payload: &mut Payload) -> Self::Future {
        let [kind, coding] = [CONTENT_TYPE, CONTENT_ENCODING]
            .map(|name| request.headers().get(name).map(|value| value.as_bytes()));
        // A body of another type is left alone, for the other side of an `Either` or an `Option`.
        let receiver = match Receiver::new(kind, coding, limits(request)) {
            Ok(receiver) => receiver,
            Err(rejection) => return Box::pin(ready(Err(Rejection(rejection)))),
        };
        let (request, payload) = (request.clone(), payload.take());
        Box::pin(
            async move { receive(receiver, &request, payload).await.map(Self).map_err(Rejection) },
        )
    }
}

async fn receive<T: DeserializeOwned>(
    mut receiver: Receiver<T>,
    request: &HttpRequest,
    mut payload: Payload,
) -> Result<T, http::Rejection> {
    let mut room = match setting(request) {
        Some(config) => limit_of(config).await,
        None => limits(request).or_max_bytes(DEFAULT_LIMIT).bytes,
    };
    while let Some(chunk) = poll_fn(|context| Pin::new(&mut payload).poll_next(context)).await {
        let chunk = chunk.map_err(|error| match error {
            PayloadError::Overflow => too_large(),
            _ => broken(),
        })?;
        room = room.checked_sub(chunk.len()).ok_or_else(too_large)?;
        receiver.push(chunk)?;
    }
    receiver.finish()
}

/// `PayloadConfig` does not tell its limit, and an extractor that obeys it holds the whole body.
/// But that extractor also objects to a `Content-Length`, so requests with no body find the limit,
/// one bit at a time. They go to no server.
async fn limit_of(config: &PayloadConfig) -> usize {
    let config = config.clone().mimetype(mime::TEXT_PLAIN);
    let mut limit = 0;
    // `Limits` allows no body past 1 GiB.
    for bit in (0..=30).rev() {
        let length: usize = limit | 1 << bit;
        let request = TestRequest::default()
            .insert_header((CONTENT_TYPE, mime::TEXT_PLAIN))
            .insert_header((CONTENT_LENGTH, length))
            .app_data(config.clone())
            .to_http_request();
        if Bytes::from_request(&request, &mut Payload::None).await.is_ok() {
            limit = length;
        }
    }
    limit
}
