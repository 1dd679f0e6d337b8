//! Spark's copy of the schema, in JSON.

use serde_json::Value;

use super::super::added::spark_field;
use super::mending::{Mending, is_technical};

pub const KEY: &str = "org.apache.spark.sql.parquet.row.metadata";

pub fn mend(schema: &mut Value, mending: &Mending<'_>) -> Option<()> {
    mend_type(schema, mending);
    if let Some(tagging) = mending.tagging {
        schema.get_mut("fields")?.as_array_mut()?.push(spark_field(tagging));
    }
    Some(())
}

fn mend_type(json: &mut Value, mending: &Mending<'_>) {
    for (key, value) in json.as_object_mut().into_iter().flatten() {
        match (key.as_str(), value) {
            ("name", Value::String(name)) => *name = mending.names.of(name).into(),
            ("metadata", Value::Object(notes)) => {
                notes
                    .iter_mut()
                    .filter(|note| !is_technical(note.0))
                    .for_each(|note| mending.redact_json(note.1));
            }
            (_, Value::Array(fields)) => {
                fields.iter_mut().for_each(|field| mend_type(field, mending))
            }
            (_, inner) => mend_type(inner, mending),
        }
    }
}
