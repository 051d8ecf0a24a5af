use std::collections::BTreeMap;

use input_validation::{Bearer, FieldError, Identifier, Jwt, Port, UniqueMap};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::both::{App, Request, app, get, headers};
use crate::parameters::Flat;

fn with(lines: &[(&str, &str)]) -> Request {
    lines.iter().fold(get("/"), |request, (name, value)| request.header(name, value))
}

#[derive(Deserialize, Serialize)]
struct Caller {
    x_port: Port,
    x_request_id: Option<Identifier>,
    #[serde(rename = "X-API-Key")]
    key: Option<String>,
    #[serde(rename = "dry-run")]
    dry_run: Option<bool>,
    #[serde(default)]
    x_tags: Vec<String>,
    #[serde(default)]
    x_ports: Vec<Port>,
    cookie: Option<String>,
}

/// A field must read the same whether serde tells its name or not.
fn callers() -> [App; 2] {
    [headers::<Caller>(), headers::<Flat<Caller>>()]
}

#[test]
fn a_field_reads_the_header_of_its_name() {
    let cases: [(&[_], &str, Value); 16] = [
        (&[("X-Request-ID", "007")], "x_request_id", json!("007")),
        (&[("x-request-id", "")], "x_request_id", json!(null)),
        (&[("x_request_id", "a")], "x_request_id", json!(null)),
        (&[("x_request_id", "a"), ("x-request-id", "b")], "x_request_id", json!("b")),
        (&[("x-api-key", "a, b")], "X-API-Key", json!("a, b")),
        (&[("x-api-key", "")], "X-API-Key", json!("")),
        (&[("x-api-key", " é\t")], "X-API-Key", json!("é")),
        (&[("dry-run", "1")], "dry-run", json!(true)),
        (&[("x-tags", "a")], "x_tags", json!(["a"])),
        (&[("x-tags", "")], "x_tags", json!([])),
        (&[("x-tags", "a, b ,,c")], "x_tags", json!(["a", "b", "c"])),
        (&[("x-tags", "a,b"), ("x-tags", "c")], "x_tags", json!(["a", "b", "c"])),
        (&[("x-tags", r#""a,\",b", W/"c""#)], "x_tags", json!([r#""a,\",b""#, r#"W/"c""#])),
        (&[("x-ports", "1, 2"), ("x-ports", "3")], "x_ports", json!([1, 2, 3])),
        (&[("cookie", "a=1"), ("cookie", "b=2")], "cookie", json!("a=1; b=2")),
        (&[("other", "a"), ("other", "b"), ("x-port-", "")], "x_port", json!(80)),
    ];
    for app in callers() {
        for (lines, field, expected) in &cases {
            let reply = app.send(with(lines).header("x-port", "80").header("junk", b"\xff"));
            assert_eq!((reply.status, &reply.json()[field]), (200, expected), "{lines:?}");
        }
    }
}

#[test]
fn a_violation_names_the_header_as_it_is_on_the_wire() {
    let port = || with(&[("x-port", "1")]);
    for app in callers() {
        for (request, expected) in [
            (with(&[]), &["/x-port missing_field"][..]),
            (with(&[("x_port", "1")]), &["/x-port missing_field"]),
            (with(&[("X-Port", "0")]), &["/x-port out_of_bounds"]),
            (with(&[("x-port", "1, 2")]), &["/x-port wrong_type"]),
            (port().header("x-port", "1"), &["/x-port duplicate_field"]),
            (
                port().header("x-api-key", "a").header("x-api-key", ","),
                &["/x-api-key duplicate_field"],
            ),
            (port().header("x-api-key", b"caf\xe9"), &["/x-api-key encoding"]),
            (
                port().header("x-ports", "1,0").header("x-ports", "a"),
                &["/x-ports/1 out_of_bounds", "/x-ports/2 wrong_type"],
            ),
            (
                with(&[("x-request-id", "a b")]),
                &["/x-port missing_field", "/x-request-id invalid_characters"],
            ),
        ] {
            let reply = app.send(request);
            reply.refuses(400, expected);
            assert_eq!(reply.json()["violations"][0]["source"], "header");
        }
    }
}

#[test]
fn a_struct_may_spell_its_fields_in_any_case_and_deny_unknown_ones() {
    #[derive(Deserialize, Serialize)]
    #[serde(deny_unknown_fields)]
    struct Hook {
        #[serde(rename = "X-GitHub-Event", alias = "x_github_event", alias = "x-event")]
        event: Identifier,
    }
    #[derive(Deserialize, Serialize)]
    struct Open {
        #[serde(rename = "X-GitHub-Event")]
        event: Identifier,
    }
    #[derive(Deserialize, Serialize)]
    #[serde(tag = "x_kind", deny_unknown_fields)]
    enum Tagged {
        Ping { x_port: Port },
    }

    let request = with(&[("x-github-event", "push"), ("host", "a")]);
    for app in [headers::<Hook>(), headers::<Flat<Open>>()] {
        assert_eq!(app.send(request.clone()).json(), json!({ "X-GitHub-Event": "push" }));
    }
    assert_eq!(headers::<Hook>().send(with(&[("x-event", "a")])).status, 200);
    assert_eq!(headers::<Hook>().send(request.clone().header("x-event", "a")).status, 400);
    let reply = headers::<Tagged>().send(request.header("x-kind", "Ping").header("x-port", "1"));
    assert_eq!(reply.json(), json!({ "x_kind": "Ping", "x_port": 1 }));
}

#[test]
fn a_buffered_type_that_denies_unknown_fields_keeps_its_optional_ones() {
    #[derive(Deserialize, Serialize)]
    struct Inner {
        x_port: Option<Port>,
        #[serde(rename = "X-GitHub-Event")]
        event: Identifier,
    }
    #[derive(Deserialize, Serialize)]
    #[serde(deny_unknown_fields)]
    struct Strict {
        #[serde(flatten)]
        inner: Inner,
    }
    #[derive(Deserialize, Serialize)]
    #[serde(tag = "x_kind", deny_unknown_fields)]
    enum Tagged {
        Ping { x_port: Option<Port> },
    }

    let request = |port| {
        with(&[("host", "a"), ("x-github-event", "push"), ("x-kind", "Ping"), ("x-port", port)])
    };
    for app in [headers::<Strict>(), headers::<Tagged>()] {
        assert_eq!(app.send(request("80")).json()["x_port"], 80);
        app.send(request("0")).refuses(400, &["/x-port out_of_bounds"]);
    }
    // No value depends on the search.
    let limits = input_validation::Limits::new().without_search();
    for app in [headers::<Strict>(), headers::<Tagged>()] {
        assert_eq!(app.limits(limits).send(request("80")).json()["x_port"], 80);
    }
}

#[test]
fn a_map_gets_each_header_once_with_all_its_lines() {
    #[derive(Deserialize, Serialize)]
    struct Rest<M> {
        x_port: Option<Port>,
        #[serde(flatten)]
        rest: M,
    }
    type Map = BTreeMap<String, String>;

    let request = with(&[("X-Port", "1"), ("x-via", "a, b"), ("x-via", "c"), ("x_no", "d")]);
    let reply = headers::<Map>().send(request.clone());
    assert_eq!(reply.json(), json!({ "x-port": "1", "x-via": "a, b, c" }));
    let reply = headers::<BTreeMap<String, Vec<String>>>().send(request.clone());
    assert_eq!(reply.json(), json!({ "x-port": ["1"], "x-via": ["a", "b", "c"] }));
    let reply = headers::<Rest<Map>>().send(request.clone());
    assert_eq!(reply.json(), json!({ "x_port": 1, "x-via": "a, b, c" }));
    headers::<Rest<Map>>()
        .send(with(&[("x-a", "")]).header("x-b", b"\xff"))
        .refuses(400, &["/x-b encoding"]);

    let unique = headers::<Rest<UniqueMap<String, String, 100>>>();
    unique.send(with(&[("x-a", "a")])).refuses(500, &[" invalid"]);
    headers::<String>().send(request).refuses(500, &[" invalid"]);
}

#[test]
fn a_rule_across_headers_names_one_of_them() {
    #[derive(Deserialize, Serialize)]
    struct Raw {
        x_min: u8,
        x_max: u8,
    }
    #[derive(Deserialize, Serialize)]
    #[serde(try_from = "Raw")]
    struct Span;
    impl TryFrom<Raw> for Span {
        type Error = FieldError;

        fn try_from(raw: Raw) -> Result<Self, FieldError> {
            let error = FieldError::new("x_max", "below_min", "is below the least");
            if raw.x_min > raw.x_max { Err(error) } else { Ok(Self) }
        }
    }

    let reply = headers::<Span>().send(with(&[("x-min", "2"), ("x-max", "1")]));
    reply.refuses(400, &["/x-max below_min"]);
}

#[derive(Deserialize)]
struct Signed<T: serde::de::DeserializeOwned> {
    #[serde(bound = "")]
    authorization: Bearer<T>,
    x_port: Option<Port>,
}

#[test]
fn a_bearer_token_follows_its_scheme() {
    let plain = app!("/", ours => async |sent: ours::Headers<Signed<Identifier>>| {
        format!("{} {:?}", sent.authorization.token(), sent.x_port)
    });
    let flat = app!("/", ours => async |sent: ours::Headers<Flat<Signed<Identifier>>>| {
        format!("{} {:?}", sent.inner.authorization.token(), sent.inner.x_port)
    });
    for app in [plain, flat] {
        let send = |value| app.send(with(&[("authorization", value)]));
        for good in ["Bearer k-1", "bearer k-1", "BEARER   k-1 "] {
            assert_eq!(send(good).body, "k-1 None");
        }
        for bad in
            ["", "k-1", "Bearer", "Bearer ", "Bearerk-1", "Basic k-1", "Bearer\tk", "Bearer a b"]
        {
            send(bad).refuses(400, &["/authorization malformed"]);
        }
        let twice = with(&[("authorization", "Bearer a"), ("authorization", "Bearer a")]);
        app.send(twice).refuses(400, &["/authorization duplicate_field"]);
    }
}

#[test]
fn a_bad_or_missing_token_hides_no_other_fault() {
    let app = app!("/", ours => async |_: ours::Headers<Flat<Signed<Jwt>>>| "");
    for (lines, first) in [
        (&[][..], "/authorization missing_field"),
        (&[("authorization", "Bearer a")], "/authorization malformed"),
        (&[("authorization", "Basic a")], "/authorization malformed"),
    ] {
        let reply = app.send(with(lines).header("x-port", "0"));
        reply.refuses(400, &[first, "/x-port out_of_bounds"]);
        assert_eq!(reply.json()["truncated"], false);
    }
}

#[test]
fn a_token_may_be_of_any_type_that_reads_text() {
    #[derive(Deserialize)]
    struct Own(String);

    assert_eq!(Bearer::<Own>::try_from("Bearer a+/=!").unwrap().token().0, "a+/=!");
    let nil = format!("Bearer {}", uuid::Uuid::nil());
    assert!(Bearer::<uuid::Uuid>::try_from(nil).unwrap().token().is_nil());
    let [a, again, b] = ["Bearer a", "bearer a", "Bearer b"].map(Bearer::<Identifier>::try_from);
    assert!(a == again && a != b);
    assert_eq!(Bearer::<Identifier>::try_from("Bearer ../a").unwrap_err().code(), "path_traversal");
}
