//! Real reports and replies fit their schemas, which name every field that they have.

use ::axum::body::to_bytes;
use ::axum::http::StatusCode;
use ::axum::response::IntoResponse as _;
use input_validation::axum::Rejection;
use input_validation::{BoundedVec, FieldError, Identifier, Port, Report, ValidationError, json};
use schemars::{JsonSchema, schema_for};
use serde_json::{Value, json};
use utoipa::OpenApi;

use crate::TopP;
use crate::openapi::component;

#[derive(OpenApi)]
#[openapi(components(schemas(Report, Rejection)))]
struct Api;

#[derive(Debug, serde::Deserialize)]
#[serde(deny_unknown_fields)]
struct Task {
    id: Identifier,
    port: Port,
    top_p: TopP,
    tags: BoundedVec<Identifier, 1, 2>,
    size: Size,
}

#[derive(Debug, serde::Deserialize)]
enum Size {
    Small,
}

fn reports() -> Vec<Report> {
    let faulty = r#"{"id": 1, "port": 0, "top_p": 0, "tags": [], "size": "Smal", "prot": 1}"#;
    let read = [faulty, "{}", "{", ""].map(|input| json::from_str::<Task>(input).unwrap_err());
    let made = [ValidationError::Empty.into(), FieldError::new("a", "taken", "is in use").into()];
    read.into_iter().chain(made).collect()
}

/// Makes each object refuse a field that it does not name.
fn close(schema: &mut Value) {
    if let Value::Object(keywords) = schema {
        keywords.values_mut().for_each(close);
        if keywords.contains_key("properties") {
            keywords.insert("additionalProperties".to_owned(), false.into());
        }
    }
}

#[track_caller]
fn fits<T: JsonSchema>(value: &Value) {
    for mut schema in [json!(schema_for!(T)), component::<Api>(&T::schema_name())] {
        close(&mut schema);
        let validator = jsonschema::draft202012::new(&schema).unwrap();
        validator.validate(value).unwrap_or_else(|error| panic!("{error}: {value}"));
        for (place, wrong) in [("/violations", json!([])), ("/violations/0/code", json!(1))] {
            let mut value = value.clone();
            *value.pointer_mut(place).unwrap() = wrong;
            assert!(!validator.is_valid(&value), "{value}");
        }
    }
}

#[test]
fn a_report_fits_its_schema() {
    reports().iter().for_each(|report| fits::<Report>(&json!(report)));
}

#[tokio::test]
async fn a_reply_fits_its_schema() {
    for (report, status) in reports().into_iter().zip([422, 499].into_iter().cycle()) {
        let rejection = Rejection::from(report).with_status(StatusCode::from_u16(status).unwrap());
        let body = to_bytes(rejection.into_response().into_body(), usize::MAX).await.unwrap();
        fits::<Rejection>(&serde_json::from_slice(&body).unwrap());
    }
}

#[test]
fn the_rejections_of_both_frameworks_have_one_schema() {
    #[derive(OpenApi)]
    #[openapi(components(schemas(input_validation::actix::Rejection)))]
    struct Actix;
    #[derive(OpenApi)]
    #[openapi(components(schemas(Rejection)))]
    struct Axum;

    assert_eq!(schema_for!(input_validation::actix::Rejection), schema_for!(Rejection));
    assert_eq!(json!(Actix::openapi().components), json!(Axum::openapi().components));
}
