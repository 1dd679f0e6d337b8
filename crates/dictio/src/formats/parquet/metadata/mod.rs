//! Keeps a file's metadata true, and free of what has been redacted.
//!
//! Arrow, pandas and Spark each leave their own copy of the schema there, and readers trust those copies. If one
//! lacked a tag's column, PyArrow would forget the file's time zones and categories, and Spark would not show
//! the column. They also hold the user's own text: names of columns, comments and attributes. Only that text
//! is redacted, since a list with the surname Long must not change the type `long`.

mod arrow;
mod mending;
mod pair;
mod pandas;
mod spark;

use ::parquet::file::metadata::KeyValue;

pub use self::arrow::{dictionary_columns, wide_integers};
pub use self::mending::Mending;
pub use self::pandas::categoricals;

/// A copy of the schema that cannot be mended is left out.
pub fn mended(pairs: &[KeyValue], mending: &Mending<'_>) -> Vec<KeyValue> {
    let mend = |KeyValue { key, value }: &KeyValue| match value {
        Some(value) if key == arrow::KEY => {
            Some(KeyValue::new(key.clone(), arrow::mended(value, mending)?))
        }
        Some(value) => {
            pair::mended(key, value, mending).map(|(key, value)| KeyValue::new(key, value))
        }
        None => Some(KeyValue::new(mending.redacted(key), None)),
    };
    pairs.iter().filter_map(mend).collect()
}
