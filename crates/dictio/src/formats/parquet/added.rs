//! The struct that holds a tag, in each of the forms that a file describes it in.

use std::sync::Arc;

use ::parquet::basic::Repetition;
use ::parquet::column::writer::{ColumnWriter, get_typed_column_writer_mut};
use ::parquet::data_type::{ByteArray, ByteArrayType};
use ::parquet::errors::Result;
use ::parquet::schema::parser::parse_message_type;
use ::parquet::schema::types::{Type, TypePtr};
use arrow_schema::{DataType, Field};
use bytes::Bytes;
use serde_json::{Value, json};

use super::items::{self, ADDED};
use crate::document::{Tag, Tagging};

/// The leaves are in the order in which a tag gives its items.
const SCHEMA: &str = "message tag {
    required int64 hits;
    required double share;
    required group terms (MAP) { repeated group key_value { required binary key (STRING); required int64 value; } }
    required group labels (MAP) { repeated group key_value { required binary key (STRING); required int64 value; } }
    required group spans (LIST) { repeated group list { required group element {
        required int64 start; required int64 end; required binary term (STRING); required binary field (STRING);
    } } }
}";

pub fn parquet_field(tagging: &Tagging) -> Result<TypePtr> {
    let members = parse_message_type(SCHEMA)?.get_fields()[..tagging.members().len()].to_vec();
    let field = Type::group_type_builder(&tagging.name).with_repetition(Repetition::REQUIRED);
    field.with_fields(members).build().map(Arc::new)
}

pub fn arrow_field(tagging: &Tagging) -> Field {
    let field = |name: &str, of: DataType| Field::new(name, of, false);
    let group = |members: &[(&str, DataType)]| {
        DataType::Struct(members.iter().map(|(name, of)| field(name, of.clone())).collect())
    };
    let entry = group(&[("key", DataType::Utf8), ("value", DataType::Int64)]);
    let counts = DataType::Map(field("key_value", entry).into(), false);
    let span = [
        ("start", DataType::Int64),
        ("end", DataType::Int64),
        ("term", DataType::Utf8),
        ("field", DataType::Utf8),
    ];
    let spans = DataType::List(field("element", group(&span)).into());
    let types = [DataType::Int64, DataType::Float64, counts.clone(), counts, spans];
    field(&tagging.name, group(&Vec::from_iter(tagging.members().iter().copied().zip(types))))
}

/// As Spark spells a field in JSON.
pub fn spark_field(tagging: &Tagging) -> Value {
    let field = |(name, of): (&&str, &Value)| json!({"name": name, "type": of, "nullable": false, "metadata": {}});
    let group = |names: &[&str], types: &[Value]| json!({"type": "struct", "fields": Vec::from_iter(names.iter().zip(types).map(field))});
    let counts = json!({"type": "map", "keyType": "string", "valueType": "long", "valueContainsNull": false});
    let span = group(
        &["start", "end", "term", "field"],
        &["long", "long", "string", "string"].map(Value::from),
    );
    let spans = json!({"type": "array", "elementType": span, "containsNull": false});
    let types = ["long".into(), "double".into(), counts.clone(), counts, spans];
    field((&tagging.name.as_str(), &group(tagging.members(), &types)))
}

/// Appends the items for the leaves of the struct, in which nothing is null.
pub fn push_tag(tag: &Tag<'_>, tagging: &Tagging, out: &mut Vec<u8>) {
    // The first level says that a value is there, and the second that it goes on with a list.
    let mut push = |leaf: u32, place: Option<usize>, value: &[u8]| {
        let levels = place.map_or(0, |place| 1 | u32::from(place > 0) << 16);
        items::push(ADDED + leaf, levels, value, out);
    };
    push(0, None, &tag.hits.to_le_bytes());
    push(1, None, &tag.share.to_le_bytes());
    for (leaf, counts) in [(2, &tag.terms), (4, &tag.labels)] {
        for (place, (name, count)) in counts.iter().enumerate() {
            push(leaf, Some(place), name.text.as_bytes());
            push(leaf + 1, Some(place), &count.to_le_bytes());
        }
        if counts.is_empty() {
            (leaf..leaf + 2).for_each(|leaf| push(leaf, None, &[]));
        }
    }
    for (place, span) in tag.spans.iter().enumerate() {
        push(6, Some(place), &span.start.to_le_bytes());
        push(7, Some(place), &span.end.to_le_bytes());
        push(8, Some(place), span.term.as_bytes());
        push(9, Some(place), tag.field_of(span).unwrap_or_default().as_bytes());
    }
    if tagging.has_spans && tag.spans.is_empty() {
        (6..10).for_each(|leaf| push(leaf, None, &[]));
    }
}

/// The values of one of its leaves that wait to be written.
#[derive(Default)]
pub struct AddedLeaf {
    definition: Vec<i16>,
    repetition: Vec<i16>,
    bytes: Vec<u8>,
    ends: Vec<usize>,
}

impl AddedLeaf {
    pub fn push(&mut self, levels: u32, value: &[u8]) {
        self.definition.push(levels as i16);
        self.repetition.push((levels >> 16) as i16);
        self.bytes.extend_from_slice(value);
        // An empty list has no value.
        self.ends.extend((levels != 0 || !value.is_empty()).then_some(self.bytes.len()));
    }

    pub fn write(self, writer: &mut ColumnWriter<'_>) -> Result<usize> {
        let definition = Some(&self.definition[..]);
        let repetition = Some(&self.repetition[..]);
        let numbers = self.bytes.as_chunks().0.iter().copied();
        match writer {
            ColumnWriter::DoubleColumnWriter(writer) => {
                writer.write_batch(&Vec::from_iter(numbers.map(f64::from_le_bytes)), None, None)
            }
            ColumnWriter::Int64ColumnWriter(writer) => {
                let is_list = writer.get_descriptor().max_rep_level() > 0;
                let numbers = Vec::from_iter(numbers.map(i64::from_le_bytes));
                writer.write_batch(
                    &numbers,
                    definition.filter(|_| is_list),
                    repetition.filter(|_| is_list),
                )
            }
            writer => {
                let bytes = Bytes::from(self.bytes);
                let mut start = 0;
                let text = |&end: &usize| {
                    ByteArray::from(bytes.slice(std::mem::replace(&mut start, end)..end))
                };
                let writer = get_typed_column_writer_mut::<ByteArrayType>(writer);
                writer.write_batch(
                    &Vec::from_iter(self.ends.iter().map(text)),
                    definition,
                    repetition,
                )
            }
        }
    }
}
