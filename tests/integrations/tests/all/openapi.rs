//! Whole documents: each reference resolves, and to the schema of the right type.

use input_validation::*;
use schemars::{JsonSchema, schema_for};
use serde_json::{Value, json};
use utoipa::{IntoParams, OpenApi, ToSchema};

use crate::TopP;

/// The value of each `keyword` within `schema`.
pub fn every<'a>(keyword: &str, schema: &'a Value) -> Vec<&'a str> {
    let inner: Vec<&Value> = match schema {
        Value::Object(object) => object.values().collect(),
        Value::Array(list) => list.iter().collect(),
        _ => Vec::new(),
    };
    let inner = inner.into_iter().flat_map(|inner| every(keyword, inner));
    schema[keyword].as_str().into_iter().chain(inner).collect()
}

/// How many references lead nowhere.
fn dangling<Api: OpenApi>() -> usize {
    let api = json!(Api::openapi());
    every("$ref", &api).into_iter().filter(|to| api.pointer(&to[1..]).is_none()).count()
}

/// The component `name` of `Api`, as a schema that stands alone.
pub fn component<Api: OpenApi>(name: &str) -> Value {
    let components = &json!(Api::openapi())["components"];
    json!({ "$ref": format!("#/components/schemas/{name}"), "components": components })
}

#[test]
fn a_parameter_resolves_once_it_is_inlined_or_listed() {
    #[derive(IntoParams)]
    struct Plain {
        limit: Bounded<u32, 1, 100>,
        top_p: Option<TopP>,
        port: Vec<Port>,
    }
    #[derive(IntoParams)]
    struct Inlined {
        #[param(inline)]
        limit: Bounded<u32, 1, 100>,
        #[param(inline)]
        top_p: Option<TopP>,
        #[param(inline)]
        port: Vec<Port>,
    }
    #[utoipa::path(get, path = "/{id}", params(Plain, ("id" = Identifier, Path)))]
    fn plain() {}
    #[utoipa::path(get, path = "/{id}", params(Inlined, ("id" = inline(Identifier), Path)))]
    fn inlined() {}

    #[derive(OpenApi)]
    #[openapi(paths(plain))]
    struct Bare;
    #[derive(OpenApi)]
    #[openapi(paths(plain), components(schemas(Bounded<u32, 1, 100>, TopP, Port, Identifier)))]
    struct Listed;
    #[derive(OpenApi)]
    #[openapi(paths(inlined))]
    struct InPlace;

    // Once utoipa collects the schemas of parameters, the first is 0 and the recipe can go.
    assert_eq!([dangling::<Bare>(), dangling::<Listed>(), dangling::<InPlace>()], [4, 0, 0]);
    let parameters = &json!(InPlace::openapi())["paths"]["/{id}"]["get"]["parameters"];
    assert_eq!(parameters[0]["schema"]["maximum"], 100);
    assert_eq!(parameters[3]["schema"]["maxLength"], 256);
}

mod lower {
    input_validation::text_type! { pub struct Name = input_validation::TextRule::ascii("a-z"); }
}
mod upper {
    input_validation::text_type! { pub struct Name = input_validation::TextRule::ascii("A-Z"); }
}

#[derive(JsonSchema, ToSchema)]
struct Both {
    lower: lower::Name,
    upper: upper::Name,
    again: lower::Name,
    lowers: BoundedVec<lower::Name, 1, 2>,
    uppers: BoundedVec<upper::Name, 1, 2>,
}

/// Whether `schema` takes a `Both` with these for its lower-case and its upper-case names.
fn takes(schema: &Value, lower: &str, upper: &str) -> bool {
    let both = json!({
        "lower": lower, "upper": upper, "again": lower, "lowers": [lower], "uppers": [upper],
    });
    jsonschema::draft202012::is_valid(schema, &both)
}

#[test]
fn namesakes_share_a_utoipa_schema_that_takes_each_and_says_so() {
    #[derive(OpenApi)]
    #[openapi(components(schemas(Both)))]
    struct Api;
    let schema = component::<Api>("Both");
    assert!(takes(&schema, "a", "A") && !takes(&schema, "1", "A"));
    let name = &schema["components"]["schemas"]["Name"];
    assert!(name["description"].as_str().unwrap().starts_with("Several types have this name"));
    assert_eq!(name["anyOf"].as_array().unwrap().len(), 2);
}

#[test]
fn namesakes_are_joined_across_routes() {
    #[utoipa::path(post, path = "/lower", request_body = lower::Name)]
    fn one() {}
    #[utoipa::path(post, path = "/upper", request_body = upper::Name)]
    fn other() {}
    #[derive(OpenApi)]
    #[openapi(paths(one, other))]
    struct Api;
    let schema = component::<Api>("Name");
    let verdicts = ["a", "A", "1"].map(|name| jsonschema::is_valid(&schema, &json!(name)));
    assert_eq!(verdicts, [true, true, false]);
}

#[test]
fn namesakes_keep_their_own_schemas_in_schemars_or_when_inlined() {
    #[derive(ToSchema)]
    struct Apart {
        lower: lower::Name,
        #[schema(inline)]
        upper: upper::Name,
    }
    #[derive(OpenApi)]
    #[openapi(components(schemas(Apart)))]
    struct Api;
    for schema in [json!(schema_for!(Both)), component::<Api>("Apart")] {
        assert!(takes(&schema, "a", "A"), "{schema}");
        assert!(!takes(&schema, "A", "A") && !takes(&schema, "a", "a"), "{schema}");
    }
}

#[test]
fn components_keep_their_names() {
    #[derive(ToSchema)]
    struct Job {
        id: Identifier,
        again: Identifier,
        port: Port,
        tokens: Bounded<u32, 1, 9>,
        digest: HexDigest<4>,
        tags: BoundedVec<Identifier, 0, 2>,
    }
    #[derive(OpenApi)]
    #[openapi(components(schemas(Job)))]
    struct Api;
    let components = Api::openapi().components.unwrap().schemas;
    assert!(!json!(components).to_string().contains("Several types"));
    let names = [
        "BoundedVec_0_2_Identifier_Identifier",
        "Bounded_u16_1_65535",
        "Bounded_u32_1_9_u32",
        "HexDigest_4",
        "Identifier",
        "Job",
    ];
    assert_eq!(Vec::from_iter(components.into_keys()), names);
    assert_eq!(dangling::<Api>(), 0);
}
