//! Each case goes in as a query and as a form.

use std::collections::BTreeMap;
use std::fmt::Debug;

use input_validation::{Bounded, BoundedVec, Identifier, OneOrMany, Port, Prompt, ScopeSet};
use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::both::{FORM, Mirrored, form, get, post, query};

/// Fields that are null or `[]` are left out of `expected`.
#[track_caller]
fn reads<T: Mirrored>(text: &str, expected: Value) {
    let reply = query::<T>().send(get(&format!("/?{text}")));
    let mut value = reply.json();
    if let Some(fields) = value.as_object_mut() {
        fields.retain(|_, value| !value.is_null() && *value != json!([]));
    }
    assert_eq!(value, expected, "{text}");
    assert_eq!(form::<T>().send(post(FORM, text)), reply, "{text}");
}

#[track_caller]
fn refuses<T: Mirrored>(text: &str, faults: &[&str]) {
    query::<T>().send(get(&format!("/?{text}"))).refuses(400, faults);
    form::<T>().send(post(FORM, text)).refuses(422, faults);
}

#[derive(Debug, Deserialize, Serialize, PartialEq)]
#[serde(rename_all = "lowercase")]
enum Order {
    Asc,
    Desc,
}

#[derive(Debug, Deserialize, Serialize, PartialEq)]
pub struct Page {
    limit: Option<Bounded<u32, 1, 100>>,
    skip: Option<i64>,
    heat: Option<f64>,
    all: Option<bool>,
    id: Option<Identifier>,
    q: Option<String>,
    order: Option<Order>,
    scope: Option<ScopeSet>,
    #[serde(default)]
    tag: Vec<Identifier>,
    #[serde(default)]
    port: Vec<Port>,
    via: Option<OneOrMany<Port, 2>>,
}

#[derive(Debug, Deserialize, Serialize, PartialEq)]
pub struct Flat<T> {
    #[serde(flatten)]
    pub inner: T,
}

#[test]
fn parameters_read_as_browsers_send_them_flattened_or_not() {
    for (text, expected) in [
        ("", json!({})),
        ("limit=20&all=true&id=007", json!({ "limit": 20, "all": true, "id": "007" })),
        ("limit=007&id=007&q=007", json!({ "limit": 7, "id": "007", "q": "007" })),
        (
            "skip=-3&heat=1e3&q=1e3&order=desc",
            json!({ "skip": -3, "heat": 1e3, "q": "1e3", "order": "desc" }),
        ),
        ("tag=a&q=x&tag=b", json!({ "tag": ["a", "b"], "q": "x" })),
        ("tag=a", json!({ "tag": ["a"] })),
        ("port=80&tag=1&port=443&tag=2", json!({ "port": [80, 443], "tag": ["1", "2"] })),
        ("port=80", json!({ "port": [80] })),
        ("via=80", json!({ "via": [80] })),
        ("via=80&via=81", json!({ "via": [80, 81] })),
        ("scope=b+a", json!({ "scope": "a b" })),
        ("scope=b&scope=a", json!({ "scope": "a b" })),
        ("id=&q=&limit=", json!({ "q": "" })),
        ("skip=&heat=&all=&order=&tag=&port=&via=&id&limit=5", json!({ "limit": 5 })),
        ("all=on", json!({ "all": true })),
        ("all=OFF&q=on", json!({ "all": false, "q": "on" })),
        ("all=1&limit=1&q=1", json!({ "all": true, "limit": 1, "q": "1" })),
        ("q=a+%C3%A9%26b,c%3D&t%61g=a&tag=b", json!({ "q": "a é&b,c=", "tag": ["a", "b"] })),
        ("&&q=100%&other=1&other=2&all=on&", json!({ "q": "100%", "all": true })),
    ] {
        reads::<Page>(text, expected.clone());
        reads::<Flat<Page>>(text, expected);
    }
}

#[test]
fn every_fault_is_listed_by_name_flattened_or_not() {
    for (text, faults) in [
        ("id=a+b&limit=0", &["/id invalid_characters", "/limit out_of_bounds"][..]),
        (
            "limit=x&all=maybe&order=up",
            &["/limit wrong_type", "/all wrong_type", "/order unknown_variant"],
        ),
        ("limit=99999999999&skip=1.5", &["/limit out_of_bounds", "/skip wrong_type"]),
        ("tag=a&limit=0&tag=b+c", &["/limit out_of_bounds", "/tag/1 invalid_characters"]),
        ("port=0&port=1&port=x", &["/port/0 out_of_bounds", "/port/2 wrong_type"]),
        ("tag=a,b", &["/tag/0 invalid_characters"]),
        ("tag=a&tag=", &["/tag/1 empty"]),
        ("via=1&via=2&via=3", &["/via too_many_items"]),
        ("limit=1&id=.&limit=2", &["/id invalid_characters", "/limit duplicate_field"]),
        ("limit=&limit=1", &["/limit duplicate_field"]),
        ("limit=0&limit=1", &["/limit duplicate_field"]),
        ("q=a&q=a", &["/q duplicate_field"]),
        ("all=on&all=off", &["/all duplicate_field"]),
        ("order=asc&order=desc", &["/order duplicate_field"]),
        ("id=&all=on&tag=a&limit=0", &["/limit out_of_bounds"]),
    ] {
        refuses::<Page>(text, faults);
        refuses::<Flat<Page>>(text, faults);
    }
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct Required {
    pool: Identifier,
    limit: Bounded<u32, 1, 100>,
    text: Option<Prompt>,
}

#[test]
fn a_field_that_must_be_there_is_not_absent_when_empty() {
    for (text, faults) in [
        ("", &["/pool missing_field", "/limit missing_field"][..]),
        ("limit=1&pool=&text=", &["/pool empty"]),
        ("limit=0&pool=a&pool=b", &["/limit out_of_bounds", "/pool duplicate_field"]),
        ("limit=1&limit=2", &["/pool missing_field", "/limit duplicate_field"]),
        ("limit=1&text=%00", &["/pool missing_field", "/text null_byte"]),
    ] {
        refuses::<Required>(text, faults);
        refuses::<Flat<Required>>(text, faults);
    }
    refuses::<Required>(
        "pool=a&limit=1&a%2Fb=1&pool=b",
        &["/a~1b unknown_field", "/pool duplicate_field"],
    );
    refuses::<Required>("limit=&pool=&text=", &["/limit wrong_type", "/pool empty"]);
    refuses::<Required>("pool=a&limit=1&x=", &["/x unknown_field"]);
}

#[test]
fn an_empty_input_gets_its_fields_default() {
    #[derive(Deserialize, Serialize)]
    #[serde(default)]
    struct Size {
        size: u32,
        unit: String,
    }
    impl Default for Size {
        fn default() -> Self {
            Self { size: 20, unit: "px".to_owned() }
        }
    }
    reads::<Size>("size=&unit=", json!({ "size": 20, "unit": "" }));
    reads::<Flat<Size>>("size=", json!({ "size": 20, "unit": "px" }));
}

#[test]
fn a_name_with_brackets_is_only_a_name() {
    #[derive(Deserialize, Serialize)]
    struct Ids {
        #[serde(alias = "id[]")]
        id: BoundedVec<Port, 1, 2>,
    }
    reads::<Ids>("id%5B%5D=1&id%5B%5D=2", json!({ "id": [1, 2] }));
    refuses::<Ids>("id=1&id=2&id=3", &["/id too_many_items"]);
}

#[test]
fn a_tag_may_choose_the_fields() {
    #[derive(Deserialize, Serialize)]
    #[serde(tag = "action", rename_all = "lowercase")]
    enum Action {
        Open { port: Port, name: Option<Identifier> },
        Close { force: bool },
    }
    reads::<Action>("port=80&name=&action=open", json!({ "action": "open", "port": 80 }));
    reads::<Action>("action=close&force=on", json!({ "action": "close", "force": true }));
    refuses::<Action>(
        "action=open&port=0&name=.",
        &["/port out_of_bounds", "/name invalid_characters"],
    );
    refuses::<Action>("action=shut", &["/action unknown_variant"]);
}

#[test]
fn parameters_may_be_a_map_or_a_list_of_pairs() {
    type Map<T> = BTreeMap<String, T>;
    let faults = ["/a out_of_bounds", "/c wrong_type"];
    refuses::<Map<Port>>("a=0&b=1&c=x", &faults);
    refuses::<Flat<Map<Port>>>("a=0&b=1&c=x", &faults);
    refuses::<Vec<(String, Port)>>("a=0&b=1&c=x", &faults);
    reads::<Vec<(String, Port)>>("a=1&b=2&a=3", json!([["a", 1], ["b", 2], ["a", 3]]));
    reads::<Vec<(String, bool)>>("a=on&a=off", json!([["a", true], ["a", false]]));
    reads::<Map<Vec<Port>>>("a=1&b=2&a=3", json!({ "a": [1, 3], "b": [2] }));
}

#[test]
fn a_map_of_single_values_takes_the_last() {
    reads::<BTreeMap<String, Port>>("a=1&a=2", json!({ "a": 2 }));
    reads::<BTreeMap<String, bool>>("a=off&a=on", json!({ "a": true }));
    refuses::<BTreeMap<String, Port>>("a=1&a=2&b=0", &["/b out_of_bounds"]);
}

#[test]
fn what_axums_own_query_accepts_means_the_same() {
    #[derive(Debug, Deserialize, PartialEq)]
    #[serde(untagged)]
    enum Either {
        Number(u32),
        Text(String),
    }
    fn agrees<T: serde::de::DeserializeOwned + Debug + PartialEq>(uri: &axum::http::Uri) {
        if let Ok(theirs) = axum::extract::Query::<T>::try_from_uri(uri) {
            assert_eq!(input_validation::axum::Query::<T>::try_from_uri(uri).unwrap().0, theirs.0);
        }
    }
    let names = prop::sample::select(&["limit", "skip", "all", "id", "q", "scope", "via", "x"][..]);
    let values = prop::sample::select(&["", "007", "%2B1", "true", "on", "a+b", "a,b", "%"][..]);
    let pairs = prop::collection::vec((names, values).prop_map(|(n, v)| format!("{n}={v}")), 0..4);
    let outcome = TestRunner::deterministic().run(&pairs, |pairs| {
        let uri = format!("/?{}", pairs.join("&")).parse().unwrap();
        agrees::<Page>(&uri);
        agrees::<Flat<Page>>(&uri);
        agrees::<Value>(&uri);
        agrees::<BTreeMap<String, Either>>(&uri);
        agrees::<Vec<(String, String)>>(&uri);
        Ok(())
    });
    outcome.unwrap();
}

#[test]
fn percent_encoding_that_is_not_utf8_is_refused() {
    for text in ["q=caf%E9", "%FF=1", "q=%C3&%A9"] {
        query::<Page>().send(get(&format!("/?{text}"))).refuses(400, &[" encoding"]);
    }
}

#[test]
fn no_name_makes_a_value_parse_its_text_as_json() {
    let fault = "/$serde_json::private::RawValue invalid";
    refuses::<Value>("$serde_json::private::RawValue=[[1]]", &[fault]);
    refuses::<Value>("%24serde%5Fjson::private::RawValue=[[1]]", &[fault]);
    reads::<Value>("a=$serde_json::private::", json!({ "a": "$serde_json::private::" }));
}

#[test]
fn any_escapes_decode_as_in_axum_unless_it_replaces_one() {
    let pieces = ["%", "%C3", "%a9", "%c3%A9", "%E6%97", "%2", "5", "C3", "%26", "&", "=", "+"];
    let texts = prop::collection::vec(prop::sample::select(pieces.to_vec()), 0..8);
    let outcome = TestRunner::deterministic().run(&texts, |pieces| {
        type Pairs = Vec<(String, String)>;
        let uri = format!("/?{}", pieces.concat()).parse().unwrap();
        let theirs = axum::extract::Query::<Pairs>::try_from_uri(&uri).unwrap().0;
        let is_whole = !json!(theirs).to_string().contains('\u{fffd}');
        let ours = input_validation::axum::Query::<Pairs>::try_from_uri(&uri).ok();
        prop_assert_eq!(ours.map(|query| query.0), is_whole.then_some(theirs));
        Ok(())
    });
    outcome.unwrap();
}
