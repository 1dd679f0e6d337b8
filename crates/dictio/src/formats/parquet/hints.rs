//! Keeps true the copies of its schema that Arrow, Spark and Avro leave in a file's metadata.
//!
//! Readers trust those copies. If one lacked a tag's column, PyArrow would forget the file's time zones
//! and categories, and Spark would not show the column.

use std::sync::Arc;

use ::parquet::file::metadata::KeyValue;
use arrow_ipc::convert::try_schema_from_ipc_buffer;
use arrow_ipc::writer::{DictionaryTracker, IpcDataGenerator, IpcWriteOptions};
use arrow_schema::{DataType, Field, FieldRef, Schema};
use base64::Engine;
use base64::prelude::BASE64_STANDARD;

use super::added::{arrow_field, spark_field};
use super::guard::reading;
use crate::document::Tagging;

const ARROW: &str = "ARROW:schema";
/// Polars lists all the values of an enum under a key that starts so. After a replacement the list
/// would be wrong, and would give away what was replaced.
const POLARS_ENUM: &str = "_PL_ENUM";

/// `changed` is the top-level columns whose values may change. A copy that cannot be mended is left out.
pub fn updated(pair: &KeyValue, tagging: Option<&Tagging>, changed: &[usize]) -> Option<KeyValue> {
    let value = match (pair.key.as_str(), pair.value.as_deref(), tagging) {
        (ARROW, Some(encoded), _) if tagging.is_some() || !changed.is_empty() => {
            reading(|| Ok(for_arrow(encoded, tagging, changed))).ok()??
        }
        ("org.apache.spark.sql.parquet.row.metadata", Some(json), Some(tagging)) => {
            format!("{},{}]}}", json.strip_suffix("]}")?, spark_field(tagging))
        }
        ("parquet.avro.schema" | "avro.schema", _, Some(_)) => return None,
        _ => return Some(pair.clone()),
    };
    Some(KeyValue::new(pair.key.clone(), value))
}

/// The top-level columns that Arrow takes for ordered categoricals.
pub fn ordered_columns(pairs: &[KeyValue]) -> Vec<usize> {
    let encoded = pairs.iter().find(|pair| pair.key == ARROW).and_then(|pair| pair.value.as_ref());
    let schema = encoded.and_then(|encoded| {
        let bytes = BASE64_STANDARD.decode(encoded).ok()?;
        reading(|| Ok(try_schema_from_ipc_buffer(&bytes))).ok()?.ok()
    });
    let fields = schema.iter().flat_map(|schema| schema.fields().iter()).enumerate();
    fields
        .filter(|(_, field)| field.dict_is_ordered() == Some(true))
        .map(|(place, _)| place)
        .collect()
}

fn for_arrow(encoded: &str, tagging: Option<&Tagging>, changed: &[usize]) -> Option<String> {
    let bytes = BASE64_STANDARD.decode(encoded).ok()?;
    let has_enum = memchr::memmem::find(&bytes, POLARS_ENUM.as_bytes()).is_some();
    if tagging.is_none() && !has_enum {
        return Some(encoded.into());
    }
    let Schema { fields, metadata } = try_schema_from_ipc_buffer(&bytes).ok()?;
    let fields = fields.iter().enumerate().map(|(place, field)| {
        if changed.contains(&place) { without_enums(field) } else { Arc::clone(field) }
    });
    let fields: Vec<_> = fields.chain(tagging.map(|tagging| arrow_field(tagging).into())).collect();
    let message = IpcDataGenerator::default().schema_to_bytes_with_dictionary_tracker(
        &Schema::new_with_metadata(fields, metadata),
        &mut DictionaryTracker::new(false),
        &IpcWriteOptions::default(),
    );
    let len = u32::try_from(message.ipc_message.len()).ok()?;
    Some(
        BASE64_STANDARD.encode([&[0xFF; 4], &len.to_le_bytes(), &message.ipc_message[..]].concat()),
    )
}

fn without_enums(field: &FieldRef) -> FieldRef {
    let of = match field.data_type() {
        DataType::List(element) => DataType::List(without_enums(element)),
        DataType::LargeList(element) => DataType::LargeList(without_enums(element)),
        DataType::FixedSizeList(element, len) => {
            DataType::FixedSizeList(without_enums(element), *len)
        }
        DataType::Struct(members) => DataType::Struct(members.iter().map(without_enums).collect()),
        other => other.clone(),
    };
    let mut metadata = field.metadata().clone();
    metadata.retain(|key, _| !key.starts_with(POLARS_ENUM));
    Field::clone(field).with_data_type(of).with_metadata(metadata).into()
}
