//! `Query` and `Path`. axum's own extractors give the value, and the search explains a failure.

use std::borrow::Cow;

use axum::extract::path::ErrorKind;
use axum::extract::rejection::PathRejection;
use axum::extract::{FromRequestParts, OptionalFromRequestParts, RawPathParams};
use axum::http::request::Parts;
use axum::http::{StatusCode, Uri};
use serde::de::DeserializeOwned;

use super::Rejection;
use super::shape::{self, Shape};
use crate::document::Limits;
use crate::document::tree::{Dialect, Kind, Origin, Tree};
use crate::integration::http::rejection::{BAD_REQUEST, SERVER_ERROR};

/// A query string. It refuses with 400, and each violation's pointer is `/name`.
///
/// Where axum's own puts U+FFFD for percent-encoding that is not UTF-8, this refuses it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Query<T>(pub T);

/// A route's parameters. It refuses with 400, and each violation's pointer is `/name`.
///
/// A type that does not fit the route is the server's fault, and gives 500.
#[derive(Debug)]
pub struct Path<T>(pub T);

fn not_utf8() -> Rejection {
    let message = "the URL's percent-encoding is not UTF-8; encode it as UTF-8";
    Rejection::unread(BAD_REQUEST, "encoding", message)
}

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
        Self::read(uri, Limits::new())
    }

    fn read(uri: &Uri, limits: Limits) -> Result<Self, Rejection> {
        let query = uri.query().unwrap_or_default();
        percent_encoding::percent_decode_str(query).decode_utf8().map_err(|_| not_utf8())?;
        axum::extract::Query::try_from_uri(uri).map(|query| Self(query.0)).map_err(|_| {
            let pairs: Vec<_> = form_urlencoded::parse(query.as_bytes()).collect();
            let shape = if shape::of::<T>() == Shape::Pairs { Shape::Pairs } else { Shape::Named };
            explain::<T>(&pairs, shape, limits)
        })
    }
}

impl<T: DeserializeOwned, S: Send + Sync> FromRequestParts<S> for Query<T> {
    type Rejection = Rejection;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Rejection> {
        Self::read(&parts.uri, limits(parts))
    }
}

impl<T: DeserializeOwned + Send, S: Send + Sync> FromRequestParts<S> for Path<T> {
    type Rejection = Rejection;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Rejection> {
        let error =
            match <axum::extract::Path<T> as FromRequestParts<S>>::from_request_parts(parts, state)
                .await
            {
                Ok(path) => return Ok(Self(path.0)),
                Err(error) => error,
            };
        Err(explain_path::<T>(parts, error).await)
    }
}

/// As with axum's, `Option<Path<T>>` is `None` on a route with no parameters.
impl<T: DeserializeOwned + Send + 'static, S: Send + Sync> OptionalFromRequestParts<S> for Path<T> {
    type Rejection = Rejection;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Option<Self>, Rejection> {
        let error = match Option::<axum::extract::Path<T>>::from_request_parts(parts, state).await {
            Ok(path) => return Ok(path.map(|path| Self(path.0))),
            Err(error) => error,
        };
        Err(explain_path::<T>(parts, error).await)
    }
}

fn limits(parts: &Parts) -> Limits {
    super::limits(&parts.extensions)
}

async fn explain_path<T: DeserializeOwned>(parts: &mut Parts, error: PathRejection) -> Rejection {
    if let PathRejection::FailedToDeserializePathParams(error) = &error
        && let ErrorKind::InvalidUtf8InPathParam { .. } = error.kind()
    {
        return not_utf8();
    }
    match RawPathParams::from_request_parts(parts, &()).await {
        Ok(raw) if error.status() == StatusCode::BAD_REQUEST => {
            let pairs: Vec<_> =
                raw.iter().map(|(name, value)| (name.into(), value.into())).collect();
            explain::<T>(&pairs, shape::of::<T>(), limits(parts))
        }
        _ => {
            let message = "the handler's Path type does not fit its route's parameters";
            Rejection::unread(SERVER_ERROR, "invalid", message)
        }
    }
}

fn explain<T: DeserializeOwned>(
    pairs: &[(Cow<'_, str>, Cow<'_, str>)],
    shape: Shape,
    limits: Limits,
) -> Rejection {
    let (mut tree, at) = (Tree::default(), |position| Origin::new(Dialect::Parameter, position));
    match shape {
        Shape::Single => {}
        Shape::Named => drop(tree.open(Kind::Map, "", at(0))),
        Shape::Values | Shape::Pairs => drop(tree.open(Kind::List, "", at(0))),
    }
    // A parameter's position serves as its offset, which sorts the violations.
    for (position, (name, value)) in pairs.iter().enumerate() {
        if shape == Shape::Pairs {
            tree.open(Kind::List, "", at(position));
        }
        if matches!(shape, Shape::Named | Shape::Pairs) {
            tree.push(Kind::Text, name, at(position));
        }
        tree.push(Kind::Loose, value, at(position));
        if shape == Shape::Pairs {
            tree.close();
        }
    }
    tree.close();
    let mut report = crate::format::explain::<T>(&tree, None, &limits);
    for violation in report.violations.iter_mut().filter(|_| shape != Shape::Named) {
        let position = match shape {
            Shape::Single => Some(0),
            _ => violation.pointer().split('/').nth(1).and_then(|index| index.parse().ok()),
        };
        if let Some((name, _)) = position.and_then(|position: usize| pairs.get(position)) {
            violation.move_to(name);
        }
    }
    Rejection::of_url(report)
}
