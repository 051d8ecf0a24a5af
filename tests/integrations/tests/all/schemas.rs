//! An independent validator judges values by our schemas, and must agree with `Deserialize`.

use std::any::type_name;

use input_validation::*;
use jsonschema::Validator;
use proptest::prelude::*;
use schemars::{JsonSchema, schema_for};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use type_tests::{for_all, text};
use utoipa::{OpenApi, ToSchema};

use crate::generators::{Generated, samples};
use crate::{Loss, Package, Pair, Pool, Rate, TopP, Workers};
use crate::{each_collection_type, each_number_type, each_text_type};

checked_type! {
    struct Distinct(BoundedVec<Port, 0, 2>) {
        check: |ports| ports.len() < 2 || ports[0] != ports[1],
        expected: "no port twice",
    }
}

/// Holds the schemas of one type from schemars and utoipa.
struct Judge {
    validators: [Validator; 2],
    admits_being_looser: bool,
}

impl Judge {
    fn new(schemas: [Value; 2]) -> Self {
        Self {
            admits_being_looser: schemas.iter().all(|s| s.to_string().contains("is looser")),
            validators: schemas.map(|schema| jsonschema::draft202012::new(&schema).unwrap()),
        }
    }

    fn of<T: JsonSchema + ToSchema>() -> Self {
        Self::new([json!(schema_for!(T)), json!(T::schema())])
    }

    /// `exact` demands the same verdict even of a schema that admits to being looser.
    #[track_caller]
    fn agrees<T: DeserializeOwned>(&self, value: &Value, exact: bool) {
        let accepted = T::deserialize(value).is_ok();
        for validator in &self.validators {
            let valid = validator.is_valid(value);
            let excused = valid && self.admits_being_looser && !exact;
            let value = value.to_string();
            assert!(valid == accepted || excused, "{}: {valid} for {value:.200}", type_name::<T>());
        }
    }
}

fn other_kinds() -> [Value; 8] {
    [json!(null), json!(true), json!(0), json!(1.5), json!(""), json!([]), json!([[]]), json!({})]
}

fn generated<T: Generated>() -> impl Iterator<Item = Value> {
    samples::<T>(16).into_iter().flatten().map(|value| json!(value))
}

#[test]
fn text_schemas_agree_with_deserialize() {
    fn test<T: Generated + JsonSchema + ToSchema>() {
        let judge = Judge::of::<T>();
        other_kinds().iter().for_each(|value| judge.agrees::<T>(value, true));
        for value in generated::<T>() {
            // Generated text reaches both limits, so one character either way crosses them.
            let text = value.as_str().unwrap();
            for near in [text, &text[text.ceil_char_boundary(1)..], &format!("{text}a")] {
                judge.agrees::<T>(&json!(near), false);
            }
        }
        const SHAPES: [&[&str]; 7] = [
            &["a", "F", "0", "_", "]", "^", "[", "~"],
            &["a", ".", "..", "/", ":", "@", "\\"],
            &["aa.", "b-_.", "cc", "d", " ", "\u{2003}"],
            &["a@b", ".c", "-", "d", "@", "."],
            &["con", "Com", "1", "²", ".", " ", "a"],
            &["QQ", "QUI", "QUJD", "=", "-", "+", "R"],
            &["http://", "HTTPS://", "a", "/"],
        ];
        for usual in SHAPES {
            for_all(150, text(usual, 6), |text| judge.agrees::<T>(&json!(text), false));
        }
    }
    each_text_type!(test);
}

#[test]
fn character_classes_agree_on_each_character() {
    fn test<T: DeserializeOwned + JsonSchema + ToSchema>() {
        let judge = Judge::of::<T>();
        let edges = ['\u{1680}', '\u{180e}', '\u{3000}', '\u{feff}', '😀'];
        for char in ('\0'..='\u{a1}').chain('\u{1fff}'..='\u{206f}').chain(edges) {
            for text in [format!("{char}"), format!("a{char}"), format!("aa.a{char}.aa")] {
                judge.agrees::<T>(&json!(text), false);
            }
        }
    }
    each_text_type!(test);
}

#[test]
fn number_schemas_agree_with_deserialize() {
    fn test<T: Generated + JsonSchema + ToSchema>() {
        let judge = Judge::of::<T>();
        other_kinds().iter().for_each(|value| judge.agrees::<T>(value, true));
        for value in generated::<T>() {
            let number = value.as_number().unwrap();
            let near: Vec<Value> = match (number.as_i128(), number.as_f64().unwrap()) {
                (Some(whole), _) => (whole - 1..=whole + 1)
                    .filter_map(|near| serde_json::Number::from_i128(near).map(Value::Number))
                    .collect(),
                (None, float) => {
                    vec![json!(float.next_down()), json!(float), json!(float.next_up())]
                }
            };
            // An open bound of an `f32` is the one that the schema cannot say exactly.
            let exact = type_name::<T>() != type_name::<Rate>();
            near.iter().for_each(|near| judge.agrees::<T>(near, exact));
        }
    }
    each_number_type!(test);
}

#[test]
fn a_number_schema_has_the_bounds_and_default_as_they_were_written() {
    #[track_caller]
    fn keywords<T: JsonSchema + ToSchema>(expected: Value) {
        for mut schema in [json!(schema_for!(T)), json!(T::schema())] {
            let keywords = schema.as_object_mut().unwrap();
            keywords.retain(|key, _| !["$schema", "title", "description"].contains(&key.as_str()));
            // As a validator compares, for which 1 is 1.0.
            assert!(jsonschema::is_valid(&json!({ "const": expected }), &schema), "{schema}");
        }
    }
    number_type! { struct Dropout(f32) { at_least: 0.1, at_most: 0.9, default: 0.3 } }
    keywords::<TopP>(
        json!({ "type": "number", "exclusiveMinimum": 0, "maximum": 1, "default": 1 }),
    );
    keywords::<Dropout>(
        json!({ "type": "number", "minimum": 0.1, "maximum": 0.9, "default": 0.3 }),
    );
    keywords::<Loss>(json!({ "type": "number", "exclusiveMaximum": -2 }));
    keywords::<Workers>(
        json!({ "type": "integer", "exclusiveMinimum": 0, "maximum": 65535, "default": 4 }),
    );
}

#[test]
fn a_timeout_schema_takes_all_the_text_that_the_type_takes() {
    let judge = Judge::of::<Timeout>();
    let pieces = &["1", "30", ".", "5", "s", "ms", "µs", "h", " ", "e", "+"];
    for_all(3000, text(pieces, 5), |text| judge.agrees::<Timeout>(&json!(text), false));
    for text in ["1h 30 min", "30", "soon", "1M"] {
        judge.agrees::<Timeout>(&json!(text), true);
    }
}

fn documents() -> impl Strategy<Value = Value> {
    let word = || prop::sample::select(&["ab", "CD", "e_f", "x", "1a", "a b", "too-long"]);
    let leaf = prop_oneof![word().prop_map(Value::from), (0..3).prop_map(Value::from)];
    leaf.prop_recursive(2, 8, 4, move |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 0..5).prop_map(Value::from),
            prop::collection::vec((word(), inner), 0..4).prop_map(Value::from_iter),
        ]
    })
}

#[test]
fn collection_schemas_agree_with_deserialize() {
    fn test<T: Generated + JsonSchema + ToSchema>() {
        let judge = Judge::of::<T>();
        generated::<T>().chain(other_kinds()).for_each(|value| judge.agrees::<T>(&value, true));
        let lists = (0..5).map(|count| json!(vec!["ab"; count]));
        let maps = (0..5).map(|count| (0..count).map(|n| (format!("K{n}"), 1)).collect());
        lists.chain(maps).for_each(|value| judge.agrees::<T>(&value, true));
        for_all(500, documents(), |value| judge.agrees::<T>(&value, true));
    }
    each_collection_type!(test);
    test::<ScopeSet>();

    let judge = Judge::of::<ScopeSet>();
    for scopes in [1024, 1025].map(|count| vec!["a"; count]) {
        judge.agrees::<ScopeSet>(&json!(scopes), true);
        judge.agrees::<ScopeSet>(&json!(scopes.join(" ")), true);
    }
}

#[test]
fn a_schema_is_looser_only_where_it_cannot_say_the_rule() {
    fn exact<T: JsonSchema + ToSchema>() {
        assert!(!Judge::of::<T>().admits_being_looser, "{}", type_name::<T>());
    }
    #[track_caller]
    fn looser<T: DeserializeOwned + JsonSchema + ToSchema>(good: Value, bad: Value) {
        let judge = Judge::of::<T>();
        assert!(judge.admits_being_looser && T::deserialize(&bad).is_err());
        assert!(judge.validators.iter().all(|v| v.is_valid(&good) && v.is_valid(&bad)));
    }
    crate::each!(exact: Identifier, ModelRef, ProviderModelRef, Prompt, SanitizedText, NonBlank,
        EnvName, Scope, ScopeSet, Jwt, HexDigest<4>, Port, TopP, Workers, Bounded<f32, 0, 2>, Pool,
        crate::Dotted, crate::Marks, crate::Note, crate::Slug, crate::Title, Text<1, 9>, Line<0, 9>,
        Email, Hostname, Base64<6>);
    looser::<Pair>(json!("a:b"), json!("ab"));
    looser::<ContainedPath<Package>>(json!("src"), json!("absent"));
    looser::<FileName>(json!("語"), json!("語".repeat(100)));
    looser::<Base64<1>>(json!("QQ=="), json!("QUI="));
    looser::<Distinct>(json!([1, 2]), json!([1, 1]));
    looser::<Root>(json!("."), json!("absent"));
    looser::<RelativePath>(json!("é"), json!("é".repeat(4096)));
    looser::<HttpUrl>(json!("http://a"), json!("http://["));
    looser::<Bounded<u64, 0, { 1 << 60 }>>(json!(1.0), json!(1e18));
    looser::<Rate>(json!(0.5), json!(0.999_999_999));
    looser::<Timeout>(json!("1h30m"), json!("1y"));
    looser::<UniqueMap<Port, bool, 2>>(json!({ "1": true }), json!({ "0": true }));
}

#[test]
fn different_parameters_give_different_names() {
    #[track_caller]
    fn named<T: JsonSchema + ToSchema>(name: &str) {
        assert_eq!([T::schema_name(), T::name()], [name; 2]);
    }
    named::<Pool>("Pool");
    named::<Line<1, 9>>("Line_1_9");
    named::<Base64<6>>("Base64_6");
    named::<Secret<Text<0, 9>>>("Secret_Text_0_9");
    named::<Distinct>("Distinct");
    named::<HexDigest<64>>("HexDigest_64");
    named::<Port>("Bounded_u16_1_65535");
    named::<Bounded<f32, -1, 1>>("Bounded_f32_minus1_1");
    named::<BoundedVec<Pool, 1, 3>>("BoundedVec_1_3_Pool");
    named::<OneOrMany<Pool, 3>>("OneOrMany_3_Pool");
    named::<TextOr<Pool, Jwt>>("TextOr_Pool_Jwt");
    named::<UniqueMap<Pool, Jwt, 2>>("UniqueMap_2_Pool_Jwt");
}

#[derive(serde::Deserialize, JsonSchema, ToSchema)]
#[serde(deny_unknown_fields)]
struct Request {
    pool: Pool,
    model: Option<ModelRef>,
    short: Option<HexDigest<2>>,
    long: Option<HexDigest<4>>,
    port: Option<Port>,
    few: Option<Bounded<u16, 1, 9>>,
    heat: Option<Bounded<f32, -1, 1>>,
    scopes: Option<ScopeSet>,
    file: Option<ContainedPath<Package>>,
    pair: Option<BoundedVec<Step, 2, 2>>,
    one: Option<BoundedVec<Step, 1, 1>>,
    digests: Option<BoundedVec<HexDigest<2>, 0, 2>>,
    tags: Option<OneOrMany<Identifier, 2>>,
    run: Option<TextOr<NonBlank, Step>>,
    env: Option<UniqueMap<EnvName, Port, 1>>,
    name: Option<Line<1, 2>>,
    title: Option<Line<1, 3>>,
    pin: Option<Secret<Line<4, 4>>>,
    password: Option<Secret<Line<5, 9>>>,
    steps: Option<Secret<BoundedVec<Step, 1, 1>>>,
    data: Option<Base64<3>>,
    distinct: Option<Distinct>,
    plain: Option<Vec<Bounded<u8, 3, 4>>>,
}

#[derive(serde::Deserialize, JsonSchema, ToSchema)]
struct Step {
    timeout: Timeout,
}

#[derive(OpenApi)]
#[openapi(components(schemas(Request)))]
struct Api;

#[test]
fn a_derived_struct_keeps_each_fields_own_constraints() {
    let components = &json!(Api::openapi())["components"];
    let api = json!({ "$ref": "#/components/schemas/Request", "components": components });
    let judge = Judge::new([json!(schema_for!(Request)), api]);
    let (step, bad_step) = (json!({ "timeout": 1 }), json!({ "timeout": 0 }));
    for (field, good, bad) in [
        ("pool", json!("ab"), json!("a")),
        ("model", json!(null), json!("a/../b")),
        ("short", json!("0a"), json!("0a1b")),
        ("long", json!("0a1b"), json!("0a")),
        ("port", json!(10), json!(0)),
        ("few", json!(9), json!(10)),
        ("heat", json!(-1), json!(-1.5)),
        ("scopes", json!(["a"]), json!(["a b"])),
        ("scopes", json!(null), json!("a  b")),
        ("file", json!("src"), json!("")),
        ("pair", json!([step, step]), json!([step])),
        ("one", json!([step]), json!([bad_step])),
        ("one", json!([step]), json!([step, step])),
        ("digests", json!(["0a"]), json!(["0a1b"])),
        ("tags", json!("a"), json!(["a", "b", "c"])),
        ("run", json!("ls"), json!(" ")),
        ("run", step.clone(), bad_step.clone()),
        ("env", json!({ "A": 1 }), json!({ "1": 1 })),
        ("name", json!("ab"), json!("abc")),
        ("title", json!("abc"), json!("a\n")),
        ("pin", json!("1234"), json!("12345")),
        ("password", json!("12345"), json!("1234")),
        ("steps", json!([step]), json!([bad_step])),
        ("data", json!("QUJD"), json!("QUJDRA")),
        ("distinct", json!([1]), json!([0])),
        ("plain", json!([3]), json!([5])),
    ] {
        for (value, is_good) in [(good, true), (bad, false)] {
            let request = json!({ "pool": "ab", field: value });
            assert_eq!(
                json::from_str::<Request>(&request.to_string()).is_ok(),
                is_good,
                "{request}"
            );
            judge.agrees::<Request>(&request, true);
        }
    }
}

#[test]
fn a_struct_may_hold_itself_in_a_collection() {
    #[derive(serde::Deserialize, JsonSchema, ToSchema)]
    struct Tree {
        // utoipa writes no component for a generic type that is marked `no_recursion`.
        #[schema(no_recursion, value_type = Vec<Tree>, max_items = 1)]
        branches: BoundedVec<Tree, 0, 1>,
    }
    #[derive(OpenApi)]
    #[openapi(components(schemas(Tree)))]
    struct Api;

    let components = &json!(Api::openapi())["components"];
    let api = json!({ "$ref": "#/components/schemas/Tree", "components": components });
    let judge = Judge::new([json!(schema_for!(Tree)), api]);
    let leaf = json!({ "branches": [] });
    for branches in [json!([leaf]), json!([leaf, leaf]), json!([1])] {
        judge.agrees::<Tree>(&json!({ "branches": [{ "branches": branches }] }), true);
    }
}

#[test]
fn a_secret_is_write_only_and_keeps_its_constraints() {
    fn test<T: JsonSchema + ToSchema + DeserializeOwned>(good: Value, bad: Value) {
        for schema in
            [json!(schema_for!(Secret<T>)), json!(<Secret<T> as utoipa::PartialSchema>::schema())]
        {
            assert_eq!(schema["writeOnly"], true, "{schema}");
            assert!(jsonschema::is_valid(&schema, &good) && !jsonschema::is_valid(&schema, &bad));
        }
    }
    test::<Line<2, 9>>(json!("ab"), json!("a"));
    test::<String>(json!("a"), json!(1));
    test::<OneOrMany<Port, 2>>(json!([1]), json!(0));
}

#[test]
fn a_file_name_schema_is_exact_for_short_names() {
    let judge = Judge::of::<FileName>();
    let pieces = &["con", "Com", "lpt", "IN$", "1", "²", ".", " ", "a"];
    for_all(1500, text(pieces, 4), |text| judge.agrees::<FileName>(&json!(text), true));
}
