use std::process::Command;

use crate::CONFIG;

#[test]
fn a_bad_config_stops_the_program_and_names_the_place() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("config.toml");
    for (good, bad, expected) in [
        ("8083", "65536", ":1:8: port: is out of bounds"),
        ("sample-1", "sample_1", ":4:10: key_id: holds '_'"),
        ("sample-signing-key-do-not-deploy-this", "hunter2", ":5:15: signing_key: is too short"),
        ("reports:write", "everything", "scopes[1]: has the wrong form"),
    ] {
        std::fs::write(&path, CONFIG.replace(good, bad)).unwrap();
        // Checked first, since the program would serve for ever on a config that passed.
        input_validation::config::from_path::<crate::Config>(&path).unwrap_err();
        let output = Command::new(env!("CARGO_BIN_EXE_token_service")).arg(&path).output().unwrap();
        let printed = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(1));
        assert!(printed.contains(expected) && !printed.contains("hunter2"), "{printed}");
    }
}
