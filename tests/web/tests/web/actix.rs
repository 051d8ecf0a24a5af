//! What only actix-web has.

use std::io::Write as _;
use std::iter::repeat_n;

use actix_web::error::ErrorImATeapot;
use actix_web::web::{self, Bytes, FormConfig, JsonConfig, PayloadConfig, ServiceConfig};
use flate2::{Compression, write::GzEncoder};
use input_validation::actix::{Form, Json, Path, Query};
use input_validation::{Identifier, Limits, Port};

use crate::bodies::{GOOD, Node};
use crate::both::{App, FORM, JSON, Request, form, get, json, post, post_chunks};

fn serve(routes: fn(&mut ServiceConfig)) -> App {
    App { axum: axum::Router::new(), actix: std::sync::Arc::new(routes) }
}

fn padded(size: usize) -> String {
    GOOD.to_owned() + &" ".repeat(size - GOOD.len())
}

fn gzip(text: &str) -> Request {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(text.as_bytes()).unwrap();
    post(JSON, encoder.finish().unwrap()).header("content-encoding", "gzip")
}

#[test]
fn the_limit_of_a_compressed_body_is_on_what_it_expands_to() {
    let app = json::<Node>;
    for (app, limit) in [
        (app(), 256 << 10),
        (app().data(|| JsonConfig::default().limit(1000)), 1000),
        (app().data(|| PayloadConfig::new(1000)), 1000),
        (app().limits(Limits::new().max_bytes(1000)), 1000),
        (app().data(JsonConfig::default).data(|| PayloadConfig::new(4 << 20)), 2 << 20),
    ] {
        assert_eq!(app.send_to_actix(&gzip(&padded(limit))).body, GOOD);
        for size in [limit + 1, limit * 10] {
            app.send_to_actix(&gzip(&padded(size))).refuses(413, &[" too_large"]);
        }
        let corrupt = post(JSON, GOOD).header("content-encoding", "gzip");
        app.send_to_actix(&corrupt).refuses(400, &[" io"]);
    }
}

#[test]
fn a_compressed_body_that_expands_to_nothing_has_a_limit_too() {
    let header = Bytes::from_static(b"\x1f\x8b\x08\0\0\0\0\0\0\x03");
    let empty_blocks = Bytes::from(b"\0\0\0\xff\xff".repeat(10_000));
    let chunks = [header].into_iter().chain(repeat_n(empty_blocks, 10_000));
    let request = post_chunks(JSON, chunks).header("content-encoding", "gzip");
    for app in [json::<Node>(), json::<Node>().data(JsonConfig::default)] {
        app.send_to_actix(&request).refuses(413, &[" too_large"]);
    }
}

#[test]
fn max_bytes_is_the_limit_where_the_app_sets_no_other() {
    let app = json::<Node>().limits(Limits::new().max_bytes(3 << 20));
    assert_eq!(app.send_to_actix(&post(JSON, padded(3 << 20))).body, GOOD);
}

#[test]
fn an_error_handler_of_the_app_changes_no_reply() {
    let app = json::<Node>().data(|| {
        web::Data::new(JsonConfig::default().limit(64).error_handler(|error, _| {
            assert!(error.to_string().contains("limit"), "{error}");
            ErrorImATeapot("")
        }))
    });
    assert_eq!(app.send_to_actix(&post(JSON, GOOD)).body, GOOD);
    app.send_to_actix(&post(JSON, "{")).refuses(400, &[" syntax"]);
    app.send_to_actix(&post(JSON, padded(65))).refuses(413, &[" too_large"]);
}

#[test]
fn a_charset_changes_neither_the_reply_nor_the_limit() {
    for charset in ["utf-8", "latin1", "unknown", "\"é\""] {
        let send = |kind: &str, body: &str, size: usize, pad: &str| {
            let app = if kind == JSON { json::<Node>() } else { form::<Node>() };
            let app = app.data(|| JsonConfig::default().limit(64));
            let body = body.to_owned() + &pad.repeat(size - body.len());
            let request = post(&format!("{kind}; charset={charset}"), body);
            app.data(|| FormConfig::default().limit(64)).send_to_actix(&request)
        };
        for (kind, body, pad) in [(FORM, "id=a&port=1", "&"), (JSON, GOOD, " ")] {
            assert_eq!(send(kind, body, 64, pad).body, GOOD, "{kind} {charset}");
            send(kind, body, 65, pad).refuses(413, &[" too_large"]);
        }
    }
}

#[test]
fn either_body_may_be_taken() {
    let app = serve(|config| {
        let handler = async |node: web::Either<Json<Node>, Form<Node>>| match node {
            web::Either::Left(Json(node)) | web::Either::Right(Form(node)) => Json(node),
        };
        config.route("/", web::post().to(handler));
    });
    for request in [post(JSON, GOOD), post(FORM, "id=a&port=1")] {
        assert_eq!(app.send_to_actix(&request).body, GOOD);
    }
}

#[test]
fn a_path_has_the_parameters_of_its_scope_and_its_tail() {
    let app = serve(|config| {
        let handler = async |path: Path<(Identifier, String)>| Json(path.into_inner());
        config.service(web::scope("/{pool}").route("/{rest:.*}", web::get().to(handler)));
    });
    assert_eq!(app.send_to_actix(&get("/a/b/c%20d")).body, r#"["a","b/c d"]"#);
    assert_eq!(app.send_to_actix(&get("/a/")).body, r#"["a",""]"#);
}

#[test]
fn a_query_in_hand_has_the_default_size_limit() {
    let read = |size| Query::<Vec<(String, Port)>>::from_query(&"&".repeat(size));
    assert!(read(16 << 20).unwrap().is_empty());
    assert_eq!(read((16 << 20) + 1).unwrap_err().status(), 413);
}
