//! Reads items up to a limit, and no further.

use std::fmt;

use serde::de::{self, Deserialize, DeserializeSeed, Deserializer, SeqAccess};

use crate::error::ValidationError;
use crate::error::display::count;
use crate::error::handoff;

/// Tells a report a collection's limit.
#[cfg_attr(not(feature = "_reports"), expect(dead_code))]
pub(crate) struct MostItems(pub(crate) usize);

/// The body of `Visitor::expecting` for a collection.
pub(super) fn expecting(
    kind: &str,
    min: usize,
    max: usize,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    handoff::offer(|| MostItems(max));
    write!(f, "{kind} of {} items", count(min, max))
}

/// The serde error for a collection's refusal.
pub(super) fn refuse<E: de::Error>(name: &str, error: &ValidationError) -> E {
    E::custom(format_args!("invalid {name}: {error}"))
}

/// Learns that one more item is there without reading it. Only an error may follow.
pub(super) struct Unread;

impl<'de> DeserializeSeed<'de> for Unread {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, _: D) -> Result<(), D::Error> {
        Ok(())
    }
}

/// Reads up to `max` items. It reserves nothing, since a length prefix may lie.
pub(super) fn read_items<'de, T: Deserialize<'de>, A: SeqAccess<'de>>(
    name: &str,
    max: usize,
    mut list: A,
) -> Result<Vec<T>, A::Error> {
    // Asking marks this, for a report, as a list whose items are all of one type.
    let _untrusted = list.size_hint();
    let mut items = Vec::new();
    while items.len() < max {
        let Some(item) = list.next_element()? else { return Ok(items) };
        items.push(item);
    }
    match list.next_element_seed(Unread)? {
        Some(()) => Err(refuse(name, &ValidationError::TooManyItems { max })),
        None => Ok(items),
    }
}

pub(super) fn check_count(actual: usize, min: usize, max: usize) -> Result<(), ValidationError> {
    if actual > max {
        Err(ValidationError::TooManyItems { max })
    } else if actual < min {
        Err(ValidationError::TooFewItems { actual, min })
    } else {
        Ok(())
    }
}
