use input_validation::{Report, toml};
use notification_settings::config::Config;
use serde_json::json;

use crate::{A, Service, body, view};

fn flag(environment: &str, line: &str) -> Result<bool, Report> {
    let text = format!("port = 8084\nenvironment = {environment:?}\n{line}");
    toml::from_str(&text).map(|config: Config| config.providers_enabled())
}

#[test]
fn the_flag_is_off_by_default_in_production_alone() {
    for (environment, line, expected) in [
        ("production", "", false),
        ("staging", "", true),
        ("test", "", true),
        ("development", "", true),
        ("production", "providers_enabled = true", true),
        ("development", "providers_enabled = false", false),
    ] {
        assert_eq!(flag(environment, line).unwrap(), expected, "{environment} {line}");
    }
}

#[test]
fn a_loose_boolean_or_a_misspelling_is_refused() {
    for (environment, line, code) in [
        ("test", "providers_enabled = 'true'", "wrong_type"),
        ("test", "providers_enabled = ''", "wrong_type"),
        ("test", "providers_enabled = 1", "wrong_type"),
        ("test", "providers_enabled = TRUE", "syntax"),
        ("test", "provider_enabled = false", "unknown_field"),
        ("prod", "", "unknown_variant"),
    ] {
        let report = flag(environment, line).unwrap_err();
        assert_eq!(report.violations()[0].code(), code, "{environment} {line}");
    }
}

#[tokio::test]
async fn the_flag_gates_the_provider_route_and_not_the_settings() {
    let listed = body("waf", json!({ "id": 1, "type": "slack", "enabled": true, "managed": true }));
    for (providers_enabled, list) in [(true, (200, json!([listed]))), (false, (404, json!(null)))] {
        let service = Service { providers_enabled, ..Service::with(&[]).await };
        let expected = (200, view("waf", json!({ "type": "slack", "url": A }), false));
        assert_eq!(service.put(&body("waf", json!({ "slack_webhook_url": A }))).await, expected);
        assert_eq!(service.get().await, expected);
        assert_eq!(service.send("GET", "providers", String::new()).await, list);
    }
}
