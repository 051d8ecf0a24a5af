//! Every extractor honours `Limits::without_search`.

use std::cell::RefCell;
use std::collections::BTreeMap;

use input_validation::{Limits, Port, Upload};
use serde::Deserialize;

use crate::both::{FORM, JSON, app, get, post};
use crate::parts::{file, send, text};

thread_local! {
    /// The values that a `Spy` was built from. Both frameworks run on the test's own thread.
    static BUILT: RefCell<Vec<u16>> = const { RefCell::new(Vec::new()) };
}

#[derive(Deserialize)]
#[serde(from = "Port")]
struct Spy;

impl From<Port> for Spy {
    fn from(port: Port) -> Self {
        BUILT.with_borrow_mut(|built| built.push(port.get()));
        Self
    }
}

#[derive(Deserialize)]
#[expect(dead_code, reason = "it is always refused")]
struct Two {
    a: Spy,
    b: Spy,
}

#[test]
fn each_extractor_reports_the_first_fault_and_shows_the_type_no_stand_in() {
    let lines = get("/").header("a", "0").header("b", "0");
    for (app, request, status) in [
        (app!("/", ours => async |_: ours::Json<Two>| ""), post(JSON, r#"{"a":0,"b":0}"#), 422),
        (app!("/", ours => async |_: ours::Form<Two>| ""), post(FORM, "a=0&b=0"), 422),
        (app!("/", ours => async |_: ours::Query<Two>| ""), get("/?a=0&b=0"), 400),
        (app!("/{a}/{b}", ours => async |_: ours::Path<Two>| ""), get("/0/0"), 400),
        (app!("/", ours => async |_: ours::Headers<Two>| ""), lines, 400),
        (
            app!("/", ours => async |_: ours::Multipart<Two>| ""),
            send(&[text("a", "0"), text("b", "0")]),
            422,
        ),
    ] {
        app.send(request.clone()).refuses(status, &["/a out_of_bounds", "/b out_of_bounds"]);
        assert!(!BUILT.take().is_empty(), "the search shows the type a stand-in");

        let reply = app.limits(Limits::new().without_search()).send(request);
        reply.refuses(status, &["/a out_of_bounds"]);
        assert_eq!(reply.json()["truncated"], true);
        assert_eq!(BUILT.take(), [0; 0], "{reply:?}");
    }
}

#[test]
fn a_form_is_not_read_before_its_end() {
    #[derive(Deserialize)]
    #[expect(dead_code, reason = "only `Spy` is looked at")]
    struct Form {
        a: Spy,
        #[serde(flatten)]
        files: BTreeMap<String, Upload<3>>,
    }

    let app = app!("/", ours => async |_: ours::Multipart<Form>| "");
    let request = send(&[text("a", "7"), file("b", "b", "abc")]);
    for (limits, readings) in [(Limits::new(), 2), (Limits::new().without_search(), 1)] {
        assert_eq!(app.clone().limits(limits).send_to_axum(&request).status, 200);
        assert_eq!(BUILT.take(), vec![7; readings]);
    }
}
