use chrono::{DateTime, Utc};
use input_validation::Jwt;
use jwt_compact::alg::{Hs256, Hs256Key, Hs384, Hs384Key};
use jwt_compact::{AlgorithmExt, Claims, Header};
use serde_json::{Value, json};
use token_service::token::{Fault, Signer};
use token_service::types::Lifetime;

use crate::{Service, changed, config};

const NOW: i64 = 1_800_000_000;
const DAY: i64 = 86_400;

fn now() -> DateTime<Utc> {
    DateTime::from_timestamp(NOW, 0).unwrap()
}

fn signer() -> Signer {
    let config = config();
    Signer::new(&config.key_id, &config.signing_key)
}

fn claims(changes: &Value) -> Claims<Value> {
    let good = json!({
        "sub": "billing", "service_type": "api", "scopes": ["a:b"], "iat": NOW, "exp": NOW + 60,
    });
    let mut claims = changed(good, changes);
    claims.as_object_mut().unwrap().retain(|_, value| !value.is_null());
    Claims::new(claims)
}

fn header(key_id: &str) -> Header {
    Header::empty().with_key_id(key_id)
}

/// Signed with the service's own key, so that only its content can be at fault.
fn signed(header: &Header, changes: &Value) -> String {
    Hs256.token(header, &claims(changes), &Hs256Key::new(config().signing_key.as_bytes())).unwrap()
}

fn fault(token: &str) -> Option<Fault> {
    signer().verify(&Jwt::try_from(token).unwrap(), now()).err()
}

fn assert_faults(cases: &[(Value, Option<Fault>)]) {
    for (changes, expected) in cases {
        assert_eq!(fault(&signed(&header("sample-1"), changes)), *expected, "{changes}");
    }
}

#[test]
fn a_token_starts_at_most_5_minutes_ahead() {
    assert_faults(&[
        (json!({ "iat": NOW + 300, "exp": NOW + 900 }), None),
        (json!({ "iat": NOW + 301, "exp": NOW + 900 }), Some(Fault::Early)),
        (json!({ "iat": NOW + 301, "exp": NOW + 900, "nbf": NOW }), Some(Fault::Early)),
        (json!({ "nbf": NOW + 300, "exp": NOW + 900 }), None),
        (json!({ "nbf": NOW + 301, "exp": NOW + 900 }), Some(Fault::Early)),
    ]);
}

#[test]
fn exp_follows_iat_by_at_most_24_hours() {
    assert_faults(&[
        (json!({ "exp": NOW + 1 }), None),
        (json!({ "exp": NOW + DAY }), None),
        (json!({ "exp": NOW + DAY + 1 }), Some(Fault::Lifetime)),
        (json!({ "iat": NOW + 60 }), Some(Fault::Lifetime)),
        (json!({ "iat": NOW + 61 }), Some(Fault::Lifetime)),
        (json!({ "iat": null }), Some(Fault::Lifetime)),
        (json!({ "exp": null }), Some(Fault::Lifetime)),
    ]);
}

#[test]
fn a_token_ends_at_exp() {
    assert_faults(&[
        (json!({ "iat": NOW - 60, "exp": NOW + 1 }), None),
        (json!({ "iat": NOW - 60, "exp": NOW }), Some(Fault::Expired)),
    ]);
}

#[test]
fn extreme_times_are_refused_without_overflow() {
    let (min, max) = (DateTime::<Utc>::MIN_UTC.timestamp(), DateTime::<Utc>::MAX_UTC.timestamp());
    assert_faults(&[
        (json!({ "iat": min, "exp": max }), Some(Fault::Lifetime)),
        (json!({ "iat": max, "exp": min }), Some(Fault::Lifetime)),
        (json!({ "iat": max - 1, "exp": max }), Some(Fault::Early)),
        (json!({ "iat": min, "exp": min + 1 }), Some(Fault::Expired)),
        (json!({ "iat": i64::MIN, "exp": i64::MAX }), Some(Fault::SignatureOrClaims)),
        (json!({ "exp": u64::MAX }), Some(Fault::SignatureOrClaims)),
        (json!({ "exp": 1e300 }), Some(Fault::SignatureOrClaims)),
    ]);
}

#[test]
fn signed_claims_obey_the_same_rules_as_requests() {
    assert_faults(&[
        (json!({ "sub": "other", "service_type": "worker" }), None),
        (json!({ "sub": "a\nb" }), Some(Fault::SignatureOrClaims)),
        (json!({ "service_type": "root" }), Some(Fault::SignatureOrClaims)),
        (json!({ "scopes": ["everything"] }), Some(Fault::SignatureOrClaims)),
        (json!({ "user_id": "7" }), Some(Fault::SignatureOrClaims)),
    ]);
}

#[test]
fn a_key_id_is_letters_digits_and_hyphens_and_names_our_key() {
    for (header, expected) in [
        (header("sample-1"), None),
        (header("Sample-2"), Some(Fault::UnknownKey)),
        (header("sample_1"), Some(Fault::Header)),
        (header("../sample-1"), Some(Fault::Header)),
        (Header::empty(), Some(Fault::Header)),
    ] {
        assert_eq!(fault(&signed(&header, &json!({}))), expected, "{header:?}");
    }
}

#[test]
fn another_key_or_algorithm_is_refused() {
    let (header, claims) = (header("sample-1"), claims(&json!({})));
    for token in [
        Hs256.token(&header, &claims, &Hs256Key::new("another key")),
        Hs384.token(&header, &claims, &Hs384Key::new(config().signing_key.as_bytes())),
    ] {
        assert_eq!(fault(&token.unwrap()), Some(Fault::SignatureOrClaims));
    }
}

#[test]
fn the_largest_grant_fits_in_a_token_that_we_accept() {
    let name = "a".repeat(64);
    let grant = json!({
        "sub": name, "service_type": "scheduler", "user_id": uuid::Uuid::max(),
        "scopes": vec![name.replacen("aa", "a:", 1); 32],
    });
    let signer = Signer::new(&name.parse().unwrap(), &config().signing_key);
    let grant = serde_json::from_value(grant).unwrap();
    let token = signer.sign(&grant, Lifetime::try_from(DAY).unwrap(), now()).unwrap();
    assert_eq!(signer.verify(&Jwt::try_from(token).unwrap(), now()).err(), None);
}

#[tokio::test]
async fn a_token_over_4_kb_is_refused_though_its_signature_is_good() {
    let service = Service::start(&config()).await;
    let iat = Utc::now().timestamp();
    let padded = |padding| {
        let changes = json!({ "iat": iat, "exp": iat + DAY, "padding": "x".repeat(padding) });
        signed(&header("sample-1"), &changes)
    };
    // With this header, base64 cannot come to 4,097 bytes.
    for (length, expected) in [(4096, "200"), (4098, "422 /token=too_long")] {
        let token = (2850..3000).map(padded).find(|token| token.len() == length).unwrap();
        assert_eq!(service.check(&json!(token)).await.summary(), expected);
    }
}

#[tokio::test]
async fn a_check_takes_one_well_formed_token_and_nothing_else() {
    let service = Service::start(&config()).await;
    for (body, expected) in [
        (json!({ "token": "e30.e30.c2ln" }), "401 /token=bad_header"),
        (json!({ "token": "eyJhbGciOiJub25lIn0.e30." }), "422 /token=malformed"),
        (json!({ "token": "e30.e30.c2ln", "leeway": 9 }), "422 /leeway=unknown_field"),
        (json!({}), "422 /token=missing_field"),
    ] {
        let reply = service.post("/tokens/check", &[], body.to_string()).await;
        assert_eq!(reply.summary(), expected, "{body}");
    }
}
