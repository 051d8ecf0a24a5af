//! `Headers`.

use std::future::{Ready, ready};

use actix_web::dev::Payload;
use actix_web::{FromRequest, HttpRequest};
use serde::de::DeserializeOwned;

use super::{Rejection, limits};
use crate::integration::http::headers;

/// A request's headers, read into a struct or a map.
///
/// A field stands for the header of its name, in any letter case and with `-` for each `_`. A
/// header whose own name holds `_` is never read. A list takes a header that is repeated or
/// divided by commas. Headers that `T` does not read are never a fault.
///
/// It refuses with 400. Each violation's pointer starts with the header's name in lower case, and
/// its source is `header`.
///
/// ```
/// use input_validation::actix::Headers;
/// use input_validation::{Bearer, Identifier, Jwt};
///
/// #[derive(serde::Deserialize)]
/// struct Caller { authorization: Bearer<Jwt>, x_request_id: Option<Identifier> }
///
/// async fn request_id(Headers(caller): Headers<Caller>) -> String {
///     caller.x_request_id.map(String::from).unwrap_or_default()
/// }
/// # let _ = actix_web::web::get().to(request_id);
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Headers<T>(pub T);

impl<T: DeserializeOwned> FromRequest for Headers<T> {
    type Error = Rejection;
    type Future = Ready<Result<Self, Rejection>>;

    fn from_request(request: &HttpRequest, _: &mut Payload) -> Self::Future {
        let lines = request.headers().iter().map(|(name, value)| (name.as_str(), value.as_bytes()));
        ready(headers::read(lines, limits(request)).map(Self).map_err(Rejection))
    }
}
