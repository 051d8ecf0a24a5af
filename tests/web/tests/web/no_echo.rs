//! A marker secret goes through each extractor of each framework.

use std::collections::BTreeMap;
use std::fmt::Debug;

use input_validation::{Bearer, HexDigest, Identifier, Line, Port, Secret, Upload};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::both::{
    FORM, JSON, Mirrored, app, form, get, headers, json, multipart, path, post, query,
};
use crate::parameters::Flat;
use crate::parts::{MULTIPART, body, file, raw, send, text};

const MARKER: &str = "7315298";

#[derive(Debug, Deserialize, Serialize)]
struct Field<T> {
    a: T,
}

#[derive(Debug, Deserialize, Serialize)]
enum Choice {
    Yes,
}

fn hides<T: Mirrored>() {
    for shape in ["?.?", "?%00", "?%FF"] {
        let value = shape.replace('?', MARKER);
        let mut replies = vec![
            path::<T>("/{a}").send(get(&format!("/{value}"))),
            path::<Field<T>>("/{a}").send(get(&format!("/{value}"))),
            path::<(T, T)>("/{a}").send(get(&format!("/{value}"))),
            json::<Field<T>>().send(post(JSON, format!(r#"{{"a": "{value}"}}"#))),
            json::<Field<T>>().send(post(JSON, value.clone() + "x")),
            form::<Field<T>>().send(post(&format!("text/{MARKER}"), &value)),
        ];
        for text in [format!("a={value}"), format!("a={value}&a={MARKER}")] {
            for app in [form::<Field<T>>(), form::<Flat<Field<T>>>(), form::<Field<Vec<T>>>()] {
                replies.push(app.send(post(FORM, &text)));
            }
            let request = get(&format!("/?{text}"));
            replies.push(query::<Vec<(String, T)>>().send(request.clone()));
            replies.push(query::<BTreeMap<String, Vec<T>>>().send(request));
        }
        for reply in replies {
            assert!(reply.status >= 400 && !reply.body.contains(MARKER), "{reply:?}");
        }
    }
}

#[test]
fn no_reply_holds_a_refused_value() {
    hides::<Identifier>();
    hides::<HexDigest<4>>();
    hides::<Port>();
    hides::<u8>();
    hides::<bool>();
    hides::<Choice>();
    hides::<uuid::Uuid>();
}

#[test]
fn no_reply_holds_a_refused_header_or_part() {
    fn hides<T: Mirrored + Debug>() {
        for end in [&b".?"[..], b"\xff"] {
            let value = &[MARKER.as_bytes(), end].concat();
            let once = get("/").header("a", value);
            let lines = [once.clone(), once.header("a", MARKER)];
            let parts = [text("a", value), file("a", MARKER, value)].map(|part| send(&[part]));
            let of_lines = lines.map(|request| headers::<T>().send(request));
            for reply in of_lines.into_iter().chain(parts.map(|form| multipart::<T>().send(form))) {
                assert!(reply.status >= 400 && !reply.body.contains(MARKER), "{reply:?}");
            }
        }
    }
    hides::<Field<Identifier>>();
    hides::<Field<Vec<uuid::Uuid>>>();
    hides::<Flat<Field<u8>>>();
    hides::<Flat<Field<Choice>>>();
}

#[test]
fn no_reply_holds_a_file_its_name_or_a_broken_part() {
    let marked = |line: &str| body(&[raw(&line.replace('?', MARKER), MARKER)]);
    let name = "Content-Disposition: form-data; name=a";
    for body in [
        body(&[file("a", MARKER, MARKER)]),
        body(&[text("a", MARKER)]),
        marked("?"),
        marked("Content-Disposition: ?"),
        marked(&format!("{name}; filename=\"?")),
        marked(&format!("{name}\r\nContent-Transfer-Encoding: ?")),
        marked(name)[..62].to_vec(),
        MARKER.into(),
    ] {
        for kind in [MULTIPART, &format!("multipart/form-data; boundary={MARKER}")] {
            let reply = multipart::<Field<Upload<6>>>().send(post(kind, &body));
            assert!(reply.status >= 400 && !reply.body.contains(MARKER), "{reply:?}");
        }
    }
    let reply = multipart::<Field<Upload<7>>>().send(send(&[file("a", MARKER, MARKER)]));
    assert_eq!(reply.body, "Field { a: Upload(7 bytes) }");
}

#[test]
fn no_reply_holds_a_token_a_character_of_it_or_its_length() {
    fn hides_token<T: DeserializeOwned + Debug + Send + 'static>() {
        let app = app!("/", ours => async |sent: ours::Headers<Field<Bearer<T>>>| {
            format!("{sent:?}")
        });
        for shape in ["Bearer ?", "Bearer ?^", "Bearer ? ^", "Basic ?", "?", "Bearer ?é"] {
            for times in [1, 1111] {
                let token = MARKER.repeat(times);
                let reply = app.send(get("/").header("a", shape.replace('?', &token)));
                let is_shown = [MARKER, "^", "é", "777"].iter().any(|it| reply.body.contains(it));
                assert!(!is_shown, "{reply:?}");
            }
        }
    }
    hides_token::<String>();
    hides_token::<Identifier>();
    hides_token::<Choice>();
    hides_token::<uuid::Uuid>();
}

#[test]
fn no_reply_tells_two_secrets_with_the_same_fault_apart() {
    type Password = Field<Secret<Line<12, 20>>>;

    fn replies<T: DeserializeOwned + Debug + Send + 'static>(secret: &str) -> [String; 5] {
        let parameter = format!("a={secret}");
        [
            app!("/", ours => async |_: ours::Query<T>| "").send(get(&format!("/?{parameter}"))),
            app!("/", ours => async |_: ours::Form<T>| "").send(post(FORM, &parameter)),
            app!("/{a}", ours => async |_: ours::Path<T>| "").send(get(&format!("/{secret}"))),
            app!("/", ours => async |_: ours::Headers<T>| "").send(get("/").header("a", secret)),
            multipart::<T>().send(send(&[text("a", secret)])),
        ]
        .map(|reply| reply.body)
    }
    let first = replies::<Password>(MARKER);
    assert!(first.iter().all(|body| body.contains("too_short")), "{first:?}");
    assert_eq!(first, replies::<Password>("swordfish"));
    assert_eq!(first, replies::<Flat<Password>>("swordfish"));
}
