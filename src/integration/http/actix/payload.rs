//! Receives a body's bytes, within the limit that the app set.
//!
//! `JsonConfig` and `FormConfig` do not tell their limit, and their extractors do not give up
//! the bytes. So such an extractor is fed the body as it arrives, all but its end: it objects
//! once the limit is passed, and never gets to parse.

use std::cell::Cell;
use std::future::poll_fn;
use std::pin::Pin;
use std::rc::Rc;
use std::task::{Context, Poll, ready};

use actix_web::dev::Payload;
use actix_web::error::PayloadError;
use actix_web::http::header::{CONTENT_ENCODING, CONTENT_LENGTH, CONTENT_TYPE};
use actix_web::test::TestRequest;
use actix_web::web::{self, Bytes, BytesMut, FormConfig, JsonConfig, PayloadConfig};
use actix_web::{Error, FromRequest, HttpMessage as _, HttpRequest};
use futures_core::Stream;
use serde::de::IgnoredAny;

use super::{limits, setting};
use crate::integration::http::body::{Media, broken, too_large};
use crate::integration::http::rejection::{Rejection, TOO_LARGE, UNSUPPORTED_TYPE};

/// The limit where the app sets none, as in actix-web's `Json` and in axum.
pub(super) const DEFAULT_LIMIT: usize = 2 << 20;

pub(super) async fn receive(
    media: Media,
    request: &HttpRequest,
    mut payload: Payload,
) -> Result<Bytes, Rejection> {
    let is_compressed =
        request.headers().get(CONTENT_ENCODING).is_some_and(|coding| coding != "identity");
    let judge = match media {
        Media::Json => Judge::new::<JsonConfig, web::Json<IgnoredAny>>(media, request),
        Media::Form => Judge::new::<FormConfig, web::Form<IgnoredAny>>(media, request),
    };
    if judge.is_some() || setting::<PayloadConfig>(request).is_none() {
        // A judge counts what comes out of the decompressor, which can be little for any input.
        let default = if judge.is_some() && !is_compressed { usize::MAX } else { DEFAULT_LIMIT };
        let most = limits(request).or_max_bytes(default).bytes;
        let bytes = collect(payload, most, judge).await.map_err(|stop| match stop {
            // An app's error handler may give any status, but a plain body can only be too long.
            Stop::Objection(error) if is_compressed => refusal(media, &error),
            Stop::Objection(_) | Stop::TooLarge => too_large(),
            Stop::Broken => broken(),
        })?;
        if !is_compressed {
            return Ok(bytes);
        }
        payload = bytes.into();
    }
    // This goes by `PayloadConfig`, and decompresses what the app's actix-web can.
    Bytes::from_request(request, &mut payload).await.map_err(|error| refusal(media, &error))
}

fn refusal(media: Media, error: &Error) -> Rejection {
    match error.as_response_error().status_code().as_u16() {
        TOO_LARGE => too_large(),
        UNSUPPORTED_TYPE => media.unsupported(),
        _ => broken(),
    }
}

enum Stop {
    Objection(Error),
    TooLarge,
    Broken,
}

async fn collect(
    mut payload: Payload,
    most: usize,
    mut judge: Option<Judge>,
) -> Result<Bytes, Stop> {
    let mut bytes = BytesMut::new();
    loop {
        // It goes first, since it may object to the `Content-Length`.
        if let Some(judge) = &mut judge {
            judge.catch_up().await.map_err(Stop::Objection)?;
        }
        let chunk = match poll_fn(|context| Pin::new(&mut payload).poll_next(context)).await {
            Some(Ok(chunk)) if bytes.len().saturating_add(chunk.len()) <= most => chunk,
            Some(Ok(_) | Err(PayloadError::Overflow)) => return Err(Stop::TooLarge),
            Some(Err(_)) => return Err(Stop::Broken),
            None => return Ok(bytes.freeze()),
        };
        bytes.extend_from_slice(&chunk);
        if let Some(judge) = &judge {
            judge.feed.0.set(Turn::Offered(chunk));
        }
    }
}

/// One of actix-web's extractors, reading a body that never ends.
struct Judge {
    extraction: Pin<Box<dyn Future<Output = Result<(), Error>>>>,
    feed: Feed,
}

impl Judge {
    /// The extractor `E`, if the app set its `Config`.
    fn new<Config: Clone + 'static, E: FromRequest + 'static>(
        media: Media,
        request: &HttpRequest,
    ) -> Option<Self> {
        let config = setting::<Config>(request)?;
        // It would object to a content type that we accept, such as one with an unknown charset.
        let plain = request.encoding().is_err().then(|| with_plain_type(media, request, config));
        let request = plain.as_ref().unwrap_or(request);
        let feed = Feed::default();
        let mut payload: Payload = Payload::Stream { payload: Box::pin(feed.clone()) };
        let extraction = E::from_request(request, &mut payload);
        let extraction = Box::pin(async { extraction.await.map(drop).map_err(Into::into) });
        Some(Self { extraction, feed })
    }

    /// Runs it until it has dealt with the last chunk, and asks for another.
    async fn catch_up(&mut self) -> Result<(), Error> {
        poll_fn(|context| {
            let verdict = self.extraction.as_mut().poll(context);
            match self.feed.0.take() {
                Turn::Wanted if verdict.is_pending() => return Poll::Ready(Ok(())),
                turn => self.feed.0.set(turn),
            }
            // With no end to the body, it can only finish by an objection.
            Poll::Ready(ready!(verdict).and(Err(PayloadError::Overflow.into())))
        })
        .await
    }
}

/// A request with the length and the coding of `request`, whose content type has no parameters.
fn with_plain_type<Config: Clone + 'static>(
    media: Media,
    request: &HttpRequest,
    config: &Config,
) -> HttpRequest {
    let mut plain = TestRequest::default().insert_header((CONTENT_TYPE, media.mime()));
    for name in [CONTENT_LENGTH, CONTENT_ENCODING] {
        if let Some(value) = request.headers().get(&name) {
            plain = plain.insert_header((name, value));
        }
    }
    plain.app_data(config.clone()).to_http_request()
}

/// Passes one chunk at a time to a judge.
#[derive(Clone, Default)]
struct Feed(Rc<Cell<Turn>>);

#[derive(Default)]
enum Turn {
    #[default]
    Busy,
    Wanted,
    Offered(Bytes),
}

impl Stream for Feed {
    type Item = Result<Bytes, PayloadError>;

    /// It needs no waker, since the judge is polled again after each offer.
    fn poll_next(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        if let Turn::Offered(chunk) = self.0.take() {
            return Poll::Ready(Some(Ok(chunk)));
        }
        self.0.set(Turn::Wanted);
        Poll::Pending
    }
}
