//! `Query` and `Path`.

use std::future::{Ready, ready};

use actix_web::dev::Payload;
use actix_web::{FromRequest, HttpRequest};
use percent_encoding::percent_decode_str;
use serde::de::DeserializeOwned;

use super::{Rejection, limits};
use crate::document::Limits;
use crate::format::urlencoded::unescape_non_ascii;
use crate::integration::http::url;

/// A query string. It refuses with 400, and each violation's pointer starts with `/name`.
///
/// Beyond actix-web's own, it reads a repeated name as a list, numbers and booleans under
/// `flatten`, `on` as true, and an empty input as absent. Where actix-web's puts U+FFFD for
/// percent-encoding that is not UTF-8, this refuses it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Query<T>(pub T);

/// A route's parameters. It refuses with 400, and each violation's pointer is `/name`.
///
/// A type that does not fit the route is the server's fault, and gives 500. A tuple must have
/// an item for each parameter, those of the scopes around the route included.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Path<T>(pub T);

impl<T: DeserializeOwned> Query<T> {
    /// Reads a query that you already hold, without its `?`.
    ///
    /// # Errors
    ///
    /// What the extractor would give, or `too_large` past the default [`Limits`].
    ///
    /// ```
    /// # use input_validation::{Port, actix::Query};
    /// # type Ports = std::collections::HashMap<String, Port>;
    /// assert!(Query::<Ports>::from_query("http=80").is_ok());
    /// assert_eq!(Query::<Ports>::from_query("http=0").unwrap_err().status(), 400);
    /// ```
    pub fn from_query(query: &str) -> Result<Self, Rejection> {
        Limits::new().check_size(query.len())?;
        url::query(query, Limits::new()).map(Self).map_err(Rejection)
    }
}

impl<T: DeserializeOwned> FromRequest for Query<T> {
    type Error = Rejection;
    type Future = Ready<Result<Self, Rejection>>;

    fn from_request(request: &HttpRequest, _: &mut Payload) -> Self::Future {
        ready(url::query(request.query_string(), limits(request)).map(Self).map_err(Rejection))
    }
}

impl<T> AsRef<T> for Path<T> {
    fn as_ref(&self) -> &T {
        &self.0
    }
}

impl<T: DeserializeOwned> FromRequest for Path<T> {
    type Error = Rejection;
    type Future = Ready<Result<Self, Rejection>>;

    fn from_request(request: &HttpRequest, _: &mut Payload) -> Self::Future {
        ready(route(request).map(Self))
    }
}

/// actix-web's own `Path` is not asked, since under `flatten` it would make 7 of the text `007`.
fn route<T: DeserializeOwned>(request: &HttpRequest) -> Result<T, Rejection> {
    // The router has decoded all but `%25`, `%2F` and `%2B`, with U+FFFD for what is not UTF-8.
    unescape_non_ascii(request.path())?;
    let decoded = |value| percent_decode_str(value).decode_utf8_lossy();
    let parameters = request.match_info().iter().map(|(name, value)| (name.into(), decoded(value)));
    url::route(&Vec::from_iter(parameters), limits(request)).map_err(Rejection)
}
