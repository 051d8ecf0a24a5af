//! Moves the legacy settings row to a managed provider. Stored JSON is parsed like any input.

use std::error::Error;
use std::fmt;

use chrono::{DateTime, Utc};
use input_validation::{HexDigest, Report, json};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use sqlx::{SqliteConnection, SqlitePool};

use crate::settings::Settings;
use crate::store;

const LEGACY_KEY: &str = "security_notifications";
const MARKER_KEY: &str = "security_notifications_migration";

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct Marker {
    version: Version,
    checksum: HexDigest<64>,
    completed_at: DateTime<Utc>,
    result: Completion,
}

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
enum Version {
    V1,
}

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
enum Completion {
    Completed,
    CompletedWithWarnings,
}

#[derive(Debug)]
pub enum Outcome {
    NoLegacyRow,
    UpToDate,
    /// Nothing was written, so the next start tries again.
    Blocked(String),
    Migrated {
        applied: bool,
        settings: Box<Settings>,
        warnings: Option<Report>,
    },
}

/// Without `apply`, it does the same work and rolls it back.
pub async fn run(pool: &SqlitePool, apply: bool) -> Result<Outcome, Box<dyn Error>> {
    let mut tx = store::begin(pool).await?;
    let Some(source) = read(&mut tx, LEGACY_KEY).await? else { return Ok(Outcome::NoLegacyRow) };
    let checksum = HexDigest::try_from(&Sha256::digest(&source)[..])?;
    match read(&mut tx, MARKER_KEY).await?.as_deref().map(json::from_str::<Marker>) {
        Some(Ok(marker)) if marker.checksum == checksum => return Ok(Outcome::UpToDate),
        // It may be a newer version's, and running again could undo later changes.
        Some(Err(report)) => return Ok(Outcome::Blocked(format!("the marker: {report}"))),
        Some(Ok(_)) | None => {}
    }

    let (settings, warnings) = match parse_legacy(&source) {
        Ok(parsed) => parsed,
        Err(report) => return Ok(Outcome::Blocked(format!("the legacy row: {report}"))),
    };
    match store::save(&mut tx, &settings).await {
        Ok(()) => {}
        Err(store::Error::Conflict(reason)) => return Ok(Outcome::Blocked(reason.to_owned())),
        Err(store::Error::Database(error)) => return Err(error.into()),
    }

    let result =
        if warnings.is_some() { Completion::CompletedWithWarnings } else { Completion::Completed };
    let marker = Marker { version: Version::V1, checksum, completed_at: Utc::now(), result };
    let replace = sqlx::query("REPLACE INTO settings VALUES (?, ?)");
    replace.bind(MARKER_KEY).bind(serde_json::to_string(&marker)?).execute(&mut *tx).await?;
    if apply {
        tx.commit().await?;
    }
    Ok(Outcome::Migrated { applied: apply, settings: Box::new(settings), warnings })
}

/// A row that PUT would refuse still gives its flags, with the refusal as a warning.
fn parse_legacy(source: &str) -> Result<(Settings, Option<Report>), Report> {
    Ok(match json::from_str(source) {
        Ok(settings) => (settings, None),
        Err(report) => {
            (Settings { flags: json::from_str(source)?, destination: None }, Some(report))
        }
    })
}

async fn read(db: &mut SqliteConnection, key: &str) -> sqlx::Result<Option<String>> {
    sqlx::query_scalar("SELECT value FROM settings WHERE key = ?")
        .bind(key)
        .fetch_optional(db)
        .await
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoLegacyRow => write!(f, "there is no legacy row"),
            Self::UpToDate => write!(f, "skipped, as the checksum is the same"),
            Self::Blocked(reason) => write!(f, "not run: {reason}"),
            Self::Migrated { applied, settings, warnings } => {
                // `Debug` hides the token and the URL's path.
                write!(f, "{} {settings:?}", if *applied { "stored" } else { "would store" })?;
                warnings.iter().try_for_each(|report| write!(f, "\nflags only, because:\n{report}"))
            }
        }
    }
}
