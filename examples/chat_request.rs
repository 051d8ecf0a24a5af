//! Shows the report for a bad OpenAI-style chat request. With `-`, it reads one from standard input.
//!
//! ```sh
//! cargo run --example chat_request
//! echo '{"model": "llama3:8b", "messages": [{"role": "user", "content": "Hi"}]}' | cargo run --example chat_request -- -
//! ```

#![expect(dead_code, reason = "a real service would use the fields")]

use std::process::ExitCode;

use input_validation::{BoundedVec, Identifier, ModelRef, NonBlank, Prompt, json, number_type};
use serde::Deserialize;

number_type! {
    struct TopP(f64) { above: 0.0, at_most: 1.0, default: 1.0 }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Chat {
    model: ModelRef,
    messages: BoundedVec<Message, 1, 256>,
    #[serde(default)]
    top_p: TopP,
}

#[derive(Deserialize)]
#[serde(tag = "role", rename_all = "lowercase")]
enum Message {
    System { content: Content },
    User { content: Content, name: Option<Identifier> },
    Tool { content: Content, tool_call_id: Identifier },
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
    Image { url: NonBlank },
}

const BAD: &str = r#"{
  "model": "../../etc/passwd",
  "messages": [
    {"role": "sytem", "content": "Be brief."},
    {"role": "user", "content": [{"type": "text", "text": "a\u0000"}, {"type": "image"}]},
    {"role": "tool", "content": 5}
  ],
  "topP": 0.9
}"#;

fn main() -> std::io::Result<ExitCode> {
    let body = match std::env::args().nth(1).as_deref() {
        Some("-") => std::io::read_to_string(std::io::stdin())?,
        _ => BAD.to_owned(),
    };
    match json::from_str::<Chat>(&body) {
        Ok(chat) => println!("{} messages for {}", chat.messages.len(), chat.model),
        Err(report) => {
            eprintln!("{report}");
            return Ok(ExitCode::FAILURE);
        }
    }
    Ok(ExitCode::SUCCESS)
}
