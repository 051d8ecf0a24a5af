use std::error::Error;
use std::net::Ipv4Addr;
use std::process::ExitCode;

use input_validation::config;
use notification_settings::{app, config::Config, migration, store};
use tokio::net::TcpListener;

#[tokio::main]
async fn main() -> ExitCode {
    if let Err(error) = serve().await {
        eprintln!("{error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

async fn serve() -> Result<(), Box<dyn Error>> {
    let config: Config = match std::env::args_os().nth(1) {
        Some(path) => config::from_path(path)?,
        None => input_validation::toml::from_str(include_str!("../sample/config.toml"))?,
    };
    // Bound first, so that a start that fails here has migrated nothing.
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, config.port.get()))
        .await
        .map_err(|error| format!("cannot listen: {error}; set another `port` in the config"))?;

    let pool = store::open(config.database.as_deref())
        .await
        .map_err(|error| format!("{error}; check `database` in the config"))?;
    if config.database.is_none() {
        sqlx::raw_sql(include_str!("../sample/seed.sql")).execute(&pool).await?;
    }
    eprintln!("migration: {}", migration::run(&pool, config.providers_enabled()).await?);

    eprintln!("listening on http://{}", listener.local_addr()?);
    Ok(axum::serve(listener, app(pool, config.providers_enabled())).await?)
}
