//! A request's body: its content type, its limit and its value.

use mime::Mime;
use serde::de::DeserializeOwned;

use super::rejection::{BAD_REQUEST, Rejection, TOO_LARGE, UNSUPPORTED_TYPE};
use crate::document::Limits;
use crate::format::{json, urlencoded};

/// What an extractor takes a body to be.
#[derive(Clone, Copy)]
pub(super) enum Media {
    Json,
    Form,
}

impl Media {
    /// Checks a `Content-Type` header.
    pub(super) fn check(self, header: Option<&[u8]>) -> Result<(), Rejection> {
        let given = header.and_then(|header| str::from_utf8(header).ok()?.parse::<Mime>().ok());
        let fits = given.is_some_and(|given| {
            given.type_() == mime::APPLICATION
                && match self {
                    Self::Json => {
                        [Some(given.subtype()), given.suffix()].contains(&Some(mime::JSON))
                    }
                    Self::Form => given.essence_str() == mime::APPLICATION_WWW_FORM_URLENCODED,
                }
        });
        if fits { Ok(()) } else { Err(self.unsupported()) }
    }

    pub(super) fn mime(self) -> Mime {
        match self {
            Self::Json => mime::APPLICATION_JSON,
            Self::Form => mime::APPLICATION_WWW_FORM_URLENCODED,
        }
    }

    pub(super) fn unsupported(self) -> Rejection {
        unsupported(&self.mime())
    }

    /// Reads a body that has passed the framework's limit.
    pub(super) fn read<T: DeserializeOwned>(
        self,
        bytes: &[u8],
        limits: Limits,
    ) -> Result<T, Rejection> {
        // The framework's limit is the one that users set, so our default stays out of its way.
        let limits = limits.or_max_bytes(usize::MAX);
        limits.check_size(bytes.len()).map_err(|_| too_large())?;
        Ok(match self {
            Self::Json => json::from_slice_with(bytes, limits)?,
            Self::Form => urlencoded::from_slice(bytes, &limits)?,
        })
    }
}

pub(super) fn unsupported(expected: &Mime) -> Rejection {
    let message = format!("expected the header Content-Type: {expected}");
    Rejection::unread(UNSUPPORTED_TYPE, "invalid", message)
}

pub(super) fn too_large() -> Rejection {
    Rejection::unread(TOO_LARGE, "too_large", "is larger than this server accepts")
}

pub(super) fn broken() -> Rejection {
    Rejection::unread(BAD_REQUEST, "io", "the body could not be read to its end")
}
