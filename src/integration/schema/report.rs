//! The schemas of a report, of its violations, and of the HTTP reply that carries one.
//!
//! Each leaves its objects open, so that a later release can add a field.

use serde_json::{Value, json};

#[cfg(feature = "_http")]
use crate::integration::http::Rejection;
use crate::report::{Report, Violation};

/// `$schema` makes the schema of `$type` from a reference to that of each `$part`.
macro_rules! both {
    ($($(#[$gate:meta])* $type:ident = $schema:ident($($part:ident)?);)+) => {$(
        $(#[$gate])*
        #[cfg(feature = "schemars")]
        impl schemars::JsonSchema for $type {
            fn schema_name() -> std::borrow::Cow<'static, str> {
                stringify!($type).into()
            }

            fn schema_id() -> std::borrow::Cow<'static, str> {
                std::any::type_name::<Self>().into()
            }

            fn json_schema(_generator: &mut schemars::SchemaGenerator) -> schemars::Schema {
                let schema = $schema($(_generator.subschema_for::<$part>().into())?);
                schema.try_into().unwrap_or_default()
            }
        }

        $(#[$gate])*
        #[cfg(feature = "utoipa")]
        impl utoipa::PartialSchema for $type {
            fn schema() -> super::utoipa::OpenApiSchema {
                let schema = $schema($(json!(utoipa::openapi::Ref::from_schema_name(stringify!($part))))?);
                serde_json::from_value::<utoipa::openapi::Object>(schema).unwrap_or_default().into()
            }
        }

        $(#[$gate])*
        #[cfg(feature = "utoipa")]
        impl utoipa::ToSchema for $type {
            fn schemas(schemas: &mut Vec<(String, super::utoipa::OpenApiSchema)>) {
                $(
                    schemas.push(($part::name().into(), <$part as utoipa::PartialSchema>::schema()));
                    $part::schemas(schemas);
                )?
                super::utoipa::join_namesakes::<Self>(schemas);
            }
        }
    )+};
}

both! {
    Violation = violation();
    Report = report(Violation);
    #[cfg(feature = "_http")]
    Rejection = rejection(Violation);
}

fn field(kind: &str, description: &str) -> Value {
    json!({ "type": kind, "description": description })
}

fn violation() -> Value {
    let place = |unit: &str| {
        let description = format!("The {unit} of the fault, from 1. Null where it has none.");
        json!({ "type": ["integer", "null"], "minimum": 1, "description": description })
    };
    json!({
        "type": "object",
        "description": "One fault of the input. It holds no refused value.",
        "required": ["pointer", "code", "message", "line", "column", "params"],
        "properties": {
            "pointer": field("string", "The place, as a JSON Pointer. Empty for the whole input."),
            "code": field("string", "The kind of fault, for programs to match on."),
            "message": field("string", "What is wrong and what would be right, for people."),
            "line": place("line"),
            "column": place("column"),
            "source": field("string", "The file or variable that holds the fault, or `header`."),
            "params": {
                "type": "object",
                "description": "The facts of the message, for programs.",
                "properties": {
                    "min": field("number", "The lower bound."),
                    "max": field("number", "The upper bound."),
                    "actual": field("number", "The length or count that was given."),
                    "expected": field("string", "The kinds of value that would do, joined by \" or \"."),
                    "found": field("string", "The kind of value that was given."),
                    "choices": {
                        "type": "array",
                        "items": { "type": "string" },
                        "description": "The choices of an enum, or the fields of an object.",
                    },
                    "suggestion": field("string", "The choice that was most likely meant."),
                },
            },
        },
    })
}

fn violations(violation: Value) -> Value {
    json!({ "type": "array", "minItems": 1, "items": violation })
}

fn truncated() -> Value {
    field("boolean", "Whether part of the input went unchecked, so that there may be more faults.")
}

fn report(violation: Value) -> Value {
    json!({
        "type": "object",
        "description": "Every fault that was found in the input.",
        "required": ["violations", "truncated"],
        "properties": { "violations": violations(violation), "truncated": truncated() },
    })
}

#[cfg(feature = "_http")]
fn rejection(violation: Value) -> Value {
    json!({
        "type": "object",
        "description": "A refused request, as RFC 9457 problem details.",
        "required": ["type", "title", "status", "detail", "violations", "truncated"],
        "properties": {
            "type": field("string", "The type of problem: about:blank."),
            "title": field("string", "The phrase of the status."),
            "status": field("integer", "The status of the reply."),
            "detail": field("string", "A sentence for people."),
            "violations": violations(violation),
            "truncated": truncated(),
        },
    })
}
