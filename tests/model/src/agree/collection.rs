//! The collections, against plain vectors.

use input_validation::{BoundedVec, Identifier, OneOrMany, TextOr, UniqueMap};
use serde_json::{from_str, json};

use super::round_trip;
use crate::rule::Base;

pub fn collections(items: &[String]) {
    let valid = |item: &String| Base::Identifier.rule().check(item).is_ok();
    let fits = items.len() <= 4 && items.iter().all(valid);
    let list = json!(items).to_string();

    let bounded = from_str::<BoundedVec<Identifier, 2, 4>>(&list).ok();
    assert_eq!(bounded.is_some(), fits && items.len() >= 2);
    let many = from_str::<OneOrMany<Identifier, 4>>(&list).ok();
    assert_eq!(many.is_some(), fits);
    assert!(
        bounded.iter().all(|read| **read == *items) && many.iter().all(|read| **read == *items)
    );
    let either = from_str::<TextOr<Identifier, OneOrMany<Identifier, 4>>>(&list).ok();
    assert_eq!(either, many.clone().map(TextOr::Other));
    round_trip(&(bounded, many, either));

    for item in items {
        let one = from_str::<OneOrMany<Identifier, 4>>(&json!(item).to_string()).ok();
        assert_eq!(one.map(|one| json!(one)), valid(item).then(|| json!([item])));
    }

    let entries = items.iter().enumerate().map(|(at, key)| format!("{}:{at}", json!(key)));
    let object = format!("{{{}}}", entries.collect::<Vec<_>>().join(","));
    let repeats = (0..items.len()).any(|at| items[..at].contains(&items[at]));
    let map = from_str::<UniqueMap<Identifier, usize, 4>>(&object).ok();
    assert_eq!(map.is_some(), fits && !repeats);
    if let Some(map) = map {
        assert_eq!(serde_json::to_string(&map).unwrap(), object);
        assert!(items.iter().enumerate().all(|(at, key)| map.get(key.as_str()) == Some(&at)));
    }
}
