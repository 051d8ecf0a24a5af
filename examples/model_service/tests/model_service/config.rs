use std::process::Command;

use input_validation::{Violation, toml};
use model_service::Config;

use crate::Disk;

#[test]
fn each_bad_setting_is_blamed() {
    let disk = Disk::new();
    for (good, bad, expected) in [
        ("8417", "65535", &[][..]),
        ("8417", "0", &["/port"]),
        ("a100-east", "a100 east", &["/pool_id"]),
        ("node-1", "", &["/node_id"]),
        ("gpu_count = 2", "gpu_count = 0", &["/gpu_count"]),
        ("gpu_count", "gpus", &["/gpu_count", "/gpus"]),
        ("/models\"", "/outside\"", &["/models_root"]),
        ("/secrets\"", "/absent\"", &["/secrets_root"]),
        ("api-key", "absent", &["/api_key_file"]),
        ("api-key", "../outside", &["/api_key_file"]),
    ] {
        let report = toml::from_str::<Config>(&disk.config().replace(good, bad)).err();
        let violations = report.iter().flat_map(|report| report.violations());
        assert_eq!(violations.map(Violation::pointer).collect::<Vec<_>>(), expected, "{bad}");
    }
}

#[test]
fn the_port_has_a_default() {
    let disk = Disk::new();
    let config: Config = toml::from_str(&disk.config().replace("port = 8417", "")).unwrap();
    assert_eq!(config.settings.port.get(), 8417);
}

#[test]
fn the_program_prints_every_fault_of_its_config_and_stops() {
    let disk = Disk::new();
    disk.write("bad.toml", &disk.config().replace("8417", "0").replace("api-key", "absent"));
    let mut program = Command::new(env!("CARGO_BIN_EXE_model_service"));
    let output = program.current_dir(&disk.0).arg("bad.toml").output().unwrap();
    let printed = String::from_utf8(output.stderr).unwrap();
    let places: Vec<_> = printed.lines().map(|line| line.split_once(": ").unwrap().0).collect();
    assert_eq!(places, ["bad.toml:3:8", "bad.toml:9:16"]);
    assert_eq!(output.status.code(), Some(1));
}
