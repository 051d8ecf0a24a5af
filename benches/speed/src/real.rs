//! Real inputs from a folder: how many each type accepts, and how fast.

use std::hint::black_box;
use std::path::Path;

use input_validation::*;

use crate::bodies::{MODEL, Ours, Unchecked, body, compare_with_peers, compare_with_unchecked};
use crate::chats;
use crate::checks::has_no_control;
use crate::timing::{compare, heading, side};

fn lines(folder: &Path, name: &str) -> Vec<String> {
    let text = std::fs::read_to_string(folder.join(name))
        .unwrap_or_else(|error| panic!("{name}: {error}"));
    let value = |line: &str| {
        if name.ends_with(".jsonl") { serde_json::from_str(line).unwrap() } else { line.to_owned() }
    };
    text.lines().map(value).collect()
}

fn count<T: for<'a> TryFrom<&'a str>>(name: &str, values: &[String]) {
    let accepted = values.iter().filter(|value| T::try_from(value).is_ok()).count();
    println!("| `{name}` | {accepted} | {} |", values.len());
}

fn each(check: impl Fn(&str) -> bool) -> impl Fn(&[String]) -> bool {
    move |values| black_box(values.iter().filter(|value| check(value)).count()) > 0
}

pub fn run(folder: &Path) {
    let [models, prompts, texts] =
        ["model_refs.txt", "prompts.jsonl", "world_text.jsonl"].map(|name| lines(folder, name));
    heading("Real inputs, each file whole");
    let regex = side(&*models, each(|model| MODEL.is_match(model)));
    compare(
        "model names",
        side(&*models, each(|model| validate_model_ref(model).is_ok())),
        vec![("regex", regex, None)],
    );
    let ours =
        side(&*texts, each(|text| const { &TextRule::SANITIZED_TEXT }.validate(text).is_ok()));
    compare(
        "short texts in many scripts",
        ours,
        vec![("`chars().any(is_control)`", side(&*texts, each(has_no_control)), None)],
    );
    let valid = models.iter().filter(|model| validate_model_ref(model).is_ok());
    let bodies: Vec<Vec<u8>> =
        valid.zip(&prompts).map(|(model, prompt)| body(model, prompt)).collect();
    compare_with_unchecked::<Ours, Unchecked>("a body for each prompt", &bodies, Some(0.9));
    compare_with_peers("a body for each prompt", &bodies, None);
    chats::compare(&prompts);

    println!("\n| Type | Accepts | Of |\n| --- | ---: | ---: |");
    count::<ModelRef>("ModelRef", &models);
    count::<ProviderModelRef>("ProviderModelRef", &models);
    count::<Prompt>("Prompt", &prompts);
    count::<SanitizedText>("SanitizedText", &texts);
    count::<Scope>("Scope", &lines(folder, "oauth_scopes.txt"));
    count::<EnvName>("EnvName", &lines(folder, "env_names.txt"));
}
