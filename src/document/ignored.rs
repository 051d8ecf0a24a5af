//! Finds the values that a type ignores in a document that it accepts.
//!
//! serde's buffers drop an unknown key without a trace. So we put junk in the value's place. If the
//! reading passes with just the same errors, no part of the type looked there.

use super::complaint::Complaint;
use super::junk::Junk;
use super::outline::Outline;
use super::reader::View;
use super::scalar::Scalar;
use super::session::{Session, Trial};
use super::tree::{Dialect, Id, Kind};
use super::untyped::form::Form;
use super::value::Value;

pub(crate) enum Ignored {
    /// No field has its key.
    Unknown,
    /// A variant or flattened `Option` that has its key refused it, and the type did without them.
    Refused,
    /// Such a variant or `Option` refused another value before it came to this one.
    NotReached,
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
        match self.ignores_in(&Value::Given(self.node), &self.complaints, value)? {
            Ignored::Unknown if self.is_read_if_first(value) => Some(Ignored::NotReached),
            ignored => Some(ignored),
        }
    }

    /// Whether some part of the type looks at `value` once it is the first entry of its map.
    fn is_read_if_first(&self, value: Id) -> bool {
        if self.complaints.iter().all(|complaint| complaint.missing().is_some()) {
            return false;
        }
        let (session, tree) = (self.session, self.session.tree);
        let (mut inner, mut whole) = (value, Value::Given(value));
        for outer in tree.ancestry(value).skip(1).take_while(|&outer| outer >= self.node) {
            let mut parts = Vec::from_iter(session.parts_of(outer));
            let at = parts.iter().position(|part| part.value.id() == Some(inner)).unwrap_or(0);
            parts.get_mut(at).into_iter().for_each(|part| part.value = whole.clone());
            if inner == value {
                parts.get_mut(..=at).into_iter().for_each(|before| before.rotate_right(1));
            }
            (inner, whole) = (outer, Value::of(tree.kind(outer), parts));
        }
        let with = |junk| session.with_junk(value, junk, || self.record(&whole)).complaints;
        with(Junk::Bytes) != with(Junk::Lists)
    }

    /// An error gives the address of a text, but only the value of a number or a boolean. That
    /// tells which node it was if no other is equal.
    fn is_about(&self, complaint: &Complaint, value: Id) -> bool {
        let (session, tree) = (self.session, self.session.tree);
        if let Some(address) = complaint.address() {
            return tree.at_address(address) == Some(value);
        }
        let (Complaint::WrongKind(seen, _) | Complaint::WrongValue(seen, _)) = complaint else {
            return false;
        };
        let may_be = |&id: &Id| {
            let scalar = match (tree.kind(id), session.guesses.borrow().form(tree, id)) {
                (Kind::Number | Kind::Bool, _) => Scalar::core(tree.text(id)),
                (_, Form::Scalar(scalar)) => Some(scalar),
                _ => None,
            };
            scalar.is_some_and(|scalar| scalar.ways_seen().contains(seen))
        };
        may_be(&value) && {
            session.spend(tree.span(self.node).len());
            tree.span(self.node).filter(may_be).count() == 1
        }
    }

    fn ignores_in(&self, whole: &Value, real: &[Complaint], value: Id) -> Option<Ignored> {
        let with = |junk| {
            let trial = self.session.with_junk(value, junk, || self.record(whole));
            trial.fault.is_none().then_some(trial.complaints)
        };
        let with_bytes = with(Junk::Bytes)?;
        if with_bytes == real {
            return (with(Junk::Lists)? == real).then_some(Ignored::Unknown);
        }
        let is_alike =
            |(real, other): (&Complaint, &Complaint)| real == other || self.is_about(real, value);
        (with_bytes.len() == real.len() && real.iter().zip(&with_bytes).all(is_alike))
            .then_some(Ignored::Refused)
    }

    fn record(&self, value: &Value) -> Trial {
        self.session.record(self.probe, value, Dialect::Variable)
    }
}
