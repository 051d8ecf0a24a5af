//! Builds the config from its four layers, and shows what a guest may do under it.

use std::env;
use std::error::Error;
use std::io::{self, Write};
use std::process::ExitCode;

use input_validation::literal;
use policy_config::{Action, Config, Registry, Resource};

const USAGE: &str = "usage: policy_config [--file FILE] [SETTING=VALUE]...";

fn main() -> ExitCode {
    match load().and_then(|config| show(&config)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

fn load() -> Result<Config, Box<dyn Error>> {
    let arguments: Vec<_> = env::args_os().skip(1).collect();
    let mut config = Config::default();
    let overrides = match arguments.as_slice() {
        [flag, path, rest @ ..] if flag == "--file" => {
            config.merge_file(path)?;
            rest
        }
        all => all,
    };
    config.merge_env(env::vars_os())?;
    let overrides: Option<Vec<_>> =
        overrides.iter().map(|pair| pair.to_str()?.split_once('=')).collect();
    config.merge_overrides(overrides.ok_or(USAGE)?)?;
    Ok(config)
}

fn show(config: &Config) -> Result<(), Box<dyn Error>> {
    let post = literal!(Resource, "post");
    let (read, edit) = (literal!(Action, "read"), literal!(Action, "edit"));
    let registry = Registry::default();
    registry.register(post.clone(), read.clone(), |_| true)?;
    registry.register(post.clone(), edit.clone(), |role| role == "editor")?;

    let mut out = io::stdout();
    writeln!(out, "{config:?}")?;
    for action in [read, edit, literal!(Action, "delete")] {
        match registry.allows(config, None, &post, &action) {
            Ok(true) => writeln!(out, "{action} {post}: allowed")?,
            Ok(false) => writeln!(out, "{action} {post}: denied")?,
            Err(error) => writeln!(out, "{action} {post}: {error}")?,
        }
    }
    Ok(())
}
