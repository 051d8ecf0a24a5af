//! `POST /shards/seal`.

use std::io::{self, Read};
use std::sync::Arc;

use axum::extract::State;
use axum::http::StatusCode;
use axum::{Extension, response::IntoResponse};
use input_validation::axum::Json;
use input_validation::{FieldError, HexDigest, Identifier, Root, validate_range};
use serde::Deserialize;
use sha2::{Digest, Sha256};
use utoipa::ToSchema;

use crate::audit::Event;
use crate::{Config, Refusal, blocking, models};

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct Seal {
    /// Names the file `shards/ID.bin` inside the models root.
    shard_id: Identifier,
    /// Below the node's `gpu_count`.
    gpu: u32,
    sha256: HexDigest<64>,
}

/// Seals a shard, if its file has the given digest.
#[utoipa::path(post, path = "/shards/seal", request_body = Seal, responses(
    (status = 204, description = "The seal is in the audit log"),
    Refusal,
))]
pub async fn seal(
    State(config): State<Arc<Config>>,
    Json(Seal { shard_id, gpu, sha256 }): Json<Seal>,
) -> Result<impl IntoResponse, FieldError> {
    // The count is known only at run time, so `gpu` cannot be a `Bounded`.
    let on_gpu = validate_range(gpu, 0, config.settings.gpu_count.get()).map_err(|e| e.at("gpu"));
    let name = format!("shards/{shard_id}.bin");
    let on_disk = blocking(move || verify(&config.settings.models_root, &name, sha256)).await;
    FieldError::all([on_gpu, on_disk].into_iter().filter_map(Result::err))?;
    Ok((StatusCode::NO_CONTENT, Extension(Event::Seal { shard: shard_id, gpu, sha256 })))
}

fn verify(root: &Root, name: &str, expected: HexDigest<64>) -> Result<(), FieldError> {
    let file = models::open(root, name, "shard_id")?;
    if digest(file).map_err(|_| models::unreadable("shard_id"))? != expected.to_bytes() {
        return Err(FieldError::new("sha256", "digest_mismatch", "is not the shard's digest"));
    }
    Ok(())
}

/// In pieces, since a shard may be larger than memory.
fn digest(mut file: impl Read) -> io::Result<[u8; 32]> {
    let (mut hasher, mut piece) = (Sha256::new(), vec![0; 1 << 16]);
    loop {
        match file.read(&mut piece)? {
            0 => return Ok(hasher.finalize().into()),
            length => hasher.update(&piece[..length]),
        }
    }
}
