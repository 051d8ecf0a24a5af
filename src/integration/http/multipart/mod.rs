//! Reads `multipart/form-data` as it arrives. A framework only passes in the body's chunks.
//!
//! | File | Job |
//! | --- | --- |
//! | `split` | divides the body into parts, with multer |
//! | `head` | the content type of the body, and the headers of a part |
//! | `form` | the parts as a tree, and reading a type from it |
//! | `ticket` | how a file gets through serde, which has no such kind of value |
//! | `upload` | `Upload` |

mod form;
mod head;
mod split;
mod ticket;
mod upload;

use std::marker::PhantomData;
use std::sync::Arc;

use bytes::Bytes;
use serde::de::DeserializeOwned;

use super::ask::{self, Answer};
use super::body::too_large;
use super::rejection::{BAD_REQUEST, Rejection, TOO_LARGE, UNSUPPORTED_TYPE};
use crate::document::Limits;
use form::{Part, Value};
use head::Head;
use split::{Event, Splitter};
use ticket::Received;
use upload::File;
pub use upload::Upload;
pub(super) use upload::most_bytes;

/// The most parts that a body may have.
const MOST_PARTS: usize = 1000;
/// How often the parts so far may be read to learn a file's limit. It keeps the work linear.
const MOST_EARLY_READINGS: usize = 16;
/// A chunk goes to multer in pieces of this size, since multer copies all that it is given.
const PIECE: usize = 64 << 10;

/// Receives a body for a `T`.
pub(super) struct Receiver<T> {
    splitter: Splitter,
    parts: Vec<Part>,
    arriving: Option<Arriving>,
    /// The parts that have begun. Untouched file inputs are among them, and not in `parts`.
    count: usize,
    early_readings: usize,
    /// How many more bytes the body may have.
    room: usize,
    limits: Limits,
    reads: PhantomData<fn() -> T>,
}

/// The part whose content is coming in.
struct Arriving {
    head: Head,
    /// Emptied once `size` is past `most`.
    content: Vec<u8>,
    size: usize,
    most: usize,
    /// Whether the type is known to pass over it.
    is_unread: bool,
}

impl<T: DeserializeOwned> Receiver<T> {
    /// Checks the request's `Content-Type` and `Content-Encoding`.
    pub(super) fn new(
        content_type: Option<&[u8]>,
        content_encoding: Option<&[u8]>,
        limits: Limits,
    ) -> Result<Self, Rejection> {
        let boundary = head::boundary(content_type.unwrap_or_default())?;
        if content_encoding.is_some_and(|coding| !coding.eq_ignore_ascii_case(b"identity")) {
            let message = "a multipart body cannot be compressed; send no Content-Encoding";
            return Err(Rejection::unread(UNSUPPORTED_TYPE, "invalid", message));
        }
        Ok(Self {
            splitter: Splitter::new(boundary),
            parts: Vec::new(),
            arriving: None,
            count: 0,
            early_readings: 0,
            // The framework's limit is the one that users set, so our default stays out of its way.
            room: limits.or_max_bytes(usize::MAX).bytes,
            limits,
            reads: PhantomData,
        })
    }

    /// Takes the next chunk of the body.
    pub(super) fn push(&mut self, mut chunk: Bytes) -> Result<(), Rejection> {
        self.room = self.room.checked_sub(chunk.len()).ok_or_else(too_large)?;
        while !chunk.is_empty() {
            self.splitter.feed(chunk.split_to(chunk.len().min(PIECE)));
            while let Some(event) = self.splitter.next()? {
                match (event, &mut self.arriving) {
                    (Event::Head(head), _) => self.begin(head)?,
                    (Event::Content(content), Some(part)) => part.extend(&content),
                    (Event::Content(_), None) => {}
                }
            }
        }
        Ok(())
    }

    /// Reads the `T`, once the body has ended.
    pub(super) fn finish(mut self) -> Result<T, Rejection> {
        self.splitter.finish()?;
        self.end_part()?;
        Ok(form::read(&self.parts, &self.limits)?)
    }

    fn begin(&mut self, head: Head) -> Result<(), Rejection> {
        self.end_part()?;
        if self.count == MOST_PARTS {
            let message = format!("has too many parts: the most is {MOST_PARTS}");
            return Err(Rejection::unread(TOO_LARGE, "too_large", message));
        }
        self.count = self.count.saturating_add(1);
        let (most, is_unread) =
            match head.file_name.as_ref().map(|_| ask::value_of::<T>(&head.name)) {
                None => (usize::MAX, false),
                Some(Answer::Unread) => (0, true),
                Some(Answer::Files(most)) => (most, false),
                Some(_) => (self.read_early(&head.name).unwrap_or(usize::MAX), false),
            };
        self.arriving = Some(Arriving { head, content: Vec::new(), size: 0, most, is_unread });
        Ok(())
    }

    /// Under `flatten` or a tag, a type shows its limit for a file only when it is given one.
    fn read_early(&mut self, name: &str) -> Option<usize> {
        if self.early_readings == MOST_EARLY_READINGS || !self.limits.may_search {
            return None;
        }
        self.early_readings = self.early_readings.saturating_add(1);
        form::limit_of_next_file::<T>(&self.parts, name)
    }

    fn end_part(&mut self) -> Result<(), Rejection> {
        let Some(Arriving { head, content, size, most, is_unread }) = self.arriving.take() else {
            return Ok(());
        };
        let value = match &head.file_name {
            None => Value::Text(head.text(content)?),
            // This is what a browser sends for a file input that the user left alone.
            Some(name) if name.is_empty() && size == 0 => return Ok(()),
            Some(_) if is_unread => Value::Unread,
            Some(_) if size > most => Value::File(Received::Dropped { size, most }),
            Some(name) => {
                // The spare room stays. Giving it back makes glibc map fresh pages for each upload.
                let name = str::from_utf8(name).ok().and_then(|name| name.try_into().ok());
                let file = File { content, name, declared_type: head.declared_type() };
                Value::File(Received::Whole(Arc::new(file)))
            }
        };
        self.parts.push(Part { name: head.name, value });
        Ok(())
    }
}

impl Arriving {
    fn extend(&mut self, more: &[u8]) {
        self.size = self.size.saturating_add(more.len());
        if self.size > self.most {
            self.content = Vec::new();
            return;
        }
        if self.size > self.content.capacity() {
            // Doubling, as `Vec` does by itself, could take twice the file's size.
            let room = self.size.saturating_add(self.size / 2).min(self.most);
            self.content.reserve_exact(room.saturating_sub(self.content.len()));
        }
        self.content.extend_from_slice(more);
    }
}

fn bad_syntax(message: &str) -> Rejection {
    Rejection::unread(BAD_REQUEST, "syntax", message)
}
