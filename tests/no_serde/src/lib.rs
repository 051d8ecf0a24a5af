//! A user's crate that declares no features and does not depend on serde. The macros must
//! expand here without a warning, whichever features the library was built with.

#![deny(warnings, missing_docs)]
#![forbid(unsafe_code)]

use input_validation::{TextRule, checked_type, literal, named_root, number_type, text_type};

text_type! {
    /// A GPU pool's name.
    #[must_use]
    #[doc(alias = "queue")]
    pub struct PoolName = TextRule::IDENTIFIER.max_chars(32);

    /// A token, which `Debug` hides.
    pub struct ApiKey = PoolName::RULE
        .secret()
        .satisfies(|key| key.starts_with("sk-"), "a key that starts with sk-")
        .example("sk-1");
}

number_type! {
    /// The share of probability to sample from.
    pub struct TopP(f64) { above: 0.0, at_most: 1.0, default: 1.0 }
}

/// A type with no trait at all.
pub struct Opaque(pub u8);

checked_type! {
    /// A byte that is even.
    pub struct Even(u8) { check: |byte| byte % 2 == 0, expected: "an even number" }

    /// It gets no trait that its inner type lacks.
    pub struct Small(Opaque) { check: |opaque| opaque.0 < 9, expected: "less than 9" }
}

impl PoolName {
    /// The part before the first `-`.
    pub fn family(&self) -> &str {
        self.split('-').next().unwrap_or_default()
    }
}

impl Default for PoolName {
    fn default() -> Self {
        literal!(PoolName, "default")
    }
}

named_root! {
    /// This package's sources.
    #[derive(Clone, Copy, Debug)]
    pub struct Sources = concat!(env!("CARGO_MANIFEST_DIR"), "/src");
}

named_root! {
    /// Set at start-up.
    pub struct Models;
}

/// The expansions may count on no name of the caller's, the prelude's included.
#[no_implicit_prelude]
pub mod bare {
    ::input_validation::text_type! {
        /// Digits.
        pub struct Result = ::input_validation::TextRule::ascii("0-9");
    }

    ::input_validation::named_root! {
        /// A root with the name of the library's own type.
        pub struct Root;
    }

    ::input_validation::number_type! {
        /// A count.
        pub struct Option(u8) { at_least: 1, default: 2 }
    }

    ::input_validation::checked_type! {
        /// A flag that is set.
        pub struct Some(bool) { check: |flag| *flag, expected: "true" }
    }

    /// A literal.
    pub fn answer() -> Result {
        ::input_validation::literal!(Result, "42")
    }
}

#[cfg(test)]
mod tests;
