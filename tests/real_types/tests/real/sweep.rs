//! Faults planted in documents of other crates' types.

use async_openai::types::chat::CreateChatCompletionRequest;
use async_openai::types::embeddings::CreateEmbeddingRequest;
use github_actions_models::workflow::Workflow;
use real_type_tests::{Format, Score};
use rust_mcp_schema::{CallToolResult, CreateMessageRequestParams, ElicitRequestParams};
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::reaches;

/// How these crates' messages start where a rule across fields refuses an object.
const RULES: &[&str] =
    &["runs-on must provide", "Encountered ", "Error while deserializing GeoJSON: missing field"];

#[track_caller]
fn sweep<T: DeserializeOwned>(format: Format, documents: &[Value], goal: [f64; 2]) {
    let mut score = Score { rules: RULES, ..Score::default() };
    documents.iter().for_each(|document| score.sweep::<T>(format, document, 450));
    reaches(std::any::type_name::<T>(), &score, goal);
}

fn json(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

#[test]
fn faults_in_a_chat_request_are_placed() {
    let document = json(include_str!("../../documents/chat.json"));
    sweep::<CreateChatCompletionRequest>(Format::Json, &[document], [99.5, 97.0]);
}

#[test]
fn faults_in_an_embedding_request_are_placed() {
    let documents = json(include_str!("../../documents/embeddings.json"));
    let documents = documents.as_array().unwrap();
    sweep::<CreateEmbeddingRequest>(Format::Json, documents, [99.5, 97.5]);
}

#[test]
fn faults_in_a_cargo_manifest_are_placed() {
    let document = toml::from_str(include_str!("../../documents/manifest.toml")).unwrap();
    sweep::<cargo_toml::Manifest>(Format::Toml, &[document], [99.5, 99.5]);
}

#[test]
fn faults_in_an_openapi_document_are_placed() {
    let document = json(include_str!("../../documents/openapi.json"));
    sweep::<openapiv3::OpenAPI>(Format::Json, &[document], [99.0, 98.5]);
}

#[test]
fn faults_in_a_workflow_are_placed() {
    let document = json(include_str!("../../documents/workflow.json"));
    sweep::<Workflow>(Format::Json, &[document], [95.0, 90.0]);
}

#[test]
fn faults_in_a_sampling_request_are_placed() {
    let document = json(include_str!("../../documents/mcp_sampling.json"));
    sweep::<CreateMessageRequestParams>(Format::Json, &[document], [95.0, 90.0]);
}

#[test]
fn faults_in_a_tools_result_are_placed() {
    let document = json(include_str!("../../documents/mcp_tool_result.json"));
    sweep::<CallToolResult>(Format::Json, &[document], [95.0, 90.0]);
}

#[test]
fn faults_in_an_elicitation_are_placed() {
    let documents = json(include_str!("../../documents/mcp_elicit.json"));
    sweep::<ElicitRequestParams>(Format::Json, documents.as_array().unwrap(), [80.0, 75.0]);
}

#[test]
fn faults_in_a_language_servers_capabilities_are_placed() {
    let document = json(include_str!("../../documents/lsp_initialize.json"));
    sweep::<lsp_types::InitializeResult>(Format::Json, &[document], [95.0, 90.0]);
}

#[test]
fn faults_in_a_workspace_edit_are_placed() {
    let document = json(include_str!("../../documents/lsp_edit.json"));
    sweep::<lsp_types::WorkspaceEdit>(Format::Json, &[document], [95.0, 90.0]);
}

#[test]
fn faults_in_a_compose_file_are_placed() {
    let document = json(include_str!("../../documents/compose.json"));
    sweep::<docker_compose_types::Compose>(Format::Json, &[document], [95.0, 90.0]);
}

#[test]
fn faults_in_geojson_are_placed() {
    let document = json(include_str!("../../documents/geo.json"));
    sweep::<geojson::GeoJson>(Format::Json, &[document], [95.0, 90.0]);
}
