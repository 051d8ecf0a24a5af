//! A variable or override that has no place in the config, and what to say of it.

use std::rc::Rc;

use super::source::{Setting, Source};
use super::spelling::closeness;
use crate::error::escape::Escaped;
use crate::report::{Reason, Violation};

/// The most words of a section's name, for a suggestion.
const MOST_WORDS: usize = 4;

pub(super) struct Misfit {
    pub(super) source: usize,
    /// Which of its keys has the problem.
    pub(super) level: usize,
    pub(super) problem: Problem,
}

pub(super) enum Problem {
    Unknown(Rc<Known>),
    /// It matches these two keys equally well.
    Tie(String, String),
    /// It is an index in a list of only so many items.
    PastTheEnd(usize),
    /// The variable `other` gives the same setting, or a part of it.
    Clash {
        other: usize,
        is_part: bool,
    },
}

/// What is known of a map in which some name matches nothing.
pub(super) struct Known {
    pub(super) names: Vec<String>,
    /// Whether the type has listed `names` as all that it knows.
    pub(super) is_whole_list: bool,
    /// The keys whose values are maps.
    pub(super) sections: Vec<String>,
    /// If not, another fault of the config may have hidden the field.
    pub(super) is_sure: bool,
    pub(super) is_harmless: bool,
}

impl Problem {
    /// Whether the setting stays in the config. In a buffered map that is there anyway, an unknown
    /// key does no harm. And a flattened type that takes even junk looks as if it took nothing.
    pub(super) fn is_harmless(&self) -> bool {
        matches!(self, Self::Unknown(known) if known.is_harmless)
    }
}

impl Misfit {
    pub(super) fn violation(&self, sources: &[Source]) -> Option<Violation> {
        let source = sources.get(self.source)?;
        let reason = match &self.problem {
            Problem::Unknown(known) => self.unknown(source.setting()?, known)?,
            Problem::Tie(first, second) => Reason::invalid(format!(
                "matches both `{}` and `{}`; spell it exactly as one of them",
                Escaped(first),
                Escaped(second)
            )),
            Problem::PastTheEnd(0) => {
                Reason::new("out_of_bounds", "is an item of an empty list; add it in a file")
            }
            Problem::PastTheEnd(count) => {
                let last = count.saturating_sub(1);
                let message =
                    format!("is past the end of its list; expected an index from 0 to {last}");
                Reason::new("out_of_bounds", message)
            }
            &Problem::Clash { other, is_part } => {
                let (other, mut reason) = (&sources.get(other)?.name, Reason::duplicate());
                if is_part {
                    reason.message = format!("has a part given by {}; keep one", Escaped(other));
                } else if *other != source.name {
                    reason.message = format!("is given by {} too; keep one", Escaped(other));
                }
                reason
            }
        };
        let keys = self.level.saturating_add(1);
        Some(source.fault(keys, reason.code, reason.message).with_params(reason.params))
    }

    fn unknown(&self, setting: &Setting, known: &Known) -> Option<Reason> {
        let (keys, key) =
            (|| setting.keys.iter().map(String::as_str), setting.keys.get(self.level)?);
        let mut names = Vec::from_iter(known.names.iter().map(String::as_str));
        let suggestion = crate::report::suggest::nearest(key, names.iter().copied());
        if !known.is_whole_list {
            names = Vec::from_iter(suggestion);
        }
        let mut reason = Reason::unknown_field(key, &names);
        if !known.is_whole_list {
            reason.params.choices.clear();
        }
        let meant = suggestion.map(|field| vec![field]).or_else(|| after_a_section(key, known));
        if let Some((meant, variables)) = meant.zip(setting.variables.as_ref()) {
            let rest = keys().skip(self.level.saturating_add(1));
            if let Some(name) =
                variables.prefix.variable(keys().take(self.level).chain(meant).chain(rest))
            {
                reason.message = format!("is not a known field; did you mean {name}?");
            }
        }
        Some(reason)
    }
}

/// `db_host` as `db` and `host`, if `db` is a section: its writer has put `_` for `__`.
fn after_a_section<'a>(key: &'a str, known: &'a Known) -> Option<Vec<&'a str>> {
    let halves =
        key.match_indices('_').take(MOST_WORDS).filter_map(|(at, _)| key.split_at_checked(at));
    halves.into_iter().find_map(|(start, rest)| {
        let section = known.sections.iter().find(|section| closeness(start, section).is_some())?;
        Some(vec![section, rest])
    })
}
