use std::process::{Command, Output};

fn run(guest_role: Option<&str>, arguments: &[&str]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_policy_config"));
    let variables = guest_role.map(|role| ("POLICY_CONFIG_GUEST_ROLE", role));
    command.env_clear().envs(variables).args(arguments).output().unwrap()
}

#[test]
fn each_layer_wins_over_those_before_it() {
    let all = ["--file", "samples/policy.toml", "guest_role=last"];
    for (variable, arguments, choice, role) in [
        (None, &all[..0], "Deny", "guest"),
        (None, &all[..2], "Raise", "visitor"),
        (Some("editor"), &all[..2], "Raise", "editor"),
        (Some("editor"), &all[..], "Raise", "last"),
    ] {
        let printed = String::from_utf8(run(variable, arguments).stdout).unwrap();
        assert!(printed.contains(choice) && printed.contains(&format!("{role:?}")), "{printed}");
    }
}

#[test]
fn a_bad_layer_stops_the_program_even_when_a_later_one_covers_it() {
    for (variable, arguments, start) in [
        (None, &["--file", "samples/faulty.toml"][..], "samples/faulty.toml:1:21: "),
        (Some(""), &["guest_role=last"], "environment: guest_role: "),
        (None, &["guest_role="], "overrides: guest_role: "),
        (None, &["--file"], "usage: "),
    ] {
        let output = run(variable, arguments);
        assert!(output.stderr.starts_with(start.as_bytes()), "{output:?}");
        assert_eq!((output.status.code(), output.stdout), (Some(1), Vec::new()));
    }
}
