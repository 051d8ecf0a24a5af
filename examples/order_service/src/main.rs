//! `order_service [PORT]` serves on loopback.

use std::error::Error;
use std::net::Ipv4Addr;
use std::process::ExitCode;

use input_validation::Port;
use tokio::net::TcpListener;

#[tokio::main]
async fn main() -> ExitCode {
    let Err(error) = serve().await else { return ExitCode::SUCCESS };
    eprintln!("{error}");
    ExitCode::FAILURE
}

async fn serve() -> Result<(), Box<dyn Error>> {
    let port = std::env::args().nth(1).unwrap_or("8451".to_owned());
    let port: Port = port.parse().map_err(|error| format!("the port {error}"))?;
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port.get()))
        .await
        .map_err(|error| format!("port {port}: {error}; give another port as the argument"))?;
    eprintln!("listening on {}", listener.local_addr()?);
    Ok(order_service::serve(listener).await?)
}
