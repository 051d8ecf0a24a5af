use std::collections::BTreeMap;
use std::iter::repeat_n;

use actix_web::web::{Bytes, Data, FormConfig, JsonConfig, PayloadConfig};
use axum::extract::DefaultBodyLimit;
use input_validation::{Limits, Port, Upload};
use serde::Deserialize;
use serde_json::json;

use crate::bodies::{GOOD, Node};
use crate::both::{
    App, FORM, JSON, app, form, get, headers, json, multipart, path, post, post_chunks, query,
};
use crate::parameters::{Flat, Page};
use crate::parts::{MULTIPART, body, file, raw, send, text};

/// Asserts that a body may have `limit` bytes and no more, whether it tells its length or not.
#[track_caller]
fn holds(set: impl Fn(App) -> App, limit: usize) {
    for (app, kind, good, pad) in
        [(json::<Node>(), JSON, GOOD, " "), (form::<Node>(), FORM, "id=a&port=1", "&")]
    {
        let app = set(app);
        let padded = |size: usize| good.to_owned() + &pad.repeat(size - good.len());
        let chunked = |size| {
            let body = padded(size);
            post_chunks(kind, body.as_bytes().chunks(limit / 5).map(Bytes::copy_from_slice))
        };
        assert_eq!(app.send(post(kind, padded(limit))).body, GOOD);
        assert_eq!(app.send(chunked(limit)).body, GOOD);
        app.send(post(kind, padded(limit + 1))).refuses(413, &[" too_large"]);
        app.send(chunked(limit + 1)).refuses(413, &[" too_large"]);
        let hundredfold = post_chunks(kind, repeat_n(Bytes::from(padded(limit)), 100));
        app.send(hundredfold).refuses(413, &[" too_large"]);
    }
}

fn in_axum(app: App, limit: usize) -> App {
    App { axum: app.axum.layer(DefaultBodyLimit::max(limit)), ..app }
}

fn by_extractor(app: App, limit: usize) -> App {
    let app = in_axum(app, limit).data(move || JsonConfig::default().limit(limit));
    app.data(move || FormConfig::default().limit(limit))
}

#[test]
fn the_default_body_limit_is_2_mib() {
    holds(|app| app, 2 << 20);
}

#[test]
fn the_body_limit_is_the_one_that_the_app_sets() {
    for limit in [64, (2 << 20) + 64] {
        holds(|app| by_extractor(app, limit), limit);
        holds(|app| in_axum(app, limit).data(move || PayloadConfig::new(limit)), limit);
    }
    holds(|app| in_axum(app, 64).data(|| Data::new(PayloadConfig::new(64))), 64);
    holds(|app| by_extractor(app, 64).data(|| PayloadConfig::new(32)), 64);
    holds(|app| by_extractor(app, 64).data(|| PayloadConfig::new(128)), 64);
}

#[test]
fn limits_leave_the_body_limit_alone_unless_they_set_one() {
    let body = GOOD.to_owned() + &" ".repeat(16 << 20);
    let app = |limits| by_extractor(json::<Node>(), 17 << 20).limits(limits);
    assert_eq!(app(Limits::new().max_depth(16)).send(post(JSON, &body)).body, GOOD);
    app(Limits::new().max_bytes(16 << 20)).send(post(JSON, &body)).refuses(413, &[" too_large"]);
}

#[test]
fn limits_apply_to_each_extractor() {
    let (small, few) = (Limits::new().max_bytes(32), Limits::new().max_violations(1));
    holds(|app| app.limits(small), 32);
    holds(|app| by_extractor(app, 64).limits(small), 32);
    holds(|app| by_extractor(app, 32).limits(Limits::new().max_bytes(64)), 32);
    let long = get(&format!("/?id=a&port=1{}", "&".repeat(32)));
    assert_eq!(query::<Node>().limits(small).send(long).body, GOOD);

    let shallow = json::<Node>().limits(Limits::new().max_depth(0));
    shallow.send(post(JSON, GOOD)).refuses(400, &[" too_deep"]);
    for (app, request, status) in [
        (json::<Node>(), post(JSON, r#"{"id": "", "port": 0}"#), 422),
        (form::<Node>(), post(FORM, "id=&port=0"), 422),
        (query::<Node>(), get("/?id=&port=0"), 400),
        (headers::<Node>(), get("/").header("id", "").header("port", "0"), 400),
        (multipart::<BTreeMap<String, Port>>(), send(&[text("a", "0"), text("b", "0")]), 422),
        (path::<Node>("/{id}/{port}"), get("/a.b/0"), 400),
    ] {
        let reply = app.limits(few).send(request);
        let problem = reply.json();
        assert_eq!((reply.status, &problem["truncated"]), (status, &json!(true)));
        assert_eq!(problem["violations"].as_array().unwrap().len(), 1);
    }
}

/// As many of `parameter(0)`, `parameter(1)` and so on as `size` bytes have room for.
fn fullest(size: usize, parameter: impl Fn(usize) -> String) -> (String, usize) {
    let (mut body, mut count) = (String::new(), 0);
    while body.len() < size - 32 {
        body += &(parameter(count) + "&");
        count += 1;
    }
    (body, count)
}

#[derive(Deserialize)]
struct Ports {
    port: Vec<Port>,
}

/// The frameworks share this work, so one of them shows its cost.
fn a_full_list_is_read(size: usize, app: &App) {
    let (body, count) = fullest(size, |_| "port=1".to_owned());
    assert_eq!(app.send_to_axum(&post(FORM, &body)).body, count.to_string());
    let reply = app.send_to_axum(&post(FORM, body + "port=0"));
    reply.refuses(422, &[&format!("/port/{count} out_of_bounds")]);
}

#[test]
fn a_list_may_fill_a_form_to_its_limit() {
    a_full_list_is_read(
        2 << 20,
        &app!("/", ours => async |form: ours::Form<Ports>| {
            form.port.len().to_string()
        }),
    );
}

#[test]
fn a_flattened_list_of_numbers_does_not_meet_the_limit_on_retries() {
    a_full_list_is_read(
        64 << 10,
        &app!("/", ours => async |form: ours::Form<Flat<Ports>>| {
            form.inner.port.len().to_string()
        }),
    );
}

#[test]
fn a_flattened_map_may_hold_thousands_of_numbers() {
    let body = String::from_iter((0..5000).map(|n| format!("{n}=1&")));
    let reply = form::<Flat<BTreeMap<String, u8>>>().send_to_axum(&post(FORM, body));
    assert_eq!(reply.json(), (0..5000).map(|n| (format!("{n}"), 1)).collect::<serde_json::Value>());
}

#[test]
fn a_form_may_be_full_of_empty_inputs() {
    let (body, _) = fullest(512 << 10, |n| format!("k{n}="));
    let reply = form::<BTreeMap<String, u32>>().send_to_axum(&post(FORM, body + "last=1"));
    assert_eq!(reply.json(), json!({"last": 1}));
}

#[test]
fn a_form_full_of_faults_stops_at_the_limit_of_a_report() {
    for (app, (body, _)) in [
        (form::<BTreeMap<String, Port>>(), fullest(2 << 20, |n| format!("{n:x}=0"))),
        (form::<Page>(), fullest(2 << 20, |_| "port".to_owned())),
        (form::<Node>(), fullest(2 << 20, |n| format!("{n:x}"))),
    ] {
        let problem = app.send_to_axum(&post(FORM, body)).json();
        assert_eq!((&problem["status"], &problem["truncated"]), (&json!(422), &json!(true)));
    }
}

type Files<const MAX: usize> = BTreeMap<String, Upload<MAX>>;

#[test]
fn a_multipart_body_has_the_limit_that_the_app_sets() {
    let set = |app, limit| in_axum(app, limit).data(move || PayloadConfig::new(limit));
    let app = multipart::<Files<{ usize::MAX }>>;
    for (app, limit) in [
        (app(), 2 << 20),
        (set(app(), 999), 999),
        (set(app(), (2 << 20) + 1), (2 << 20) + 1),
        (in_axum(app(), 999).data(|| Data::new(PayloadConfig::new(999))), 999),
        (app().limits(Limits::new().max_bytes(999)), 999),
        (set(app(), 999).limits(Limits::new().max_bytes(1999)), 999),
        (set(app(), 1999).limits(Limits::new().max_bytes(999)), 999),
    ] {
        let framing = body(&[file("a", "a", "")]).len();
        let sized = |size: usize| Bytes::from(body(&[file("a", "a", vec![0; size - framing])]));
        assert_eq!(app.send(post(MULTIPART, sized(limit))).status, 200);
        assert_eq!(app.send(post_chunks(MULTIPART, [sized(limit)])).status, 200);
        app.send(post(MULTIPART, sized(limit + 1))).refuses(413, &[" too_large"]);
        let hundredfold = post_chunks(MULTIPART, repeat_n(sized(limit), 100));
        app.send(hundredfold).refuses(413, &[" too_large"]);
    }
}

/// Under `.ci/limits`, there is no room to hold this file.
#[test]
fn an_upload_past_its_limit_is_counted_and_not_held() {
    #[derive(Debug, Deserialize)]
    #[expect(dead_code, reason = "only refusals are compared")]
    struct One {
        a: Option<Upload<{ 3 << 20 }>>,
    }

    let chunks = |name| {
        let empty = body(&[file(name, "a", "|")]);
        let (start, end) = empty.split_at(empty.iter().position(|&byte| byte == b'|').unwrap());
        let content = repeat_n(Bytes::from(vec![0; 1 << 20]), 300);
        [Bytes::copy_from_slice(start)].into_iter().chain(content).chain([end[1..].to_vec().into()])
    };
    let roomy = |app| in_axum(app, 1 << 30).data(|| PayloadConfig::new(1 << 30));
    let reply = roomy(multipart::<One>()).send(post_chunks(MULTIPART, chunks("a")));
    reply.refuses(422, &["/a too_long"]);
    assert_eq!(
        reply.json()["violations"][0]["params"],
        json!({"max": 3 << 20, "actual": 300 << 20})
    );
    let unread = roomy(multipart::<One>()).send_to_axum(&post_chunks(MULTIPART, chunks("b")));
    assert_eq!(unread.body, "One { a: None }");
}

#[test]
fn the_number_of_parts_has_a_limit() {
    let app = by_extractor(multipart::<Files<1>>(), 16 << 20).data(|| PayloadConfig::new(16 << 20));
    let files = |count| send(&Vec::from_iter((0..count).map(|n| file(&format!("{n}"), "a", "a"))));
    assert_eq!(app.send(files(1000)).body.matches("Upload").count(), 1000);
    for count in [1001, 100_000] {
        let reply = app.send(files(count));
        reply.refuses(413, &[" too_large"]);
        assert!(reply.body.contains("too many parts: the most is 1000"), "{reply:?}");
    }
}

#[test]
fn the_headers_of_a_part_have_a_limit_however_they_arrive() {
    let app = multipart::<BTreeMap<String, String>>();
    for chunk in [7, 1 << 20] {
        let send = |size: usize| {
            let padding = "a".repeat(size - "Content-Dispositionform-data; name=bX".len());
            let head = format!("Content-Disposition: form-data; name=b\r\nX: {padding}");
            let body = body(&[text("a", ""), raw(&head, "")]);
            app.send(post_chunks(MULTIPART, body.chunks(chunk).map(Bytes::copy_from_slice)))
        };
        assert_eq!(send(8192).status, 200);
        for size in [8193, 819_200] {
            send(size).refuses(413, &[" too_large"]);
        }
    }
}

#[test]
fn a_request_may_have_many_headers_and_a_long_list() {
    let many = (0..100).fold(get("/"), |all, n| all.header(&format!("x-a-b-{n}"), "a, b"));
    let long = many.header("port", "1,".repeat(5_000));
    let count = app!("/", ours => async |sent: ours::Headers<Flat<Ports>>| {
        sent.inner.port.len().to_string()
    });
    assert_eq!(count.send_to_axum(&long).body, "5000");
    count.send_to_axum(&long.header("port", "0")).refuses(400, &["/port/5000 out_of_bounds"]);
}
