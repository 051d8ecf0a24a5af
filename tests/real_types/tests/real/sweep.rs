//! `--nocapture` shows the figures, and `MISSES=1` each inexact report too.

use async_openai::types::chat::CreateChatCompletionRequest;
use async_openai::types::embeddings::CreateEmbeddingRequest;
use real_type_tests::{Format, Score};
use serde::de::DeserializeOwned;
use serde_json::Value;

#[track_caller]
fn reaches<T: DeserializeOwned>(format: Format, documents: &[Value], goal: [f64; 3]) {
    let mut score = Score::default();
    documents.iter().for_each(|document| score.sweep::<T>(format, document, 450));
    let misses = score.misses.iter().filter(|_| std::env::var_os("MISSES").is_some());
    misses.for_each(|case| println!("{case}\n"));
    println!("{}: {score}", std::any::type_name::<T>());
    assert!(score.wrongs.is_empty(), "{}", score.wrongs.join("\n\n"));
    let [alone, in_threes, bare] = score.percentages();
    assert!(alone >= goal[0] && in_threes >= goal[1] && bare <= goal[2], "{score}");
}

fn json(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

#[test]
fn faults_in_a_chat_request_are_placed() {
    let document = json(include_str!("../../documents/chat.json"));
    reaches::<CreateChatCompletionRequest>(Format::Json, &[document], [99.0, 92.0, 2.0]);
}

#[test]
fn faults_in_an_embedding_request_are_placed() {
    let documents = json(include_str!("../../documents/embeddings.json"));
    let documents = documents.as_array().unwrap();
    reaches::<CreateEmbeddingRequest>(Format::Json, documents, [99.0, 95.0, 2.0]);
}

#[test]
fn faults_in_a_cargo_manifest_are_placed() {
    let document = toml::from_str(include_str!("../../documents/manifest.toml")).unwrap();
    reaches::<cargo_toml::Manifest>(Format::Toml, &[document], [98.0, 95.0, 10.0]);
}

#[test]
fn faults_in_an_openapi_document_are_placed() {
    let document = json(include_str!("../../documents/openapi.json"));
    reaches::<openapiv3::OpenAPI>(Format::Json, &[document], [87.0, 84.0, 20.0]);
}
