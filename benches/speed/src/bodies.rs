//! One request body under the same rules, in each library.

#![expect(dead_code, reason = "the fields are only read by serde")]

use std::hint::black_box;
use std::sync::LazyLock;

use input_validation::{Bounded, HexDigest, Identifier, ModelRef, Prompt, json};
use nutype::nutype;
use regex::Regex;
use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::timing::{compare, heading, side};

pub static ID: LazyLock<Regex> = LazyLock::new(|| Regex::new("^[A-Za-z0-9_-]+$").unwrap());
pub static MODEL: LazyLock<Regex> = LazyLock::new(|| Regex::new("^[A-Za-z0-9_/:.-]+$").unwrap());
static HEX: LazyLock<Regex> = LazyLock::new(|| Regex::new("^[0-9A-Fa-f]+$").unwrap());

// The peers count bytes where that is the same, and get our own shortcuts for the rest.
fn stays_inside(model: &str) -> bool {
    !model.contains("..")
        || !(model.contains("../") || model.split(['/', ':']).any(|part| part == ".."))
}

fn is_prompt(text: &str) -> bool {
    (text.len() <= 100_000 || text.chars().count() <= 100_000)
        && memchr::memchr(0, text.as_bytes()).is_none()
}

#[derive(Deserialize)]
pub struct Body<Id, Model, Digest, Text, Tokens> {
    task_id: Id,
    pool_id: Id,
    model: Model,
    digest: Digest,
    prompt: Text,
    max_tokens: Tokens,
}

pub type Ours = Body<Identifier, ModelRef, HexDigest<64>, Prompt, Bounded<u32, 1, 4096>>;
pub type Unchecked = Body<String, String, String, String, u32>;
type Nutype = Body<NuId, NuModel, NuDigest, NuPrompt, NuTokens>;

#[nutype(validate(predicate = |s| s.len() <= 256, regex = ID), derive(Deserialize))]
struct NuId(String);
#[nutype(validate(predicate = |s| s.len() <= 512 && stays_inside(s), regex = MODEL), derive(Deserialize))]
struct NuModel(String);
#[nutype(validate(predicate = |s| s.len() == 64, regex = HEX), derive(Deserialize))]
struct NuDigest(String);
#[nutype(validate(predicate = is_prompt), derive(Deserialize))]
struct NuPrompt(String);
#[nutype(validate(greater_or_equal = 1, less_or_equal = 4096), derive(Deserialize))]
struct NuTokens(u32);

fn garde_rule(rule: fn(&str) -> bool) -> impl FnOnce(&str, &()) -> garde::Result {
    move |text, ()| if rule(text) { Ok(()) } else { Err(garde::Error::new("invalid")) }
}

#[derive(Deserialize, garde::Validate)]
struct Garde {
    #[garde(length(bytes, max = 256), pattern(ID))]
    task_id: String,
    #[garde(length(bytes, max = 256), pattern(ID))]
    pool_id: String,
    #[garde(length(bytes, max = 512), pattern(MODEL), custom(garde_rule(stays_inside)))]
    model: String,
    #[garde(length(bytes, equal = 64), pattern(HEX))]
    digest: String,
    #[garde(custom(garde_rule(is_prompt)))]
    prompt: String,
    #[garde(range(min = 1, max = 4096))]
    max_tokens: u32,
}

fn validator_model(model: &str) -> Result<(), validator::ValidationError> {
    stays_inside(model).then_some(()).ok_or_else(|| validator::ValidationError::new("model"))
}

fn validator_prompt(text: &str) -> Result<(), validator::ValidationError> {
    is_prompt(text).then_some(()).ok_or_else(|| validator::ValidationError::new("prompt"))
}

#[derive(Deserialize, validator::Validate)]
struct Validator {
    #[validate(length(max = 256), regex(path = *ID))]
    task_id: String,
    #[validate(length(max = 256), regex(path = *ID))]
    pool_id: String,
    #[validate(length(max = 512), regex(path = *MODEL), custom(function = validator_model))]
    model: String,
    #[validate(length(equal = 64), regex(path = *HEX))]
    digest: String,
    #[validate(custom(function = validator_prompt))]
    prompt: String,
    #[validate(range(min = 1, max = 4096))]
    max_tokens: u32,
}

pub const DIGEST: &str = "9f86d081884c7d659a2feaa0c55ad015a3bf4f1b2b0b822cd15d6c15b0f00a08";

pub fn prose(bytes: usize) -> String {
    "The quick brown fox jumps over the lazy dog. ".chars().cycle().take(bytes).collect()
}

pub fn body(model: &str, prompt: &str) -> Vec<u8> {
    let body = serde_json::json!({
        "task_id": "67e55044-10b1-426f-9247-bb680e5fe0c8",
        "pool_id": "gpu-pool-01",
        "model": model,
        "digest": DIGEST,
        "prompt": prompt,
        "max_tokens": 256,
    });
    body.to_string().into_bytes()
}

fn all_pass<T: DeserializeOwned>(check: impl Fn(&T) -> bool) -> impl Fn(&[Vec<u8>]) -> bool {
    move |bodies| {
        bodies
            .iter()
            .all(|body| serde_json::from_slice(body).is_ok_and(|body| check(black_box(&body))))
    }
}

/// Compares our types through plain serde_json with unchecked `String`s and with each peer.
pub fn compare_with_peers(work: &str, bodies: &[Vec<u8>], target: Option<f64>) {
    let garde = all_pass::<Garde>(|body| garde::Validate::validate(body).is_ok());
    let validator = all_pass::<Validator>(|body| validator::Validate::validate(body).is_ok());
    let peers = vec![
        ("unchecked serde_json", side(bodies, all_pass::<Unchecked>(|_| true)), target),
        ("garde", side(bodies, garde), None),
        ("validator", side(bodies, validator), None),
        ("nutype", side(bodies, all_pass::<Nutype>(|_| true)), None),
    ];
    compare(&format!("{work}, by serde_json"), side(bodies, all_pass::<Ours>(|_| true)), peers);
}

/// Compares `json::from_slice` into our types with two parsers that check nothing.
pub fn compare_with_unchecked<Checked: DeserializeOwned, Plain: DeserializeOwned>(
    work: &str,
    bodies: &[Vec<u8>],
    target: Option<f64>,
) {
    let ours = |bodies: &[Vec<u8>]| {
        bodies.iter().all(|body| json::from_slice::<Checked>(body).is_ok_and(|body| keep(&body)))
    };
    let sonic = |bodies: &[Vec<u8>]| {
        bodies.iter().all(|body| sonic_rs::from_slice::<Plain>(body).is_ok_and(|body| keep(&body)))
    };
    let peers = vec![
        ("unchecked serde_json", side(bodies, all_pass::<Plain>(|_| true)), target),
        ("unchecked sonic-rs", side(bodies, sonic), None),
    ];
    compare(&format!("{work}, by `json::from_slice`"), side(bodies, ours), peers);
}

fn keep<T>(value: &T) -> bool {
    black_box(value);
    true
}

pub fn run() {
    heading("A request body");
    let model = "hf:meta-llama/Llama-3.1-8B-Instruct";
    let english = |bytes| [body(model, &prose(bytes))];
    let chinese = String::from_iter("请用一句话总结这段文字。".chars().cycle().take(100_000 / 3));
    compare_with_unchecked::<Ours, Unchecked>("1 KB prompt", &english(1000), None);
    compare_with_unchecked::<Ours, Unchecked>("100 KB prompt", &english(100_000), None);
    let chinese = [body(model, &chinese)];
    compare_with_unchecked::<Ours, Unchecked>("100 KB of Chinese", &chinese, Some(0.4));
    compare_with_peers("1 KB prompt", &english(1000), Some(1.1));
    compare_with_peers("100 KB prompt", &english(100_000), Some(1.1));

    // No check can beat serde_json when it borrows the text, allocates nothing and checks nothing.
    let one = &*body(model, &prose(1000));
    let floor = side(one, |body| {
        serde_json::from_slice::<Body<&str, &str, &str, &str, u32>>(body)
            .is_ok_and(|body| keep(&body))
    });
    let garde = side(one, |body| {
        serde_json::from_slice::<Garde>(body)
            .is_ok_and(|body| garde::Validate::validate(black_box(&body)).is_ok())
    });
    compare(
        "1 KB prompt, the floor: borrowed `&str`s, unchecked",
        floor,
        vec![("garde", garde, None)],
    );

    let ids = &*serde_json::to_vec(&vec!["67e55044-10b1-426f-9247-bb680e5fe0c8"; 1000]).unwrap();
    let strings =
        side(ids, |ids| serde_json::from_slice::<Vec<String>>(ids).is_ok_and(|ids| keep(&ids)));
    let ours =
        side(ids, |ids| serde_json::from_slice::<Vec<Identifier>>(ids).is_ok_and(|ids| keep(&ids)));
    compare(
        "a list of 1,000 UUID-sized ids, by serde_json",
        ours,
        vec![("unchecked serde_json", strings, None)],
    );
}
