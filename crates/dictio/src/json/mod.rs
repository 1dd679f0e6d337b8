//! JSON as slices of the input, so that a job can change one value and copy the rest.

mod cell;
mod fields;
mod keys;
mod scan;
mod sniff;
mod strings;
mod trail;
mod value;

pub use cell::Cell;
#[cfg(feature = "parquet")]
pub(crate) use cell::without_zero_fraction;
pub(crate) use fields::{EVERY_FIELD, FieldSearch, check, list_fields, scalars};
pub use keys::OpenObjects;
pub(crate) use keys::is_key;
pub(crate) use scan::{Fault, Scanner};
pub use sniff::{is_json_lines, starts_like_json};
pub(crate) use strings::{
    decode, decode_start, decode_start_telling, escape_first, escape_len, unescape,
};
pub use strings::{escape, is_plain, quote};
pub(crate) use trail::Trail;
pub use value::JsonValue;
