use serde_json::json;

use crate::{Service, config};

// From `printf %s ID | openssl dgst -sha256 -hmac LOG_KEY`.
const BILLING: &str = "3db1ddc57cb48acd95283e7f6cf0f24c";
const NOBODY: &str = "c353e01b07e514add77b7f2de38a410d";

#[tokio::test]
async fn the_log_holds_a_keyed_hash_in_place_of_each_client_id() {
    let service = Service::start(&config()).await;
    let issued = service.issue(&json!({}), &[]).await;
    service.check(&issued.body["token"]).await;
    service.issue(&json!({ "scopes": ["not:granted"] }), &[]).await;
    service.issue(&json!({ "client_secret": "wrong" }), &[]).await;
    service.issue(&json!({ "client_id": "nobody" }), &[]).await;
    service.issue(&json!({ "client_id": "billing\nevent=forged" }), &[]).await;
    service.check(&json!("e30.e30.c2ln")).await;
    let expected = [
        format!("event=token_issued client={BILLING}"),
        format!("event=token_accepted client={BILLING}"),
        format!("event=scopes_refused client={BILLING}"),
        format!("event=credentials_refused client={BILLING}"),
        format!("event=credentials_refused client={NOBODY}"),
        "event=token_refused".to_owned(),
    ];
    assert_eq!(service.log.try_iter().collect::<Vec<_>>(), expected);
}

#[test]
fn debug_shows_no_client_id_or_key() {
    let config = config();
    let printed = format!("{config:?}");
    assert!(printed.contains(config.key_id.as_str()));
    for hidden in ["billing", config.signing_key.as_str(), config.log_key.as_str()] {
        assert!(!printed.contains(hidden), "{hidden}");
    }
}
