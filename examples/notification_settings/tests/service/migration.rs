use chrono::DateTime;
use notification_settings::{migration, store};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use crate::{A, B, Service, body, view};

const LEGACY: &str = "security_notifications";
const MARKER: &str = "security_notifications_migration";

impl Service {
    async fn set(&self, key: &str, value: &Value) {
        let replace = sqlx::query("REPLACE INTO settings VALUES (?, ?)");
        replace.bind(key).bind(value.to_string()).execute(&self.pool).await.unwrap();
    }

    async fn marker(&self) -> Value {
        let select = sqlx::query_scalar("SELECT value FROM settings WHERE key = ?").bind(MARKER);
        let text: String = select.fetch_one(&self.pool).await.unwrap();
        serde_json::from_str(&text).unwrap()
    }

    async fn migrate(&self) -> String {
        migration::run(&self.pool, self.providers_enabled).await.unwrap().to_string()
    }

    async fn assert_migration_only_says(&self, expected: &str) {
        let before = self.dump().await;
        let said = self.migrate().await;
        assert!(said.starts_with(expected), "{said}");
        assert_eq!(self.dump().await, before, "{said}");
    }
}

async fn with_legacy(legacy: &Value) -> Service {
    let service = Service::with(&[]).await;
    service.set(LEGACY, legacy).await;
    service
}

fn legacy() -> Value {
    body("waf", json!({ "webhook_url": A }))
}

#[tokio::test]
async fn the_legacy_row_becomes_a_managed_provider_and_leaves_a_marker() {
    let service = with_legacy(&legacy()).await;
    assert!(service.migrate().await.starts_with("stored"));
    assert_eq!(service.get().await.1, view("waf", json!({ "type": "webhook", "url": A }), false));

    let marker = service.marker().await;
    let time = marker["completed_at"].as_str().unwrap();
    assert!(DateTime::parse_from_rfc3339(time).is_ok(), "{time}");
    let digest = Sha256::digest(legacy().to_string());
    let checksum: String = digest.iter().map(|byte| format!("{byte:02x}")).collect();
    let expected = json!({ "version": "v1", "checksum": checksum, "completed_at": time, "result": "completed" });
    assert_eq!(marker, expected);
}

#[tokio::test]
async fn a_bad_legacy_destination_is_left_out_with_a_warning() {
    for (fields, blamed) in [
        (json!({ "webhook_url": "secret-path" }), "webhook_url"),
        (json!({ "webhook_url": A, "slack_webhook_url": B }), "slack_webhook_url"),
        (json!({ "gotify_url": A }), "gotify_token"),
    ] {
        let service = with_legacy(&body("acl", fields)).await;
        let said = service.migrate().await;
        assert!(said.contains(blamed) && !said.contains("secret-path"), "{said}");
        assert_eq!(service.marker().await["result"], "completed_with_warnings");
        assert_eq!(service.get().await.1, view("acl", Value::Null, false));
    }
}

#[tokio::test]
async fn the_same_checksum_skips_the_work_after_a_restart() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("settings.db");
    let start =
        async || Service { pool: store::open(Some(&file)).await.unwrap(), providers_enabled: true };
    let first = start().await;
    first.execute(include_str!("../../sample/seed.sql")).await;
    first.migrate().await;
    let changed = first.put(&body("acl", json!({ "slack_webhook_url": B }))).await;
    first.pool.close().await;

    let second = start().await;
    second.assert_migration_only_says("skipped").await;
    assert_eq!(second.get().await, changed);
}

#[tokio::test]
async fn another_checksum_runs_it_again_without_duplicates() {
    let service = with_legacy(&legacy()).await;
    service.migrate().await;
    service.set(LEGACY, &body("acl", json!({ "slack_webhook_url": B }))).await;
    service.migrate().await;
    assert_eq!(service.select("type, url, waf, acl").await, [format!("slack {B} 0 1")]);
    service.assert_migration_only_says("skipped").await;
}

#[tokio::test]
async fn a_marker_of_another_form_blocks_it() {
    for (field, value) in [
        ("version", "v2"),
        ("checksum", "abc"),
        ("completed_at", "2026-02-30T00:00:00Z"),
        ("completed_at", "2026-01-01T00:00:00"),
        ("result", "failed"),
        ("extra", ""),
    ] {
        let service = with_legacy(&legacy()).await;
        service.migrate().await;
        let mut marker = service.marker().await;
        marker[field] = json!(value);
        service.set(MARKER, &marker).await;
        service.assert_migration_only_says("not run: the marker").await;
    }
}

#[tokio::test]
async fn nothing_is_written_without_readable_flags_and_distinct_providers() {
    Service::with(&[]).await.assert_migration_only_says("there is no legacy row").await;

    let unreadable = with_legacy(&json!({ "security_waf_enabled": "yes" })).await;
    unreadable.assert_migration_only_says("not run: the legacy row").await;

    let twins = Service::with(&[("slack", B, "managed"); 2]).await;
    twins.set(LEGACY, &legacy()).await;
    twins.assert_migration_only_says("not run: Two managed providers").await;
}

#[tokio::test]
async fn with_the_flag_off_it_only_reports_what_it_would_do() {
    let legacy = body("waf", json!({ "gotify_url": A, "gotify_token": "secret-token" }));
    let mut service = Service { providers_enabled: false, ..with_legacy(&legacy).await };
    service.assert_migration_only_says("would store").await;
    let plan = service.migrate().await;
    assert!(plan.contains("a.example.com") && !plan.contains("secret-"), "{plan}");

    service.providers_enabled = true;
    assert_eq!(service.migrate().await, plan.replace("would store", "stored"));
}
