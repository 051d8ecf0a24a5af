//! `checked_type!`, and the one place where a value of such a type is built.

use std::any::Any;
use std::marker::PhantomData;

use serde::de::{self, Deserialize, Deserializer};

use crate::error::{ValidationError, downcast};

/// Defines a type of your own from any inner type and a function that checks it.
///
/// `check` is a `fn(&Inner) -> bool`, or a closure that captures nothing. When it returns `false`,
/// the error is [`Malformed`](crate::ValidationError::Malformed) with `expected`.
///
/// The type has `TryFrom<Inner>`, `Deref`, `AsRef` and `into_inner`. It also has whichever of these
/// the inner type has: `Deserialize`, `Serialize`, `FromStr`, `Debug`, `Display`, `Clone`, `Copy`,
/// equality, order, `Hash`, a schema and sqlx's traits. So do not derive them. Even the module that
/// defines the type cannot build one without the check.
///
/// ```
/// use std::net::IpAddr;
///
/// input_validation::checked_type! {
///     /// An address that only this machine can reach.
///     pub struct Loopback(IpAddr) { check: IpAddr::is_loopback, expected: "a loopback address" }
/// }
///
/// assert!(serde_json::from_str::<Loopback>(r#""::1""#)?.is_ipv6());
/// let error = Loopback::try_from(IpAddr::from([10, 0, 0, 1])).unwrap_err();
/// assert_eq!(error.to_string(), "has the wrong form; expected a loopback address");
/// # Ok::<(), serde_json::Error>(())
/// ```
#[macro_export]
macro_rules! checked_type {
    ($(
        $(#[$attribute:meta])*
        $visibility:vis struct $name:ident($inner:ty) {
            check: $check:expr, expected: $expected:expr $(,)?
        }
    )+) => {$(
        $(#[$attribute])*
        $visibility struct $name($crate::__private::CheckedValue<$inner, $name>);

        impl $crate::__private::CheckedType for $name {
            type Inner = $inner;
            const NAME: &'static ::core::primitive::str = ::core::stringify!($name);
            const CHECK: fn(&$inner) -> ::core::primitive::bool = $check;
            const EXPECTED: &'static ::core::primitive::str = $expected;
        }

        impl $name {
            /// The inner value.
            #[allow(dead_code)]
            pub fn into_inner(self) -> $inner {
                self.0.into_inner()
            }
        }

        impl ::core::convert::TryFrom<$inner> for $name {
            type Error = $crate::ValidationError;

            fn try_from(value: $inner) -> $crate::__private::Result<Self> {
                $crate::__private::CheckedValue::check(value).map(Self)
            }
        }

        impl ::core::ops::Deref for $name {
            type Target = $inner;

            fn deref(&self) -> &$inner {
                self.0.get()
            }
        }

        impl ::core::convert::AsRef<$inner> for $name {
            fn as_ref(&self) -> &$inner {
                self.0.get()
            }
        }

        $crate::__like_inner!($name, $inner);
        $crate::__schemars!(checked $name, $inner);
        $crate::__sqlx!(checked $name, $inner);
        $crate::__utoipa!(checked $name, $inner);
    )+};
}

/// Gives a `checked_type!` each of these traits that its inner type has.
///
/// A bound that names no parameter must hold, or the impl does not compile. With an unused
/// `for<'__a>` before it, the impl compiles and merely does not apply.
#[doc(hidden)]
#[macro_export]
macro_rules! __like_inner {
    ($name:ident, $inner:ty) => {
        impl<'de> $crate::__private::serde::Deserialize<'de> for $name
        where
            $inner: $crate::__private::serde::Deserialize<'de>,
        {
            fn deserialize<__D: $crate::__private::serde::Deserializer<'de>>(
                deserializer: __D,
            ) -> ::core::result::Result<Self, __D::Error> {
                $crate::__private::deserialize_checked(deserializer)
            }
        }

        impl $crate::__private::serde::Serialize for $name
        where
            for<'__a> $inner: $crate::__private::serde::Serialize,
        {
            fn serialize<__S: $crate::__private::serde::Serializer>(
                &self,
                serializer: __S,
            ) -> ::core::result::Result<__S::Ok, __S::Error> {
                $crate::__private::serde::Serialize::serialize(self.0.get(), serializer)
            }
        }

        impl ::core::str::FromStr for $name
        where
            for<'__a> $inner: ::core::str::FromStr<Err: 'static>,
        {
            type Err = $crate::ValidationError;

            fn from_str(text: &::core::primitive::str) -> $crate::__private::Result<Self> {
                $crate::__private::parse_checked(text)
            }
        }

        impl ::core::fmt::Debug for $name
        where
            for<'__a> $inner: ::core::fmt::Debug,
        {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.debug_tuple(::core::stringify!($name)).field(self.0.get()).finish()
            }
        }

        impl ::core::fmt::Display for $name
        where
            for<'__a> $inner: ::core::fmt::Display,
        {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Display::fmt(self.0.get(), f)
            }
        }

        #[allow(clippy::non_canonical_clone_impl)]
        impl ::core::clone::Clone for $name
        where
            for<'__a> $inner: ::core::clone::Clone,
        {
            fn clone(&self) -> Self {
                Self(::core::clone::Clone::clone(&self.0))
            }
        }

        impl ::core::marker::Copy for $name where for<'__a> $inner: ::core::marker::Copy {}

        impl ::core::cmp::PartialEq for $name
        where
            for<'__a> $inner: ::core::cmp::PartialEq,
        {
            fn eq(&self, other: &Self) -> ::core::primitive::bool {
                ::core::cmp::PartialEq::eq(self.0.get(), other.0.get())
            }
        }

        impl ::core::cmp::Eq for $name where for<'__a> $inner: ::core::cmp::Eq {}

        #[allow(clippy::non_canonical_partial_ord_impl)]
        impl ::core::cmp::PartialOrd for $name
        where
            for<'__a> $inner: ::core::cmp::PartialOrd,
        {
            fn partial_cmp(&self, other: &Self) -> ::core::option::Option<::core::cmp::Ordering> {
                ::core::cmp::PartialOrd::partial_cmp(self.0.get(), other.0.get())
            }
        }

        impl ::core::cmp::Ord for $name
        where
            for<'__a> $inner: ::core::cmp::Ord,
        {
            fn cmp(&self, other: &Self) -> ::core::cmp::Ordering {
                ::core::cmp::Ord::cmp(self.0.get(), other.0.get())
            }
        }

        impl ::core::hash::Hash for $name
        where
            for<'__a> $inner: ::core::hash::Hash,
        {
            fn hash<__H: ::core::hash::Hasher>(&self, state: &mut __H) {
                ::core::hash::Hash::hash(self.0.get(), state)
            }
        }
    };
}

/// Ties a type to its check. [`checked_type!`](crate::checked_type) implements it.
pub trait CheckedType: TryFrom<Self::Inner, Error = ValidationError> {
    /// The type that it wraps.
    type Inner;
    /// The struct's name.
    const NAME: &'static str;
    /// Whether a value passes.
    const CHECK: fn(&Self::Inner) -> bool;
    /// What passes, to follow the word "expected".
    const EXPECTED: &'static str;
}

/// A value that passed the check of `T`: the only field of a `checked_type!`.
///
/// The module that defines the type can reach that field, but [`check`](Self::check) is the only
/// way to get a value to put there, and none can be changed.
pub struct CheckedValue<Inner, T>(Inner, PhantomData<fn() -> T>);

impl<Inner, T: CheckedType<Inner = Inner>> CheckedValue<Inner, T> {
    /// Runs the check.
    ///
    /// # Errors
    ///
    /// `Malformed`, if the check refuses `value`.
    pub fn check(value: Inner) -> Result<Self, ValidationError> {
        if T::CHECK(&value) { Ok(Self(value, PhantomData)) } else { Err(refusal::<T>()) }
    }

    /// The value.
    pub fn get(&self) -> &Inner {
        &self.0
    }

    /// The value.
    pub fn into_inner(self) -> Inner {
        self.0
    }
}

// Not derived, since that would ask `T` for the same traits.
impl<Inner: Clone, T> Clone for CheckedValue<Inner, T> {
    fn clone(&self) -> Self {
        Self(self.0.clone(), PhantomData)
    }
}

impl<Inner: Copy, T> Copy for CheckedValue<Inner, T> {}

fn refusal<T: CheckedType>() -> ValidationError {
    ValidationError::Malformed { expected: T::EXPECTED }
}

/// Reads the inner type, and builds a `T` from it through `TryFrom`.
///
/// # Errors
///
/// The format's error, when the inner type or the check refuses the input.
pub fn deserialize<'de, T, D>(deserializer: D) -> Result<T, D::Error>
where
    T: CheckedType<Inner: Deserialize<'de>>,
    D: Deserializer<'de>,
{
    T::try_from(T::Inner::deserialize(deserializer)?)
        .map_err(|error| de::Error::custom(format_args!("invalid {}: {error}", T::NAME)))
}

/// The body of `FromStr`.
///
/// # Errors
///
/// The inner type's, if that is one of ours. Otherwise `Malformed`, since another crate's error
/// may quote the input.
pub fn parse<T>(text: &str) -> Result<T, ValidationError>
where
    T: CheckedType<Inner: std::str::FromStr<Err: Any>>,
{
    let ours_or_malformed = |error| downcast(Box::new(error)).unwrap_or_else(|_| refusal::<T>());
    T::try_from(text.parse().map_err(ours_or_malformed)?)
}
