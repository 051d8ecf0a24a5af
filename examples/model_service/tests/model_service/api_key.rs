use std::fs;

use crate::{Disk, KEY, SEAL, Service, TASK};

const NEW_KEY: &str = "second-key-0123456789";

async fn status(service: &Service, key: &str) -> u16 {
    service.post_as(Some(&format!("Bearer {key}")), "/tasks", TASK).await.0
}

#[tokio::test]
async fn both_routes_need_the_key() {
    let disk = Disk::new();
    let service = disk.serve();
    for (route, body, success) in [("/tasks", TASK, 202), ("/shards/seal", SEAL, 204)] {
        for (header, expected) in [
            (Some(format!("bearer {KEY}")), success),
            (Some(format!("Bearer {KEY}0")), 401),
            (Some(format!("Basic {KEY}")), 401),
            (Some("Bearer ".to_owned()), 401),
            (None, 401),
        ] {
            let (status, _) = service.post_as(header.as_deref(), route, body).await;
            assert_eq!(status, expected, "{header:?}");
        }
    }
}

#[tokio::test]
async fn an_empty_or_missing_key_file_lets_nobody_in_until_it_is_replaced() {
    let disk = Disk::new();
    let service = disk.serve();
    disk.write("secrets/api-key", "");
    assert_eq!(status(&service, "").await, 503);
    fs::remove_file(disk.path("secrets/api-key")).unwrap();
    assert_eq!(status(&service, KEY).await, 503);
    disk.write("secrets/api-key", NEW_KEY);
    assert_eq!((status(&service, KEY).await, status(&service, NEW_KEY).await), (401, 202));
}

#[cfg(unix)]
#[tokio::test]
async fn the_key_follows_a_kubernetes_rotation_but_not_out_of_the_root() {
    let disk = Disk::new();
    disk.write("secrets/..v1/api-key", KEY);
    disk.link("secrets/..data", "..v1");
    disk.link("secrets/api-key", "..data/api-key");
    let service = disk.serve();
    assert_eq!((status(&service, KEY).await, status(&service, NEW_KEY).await), (202, 401));

    disk.write("secrets/..v2/api-key", NEW_KEY);
    disk.link("secrets/..data", "..v2");
    fs::remove_dir_all(disk.path("secrets/..v1")).unwrap();
    assert_eq!((status(&service, KEY).await, status(&service, NEW_KEY).await), (401, 202));

    disk.write("elsewhere/api-key", NEW_KEY);
    disk.link("secrets/..data", "../elsewhere");
    assert_eq!(status(&service, NEW_KEY).await, 503);
}
