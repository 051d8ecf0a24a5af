//! Lets a type that takes text or a list tell our readers so.
//!
//! The variable `read,write` is two scopes, but it is also one valid scope, so the type makes no
//! error from which a reader could learn. Under `flatten`, the type never meets the reader either.

use std::cell::RefCell;

thread_local! {
    /// The addresses of the texts, while a reader is listening.
    static HINTS: RefCell<Option<Vec<usize>>> = const { RefCell::new(None) };
}

fn with_hints<R: Default>(change: impl FnOnce(&mut Option<Vec<usize>>) -> R) -> R {
    HINTS.try_with(|hints| change(&mut hints.borrow_mut())).unwrap_or_default()
}

/// Says that a list would have done in place of `text`.
#[inline]
pub(super) fn give(text: &str) {
    with_hints(|hints| hints.iter_mut().for_each(|hints| hints.push(text.as_ptr().addr())));
}

/// Removes and returns the addresses given so far.
#[cfg(feature = "_reports")]
pub(crate) fn take() -> Vec<usize> {
    with_hints(|hints| hints.as_mut().map(std::mem::take).unwrap_or_default())
}

/// Collects hints until it is dropped, and then gives way to the listener before it.
#[cfg(feature = "_reports")]
pub(crate) struct Listener(Option<Vec<usize>>);

#[cfg(feature = "_reports")]
impl Listener {
    pub(crate) fn new() -> Self {
        Self(with_hints(|hints| hints.replace(Vec::new())))
    }
}

#[cfg(feature = "_reports")]
impl Drop for Listener {
    fn drop(&mut self) {
        with_hints(|hints| *hints = self.0.take());
    }
}
