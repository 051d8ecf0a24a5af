//! What a report costs, beside a good document of the same size.

#![expect(dead_code, reason = "the fields are only read by serde")]

use input_validation::{Bounded, Identifier, Prompt, json};
use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::memory::peak;
use crate::timing::{compare, heading, side};

#[derive(Deserialize)]
struct Item {
    id: Identifier,
    text: Prompt,
    tokens: Bounded<u32, 1, 4096>,
}

#[derive(Deserialize)]
struct Plain {
    items: Vec<Item>,
}

/// serde buffers all of this, which is the search's hardest case.
#[derive(Deserialize)]
#[serde(tag = "type")]
enum Tagged {
    Batch { items: Vec<Item> },
}

/// About 100 bytes an item. `bad` of them, at the end, are at fault, by turns in text and in a number.
fn document(items: usize, bad: usize) -> String {
    let item = |n: usize| {
        let (mark, tokens) = match (n + bad >= items, n % 2) {
            (false, _) => ('-', 1000),
            (true, 0) => (' ', 1000),
            (true, _) => ('-', 9000),
        };
        format!(
            r#"{{"id":"item{mark}{n:06}","text":"Summarise this paragraph in one short, plain sentence.","tokens":{tokens}}}"#
        )
    };
    format!(
        r#"{{"type":"Batch","items":[{}]}}"#,
        (0..items).map(item).collect::<Vec<_>>().join(",")
    )
}

const SIZES: [(&str, usize); 3] = [("100 KB", 1000), ("1 MB", 10_000), ("10 MB", 100_000)];

fn refusal<T: DeserializeOwned>(kind: &str, size: &str, good: &str, bad: &str) {
    let found = json::from_str::<T>(bad).err().expect("it is refused").violations().len();
    let peers = vec![(
        "the good document",
        side(good.as_bytes(), |good| json::from_slice::<T>(good).is_ok()),
        Some(20.0),
    )];
    let ours = side(bad.as_bytes(), |bad| json::from_slice::<T>(bad).is_err());
    compare(&format!("{size}{kind}, 200 bad at the end, {found} reported"), ours, peers);
}

pub fn run() {
    heading("Reports");
    for (size, items) in SIZES {
        let (good, bad) = (document(items, 0), document(items, 200));
        let alone = side(good.as_bytes(), |good| serde_json::from_slice::<Plain>(good).is_ok());
        let ours = side(good.as_bytes(), |good| json::from_slice::<Plain>(good).is_ok());
        compare(&format!("{size}, good"), ours, vec![("serde_json alone", alone, Some(1.05))]);
        refusal::<Plain>("", size, &good, &bad);
        refusal::<Tagged>(" under a tag", size, &good, &bad);
    }
    println!("\n| Peak heap | Good | 200 bad at the end |\n| --- | ---: | ---: |");
    for (size, items) in SIZES {
        let [good, bad] = [0, 200]
            .map(|bad| document(items, bad))
            .map(|text| peak(|| json::from_str::<Plain>(&text)));
        println!("| {size} | {} KB | {} KB |", good / 1000, bad / 1000);
    }
}
