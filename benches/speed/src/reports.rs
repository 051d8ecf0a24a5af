//! What a report costs, beside a good document of the same size.

#![expect(dead_code, reason = "the fields are only read by serde")]

use std::time::{Duration, Instant};

use input_validation::{Bounded, Identifier, Port, Prompt, json};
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

#[derive(Deserialize)]
struct Chat {
    model: Identifier,
    messages: Vec<Message>,
}

#[derive(Deserialize)]
#[serde(tag = "role", rename_all = "lowercase")]
enum Message {
    System { content: Content },
    User { content: Content, name: Option<Identifier> },
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Content {
    Text(Prompt),
    Parts(Vec<Part>),
}

#[derive(Deserialize)]
#[serde(tag = "type", rename_all = "lowercase")]
enum Part {
    Text { text: Prompt },
    Image { url: Prompt },
}

/// `messages` of `parts` each, the very last of which is `last`.
fn chat(messages: usize, parts: usize, last: &str) -> String {
    let part =
        r#"{"type":"text","text":"Summarise this paragraph in one short, plain sentence."},"#;
    let message =
        |last: &str| format!(r#"{{"role":"user","content":[{}{last}]}}"#, part.repeat(parts - 1));
    let before = (message(part.trim_end_matches(',')) + ",").repeat(messages - 1);
    format!(r#"{{"model":"m","messages":[{before}{}]}}"#, message(last))
}

const SIZES: [(&str, usize); 3] = [("100 KB", 1000), ("1 MB", 10_000), ("10 MB", 100_000)];

fn refusal<T: DeserializeOwned>(what: &str, good: &str, bad: &str) {
    let found = json::from_str::<T>(bad).err().expect("it is refused").violations().len();
    let peers = vec![(
        "the good document",
        side(good.as_bytes(), |good| json::from_slice::<T>(good).is_ok()),
        Some(20.0),
    )];
    let ours = side(bad.as_bytes(), |bad| json::from_slice::<T>(bad).is_err());
    compare(&format!("{what}, {found} reported"), ours, peers);
}

/// Each level is read twice, so serde's own work doubles with each.
#[derive(Deserialize)]
#[serde(untagged)]
enum Tree {
    Leaf(Port),
    One { l: Box<Tree> },
    Two { l: Box<Tree>, r: Box<Tree> },
}

/// serde copies the value again at each level.
#[derive(Deserialize)]
#[serde(untagged)]
enum List {
    Leaf(Port),
    More(Vec<List>),
}

#[derive(Deserialize)]
#[serde(tag = "op")]
enum Filter {
    Not { of: Box<Filter> },
    All { of: Vec<Filter> },
}

/// A refusal may take 20 times as long as serde_json's, or 50 ms if that is more.
fn costly<T: DeserializeOwned>(what: &str, bad: &str) {
    let theirs = || side(bad, |bad| serde_json::from_str::<T>(bad).is_err());
    let allowance = Duration::from_millis(50);
    let pause = side(&allowance, |time| {
        std::thread::sleep(*time);
        true
    });
    let start = Instant::now();
    drop(theirs());
    let is_quick = start.elapsed() < Duration::from_micros(2500);
    let peers = vec![
        ("serde_json's refusal", theirs(), (!is_quick).then_some(20.0)),
        ("50 ms", pause, is_quick.then_some(1.0)),
    ];
    let ours = side(bad, |bad| json::from_str::<T>(bad).is_err());
    compare(&format!("{what}, {} bytes", bad.len()), ours, peers);
}

/// The costliest documents that we know of, for their size.
fn costliest() {
    let nest = |open: &str, depth, leaf: &str, close: &str| {
        open.repeat(depth) + leaf + &close.repeat(depth)
    };
    for depth in [8, 11, 16] {
        costly::<Tree>(
            &format!("an untagged tree, {depth} deep"),
            &nest(r#"{"l":"#, depth, "0", "}"),
        );
    }
    costly::<List>("an untagged list, 120 deep", &nest("[", 120, "0", "]"));
    let all = format!(r#"{{"op":"All","of":[{}]}}"#, ["{}"; 200].join(","));
    for depth in [20, 120] {
        let filter = nest(r#"{"op":"Not","of":"#, depth, &all, "}");
        costly::<Filter>(&format!("200 faults under {depth} tags"), &filter);
    }
}

pub fn run() {
    heading("Reports");
    for (size, items) in SIZES {
        let (good, bad) = (document(items, 0), document(items, 200));
        let alone = side(good.as_bytes(), |good| serde_json::from_slice::<Plain>(good).is_ok());
        let ours = side(good.as_bytes(), |good| json::from_slice::<Plain>(good).is_ok());
        compare(&format!("{size}, good"), ours, vec![("serde_json alone", alone, Some(1.05))]);
        refusal::<Plain>(&format!("{size}, 200 bad at the end"), &good, &bad);
        refusal::<Tagged>(&format!("{size} under a tag, 200 bad at the end"), &good, &bad);
        for (messages, parts) in [(items / 2, 2), (1, items)] {
            let [good, bad] = [r#"{"type":"image","url":"u"}"#, r#"{"type":"image"}"#]
                .map(|last| chat(messages, parts, last));
            refusal::<Chat>(
                &format!("a chat of {messages} by {parts} parts, the last bad"),
                &good,
                &bad,
            );
        }
    }
    costliest();
    println!("\n| Peak heap | Good | 200 bad at the end |\n| --- | ---: | ---: |");
    for (size, items) in SIZES {
        let [good, bad] = [0, 200]
            .map(|bad| document(items, bad))
            .map(|text| peak(|| json::from_str::<Plain>(&text)));
        println!("| {size} | {} KB | {} KB |", good / 1000, bad / 1000);
    }
}
