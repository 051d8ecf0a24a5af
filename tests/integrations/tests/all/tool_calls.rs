//! An LLM's tool call: a schema out, arguments in, and a report back.

use input_validation::*;
use schemars::JsonSchema;
use schemars::generate::SchemaSettings;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::openapi::every;
use crate::{Pool, TopP, each_collection_type, each_number_type, each_text_type};

fn inlined<T: JsonSchema>() -> Value {
    let settings = SchemaSettings::draft2020_12().with(|s| s.inline_subschemas = true);
    settings.into_generator().into_root_schema_for::<T>().to_value()
}

#[test]
fn every_type_has_a_schema_with_no_reference() {
    #[derive(JsonSchema)]
    struct Arguments<T> {
        one: T,
        many: Option<BoundedVec<T, 0, 2>>,
    }
    fn test<T: JsonSchema>() {
        assert!(!every("$ref", &json!(schemars::schema_for!(Arguments<T>))).is_empty());
        let schema = inlined::<Arguments<T>>();
        assert!(every("$ref", &schema).is_empty() && schema.get("$defs").is_none(), "{schema}");
    }
    each_text_type!(test);
    each_number_type!(test);
    each_collection_type!(test);
}

#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Deploy {
    pool: Pool,
    size: Size,
    top_p: TopP,
    ports: BoundedVec<Port, 1, 2>,
    wait: Option<Timeout>,
}

#[derive(Debug, Deserialize, JsonSchema, PartialEq)]
#[serde(rename_all = "lowercase")]
enum Size {
    Small,
    Large,
}

#[test]
fn one_report_holds_all_that_it_takes_to_mend_a_call() {
    let schema = inlined::<Deploy>();
    let mut call = json!({
        "pool": "eastern", "size": "Large", "top_p": 1.5, "ports": [80.0, 0], "wiat": "30s",
    });
    assert!(!jsonschema::is_valid(&schema, &call));

    // It acts on the serialized report alone.
    let result = json!(json::from_value::<Deploy>(call.clone()).unwrap_err());
    for violation in result["violations"].as_array().unwrap() {
        let (pointer, params) = (violation["pointer"].as_str().unwrap(), &violation["params"]);
        let given = call.pointer_mut(pointer).unwrap();
        match violation["code"].as_str().unwrap() {
            "out_of_bounds" => *given = params["max"].clone(),
            "unknown_variant" => *given = params["suggestion"].clone(),
            "too_long" => {
                let most = params["max"].as_u64().unwrap() as usize;
                *given = given.as_str().unwrap()[..most].into();
            }
            "unknown_field" => {
                let value = call.as_object_mut().unwrap().remove(&pointer[1..]).unwrap();
                call[params["suggestion"].as_str().unwrap()] = value;
            }
            _ => panic!("{violation}"),
        }
    }

    assert!(jsonschema::is_valid(&schema, &call), "{call}");
    let Deploy { pool, size, top_p, ports, wait } = json::from_value(call).unwrap();
    assert_eq!((pool.as_str(), size, top_p.get()), ("easter", Size::Large, 1.0));
    assert!(ports.iter().map(|port| port.get()).eq([80, 65535]));
    assert_eq!(wait.unwrap().get().as_secs(), 30);
}
