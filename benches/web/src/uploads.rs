//! `Multipart` beside axum's own, in time and in memory.

use std::convert::Infallible;
use std::hint::black_box;
use std::pin::pin;
use std::task::{Context, Poll, Waker};

use axum::body::{Body, Bytes};
use axum::extract::{DefaultBodyLimit, FromRequest as _, Request};
use futures_util::stream;
use input_validation::axum::Multipart;
use input_validation::{ModelRef, Upload};
use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::timing::{compare, heading, side};
use crate::{Flat, memory};

/// About what one read from a socket gives.
const CHUNK: usize = 64 << 10;

#[derive(Deserialize)]
struct Transcribe<const MAX: usize> {
    model: ModelRef,
    file: Upload<MAX>,
}

type Roomy = Transcribe<1_000_000_000>;

/// A form whose file has `size` bytes that look random, as those of media do.
fn body(size: usize) -> Bytes {
    let head = "--edge-7MA4YWxkTrZu0gW\r\nContent-Disposition: form-data; name=";
    let start =
        format!("{head}\"model\"\r\n\r\nwhisper\r\n{head}\"file\"; filename=\"a.wav\"\r\n\r\n");
    let mut state = 1_u64;
    let content = (0..size).map(|_| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 56) as u8
    });
    start.bytes().chain(content).chain(*b"\r\n--edge-7MA4YWxkTrZu0gW--\r\n").collect()
}

/// Like a socket's, its body has one chunk ready at a time.
fn request(body: &Bytes) -> Request {
    let (mut rest, mut is_ready) = (body.clone(), false);
    let chunks = stream::poll_fn(move |_| {
        is_ready = !is_ready;
        match rest.len().min(CHUNK) {
            _ if !is_ready => Poll::Pending,
            0 => Poll::Ready(None),
            size => Poll::Ready(Some(Ok::<_, Infallible>(rest.split_to(size)))),
        }
    });
    let head = Request::builder()
        .header("content-type", "multipart/form-data; boundary=edge-7MA4YWxkTrZu0gW");
    let mut request = head.body(Body::from_stream(chunks)).unwrap();
    DefaultBodyLimit::disable().apply(&mut request);
    request
}

fn finish<T>(future: impl Future<Output = T>) -> T {
    let mut future = pin!(future);
    loop {
        if let Poll::Ready(value) = future.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            return value;
        }
    }
}

fn ours<T: DeserializeOwned>(body: &Bytes) -> bool {
    black_box(finish(Multipart::<T>::from_request(request(body), &()))).is_ok()
}

/// What a handler does by hand to hold the same two values. It checks neither.
fn axums(body: &Bytes) -> bool {
    finish(async {
        let mut form = axum::extract::Multipart::from_request(request(body), &()).await.unwrap();
        let model = form.next_field().await.unwrap().unwrap().text().await.unwrap();
        let file = form.next_field().await.unwrap().unwrap().bytes().await.unwrap();
        black_box((model, file));
        form.next_field().await.unwrap().is_none()
    })
}

pub fn run() {
    let sizes = [("1 KB", 1000), ("10 MB", 10_000_000), ("100 MB", 100_000_000)];
    let bodies = sizes.map(|(name, size)| (name, size, body(size)));
    heading("Uploads");
    for (name, size, body) in &bodies {
        let theirs = || vec![("axum", side(body, axums), (*size > 1000).then_some(1.2))];
        compare(name, side(body, ours::<Roomy>), theirs());
        compare(&format!("{name}, flattened"), side(body, ours::<Flat<Roomy>>), theirs());
    }
    let [_, (.., usual), (.., large)] = &bodies;
    compare(
        "100 MB",
        side(large, ours::<Roomy>),
        vec![("10 MB", side(usual, ours::<Roomy>), None)],
    );

    println!("\n| Peak heap, as a share of the file | 10 MB | 100 MB |\n| --- | ---: | ---: |");
    let row = |work: &str, has_outcome: fn(&Bytes) -> bool| {
        let shares = bodies.iter().skip(1).map(|(_, size, body)| {
            format!("{:.3}", memory::peak(|| assert!(has_outcome(body))) as f64 / *size as f64)
        });
        println!("| {work} | {} |", Vec::from_iter(shares).join(" | "));
    };
    row("ours", ours::<Roomy>);
    row("ours, flattened", ours::<Flat<Roomy>>);
    row("axum", axums);
    row("ours, past a MAX of 1 MB", |body| !ours::<Transcribe<1_000_000>>(body));
    row("the same, flattened", |body| !ours::<Flat<Transcribe<1_000_000>>>(body));
}
