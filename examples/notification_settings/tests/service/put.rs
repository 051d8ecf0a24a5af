use serde_json::{Value, json};

use crate::{A, B, LONG_AGO, Row, Service, body, view};

const MANAGED: Row = ("webhook", A, "enabled managed");

/// The pointer and code of each violation.
fn faults(reply: &Value) -> String {
    let text = |v: &Value| format!("{}={}", v["pointer"], v["code"]).replace('"', "");
    reply["violations"].as_array().unwrap().iter().map(text).collect::<Vec<_>>().join(" ")
}

#[tokio::test]
async fn each_destination_replaces_the_last_and_the_token_is_never_shown() {
    let service = Service::with(&[]).await;
    for (fields, kind, token) in [
        (json!({ "webhook_url": A }), "webhook", ""),
        (json!({ "gotify_url": A, "gotify_token": "one" }), "gotify", "one"),
        (json!({ "gotify_url": A, "gotify_token": "it's" }), "gotify", "it's"),
        (json!({ "discord_webhook_url": A }), "discord", ""),
        (json!({ "slack_webhook_url": A, "webhook_url": null }), "slack", ""),
    ] {
        let expected = (200, view("acl", json!({ "type": kind, "url": A }), false));
        assert_eq!(service.put(&body("acl", fields)).await, expected);
        assert_eq!(service.get().await, expected);
        assert_eq!(service.select("token").await, [token]);
    }
}

#[tokio::test]
async fn a_refused_body_gives_422_and_no_write() {
    let service = Service::with(&[MANAGED]).await;
    let before = service.dump().await;
    for (fields, expected) in [
        (
            json!({ "webhook_url": A, "slack_webhook_url": B }),
            "/slack_webhook_url=several_destinations",
        ),
        (
            json!({ "discord_webhook_url": A, "gotify_url": B, "gotify_token": "t" }),
            "/gotify_url=several_destinations",
        ),
        (json!({ "gotify_url": A }), "/gotify_token=incomplete_destination"),
        (json!({ "gotify_token": "t" }), "/gotify_url=incomplete_destination"),
        (json!({ "webhook_url": A, "gotify_token": "t" }), "/gotify_url=incomplete_destination"),
        (json!({ "gotify_url": A, "gotify_token": "" }), "/gotify_token=empty"),
        (json!({ "teams_webhook_url": A }), "/teams_webhook_url=unknown_field"),
        (json!({ "webhook_url": "" }), "/webhook_url=empty"),
        (json!({ "webhook_url": "a.example.com/secret-path" }), "/webhook_url=malformed"),
        (json!({ "security_acl_enabled": "true" }), "/security_acl_enabled=wrong_type"),
        (json!({ "security_acl_enabled": null }), "/security_acl_enabled=wrong_type"),
    ] {
        let (status, reply) = service.put(&body("waf", fields)).await;
        assert_eq!((status, faults(&reply).as_str()), (422, expected));
        assert!(!reply.to_string().contains("secret-path"), "{reply}");
        assert_eq!(service.dump().await, before);
    }
}

#[tokio::test]
async fn the_samples_pass_and_fail_as_named() {
    let service = Service::with(&[]).await;
    let put = |text: &str| service.send("PUT", "settings/security", text.to_owned());
    assert_eq!(put(include_str!("../../sample/good.json")).await.0, 200);
    let expected = "/security_rate_limit_enabled=missing_field /security_waf_enabled=wrong_type \
        /webhook_url=malformed /teams_webhook_url=unknown_field";
    assert_eq!(faults(&put(include_str!("../../sample/bad.json")).await.1), expected);
}

#[tokio::test]
async fn the_flags_are_replaced_on_the_managed_providers_alone() {
    let rows = [("webhook", A, "enabled waf"), MANAGED, ("slack", B, "managed waf")];
    let service = Service::with(&rows).await;
    let before = service.dump().await;
    assert_eq!(service.put(&body("acl rate_limit", json!({}))).await.0, 200);
    assert_eq!(service.select("waf, acl, rate_limit").await, ["1 0 0", "0 1 1", "0 1 1"]);
    assert_eq!(service.select("url").await, [A, A, B]);
    assert_eq!(service.select("enabled").await, ["1", "1", "0"]);
    assert_eq!(service.dump().await[0], before[0]);
}

#[tokio::test]
async fn one_managed_provider_is_created_when_there_is_none() {
    let service = Service::with(&[("webhook", A, "enabled")]).await;
    let flags = body("waf", json!({}));
    let replies = tokio::join!(service.put(&flags), service.put(&flags));
    assert_eq!([replies.0, replies.1], [(); 2].map(|()| (200, view("waf", Value::Null, false))));
    assert_eq!(service.select("managed, waf").await, ["0 0", "1 1"]);
}

#[tokio::test]
async fn only_a_change_moves_the_timestamp() {
    for change in [
        body("waf", json!({})),
        body("", json!({ "webhook_url": "HTTPS://B.example.com" })),
        body("acl", json!({ "gotify_url": B, "gotify_token": "t" })),
    ] {
        let service = Service::with(&[MANAGED]).await;
        let first = service.put(&change).await;
        assert_ne!(service.select("updated_at").await, [LONG_AGO], "{change}");

        // Two writes may fall in one millisecond, so the clock alone would prove nothing.
        service.execute("UPDATE providers SET updated_at = 'untouched'").await;
        let before = service.dump().await;
        assert_eq!(service.put(&change).await, first);
        assert_eq!(service.dump().await, before, "{change}");
    }
}

#[tokio::test]
async fn a_failure_at_the_last_step_undoes_the_earlier_ones() {
    for rows in [&[][..], &[MANAGED]] {
        let service = Service::with(rows).await;
        let fail = "CREATE TRIGGER fail BEFORE UPDATE OF url ON providers
                    BEGIN SELECT RAISE(ABORT, 'disk full'); END";
        service.execute(fail).await;
        let before = service.dump().await;
        assert_eq!(service.put(&body("waf", json!({ "webhook_url": B }))).await.0, 500);
        assert_eq!(service.dump().await, before);
    }
}

#[tokio::test]
async fn duplicate_managed_identities_give_409_and_no_write() {
    for (other, status) in [
        (MANAGED, 409),
        (("webhook", A, "managed"), 409),
        (("webhook", "https://A.example.com:443/secret-path", "enabled managed"), 409),
        (("webhook", A, "enabled"), 200),
        (("webhook", B, "enabled managed"), 200),
        (("slack", A, "enabled managed"), 200),
    ] {
        let service = Service::with(&[MANAGED, other]).await;
        let before = service.dump().await;
        assert_eq!(service.put(&body("waf", json!({}))).await.0, status, "{other:?}");
        assert_eq!(service.dump().await == before, status == 409, "{other:?}");
    }
}

#[tokio::test]
async fn a_destination_goes_to_one_managed_provider_or_gives_409() {
    let cases: [(&[Row], u16, &[&str]); 4] = [
        (&[("webhook", A, "managed")], 200, &["slack 1"]),
        (&[("discord", A, "managed"), MANAGED], 200, &["discord 1", "slack 1"]),
        (&[MANAGED, ("slack", B, "enabled managed")], 200, &["webhook 1", "slack 1"]),
        (&[MANAGED, ("discord", B, "enabled managed")], 409, &["webhook 0", "discord 0"]),
    ];
    for (rows, status, after) in cases {
        let service = Service::with(rows).await;
        let reply = service.put(&body("waf", json!({ "slack_webhook_url": B }))).await;
        assert_eq!(reply.0, status, "{rows:?}");
        assert_eq!(service.select("type, waf").await, after);
    }
}
