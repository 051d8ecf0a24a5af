//! Clients and their grants, in SQLite. Validated types bind and decode as they are.

use input_validation::HexDigest;
use sha2::{Digest, Sha256};
use sqlx::sqlite::{SqlitePool, SqlitePoolOptions};

use crate::config::Config;
use crate::types::{ClientId, ClientSecret, Scope, ServiceType};

const SCHEMA: &str = "
    CREATE TABLE clients (id TEXT PRIMARY KEY, secret_sha256 TEXT NOT NULL);
    CREATE TABLE grants (
        client_id TEXT NOT NULL REFERENCES clients,
        service_type INTEGER NOT NULL,
        scope TEXT NOT NULL
    );";

pub struct Store(SqlitePool);

impl Store {
    pub async fn load(config: &Config) -> sqlx::Result<Self> {
        // An in-memory database ends with its last connection, so the pool never drops it.
        let options = SqlitePoolOptions::new().max_connections(1).test_before_acquire(false);
        let pool = options.idle_timeout(None).max_lifetime(None).connect("sqlite::memory:").await?;
        sqlx::raw_sql(SCHEMA).execute(&pool).await?;
        for (id, client) in &config.clients {
            let insert = sqlx::query("INSERT INTO clients VALUES (?, ?)");
            insert.bind(id).bind(client.secret_sha256).execute(&pool).await?;
            for scope in &client.scopes {
                let insert = sqlx::query("INSERT INTO grants VALUES (?, ?, ?)");
                insert.bind(id).bind(client.service_type as u8).bind(scope).execute(&pool).await?;
            }
        }
        Ok(Self(pool))
    }

    /// An unknown client costs the same query, hash and comparison as a wrong secret.
    pub async fn authenticate(&self, id: &ClientId, secret: &ClientSecret) -> sqlx::Result<bool> {
        let stored: Option<HexDigest<64>> =
            sqlx::query_scalar("SELECT secret_sha256 FROM clients WHERE id = ?")
                .bind(id)
                .fetch_optional(&self.0)
                .await?;
        let given = HexDigest::try_from(&Sha256::digest(secret.as_bytes())[..])
            .expect("SHA-256 gives 64 hex digits");
        Ok(stored.unwrap_or(given).ct_eq(&given) && stored.is_some())
    }

    pub async fn granted(&self, id: &ClientId, service: ServiceType) -> sqlx::Result<Vec<Scope>> {
        sqlx::query_scalar("SELECT scope FROM grants WHERE client_id = ? AND service_type = ?")
            .bind(id)
            .bind(service as u8)
            .fetch_all(&self.0)
            .await
    }
}
