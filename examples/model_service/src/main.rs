//! `model_service [CONFIG]` serves on loopback, and writes its audit log to standard output.

use std::error::Error;
use std::net::Ipv4Addr;
use std::process::ExitCode;
use std::{env, io};

use input_validation::config;
use model_service::{Config, app};
use tokio::net::TcpListener;

const SAMPLE: &str = "examples/model_service/samples/config.toml";

#[tokio::main]
async fn main() -> ExitCode {
    match serve().await {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

async fn serve() -> Result<(), Box<dyn Error>> {
    let config: Config = config::from_path(env::args_os().nth(1).unwrap_or(SAMPLE.into()))?;
    let port = config.settings.port;
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port.get()))
        .await
        .map_err(|error| format!("port {port}: {error}; set another `port` in the config"))?;
    eprintln!("listening on http://{}", listener.local_addr()?);
    Ok(axum::serve(listener, app(config, io::stdout())).await?)
}
