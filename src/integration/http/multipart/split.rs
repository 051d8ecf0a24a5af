//! Divides a body into parts.
//!
//! multer pulls from a stream, and holds all that the stream has ready. So it gets a stream that
//! we fill with one piece at a time, and we poll it until it asks for the next. Nothing waits.

use std::convert::Infallible;
use std::pin::Pin;
use std::sync::mpsc::{self, Sender};
use std::task::{Context, Poll, Waker};

use bytes::Bytes;
use futures_core::Stream;

use super::bad_syntax;
use super::head::Head;
use crate::integration::http::rejection::{Rejection, TOO_LARGE};

/// The most bytes that the headers of one part may take.
const LONGEST_HEAD: usize = 8 << 10;

pub(super) enum Event {
    /// A part begins.
    Head(Head),
    /// More of that part's content.
    Content(Bytes),
}

pub(super) struct Splitter {
    pieces: Sender<Bytes>,
    body: multer::Multipart<'static>,
    place: Place,
    /// The bytes that were fed since the last event. multer searches them again for each piece.
    unanswered: usize,
}

enum Place {
    BeforeParts,
    InPart(Box<multer::Field<'static>>),
    BetweenParts,
    AfterParts,
}

impl Splitter {
    pub(super) fn new(boundary: String) -> Self {
        let (pieces, receiver) = mpsc::channel();
        let body = multer::Multipart::new(Pieces(receiver), boundary);
        Self { pieces, body, place: Place::BeforeParts, unanswered: 0 }
    }

    /// Gives it more of the body. Call [`Self::next`] until that has no more to tell.
    pub(super) fn feed(&mut self, piece: Bytes) {
        // What follows the last boundary means nothing (RFC 2046, 5.1.1).
        if !matches!(self.place, Place::AfterParts) {
            self.unanswered = self.unanswered.saturating_add(piece.len());
            // It cannot fail, since `body` holds the other end.
            drop(self.pieces.send(piece));
        }
    }

    /// The next event in what was fed.
    pub(super) fn next(&mut self) -> Result<Option<Event>, Rejection> {
        let context = &mut Context::from_waker(Waker::noop());
        if let Place::InPart(part) = &mut self.place {
            self.unanswered = 0;
            match Pin::new(&mut **part).poll_next(context) {
                Poll::Pending => return Ok(None),
                Poll::Ready(Some(content)) => {
                    return content.map(|content| Some(Event::Content(content))).map_err(malformed);
                }
                Poll::Ready(None) => self.place = Place::BetweenParts,
            }
        }
        let Poll::Ready(part) = self.body.poll_next_field(context) else {
            // There is room here for a boundary, and for white space that the limit does not count.
            return match self.place {
                _ if self.unanswered <= 2 * LONGEST_HEAD => Ok(None),
                Place::BeforeParts => Err(no_part()),
                _ => Err(long_head()),
            };
        };
        let Some(part) = part.map_err(malformed)? else {
            self.place = Place::AfterParts;
            return Ok(None);
        };
        let sizes =
            part.headers().iter().flat_map(|(name, value)| [name.as_str().len(), value.len()]);
        if sizes.sum::<usize>() > LONGEST_HEAD {
            return Err(long_head());
        }
        let head = Head::read(|name| part.headers().get(name).map(|value| value.as_bytes()))?;
        self.place = Place::InPart(Box::new(part));
        Ok(Some(Event::Head(head)))
    }

    /// Checks that the body ended where it should.
    pub(super) fn finish(&self) -> Result<(), Rejection> {
        match self.place {
            Place::AfterParts => Ok(()),
            Place::BeforeParts => Err(no_part()),
            _ => Err(bad_syntax("is cut off before its closing boundary; send the whole body")),
        }
    }
}

/// multer's own words are not passed on, since they quote the input.
fn malformed(error: multer::Error) -> Rejection {
    bad_syntax(match error {
        // Its stream never ends, so this is all that the error can mean.
        multer::Error::IncompleteStream => {
            "has a boundary with no CRLF after it; end lines in CRLF"
        }
        _ => "has a part whose headers cannot be read, or are more than 32",
    })
}

fn no_part() -> Rejection {
    bad_syntax(
        "does not start with a part; send the whole body, with the boundary that its Content-Type \
         names",
    )
}

fn long_head() -> Rejection {
    let message =
        format!("has a part whose headers are too long: the most is {LONGEST_HEAD} bytes");
    Rejection::unread(TOO_LARGE, "too_large", message)
}

/// It needs no waker, since multer is polled again after each piece.
struct Pieces(mpsc::Receiver<Bytes>);

impl Stream for Pieces {
    type Item = Result<Bytes, Infallible>;

    fn poll_next(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        self.0.try_recv().map_or(Poll::Pending, |piece| Poll::Ready(Some(Ok(piece))))
    }
}
