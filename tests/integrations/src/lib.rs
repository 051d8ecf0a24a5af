//! Compiles and runs every Rust snippet of the manual.

macro_rules! pages {
    ($($name:ident $path:literal)+) => {$(
        #[cfg(doctest)]
        #[doc = include_str!(concat!("../../../", $path))]
        mod $name {}
    )+};
}

pages! {
    readme "README.md"
    architecture "docs/architecture.md"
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
