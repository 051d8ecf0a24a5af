//! `text_type!`. It only forwards: the logic is in `Checked` and `TextRule`.

/// Defines a text type of your own from a [`TextRule`](crate::TextRule).
///
/// It gets all that [`Identifier`](crate::Identifier) has, with every integration that is
/// turned on for this crate. Your crate needs no features and no dependency on serde.
/// Docs and attributes go on the struct, and you can add methods to it.
///
/// ```
/// use input_validation::{TextRule, text_type};
///
/// text_type! {
///     /// A GPU pool's name.
///     pub struct PoolName = TextRule::IDENTIFIER.max_chars(32);
/// }
///
/// assert_eq!(PoolName::try_from("a100-east")?, "a100-east");
/// assert!(PoolName::try_from("a100 east").is_err());
/// # Ok::<(), input_validation::ValidationError>(())
/// ```
///
/// A rule that contradicts itself does not compile:
///
/// ```compile_fail,E0080
/// # use input_validation::{TextRule, text_type};
/// text_type! { struct Never = TextRule::IDENTIFIER.min_chars(9).max_chars(8); }
/// ```
#[macro_export]
macro_rules! text_type {
    ($($(#[$attribute:meta])* $visibility:vis struct $name:ident = $rule:expr;)+) => {$(
        $(#[$attribute])*
        #[derive(::core::clone::Clone)]
        $visibility struct $name($crate::__private::Checked<$name>);

        const _: () = if let ::core::option::Option::Some(mistake) =
            $crate::__private::rule_mistake(&$name::RULE)
        {
            ::core::panic!("{}", mistake)
        };

        const _: () = $crate::__private::CharacterSet::<
            { $crate::__private::has_regex(&$name::RULE) },
        >::check();

        impl $name {
            /// This type's rule, to start another type from.
            pub const RULE: $crate::TextRule = $rule;
        }

        impl $crate::__private::TextType for $name {
            const NAME: &'static ::core::primitive::str = ::core::stringify!($name);
            const RULE: &'static $crate::TextRule = &$name::RULE;
        }

        $crate::__holds_text!([] $name);
    )+};
}

/// Gives a `TextType` whose one field is a `Checked` all of its methods and traits.
#[doc(hidden)]
#[macro_export]
macro_rules! __holds_text {
    ([$($generics:tt)*] $type:ty) => {
        impl<$($generics)*> $type {
            /// The text, exactly as it was given.
            #[inline]
            pub fn as_str(&self) -> &::core::primitive::str {
                self.0.as_str()
            }
        }

        impl<$($generics)*> $crate::__private::Literal for $type {
            type Input = &'static ::core::primitive::str;
            type Rule = $crate::TextRule;
            const RULE: &'static $crate::TextRule = <Self as $crate::__private::TextType>::RULE;
        }

        impl<$($generics)*> ::core::convert::TryFrom<&::core::primitive::str> for $type {
            type Error = $crate::ValidationError;

            #[inline(always)]
            fn try_from(text: &::core::primitive::str) -> $crate::__private::Result<Self> {
                ::core::convert::TryFrom::try_from(text).map(Self)
            }
        }

        impl<$($generics)*> ::core::convert::TryFrom<::std::string::String> for $type {
            type Error = $crate::ValidationError;

            #[inline]
            fn try_from(text: ::std::string::String) -> $crate::__private::Result<Self> {
                ::core::convert::TryFrom::try_from(text).map(Self)
            }
        }

        impl<$($generics)*> ::core::convert::From<$type> for ::std::string::String {
            fn from(value: $type) -> Self {
                value.0.into_string()
            }
        }

        impl<$($generics)*> ::core::fmt::Display for $type {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Display::fmt(&self.0, f)
            }
        }

        impl<$($generics)*> ::core::fmt::Debug for $type {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Debug::fmt(&self.0, f)
            }
        }

        $crate::__reads_as_str!([$($generics)*] $type);
        $crate::__equals_str!([$($generics)*] $type, ::core::cmp::PartialEq::eq);
        $crate::__travels_as_str!([$($generics)*] $type);
    };
}

/// Lets a type with `as_str` be read, hashed and ordered as that string.
#[doc(hidden)]
#[macro_export]
macro_rules! __reads_as_str {
    ([$($generics:tt)*] $type:ty) => {
        impl<$($generics)*> ::core::ops::Deref for $type {
            type Target = ::core::primitive::str;

            #[inline]
            fn deref(&self) -> &::core::primitive::str {
                self.as_str()
            }
        }

        impl<$($generics)*> ::core::convert::AsRef<::core::primitive::str> for $type {
            #[inline]
            fn as_ref(&self) -> &::core::primitive::str {
                self.as_str()
            }
        }

        impl<$($generics)*> ::core::borrow::Borrow<::core::primitive::str> for $type {
            #[inline]
            fn borrow(&self) -> &::core::primitive::str {
                self.as_str()
            }
        }

        impl<$($generics)*> ::core::hash::Hash for $type {
            #[inline]
            fn hash<__H: ::core::hash::Hasher>(&self, state: &mut __H) {
                ::core::hash::Hash::hash(self.as_str(), state)
            }
        }

        impl<$($generics)*> ::core::cmp::PartialEq for $type {
            #[inline]
            fn eq(&self, other: &Self) -> ::core::primitive::bool {
                self.as_str() == other.as_str()
            }
        }

        impl<$($generics)*> ::core::cmp::Eq for $type {}

        impl<$($generics)*> ::core::cmp::PartialOrd for $type {
            #[inline]
            fn partial_cmp(&self, other: &Self) -> ::core::option::Option<::core::cmp::Ordering> {
                ::core::option::Option::Some(::core::cmp::Ord::cmp(self, other))
            }
        }

        impl<$($generics)*> ::core::cmp::Ord for $type {
            #[inline]
            fn cmp(&self, other: &Self) -> ::core::cmp::Ordering {
                ::core::cmp::Ord::cmp(self.as_str(), other.as_str())
            }
        }
    };
}

/// Compares a type with `str`, `&str` and `String`, either way round, by `$equal`.
#[doc(hidden)]
#[macro_export]
macro_rules! __equals_str {
    ($generics:tt $type:ty, $equal:path) => {
        $crate::__equals_str!($generics $type, $equal, ::core::primitive::str);
        $crate::__equals_str!($generics $type, $equal, &::core::primitive::str);
        $crate::__equals_str!($generics $type, $equal, ::std::string::String);
    };
    ([$($generics:tt)*] $type:ty, $equal:path, $other:ty) => {
        impl<$($generics)*> ::core::cmp::PartialEq<$other> for $type {
            #[inline]
            fn eq(&self, other: &$other) -> ::core::primitive::bool {
                $equal(self.as_str(), ::core::convert::AsRef::<::core::primitive::str>::as_ref(other))
            }
        }

        impl<$($generics)*> ::core::cmp::PartialEq<$type> for $other {
            #[inline]
            fn eq(&self, other: &$type) -> ::core::primitive::bool {
                other == self
            }
        }
    };
}

/// Gives a type with `as_str` and both `TryFrom`s its `FromStr`, serde and integrations.
#[doc(hidden)]
#[macro_export]
macro_rules! __travels_as_str {
    ([$($generics:tt)*] $type:ty) => {
        impl<$($generics)*> $crate::__private::FromText for $type {}

        impl<$($generics)*> ::core::str::FromStr for $type {
            type Err = $crate::ValidationError;

            #[inline]
            fn from_str(text: &::core::primitive::str) -> $crate::__private::Result<Self> {
                ::core::convert::TryFrom::try_from(text)
            }
        }

        impl<$($generics)*> $crate::__private::serde::Serialize for $type {
            fn serialize<__S: $crate::__private::serde::Serializer>(
                &self,
                serializer: __S,
            ) -> ::core::result::Result<__S::Ok, __S::Error> {
                serializer.serialize_str(self.as_str())
            }
        }

        impl<'de, $($generics)*> $crate::__private::serde::Deserialize<'de> for $type {
            #[inline]
            fn deserialize<__D: $crate::__private::serde::Deserializer<'de>>(
                deserializer: __D,
            ) -> ::core::result::Result<Self, __D::Error> {
                $crate::__private::deserialize_text(deserializer)
            }
        }

        $crate::__arbitrary!([$($generics)*] $type);
        $crate::__proptest!([$($generics)*] $type);
        $crate::__schemars!([$($generics)*] $type);
        $crate::__sqlx!([$($generics)*] $type);
        $crate::__utoipa!([$($generics)*] $type);
    };
}
