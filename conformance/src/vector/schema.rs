//! Derives the published JSON Schema from the types, so that the two cannot differ.

use std::borrow::Cow;

use ringwire_codec::LineCode;
use ringwire_link::{ControlField, Protocol};
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde_json::{Map, json};

use super::record::{FIELDS, Fields, Kind};
use super::signal::{BitText, Runs};
use super::{SCHEMA, Stored, file::File};

fn one_of(names: impl IntoIterator<Item = &'static str>) -> Schema {
    json_schema!({ "enum": Vec::from_iter(names) })
}

pub(super) fn protocol(_: &mut SchemaGenerator) -> Schema {
    one_of(Protocol::ALL.iter().map(|protocol| protocol.name()))
}

pub(super) fn line(_: &mut SchemaGenerator) -> Schema {
    one_of(LineCode::ALL.iter().map(|code| code.name()))
}

pub(super) fn control(_: &mut SchemaGenerator) -> Schema {
    one_of(ControlField::ALL.iter().map(|field| field.name()))
}

pub(super) fn clock_edge(_: &mut SchemaGenerator) -> Schema {
    one_of(["rising", "falling"])
}

pub(super) fn addressing(_: &mut SchemaGenerator) -> Schema {
    one_of(["single", "extended"])
}

macro_rules! schema {
    ($type:ty, $name:literal, $schema:expr) => {
        impl JsonSchema for $type {
            fn schema_name() -> Cow<'static, str> {
                $name.into()
            }

            fn json_schema(_: &mut SchemaGenerator) -> Schema {
                $schema
            }
        }
    };
}

fn strings(pattern: &str, description: &str) -> Schema {
    json_schema!({ "description": description, "type": "array", "items": { "type": "string", "pattern": pattern } })
}

fn frame() -> Schema {
    let property = |(name, kind, description): &(&str, Kind, &str)| {
        let kind = match kind {
            Kind::Text => "string",
            Kind::Count => "integer",
            Kind::Seconds => "number",
            Kind::Flag => "boolean",
        };
        (
            name.to_string(),
            json!({ "description": description, "type": [kind, "null"] }),
        )
    };
    json_schema!({
        "description": "A frame as `ringwire decode --json` writes it.",
        "type": "object",
        "properties": Map::from_iter(FIELDS.iter().map(property)),
        "additionalProperties": false,
    })
}

schema!(Fields, "Frame", frame());
schema!(
    BitText,
    "BitStrings",
    strings(
        "^[01 ]*$",
        "Bits in wire order. For SDLC the strings are one stream; for the others each is a frame."
    )
);
schema!(
    Runs,
    "Wire",
    strings(
        "^ *([HLN][0-9]+( +|$))*$",
        "From tick 0 on, each level (High, Low or at rest, Negative) and the ticks that it lasts."
    )
);

#[test]
fn the_published_schema_describes_the_types() {
    let schema = serde_json::to_string_pretty(&schemars::schema_for!(File<Stored>)).unwrap() + "\n";
    if std::env::var_os("UPDATE_SCHEMA").is_some() {
        std::fs::write(
            concat!(env!("CARGO_MANIFEST_DIR"), "/vectors/schema.json"),
            schema,
        )
        .unwrap();
    } else {
        assert!(
            schema.lines().eq(SCHEMA.lines()),
            "if the change is meant, run this test with UPDATE_SCHEMA=1"
        );
    }
}
