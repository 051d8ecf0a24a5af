//! A marker secret goes through each extractor of each framework.

use std::collections::BTreeMap;

use input_validation::{HexDigest, Identifier, Port};
use serde::{Deserialize, Serialize};

use crate::both::{FORM, JSON, Mirrored, form, get, json, path, post, query};
use crate::parameters::Flat;

const MARKER: &str = "7315298";

#[derive(Deserialize, Serialize)]
struct Field<T> {
    a: T,
}

#[derive(Deserialize, Serialize)]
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
