use serde_json::{Value, json};

use crate::{A, B, Row, Service, view};

#[tokio::test]
async fn each_flag_is_the_or_over_enabled_providers_of_a_supported_type() {
    let cases: [(&[Row], &str); 6] = [
        (&[], ""),
        (&[("webhook", A, "enabled waf"), ("discord", B, "enabled acl")], "waf acl"),
        (&[("slack", A, "enabled rate_limit"), ("gotify", B, "enabled")], "rate_limit"),
        (&[("gotify", A, "enabled acl")], "acl"),
        (&[("webhook", A, "waf acl rate_limit")], ""),
        (&[("email", "smtp://mail.example.com", "enabled waf acl rate_limit")], ""),
    ];
    for (rows, on) in cases {
        let reply = Service::with(rows).await.get().await;
        assert_eq!(reply, (200, view(on, Value::Null, true)), "{rows:?}");
    }
}

#[tokio::test]
async fn a_destination_shows_only_when_exactly_one_managed_provider_is_active() {
    let active = ("slack", A, "enabled managed");
    let cases: [(&[Row], bool); 7] = [
        (&[active], true),
        (&[("webhook", B, "enabled"), active], true),
        (&[("webhook", B, "managed"), active], true),
        (&[("pager", B, "enabled managed"), active], true),
        (&[("webhook", B, "enabled managed"), active], false),
        (&[("slack", A, "managed")], false),
        (&[("slack", A, "enabled")], false),
    ];
    for (rows, shown) in cases {
        let destination = if shown { json!({ "type": "slack", "url": A }) } else { Value::Null };
        let reply = Service::with(rows).await.get().await;
        assert_eq!(reply, (200, view("", destination, !shown)), "{rows:?}");
    }
}

#[tokio::test]
async fn a_corrupt_stored_url_is_an_error_and_is_never_served() {
    let service = Service::with(&[("webhook", "javascript:alert(1)", "enabled managed")]).await;
    let (status, reply) = service.get().await;
    assert_eq!(status, 500);
    assert!(!reply.to_string().contains("alert"));
}
