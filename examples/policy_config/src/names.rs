//! A type for each kind of name, so that one cannot be passed as another.

use input_validation::{TextRule, text_type};

const NAME: TextRule = TextRule::IDENTIFIER.max_chars(64);

text_type! {
    /// What is acted on, such as `post`.
    pub struct Resource = NAME;
    /// What is done to it, such as `edit`.
    pub struct Action = NAME;
    /// Who does it, such as `editor`.
    pub struct Role = NAME;
}
