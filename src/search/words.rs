//! Another type's own words, where they can be shown.
//!
//! Its message may quote the input in any form, so what it said of the document is never used.
//! The words come from a trial in which every value is made up, and only if they are the same as
//! those for the real value, apart from that value.

use super::invent::{NUMBERS, QUESTION, TEXTS, choices, scalars};
use super::place::Place;
use crate::document::log::Log;
use crate::document::tree::{Id, Kind};
use crate::document::value::{Edit, Value};
use crate::report::GAP;

/// Values that no message holds by chance, and that break common rules.
const ODD_TEXTS: &str = "zqxjv Zq\u{a0}x!/~ zqxjv-7919.zq ZQXJV 7919z zq 79197919791979197919";
const ODD_NUMBERS: &str = "7919 7918 79197919 -7919 7919.25 0.7919 79 78 0 1 -1 7919791979197919";
/// The most values that are made up for one message.
const MOST_VALUES: usize = 64;

/// `made` with a gap for `decoy`, if it is `said` with some spelling of `real` in that gap.
fn with_gaps(made: &str, decoy: &str, said: &str, real: &str) -> Option<String> {
    let quoted = format!("{real:?}");
    let number = real.parse::<f64>().map_or_else(|_| real.to_owned(), |number| number.to_string());
    let spellings = [real, quoted.get(1..quoted.len().saturating_sub(1))?, &number];
    let pieces: Vec<&str> = made.split(decoy).take(4).collect();
    let fits = !decoy.is_empty() && spellings.iter().any(|real| pieces.join(real) == said);
    if fits { Some(pieces.join(GAP)) } else { (made == said).then(|| made.to_owned()) }
}

impl Place<'_> {
    /// What the type said of `node`, with nothing of the document in it.
    pub(super) fn own_words(&self, node: Id, said: &str) -> Option<String> {
        let (value, made, words) = match self.lab.tree.kind(node).is_container() {
            true => (Value::Given(node), said.to_owned(), said.to_owned()),
            false => self.decoy(node, said)?,
        };
        // A rule may quote any other value of the trial too, so each gives way to a made-up one.
        let mut given = self.given_in(self.around(&value))?.into_iter();
        let real = self.lab.session.borrow().edits.clone();
        let is_made_up = given.all(|id| self.make_up(&value, id, &made));
        self.lab.session.borrow_mut().edits = real;
        (is_made_up && words.contains(char::is_alphabetic) && !self.lab.is_spent()).then_some(words)
    }

    /// A made-up scalar of which the type says the same: it, the message, and the words to show.
    fn decoy(&self, node: Id, said: &str) -> Option<(Value, String, String)> {
        let (tree, real) = (self.lab.tree, self.lab.tree.text(node));
        let long = Value::text("zqxjv".repeat(real.len().clamp(1, 2000).div_ceil(4)));
        let texts = scalars(Kind::Text, ODD_TEXTS)
            .chain([Value::text("zq xjv"), long])
            .chain(scalars(Kind::Text, TEXTS));
        let is_other = |decoy: &Value| decoy.as_str(tree) != real;
        let decoys: Vec<Value> = match tree.kind(node) {
            kind @ Kind::Null => vec![Value::scalar(kind, "null")],
            kind @ Kind::Bool => scalars(kind, "true false").collect(),
            kind @ Kind::Number => scalars(kind, ODD_NUMBERS).filter(is_other).collect(),
            _ => texts.chain(scalars(Kind::Number, ODD_NUMBERS)).filter(is_other).collect(),
        };
        decoys.into_iter().find_map(|decoy| {
            self.log(&decoy).causes().find_map(|cause| {
                let words = with_gaps(cause.said(), decoy.as_str(tree), said, real)?;
                Some((decoy.clone(), cause.said().to_owned(), words))
            })
        })
    }

    /// The document's own keys and scalars in `value`, unless there are too many.
    fn given_in(&self, value: Value) -> Option<Vec<Id>> {
        let (tree, mut left, mut given) = (self.lab.tree, vec![value], Vec::new());
        while let Some(value) = left.pop().filter(|_| given.len() <= MOST_VALUES) {
            match value {
                Value::Given(id) => given.extend(tree.span(id).take(MOST_VALUES + 1)),
                Value::Parts(_, parts) => {
                    left.extend(parts.iter().flat_map(|p| p.key.iter().chain([&p.value])).cloned())
                }
                Value::Scalar(..) => {}
            }
        }
        let tells = |&id: &Id| !tree.kind(id).is_container() && tree.kind(id) != Kind::Null;
        (given.len() <= MOST_VALUES).then(|| given.into_iter().filter(tells).collect())
    }

    /// Edits `id` into a made-up value with which the type still says `made` of `whole`.
    fn make_up(&self, whole: &Value, id: Id, made: &str) -> bool {
        let (tree, real, session) = (self.lab.tree, self.lab.tree.text(id), &self.lab.session);
        if matches!(self.lab.edit_of(id), Some(Edit::Remove | Edit::Lose)) {
            return true;
        }
        let log_with = |value: Value| {
            session.borrow_mut().edits.insert(id, Edit::StandIn(value));
            self.log(whole)
        };
        let says_it = |log: &Log| log.causes().any(|cause| cause.said() == made);
        let answer = log_with(Value::text(QUESTION));
        if tree.is_key(id) {
            // A field's name cannot change, and is the type's own. Other keys may be quoted.
            session.borrow_mut().edits.remove(&id);
            return says_it(&answer)
                || !answer.causes().any(|c| c.said().contains(QUESTION) && !c.is_unknown_field());
        }
        // A choice is the type's own word. A boolean may stay as it is, unless the words hold it.
        let flags = scalars(Kind::Bool, "true false").filter(|v| !made.contains(v.as_str(tree)));
        let kept = choices(&answer).into_iter().map(Value::text).chain(flags);
        let others = [(Kind::Number, NUMBERS), (Kind::Number, ODD_NUMBERS), (Kind::Text, TEXTS)];
        let others = others.into_iter().flat_map(|(kind, texts)| scalars(kind, texts));
        let others = answer
            .iter()
            .filter_map(|facts| facts.example.clone())
            .chain(others)
            .filter(|value| value.as_str(tree) != real);
        says_it(&answer) || kept.chain(others).any(|value| says_it(&log_with(value)))
    }
}
