//! Queries: what axum's own extractor reads means the same, and `flatten` changes no value.

#![no_main]

use axum::http::Uri;
use input_validation::axum::Query;
use input_validation::{Identifier, OneOrMany, Port};
use libfuzzer_sys::fuzz_target;
use serde::Deserialize;

#[derive(Debug, Deserialize, PartialEq)]
struct Fields {
    a: Port,
    b: Option<bool>,
    c: Option<String>,
    d: Option<OneOrMany<Identifier, 3>>,
    #[serde(default)]
    e: Vec<i8>,
}

#[derive(Deserialize)]
struct Flat {
    #[serde(flatten)]
    fields: Fields,
}

fuzz_target!(|query: &str| {
    let Ok(uri) = format!("/?{query}").parse::<Uri>() else { return };
    let ours = Query::<Fields>::try_from_uri(&uri).map(|query| query.0);
    let is_utf8 = !ours.as_ref().is_err_and(|no| no.report().violations()[0].code() == "encoding");
    if is_utf8 && let Ok(theirs) = axum::extract::Query::<Fields>::try_from_uri(&uri) {
        assert_eq!(ours.as_ref().ok(), Some(&theirs.0));
    }
    // A struct ignores serde_json's reserved names. Under `flatten`, they are refused.
    let Ok(Query(names)) = Query::<Vec<(String, String)>>::try_from_uri(&uri) else { return };
    if !names.iter().any(|(name, _)| name.starts_with("$serde_json::private::")) {
        assert_eq!(Query::<Flat>::try_from_uri(&uri).ok().map(|flat| flat.0.fields), ours.ok());
    }
});
