//! Says why a type has refused a document. It shows the type made-up values, so it never gives one.
//!
//! serde stops at the first fault, and loses its place wherever it buffers the input: under
//! `flatten`, a tag or an untagged enum. We cannot look inside a type. But we can show it any
//! value, and our error type hears of every error that it makes, even one that it then drops.
//! Showing it one value is a **trial**, and all that we know comes from comparing trials.
//!
//! # An example
//!
//! ```text
//! #[serde(untagged)]
//! enum Upstream { File { path: String }, Socket { host: IpAddr, port: Port } }
//!
//! {"host": "ten", "port": 0}      serde: "data did not match any variant"
//! ```
//!
//! 1. `{}` fails with two dropped errors, for a missing `path` and a missing `host`. We add each
//!    field that is missed, until an object passes. The document's own `"ten"` and `0` are refused,
//!    so they get **stand-ins**. That gives a **skeleton** for each variant: `{"path": "?"}` and
//!    `{"host": "0.0.0.0", "port": 1}`.
//! 2. Each entry of the document is put into each skeleton, alone. `File` misses a field and
//!    ignores two entries, while `Socket` refuses two. `Socket` fits better.
//! 3. So `"ten"` is a **suspect**. Its **place** is the **frame** `{"port": 1, "host": _}`, where we
//!    can try other values in the hole. If it were a container, we would go on from step 1 there.
//! 4. It has no parts, so it is the fault. Its errors are those that any bad value there does not
//!    bring as well. The same goes for `0`.
//! 5. Each fault is **edited** into a stand-in, and the whole document is read again. It passes,
//!    so the report is complete. Otherwise another **round** would start from the new error.
//!
//! Inside a buffer, a trial brings the errors of every variant, and of the frames too. So we compare
//! it with a trial of **junk**, a value such as `-7.5` that few types take. What both bring is not
//! about the value. Where nothing tells which error is the reason, the report says so.
//!
//! In a plain struct, our reader sees which part failed and serde names its type. That part is
//! then tried alone, with no skeleton and no frame.
//!
//! # The files
//!
//! Each imports only from those below it.
//!
//! | File | Job |
//! | --- | --- |
//! | `descend` | one round: visits each failing value, from the root down |
//! | `blame` | decides what to record for a key, or for a value with no failing part |
//! | `ledger` | holds the faults, and makes the edits |
//! | `first_fault` | the report when there is no search, or when it finds nothing |
//! | `key`, `whole_value` | pick the errors that are about a key, or about a value itself |
//! | `reason`, `words` | turn those errors into a code and a message that holds no input |
//! | `shortcut`, `object`, `list`, `bisect` | find a container's suspects |
//! | `stand_in` | makes up values |
//! | `skeleton` | grows the smallest objects that pass |
//! | `questions` | asks a type what it takes |
//! | `error_origin` | tells a value's errors from those of its frames |
//! | `place` | frames, and trials in them |
//! | `lab` | runs the type, and ends the search when the budget is spent or the type panics |

mod bisect;
mod blame;
mod descend;
mod error_origin;
mod first_fault;
mod key;
mod lab;
mod ledger;
mod list;
mod object;
mod place;
mod questions;
mod reason;
mod shortcut;
mod skeleton;
mod stand_in;
mod whole_value;
mod words;

use std::rc::Rc;

use serde::de::DeserializeOwned;

use crate::document::fault::Cause;
use crate::document::tree::{ROOT, Tree};
use crate::document::value::{Edit, Value};
use crate::document::{Findings, Limits};
use lab::Lab;
use ledger::{Ledger, Site};
use place::{Failure, Place};

/// Finds the faults of a document that `T` has refused.
pub(crate) fn explain<T: DeserializeOwned>(tree: &Tree, limits: &Limits) -> Findings {
    // Nothing from here on is generic, which keeps users' builds small.
    let place = Place::root::<T>(&Rc::new(Lab::new(tree, limits)));
    if limits.may_search { search(place, limits.violations) } else { first_fault::alone(&place) }
}

fn search(place: Place<'_>, most_faults: usize) -> Findings {
    let lab = Rc::clone(&place.lab);
    let mut ledger = Ledger::new(&lab, most_faults);
    lab.tree.repeats().iter().for_each(|&key| ledger.record_repeat(key));
    let Err(failure) = place.trial(&Value::Given(ROOT)) else { return ledger.into_findings() };
    let first_error = failure.fault.clone();

    // If one reading has met its own limit on work, every trial would.
    let is_too_costly = matches!(first_error.cause(), Cause::Unreadable("too_large", _));
    if !is_too_costly {
        run_rounds(&mut ledger, &Rc::new(Site { node: ROOT, place, parent: None }), failure);
    }
    if is_too_costly || lab.is_over() {
        ledger.fall_back_on(first_fault::finding(lab.tree, &first_error));
    }
    ledger.into_findings()
}

/// Finds faults and edits them away, until the document passes or no more can be found.
fn run_rounds<'de>(ledger: &mut Ledger<'de>, root: &Rc<Site<'de>>, first_failure: Failure) {
    let mut outcome = Err(first_failure);
    while let Err(failure) = outcome {
        let edits_before = ledger.edits;
        descend::round(ledger, root, failure);
        if ledger.edits == edits_before || ledger.room() == 0 || ledger.lab.is_over() {
            return ledger.admit_doubt();
        }
        if let Some(Edit::Lose) = ledger.lab.edit_of(ROOT) {
            return; // The root itself was at fault, so nothing is left to read.
        }
        outcome = root.place.trial(&Value::Given(ROOT));
    }
}
