//! The manual. Its pages are also in the package's `docs` folder.
//!
//! Start with [`types`] for what each type accepts, or with [`moving`] if you use validator, garde
//! or nutype today.

// A page's links are to other files. Markdown takes the first definition of a link, so `links.md`,
// which comes before each page here, turns them into links to these modules.
macro_rules! pages {
    ($($name:ident $path:literal)+) => {$(
        #[doc = concat!(include_str!("links.md"), "\n", include_str!(concat!("../../", $path)))]
        pub mod $name {}
    )+};
}

include!("pages.rs");
