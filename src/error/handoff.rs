//! Carries typed facts through serde's error hooks, which take only `Display`.
//!
//! A listener formats a value; that value's `Display` calls [`offer`]. The
//! thread-local is occupied for that one formatting call and no longer.

use std::any::Any;
use std::cell::Cell;

type Offers = Vec<Box<dyn Any>>;

thread_local! {
    static OFFERS: Cell<Option<Offers>> = const { Cell::new(None) };
}

fn swap(offers: Option<Offers>) -> Option<Offers> {
    OFFERS.try_with(|cell| cell.replace(offers)).ok().flatten()
}

/// Hands `fact()` to the listener, if there is one.
pub(crate) fn offer<T: Any>(fact: impl FnOnce() -> T) {
    if let Some(mut offers) = swap(None) {
        offers.push(Box::new(fact()));
        swap(Some(offers));
    }
}

/// What a value said while it was formatted.
pub(crate) struct Heard {
    #[cfg_attr(not(feature = "_reports"), expect(dead_code))]
    pub(crate) text: String,
    offers: Offers,
}

impl Heard {
    pub(crate) fn from(value: &dyn std::fmt::Display) -> Self {
        use std::fmt::Write as _;

        /// Ends the listening even if another crate's `Display` panics.
        struct Restore(Option<Offers>);
        impl Drop for Restore {
            fn drop(&mut self) {
                swap(self.0.take());
            }
        }

        let _restore = Restore(swap(Some(Vec::new())));
        let mut text = String::new();
        // A `Display` that fails leaves partial text, which serves as well.
        let _ = write!(text, "{value}");
        let offers = swap(None).unwrap_or_default();
        Self { text, offers }
    }

    /// Removes the first fact of type `T`.
    pub(crate) fn take<T: Any>(&mut self) -> Option<T> {
        let at = self.offers.iter().position(|fact| fact.is::<T>())?;
        self.offers.remove(at).downcast().ok().map(|fact| *fact)
    }
}
