//! One key and its value, in the file's metadata or in that of Arrow's schema.

use super::super::thrift::as_bytes;
use super::mending::{Mending, is_technical, with_json};
use super::{pandas, spark};

/// Copies of the schema that are not mended, and that readers do without.
const AVRO: [&str; 2] = ["parquet.avro.schema", "avro.schema"];
const OTHER_SCHEMAS: [&str; 4] =
    ["huggingface", "iceberg.schema", "parquet.proto.descriptor", "thrift.descriptor"];
/// It has the name of a set of categories, and without it a column gets the usual set.
const POLARS_CATEGORIES: &str = "_PL_CATEGORICAL";
/// GeoParquet's coordinate systems have words such as North, and none of the user's.
const GEO: &str = "geo";

/// `None` if it is to be left out.
pub fn mended(key: &str, value: &str, mending: &Mending<'_>) -> Option<(String, String)> {
    let value = match key {
        _ if mending.tagging.is_none() && mending.redact.is_none() => value.into(),
        // Such bytes are some program's own, and a change would break them.
        _ if as_bytes(value).is_some() => {
            let text = String::from_utf8_lossy(&as_bytes(value)?).into_owned();
            return (mending.redacted(&text) == text)
                .then(|| (mending.redacted(key), value.into()));
        }
        pandas::KEY => with_json(value, |json| pandas::mend(json, mending))?,
        spark::KEY => with_json(value, |json| spark::mend(json, mending))?,
        _ if AVRO.contains(&key) && mending.tagging.is_some() => return None,
        _ if AVRO.contains(&key)
            || OTHER_SCHEMAS.contains(&key)
            || key.starts_with(POLARS_CATEGORIES) =>
        {
            Some(mending.text(value)).filter(|text| text == value)?
        }
        _ if key == GEO || is_technical(key) => value.into(),
        _ => return Some((mending.redacted(key), mending.text(value))),
    };
    Some((key.into(), value))
}
