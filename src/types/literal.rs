//! `literal!`.

use crate::rule::{TextRule, literal_mistake};

/// A value of a text or number type from a constant, checked at compile time.
///
/// ```
/// use input_validation::{Identifier, Port, literal};
///
/// let pool: Identifier = literal!(Identifier, "default");
/// assert_eq!(pool, "default");
/// assert_eq!(literal!(Port, 443).get(), 443);
/// ```
///
/// A bad literal does not compile, nor does one whose rule has a function, since a
/// function cannot be run at compile time.
///
/// ```compile_fail,E0080
/// # use input_validation::{Identifier, literal};
/// let pool = literal!(Identifier, "not one");
/// ```
#[macro_export]
macro_rules! literal {
    ($type:ty, $value:expr $(,)?) => {{
        type __Input = <$type as $crate::__private::Literal>::Input;
        const __LITERAL: __Input = $value;
        const _: () = if let ::core::option::Option::Some(mistake) =
            $crate::__private::Constant(__LITERAL)
                .mistake(<$type as $crate::__private::Literal>::RULE)
        {
            ::core::panic!("{}", mistake)
        };
        match <$type as ::core::convert::TryFrom<__Input>>::try_from(__LITERAL) {
            ::core::result::Result::Ok(value) => value,
            // The same check passed at compile time.
            ::core::result::Result::Err(_) => ::core::unreachable!(),
        }
    }};
}

/// A type whose rule can be run at compile time.
#[diagnostic::on_unimplemented(
    message = "`literal!` cannot check a `{Self}` at compile time; use `try_from`"
)]
pub trait Literal {
    /// What a literal of the type is written as.
    type Input;
    /// The kind of rule.
    type Rule: 'static;
    /// The type's rule.
    const RULE: &'static Self::Rule;
}

/// A constant. A trait's methods cannot be `const`, so each type of constant has its own.
pub struct Constant<T>(pub T);

impl Constant<&str> {
    /// Why this cannot be a literal of `rule`, if it cannot.
    pub const fn mistake(self, rule: &TextRule) -> Option<&'static str> {
        literal_mistake(rule, self.0)
    }
}
