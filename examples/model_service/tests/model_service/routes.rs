use axum::body::Body;
use axum::http::Request;
use serde_json::json;

use crate::{Disk, KEY, SEAL, TASK, with};

#[tokio::test]
async fn a_task_is_typed() {
    let disk = Disk::new();
    let service = disk.serve();
    for (field, value, expected) in [
        ("max_tokens", json!(4096), "202"),
        ("max_tokens", json!(4097), "422 /max_tokens out_of_bounds"),
        ("max_tokens", json!("5"), "422 /max_tokens wrong_type"),
        ("max_tokens", json!(256.0), "202"),
        ("top_p", json!(1), "202"),
        ("top_p", json!(0), "422 /top_p out_of_bounds"),
        ("prompt", json!("\u{1b}[31m\n"), "202"),
        ("prompt", json!("a\0"), "422 /prompt null_byte"),
        ("model", json!("hf:org/model"), "202"),
        ("model", json!("a;b"), "422 /model shell_metacharacter"),
        ("note", json!(null), "202"),
        ("extra", json!(1), "422 /extra unknown_field"),
    ] {
        assert_eq!(service.post("/tasks", &with(TASK, field, value)).await, expected);
    }
}

#[tokio::test]
async fn a_reply_has_the_defaults_filled_in() {
    let disk = Disk::new();
    let (key, task) = (format!("Bearer {KEY}"), r#"{"task_id": "a", "model": "b", "prompt": ""}"#);
    let reply = disk.serve().post_as(Some(&key), "/tasks", task).await;
    assert_eq!(reply, (202, json!({ "task_id": "a", "max_tokens": 256, "top_p": 1.0 })));
}

#[tokio::test]
async fn one_reply_lists_every_fault_of_a_task() {
    let disk = Disk::new();
    assert_eq!(
        disk.serve().post("/tasks", include_str!("../../samples/faulty-task.json")).await,
        "422 /prompt missing_field /task_id invalid_characters /model path_traversal \
         /max_tokens out_of_bounds /note ansi_escape"
    );
}

#[cfg(unix)]
#[tokio::test]
async fn a_file_model_is_a_file_inside_the_models_root() {
    let disk = Disk::new();
    disk.link("models/latest", "tiny.gguf");
    disk.link("models/escape", "../outside");
    let service = disk.serve();
    let absolute = |name| format!("file:{}", disk.path(name).display());
    for (model, expected) in [
        ("file:tiny.gguf", "202"),
        ("file:latest", "202"),
        (&absolute("models/tiny.gguf"), "202"),
        (&absolute("outside"), "422 /model path_outside_root"),
        (&absolute("absent"), "422 /model path_outside_root"),
        ("file:escape", "422 /model path_outside_root"),
        ("FILE:escape", "422 /model path_outside_root"),
        ("file:../outside", "422 /model path_traversal"),
        ("file:absent", "422 /model io"),
        ("file:shards", "422 /model io"),
        ("file:", "422 /model empty"),
    ] {
        assert_eq!(service.post("/tasks", &with(TASK, "model", model)).await, expected, "{model}");
    }
}

#[tokio::test]
async fn a_seal_needs_a_shard_a_gpu_and_the_right_digest() {
    let disk = Disk::new();
    let service = disk.serve();
    let wrong_digest = with(SEAL, "sha256", "0".repeat(64));
    for (body, expected) in [
        (with(SEAL, "gpu", 0), "204"),
        (with(SEAL, "gpu", 1), "204"),
        (with(SEAL, "gpu", 2), "422 /gpu out_of_range"),
        (with(SEAL, "shard_id", "absent"), "422 /shard_id io"),
        (with(SEAL, "shard_id", "../tiny-0"), "422 /shard_id path_traversal"),
        (with(SEAL, "sha256", "abc"), "422 /sha256 wrong_length"),
        (with(&wrong_digest, "gpu", 2), "422 /gpu out_of_range /sha256 digest_mismatch"),
        (wrong_digest, "422 /sha256 digest_mismatch"),
    ] {
        assert_eq!(service.post("/shards/seal", &body).await, expected, "{body}");
    }
}

#[tokio::test]
async fn the_digest_covers_the_whole_of_a_long_shard() {
    // The test vector of FIPS 180-2 for a million of the letter `a`.
    let digest = "CDC76E5C9914FB9281A1C7E284D73E67F1809A48A497200E046D39CCC7112CD0";
    let disk = Disk::new();
    let service = disk.serve();
    for (last, expected) in [("a", "204"), ("b", "422 /sha256 digest_mismatch")] {
        disk.write("models/shards/tiny-0.bin", &("a".repeat(999_999) + last));
        assert_eq!(service.post("/shards/seal", &with(SEAL, "sha256", digest)).await, expected);
    }
}

#[tokio::test]
async fn the_openapi_document_needs_no_key_and_states_the_rules() {
    let request = Request::get("/openapi.json").body(Body::empty()).unwrap();
    let (status, api) = Disk::new().serve().send(request).await;
    assert_eq!(status, 200);
    let resolve = |schema: &serde_json::Value| match schema["$ref"].as_str() {
        Some(reference) => api.pointer(&reference[1..]).unwrap().clone(),
        None => schema.clone(),
    };
    for (route, field, keyword, expected) in [
        ("/tasks", "task_id", "maxLength", 256.0),
        ("/tasks", "max_tokens", "maximum", 4096.0),
        ("/tasks", "top_p", "exclusiveMinimum", 0.0),
        ("/tasks", "top_p", "default", 1.0),
        ("/shards/seal", "sha256", "minLength", 64.0),
    ] {
        let content = &api["paths"][route]["post"]["requestBody"]["content"];
        let body = resolve(&content["application/json"]["schema"]);
        assert_eq!(resolve(&body["properties"][field])[keyword], expected, "{field}");
        let refusal = &api["paths"][route]["post"]["responses"]["422"]["content"];
        let refusal = resolve(&refusal["application/problem+json"]["schema"]);
        let violation = resolve(&refusal["properties"]["violations"]["items"]);
        assert_eq!(violation["properties"]["pointer"]["type"], "string");
    }
}
