//! The HTTP interface.

use axum::Router;
use axum::extract::State;
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use input_validation::axum::Json;
use serde::Serialize;
use serde_json::{Value, json};
use sqlx::SqlitePool;

use crate::settings::{Flags, Settings};
use crate::store::{self, Error, Provider};

pub fn app(pool: SqlitePool, providers_enabled: bool) -> Router {
    let mut routes = Router::new().route("/settings/security", get(show).put(replace));
    if providers_enabled {
        routes = routes.route("/providers", get(list));
    }
    Router::new().nest("/api/v1/notifications", routes).with_state(pool)
}

async fn show(State(pool): State<SqlitePool>) -> Result<Json<View>, Error> {
    Ok(Json(View::of(store::providers(&pool).await?)))
}

/// A refused body never gets here, and an early return rolls the transaction back.
async fn replace(
    State(pool): State<SqlitePool>,
    Json(settings): Json<Settings>,
) -> Result<Json<View>, Error> {
    let mut tx = store::begin(&pool).await?;
    store::save(&mut tx, &settings).await?;
    let view = View::of(store::providers(&mut *tx).await?);
    tx.commit().await?;
    Ok(Json(view))
}

async fn list(State(pool): State<SqlitePool>) -> Result<Json<Vec<Provider>>, Error> {
    Ok(Json(store::providers(&pool).await?))
}

#[derive(Serialize)]
struct View {
    #[serde(flatten)]
    flags: Flags,
    destination: Option<Value>,
    destination_ambiguous: bool,
}

impl View {
    fn of(mut providers: Vec<Provider>) -> Self {
        providers.retain(Provider::is_active);
        let flags = Flags {
            waf: providers.iter().any(|provider| provider.flags.waf),
            acl: providers.iter().any(|provider| provider.flags.acl),
            rate_limit: providers.iter().any(|provider| provider.flags.rate_limit),
        };
        let sole = store::only(&providers, |provider| provider.managed);
        let destination =
            sole.filter(|p| p.url.is_some()).map(|p| json!({ "type": p.kind, "url": p.url }));
        Self { flags, destination, destination_ambiguous: sole.is_none() }
    }
}

/// In the format of the library's refusals, RFC 9457.
impl IntoResponse for Error {
    fn into_response(self) -> Response {
        let (status, detail) = match self {
            Self::Conflict(reason) => (StatusCode::CONFLICT, reason),
            Self::Database(error) => {
                eprintln!("database: {error}");
                (StatusCode::INTERNAL_SERVER_ERROR, "The database failed. See the server's log.")
            }
        };
        let problem = json!({ "status": status.as_u16(), "title": status.canonical_reason(), "detail": detail });
        (status, [(header::CONTENT_TYPE, "application/problem+json")], Json(problem))
            .into_response()
    }
}
