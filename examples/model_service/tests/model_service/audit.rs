use std::fs::{self, File};

use crate::{Disk, SEAL, TASK, with};

/// The log's lines, each from its route on.
fn events(disk: &Disk) -> Vec<String> {
    let log = fs::read_to_string(disk.path("audit.log")).unwrap();
    let lines = log.split_terminator(['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}']);
    lines.map(|line| line.split_once(" pool=a100-east node=node-1 ").unwrap().1.into()).collect()
}

#[tokio::test]
async fn line_breaks_in_a_note_stay_on_its_line() {
    for (note, logged) in [("a\r\ntime=0", r"a\r\ntime=0"), ("a\u{2028}b", r"a\u{2028}b")] {
        let disk = Disk::new();
        disk.serve().post("/tasks", &with(TASK, "note", note)).await;
        let line = "route=/tasks status=202 task=task-42 model=file:tiny.gguf note=";
        assert_eq!(events(&disk), [format!("{line}{logged}")]);
    }
}

#[tokio::test]
async fn a_refusal_is_one_line_with_none_of_the_input() {
    for (body, status) in [
        (with(TASK, "task_id", "a\nb"), 422),
        (with(TASK, "note", "a\u{85}b"), 422),
        (with(TASK, "a\nb", 1), 422),
        (with(TASK, "model", "file:absent"), 422),
        ("{\n\n".to_owned(), 400),
        (" ".repeat(3 << 20), 413),
    ] {
        let disk = Disk::new();
        disk.serve().post("/tasks?a%0Ab", &body).await;
        assert_eq!(events(&disk), [format!("route=/tasks status={status}")]);
    }
}

#[tokio::test]
async fn a_wrong_key_and_a_seal_are_events() {
    let disk = Disk::new();
    let service = disk.serve();
    service.post_as(Some("Bearer wrong"), "/shards/seal", SEAL).await;
    service.post("/shards/seal", SEAL).await;
    let seal: serde_json::Value = serde_json::from_str(SEAL).unwrap();
    let sealed = format!("204 shard=tiny-0 gpu=1 sha256={}", seal["sha256"].as_str().unwrap());
    assert_eq!(events(&disk), ["401", &sealed].map(|e| format!("route=/shards/seal status={e}")));
}

#[tokio::test]
async fn a_request_that_cannot_be_logged_fails() {
    let disk = Disk::new();
    let read_only = File::open(disk.path("outside")).unwrap();
    assert_eq!(disk.serve_logging_to(read_only).post("/tasks", TASK).await, "500");
}
