//! The audit log: one line for each reply from a route that needs the key.

use std::fmt;
use std::io::{self, Write};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::UNIX_EPOCH;

use axum::extract::{MatchedPath, Request, State};
use axum::http::StatusCode;
use axum::middleware::Next;
use axum::response::Response;
use input_validation::{HexDigest, Identifier, ModelRef, SanitizedText};

use crate::Settings;
use crate::uploads::Folder;

/// What a handler did. No type here can print a line break, so nothing needs escaping.
#[derive(Clone)]
pub enum Event {
    Task { id: Identifier, model: ModelRef, note: Option<SanitizedText> },
    Seal { shard: Identifier, gpu: u32, sha256: HexDigest<64> },
    Upload { folder: Folder, bytes: usize },
}

impl fmt::Display for Event {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Task { id, model, note } => {
                write!(f, "task={id} model={model}")?;
                // Last, since it may hold spaces and `=`.
                note.iter().try_for_each(|note| write!(f, " note={note}"))
            }
            Self::Seal { shard, gpu, sha256 } => {
                write!(f, "shard={shard} gpu={gpu} sha256={sha256}")
            }
            Self::Upload { folder, bytes } => write!(f, "folder={folder} bytes={bytes}"),
        }
    }
}

pub struct Log {
    origin: String,
    out: Mutex<Box<dyn Write + Send>>,
}

impl Log {
    pub fn new(settings: &Settings, out: impl Write + Send + 'static) -> Self {
        let origin = format!("pool={} node={}", settings.pool_id, settings.node_id);
        Self { origin, out: Mutex::new(Box::new(out)) }
    }

    fn write(&self, route: &MatchedPath, response: &Response) -> io::Result<()> {
        let time = UNIX_EPOCH.elapsed().unwrap_or_default().as_secs();
        let (route, status) = (route.as_str(), response.status().as_u16());
        let mut out = self.out.lock().unwrap_or_else(PoisonError::into_inner);
        write!(out, "time={time} {} route={route} status={status}", self.origin)?;
        match response.extensions().get::<Event>() {
            Some(event) => writeln!(out, " {event}"),
            None => writeln!(out),
        }
    }
}

/// A request that cannot be logged is not reported as done.
pub async fn record(
    State(log): State<Arc<Log>>,
    route: MatchedPath,
    request: Request,
    next: Next,
) -> Result<Response, StatusCode> {
    let response = next.run(request).await;
    log.write(&route, &response).map_err(|_| StatusCode::INTERNAL_SERVER_ERROR)?;
    Ok(response)
}
