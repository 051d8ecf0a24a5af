//! `Upload`.

use std::fmt;
use std::sync::Arc;

use serde::de::{self, Deserialize, Deserializer, Expected, Unexpected, Visitor};

use super::ticket::{Desk, Received};
use crate::error::ValidationError;
use crate::error::handoff::{self, Heard};
use crate::types::text::FileName;
use crate::types::visitor::{Example, Expectation, expecting, refuse};
use crate::types::wrong_kind::{refuse_unseen, unquoted, wrong_text};

/// A file of at most `MAX` bytes, from a multipart form. Needs the `multipart` feature.
///
/// It is a field of the struct in a `Multipart` extractor. Only a part that has a file name can
/// fill it: a text part cannot, and nor can JSON or any other format. A larger file is `too_long`,
/// and is let go as it arrives. The content is in memory, and a clone shares it.
///
/// The request's body has a limit of its own, which is 2 MiB until you raise it.
///
/// To take some kinds of file alone, wrap it:
///
/// ```
/// use input_validation::{Upload, checked_type};
///
/// checked_type! {
///     pub struct Png(Upload<1_000_000>) {
///         check: |file| file.sniffed_type() == Some("image/png"),
///         expected: "a PNG image",
///     }
/// }
///
/// let upload = |content: &[u8]| Upload::try_from(content.to_vec());
/// assert!(Png::try_from(upload(b"\x89PNG\r\n\x1a\n")?).is_ok());
/// assert!(Png::try_from(upload(b"<html>")?).is_err());
/// # Ok::<(), input_validation::ValidationError>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Upload<const MAX: usize>(Arc<File>);

#[derive(PartialEq, Eq)]
pub(super) struct File {
    pub(super) content: Vec<u8>,
    pub(super) name: Option<FileName>,
    pub(super) declared_type: Option<String>,
}

impl<const MAX: usize> Upload<MAX> {
    /// The content.
    #[must_use]
    pub fn bytes(&self) -> &[u8] {
        &self.0.content
    }

    /// The name that the client gave. It is `None` if that is no [`FileName`], as `../x` is not.
    #[must_use]
    pub fn file_name(&self) -> Option<&FileName> {
        self.0.name.as_ref()
    }

    /// The content type that the client gave, in lower case and without parameters, if it gave a
    /// well-formed one. It says nothing sure of the content.
    #[must_use]
    pub fn declared_type(&self) -> Option<&str> {
        self.0.declared_type.as_deref()
    }

    /// The content type that the file's signature shows, such as `image/png`, as the infer crate
    /// finds it. It is `None` for plain text and for formats with no signature.
    ///
    /// A signature does not show that the rest of the file is well-formed or harmless.
    #[must_use]
    pub fn sniffed_type(&self) -> Option<&'static str> {
        infer::get(self.bytes()).map(|kind| kind.mime_type())
    }

    /// Every `Upload` is built here.
    fn of(file: Received) -> Result<Self, ValidationError> {
        let (actual, max) = match file {
            Received::Whole(file) if file.content.len() <= MAX => return Ok(Self(file)),
            Received::Whole(file) => (file.content.len(), MAX),
            Received::Dropped { size, most } => (size, if size > MAX { MAX } else { most }),
        };
        Err(ValidationError::TooLong { actual, max })
    }
}

/// A file with no name and no declared type, as for a test of a handler.
impl<const MAX: usize> TryFrom<Vec<u8>> for Upload<MAX> {
    type Error = ValidationError;

    fn try_from(content: Vec<u8>) -> Result<Self, ValidationError> {
        Self::of(Received::Whole(Arc::new(File { content, name: None, declared_type: None })))
    }
}

impl<const MAX: usize> AsRef<[u8]> for Upload<MAX> {
    fn as_ref(&self) -> &[u8] {
        self.bytes()
    }
}

/// Shows the size alone.
impl<const MAX: usize> fmt::Debug for Upload<MAX> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Upload({} bytes)", self.bytes().len())
    }
}

impl<const MAX: usize> Expectation for Upload<MAX> {
    const NAME: &'static str = "Upload";

    fn expected(f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a file of at most {MAX} bytes")
    }

    fn example() -> Example {
        Example::Text(Desk::current().map(|desk| desk.stand_in().to_owned()).unwrap_or_default())
    }
}

impl<'de, const MAX: usize> Deserialize<'de> for Upload<MAX> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let upload = deserializer.deserialize_bytes(TicketVisitor);
        upload.map_err(|error| unquoted(error, &TicketVisitor::<MAX>))
    }
}

/// What the visitor of an `Upload` tells of itself.
struct MostBytes(usize);

/// The `MAX` of the `Upload` that `visitor` reads, if it reads one.
pub(in crate::integration::http) fn most_bytes(visitor: &dyn Expected) -> Option<usize> {
    Heard::from(&visitor).take().map(|MostBytes(most)| most)
}

struct TicketVisitor<const MAX: usize>;

impl<const MAX: usize> Visitor<'_> for TicketVisitor<MAX> {
    type Value = Upload<MAX>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        handoff::offer(|| MostBytes(MAX));
        expecting::<Upload<MAX>>(None, f)
    }

    fn visit_bytes<E: de::Error>(self, ticket: &[u8]) -> Result<Upload<MAX>, E> {
        let desk = Desk::current();
        let Some(slot) = desk.as_ref().and_then(|desk| desk.redeem(ticket)) else {
            return Err(E::invalid_type(Unexpected::Other("a value that is no file"), &self));
        };
        slot.most_asked.set(slot.most_asked.get().max(Some(MAX)));
        let upload = Upload::of(slot.file.clone());
        slot.is_taken.set(slot.is_taken.get() || upload.is_ok());
        upload.map_err(|error| refuse::<Upload<MAX>, E>(&error, None))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Upload<MAX>, E> {
        let desk = Desk::current().filter(|desk| desk.is_explaining.get());
        let stand_in = desk.filter(|desk| desk.stand_in() == text);
        let empty = stand_in.and_then(|_| Upload::try_from(Vec::new()).ok());
        empty.ok_or_else(|| wrong_text(text, &self))
    }

    refuse_unseen!(numbers, booleans);
}

#[cfg(any(feature = "schemars", feature = "utoipa"))]
impl<const MAX: usize> crate::integration::schema::Describe for Upload<MAX> {
    fn schema_name() -> String {
        format!("Upload_{MAX}")
    }

    fn constraints() -> serde_json::Value {
        serde_json::json!({ "type": "string", "format": "binary", "maxLength": MAX })
    }

    fn unsaid() -> Option<&'static str> {
        Some("that the part has a file name")
    }
}

crate::__schemars!([const MAX: usize] Upload<MAX>);
crate::__utoipa!([const MAX: usize] Upload<MAX>);
