//! Multipart bodies: a file is the one that was sent, and neither `flatten` nor the size of the
//! chunks changes a value.

#![no_main]

use std::convert::Infallible;

use axum::body::{Body, Bytes};
use axum::extract::{FromRequest as _, Request};
use futures_util::{FutureExt as _, stream};
use input_validation::axum::Multipart;
use input_validation::{Port, Upload};
use libfuzzer_sys::fuzz_target;
use serde::Deserialize;
use serde::de::DeserializeOwned;

#[derive(Debug, Deserialize, PartialEq)]
struct Fields {
    a: Option<Upload<8>>,
    b: Option<Port>,
    c: Option<String>,
    #[serde(default)]
    d: Vec<Upload<4096>>,
}

#[derive(Deserialize)]
struct Flat {
    #[serde(flatten)]
    fields: Fields,
}

fn read<T: DeserializeOwned>(body: &[u8], chunk: usize) -> Option<T> {
    let chunks = Vec::from_iter(body.chunks(chunk).map(Bytes::copy_from_slice));
    let body = Body::from_stream(stream::iter(chunks.into_iter().map(Ok::<_, Infallible>)));
    let request = Request::builder().header("content-type", "multipart/form-data; boundary=-");
    Some(Multipart::from_request(request.body(body).unwrap(), &()).now_or_never().unwrap().ok()?.0)
}

/// What a part's `Content-Disposition` has before the input's own bytes.
const STARTS: [&str; 9] = [
    "name=a; filename=a",
    "name=a",
    "name=b",
    "name=c",
    "name=c; filename=c",
    "name=d; filename=d",
    "name=d; filename*=utf-8''",
    "name=e; filename=e",
    "",
];

/// Which of `STARTS` a part has, the rest of its header, and its content.
type Part<'a> = (u8, &'a [u8], &'a [u8]);

fuzz_target!(|input: (u8, Vec<Part<'_>>)| {
    let (chunk, parts) = input;
    let (mut body, mut sent, mut is_as_framed) = (Vec::new(), Vec::new(), true);
    for (start, more, content) in parts {
        let start = STARTS[usize::from(start) % STARTS.len()];
        let head = format!("---\r\nContent-Disposition: form-data; {start}");
        body.extend([head.as_bytes(), more, b"\r\n\r\n", content, b"\r\n"].concat());
        sent.extend((start == STARTS[5]).then_some(content));
        is_as_framed &= more.is_empty() && start != STARTS[6];
        is_as_framed &= !content.windows(3).any(|three| three == b"---");
        // The signatures are another crate's code, so any content goes through them.
        let _ = Upload::<{ usize::MAX }>::try_from(content.to_vec()).unwrap().sniffed_type();
    }
    body.extend(b"-----\r\n");

    let whole = read::<Fields>(&body, usize::MAX);
    if let Some(fields) = whole.as_ref().filter(|_| is_as_framed) {
        assert_eq!(Vec::from_iter(fields.d.iter().map(Upload::bytes)), sent);
    }
    assert_eq!(read::<Fields>(&body, usize::from(chunk) + 1), whole);
    // A struct ignores serde_json's reserved names. Under `flatten`, they are refused.
    if !body.windows(11).any(|word| word == b"$serde_json") {
        assert_eq!(read::<Flat>(&body, usize::MAX).map(|flat| flat.fields), whole);
    }
});
