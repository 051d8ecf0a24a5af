//! Chat requests in OpenAI's shape, whose tags and untagged content make serde buffer each message.

#![expect(dead_code, reason = "the fields are only read by serde")]

use input_validation::{ModelRef, Prompt};
use serde::Deserialize;
use serde_json::json;

use crate::bodies::compare_with_unchecked;

const MESSAGES: usize = 8;

#[derive(Deserialize)]
struct Chat<Model, Text> {
    model: Model,
    messages: Vec<Message<Text>>,
}

#[derive(Deserialize)]
#[serde(tag = "role", rename_all = "lowercase")]
enum Message<Text> {
    User { content: Content<Text> },
    Assistant { content: Content<Text> },
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Content<Text> {
    Text(Text),
    Parts(Vec<Part<Text>>),
}

#[derive(Deserialize)]
#[serde(tag = "type", rename_all = "lowercase")]
enum Part<Text> {
    Text { text: Text },
}

/// The two roles take turns, and every fourth message has its text in a list of parts.
fn chat(prompts: &[String]) -> Vec<u8> {
    let message = |(turn, text): (usize, &String)| match turn % 4 {
        0 => json!({"role": "user", "content": [{"type": "text", "text": text}]}),
        2 => json!({"role": "user", "content": text}),
        _ => json!({"role": "assistant", "content": text}),
    };
    let messages = Vec::from_iter(prompts.iter().enumerate().map(message));
    json!({"model": "llama3.1:8b", "messages": messages}).to_string().into_bytes()
}

pub fn compare(prompts: &[String]) {
    let chats = Vec::from_iter(prompts.chunks(MESSAGES).map(chat));
    let work = format!("chats of {MESSAGES} prompts");
    compare_with_unchecked::<Chat<ModelRef, Prompt>, Chat<String, String>>(&work, &chats, None);
}
