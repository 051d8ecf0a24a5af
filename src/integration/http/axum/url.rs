//! `Query` and `Path`.

use axum::extract::path::ErrorKind;
use axum::extract::rejection::PathRejection;
use axum::extract::{FromRequestParts, OptionalFromRequestParts, RawPathParams};
use axum::http::Uri;
use axum::http::request::Parts;
use serde::de::DeserializeOwned;

use super::{Rejection, limits};
use crate::document::Limits;
use crate::format::urlencoded;
use crate::integration::http::url;

/// A query string. It refuses with 400, and each violation's pointer starts with `/name`.
///
/// Beyond axum's own, it reads a repeated name as a list, numbers and booleans under `flatten`,
/// `on` as true, and an empty input as absent. Where axum's puts U+FFFD for percent-encoding
/// that is not UTF-8, this refuses it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Query<T>(pub T);

/// A route's parameters. It refuses with 400, and each violation's pointer is `/name`.
///
/// A type that does not fit the route is the server's fault, and gives 500.
#[derive(Debug)]
pub struct Path<T>(pub T);

impl<T: DeserializeOwned> Query<T> {
    /// Reads the query of `uri`.
    ///
    /// # Errors
    ///
    /// What the extractor would give.
    ///
    /// ```
    /// # use input_validation::{Port, axum::Query};
    /// # type Ports = std::collections::HashMap<String, Port>;
    /// assert!(Query::<Ports>::try_from_uri(&"/?http=80".parse()?).is_ok());
    /// assert!(Query::<Ports>::try_from_uri(&"/?http=0".parse()?).is_err());
    /// # Ok::<(), axum::http::uri::InvalidUri>(())
    /// ```
    pub fn try_from_uri(uri: &Uri) -> Result<Self, Rejection> {
        url::query(uri.query().unwrap_or_default(), Limits::new()).map(Self)
    }
}

impl<T: DeserializeOwned, S: Send + Sync> FromRequestParts<S> for Query<T> {
    type Rejection = Rejection;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Rejection> {
        url::query(parts.uri.query().unwrap_or_default(), limits(&parts.extensions)).map(Self)
    }
}

impl<T: DeserializeOwned + Send, S: Send + Sync> FromRequestParts<S> for Path<T> {
    type Rejection = Rejection;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Rejection> {
        let theirs = <axum::extract::Path<T> as FromRequestParts<()>>::from_request_parts;
        let error = match theirs(parts, &()).await {
            Ok(path) => return Ok(Self(path.0)),
            Err(error) => error,
        };
        read_again(parts, error).await
    }
}

/// As with axum's, `Option<Path<T>>` is `None` on a route with no parameters.
impl<T: DeserializeOwned + Send + 'static, S: Send + Sync> OptionalFromRequestParts<S> for Path<T> {
    type Rejection = Rejection;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Option<Self>, Rejection> {
        let error = match Option::<axum::extract::Path<T>>::from_request_parts(parts, &()).await {
            Ok(path) => return Ok(path.map(|path| Self(path.0))),
            Err(error) => error,
        };
        read_again(parts, error).await.map(Some)
    }
}

/// Reads what axum's own `Path` refused with `error`.
async fn read_again<T: DeserializeOwned>(
    parts: &mut Parts,
    error: PathRejection,
) -> Result<Path<T>, Rejection> {
    if let PathRejection::FailedToDeserializePathParams(error) = &error
        && let ErrorKind::InvalidUtf8InPathParam { .. } = error.kind()
    {
        return Err(urlencoded::not_utf8().into());
    }
    let raw = RawPathParams::from_request_parts(parts, &()).await.map_err(|_| url::misfit())?;
    let parameters = Vec::from_iter(raw.iter().map(|(name, value)| (name.into(), value.into())));
    url::route(&parameters, limits(&parts.extensions)).map(Path)
}
