//! Writes multipart bodies.

use crate::both::{Request, post};

pub const MULTIPART: &str = "multipart/form-data; boundary=--edge";

/// A part with these header lines.
pub fn raw(head: &str, content: impl AsRef<[u8]>) -> Vec<u8> {
    [head.as_bytes(), b"\r\n\r\n", content.as_ref()].concat()
}

pub fn text(name: &str, content: impl AsRef<[u8]>) -> Vec<u8> {
    raw(&format!("Content-Disposition: form-data; name=\"{name}\""), content)
}

pub fn file(name: &str, file_name: &str, content: impl AsRef<[u8]>) -> Vec<u8> {
    let disposition = format!("form-data; name=\"{name}\"; filename=\"{file_name}\"");
    let head = format!("Content-Disposition: {disposition}\r\nContent-Type: text/plain");
    raw(&head, content)
}

pub fn body(parts: &[Vec<u8>]) -> Vec<u8> {
    let framed = parts.iter().map(|part| [b"----edge\r\n", &part[..], b"\r\n"].concat());
    Vec::from_iter(framed.chain([b"----edge--\r\n".to_vec()])).concat()
}

pub fn send(parts: &[Vec<u8>]) -> Request {
    post(MULTIPART, body(parts))
}
