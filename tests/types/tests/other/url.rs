//! `HttpUrl`.

use input_validation::HttpUrl;
use input_validation::ValidationError::*;
use naive_model::agree;
use type_tests::{for_all, text};

#[test]
fn only_what_needs_no_mending_is_a_url() {
    let malformed = || Err(Malformed { expected: "an http:// or https:// URL with a host" });
    let invalid = |found: &str| Err(InvalidCharacters { found: found.to_owned() });
    for (text, expected) in [
        ("HTTP://Example.COM:80", Ok("http://example.com/")),
        ("https://u:p@[::1]:8443/a b?c#d", Ok("https://u:p@[::1]:8443/a%20b?c#d")),
        ("https://bücher.example", Ok("https://xn--bcher-kva.example/")),
        ("", Err(Empty)),
        ("https://example.com/\0", Err(NullByte)),
        ("https://exam\tple.com", invalid("\t")),
        (" https://example.com", invalid(" ")),
        ("https://example.com ", invalid(" ")),
        ("example.com", malformed()),
        ("ftp://example.com", malformed()),
        ("https://", malformed()),
        ("https:example.com", malformed()),
        ("https:///example.com", malformed()),
        ("https://example.com\\@other.example", malformed()),
        ("https://example.com:65536", malformed()),
    ] {
        assert_eq!(HttpUrl::try_from(text).map(String::from), expected.map(String::from), "{text}");
    }
}

#[test]
fn the_limit_holds_for_the_encoded_form_too() {
    let text = format!("https://example.com/{}", "é".repeat(2000));
    assert_eq!(HttpUrl::try_from(text), Err(TooLong { actual: 12_020, max: 8192 }));
}

#[test]
fn debug_shows_the_origin_alone() {
    for (text, shown) in [
        (
            "https://user:pw@example.com:8443/hook?key#part",
            r#"HttpUrl("https://example.com:8443/…")"#,
        ),
        ("https://a\"b.example", r#"HttpUrl("https://a\"b.example/…")"#),
    ] {
        assert_eq!(format!("{:#?}", HttpUrl::try_from(text).unwrap()), shown);
    }
}

#[test]
fn urls_agree_with_the_model() {
    let start = proptest::sample::select(&["https://", "HTTP://a.example", "http:", "ws://", ""]);
    let rest = text(&["a", "example", "/", "?", "#", "%2e", ":8", "u@"], 6);
    for_all(1000, (start, rest), |(start, rest)| agree::http_url(&format!("{start}{rest}")));
}
