use std::collections::BTreeMap;

use input_validation::{Identifier, Limits, Port};
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::both::{get, path};
use crate::parameters::Flat;

const TWO: &str = "/{pool}/{port}";

#[derive(Deserialize, Serialize)]
struct Place {
    pool: Identifier,
    port: Port,
}

#[test]
fn one_value_is_blamed_by_its_name() {
    #[derive(Deserialize, Serialize)]
    enum Order {
        Asc,
    }
    for (app, good, value, bad, fault) in [
        (path::<Identifier>("/{a}"), "/007", json!("007"), "/..%2Fa", "/a path_traversal"),
        (path::<Port>("/{a}"), "/007", json!(7), "/70000", "/a out_of_bounds"),
        (path::<bool>("/{a}"), "/on", json!(true), "/maybe", "/a wrong_type"),
        (path::<Order>("/{a}"), "/Asc", json!("Asc"), "/up", "/a unknown_variant"),
        (path::<String>("/{a}"), "/%C3%A9+%2B%2F%252F", json!("é++/%2F"), "/caf%E9", " encoding"),
    ] {
        assert_eq!(app.send(get(good)).json(), value);
        app.send(get(bad)).refuses(400, &[fault]);
    }
    let (app, id) = (path::<uuid::Uuid>("/{a}"), uuid::Uuid::max().to_string());
    assert_eq!(app.send(get(&format!("/{id}"))).json(), id);
    app.send(get("/7")).refuses(400, &["/a invalid"]);
}

#[test]
fn several_may_be_a_tuple_a_struct_a_list_or_a_map() {
    #[derive(Deserialize, Serialize)]
    struct Tuple(Identifier, Port);
    #[derive(Deserialize, Serialize)]
    struct Newtype(Place);

    let (tuple, named) = (json!(["007", 7]), json!({ "pool": "007", "port": 7 }));
    for (app, value) in [
        (path::<(Identifier, Port)>(TWO), &tuple),
        (path::<Tuple>(TWO), &tuple),
        (path::<Place>(TWO), &named),
        (path::<Newtype>(TWO), &named),
        (path::<Flat<Place>>(TWO), &named),
    ] {
        assert_eq!(&app.send(get("/007/007")).json(), value);
        app.send(get("/a%20b/0"))
            .refuses(400, &["/pool invalid_characters", "/port out_of_bounds"]);
    }
    for (app, value) in [
        (path::<Vec<Port>>(TWO), json!([1, 2])),
        (path::<Vec<(String, Port)>>(TWO), json!([["pool", 1], ["port", 2]])),
        (path::<BTreeMap<String, Port>>(TWO), json!({ "pool": 1, "port": 2 })),
    ] {
        assert_eq!(app.send(get("/1/2")).json(), value);
        app.send(get("/1/0")).refuses(400, &["/port out_of_bounds"]);
    }
}

#[test]
fn a_type_that_does_not_fit_the_route_is_500_whatever_the_values() {
    #[derive(Deserialize, Serialize)]
    #[serde(deny_unknown_fields)]
    struct Pool<T> {
        pool: T,
    }
    for app in [
        path::<Identifier>(TWO),
        path::<(Port,)>(TWO),
        path::<(Port, Port, Port)>(TWO),
        path::<Place>("/{pool}/{number}"),
        path::<Flat<Place>>("/{pool}/{number}"),
        path::<Pool<Identifier>>(TWO),
        path::<BTreeMap<String, Place>>(TWO),
        path::<(Identifier, Place)>(TWO),
        path::<(Identifier, Vec<Port>)>(TWO),
    ] {
        for uri in ["/1/1", "/a%20b/0"] {
            app.send(get(uri)).refuses(500, &[" invalid"]);
            let app = app.clone().limits(Limits::new().max_violations(1));
            app.send(get(uri)).refuses(500, &[" invalid"]);
        }
    }
}

#[test]
fn a_struct_may_leave_parameters_out_and_have_optional_fields() {
    #[derive(Deserialize, Serialize)]
    struct Partial {
        port: Port,
        zone: Option<Identifier>,
    }
    assert_eq!(path::<Partial>(TWO).send(get("/a/1")).json(), json!({ "port": 1, "zone": null }));
}
