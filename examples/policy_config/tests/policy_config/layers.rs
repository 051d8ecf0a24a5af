use std::fs;

use policy_config::{Config, OnMissingPolicy};

type Merge = fn(&mut Config, &[(&str, &str)]) -> Result<(), String>;

const LAYERS: [Merge; 4] = [toml_file, json_file, environment, overrides];

fn file(config: &mut Config, name: &str, content: &str) -> Result<(), String> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    fs::write(&path, content).unwrap();
    config.merge_file(path).map_err(|error| error.to_string())
}

fn toml_file(config: &mut Config, pairs: &[(&str, &str)]) -> Result<(), String> {
    let lines: Vec<_> = pairs.iter().map(|(key, value)| format!("{key} = '{value}'")).collect();
    file(config, "p.toml", &lines.join("\n"))
}

fn json_file(config: &mut Config, pairs: &[(&str, &str)]) -> Result<(), String> {
    let entries: Vec<_> = pairs.iter().map(|(key, value)| format!("{key:?}: {value:?}")).collect();
    file(config, "p.json", &format!("{{{}}}", entries.join(", ")))
}

fn environment(config: &mut Config, pairs: &[(&str, &str)]) -> Result<(), String> {
    let variables = pairs
        .iter()
        .map(|(key, value)| (format!("POLICY_CONFIG_{}", key.to_uppercase()).into(), value.into()));
    let unrelated = ("ON_MISSING_POLICY".into(), "banana".into());
    config.merge_env(variables.chain([unrelated])).map_err(|error| error.to_string())
}

fn overrides(config: &mut Config, pairs: &[(&str, &str)]) -> Result<(), String> {
    config.merge_overrides(pairs.iter().copied()).map_err(|error| error.to_string())
}

#[test]
fn every_layer_takes_both_choices_and_keeps_what_it_does_not_name() {
    for merge in LAYERS {
        let mut config = Config::default();
        merge(&mut config, &[("guest_role", "visitor")]).unwrap();
        for (text, choice) in [("raise", OnMissingPolicy::Raise), ("deny", OnMissingPolicy::Deny)] {
            merge(&mut config, &[("on_missing_policy", text)]).unwrap();
            merge(&mut config, &[]).unwrap();
            assert_eq!((config.on_missing_policy, &*config.guest_role), (choice, "visitor"));
        }
    }
}

#[test]
fn every_layer_refuses_other_choices_and_names_the_right_ones() {
    for merge in LAYERS {
        for text in ["banana", "DENY", "", " deny"] {
            let error = merge(&mut Config::default(), &[("on_missing_policy", text)]).unwrap_err();
            assert!(error.contains("on_missing_policy: "), "{error}");
            assert!(error.ends_with("expected `deny` or `raise`"), "{error}");
            assert!(text.is_empty() || !error.contains(text), "{error}");
        }
    }
}

#[test]
fn a_choice_is_text() {
    for value in ["{ deny = {} }", "['deny']", "0", "true"] {
        let content = format!("on_missing_policy = {value}");
        assert!(file(&mut Config::default(), "p.toml", &content).is_err(), "{value}");
    }
}

#[test]
fn a_failed_merge_changes_nothing() {
    for merge in LAYERS {
        for pairs in [
            [("guest_role", "editor"), ("on_missing_policy", "banana")],
            [("on_missing_policy", "raise"), ("guest_role", "any one")],
            [("on_missing_policy", "raise"), ("unknown", "x")],
            [("on_missing_policy", "banana"), ("on_missing_policy", "raise")],
        ] {
            let mut config = Config::default();
            assert!(merge(&mut config, &pairs).is_err(), "{pairs:?}");
            assert_eq!(config, Config::default());
        }
    }
}

#[cfg(unix)]
#[test]
fn a_variable_that_is_not_unicode_is_refused() {
    use std::{ffi::OsString, os::unix::ffi::OsStringExt};

    let variable = ("POLICY_CONFIG_GUEST_ROLE".into(), OsString::from_vec(b"a\xff".to_vec()));
    assert!(Config::default().merge_env([variable]).is_err());
}
