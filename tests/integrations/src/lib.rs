//! Compiles and runs every Rust snippet of the manual.

macro_rules! pages {
    ($($name:ident $path:literal)+) => {$(
        #[cfg(doctest)]
        #[doc = include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/../../", $path))]
        mod $name {}
    )+};
}

pages! { readme "README.md" }
include!("../../../src/manual/pages.rs");
