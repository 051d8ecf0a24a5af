//! Whether the errors of a trial are about the value, or about the frames around it.
//!
//! A trial can fail although the type has taken the value, because a frame then misses a field or
//! breaks a rule. And inside an untagged enum, most errors of a trial have nothing to do with the
//! value. Both are told by comparing trials that differ in one thing.

use super::place::{
    Baseline, Change, Failure, Frame, JUNK_NUMBER, Lack, Place, all_junk, junk_list,
};
use crate::document::fault::{Cause, Facts};
use crate::document::log::Log;
use crate::document::tree::Kind;
use crate::document::value::{Part, Value};

/// How many of a frame's fields, and of its spare keys, are tried when a change is needed.
pub(super) const MOST_CHANGES: usize = 3;
/// Two messages that share this many bytes at their start are one message that quotes its input.
const SHORTEST_SUMMARY: usize = 16;

/// How the type refuses `value`, unless it takes it and only objects to a frame.
pub(super) fn refusal(place: &Place<'_>, value: &Value) -> Option<Failure> {
    place.trial(value).err().filter(|failure| !got_past(place, value, failure))
}

pub(super) fn takes(place: &Place<'_>, value: &Value) -> bool {
    refusal(place, value).is_none()
}

/// The errors of `log` that depend on what is at `place`.
///
/// "Data did not match any variant" is left out, since it only sums up the others.
pub(super) fn own_errors(place: &Place<'_>, log: &Log) -> Log {
    // A lone error is the value's, unless it is a tuple's that has no room for any value.
    let is_clear = log.len() < 2 && !log.causes().any(Cause::is_wrong_length);
    let own = if is_clear { log.clone() } else { less_the_baseline(place, log) };
    own.only(|error| !error.cause.is_untagged())
}

fn less_the_baseline(place: &Place<'_>, log: &Log) -> Log {
    let Baseline { constant, summaries, .. } = match place.innermost() {
        Some((frame, outer)) => baseline(frame, outer),
        None => place.outermost_baseline.get_or_init(|| try_junk(place)),
    };
    let is_summary =
        |error: &Facts| summaries.iter().any(|start| error.cause.said().starts_with(start));
    log.without(constant).only(|error| !is_summary(error))
}

/// The errors of `log` that are there only because the frame has its last part. Unlike
/// [`own_errors`], they include those that any value would bring, such as the next missing field.
pub(super) fn new_errors(place: &Place<'_>, log: &Log) -> Log {
    match place.innermost() {
        Some((frame, outer)) if !log.is_empty() => {
            let constant = &baseline(frame, outer).constant;
            log.without(&constant.common(log_without_hole(frame, outer)))
        }
        _ => log.clone(),
    }
}

/// Narrows the `errors` of `value` to those of the variant that the innermost frame was built for.
///
/// Junk in a field that this variant requires stops it before the hole. So the errors that are
/// still made then come from other variants.
pub(super) fn of_this_variant(place: &Place<'_>, value: &Value, mut errors: Log) -> Log {
    let Some((frame, outer)) = place.innermost() else { return errors };
    for spoilt in (0..frame.required).take(MOST_CHANGES) {
        if errors.len() < 2 {
            break;
        }
        let log_with = |value: &Value| {
            let spoil = |(at, part): (usize, Part)| {
                if at == spoilt { part.with(junk_list()) } else { part }
            };
            outer.log(&Value::of(frame.kind, frame.parts(value.clone()).enumerate().map(spoil)))
        };
        let gone = errors.without(&log_with(value).without(&log_with(&JUNK_NUMBER)));
        if !gone.is_empty() {
            errors = gone;
        }
    }
    errors
}

/// How many variants miss the field `name` in the object `parts` itself, and not in some object
/// inside or around it. Those are the ones that stop saying so when the field is added.
///
/// `log` is from a trial of `parts`.
pub(super) fn variants_missing(place: &Place<'_>, parts: &[Part], log: &Log, name: &str) -> usize {
    let missing = log.count_missing(name);
    if missing == 0 {
        return 0;
    }
    let gone_with = |value: Value| {
        let with_field = parts.iter().cloned().chain([Part::field(name.to_owned(), value)]);
        missing.saturating_sub(place.log(&Value::map(with_field)).count_missing(name))
    };
    // An optional field that refuses its value hides an inner object that misses the same name.
    let has_inner = parts.iter().any(|part| part.value.kind(place.lab.tree).is_container());
    match gone_with(JUNK_NUMBER) {
        gone @ 1.. if has_inner => gone.min(gone_with(Value::text("a"))),
        gone => gone,
    }
}

/// Whether the type took `value`, and then failed in one of the frames.
pub(super) fn got_past(place: &Place<'_>, value: &Value, failure: &Failure) -> bool {
    if failure.exit.is_some() || place.innermost().is_none() {
        return false;
    }
    let got_past = scalar_led_to_a_missing_field(place, value, failure)
        || came_from_outside(place, failure)
        || met_a_lack(place, value, failure)
        || broke_a_rule_of_a_frame(place, value, failure);
    got_past && !place.lab.is_over()
}

/// A scalar has no fields, so if it makes the type miss one, the type has read past it.
fn scalar_led_to_a_missing_field(place: &Place<'_>, value: &Value, failure: &Failure) -> bool {
    let is_missing = |cause: &Cause| matches!(cause, Cause::Missing(_)) || cause.lacks_a_variant();
    let is_growing =
        place.innermost().is_some_and(|(frame, _)| matches!(frame.lack, Lack::Unknown));
    matches!(value.kind(place.lab.tree), Kind::Bool | Kind::Number | Kind::Text | Kind::Untyped)
        && (is_missing(failure.fault.cause())
            || (is_growing && new_errors(place, &failure.log).causes().any(is_missing)))
}

/// Our reader sees junk's error come through more holes than this one did.
fn came_from_outside(place: &Place<'_>, failure: &Failure) -> bool {
    let may_be_a_frames = |error: &Facts| error.may_be_rule() || error.cause.missing().is_some();
    let Some((frame, outer)) = place.innermost() else { return false };
    may_be_a_frames(&failure.fault.0.facts)
        && baseline(frame, outer)
            .junk
            .as_ref()
            .is_some_and(|(_, junk)| junk.holes_passed > failure.holes_passed)
}

/// Whether the type got as far as what some frame is known to lack.
fn met_a_lack(place: &Place<'_>, value: &Value, failure: &Failure) -> bool {
    let (log, mut value) = (&failure.log, value.clone());
    for (level, (frame, outer)) in place.frames().enumerate() {
        let misses = |name: &str| misses_after_hole(frame, outer, &value, log, name);
        let is_met = match &frame.lack {
            Lack::Rule(errors) => errors.without(log).is_empty(),
            Lack::Field(name) => misses(name),
            Lack::Unknown => missing_names(frame, outer, log).missing().into_iter().any(misses),
            // One field can call for another.
            Lack::Nothing => level == 0 && failure.fault.cause().missing().is_some_and(misses),
        };
        if is_met {
            return true;
        }
        value = frame.around(value);
    }
    false
}

/// The errors of `log` that name a missing field, less those that `frame` brings in any case.
fn missing_names(frame: &Frame, outer: &Place<'_>, log: &Log) -> Log {
    let missing = log.only(|error| error.cause.missing().is_some());
    if missing.is_empty() {
        return missing;
    }
    missing.without(&baseline(frame, outer).constant.common(log_without_hole(frame, outer)))
}

/// Whether a variant that has taken `value` goes on to miss the field `name` in this very frame.
fn misses_after_hole(
    frame: &Frame,
    outer: &Place<'_>,
    value: &Value,
    log: &Log,
    name: &str,
) -> bool {
    let parts: Vec<Part> = frame.parts(value.clone()).collect();
    if !frame.kind.is_map() || parts.iter().any(|part| part.name(outer.lab.tree) == name) {
        return false;
    }
    let with_value = variants_missing(outer, &parts, log, name);
    if with_value == 0 {
        return false;
    }
    // Variants that ignore the hole miss the field with junk there too, and with no hole at all.
    let with_junk = baseline(frame, outer).junk.as_ref().map_or(0, |(junk, failure)| {
        variants_missing(outer, &Vec::from_iter(frame.parts(junk.clone())), &failure.log, name)
    });
    let with_no_hole =
        || variants_missing(outer, &frame.before, log_without_hole(frame, outer), name);
    let is_new = with_value > with_junk || with_value > with_no_hole();
    let add = vec![Part::field(name.to_owned(), JUNK_NUMBER)];
    // Under `flatten`, the added field is read first, and so hides what the value itself misses.
    let is_missed_by_value = || {
        let Some(own) = parts_of(outer, value) else { return false };
        let hole = hole_of(frame, outer);
        own.iter().all(|part| part.name(outer.lab.tree) != name)
            && variants_missing(&hole, &own, log, name) > 0
    };
    is_new && !(acts_before_hole(frame, outer, &Change { omit: None, add }) && is_missed_by_value())
}

/// The entries of `value`, if it is an object.
fn parts_of(place: &Place<'_>, value: &Value) -> Option<Vec<Part>> {
    match value {
        _ if !value.kind(place.lab.tree).is_map() => None,
        Value::Given(id) => Some(place.lab.parts_of(*id)),
        Value::Parts(_, parts) => Some(parts.to_vec()),
        Value::Scalar(..) => None,
    }
}

fn broke_a_rule_of_a_frame(place: &Place<'_>, value: &Value, failure: &Failure) -> bool {
    if !failure.log.any(Facts::may_be_rule) {
        return false;
    }
    let rules = less_the_baseline(place, &failure.log).only(Facts::may_be_rule);
    !rules_of_frame(place, value, &rules).is_empty()
}

/// Those of the `errors` of `value` that a frame makes after the type has read the value.
///
/// A container checks its rules once it has all its parts. So if an error goes away when the type
/// is stopped just after the value, it was such a rule's.
pub(super) fn rules_of_frame(place: &Place<'_>, value: &Value, errors: &Log) -> Log {
    let mut value = value.clone();
    for (frame, outer) in place.frames().take_while(|_| !errors.is_empty()) {
        if let Some(stop) = frame.stop.get_or_init(|| find_stop(frame, outer)) {
            let stopped = outer.trial(&frame.changed_around(value, stop)).err();
            return stopped.map(|stopped| errors.without(&stopped.log)).unwrap_or_default();
        }
        value = frame.around(value);
    }
    Log::default()
}

/// A change that stops the type after the hole. A struct stops at a field that it misses, and any
/// container at junk that it reads.
fn find_stop(frame: &Frame, outer: &Place<'_>) -> Option<Change> {
    let is_late = |change: &Change| !acts_before_hole(frame, outer, change);
    if !frame.kind.is_map() {
        return Some(Change { omit: None, add: vec![Part::item(junk_list())] }).filter(is_late);
    }
    let required = (0..frame.required).rev().take(MOST_CHANGES);
    let omission = required.map(|at| Change { omit: Some(at), add: Vec::new() }).find(is_late);
    omission.or_else(|| {
        let keys = frame.spare_keys.iter().cloned().chain([Value::text("~")]);
        let junk = keys.map(|key| Part { key: Some(key), value: junk_list() });
        let add: Vec<Part> =
            junk.filter(|part| is_late(&Change { omit: None, add: vec![part.clone()] })).collect();
        (!add.is_empty()).then_some(Change { omit: None, add })
    })
}

/// Whether `change` keeps the type from reading the hole, as taking a tag away does. Junk in the
/// hole is then no longer refused.
fn acts_before_hole(frame: &Frame, outer: &Place<'_>, change: &Change) -> bool {
    let Baseline { junk: Some((junk, failure)), constant, .. } = baseline(frame, outer) else {
        return false;
    };
    let refusals = failure.log.without(constant).only(Facts::is_wrong_type);
    !refusals.is_empty()
        && !refusals.without(&outer.log(&frame.changed_around(junk.clone(), change))).is_empty()
}

fn baseline<'a>(frame: &'a Frame, outer: &Place<'_>) -> &'a Baseline {
    frame.baseline.get_or_init(|| try_junk(&hole_of(frame, outer)))
}

fn hole_of<'de>(frame: &Frame, outer: &Place<'de>) -> Place<'de> {
    outer.inside(frame.with(frame.hole.clone(), Lack::Nothing))
}

/// An error that two kinds of junk both bring does not depend on the value.
fn try_junk(place: &Place<'_>) -> Baseline {
    let refuse = |junk: Value| place.trial(&junk).err().map(|failure| (junk, failure));
    let mut refused = all_junk().into_iter().filter_map(refuse);
    let mut baseline = Baseline { junk: refused.next(), ..Baseline::default() };
    if let (Some((_, first)), Some((_, second))) = (&baseline.junk, refused.next()) {
        baseline.constant = first.log.common(&second.log);
        let [first, second] = [&first.log, &second.log].map(|log| log.without(&baseline.constant));
        let [first, second] = [first, second].map(|log| log.only(Facts::may_be_rule));
        let pairs = first.causes().zip(second.causes());
        baseline.summaries =
            pairs.filter_map(|(one, other)| common_start(one.said(), other.said())).collect();
    }
    baseline
}

/// The start that two messages share, if it is too long to be chance.
fn common_start(one: &str, other: &str) -> Option<String> {
    let shared = one.chars().zip(other.chars()).take_while(|(one, other)| one == other);
    Some(shared.map(|(char, _)| char).collect::<String>())
        .filter(|start| start.len() >= SHORTEST_SUMMARY)
}

/// The errors that `frame` meets with when its hole is left out.
pub(super) fn log_without_hole<'a>(frame: &'a Frame, outer: &Place<'_>) -> &'a Log {
    let trial = || outer.log(&Value::of(frame.kind, frame.before.iter().cloned()));
    baseline(frame, outer).without_hole.get_or_init(trial)
}
