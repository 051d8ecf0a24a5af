use std::error::Error;
use std::net::Ipv4Addr;
use std::process::ExitCode;

use token_service::config::Config;
use tokio::net::TcpListener;

const SAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/sample/config.toml");

#[tokio::main]
async fn main() -> ExitCode {
    let Err(error) = serve().await else { return ExitCode::SUCCESS };
    eprintln!("{error}");
    ExitCode::FAILURE
}

async fn serve() -> Result<(), Box<dyn Error>> {
    let path = std::env::args_os().nth(1).unwrap_or(SAMPLE.into());
    let config: Config = input_validation::config::from_path(path)?;
    let app = token_service::app(&config, |line| eprintln!("{line}")).await?;
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, config.port.get()))
        .await
        .map_err(|error| format!("cannot listen: {error}; set another `port` in the config"))?;
    eprintln!("listening on http://{}", listener.local_addr()?);
    Ok(axum::serve(listener, app).await?)
}
