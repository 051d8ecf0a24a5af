//! A warning is about something that the type really passes over.

#![expect(dead_code, reason = "only the warnings are compared")]

use serde::Deserialize;

use crate::{Flat, Holder, file, vars};

#[derive(Debug, Deserialize)]
#[serde(try_from = "String")]
struct Expr;

impl TryFrom<String> for Expr {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        text.starts_with('$').then_some(Self).ok_or("an expression starts with $")
    }
}

#[derive(Debug, Deserialize)]
#[serde(untagged)]
enum Either<A, B> {
    A(A),
    B(B),
}

#[derive(Debug, Deserialize)]
#[serde(untagged)]
enum Job {
    Steps { host: Either<Expr, String>, region: Option<String>, steps: Vec<Step> },
    Call { uses: String },
}

#[derive(Debug, Deserialize)]
struct Step {
    run: Either<Expr, String>,
}

#[test]
fn a_typo_and_only_a_typo_is_unknown_however_many_errors_the_type_drops() {
    for steps in [1, 12, 300] {
        let warnings = |key: &str, last: &str| {
            let steps = "- run: make\n".repeat(steps - 1);
            let text = format!("host: linux\n{key}: eu\nsteps:\n{steps}- {{run: make, {last}}}");
            file("yaml", &text).warned::<Job>().1
        };
        assert_eq!(warnings("region", ""), [""; 0]);
        assert_eq!(warnings("regoin", ""), ["/regoin unknown_field"]);
        assert_eq!(
            warnings("region", "rnu: x"),
            [format!("/steps/{}/rnu unknown_field", steps - 1)]
        );
    }
}

#[test]
fn a_value_that_costs_its_variant_is_a_warning() {
    #[derive(Debug, Deserialize)]
    struct Tls {
        host: String,
        tls_port: u16,
    }
    #[derive(Debug, Deserialize)]
    struct Plain {
        host: String,
    }
    for layers in [
        file("toml", "host = 'h'\ntls_port = 'x'"),
        file("toml", "host = 'h'\ntls_port = 70000"),
        file("yaml", "{host: h, tls_port: 84a3}"),
        vars(&[("HOST", "h"), ("TLS_PORT", "84a3")]),
        vars(&[("HOST", "h"), ("TLS_PORT", "70000")]),
    ] {
        assert_eq!(layers.warned::<Either<Tls, Plain>>().1, ["/tls_port ignored"]);
        assert!(layers.warned::<Flat<Option<Tls>>>().1.contains(&"/tls_port ignored".to_owned()));
    }
}

#[test]
fn the_other_fields_of_a_variant_that_was_given_up_are_not_called_unknown() {
    #[derive(Debug, Deserialize)]
    struct Tls {
        port: input_validation::Port,
        certificate: String,
    }
    let layers = file("toml", "[a]\nport = 0\ncertificate = 'c'\nstray = 's'");
    let (read, warnings) = layers.warned::<Flat<Holder<Flat<Option<Tls>>>>>();
    assert!(read.inner.a.inner.is_none());
    assert_eq!(warnings, ["/a/port ignored", "/a/certificate ignored", "/a/stray unknown_field"]);
}

#[test]
fn a_number_that_is_used_is_no_warning_when_an_equal_one_is_refused() {
    #[derive(Debug, Deserialize)]
    struct Sizes {
        first: u8,
        second: Either<String, u8>,
    }
    assert!(file("toml", "first = 1\nsecond = 1").value::<Flat<Option<Sizes>>>().inner.is_some());
}

#[test]
fn a_key_with_no_value_that_removes_a_section_is_a_warning() {
    type Section = Holder<Option<Holder<u8>>>;
    let over = |lower, upper| file("yaml", lower).file("yaml", upper);
    let (section, warnings) = over("a: {a: 1}", "a:\n  # a: 2").warned::<Section>();
    assert_eq!((section.a, warnings), (None, vec!["/a ignored".to_owned()]));
    assert_eq!(over("a: {a: 1}", "a: null").value::<Section>().a, None);
    assert_eq!(over("a: 1", "a:").value::<Holder<Option<u8>>>().a, None);
}

#[test]
fn a_tag_is_a_warning_unless_it_names_a_variant() {
    #[derive(Debug, Deserialize)]
    enum Source {
        Env(String),
    }
    let layers = file("yaml", "a: !Env HOME");
    let read = layers.warned();
    assert_eq!(read, (Holder { a: "HOME".to_owned() }, vec!["/a ignored".to_owned()]));
    assert_eq!(layers.warned::<Holder<serde_json::Value>>().1, ["/a ignored"]);
    assert_eq!(layers.warned::<Holder<Source>>().1, [""; 0]);
    assert_eq!(layers.warned::<Flat<Holder<Source>>>().1, [""; 0]);
}
