use serde_json::{Value, json};

use crate::{Service, config};

const UNAUTHORIZED: &str = "401 /client_secret=credentials";
const USER: &str = "0b9f6a52-3c1e-4d7a-9e55-2f8c41d06b7e";

async fn assert_replies(field: &str, cases: &[(Value, &str)]) {
    let service = Service::start(&config()).await;
    for (value, expected) in cases {
        let reply = service.issue(&json!({ field: value }), &[]).await;
        assert_eq!(reply.summary(), *expected, "{field} = {value}");
    }
}

#[tokio::test]
async fn an_issued_token_carries_what_was_asked_for() {
    let service = Service::start(&config()).await;
    let issued = service.issue(&json!({}), &[USER]).await;
    assert_eq!(issued.headers["cache-control"], "no-store");
    let claims = service.check(&issued.body["token"]).await.body;
    let iat = claims["iat"].as_i64().unwrap();
    let expected = json!({
        "sub": "billing", "service_type": "api", "scopes": ["invoices:read"], "user_id": USER,
        "iat": iat, "exp": iat + 3600,
    });
    assert_eq!(claims, expected);
}

#[tokio::test]
async fn the_bad_sample_gets_every_fault_and_no_echo() {
    let service = Service::start(&config()).await;
    let reply = service.post("/tokens", &[], include_str!("../../sample/bad.json").into()).await;
    let expected = "422 /client_id=invalid_characters /service_type=unknown_variant \
        /scopes/1=malformed /expires_in=out_of_bounds /admin=unknown_field";
    assert_eq!(reply.summary(), expected);
    for value in ["billing", "sample-secret", "root", "everything", "86401"] {
        assert!(!reply.body.to_string().contains(value), "{value}");
    }
}

#[tokio::test]
async fn a_client_id_is_1_to_64_identifier_characters() {
    let cases = [
        (json!("billing"), "200"),
        (json!("a"), UNAUTHORIZED),
        (json!("Az09_-xy".repeat(8)), UNAUTHORIZED),
        (json!(""), "422 /client_id=empty"),
        (json!("a".repeat(65)), "422 /client_id=too_long"),
        (json!("billing\n"), "422 /client_id=invalid_characters"),
        (json!("bïlling"), "422 /client_id=invalid_characters"),
        (json!(7), "422 /client_id=wrong_type"),
    ];
    assert_replies("client_id", &cases).await;
}

#[tokio::test]
async fn sql_syntax_in_credentials_matches_no_client() {
    let ids = [
        (json!("id"), UNAUTHORIZED),
        (json!("billing--"), UNAUTHORIZED),
        (json!("bill_ng"), UNAUTHORIZED),
        (json!("billing'--"), "422 /client_id=invalid_characters"),
    ];
    assert_replies("client_id", &ids).await;
    assert_replies("client_secret", &[(json!("' OR '1'='1"), UNAUTHORIZED)]).await;
}

#[tokio::test]
async fn the_service_type_is_a_known_one_and_the_clients_own() {
    let cases = [
        (json!("api"), "200"),
        (json!("worker"), "403 /scopes/0=not_granted"),
        (json!("scheduler"), "403 /scopes/0=not_granted"),
        (json!("API"), "422 /service_type=unknown_variant"),
        (json!(""), "422 /service_type=unknown_variant"),
    ];
    assert_replies("service_type", &cases).await;
}

#[tokio::test]
async fn a_scope_is_a_namespace_and_an_action() {
    let cases = [
        (json!(["invoices:write"]), "200"),
        (json!(["invoices"]), "422 /scopes/0=malformed"),
        (json!(["invoices:", ":read"]), "422 /scopes/0=malformed /scopes/1=malformed"),
        (json!(["invoices:read:all"]), "422 /scopes/0=malformed"),
        (json!(["invoices:*"]), "422 /scopes/0=invalid_characters"),
        (json!([]), "422 /scopes=too_few_items"),
        (json!(vec!["invoices:read"; 33]), "422 /scopes=too_many_items"),
    ];
    assert_replies("scopes", &cases).await;
}

#[tokio::test]
async fn requested_scopes_must_be_among_those_granted() {
    let cases = [
        (json!(["invoices:write", "invoices:read"]), "200"),
        (json!(["invoices:read", "reports:write"]), "403 /scopes/1=not_granted"),
        (
            json!(["Invoices:read", "invoices:rea"]),
            "403 /scopes/0=not_granted /scopes/1=not_granted",
        ),
    ];
    assert_replies("scopes", &cases).await;
}

#[tokio::test]
async fn a_token_is_issued_for_at_most_24_hours() {
    let refused = "422 /expires_in=out_of_bounds";
    let cases = [
        (json!(1), "200"),
        (json!(86_400), "200"),
        (json!(0), refused),
        (json!(86_401), refused),
        (json!(u64::MAX), refused),
    ];
    assert_replies("expires_in", &cases).await;
}

#[tokio::test]
async fn the_user_id_header_is_absent_or_one_uuid() {
    let service = Service::start(&config()).await;
    let refused = "400 /x-user-id=malformed";
    let cases: [(&[&str], _); 8] = [
        (&[], "200"),
        (&[USER], "200"),
        (&[&USER.to_uppercase()], "200"),
        (&[""], refused),
        (&["é"], refused),
        (&[&USER[1..]], refused),
        (&[&USER.replace('b', "g")], refused),
        (&[USER, USER], refused),
    ];
    for (user_ids, expected) in cases {
        assert_eq!(service.issue(&json!({}), user_ids).await.summary(), expected, "{user_ids:?}");
    }
}

#[tokio::test]
async fn an_unknown_client_and_a_wrong_secret_get_the_same_reply() {
    let service = Service::start(&config()).await;
    let unknown = service.issue(&json!({ "client_id": "nobody" }), &[]).await;
    assert_eq!(unknown.status, 401);
    for changes in [
        json!({ "client_secret": "wrong" }),
        json!({ "client_secret": "" }),
        json!({ "client_secret": "sample-secret-two" }),
        json!({ "client_secret": "wrong", "scopes": ["not:granted"] }),
    ] {
        assert_eq!(service.issue(&changes, &[]).await, unknown, "{changes}");
    }
}
