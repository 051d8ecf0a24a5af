use std::fs;

use axum::body::Body;
use axum::http::Request;
use serde_json::{Value, json};

use crate::{Disk, KEY, Service, summary};

async fn upload(service: &Service, folder: &str, name: &str, content: &str) -> (u16, Value) {
    let head = "--edge\r\nContent-Disposition: form-data; name=";
    let body = format!(
        "{head}folder\r\n\r\n{folder}\r\n\
         {head}file; filename=\"{name}\"\r\n\r\n{content}\r\n--edge--\r\n"
    );
    let request = Request::post("/uploads")
        .header("content-type", "multipart/form-data; boundary=edge")
        .header("authorization", format!("Bearer {KEY}"));
    service.send(request.body(body.into()).unwrap()).await
}

#[tokio::test]
async fn a_file_is_stored_once_under_its_own_name() {
    let disk = Disk::new();
    let service = disk.serve();
    let stored = json!({ "path": "uploads/mine/模型 1.gguf", "bytes": 5 });
    assert_eq!(upload(&service, "mine", "模型 1.gguf", "first").await, (201, stored));
    assert_eq!(summary(upload(&service, "mine", "模型 1.gguf", "next").await), "409 /file taken");
    assert_eq!(fs::read(disk.path("models/uploads/mine/模型 1.gguf")).unwrap(), b"first");
    let log = fs::read_to_string(disk.path("audit.log")).unwrap();
    assert!(log.contains("route=/uploads status=201 folder=mine bytes=5\n"), "{log}");
}

#[tokio::test]
async fn a_refused_upload_leaves_nothing_on_the_disk() {
    let disk = Disk::new();
    let service = disk.serve();
    for (folder, name, size, expected) in [
        ("mine", "../outside", 1, "422 /file bad_name"),
        ("mine", "", 0, "422 /file missing_field"),
        ("../a", "a", 25_000_001, "422 /folder path_traversal /file too_long"),
        ("mine", "a", 26_000_000, "413  too_large"),
    ] {
        assert_eq!(summary(upload(&service, folder, name, &"a".repeat(size)).await), expected);
    }
    assert_eq!(service.post_as(None, "/uploads", "").await.0, 401);
    assert!(!disk.path("models/uploads").exists());
}

#[cfg(unix)]
#[tokio::test]
async fn a_link_cannot_lead_an_upload_out_of_the_root() {
    let disk = Disk::new();
    disk.link("models/uploads", "../secrets");
    assert_eq!(summary(upload(&disk.serve(), "mine", "a", "a").await), "500 /file io");
    assert!(!disk.path("secrets/mine").exists());
}

#[tokio::test]
async fn the_openapi_document_has_the_form() {
    let request = Request::get("/openapi.json").body(Body::empty()).unwrap();
    let (_, api) = Disk::new().serve().send(request).await;
    let resolve = |schema: &Value| api.pointer(&schema["$ref"].as_str().unwrap()[1..]).unwrap();
    let content = &api["paths"]["/uploads"]["post"]["requestBody"]["content"];
    let file = resolve(&resolve(&content["multipart/form-data"]["schema"])["properties"]["file"]);
    assert_eq!((&file["format"], &file["maxLength"]), (&json!("binary"), &json!(25_000_000)));
}
