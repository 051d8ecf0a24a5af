//! Rules that are put together at run time.

use input_validation::{
    Email, EnvName, FileName, Hostname, Jwt, NonBlank, Scope, Text, TextRule, ValidationError,
};

use crate::rule::{Base, Rule, set};

/// The calls that build a rule. Its sets may be faulty.
#[derive(Clone, Debug)]
pub struct Recipe {
    /// Picks what the rule starts from.
    pub base: u8,
    pub allow: String,
    pub forbid: Option<String>,
    pub starts_with: Option<String>,
    pub ends_with: Option<String>,
    pub max_bytes: Option<u8>,
    /// The fewest characters, and how many more there may be.
    pub lengths: Option<(u8, u8)>,
}

impl Recipe {
    /// The library's rule, and the model's unless a set is faulty.
    fn build(&self) -> (TextRule, Option<Rule>) {
        let bases = [
            (TextRule::ascii(&self.allow), Base::Nothing),
            (TextRule::IDENTIFIER, Base::Identifier),
            (TextRule::MODEL_REF, Base::ModelRef),
            (TextRule::PROMPT, Base::Prompt),
            (TextRule::SANITIZED_TEXT, Base::SanitizedText),
            (NonBlank::RULE, Base::NonBlank),
            (EnvName::RULE, Base::EnvName),
            (Scope::RULE, Base::Scope),
            (Jwt::RULE, Base::Jwt),
            (Text::<0, 100_000>::RULE, Base::Text),
            (TextRule::LINE, Base::Line),
            (Email::RULE, Base::Email),
            (Hostname::RULE, Base::Hostname),
            (FileName::RULE, Base::FileName),
        ];
        let (rule, base) = bases[usize::from(self.base) % bases.len()];
        let mut rule = rule.allow(&self.allow);
        let mut model = set(&self.allow).map(|also| Rule { also, ..base.rule() });
        if let Some(first) = &self.starts_with {
            rule = rule.starts_with(first);
            model = model.and_then(|model| Some(Rule { first: Some(set(first)?), ..model }));
        }
        if let Some(last) = &self.ends_with {
            rule = rule.ends_with(last);
            model = model.and_then(|model| Some(Rule { last: Some(set(last)?), ..model }));
        }
        if let Some(forbid) = &self.forbid {
            rule = rule.forbid(forbid);
            model = model.and_then(|model| Some(Rule { forbidden: set(forbid)?, ..model }));
        }
        if let Some(max_bytes) = self.max_bytes.map(usize::from) {
            rule = rule.max_bytes(max_bytes);
            model = model.map(|model| Rule { max_bytes, ..model });
        }
        if let Some((min, more)) = self.lengths {
            let (min, max) = (usize::from(min), usize::from(min) + usize::from(more));
            rule = rule.min_chars(min).max_chars(max);
            model = model.map(|model| Rule { min, max, ..model });
        }
        (rule, model)
    }
}

pub fn rule(recipe: &Recipe, text: &str) {
    let (rule, model) = recipe.build();
    let Some(model) = model else {
        let refusal = ValidationError::Malformed { expected: "a well-formed rule" };
        return assert_eq!(rule.validate(text), Err(refusal));
    };
    // Random text seldom fits a random set, so its allowed characters get a turn alone.
    let allowed: String = text.chars().filter(|&c| model.allows(c)).collect();
    for text in [text, &allowed] {
        assert_eq!(rule.validate(text), model.check(text), "{text:?}");
    }
    assert!(!rule.to_string().contains(char::is_control));
}
