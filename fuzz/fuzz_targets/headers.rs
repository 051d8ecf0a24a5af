//! Headers: a value is what a plain lookup gives, and `flatten` changes no value.

#![no_main]

use std::collections::BTreeMap;

use axum::extract::FromRequestParts as _;
use axum::http::{HeaderMap, HeaderValue, Request};
use futures_util::FutureExt as _;
use input_validation::axum::Headers;
use input_validation::{Bearer, Identifier, Port};
use libfuzzer_sys::fuzz_target;
use serde::Deserialize;
use serde::de::DeserializeOwned;

const NAMES: [&str; 7] = ["authorization", "x-port", "x-text", "x_text", "x-on", "x-list", "other"];

#[derive(Debug, Deserialize, PartialEq)]
struct Fields {
    authorization: Option<Bearer<Identifier>>,
    x_port: Option<Port>,
    #[serde(rename = "X-Text")]
    text: Option<String>,
    x_on: Option<bool>,
    #[serde(default)]
    x_list: Vec<String>,
}

#[derive(Deserialize)]
struct Flat {
    #[serde(flatten)]
    fields: Fields,
}

fn read<T: DeserializeOwned>(headers: &HeaderMap) -> Option<T> {
    let (mut parts, ()) = Request::new(()).into_parts();
    parts.headers = headers.clone();
    Some(Headers::from_request_parts(&mut parts, &()).now_or_never().unwrap().ok()?.0)
}

fuzz_target!(|lines: Vec<(u8, &[u8])>| {
    let mut headers = HeaderMap::new();
    for (name, value) in lines {
        let Ok(value) = HeaderValue::from_bytes(value.trim_ascii()) else { return };
        headers.append(NAMES[usize::from(name) % NAMES.len()], value);
    }
    let plain = read::<Fields>(&headers);
    if let Some(fields) = &plain {
        // A line with an empty value is no repeat.
        let sent = |name: &str| {
            let lines = headers.get_all(name).iter().filter(|line| !line.is_empty());
            Vec::from_iter(lines.map(|line| str::from_utf8(line.as_bytes()).unwrap()))
        };
        assert_eq!(fields.text.is_some(), headers.contains_key("x-text"));
        let text = fields.text.as_deref().filter(|text| !text.is_empty());
        assert_eq!(Vec::from_iter(text), sent("x-text"));
        if let Some(bearer) = &fields.authorization {
            let [line] = sent("authorization")[..] else { panic!("a repeat was accepted") };
            assert_eq!(line.rsplit(' ').next(), Some(bearer.token().as_str()));
        }
    }
    assert_eq!(read::<Flat>(&headers).map(|flat| flat.fields), plain);
    if let Some(map) = read::<BTreeMap<String, String>>(&headers) {
        assert_eq!(map.len(), headers.keys().filter(|name| *name != "x_text").count());
    }
});
