//! The providers table.

use std::collections::HashSet;
use std::path::Path;

use chrono::{SecondsFormat, Utc};
use input_validation::HttpUrl;
use serde::Serialize;
use sqlx::sqlite::{SqliteConnectOptions, SqliteConnection, SqlitePool, SqlitePoolOptions};
use sqlx::{Row, SqliteExecutor, SqliteTransaction};

use crate::settings::{Destination, Flags, GotifyToken, Settings};

const WEBHOOK: &str = "webhook";
const DISCORD: &str = "discord";
const SLACK: &str = "slack";
const GOTIFY: &str = "gotify";

/// Its `Serialize` leaves out the URL, which is often a secret.
#[derive(Serialize)]
pub struct Provider {
    pub id: i64,
    #[serde(rename = "type")]
    pub kind: String,
    #[serde(skip)]
    pub url: Option<HttpUrl>,
    pub enabled: bool,
    pub managed: bool,
    #[serde(flatten)]
    pub flags: Flags,
}

impl Provider {
    pub fn is_active(&self) -> bool {
        self.enabled && [WEBHOOK, DISCORD, SLACK, GOTIFY].contains(&self.kind.as_str())
    }

    fn identity(&self) -> (&str, Option<&HttpUrl>) {
        (&self.kind, self.url.as_ref())
    }
}

#[derive(Debug)]
pub enum Error {
    /// The rows do not allow the write, for this reason.
    Conflict(&'static str),
    Database(sqlx::Error),
}

impl From<sqlx::Error> for Error {
    fn from(error: sqlx::Error) -> Self {
        Self::Database(error)
    }
}

/// Opens or creates `file`, or a database in memory.
pub async fn open(file: Option<&Path>) -> sqlx::Result<SqlitePool> {
    let target = match file {
        Some(file) => SqliteConnectOptions::new().filename(file).create_if_missing(true),
        None => "sqlite::memory:".parse()?,
    };
    // These keep one connection open for good, as data in memory would go with it.
    let keep = SqlitePoolOptions::new().idle_timeout(None).max_lifetime(None);
    let pool = keep.max_connections(1).test_before_acquire(false).connect_with(target).await?;
    sqlx::raw_sql(include_str!("schema.sql")).execute(&pool).await?;
    Ok(pool)
}

/// Takes the write lock at once, so that what was read still holds at the commit.
pub async fn begin(pool: &SqlitePool) -> sqlx::Result<SqliteTransaction<'static>> {
    pool.begin_with("BEGIN IMMEDIATE").await
}

pub async fn providers(db: impl SqliteExecutor<'_>) -> sqlx::Result<Vec<Provider>> {
    let rows = sqlx::query("SELECT * FROM providers ORDER BY id").fetch_all(db).await?;
    rows.iter()
        .map(|row| {
            let managed = row.try_get("managed")?;
            Ok(Provider {
                id: row.try_get("id")?,
                kind: row.try_get("type")?,
                // Decoding checks the URL again. Other owners' URLs need not be HTTP.
                url: if managed { row.try_get("url")? } else { None },
                enabled: row.try_get("enabled")?,
                managed,
                flags: Flags {
                    waf: row.try_get("waf")?,
                    acl: row.try_get("acl")?,
                    rate_limit: row.try_get("rate_limit")?,
                },
            })
        })
        .collect()
}

/// Writes only the rows that differ, so a repeat leaves the timestamps alone.
pub async fn save(tx: &mut SqliteTransaction<'_>, settings: &Settings) -> Result<(), Error> {
    let db: &mut SqliteConnection = tx;
    let now = Utc::now().to_rfc3339_opts(SecondsFormat::Millis, true);
    let create = sqlx::query(
        "INSERT INTO providers (type, managed)
         SELECT ?, TRUE WHERE NOT EXISTS (SELECT 1 FROM providers WHERE managed)",
    );
    create.bind(WEBHOOK).execute(&mut *db).await?;

    let mut managed = providers(&mut *db).await?;
    managed.retain(|provider| provider.managed);
    if managed.iter().map(Provider::identity).collect::<HashSet<_>>().len() < managed.len() {
        return Err(Error::Conflict("Two managed providers share a type and URL. Remove one."));
    }

    let Flags { waf, acl, rate_limit } = settings.flags;
    let update = sqlx::query(
        "UPDATE providers SET (waf, acl, rate_limit, updated_at) = (?1, ?2, ?3, ?4)
         WHERE managed AND (waf, acl, rate_limit) IS NOT (?1, ?2, ?3)",
    );
    update.bind(waf).bind(acl).bind(rate_limit).bind(&now).execute(&mut *db).await?;

    if let Some((kind, url, token)) = settings.destination.as_ref().map(columns) {
        let id = owner(&managed, kind, url)?.id;
        let update = sqlx::query(
            "UPDATE providers SET (type, url, token, updated_at) = (?1, ?2, ?3, ?4)
             WHERE id = ?5 AND (type, url, token) IS NOT (?1, ?2, ?3)",
        );
        update.bind(kind).bind(url).bind(token).bind(&now).bind(id).execute(db).await?;
    }
    Ok(())
}

fn columns(destination: &Destination) -> (&'static str, &HttpUrl, Option<&GotifyToken>) {
    match destination {
        Destination::Webhook(url) => (WEBHOOK, url, None),
        Destination::Discord(url) => (DISCORD, url, None),
        Destination::Slack(url) => (SLACK, url, None),
        Destination::Gotify { url, token } => (GOTIFY, url, Some(token)),
    }
}

/// The managed provider that takes a destination. Giving it to all would make duplicates.
fn owner<'a>(managed: &'a [Provider], kind: &str, url: &HttpUrl) -> Result<&'a Provider, Error> {
    only(managed, |provider| provider.identity() == (kind, Some(url)))
        .or_else(|| only(managed, Provider::is_active))
        .or_else(|| only(managed, |_| true))
        .ok_or(Error::Conflict("Several managed providers could take the destination. Omit it."))
}

/// The provider that passes `test`, if exactly one does.
pub fn only(providers: &[Provider], test: impl Fn(&Provider) -> bool) -> Option<&Provider> {
    let mut passed = providers.iter().filter(|provider| test(provider));
    passed.next().filter(|_| passed.next().is_none())
}
