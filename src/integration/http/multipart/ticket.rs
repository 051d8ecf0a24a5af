//! How a file gets through serde.
//!
//! serde copies a value when it buffers, and a type may be read many times. So the tree holds
//! only a short ticket for each file, and `Upload` exchanges the ticket for the file. serde passes
//! no context to a type, so the files wait in a thread-local for the length of one reading.
//!
//! No client can make a ticket. It is bytes that are no UTF-8, which a text part cannot be, and it
//! holds a random number that is new for each request.

use std::cell::{Cell, RefCell};
use std::hash::{BuildHasher as _, RandomState};
use std::rc::Rc;
use std::sync::Arc;

use super::upload::File;

/// A file that a client sent.
#[derive(Clone)]
pub(super) enum Received {
    Whole(Arc<File>),
    /// It was let go as it arrived, since it had more than `most` bytes.
    Dropped {
        size: usize,
        most: usize,
    },
}

/// A file, and what the readings so far did with it.
pub(super) struct Slot {
    pub(super) file: Received,
    /// The largest `MAX` of an `Upload` that asked for it.
    pub(super) most_asked: Cell<Option<usize>>,
    /// Whether an `Upload` was made of it, even in a reading or a variant that was thrown away.
    pub(super) is_taken: Cell<bool>,
    /// How many owners the file had before any reading.
    first_owners: usize,
}

impl Received {
    fn owners(&self) -> usize {
        if let Self::Whole(file) = self { Arc::strong_count(file) } else { 0 }
    }
}

impl Slot {
    fn new(file: Received) -> Self {
        let first_owners = file.owners();
        Self { file, most_asked: Cell::new(None), is_taken: Cell::new(false), first_owners }
    }

    /// Whether an `Upload` was made of it, and none is left.
    pub(super) fn is_let_go(&self) -> bool {
        self.is_taken.get() && self.file.owners() == self.first_owners
    }
}

/// The files of one request, by the position of their parts.
pub(super) struct Desk {
    slots: Vec<Option<Slot>>,
    random: String,
    /// Whether a stand-in is accepted. That is so only while a refusal is explained.
    pub(super) is_explaining: Cell<bool>,
}

thread_local! {
    static DESK: RefCell<Option<Rc<Desk>>> = const { RefCell::new(None) };
}

impl Desk {
    /// Runs `read` with `files` on hand for any `Upload` that this thread deserializes.
    pub(super) fn open<R>(
        files: impl Iterator<Item = Option<Received>>,
        read: impl FnOnce(&Self) -> R,
    ) -> R {
        /// Takes the files away again, even if a type panics.
        struct Restore(Option<Rc<Desk>>);
        impl Drop for Restore {
            fn drop(&mut self) {
                let _ = DESK.try_with(|desk| desk.replace(self.0.take()));
            }
        }

        let [high, low] = [0, 1].map(|half: u8| RandomState::new().hash_one(half));
        let desk = Rc::new(Self {
            slots: files.map(|file| file.map(Slot::new)).collect(),
            random: format!("{high:016x}{low:016x}"),
            is_explaining: Cell::new(false),
        });
        let outer = DESK.try_with(|current| current.replace(Some(Rc::clone(&desk))));
        let _restore = Restore(outer.ok().flatten());
        read(&desk)
    }

    /// The desk of the request that this thread is reading.
    pub(super) fn current() -> Option<Rc<Self>> {
        DESK.try_with(|desk| desk.borrow().clone()).ok().flatten()
    }

    /// The ticket of the part at `position`, with a character for each byte, as a tree holds it.
    pub(super) fn ticket(&self, position: usize) -> String {
        format!("\u{ff}{}{position}", self.random)
    }

    pub(super) fn slot(&self, position: usize) -> Option<&Slot> {
        self.slots.get(position)?.as_ref()
    }

    /// The file that `ticket` is for.
    pub(super) fn redeem(&self, ticket: &[u8]) -> Option<&Slot> {
        let position = ticket.strip_prefix(b"\xff")?.strip_prefix(self.random.as_bytes())?;
        self.slot(str::from_utf8(position).ok()?.parse().ok()?)
    }

    /// Text that passes for an empty file, so that a report can look past a missing or bad one.
    pub(super) fn stand_in(&self) -> &str {
        &self.random
    }
}
