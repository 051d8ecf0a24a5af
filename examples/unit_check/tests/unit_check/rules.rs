use crate::{blamed, check};

const DEPENDENCIES: [&str; 4] = ["after", "requires", "before", "wants"];

/// Checks a unit in both formats, alone and in a list. `keys` is `"key" = value; ...`, which
/// becomes TOML or JSON by a change of punctuation.
#[track_caller]
fn assert_unit(keys: &str, expected: &[&str]) {
    let toml = keys.replace("; ", "\n");
    let json = format!("{{{}}}", keys.replace(" =", ":").replace(';', ","));
    assert_eq!(blamed("u.toml", &toml), expected, "{toml}");
    assert_eq!(blamed("u.json", &json), expected, "{json}");

    let listed: Vec<_> = expected.iter().map(|key| format!("units[0].{key}")).collect();
    assert_eq!(blamed("u.toml", &format!("[[units]]\n{toml}")), listed, "{toml}");
    assert_eq!(blamed("u.json", &format!(r#"{{"units": [{json}]}}"#)), listed, "{json}");
}

/// The same for a valid unit called `web`, with `keys` added.
#[track_caller]
fn assert_keys(keys: &str, expected: &[&str]) {
    assert_unit(&format!(r#""id" = "web"; "command" = "serve"; {keys}"#), expected);
}

#[track_caller]
fn assert_values(key: &str, good: &[&str], bad: &[&str]) {
    good.iter().for_each(|value| assert_keys(&format!(r#""{key}" = {value}"#), &[]));
    bad.iter().for_each(|value| assert_keys(&format!(r#""{key}" = {value}"#), &[key]));
}

#[test]
fn an_id_keeps_to_its_characters() {
    assert_unit(r#""id" = "Az09._:@-"; "command" = "x""#, &[]);
    for id in [r#""""#, r#""a b""#, r#""a/b""#, r#""é""#, r#""a\n""#, "7"] {
        assert_unit(&format!(r#""id" = {id}; "command" = "x""#), &["id"]);
    }
}

#[test]
fn an_id_is_required_only_in_a_one_unit_file() {
    for (name, content, expected) in [
        ("u.toml", "command = 'x'", &["id"][..]),
        ("u.json", r#"{"command": "x"}"#, &["id"]),
        ("u.json", r#"{"id": null, "command": "x"}"#, &["id"]),
        ("u.toml", "[[units]]\ncommand = 'x'", &[]),
        ("u.json", r#"{"units": [{"command": "x"}]}"#, &[]),
    ] {
        assert_eq!(blamed(name, content), expected, "{content}");
    }
}

#[test]
fn a_command_is_required_and_not_blank_in_a_table_or_bare() {
    assert_unit(r#""id" = "a""#, &["command"]);
    for (command, faults) in [(r#"" x ""#, 0), (r#""""#, 1), (r#"" \t""#, 1), ("7", 1)] {
        assert_unit(&format!(r#""id" = "a"; "command" = {command}"#), &["command"][..faults]);
        let bare = &["units[1]"][..faults];
        assert_eq!(blamed("u.toml", &format!(r#"units = ["x", {command}]"#)), bare);
        assert_eq!(blamed("u.json", &format!(r#"{{"units": ["x", {command}]}}"#)), bare);
    }
}

#[test]
fn unknown_and_repeated_keys_are_refused() {
    assert_keys(r#""no_restart" = true"#, &["no_restart"]);
    assert_keys(r#""command" = "again""#, &["command"]);
    assert_eq!(blamed("u.toml", "id = 'a'\nunits = []"), ["id"]);
    assert_eq!(blamed("u.toml", "units = []\nunits = []"), ["units"]);
}

#[test]
fn a_list_does_not_pass_for_a_table() {
    for content in [r#"[["serve"]]"#, r#"{"units": [["web", "serve"]]}"#] {
        assert!(!check("u.json", content).is_empty(), "{content}");
    }
}

#[test]
fn switches_are_real_booleans() {
    for key in ["enabled", "disabled", "logging", "no-restart", "oneshot-blocking", "oneshot-async"]
    {
        assert_values(key, &["true", "false"], &[r#""true""#, "1"]);
        let null = format!(r#"{{"id": "a", "command": "x", "{key}": null}}"#);
        assert_eq!(blamed("u.json", &null), [key]);
    }
}

#[test]
fn lists_are_one_non_blank_string_or_many() {
    for key in ["tags", "exec-stop", "exec-reload"].into_iter().chain(DEPENDENCIES) {
        assert_values(key, &[r#""a""#, r#"["a", "b"]"#, "[]"], &[r#"" ""#, "7"]);
        let items = [&format!("{key}[1]")[..], &format!("{key}[2]")];
        assert_keys(&format!(r#""{key}" = ["a", "", 7]"#), &items);
    }
}

#[test]
fn a_unit_may_not_depend_on_itself() {
    assert_values("tags", &[r#""web""#], &[]);
    for key in DEPENDENCIES {
        assert_values(key, &[r#""web2""#, r#""Web""#], &[r#""web""#]);
        assert_keys(&format!(r#""{key}" = ["db", "web"]"#), &[&format!("{key}[1]")]);
    }
}

#[test]
fn a_timeout_is_positive() {
    assert_values("oneshot-timeout", &["30", "0.5"], &["0", "-1", "1e300", r#""30""#]);
}

#[test]
fn exit_codes_are_0_to_255() {
    assert_values("success-exit-status", &["0", "255", "[0, 255]"], &["-1", "256", "1.5"]);
    assert_keys(r#""success-exit-status" = [0, 256]"#, &["success-exit-status[1]"]);
}

#[test]
fn restart_is_a_policy_or_a_boolean_and_its_delay_is_not_negative() {
    assert_values("restart", &[r#""on-success""#, "true"], &[r#""never""#, "0"]);
    assert_values("restart-sec", &["0", "2.5"], &["-1", r#""5""#]);
}

#[test]
fn a_restart_delay_is_refused_only_when_restarts_are_off() {
    for (key, on, off) in [
        ("no-restart", "false", "true"),
        ("restart", r#""always""#, r#""no""#),
        ("restart", "true", "false"),
    ] {
        assert_keys(&format!(r#""{key}" = {off}"#), &[]);
        assert_keys(&format!(r#""{key}" = {on}; "restart-sec" = 0"#), &[]);
        assert_keys(&format!(r#""{key}" = {off}; "restart-sec" = 0"#), &["restart-sec"]);
    }
}

#[test]
fn variables_have_valid_names_and_none_comes_twice() {
    for (variables, expected) in [
        (r#""_A1" = "", "a" = "x", "A" = "x""#, &[][..]),
        (r#""1A" = "x""#, &["environment.1A"]),
        (r#""A-B" = "x""#, &["environment.A-B"]),
        (r#""A" = "x", "A" = "y""#, &["environment.A"]),
        (r#""A" = 1"#, &["environment.A"]),
    ] {
        assert_keys(&format!(r#""environment" = {{{variables}}}"#), expected);
    }
}

#[test]
fn faults_that_span_keys_show_beside_all_others() {
    assert_keys(
        r#""tags" = ""; "after" = "web"; "wants" = "web"; "restart" = 7; "no-restart" = true; "restart-sec" = 1; "x" = 1"#,
        &["tags", "after", "wants", "restart", "restart-sec", "x"],
    );
}

#[test]
fn a_refused_value_causes_no_second_fault() {
    assert_keys(r#""restart" = 7; "restart-sec" = 1"#, &["restart"]);
    assert_keys(r#""no-restart" = "true"; "restart-sec" = 1"#, &["no-restart"]);
    assert_unit(r#""id" = ""; "command" = "x"; "after" = ["a", "0", "A"]"#, &["id"]);
}

#[test]
fn every_fault_of_a_long_list_is_printed() {
    let unit = "[[units]]\nid = 'a'\ncommand = ''\nafter = 'a'\n";
    assert_eq!(check("u.toml", unit.repeat(500)).len(), 1000);
}
