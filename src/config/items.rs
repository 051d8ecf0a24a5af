//! A variable's text as the items of a list.

use std::net::Ipv6Addr;

use crate::document::Limits;
use crate::document::tree::Tree;

pub(super) enum Items<'a> {
    /// What commas divide, trimmed.
    Texts(Vec<&'a str>),
    #[cfg_attr(not(feature = "json"), expect(dead_code))]
    Json(Tree),
    /// `[a,b]`, which is refused if the type needs a list. These are what its writer may mean.
    BadBrackets(Vec<&'a str>),
}

pub(super) fn items<'a>(text: &'a str, limits: &Limits) -> Items<'a> {
    let Some(inside) = text.trim().strip_prefix('[') else { return Items::Texts(split(text)) };
    let (first, rest) = inside.split_once(']').map_or((inside, None), |(a, b)| (a, Some(b)));
    if first.trim().is_empty() && rest == Some("") {
        return Items::Texts(Vec::new());
    }
    #[cfg(feature = "json")]
    if let Ok(tree) = crate::format::json::tree::parse(text, limits) {
        return Items::Json(tree);
    }
    #[cfg(not(feature = "json"))]
    let _ = limits;
    // Brackets also belong to items such as `[::1]` and `[a-z]+`.
    let is_address = first.split('%').next().is_some_and(|ip| ip.parse::<Ipv6Addr>().is_ok());
    let looks_like_json = inside.trim_start().starts_with(['"', '\'', '[', '{']);
    if !is_address && (rest == Some("") || looks_like_json) {
        Items::BadBrackets(split(inside.trim_end_matches(']')))
    } else {
        Items::Texts(split(text))
    }
}

/// A comma after the last item adds none.
fn split(text: &str) -> Vec<&str> {
    let mut items = Vec::from_iter(text.split(',').map(str::trim).filter(|_| !text.is_empty()));
    if matches!(*items, [.., last, ""] if !last.is_empty()) {
        items.pop();
    }
    items
}
