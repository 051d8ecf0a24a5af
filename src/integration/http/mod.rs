//! Extractors for web frameworks. A framework's folder holds its glue, and nothing else.

/// The extractors wrap any `T`, and hold no rule of their own that `DerefMut` could break.
macro_rules! wrappers {
    ($($name:ident)+) => {$(
        impl<T> std::ops::Deref for $name<T> {
            type Target = T;

            fn deref(&self) -> &T {
                &self.0
            }
        }

        impl<T> std::ops::DerefMut for $name<T> {
            fn deref_mut(&mut self) -> &mut T {
                &mut self.0
            }
        }
    )+};
}

#[cfg(feature = "actix-web")]
pub mod actix;
mod ask;
#[cfg(feature = "axum")]
pub mod axum;
pub(crate) mod bearer;
mod body;
mod headers;
#[cfg(feature = "multipart")]
pub(crate) mod multipart;
mod pointer;
mod rejection;
mod url;

pub use rejection::Rejection;
