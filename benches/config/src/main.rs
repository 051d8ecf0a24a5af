//! Prints the speed of the YAML reader and the loader, as ratios to their peers in one run.
//!
//! `cargo run --release -p config-speed`

mod documents;
#[path = "../../speed/src/memory.rs"]
mod memory;
#[path = "../../speed/src/timing.rs"]
mod timing;
mod untyped;

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use figment::Figment;
use figment::providers::{Env, Format, Toml, Yaml};
use input_validation::config::Loader;
use input_validation::yaml;

use documents::{Config, VARIABLES};
use memory::peak;
use timing::{compare, heading, side};

fn main() -> ExitCode {
    // figment reads only the process's own variables, so the work runs in a child that has them.
    if std::env::var_os(VARIABLES[0].0).is_none() {
        let child = Command::new(std::env::current_exe().unwrap()).envs(VARIABLES).status();
        return if child.unwrap().success() { ExitCode::SUCCESS } else { ExitCode::FAILURE };
    }
    if cfg!(debug_assertions) {
        eprintln!("These figures mean nothing without --release.");
    }
    let folder = tempfile::tempdir().unwrap();
    valid_yaml();
    three_layers(folder.path());
    tenfold(folder.path());
    untyped::run();
    ExitCode::SUCCESS
}

fn valid_yaml() {
    heading("A valid YAML file");
    for (form, text) in [
        ("", documents::yaml(3)),
        ("", documents::yaml(500)),
        (" with merge keys", documents::merged_yaml(50)),
    ] {
        let ours = |text: &str| yaml::from_str::<Config>(text).ok();
        let saphyr = |text: &str| serde_saphyr::from_str::<Config>(text).ok();
        let archived = |text: &str| {
            if !form.contains("merge") {
                return serde_yaml::from_str::<Config>(text).ok();
            }
            // Its only way to follow a merge key.
            let mut value: serde_yaml::Value = serde_yaml::from_str(text).ok()?;
            value.apply_merge().ok()?;
            serde_yaml::from_value(value).ok()
        };
        assert_eq!([saphyr(&text), archived(&text)], [ours(&text), ours(&text)]);
        compare(
            &format!("{:.1} KB{form}", text.len() as f64 / 1e3),
            side(&*text, |text| ours(text).is_some()),
            vec![
                ("serde-saphyr", side(&*text, |text| saphyr(text).is_some()), Some(1.0)),
                ("serde_yaml", side(&*text, |text| archived(text).is_some()), Some(1.5)),
            ],
        );
    }
}

type Files = [PathBuf; 2];

fn write(folder: &Path, services: usize) -> Files {
    let files = ["toml", "yaml"].map(|extension| folder.join(format!("{services}.{extension}")));
    std::fs::write(&files[0], documents::toml(services)).unwrap();
    std::fs::write(&files[1], documents::local_yaml(services)).unwrap();
    files
}

fn loader([base, local]: &Files) -> Loader {
    Loader::new().file(base).file(local).env("SPEED")
}

fn figment([base, local]: &Files) -> Option<Config> {
    let files = Figment::from(Toml::file_exact(base)).merge(Yaml::file_exact(local));
    files.merge(Env::prefixed("SPEED_").split("__")).extract().ok()
}

fn config_rs([base, local]: &Files) -> Option<Config> {
    let builder = config::Config::builder()
        .add_source(config::File::from(base.as_path()))
        .add_source(config::File::from(local.as_path()))
        .add_source(
            config::Environment::with_prefix("SPEED").prefix_separator("_").separator("__"),
        );
    builder.build().ok()?.try_deserialize().ok()
}

fn three_layers(folder: &Path) {
    heading("A TOML file, a YAML file and four variables");
    for services in [3, 500] {
        let files = write(folder, services);
        let ours = |files: &Files| loader(files).load::<Config>().ok();
        assert_eq!([figment(&files), config_rs(&files)], [ours(&files), ours(&files)]);
        compare(
            &format!("{services} services"),
            side(&files, |files| ours(files).is_some()),
            vec![
                ("figment", side(&files, |files| figment(files).is_some()), Some(1.0)),
                ("config-rs", side(&files, |files| config_rs(files).is_some()), Some(1.0)),
            ],
        );
        compare(
            &format!("{services} services, with warnings"),
            side(&files, |files| loader(files).load_with_warnings::<Config>().is_ok()),
            vec![("without", side(&files, |files| ours(files).is_some()), None)],
        );
    }
}

/// Prints the times, and returns the row of peaks.
fn grow<I>(name: &str, input: impl Fn(usize) -> I, work: impl Fn(&I) -> bool) -> String {
    let (usual, large) = (input(500), input(5000));
    let name = format!("{name}, 5,000 services");
    compare(&name, side(&large, &work), vec![("500", side(&usual, &work), None)]);
    let (usual, large) = (peak(|| work(&usual)), peak(|| work(&large)));
    format!("| {name} | {large} | {usual} | {:.2}× |", large as f64 / usual as f64)
}

fn tenfold(folder: &Path) {
    heading("Ten times the size");
    let is_valid = |text: &String| yaml::from_str::<Config>(text).is_ok();
    let faulty = |services| documents::yaml(services) + "  last: {port: 0}\n";
    let files = |services| write(folder, services);
    let peaks = [
        grow("YAML", documents::yaml, is_valid),
        grow("YAML with merge keys", documents::merged_yaml, is_valid),
        grow("YAML with faults at its end", faulty, |text| !is_valid(text)),
        grow("three layers", files, |files| loader(files).load::<Config>().is_ok()),
        grow("with warnings", files, |files| loader(files).load_with_warnings::<Config>().is_ok()),
    ];
    println!("\n| Peak heap, bytes | 5,000 | 500 | Ratio |\n| --- | ---: | ---: | ---: |");
    println!("{}", peaks.join("\n"));
}
