//! What only axum has. The cases for both frameworks are in `tests/web`.

use axum::{Router, routing};
use input_validation::Port;
use input_validation::axum::{Json, Path, Query};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::http::{Reply, get};

pub fn query<T: DeserializeOwned + Serialize + Send + 'static>(query: &str) -> Reply {
    let handler = async |Query(value): Query<T>| Json(value);
    get(&Router::new().route("/", routing::get(handler)), &format!("/?{query}"))
}

pub fn path<T: DeserializeOwned + Serialize + Send + 'static>(route: &str, uri: &str) -> Reply {
    let handler = async |Path(value): Path<T>| Json(value);
    get(&Router::new().route(route, routing::get(handler)), uri)
}

#[test]
fn an_optional_path_is_none_on_a_route_with_no_parameters() {
    let handler = routing::get(async |port: Option<Path<Port>>| Json(port.map(|port| *port)));
    let app = Router::new().route("/", handler.clone()).route("/{port}", handler);
    assert_eq!([get(&app, "/").body, get(&app, "/80").body], ["null", "80"]);
    get(&app, "/0").refuses(400, &["/port out_of_bounds"]);
}
