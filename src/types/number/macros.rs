//! `number_type!`. It only forwards: the logic is in `CheckedNumber` and `NumberRule`.

/// Defines a number type of your own, with open or closed bounds and a default.
///
/// It holds an integer of up to 64 bits, `f32` or `f64`. Each key is optional: `at_least` or
/// `above`, `at_most` or `below`, and `default`, which gives `Default`. Only finite numbers
/// pass, and the code of a refusal is `out_of_bounds`.
///
/// It gets all that [`Bounded`](crate::Bounded) has, with every integration that is turned on
/// for this crate, and a float is `Eq`, `Ord` and `Hash` too. Docs and attributes go on the
/// struct, and you can add methods to it.
///
/// ```
/// use input_validation::number_type;
///
/// number_type! {
///     /// The share of probability to sample from.
///     pub struct TopP(f64) { above: 0.0, at_most: 1.0, default: 1.0 }
///     pub struct MaxTokens(u32) { at_least: 1, at_most: 4096, default: 256 }
/// }
///
/// assert_eq!(TopP::try_from(0.9)?.get(), 0.9);
/// assert!(TopP::try_from(0.0).is_err());
/// assert_eq!(MaxTokens::default().get(), 256);
/// # Ok::<(), input_validation::ValidationError>(())
/// ```
///
/// Bounds that are crossed, or a default outside them, do not compile:
///
/// ```compile_fail,E0080
/// input_validation::number_type! { struct Share(f64) { above: 0.0, default: 0.0 } }
/// ```
#[macro_export]
macro_rules! number_type {
    ($(
        $(#[$attribute:meta])*
        $visibility:vis struct $name:ident($primitive:ty) { $($key:ident: $value:expr),* $(,)? }
    )+) => {$(
        $(#[$attribute])*
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::hash::Hash)]
        #[derive(::core::cmp::PartialEq, ::core::cmp::Eq, ::core::cmp::PartialOrd, ::core::cmp::Ord)]
        $visibility struct $name($crate::__private::CheckedNumber<$primitive, $name>);

        impl $crate::__private::NumberType for $name {
            type Primitive = $primitive;
            const RULE: &'static $crate::__private::NumberRule =
                &<$primitive as $crate::__private::Number>::ANY
                    $(.$key($crate::__private::Constant::<$primitive>($value).scalar()))*;
        }

        const _: () = if let ::core::option::Option::Some(mistake) =
            <$name as $crate::__private::NumberType>::RULE.mistake()
        {
            ::core::panic!("{}", mistake)
        };

        impl $name {
            /// The number.
            #[inline]
            #[must_use]
            pub const fn get(self) -> $primitive {
                self.0.get()
            }
        }

        impl ::core::convert::TryFrom<$primitive> for $name {
            type Error = $crate::ValidationError;

            #[inline]
            fn try_from(value: $primitive) -> $crate::__private::Result<Self> {
                $crate::__private::CheckedNumber::check(value).map(Self)
            }
        }

        impl ::core::convert::From<$name> for $primitive {
            fn from(value: $name) -> Self {
                value.get()
            }
        }

        impl ::core::fmt::Display for $name {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Display::fmt(&self.get(), f)
            }
        }

        impl ::core::fmt::Debug for $name {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Debug::fmt(&self.get(), f)
            }
        }

        $($crate::__number_default!($name, $key, $value);)*
        $crate::__travels_as_number!([] $name, $primitive, ::core::stringify!($name));
        $crate::__describe_number!($name);
        $crate::__schemars!([] $name);
        $crate::__utoipa!([] $name);
        $crate::__sqlx!(number [] $name, $primitive);
    )+};
}

/// Gives `Default`, if the key is `default`.
#[doc(hidden)]
#[macro_export]
macro_rules! __number_default {
    ($name:ident, default, $value:expr) => {
        impl ::core::default::Default for $name {
            fn default() -> Self {
                $crate::literal!($name, $value)
            }
        }
    };
    ($($other_key:tt)*) => {};
}

/// Gives a `NumberType` with `get` and `TryFrom` its `FromStr`, serde, literals and generators.
#[doc(hidden)]
#[macro_export]
macro_rules! __travels_as_number {
    ([$($generics:tt)*] $type:ty, $primitive:ty, $name:expr) => {
        impl<$($generics)*> $crate::__private::Literal for $type {
            type Input = $primitive;
            type Rule = $crate::__private::NumberRule;
            const RULE: &'static Self::Rule = <Self as $crate::__private::NumberType>::RULE;
        }

        impl<$($generics)*> $crate::__private::Expectation for $type {
            const NAME: &'static ::core::primitive::str = $name;

            fn expected(f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Display::fmt(<Self as $crate::__private::NumberType>::RULE, f)
            }

            fn example() -> $crate::__private::Example {
                $crate::__private::number_example::<Self>()
            }
        }

        impl<$($generics)*> ::core::str::FromStr for $type
        where
            Self: ::core::convert::TryFrom<$primitive, Error = $crate::ValidationError>,
        {
            type Err = $crate::ValidationError;

            fn from_str(text: &::core::primitive::str) -> $crate::__private::Result<Self> {
                $crate::__private::parse_number(text)
            }
        }

        impl<$($generics)*> $crate::__private::serde::Serialize for $type {
            fn serialize<__S: $crate::__private::serde::Serializer>(
                &self,
                serializer: __S,
            ) -> ::core::result::Result<__S::Ok, __S::Error> {
                $crate::__private::serde::Serialize::serialize(&self.get(), serializer)
            }
        }

        impl<'de, $($generics)*> $crate::__private::serde::Deserialize<'de> for $type
        where
            Self: ::core::convert::TryFrom<$primitive, Error = $crate::ValidationError>,
        {
            #[inline]
            fn deserialize<__D: $crate::__private::serde::Deserializer<'de>>(
                deserializer: __D,
            ) -> ::core::result::Result<Self, __D::Error> {
                $crate::__private::deserialize_number(deserializer)
            }
        }

        $crate::__generate_number!([$($generics)*] $type, $primitive);
        $crate::__arbitrary!([$($generics)*] $type);
        $crate::__proptest!([$($generics)*] $type);
    };
}
