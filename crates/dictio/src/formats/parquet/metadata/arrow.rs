//! Arrow's copy of the schema: a message of its IPC format, in base64.

use ::parquet::file::metadata::KeyValue;
use arrow_ipc::convert::try_schema_from_ipc_buffer;
use arrow_ipc::writer::{DictionaryTracker, IpcDataGenerator, IpcWriteOptions};
use arrow_schema::extension::EXTENSION_TYPE_METADATA_KEY;
use arrow_schema::{DataType, Field, FieldRef, Schema};
use base64::Engine;
use base64::prelude::BASE64_STANDARD;

use super::super::added::arrow_field;
use super::mending::{Mending, value_of};
use super::pair;
use crate::panics::caught;

pub const KEY: &str = "ARROW:schema";
/// Polars lists all the values of an enum under a key that starts so.
const POLARS_ENUM: &str = "_PL_ENUM";
/// Extension types whose settings may have words such as North and right, and have none of the user's.
const WITHOUT_USERS_WORDS: [&str; 2] = ["geoarrow.", "pandas."];
const CONTINUATION: [u8; 4] = [0xFF; 4];

/// The Arrow crate refuses Polars' integers of 128 bits. They pass through it as those of 64.
struct Decoded {
    schema: Schema,
    /// Their places among all its integer types.
    wide: Vec<usize>,
}

impl Decoded {
    fn new(encoded: &str) -> Option<Self> {
        let mut bytes = BASE64_STANDARD.decode(encoded).ok()?;
        let mut wide = Vec::new();
        let start = message_start(&bytes);
        for_each_width(bytes.get_mut(start..)?, |place, width| {
            if *width == 128 {
                *width = 64;
                wide.push(place);
            }
        })?;
        Some(Self { schema: caught(|| try_schema_from_ipc_buffer(&bytes))?.ok()?, wide })
    }

    fn encode(&self) -> Option<String> {
        let mut tracker = DictionaryTracker::new(false);
        let options = IpcWriteOptions::default();
        let encode = || {
            IpcDataGenerator::default().schema_to_bytes_with_dictionary_tracker(
                &self.schema,
                &mut tracker,
                &options,
            )
        };
        let mut message = caught(encode)?.ipc_message;
        for_each_width(&mut message, |place, width| {
            if self.wide.contains(&place) {
                *width = 128;
            }
        })?;
        let len = u32::try_from(message.len()).ok()?;
        Some(BASE64_STANDARD.encode([&CONTINUATION, &len.to_le_bytes(), &message[..]].concat()))
    }
}

fn message_start(bytes: &[u8]) -> usize {
    if bytes.starts_with(&CONTINUATION) { 8 } else { 4 }
}

/// The leaves that are integers of 128 bits, each with whether it is signed. To Parquet they are only bytes.
pub fn wide_integers(pairs: &[KeyValue]) -> Vec<(usize, bool)> {
    fn find(field: arrow_ipc::Field<'_>, leaves: &mut Vec<Option<bool>>) {
        match field.children().filter(|children| !children.is_empty()) {
            Some(children) => children.iter().for_each(|child| find(child, leaves)),
            None => leaves.push(
                field.type_as_int().filter(|int| int.bitWidth() == 128).map(|int| int.is_signed()),
            ),
        }
    }
    let bytes = value_of(pairs, KEY)
        .and_then(|encoded| BASE64_STANDARD.decode(encoded).ok())
        .unwrap_or_default();
    let mut leaves = Vec::new();
    fields_of(bytes.get(message_start(&bytes)..).unwrap_or_default())
        .into_iter()
        .flatten()
        .for_each(|field| find(field, &mut leaves));
    leaves
        .into_iter()
        .enumerate()
        .filter_map(|(leaf, is_signed)| Some((leaf, is_signed?)))
        .collect()
}

fn fields_of(message: &[u8]) -> Option<impl Iterator<Item = arrow_ipc::Field<'_>>> {
    Some(
        arrow_ipc::root_as_message(message)
            .ok()?
            .header_as_schema()?
            .fields()
            .into_iter()
            .flatten(),
    )
}

/// Gives the low byte of the width of each integer type in a message, with its place among them.
fn for_each_width(message: &mut [u8], mut on_width: impl FnMut(usize, &mut u8)) -> Option<()> {
    fn find(field: arrow_ipc::Field<'_>, offsets: &mut Vec<usize>) {
        let table = field.type_as_int().map(|int| int._tab);
        offsets.extend(table.map(|table| {
            table.loc() + usize::from(table.vtable().get(arrow_ipc::Int::VT_BITWIDTH))
        }));
        field.children().into_iter().flatten().for_each(|child| find(child, offsets));
    }
    let mut offsets = Vec::new();
    fields_of(message)?.for_each(|field| find(field, &mut offsets));
    // Two fields may share one type.
    let widths = Vec::from_iter(offsets.iter().map(|&offset| message[offset]));
    for (place, (offset, mut width)) in offsets.into_iter().zip(widths).enumerate() {
        on_width(place, &mut width);
        message[offset] = width;
    }
    Some(())
}

/// The places of the top-level columns that are or hold a dictionary, each with whether it is an ordered one itself.
pub fn dictionary_columns(pairs: &[KeyValue]) -> Vec<(usize, bool)> {
    fn has_dictionary(field: &FieldRef) -> bool {
        let mut has = matches!(field.data_type(), DataType::Dictionary(..));
        with_children(field.data_type(), &mut |child| {
            has |= has_dictionary(child);
            child.clone()
        });
        has
    }
    let decoded = value_of(pairs, KEY).and_then(Decoded::new);
    let fields = decoded.iter().flat_map(|decoded| decoded.schema.fields().iter()).enumerate();
    let columns = fields.filter(|(_, field)| has_dictionary(field));
    columns.map(|(place, field)| (place, field.dict_is_ordered() == Some(true))).collect()
}

pub fn mended(encoded: &str, mending: &Mending<'_>) -> Option<String> {
    let Some(Decoded { schema, wide }) = Decoded::new(encoded) else {
        // A later Arrow may have types that this one lacks.
        let has_enum =
            |bytes: Vec<u8>| memchr::memmem::find(&bytes, POLARS_ENUM.as_bytes()).is_some();
        let may_stay = mending.tagging.is_none()
            && mending.redact.is_none()
            && !BASE64_STANDARD.decode(encoded).is_ok_and(has_enum);
        return may_stay.then(|| encoded.into());
    };
    let fields =
        schema.fields().iter().enumerate().map(|(root, field)| mended_field(field, root, mending));
    let fields: Vec<_> =
        fields.chain(mending.tagging.map(|tagging| arrow_field(tagging).into())).collect();
    let pairs = schema.metadata().iter().filter(|pair| pair.0 != KEY);
    let pairs = pairs.filter_map(|(key, value)| pair::mended(key, value, mending));
    let new = Schema::new_with_metadata(fields, arrow_schema::Metadata::from_iter(pairs));
    if new == schema { Some(encoded.into()) } else { Decoded { schema: new, wide }.encode() }
}

fn mended_field(field: &FieldRef, root: usize, mending: &Mending<'_>) -> FieldRef {
    let of = with_children(field.data_type(), &mut |child| mended_field(child, root, mending));
    let is_enum = |(key, value): (&String, &String)| {
        key.starts_with(POLARS_ENUM) && (mending.loses_enum)(root, &enum_values(value))
    };
    let loses_enum = field.metadata().iter().any(is_enum);
    let has_own_words = field
        .extension_type_name()
        .is_some_and(|name| !WITHOUT_USERS_WORDS.iter().any(|start| name.starts_with(start)));
    let mend = |(key, value): (&String, &String)| match key.as_str() {
        _ if loses_enum && key.starts_with(POLARS_ENUM) => None,
        EXTENSION_TYPE_METADATA_KEY if has_own_words => {
            Some((key.clone(), mending.settings(value)))
        }
        _ => pair::mended(key, value, mending),
    };
    let metadata = arrow_schema::Metadata::from_iter(field.metadata().iter().filter_map(mend));
    let new = Field::clone(field)
        .with_name(mending.names.of(field.name()))
        .with_data_type(of)
        .with_metadata(metadata);
    // Older Polars panics on a nested categorical that is ordered.
    if loses_enum { new.with_dict_is_ordered(false) } else { new }.into()
}

/// Each has its length and a semicolon before it. Whatever does not is taken for one more.
fn enum_values(mut list: &str) -> Vec<&str> {
    let mut values = Vec::new();
    while !list.is_empty() {
        let next =
            list.split_once(';').and_then(|(len, rest)| rest.split_at_checked(len.parse().ok()?));
        let (value, rest) = next.unwrap_or((list, ""));
        values.push(value);
        list = rest;
    }
    values
}

/// The same type, with what `change` makes of each field directly inside it.
fn with_children(of: &DataType, change: &mut dyn FnMut(&FieldRef) -> FieldRef) -> DataType {
    use DataType::*;
    match of {
        List(element) => List(change(element)),
        LargeList(element) => LargeList(change(element)),
        ListView(element) => ListView(change(element)),
        LargeListView(element) => LargeListView(change(element)),
        FixedSizeList(element, len) => FixedSizeList(change(element), *len),
        Map(entry, is_sorted) => Map(change(entry), *is_sorted),
        Struct(members) => Struct(members.iter().map(change).collect()),
        RunEndEncoded(ends, values) => RunEndEncoded(ends.clone(), change(values)),
        Dictionary(keys, values) => Dictionary(keys.clone(), with_children(values, change).into()),
        other => other.clone(),
    }
}
