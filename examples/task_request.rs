//! Parses an inference request into typed values, or lists every fault in it.
//!
//! With no argument it shows a good request and a bad one. Given a file, or `-` for standard
//! input, it checks that JSON and exits with 1 on a refusal.
//!
//! `weights` must lie inside the folder in `MODELS_ROOT`, or else the working folder.

use std::io::{self, Read};
use std::process::ExitCode;
use std::{env, error::Error, fs::File};

use input_validation::{
    Bounded, ContainedPath, HexDigest, Identifier, ModelRef, Prompt, Root, json, named_root,
};

named_root! { struct Models; }

#[derive(Debug, serde::Deserialize)]
#[serde(deny_unknown_fields)]
#[expect(dead_code, reason = "the fields are only printed")]
struct TaskRequest {
    task_id: Identifier,
    model: ModelRef,
    digest: HexDigest<64>,
    prompt: Prompt,
    max_tokens: Bounded<u32, 1, 4096>,
    weights: ContainedPath<Models>,
}

const GOOD: &str = r#"{
  "task_id": "task-42",
  "model": "hf:meta-llama/Llama-3.1-8B",
  "digest": "9F86D081884C7D659A2FEAA0C55AD015A3BF4F1B2B0B822CD15D6C15B0F00A08",
  "prompt": "Write a haiku about GPUs.",
  "max_tokens": 256,
  "weights": "."
}"#;

const BAD: &str = r#"{
  "task_id": "task 42",
  "model": "llama; rm -rf /",
  "digest": "9f86d081",
  "max_tokens": "sk-live-1234",
  "weights": "../../etc/passwd",
  "temprature": 0.7
}"#;

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

fn run() -> Result<(), Box<dyn Error>> {
    let root = env::var_os("MODELS_ROOT").unwrap_or(".".into());
    Models::set(
        Root::try_from(std::path::Path::new(&root)).map_err(|e| format!("MODELS_ROOT: {e}"))?,
    )?;

    let input: Box<dyn Read> = match env::args_os().nth(1) {
        None => return demonstrate(),
        Some(name) if name == "-" => Box::new(io::stdin()),
        Some(name) => Box::new(File::open(&name).map_err(|e| format!("{name:?}: {e}"))?),
    };
    // One byte past the reader's limit is enough for it to say `too_large`.
    let mut body = Vec::new();
    input.take((16 << 20) + 1).read_to_end(&mut body)?;
    println!("{:#?}", json::from_slice::<TaskRequest>(&body)?);
    Ok(())
}

fn demonstrate() -> Result<(), Box<dyn Error>> {
    println!("A good request:\n{:#?}\n", json::from_str::<TaskRequest>(GOOD)?);
    let report = json::from_str::<TaskRequest>(BAD).err().ok_or("the bad request passed")?;
    println!("A bad request:\n{BAD}\n\nIts faults:\n{report}");
    Ok(())
}
