use std::collections::BTreeMap;

use axum::{Extension, Router, routing};
use input_validation::axum::{Json, Path, Query};
use input_validation::{Bounded, Identifier, Limits, Port, Prompt, ScopeSet};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::http::{Reply, get};

pub fn query<T: DeserializeOwned + Serialize + Send + 'static>(query: &str) -> Reply {
    let handler = async |Query(value): Query<T>| Json(value);
    get(&Router::new().route("/", routing::get(handler)), &format!("/?{query}"))
}

pub fn path<T: DeserializeOwned + Serialize + Send + 'static>(route: &str, uri: &str) -> Reply {
    let handler = async |Path(value): Path<T>| Json(value);
    get(&Router::new().route(route, routing::get(handler)), uri)
}

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
enum Order {
    Asc,
    Desc,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct Search {
    pool: Identifier,
    limit: Bounded<u32, 1, 100>,
    heat: Option<Bounded<f32, 0, 2>>,
    order: Option<Order>,
    all: Option<bool>,
    text: Option<Prompt>,
    scope: Option<ScopeSet>,
}

#[derive(Deserialize, Serialize)]
struct Place {
    pool: Identifier,
    port: Port,
}

#[test]
fn a_query_gives_typed_values() {
    let reply =
        query::<Search>("pool=007&limit=5&heat=0.5&order=desc&all=true&text=a+%C3%A9&scope=b+a");
    let expected = json!({
        "pool": "007", "limit": 5, "heat": 0.5, "order": "desc", "all": true, "text": "a é", "scope": "a b",
    });
    assert_eq!(reply.json(), expected);
}

#[test]
fn a_bad_query_lists_every_fault_by_name() {
    for (text, faults) in [
        ("", &["/pool missing_field", "/limit missing_field"][..]),
        ("pool=a+b&limit=0", &["/pool invalid_characters", "/limit out_of_bounds"]),
        ("limit=x&pool=", &["/limit wrong_type", "/pool empty"]),
        ("pool=1&limit=99999999999&heat=2.5", &["/limit out_of_bounds", "/heat out_of_bounds"]),
        ("pool=a&limit=1.5&heat=NaN", &["/limit wrong_type", "/heat out_of_bounds"]),
        ("pool=a&limit=1&order=up&all=yes", &["/order unknown_variant", "/all wrong_type"]),
        ("pool=a&limit=1&a%2Fb=1&pool=b", &["/a~1b unknown_field", "/pool duplicate_field"]),
        ("pool=a&limit=1&text=%00&scope=a++b", &["/text null_byte", "/scope malformed"]),
        ("pool=a&limit=1&text=caf%E9", &[" encoding"]),
    ] {
        query::<Search>(text).refuses(400, faults);
    }
}

#[test]
fn a_query_may_be_a_map_a_list_of_pairs_or_flattened() {
    #[derive(Deserialize, Serialize)]
    struct Flat {
        #[serde(flatten)]
        names: BTreeMap<String, Identifier>,
    }
    let faults = ["/a out_of_bounds", "/c wrong_type"];
    query::<BTreeMap<String, Port>>("a=0&b=1&c=x").refuses(400, &faults);
    query::<Vec<(String, Port)>>("a=0&b=1&c=x").refuses(400, &faults);
    assert_eq!(query::<Vec<(String, Port)>>("a=1&a=2").json(), json!([["a", 1], ["a", 2]]));
    query::<Flat>("a=.&b=1&c=").refuses(400, &["/a invalid_characters", "/c empty"]);
}

#[test]
fn a_query_report_obeys_the_limits_extension() {
    let app = Router::new().route("/", routing::get(async |_: Query<Search>| ()));
    let reply = get(&app.layer(Extension(Limits::new().max_violations(1))), "/?pool=&limit=0");
    reply.refuses(400, &["/pool empty"]);
    assert_eq!(reply.json()["truncated"], true);
}

#[test]
fn a_path_may_be_one_value_a_tuple_a_list_or_a_struct() {
    #[derive(Deserialize, Serialize)]
    struct Tuple(Identifier, Port);
    #[derive(Deserialize, Serialize)]
    struct Newtype(Place);

    assert_eq!(path::<Identifier>("/{pool}", "/007").json(), "007");
    path::<Identifier>("/{pool}", "/..%2Fa").refuses(400, &["/pool path_traversal"]);
    path::<Port>("/{port}", "/70000").refuses(400, &["/port out_of_bounds"]);
    path::<uuid::Uuid>("/{id}", "/7").refuses(400, &["/id invalid"]);
    path::<Order>("/{order}", "/up").refuses(400, &["/order unknown_variant"]);
    path::<Identifier>("/{pool}", "/caf%E9").refuses(400, &[" encoding"]);

    let (route, faults) = ("/{pool}/{port}", ["/pool invalid_characters", "/port out_of_bounds"]);
    assert_eq!(path::<(Identifier, Port)>(route, "/a/1").json(), json!(["a", 1]));
    for read in [path::<(Identifier, Port)>, path::<Tuple>, path::<Place>, path::<Newtype>] {
        assert_eq!(read(route, "/a/1").status, 200);
        read(route, "/a%20b/0").refuses(400, &faults);
    }
    path::<Vec<Port>>(route, "/1/0").refuses(400, &["/port out_of_bounds"]);
    path::<Vec<(String, Port)>>(route, "/1/0").refuses(400, &["/port out_of_bounds"]);
}

#[test]
fn a_type_that_does_not_fit_the_route_is_500() {
    path::<Identifier>("/{a}/{b}", "/a/b").refuses(500, &[" invalid"]);
    path::<(Port, Port)>("/{a}", "/1").refuses(500, &[" invalid"]);
}

#[test]
fn an_optional_path_is_none_on_a_route_with_no_parameters() {
    let handler = routing::get(async |port: Option<Path<Port>>| Json(port.map(|port| *port)));
    let app = Router::new().route("/", handler.clone()).route("/{port}", handler);
    assert_eq!([get(&app, "/").body, get(&app, "/80").body], ["null", "80"]);
    get(&app, "/0").refuses(400, &["/port out_of_bounds"]);
}
