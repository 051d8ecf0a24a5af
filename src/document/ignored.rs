//! Finds the values that a type ignores in a document that it accepts.
//!
//! serde's buffers drop an unknown key without a trace. So we put junk in the value's place. If the
//! reading passes with just the same errors, no part of the type looked there.

use super::complaint::Complaint;
use super::junk::Junk;
use super::outline::Outline;
use super::reader::View;
use super::session::{Session, Trial};
use super::tree::{Dialect, Id};
use super::value::Value;

pub(crate) enum Ignored {
    /// No field has its key.
    Unknown,
    /// A variant or flattened `Option` that has its key refused it, and the type did without them.
    Refused,
}

/// A value that its type accepts.
pub(crate) struct Accepted<'s, 'de> {
    session: &'s Session<'de>,
    probe: usize,
    node: Id,
    complaints: Vec<Complaint>,
    outline: Outline,
}

impl<'s, 'de> Accepted<'s, 'de> {
    /// There is none if the type `probe` refuses `node`. No other reading may begin while it lives.
    pub(crate) fn new(session: &'s Session<'de>, probe: usize, node: Id) -> Option<Self> {
        let Trial { fault, complaints, .. } = session.ask(probe, &Value::Given(node));
        let form = |id| session.guesses.borrow().form(session.tree, id);
        fault.is_none().then(|| {
            let outline = Outline::of(session, View::Given(node), &form);
            Self { session, probe, node, complaints, outline }
        })
    }

    /// Why the type ignores `value`. It gives `None` if the type uses it, or if we cannot tell.
    pub(crate) fn ignores(&self, value: Id) -> Option<Ignored> {
        // Most values are used, which a small piece shows. The others are checked in the whole.
        let (route, mut passing) = (self.outline.route_to(value), None);
        if !route.is_empty() && self.session.may_show_pieces() {
            self.outline.grow_until_it_passes(&route, &mut |piece| {
                let Trial { fault, complaints, .. } = self.record(piece);
                let missed = complaints.iter().filter_map(Complaint::missing).map(str::to_owned);
                let answer = (fault.is_none(), missed.collect());
                passing = fault.is_none().then(|| (piece.clone(), complaints));
                answer
            });
        }
        if let Some((piece, complaints)) = passing {
            self.ignores_in(&piece, &complaints, value)?;
        }
        self.ignores_in(&Value::Given(self.node), &self.complaints, value)
    }

    fn ignores_in(&self, whole: &Value, real: &[Complaint], value: Id) -> Option<Ignored> {
        let tree = self.session.tree;
        let with = |junk| {
            let trial = self.session.with_junk(value, junk, || self.record(whole));
            trial.fault.is_none().then_some(trial.complaints)
        };
        let with_bytes = with(Junk::Bytes)?;
        if with_bytes == real {
            return (with(Junk::Lists)? == real).then_some(Ignored::Unknown);
        }
        let is_about_it = |complaint: &Complaint| {
            complaint.address().and_then(|address| tree.at_address(address)) == Some(value)
        };
        let is_alike = |(real, other): (&Complaint, &Complaint)| real == other || is_about_it(real);
        (with_bytes.len() == real.len() && real.iter().zip(&with_bytes).all(is_alike))
            .then_some(Ignored::Refused)
    }

    fn record(&self, value: &Value) -> Trial {
        self.session.record(self.probe, value, Dialect::Variable)
    }
}
