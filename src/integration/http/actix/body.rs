//! `Json` and `Form`.

use std::future::ready;
use std::pin::Pin;

use actix_web::body::EitherBody;
use actix_web::dev::Payload;
use actix_web::http::header::CONTENT_TYPE;
use actix_web::{FromRequest, HttpRequest, HttpResponse, Responder, web};
use serde::de::DeserializeOwned;
use serde::{Serialize, Serializer};

use super::{Rejection, limits, payload};
use crate::integration::http::body::Media;
use crate::integration::http::url;

/// A JSON body, as an extractor or a response.
///
/// It refuses invalid content with 422, bad syntax, encoding or depth with 400, too large a body
/// with 413, and another content type with 415. The limit is that of the app's `JsonConfig`, or
/// else of its `PayloadConfig`, or else 2 MiB.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[must_use]
pub struct Json<T>(pub T);

/// A form in `application/x-www-form-urlencoded`, as an extractor or a response.
///
/// It is read as a [`Query`](super::Query) is, and for `GET` and `HEAD` it is the query. A body
/// is refused with the statuses of [`Json`]. The limit is that of the app's `FormConfig`, or
/// else of its `PayloadConfig`, or else 2 MiB.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[must_use]
pub struct Form<T>(pub T);

pub(super) type Extraction<T> = Pin<Box<dyn Future<Output = Result<T, Rejection>>>>;

impl<T: DeserializeOwned + 'static> FromRequest for Json<T> {
    type Error = Rejection;
    type Future = Extraction<Self>;

    fn from_request(request: &HttpRequest, payload: &mut Payload) -> Self::Future {
        extract(Media::Json, request, payload, Self)
    }
}

impl<T: DeserializeOwned + 'static> FromRequest for Form<T> {
    type Error = Rejection;
    type Future = Extraction<Self>;

    fn from_request(request: &HttpRequest, payload: &mut Payload) -> Self::Future {
        if url::holds_the_form(request.method().as_str()) {
            let form = url::query(request.query_string(), limits(request));
            return Box::pin(ready(form.map(Self).map_err(Rejection)));
        }
        extract(Media::Form, request, payload, Self)
    }
}

fn extract<T: DeserializeOwned + 'static, E: 'static>(
    media: Media,
    request: &HttpRequest,
    payload: &mut Payload,
    wrap: fn(T) -> E,
) -> Extraction<E> {
    // A body of another type is left alone, for the other side of an `Either` or an `Option`.
    let header = request.headers().get(CONTENT_TYPE).map(|header| header.as_bytes());
    if let Err(rejection) = media.check(header) {
        return Box::pin(ready(Err(Rejection(rejection))));
    }
    let (request, payload) = (request.clone(), payload.take());
    Box::pin(async move {
        let bytes = payload::receive(media, &request, payload).await.map_err(Rejection)?;
        media.read(&bytes, limits(&request)).map(wrap).map_err(Rejection)
    })
}

macro_rules! responses {
    ($($name:ident)+) => {$(
        impl<T: Serialize> Responder for $name<T> {
            type Body = EitherBody<String>;

            fn respond_to(self, request: &HttpRequest) -> HttpResponse<Self::Body> {
                web::$name(self.0).respond_to(request)
            }
        }

        impl<T: Serialize> Serialize for $name<T> {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                self.0.serialize(serializer)
            }
        }
    )+};
}
responses!(Json Form);
