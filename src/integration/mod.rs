//! Other crates' traits for our types and the users' own.
//!
//! A `cfg(feature)` inside an exported macro would test the caller's features. So each
//! integration has a macro of its own, which is empty while its feature is off here.

#[cfg(any(feature = "arbitrary", feature = "proptest"))]
pub(crate) mod generate;
#[cfg(feature = "_http")]
pub(crate) mod http;
#[cfg(any(feature = "schemars", feature = "utoipa"))]
pub(crate) mod schema;
#[cfg(feature = "sqlx")]
pub(crate) mod sqlx;
#[cfg(feature = "tonic")]
mod tonic;

#[cfg(not(feature = "arbitrary"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __arbitrary {
    ($($ignored:tt)*) => {};
}

#[cfg(not(any(feature = "schemars", feature = "utoipa")))]
#[doc(hidden)]
#[macro_export]
macro_rules! __describe_number {
    ($($ignored:tt)*) => {};
}

#[cfg(not(any(feature = "arbitrary", feature = "proptest")))]
#[doc(hidden)]
#[macro_export]
macro_rules! __generate_number {
    ($($ignored:tt)*) => {};
}

#[cfg(not(feature = "proptest"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __proptest {
    ($($ignored:tt)*) => {};
}

#[cfg(not(feature = "schemars"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __schemars {
    ($($ignored:tt)*) => {};
}

#[cfg(not(feature = "sqlx"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __sqlx {
    ($($ignored:tt)*) => {};
}

#[cfg(not(feature = "utoipa"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __utoipa {
    ($($ignored:tt)*) => {};
}
