//! The HTTP interface. A handler runs only once its input has parsed.

use std::sync::Arc;

use axum::Router;
use axum::extract::{FromRequestParts, State};
use axum::http::{StatusCode, header::CACHE_CONTROL, request::Parts};
use axum::response::{IntoResponse, Result};
use axum::routing::post;
use chrono::Utc;
use input_validation::axum::{Json, Rejection};
use input_validation::{FieldError, Jwt};
use serde::Deserialize;
use serde_json::json;
use uuid::{Uuid, fmt::Hyphenated};

use crate::config::Config;
use crate::log::Log;
use crate::store::Store;
use crate::token::{Grant, Signer};
use crate::types::{ClientId, ClientSecret, Lifetime, Scope, Scopes, ServiceType};

struct Service {
    store: Store,
    signer: Signer,
    log: Log,
}

/// The service, which hands each line of its log to `log`.
pub async fn app(
    config: &Config,
    log: impl Fn(String) + Send + Sync + 'static,
) -> sqlx::Result<Router> {
    let service = Service {
        store: Store::load(config).await?,
        signer: Signer::new(&config.key_id, &config.signing_key),
        log: Log::new(&config.log_key, log),
    };
    let routes = Router::new().route("/tokens", post(issue)).route("/tokens/check", post(check));
    Ok(routes.with_state(Arc::new(service)))
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct IssueRequest {
    client_id: ClientId,
    client_secret: ClientSecret,
    service_type: ServiceType,
    scopes: Scopes,
    expires_in: Lifetime,
}

async fn issue(
    State(service): State<Arc<Service>>,
    UserId(user_id): UserId,
    Json(request): Json<IssueRequest>,
) -> Result<impl IntoResponse> {
    let IssueRequest { client_id, client_secret, service_type, scopes, expires_in } = request;
    let Service { store, signer, log } = &*service;

    if !store.authenticate(&client_id, &client_secret).await.map_err(|_| failed(log))? {
        log.client_event("credentials_refused", &client_id);
        let error = FieldError::new("client_secret", "credentials", "does not match client_id");
        return Err(refuse(StatusCode::UNAUTHORIZED, error).into());
    }
    let granted = store.granted(&client_id, service_type).await.map_err(|_| failed(log))?;
    check_granted(&scopes, &granted).map_err(|error| {
        log.client_event("scopes_refused", &client_id);
        refuse(StatusCode::FORBIDDEN, error)
    })?;

    let grant = Grant { sub: client_id, service_type, scopes, user_id };
    let token = signer.sign(&grant, expires_in, Utc::now()).map_err(|_| failed(log))?;
    log.client_event("token_issued", &grant.sub);
    Ok(([(CACHE_CONTROL, "no-store")], Json(json!({ "token": token, "expires_in": expires_in }))))
}

fn check_granted(requested: &[Scope], granted: &[Scope]) -> Result<(), FieldError> {
    let message = "is not granted to this client and service type; leave it out";
    let refused = requested.iter().enumerate().filter(|(_, scope)| !granted.contains(scope));
    FieldError::all(refused.map(|(i, _)| FieldError::new("scopes", "not_granted", message).item(i)))
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct CheckRequest {
    token: Jwt,
}

async fn check(
    State(service): State<Arc<Service>>,
    Json(request): Json<CheckRequest>,
) -> Result<impl IntoResponse> {
    let claims = service.signer.verify(&request.token, Utc::now()).map_err(|fault| {
        service.log.event("token_refused");
        refuse(StatusCode::UNAUTHORIZED, fault.into())
    })?;
    service.log.client_event("token_accepted", &claims.custom.sub);
    Ok(Json(claims))
}

/// The optional `X-User-Id` header: the user on whose behalf the client acts.
struct UserId(Option<Uuid>);

impl<S: Sync> FromRequestParts<S> for UserId {
    type Rejection = Rejection;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Rejection> {
        const NAME: &str = "x-user-id";
        let mut values = parts.headers.get_all(NAME).iter();
        let Some(value) = values.next() else { return Ok(Self(None)) };
        match (value.to_str().map(str::parse::<Hyphenated>), values.next()) {
            (Ok(Ok(id)), None) => Ok(Self(Some(id.into_uuid()))),
            _ => {
                let error = FieldError::new(NAME, "malformed", "expected one header with a UUID");
                Err(refuse(StatusCode::BAD_REQUEST, error))
            }
        }
    }
}

fn refuse(status: StatusCode, error: FieldError) -> Rejection {
    Rejection::from(error).with_status(status)
}

fn failed(log: &Log) -> StatusCode {
    log.event("internal_error");
    StatusCode::INTERNAL_SERVER_ERROR
}
