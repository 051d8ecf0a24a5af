//! Prints the speed of `Query` and `Multipart` as ratios to their peers, measured in one run.
//!
//! `cargo run --release -p web-speed`, with `-- uploads` for the uploads alone

#![allow(dead_code, reason = "the fields are only read by serde, and the two modules are shared")]

#[path = "../../speed/src/memory.rs"]
mod memory;
#[path = "../../speed/src/timing.rs"]
mod timing;
mod uploads;

use std::collections::HashMap;
use std::hint::black_box;

use axum::http::Uri;
use input_validation::axum::Query;
use input_validation::{Bounded, Identifier, Port};
use serde::Deserialize;
use serde::de::DeserializeOwned;

use timing::{compare, heading, side};

#[derive(Deserialize)]
struct Page {
    limit: Option<Bounded<u32, 1, 100>>,
    all: Option<bool>,
    id: Option<Identifier>,
    q: Option<String>,
    #[serde(default)]
    tag: Vec<Identifier>,
    #[serde(default)]
    port: Vec<Port>,
}

#[derive(Deserialize)]
struct Names {
    id: Identifier,
    q: String,
}

#[derive(Deserialize)]
struct Flat<T> {
    #[serde(flatten)]
    inner: T,
}

fn uri(query: &str) -> Uri {
    format!("/?{query}").parse().unwrap()
}

fn ours<T: DeserializeOwned>(uri: &Uri) -> bool {
    black_box(Query::<T>::try_from_uri(uri)).is_ok()
}

fn axums<T: DeserializeOwned>(uri: &Uri) -> bool {
    black_box(axum::extract::Query::<T>::try_from_uri(uri)).is_ok()
}

fn beside_axum<T: DeserializeOwned>(work: &str, query: &str) {
    let uri = &uri(query);
    compare(work, side(uri, ours::<T>), vec![("axum", side(uri, axums::<T>), Some(1.2))]);
}

/// serde_html_form, which axum-extra's `Query` uses, reads these into a struct with no `flatten`.
fn beside_html_form<T: DeserializeOwned>(work: &str, query: &str) {
    let uri = &uri(query);
    assert!(!axums::<T>(uri));
    let theirs =
        |uri: &Uri| black_box(serde_html_form::from_str::<Page>(uri.query().unwrap())).is_ok();
    compare(work, side(uri, ours::<T>), vec![("serde_html_form", side(uri, theirs), None)]);
}

/// Prints the times, and returns the row of peaks.
fn tenfold<T: DeserializeOwned>(work: &str, is_valid: bool, query: fn(usize) -> String) -> String {
    let [usual, large] = &[100, 1000].map(|count| uri(&query(count)));
    let read = |uri: &Uri| ours::<T>(uri) == is_valid;
    compare(&format!("{work}, 1,000"), side(large, read), vec![("100", side(usual, read), None)]);
    let [usual, large] = [usual, large].map(|uri| memory::peak(|| read(uri)));
    format!("| {work} | {usual} | {large} |")
}

fn names(count: usize) -> String {
    (0..count).map(|n| format!("k{n:04}=80&")).collect()
}

fn empty_inputs(count: usize) -> String {
    (0..count).map(|n| format!("k{n}=&")).collect()
}

fn main() {
    if cfg!(debug_assertions) {
        eprintln!("These figures mean nothing without --release.");
    }
    if std::env::args().nth(1).is_none_or(|only| only != "uploads") {
        queries();
    }
    uploads::run();
}

fn queries() {
    heading("Queries that axum reads");
    beside_axum::<Page>("one parameter", "limit=20");
    beside_axum::<Page>("four parameters", "limit=20&all=true&id=007&q=rust");
    beside_axum::<Page>(
        "escaped text",
        "limit=20&q=caf%C3%A9+%26+cr%C3%A8me%2C+s%27il+vous+pla%C3%AEt",
    );
    beside_axum::<Page>("1.8 KB, all escaped", &format!("q={}", "%E6%97%A5".repeat(200)));
    beside_axum::<Page>("2 KB, one escape", &format!("id=a%2Db&q={}", "a".repeat(2000)));
    beside_axum::<Page>("2 KB of escaped ASCII", &format!("q={}", "%7B%22a%22%3A1%7D".repeat(120)));
    beside_axum::<Page>("2 KB of French", &format!("q={}", "d%C3%A9j%C3%A0+vu+".repeat(110)));
    beside_axum::<Page>(
        "2 KB of words, one accent",
        &format!("q=%C3%A9{}", "some+words+".repeat(180)),
    );
    beside_axum::<Flat<Names>>("flattened text", "id=007&q=rust");
    beside_axum::<HashMap<String, Port>>("a map of 100", &names(100));

    heading("Queries that axum refuses");
    beside_html_form::<Page>("a list", "tag=a&q=x&tag=b");
    beside_html_form::<Flat<Page>>("flattened numbers", "limit=20&all=true&id=007");

    let empty = &uri(&empty_inputs(8000));
    compare(
        "8,000 empty inputs, for a map of numbers",
        side(empty, ours::<HashMap<String, u32>>),
        vec![(
            "axum, for a map of text",
            side(empty, axums::<HashMap<String, String>>),
            Some(100.0),
        )],
    );

    heading("Ten times the parameters");
    let peaks = [
        tenfold::<HashMap<String, Port>>("a map", true, names),
        tenfold::<HashMap<String, u32>>("empty inputs", true, empty_inputs),
        tenfold::<HashMap<String, Vec<Port>>>("a map of lists", true, names),
        tenfold::<Page>("a list", true, |count| "port=80&".repeat(count)),
        tenfold::<Flat<Page>>("a flattened list of text", true, |count| "tag=ab&".repeat(count)),
        tenfold::<Flat<Page>>("a flattened list of numbers", true, |count| {
            "port=80&".repeat(count)
        }),
        tenfold::<Page>("a list with a fault", false, |count| "port=80&".repeat(count) + "port=0"),
    ];
    println!("\n| Peak heap, bytes | 100 | 1,000 |\n| --- | ---: | ---: |\n{}", peaks.join("\n"));
}
