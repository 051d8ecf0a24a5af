//! One reading of a value, and which of its nodes the type may have refused.
//!
//! We lend text as a borrowed `&str`, so the address in an error tells which node it was. An error
//! names a number only by its value, so every node with that value is a suspect.

use std::borrow::Cow;
use std::collections::BTreeMap;

use arrayvec::ArrayVec;

use super::form::{self, Form};
use super::guesses::Mode;
use crate::document::complaint::{Complaint, Seen};
use crate::document::junk::Junk;
use crate::document::reader::{Reader, View};
use crate::document::session::{Probe, Session};
use crate::document::tree::{Id, Kind, Tree};

/// What links a complaint to the nodes that it may be about.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Sign {
    Node(Id),
    Seen(Seen),
    Missing(Cow<'static, str>),
    Duplicate,
    /// A value was refused, and the error does not say which.
    Unplaced,
}

pub(super) type Signs = ArrayVec<Sign, 2>;

/// How many complaints have each of a node's signs.
pub(super) type Counts = [usize; 2];

/// The signs of a complaint about the node `id`, when it is shown in `form`.
pub(super) fn signs_of_node(tree: &Tree, id: Id, form: Form) -> Signs {
    let seen = |seen| Signs::from_iter([Sign::Seen(seen)]);
    match (form, tree.kind(id)) {
        (Form::Ambiguous, _) => Signs::new(),
        (Form::Absent, _) => {
            let name = tree.key_of(id).map_or("", |key| tree.text(key));
            Signs::from_iter([Sign::Missing(name.to_owned().into())])
        }
        (Form::Repeated, _) => [Sign::Node(id), Sign::Duplicate].into(),
        (Form::AsIs, _) if form::is_empty_parameter(tree, id) => {
            [Sign::Node(id), Sign::Unplaced].into()
        }
        (Form::List, _) if form::is_empty_parameter(tree, id) => {
            [Sign::Node(id), Sign::Seen(Seen::List)].into()
        }
        (Form::List, _) | (Form::AsIs, Kind::Many) => seen(Seen::List),
        (Form::EmptyMap, _) => seen(Seen::Map),
        (Form::AsIs, Kind::Null) => seen(Seen::Null),
        (Form::AsIs, Kind::Bytes) => seen(Seen::Bytes),
        (Form::AsIs, _) => [Sign::Node(id), Sign::Seen(Seen::Text)].into(),
        (Form::Scalar(scalar), _) => scalar.ways_seen().map(Sign::Seen).into(),
    }
}

/// Only a value of the wrong kind calls for another form. An empty parameter is the exception:
/// whatever the type has against it, it may be absent.
fn signs_of_complaint(tree: &Tree, complaint: &Complaint) -> Signs {
    let node = complaint.address().and_then(|address| tree.at_address(address));
    let around = node.and_then(|id| tree.parent(id));
    let empty = [node, around].into_iter().flatten().find(|&id| form::is_empty_parameter(tree, id));
    let sign = match (complaint, empty, node) {
        (Complaint::UnknownField(..), ..) => return Signs::new(),
        (_, Some(empty), _) => Sign::Node(empty),
        (Complaint::WrongKind(..), _, Some(id)) => {
            let repeated = around.filter(|&around| tree.kind(around) == Kind::Many);
            return [id].into_iter().chain(repeated).map(Sign::Node).collect();
        }
        (Complaint::WrongKind(Seen::Text, _), ..) => {
            return [Sign::Seen(Seen::Text), Sign::Unplaced].into();
        }
        (Complaint::WrongKind(seen, _), ..) => Sign::Seen(*seen),
        (Complaint::Missing(name), ..) => Sign::Missing(name.clone()),
        (Complaint::Duplicate, ..) => Sign::Duplicate,
        (_, _, None) => Sign::Unplaced,
        (_, _, Some(_)) => return Signs::new(),
    };
    Signs::from_iter([sign])
}

/// Whether `complaint` may be about the node `id`, when that is shown in `form`.
pub(super) fn is_about_node(tree: &Tree, complaint: &Complaint, id: Id, form: Form) -> bool {
    let signs = signs_of_node(tree, id, form);
    complaint.address().and_then(|address| tree.at_address(address)) == Some(id)
        || signs_of_complaint(tree, complaint).iter().any(|sign| signs.contains(sign))
}

pub(super) struct Attempt {
    pub(super) passed: bool,
    pub(super) complaints: Vec<Complaint>,
    /// For each sign: how many complaints have it, and which is the first.
    signs: BTreeMap<Sign, (usize, usize)>,
    pub(super) shown: Vec<Id>,
    /// The nodes that may have been refused, in the order of the complaints.
    pub(super) suspects: Vec<Id>,
}

impl Attempt {
    pub(super) fn new(
        session: &Session<'_>,
        passed: bool,
        complaints: Vec<Complaint>,
        shown: Vec<Id>,
    ) -> Self {
        let mut signs = BTreeMap::new();
        for (index, complaint) in complaints.iter().enumerate() {
            for sign in signs_of_complaint(session.tree, complaint) {
                let (count, _) = signs.entry(sign).or_insert((0_usize, index));
                *count = count.saturating_add(1);
            }
        }
        let mut attempt = Self { passed, complaints, signs, shown, suspects: Vec::new() };
        if !attempt.signs.is_empty() {
            attempt.suspects = attempt.find_suspects(session);
        }
        attempt
    }

    /// Refusals that were met in a piece of the document, and accepted there, are no news.
    fn find_suspects(&self, session: &Session<'_>) -> Vec<Id> {
        let (tree, guesses) = (session.tree, session.guesses.borrow());
        let signs = |id| signs_of_node(tree, id, guesses.form(tree, id));
        let mut accepted = BTreeMap::<Sign, usize>::new();
        for (id, counts) in self.shown.iter().filter_map(|id| guesses.known.get_key_value(id)) {
            for (sign, count) in signs(*id).into_iter().zip(counts).filter(|(_, n)| **n > 0) {
                let total = accepted.entry(sign).or_default();
                *total = total.saturating_add(*count);
            }
        }
        let first_news = |id: Id| {
            let is_known = guesses.known.contains_key(&id);
            let news = signs(id).into_iter().filter_map(|sign| {
                let &(count, first) = self.signs.get(&sign)?;
                (!is_known || accepted.get(&sign).is_none_or(|&old| count > old)).then_some(first)
            });
            news.min().filter(|_| form::all(tree, id, guesses.first_form(tree, id)).len() > 1)
        };
        let mut suspects =
            Vec::from_iter(self.shown.iter().filter_map(|&id| Some((first_news(id)?, id))));
        suspects.sort_unstable();
        suspects.into_iter().map(|(_, id)| id).collect()
    }

    pub(super) fn count(&self, sign: &Sign) -> usize {
        self.signs.get(sign).map_or(0, |&(count, _)| count)
    }

    pub(super) fn counts(&self, signs: &[Sign]) -> Counts {
        [0, 1].map(|index| signs.get(index).map_or(0, |sign| self.count(sign)))
    }

    /// How many more complaints with any of `signs` this has than `other`.
    pub(super) fn more_than(&self, other: &Self, signs: &[Sign]) -> usize {
        signs.iter().map(|sign| self.count(sign).saturating_sub(other.count(sign))).sum()
    }

    pub(super) fn is_refused(&self, signs: &[Sign]) -> bool {
        signs.iter().any(|sign| self.count(sign) > 0)
    }
}

/// What a type did with a node in one reading.
#[derive(PartialEq)]
pub(super) enum Use {
    /// With junk there, the reading ends otherwise or takes another way.
    Used,
    /// Some variant or field read it, and then the type did without it.
    Dropped,
    /// Nothing read it.
    Unread,
}

/// Reads one type again and again, and throws its values away.
pub(super) struct Trials<'de, 'a> {
    /// The value that is being decided.
    pub(super) reader: Reader<'de, 'a>,
    pub(super) probe: Probe<'de>,
}

impl Trials<'_, '_> {
    pub(super) fn tree(&self) -> &Tree {
        self.reader.session.tree
    }

    pub(super) fn is_spent(&self) -> bool {
        self.reader.session.guesses.borrow().is_spent
    }

    pub(super) fn form(&self, id: Id) -> Form {
        self.reader.session.guesses.borrow().form(self.tree(), id)
    }

    pub(super) fn set_form(&self, id: Id, form: Form) {
        self.reader.session.guesses.borrow_mut().set_form(id, form);
    }

    pub(super) fn first_form(&self, id: Id) -> Form {
        self.reader.session.guesses.borrow().first_form(self.tree(), id)
    }

    pub(super) fn forms(&self, id: Id) -> impl Iterator<Item = Form> + use<> {
        form::all(self.tree(), id, self.first_form(id)).into_iter()
    }

    /// The signs of `id` in the form that it has now.
    pub(super) fn signs(&self, id: Id) -> Signs {
        signs_of_node(self.tree(), id, self.form(id))
    }

    /// Reads `view` with the forms chosen so far.
    pub(super) fn attempt(&self, view: View<'_>) -> Attempt {
        let session = self.reader.session;
        loop {
            let (passed, complaints, shown) = self.run(view, Mode::Choosing);
            if !session.guesses.borrow_mut().follow_list_hints(session.tree) {
                return Attempt::new(session, passed, complaints, shown);
            }
        }
    }

    /// Reads `view` with `junk` in place of the node `id`.
    pub(super) fn with_junk(&self, view: View<'_>, id: Id, junk: Junk) -> (bool, Vec<Complaint>) {
        let (passed, complaints, _) =
            self.reader.session.with_junk(id, junk, || self.run(view, Mode::Frozen));
        (passed, complaints)
    }

    /// What the type did with `id` in `attempt`. We tell by reading with junk in its place.
    pub(super) fn use_of(&self, view: View<'_>, attempt: &Attempt, id: Id) -> Use {
        let is_about_it =
            |complaint: &Complaint| is_about_node(self.tree(), complaint, id, self.form(id));
        let is_alike = |(real, other): (&Complaint, &Complaint)| {
            real == other || is_about_it(real) || matches!(other, Complaint::Junk(_))
        };
        let (passed, complaints) = self.with_junk(view, id, Junk::Bytes);
        if passed != attempt.passed || complaints.len() != attempt.complaints.len() {
            Use::Used
        } else if complaints == attempt.complaints {
            Use::Unread
        } else if attempt.complaints.iter().zip(&complaints).all(is_alike) {
            Use::Dropped
        } else {
            Use::Used
        }
    }

    /// Gives whether it passed, its complaints, and the untyped nodes that it showed.
    fn run(&self, view: View<'_>, mode: Mode) -> (bool, Vec<Complaint>, Vec<Id>) {
        let session = self.reader.session;
        if self.is_spent() {
            return (false, Vec::new(), Vec::new());
        }
        let start = session.guesses.borrow().shown.len();
        let trial = session.trial(self.probe, view, self.reader.dialect, mode);
        let mut guesses = session.guesses.borrow_mut();
        guesses.spend(session.tree, trial.work);
        guesses.is_spent |= trial.has_lost_errors;
        let shown = guesses.shown_after(start);
        guesses.shown.truncate(start);
        (trial.fault.is_none(), trial.complaints, shown)
    }
}
