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
fn sweep<T: DeserializeOwned>(format: Format, documents: &[Value], goal: [f64; 5]) {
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
    sweep::<CreateChatCompletionRequest>(Format::Json, &[document], [100.0, 97.4, 0.0, 0.1, 29.0]);
}

#[test]
fn faults_in_an_embedding_request_are_placed() {
    let documents = json(include_str!("../../documents/embeddings.json"));
    let documents = documents.as_array().unwrap();
    sweep::<CreateEmbeddingRequest>(Format::Json, documents, [100.0, 98.1, 0.0, 0.0, 0.0]);
}

#[test]
fn faults_in_a_cargo_manifest_are_placed() {
    let document = toml::from_str(include_str!("../../documents/manifest.toml")).unwrap();
    sweep::<cargo_toml::Manifest>(Format::Toml, &[document], [100.0, 100.0, 0.0, 0.6, 1.3]);
}

#[test]
fn faults_in_an_openapi_document_are_placed() {
    let document = json(include_str!("../../documents/openapi.json"));
    sweep::<openapiv3::OpenAPI>(Format::Json, &[document], [99.1, 98.6, 0.0, 0.7, 8.1]);
}

#[test]
fn faults_in_a_workflow_are_placed() {
    let document = json(include_str!("../../documents/workflow.json"));
    sweep::<Workflow>(Format::Json, &[document], [100.0, 100.0, 0.0, 0.5, 4.7]);
}

#[test]
fn faults_in_a_sampling_request_are_placed() {
    let document = json(include_str!("../../documents/mcp_sampling.json"));
    sweep::<CreateMessageRequestParams>(Format::Json, &[document], [99.8, 98.8, 0.0, 1.1, 19.3]);
}

#[test]
fn faults_in_a_tools_result_are_placed() {
    let document = json(include_str!("../../documents/mcp_tool_result.json"));
    sweep::<CallToolResult>(Format::Json, &[document], [99.3, 97.2, 0.0, 0.6, 21.6]);
}

#[test]
fn faults_in_an_elicitation_are_placed() {
    let documents = json(include_str!("../../documents/mcp_elicit.json"));
    sweep::<ElicitRequestParams>(
        Format::Json,
        documents.as_array().unwrap(),
        [99.7, 94.0, 0.0, 0.4, 28.0],
    );
}

#[test]
fn faults_in_a_language_servers_capabilities_are_placed() {
    let document = json(include_str!("../../documents/lsp_initialize.json"));
    sweep::<lsp_types::InitializeResult>(Format::Json, &[document], [100.0, 100.0, 0.0, 0.0, 0.0]);
}

#[test]
fn faults_in_a_workspace_edit_are_placed() {
    let document = json(include_str!("../../documents/lsp_edit.json"));
    sweep::<lsp_types::WorkspaceEdit>(Format::Json, &[document], [100.0, 98.2, 1.8, 0.0, 13.0]);
}

#[test]
fn faults_in_a_compose_file_are_placed() {
    let document = json(include_str!("../../documents/compose.json"));
    sweep::<docker_compose_types::Compose>(
        Format::Json,
        &[document],
        [100.0, 100.0, 0.0, 0.0, 0.0],
    );
}

#[test]
fn faults_in_geojson_are_placed() {
    let document = json(include_str!("../../documents/geo.json"));
    sweep::<geojson::GeoJson>(Format::Json, &[document], [90.6, 90.8, 0.0, 0.0, 21.9]);
}
