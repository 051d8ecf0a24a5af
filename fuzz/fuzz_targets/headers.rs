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
        let sent = Vec::from_iter(headers.get_all("x-text").iter().map(HeaderValue::as_bytes));
        assert_eq!(Vec::from_iter(fields.text.iter().map(String::as_bytes)), sent);
        if let Some(bearer) = &fields.authorization {
            let sent = headers["authorization"].to_str().unwrap();
            assert_eq!(sent.rsplit(' ').next(), Some(bearer.token().as_str()));
        }
    }
    assert_eq!(read::<Flat>(&headers).map(|flat| flat.fields), plain);
    if let Some(map) = read::<BTreeMap<String, String>>(&headers) {
        assert_eq!(map.len(), headers.keys().filter(|name| *name != "x_text").count());
    }
});
