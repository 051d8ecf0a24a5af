mod flag;
mod get;
mod migration;
mod put;

use axum::body::{Body, to_bytes};
use axum::http::Request;
use notification_settings::{app, store};
use serde_json::{Value, json};
use sqlx::{AssertSqlSafe, SqlitePool};
use tower::ServiceExt;

const A: &str = "https://a.example.com/secret-path";
const B: &str = "https://b.example.com/";
const LONG_AGO: &str = "2001-01-01T00:00:00.000Z";

/// Type, URL, and the names of the boolean columns that are true.
type Row = (&'static str, &'static str, &'static str);

/// The flags that `on` names, and the fields of `rest`.
fn body(on: &str, rest: Value) -> Value {
    let flags = ["waf", "acl", "rate_limit"]
        .map(|flag| (format!("security_{flag}_enabled"), json!(on.contains(flag))));
    flags.into_iter().chain(rest.as_object().unwrap().clone()).collect()
}

fn view(on: &str, destination: Value, ambiguous: bool) -> Value {
    body(on, json!({ "destination": destination, "destination_ambiguous": ambiguous }))
}

struct Service {
    pool: SqlitePool,
    providers_enabled: bool,
}

impl Service {
    async fn with(rows: &[Row]) -> Self {
        let pool = store::open(None).await.unwrap();
        for (kind, url, on) in rows {
            let mut insert = sqlx::query(
                "INSERT INTO providers (type, url, updated_at, enabled, managed, waf, acl, rate_limit)
                 VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
            );
            insert = insert.bind(kind).bind(url).bind(LONG_AGO);
            for column in ["enabled", "managed", "waf", "acl", "rate_limit"] {
                insert = insert.bind(on.contains(column));
            }
            insert.execute(&pool).await.unwrap();
        }
        Self { pool, providers_enabled: true }
    }

    async fn send(&self, method: &str, path: &str, body: String) -> (u16, Value) {
        let request = Request::builder()
            .method(method)
            .uri(format!("/api/v1/notifications/{path}"))
            .header("content-type", "application/json");
        let app = app(self.pool.clone(), self.providers_enabled);
        let reply = app.oneshot(request.body(Body::from(body)).unwrap()).await.unwrap();
        let status = reply.status().as_u16();
        let bytes = to_bytes(reply.into_body(), usize::MAX).await.unwrap();
        (status, serde_json::from_slice(&bytes).unwrap_or_default())
    }

    async fn get(&self) -> (u16, Value) {
        self.send("GET", "settings/security", String::new()).await
    }

    async fn put(&self, body: &Value) -> (u16, Value) {
        self.send("PUT", "settings/security", body.to_string()).await
    }

    async fn execute(&self, sql: &'static str) {
        sqlx::raw_sql(sql).execute(&self.pool).await.unwrap();
    }

    /// A line for each provider, of those `columns` that are not null.
    async fn select(&self, columns: &'static str) -> Vec<String> {
        let sql = format!("SELECT concat_ws(' ', {columns}) FROM providers ORDER BY id");
        sqlx::query_scalar(AssertSqlSafe(sql)).fetch_all(&self.pool).await.unwrap()
    }

    /// Every provider, then every settings row.
    async fn dump(&self) -> Vec<String> {
        let all = "id, type, url, token, enabled, managed, waf, acl, rate_limit, updated_at";
        let settings = sqlx::query_scalar("SELECT key || value FROM settings ORDER BY key");
        [self.select(all).await, settings.fetch_all(&self.pool).await.unwrap()].concat()
    }
}
