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

pages! {
    architecture "docs/architecture.md"
    changelog "CHANGELOG.md"
    config "docs/config.md"
    conversions "docs/conversions.md"
    errors "docs/errors.md"
    functions "docs/functions.md"
    integrations "docs/integrations.md"
    moving "docs/moving.md"
    own_types "docs/own-types.md"
    paths "docs/paths.md"
    performance "docs/performance.md"
    reports "docs/reports.md"
    security "docs/security.md"
    types "docs/types.md"
    web "docs/web.md"
}
